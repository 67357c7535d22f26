//! A story as plain text or Markdown. A line before a mystery's reveal lets the reader stop there.

use super::escape::backslashed;
use crate::input::wrap;
use crate::story::result::Story;

const TEXT_WIDTH: usize = 78;
const TEXT_RULE: &str = "* * *";
const MARKDOWN_RULE: &str = "---";

/// A paragraph broken into lines.
pub fn wrapped(paragraph: &str) -> String {
    wrap(paragraph, TEXT_WIDTH).join("\n")
}

pub fn text(story: &Story) -> String {
    joined(blocks(story, story.title.clone(), wrapped, TEXT_RULE))
}

/// The text of a mystery up to its reveal. `None` if the story has no reveal.
pub fn text_before_reveal(story: &Story) -> Option<String> {
    let mut blocks = blocks(story, story.title.clone(), wrapped, TEXT_RULE);
    blocks.truncate(1 + story.reveal()?);
    Some(joined(blocks))
}

pub fn markdown(story: &Story) -> String {
    joined(blocks(story, format!("# {}", escape_markdown(&story.title)), escape_markdown, MARKDOWN_RULE))
}

fn blocks(story: &Story, title: String, paragraph: fn(&str) -> String, rule: &str) -> Vec<String> {
    let mut blocks = vec![title];
    for (index, scene) in story.scenes.iter().enumerate() {
        blocks.extend((story.reveal() == Some(index)).then(|| rule.to_owned()));
        blocks.push(paragraph(&scene.text));
    }
    blocks
}

fn joined(blocks: Vec<String>) -> String {
    blocks.join("\n\n") + "\n"
}

fn escape_markdown(text: &str) -> String {
    let text = backslashed(text, "\\`*_[]<>#|~&$");
    // At the start of a paragraph these would make a list or a rule.
    let digits = text.len() - text.trim_start_matches(|letter: char| letter.is_ascii_digit()).len();
    let opens_a_list =
        text[digits..].starts_with(if digits > 0 { &['.', ')'][..] } else { &['-', '+', '='] });
    if opens_a_list { format!("{}\\{}", &text[..digits], &text[digits..]) } else { text }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_in_a_name_is_escaped() {
        assert_eq!(escape_markdown("1. *Bob* <b>[x](y)"), r"1\. \*Bob\* \<b\>\[x\](y)");
        assert_eq!(escape_markdown("- Ann's"), r"\- Ann's");
    }
}
