//! The story screens.

mod browser;
mod learning;
mod reader;
mod review;
mod studio;
mod writing;

use std::cell::Cell;
use std::path::PathBuf;
use std::rc::Rc;

use ratatui::style::Style;
use ratatui::text::Line;

pub use self::browser::StoryBrowser;
pub use self::learning::Learning;
pub use self::reader::Reader;
pub use self::review::Review;
pub use self::studio::Studio;
use super::screen::{Context, Screen};
use super::widgets::paragraph;
use crate::store::files::IfExists;
use crate::story::Story;
use crate::story::domain::DomainFile;
use crate::story::learn::Cast;

/// Lines longer than this are tiring to read.
const READING_WIDTH: u16 = 84;

/// The story screens that the command line can open.
pub enum StoryScreen {
    Studio(Box<DomainFile>),
    /// A story, or else the list of saved ones.
    Reader(Option<Box<Story>>),
    /// A learned cast, and the file that its domain is to go to.
    Review {
        cast: Box<Cast>,
        file: Option<(PathBuf, IfExists)>,
    },
}

impl StoryScreen {
    pub(super) fn open(self, context: &mut Context) -> Option<Box<dyn Screen>> {
        match self {
            Self::Studio(file) => Some(Box::new(Studio::new(*file, context))),
            Self::Reader(None) => Some(Box::new(StoryBrowser::new())),
            Self::Reader(Some(story)) => Reader::open(*story, Rc::new(true.into()), context),
            Self::Review { cast, file } => Some(Box::new(Review::new(*cast, file))),
        }
    }
}

/// The whole story, a blank line between its paragraphs.
fn prose(story: &Story, width: u16, style: Style) -> Vec<Line<'static>> {
    let paragraphs: Vec<Vec<Line<'_>>> =
        story.scenes.iter().map(|scene| paragraph(&scene.text, width.min(READING_WIDTH), style)).collect();
    paragraphs.join(&Line::default())
}

/// Saves a story in the library once, and says so.
fn save(story: &Story, is_saved: &Cell<bool>, context: &mut Context) -> Option<String> {
    if is_saved.get() {
        return Some("It is saved already.".to_owned());
    }
    let name = context.or_report(context.store.save_story(story))?;
    is_saved.set(true);
    Some(format!("Saved as {name}."))
}
