//! Lays out a story's text in lines, each of which knows where in the story it comes from.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::input::wrap;
use crate::story::{Scene, Story};
use crate::tui::theme::Theme;
use crate::tui::widgets::paragraph;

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

pub fn centred_text(text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
    paragraph(text, width, style).into_iter().map(Line::centered).collect()
}

/// The title at the head of a page, and a blank line.
pub fn title_lines(story: &Story, width: u16, theme: &Theme) -> Vec<Line<'static>> {
    [centred_text(&story.title, width, theme.accent), vec![Line::default()]].concat()
}

/// Scenes as wrapped lines, with a blank line between them.
pub fn lay_out(scenes: &[Scene], width: u16) -> Vec<ProseLine> {
    let mut lines: Vec<ProseLine> = Vec::new();
    for (scene, text) in scenes.iter().map(|scene| &scene.text).enumerate() {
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

/// The story in one style, as far as the scene `stop`. If there is one, `note` says how to read on.
pub fn prose(
    story: &Story,
    stop: Option<(usize, &str)>,
    width: u16,
    style: Style,
    theme: &Theme,
) -> Vec<Line<'static>> {
    let scenes = &story.scenes[..stop.map_or(story.scenes.len(), |(scene, _)| scene)];
    let lines = lay_out(scenes, width).into_iter().map(|line| Line::styled(line.text, style));
    lines.chain(stop.into_iter().flat_map(|(_, note)| stop_lines(note, width, theme))).collect()
}

/// What stands at the foot of a page that stops before a mystery's solution.
pub fn stop_lines(note: &str, width: u16, theme: &Theme) -> Vec<Line<'static>> {
    let width = width.min(READING_WIDTH);
    [
        vec![Line::default()],
        centred_text("Who did it?", width, theme.accent),
        centred_text(note, width, theme.gold),
    ]
    .concat()
}
