//! Writes a story as text, Markdown, Twee 3 or JSON. Characters that a format would take for markup are
//! escaped, since a domain's names may hold any.

use sha2::{Digest, Sha256};

use crate::input::wrap;
use crate::story::result::Story;

const TEXT_WIDTH: usize = 78;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Twee,
    Json,
}

impl Format {
    pub const EXTENSIONS: &str = "txt, md, twee or json";

    pub fn named(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "txt" | "text" => Some(Self::Text),
            "md" | "markdown" => Some(Self::Markdown),
            "twee" | "tw" => Some(Self::Twee),
            "json" => Some(Self::Json),
            _ => None,
        }
    }
}

pub fn write(story: &Story, format: Format) -> String {
    let paragraphs = || story.scenes.iter().map(|scene| scene.text.as_str());
    let blocks: Vec<String> = match format {
        Format::Json => return story.to_json(),
        Format::Text => [story.title.clone()]
            .into_iter()
            .chain(paragraphs().map(|text| wrap(text, TEXT_WIDTH).join("\n")))
            .collect(),
        Format::Markdown => [format!("# {}", escape_markdown(&story.title))]
            .into_iter()
            .chain(paragraphs().map(escape_markdown))
            .collect(),
        Format::Twee => twee(story),
    };
    blocks.join("\n\n") + "\n"
}

fn backslashed(text: &str, special: &str) -> String {
    text.chars()
        .flat_map(|letter| special.contains(letter).then_some('\\').into_iter().chain([letter]))
        .collect()
}

fn escape_markdown(text: &str) -> String {
    let text = backslashed(text, "\\`*_[]<>#|~&$");
    // At the start of a paragraph these would make a list or a rule.
    let digits = text.len() - text.trim_start_matches(|letter: char| letter.is_ascii_digit()).len();
    let opens_a_list =
        text[digits..].starts_with(if digits > 0 { &['.', ')'][..] } else { &['-', '+', '='] });
    if opens_a_list { format!("{}\\{}", &text[..digits], &text[digits..]) } else { text }
}

/// Twine's story formats treat most punctuation as markup, but all of them show an HTML entity as plain text.
fn escape_twine(text: &str) -> String {
    let entity = |(index, letter): (usize, char)| {
        let is_plain = !(letter.is_ascii_punctuation() || index == 0 && letter.is_ascii_digit())
            || letter == '"'
            || index > 0 && ".,!?;'-".contains(letter);
        let doubles = letter.is_ascii_punctuation() && text[index + letter.len_utf8()..].starts_with(letter);
        if is_plain && !doubles { letter.to_string() } else { format!("&#{};", u32::from(letter)) }
    };
    text.char_indices().map(entity).collect()
}

/// The Interactive Fiction Identifier that Twee requires. It has the form of a version 4 UUID, but is a hash
/// of the story, so that exporting twice gives the same file.
fn ifid(story: &Story) -> String {
    let mut bytes = Sha256::digest(format!("{} {}", story.seed, story.text));
    (bytes[6], bytes[8]) = (bytes[6] & 0x0f | 0x40, bytes[8] & 0x3f | 0x80);
    let hex = |range: std::ops::Range<usize>| {
        bytes[range].iter().map(|byte| format!("{byte:02X}")).collect::<String>()
    };
    [0..4, 4..6, 6..8, 8..10, 10..16].map(hex).join("-")
}

/// A passage for each scene, linked in order. Passages are named by number, because a name from the domain
/// could break a link.
fn twee(story: &Story) -> Vec<String> {
    let name = |index: usize| format!("Scene {}", index + 1);
    let data = serde_json::json!({"ifid": ifid(story), "format": "Harlowe", "format-version": "3.3.9", "start": name(0)});
    let title =
        if story.title.starts_with("::") { format!("\\{}", story.title) } else { story.title.clone() };
    let passages = story.scenes.iter().enumerate().map(|(index, scene)| {
        let onward = if index + 1 < story.scenes.len() {
            format!("\n\n[[Read on->{}]]", name(index + 1))
        } else {
            String::new()
        };
        format!(":: {}\n{}{onward}", name(index), escape_twine(&scene.text))
    });
    [format!(":: StoryTitle\n{title}"), format!(":: StoryData\n{data:#}")]
        .into_iter()
        .chain(passages)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_name_is_escaped() {
        assert_eq!(escape_markdown("1. *Bob* <b>[x](y)"), r"1\. \*Bob\* \<b\>\[x\](y)");
        assert_eq!(escape_markdown("- Ann's"), r"\- Ann's");
        assert_eq!(
            escape_twine(":: [[$a]] (go:) Ann's ''b"),
            "&#58;&#58; &#91;&#91;&#36;a&#93;&#93; &#40;go&#58;&#41; Ann's &#39;'b"
        );
    }
}
