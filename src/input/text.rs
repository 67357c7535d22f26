//! Users' words made safe to show and fitted to a width, and the valid name nearest to a misspelt one.

use unicode_width::UnicodeWidthChar;

/// Replaces each control character but the line feed, so that no escape reaches a terminal.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|letter| match letter {
            '\n' => '\n',
            '\t' | '\r' | '\u{2028}' | '\u{2029}' => ' ',
            _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
            _ => letter,
        })
        .collect()
}

/// A printable title or name: one line, with no space around it.
pub fn single_line(text: &str) -> String {
    printable(text).replace('\n', " ").trim().to_owned()
}

/// The candidate most like `word`, if any is close enough to be what was meant.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_lowercase();
    candidates
        .into_iter()
        .map(|candidate| (strsim::jaro_winkler(&word, &candidate.to_lowercase()), candidate))
        .filter(|(likeness, _)| *likeness > 0.75)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}

/// Whether `word` is `known` with one typing error, or two in a long word. This is stricter than
/// `nearest`, for where a word that is merely alike means something else.
pub fn is_misspelling(word: &str, known: &str) -> bool {
    let typos = match known.len() {
        _ if word.chars().next() != known.chars().next() || word.len().abs_diff(known.len()) > 2 => {
            return false;
        }
        0..=3 if word.len() < known.len() => 0,
        0..=7 => 1,
        _ => 2,
    };
    known.len() > 2 && (1..=typos).contains(&strsim::osa_distance(word, known))
}

/// The longest start of `text` that fits `width`.
pub fn truncate(text: &str, width: usize) -> &str {
    let mut used = 0;
    let overflow = text.char_indices().find(|(_, letter)| {
        used += letter.width().unwrap_or(0);
        used > width
    });
    overflow.map_or(text, |(end, _)| &text[..end])
}

/// Breaks between words, and inside a word that is longer than a line. Blank text gives no lines.
#[cfg(feature = "app")]
pub fn wrap(text: &str, width: usize) -> Vec<String> {
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    // Two columns hold any character, so no line is wider than was asked.
    let options = textwrap::Options::new(width.max(2)).word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::wrap(&words, options).into_iter().filter(|line| !line.is_empty()).map(String::from).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escapes_and_line_breaks_leave_a_title() {
        assert_eq!(single_line(" a\u{1b}[2J\tb\nc\u{9b} "), "a\u{fffd}[2J b c\u{fffd}");
    }

    #[test]
    fn only_a_close_name_is_suggested() {
        assert_eq!(nearest("Cuont", ["size", "count"]), Some("count"));
        assert_eq!(nearest("zebra", ["size", "count"]), None);
    }
}
