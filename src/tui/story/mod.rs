//! The story screens.
//!
//! - `studio` edits a story's settings and shows the story as it changes.
//! - `reader` shows one story as a page and rewrites it from an event on, and `browser` lists the saved ones.
//! - `play` has the screens of a game.
//! - `learning` reads books, and `review` edits the cast that was learned from them.
//! - `notebook`, `prose`, `saving`, `search` and `words` are shared by those.

mod browser;
mod learning;
mod notebook;
mod play;
mod prose;
mod reader;
mod review;
mod saving;
mod search;
mod studio;
mod words;

use std::path::PathBuf;

pub use self::browser::StoryBrowser;
pub use self::learning::Learning;
use self::play::GameScreen;
pub use self::play::{GameList, GameRequest};
use self::reader::Reader;
use self::review::Review;
pub use self::studio::Studio;
use super::screen::{Context, Screen};
use crate::store::StoredGame;
use crate::store::files::IfExists;
use crate::story::learn::cast::candidate::Cast;
use crate::story::{Domain, Story};

/// The story screens that the command line can open.
pub enum StoryScreen {
    Studio(Domain),
    /// A new game, or an unfinished one that the request leads to.
    Play(Box<GameRequest>),
    SavedGame(Box<StoredGame>),
    /// The reader for a story or, with `None`, the list of saved stories.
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
            Self::Studio(domain) => Some(Box::new(Studio::new(domain, context))),
            Self::Play(request) => Some(GameList::offering(*request, context)),
            Self::SavedGame(stored) => Some(Box::new(GameScreen::resume(*stored))),
            Self::Reader(None) => Some(Box::new(StoryBrowser::new())),
            Self::Reader(Some(story)) => Reader::open_saved(*story, context),
            Self::Review { cast, file } => Some(Box::new(Review::new(*cast, file))),
        }
    }
}
