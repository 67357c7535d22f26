//! Lays out a story's text for the studio and the browser.

use ratatui::style::Style;
use ratatui::text::Line;

use crate::story::Story;
use crate::tui::widgets::paragraph;

/// Lines longer than this are tiring to read.
pub const READING_WIDTH: u16 = 84;

/// The whole story as wrapped lines, with a blank line between its paragraphs.
pub fn prose(story: &Story, width: u16, style: Style) -> Vec<Line<'static>> {
    let paragraphs: Vec<Vec<Line<'_>>> =
        story.scenes.iter().map(|scene| paragraph(&scene.text, width.min(READING_WIDTH), style)).collect();
    paragraphs.join(&Line::default())
}
