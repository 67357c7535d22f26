//! The story screens.

mod learning;
mod reader;
mod review;
mod shelf;
mod studio;
mod writing;

use ratatui::style::Style;
use ratatui::text::Line;

pub use self::learning::Learning;
pub use self::reader::Reader;
pub use self::review::Review;
pub use self::shelf::StoryShelf;
pub use self::studio::Studio;
use super::widgets::paragraph;
use crate::story::Story;

/// Lines longer than this are tiring to read.
const READING_WIDTH: u16 = 84;

/// The whole story, a blank line between its paragraphs.
fn prose(story: &Story, width: u16, style: Style) -> Vec<Line<'static>> {
    let paragraphs: Vec<Vec<Line<'_>>> =
        story.scenes.iter().map(|scene| paragraph(&scene.text, width.min(READING_WIDTH), style)).collect();
    paragraphs.join(&Line::default())
}
