//! A gamebook as Twee 3, which Twine imports.

use sha2::{Digest, Sha256};

use crate::input::single_line;
use crate::story::gamebook::Gamebook;

pub fn write(book: &Gamebook) -> String {
    let mut body = String::new();
    for (index, passage) in book.passages.iter().enumerate() {
        let links =
            passage.links.iter().map(|link| format!("[[{}->{}]]", escape(&link.label), name(link.to)));
        let mut blocks: Vec<String> = passage.shown().map(escape).collect();
        blocks.extend((!passage.links.is_empty()).then(|| links.collect::<Vec<_>>().join("\n")));
        body += &format!("\n:: {}\n{}\n", name(index), blocks.join("\n\n"));
    }
    let data = serde_json::json!({
        "ifid": ifid(book.seed, &body), "format": "Harlowe", "format-version": "3.3.9", "start": name(0)
    });
    // Compilers take a title as it stands, and would show an escape. They drop a leading space, which is
    // enough to keep it from being read as a passage's header.
    let title = single_line(&book.title);
    let indent = if title.starts_with("::") { " " } else { "" };
    format!(":: StoryTitle\n{indent}{title}\n\n:: StoryData\n{data:#}\n{body}")
}

/// Passages are named by number, because a name from the domain could break a link or give the plot away.
fn name(index: usize) -> String {
    format!("Scene {}", index + 1)
}

/// Twine's story formats treat most punctuation as markup, but all of them show an HTML entity as plain text.
fn escape(text: &str) -> String {
    let text = single_line(text);
    let entity = |(index, letter): (usize, char)| {
        let is_plain = !(letter.is_ascii_punctuation() || index == 0 && letter.is_ascii_digit())
            || letter == '"'
            || index > 0 && ".,!?;'-".contains(letter);
        let rest = &text[index + letter.len_utf8()..];
        let doubles = letter.is_ascii_punctuation() && rest.starts_with(letter);
        // A hyphen at the end of a label would run into the link's arrow.
        let is_last_hyphen = letter == '-' && rest.is_empty();
        if is_plain && !doubles && !is_last_hyphen {
            letter.to_string()
        } else {
            format!("&#{};", u32::from(letter))
        }
    };
    text.char_indices().map(entity).collect()
}

/// The Interactive Fiction Identifier that Twee requires. It has the form of a version 4 UUID, but is a hash
/// of the story, so that exporting twice gives the same file.
fn ifid(seed: u64, passages: &str) -> String {
    let mut bytes = Sha256::digest(format!("{seed} {passages}"));
    (bytes[6], bytes[8]) = (bytes[6] & 0x0f | 0x40, bytes[8] & 0x3f | 0x80);
    let hex = |range: std::ops::Range<usize>| {
        bytes[range].iter().map(|byte| format!("{byte:02X}")).collect::<String>()
    };
    [0..4, 4..6, 6..8, 8..10, 10..16].map(hex).join("-")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_name_is_escaped() {
        assert_eq!(
            escape(":: [[$a]] (go:) Ann's ''b\nc-"),
            "&#58;&#58; &#91;&#91;&#36;a&#93;&#93; &#40;go&#58;&#41; Ann's &#39;'b c&#45;"
        );
    }
}
