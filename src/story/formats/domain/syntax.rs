//! Splits the text of a formula into its parts, without looking up any name.

use super::error::SyntaxError;

/// A formula of the form `not name(a, b) rest`, split into its parts.
pub struct Call<'a> {
    pub positive: bool,
    pub name: &'a str,
    pub arguments: Vec<&'a str>,
    pub rest: &'a str,
}

/// The rest of `text`, if its first word is `word`.
pub fn without_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.split_once(' ').filter(|(first, _)| first.eq_ignore_ascii_case(word)).map(|(_, rest)| rest.trim())
}

/// Whether the text has one pair of brackets at most. It is then a single call, even if its name has an "and"
/// or an "or" in it.
pub fn is_simple(text: &str) -> bool {
    text.matches('(').count() <= 1
}

pub fn split_call(text: &str) -> Result<Call<'_>, SyntaxError> {
    let negated = without_word(text, "not");
    let parts =
        negated.unwrap_or(text).split_once('(').and_then(|(name, rest)| Some((name, rest.split_once(')')?)));
    let (name, (arguments, rest)) = parts.ok_or_else(|| SyntaxError::MalformedCall(text.to_owned()))?;
    let arguments =
        if arguments.trim().is_empty() { Vec::new() } else { arguments.split(',').map(str::trim).collect() };
    Ok(Call { positive: negated.is_none(), name: name.trim(), arguments, rest: rest.trim() })
}

/// Splits a text such as `>= 2` into one of `operators` and what follows it.
pub fn operator<'a>(
    rest: &'a str,
    operators: &'static [&'static str],
) -> Result<(&'static str, &'a str), SyntaxError> {
    let found = operators.iter().find_map(|operator| Some((*operator, rest.strip_prefix(operator)?.trim())));
    found.ok_or(SyntaxError::MissingOperator { operators })
}

/// Splits a text such as `+= 2` into one of `operators` and a number.
pub fn operation(rest: &str, operators: &'static [&'static str]) -> Result<(&'static str, i32), SyntaxError> {
    let (operator, number) = operator(rest, operators)?;
    let number: i16 = number.parse().map_err(|_| SyntaxError::MissingOperator { operators })?;
    Ok((operator, number.into()))
}

/// The byte offset of each character that is outside all brackets, the outermost brackets included.
fn outside_brackets(text: &str) -> impl Iterator<Item = usize> + '_ {
    let mut depth = 0;
    text.char_indices().filter_map(move |(at, letter)| {
        depth -= i32::from(letter == ')');
        let is_outside = depth == 0;
        depth += i32::from(letter == '(');
        is_outside.then_some(at)
    })
}

/// The parts of `text` between the places where `word` stands outside all brackets, after a call has ended.
pub fn split_at_word<'a>(text: &'a str, word: &str) -> Vec<&'a str> {
    let (mut parts, mut start, mut has_call) = (Vec::new(), 0, false);
    for at in outside_brackets(text) {
        let end = at + word.len();
        has_call |= text[at..].starts_with(')');
        if has_call
            && text.get(at..end).is_some_and(|found| found.eq_ignore_ascii_case(word))
            && text[..at].ends_with([' ', ')'])
            && text[end..].starts_with([' ', '('])
        {
            parts.push(text[start..at].trim());
            (start, has_call) = (end, false);
        }
    }
    parts.push(text[start..].trim());
    parts
}

/// What is inside the brackets, if they enclose the whole text.
pub fn unbracketed(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('(')?.strip_suffix(')')?;
    (outside_brackets(text).count() == 2).then_some(inside.trim())
}

/// Splits `not name(first, formula)` into whether it has no `not`, `first` and `formula`.
pub fn nested_call<'a>(text: &'a str, name: &str) -> Option<(bool, &'a str, &'a str)> {
    let negated = without_word(text, "not");
    let call = negated.unwrap_or(text);
    let (own_name, brackets) = call.split_at(call.find('(')?);
    let (first, formula) = unbracketed(brackets)?.split_once(',')?;
    (own_name.trim().eq_ignore_ascii_case(name) && !is_simple(text)).then_some((
        negated.is_none(),
        first.trim(),
        formula.trim(),
    ))
}
