//! Lays out a story's text in lines, each of which knows where in the story it comes from.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::input::wrap;
use crate::story::Story;

/// Lines longer than this are tiring to read.
pub const READING_WIDTH: u16 = 74;

/// A place in a story's text. It counts only letters, meaning all but white space, because wrapping changes
/// the white space and nothing else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TextPosition {
    pub scene: usize,
    /// How many letters of the scene come before it.
    pub letter: usize,
}

pub struct ProseLine {
    pub start: TextPosition,
    /// It is empty between two paragraphs.
    pub text: String,
}

impl ProseLine {
    pub fn end(&self) -> TextPosition {
        TextPosition { letter: self.start.letter + count_letters(self.text.chars()), ..self.start }
    }
}

pub fn count_letters(text: impl Iterator<Item = char>) -> usize {
    text.filter(|letter| !letter.is_whitespace()).count()
}

/// The whole story as wrapped lines, with a blank line between its paragraphs.
pub fn lay_out(story: &Story, width: u16) -> Vec<ProseLine> {
    let mut lines: Vec<ProseLine> = Vec::new();
    for (scene, text) in story.scenes.iter().map(|scene| &scene.text).enumerate() {
        let mut start = TextPosition { scene, letter: 0 };
        let wrapped: Vec<String> =
            text.lines().flat_map(|it| wrap(it, width.min(READING_WIDTH).into())).collect();
        let gap = (!lines.is_empty() && !wrapped.is_empty()).then(String::new);
        for text in gap.into_iter().chain(wrapped) {
            let line = ProseLine { start, text };
            start = line.end();
            lines.push(line);
        }
    }
    lines
}

/// The whole story in one style.
pub fn prose(story: &Story, width: u16, style: Style) -> Vec<Line<'static>> {
    lay_out(story, width).into_iter().map(|line| Line::styled(line.text, style)).collect()
}
