//! A pack: the levels of one file or one run of the generator, with their title and credits. `formats` reads
//! and writes it.

use serde::{Deserialize, Serialize};

use super::level::{InvalidLevel, Level, OtherFields};
use crate::input::InputError;

/// One place in a pack: a level, or what could be read of an invalid one.
pub type PackEntry = Result<Level, InvalidLevel>;

/// How a generated pack was made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub method: String,
    /// The command that makes the same pack again, unless a time limit or an interruption cut the search
    /// short.
    pub command: String,
    /// Every setting that shaped the search.
    pub settings: serde_json::Value,
}

/// A collection of levels.
///
/// Get one with [`Pack::read`], [`Pack::parse`] or [`Pack::built_in`], or from the
/// [`generator`](crate::sokoban::generator).
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pack {
    pub(crate) title: String,
    pub(crate) author: String,
    pub(crate) email: String,
    pub(crate) url: String,
    pub(crate) notes: String,
    /// The `::` lines at the head of a .sok file, which programs keep but do not show.
    pub(crate) remarks: String,
    pub(crate) other_fields: OtherFields,
    pub(crate) seed: Option<u64>,
    pub(crate) origin: Option<Origin>,
    pub(crate) entries: Vec<PackEntry>,
    /// Faults that cost no level, such as a stored solution that does not work.
    pub(crate) warnings: Vec<InputError>,
}

impl Origin {
    /// The method of a pack of lessons.
    pub const LESSONS: &str = "lessons";
}

impl Pack {
    /// Whether the notes of each level are a lesson, to be shown while it is played.
    #[cfg(feature = "app")]
    pub(crate) fn is_lessons(&self) -> bool {
        self.origin.as_ref().is_some_and(|origin| origin.method == Origin::LESSONS)
    }

    /// The pack's title, or its file's name if the file gave it none.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The pack's author, which is empty if none is named.
    pub fn author(&self) -> &str {
        &self.author
    }

    /// The seed that a generated pack was made from.
    pub fn seed(&self) -> Option<u64> {
        self.seed
    }

    /// The faults of the file that cost no level, such as a stored solution that does not work.
    pub fn warnings(&self) -> &[InputError] {
        &self.warnings
    }

    /// The valid levels, in order.
    pub fn levels(&self) -> impl Iterator<Item = &Level> {
        self.entries.iter().flatten()
    }

    /// For each level that is invalid, and so is missing from [`levels`](Self::levels), what is wrong with
    /// it.
    pub fn errors(&self) -> impl Iterator<Item = &InputError> {
        self.entries.iter().filter_map(|entry| entry.as_ref().err()).map(|invalid| &invalid.error)
    }
}
