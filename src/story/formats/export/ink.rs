//! A gamebook as a script in ink, with a knot for each passage.

use super::escape::backslashed;
use crate::input::single_line;
use crate::story::gamebook::Gamebook;

/// A line that starts with one of these is a statement.
const KEYWORDS: [&str; 6] = ["CONST", "EXTERNAL", "INCLUDE", "LIST", "TODO", "VAR"];

pub fn write(book: &Gamebook) -> String {
    let mut lines = vec![format!("# title: {}", escape(&book.title)), format!("-> {}", name(0))];
    for (index, passage) in book.passages.iter().enumerate() {
        lines.push(format!("\n=== {} ===", name(index)));
        lines.extend(passage.shown().map(escape));
        lines.extend(
            passage.links.iter().map(|link| format!("* [{}] -> {}", escape(&link.label), name(link.to))),
        );
        lines.extend(passage.links.is_empty().then(|| "-> END".to_owned()));
    }
    lines.join("\n") + "\n"
}

/// Knots are named by number, because a name from the domain need not be an identifier.
fn name(index: usize) -> String {
    format!("scene_{}", index + 1)
}

/// Comments are removed before escapes are read, so `\//` would still start one. Each slash and asterisk
/// therefore has a backslash of its own.
fn escape(text: &str) -> String {
    let text = backslashed(&single_line(text), "\\{}[]|#<>/*");
    let is_statement =
        text.starts_with(['+', '-', '=', '~']) || KEYWORDS.iter().any(|keyword| text.starts_with(keyword));
    if is_statement { format!("\\{text}") } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_name_is_escaped() {
        assert_eq!(escape("- a // b /* -> {c} #d"), r"\- a \/\/ b \/\* -\> \{c\} \#d");
        assert_eq!(escape("TODO: x\n= y"), r"\TODO: x = y");
    }
}
