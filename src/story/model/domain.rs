//! The public handle to a loaded domain. `formats::domain::load` has its constructors.

use std::sync::Arc;

use super::lifted::LiftedDomain;
use super::written::WrittenConditions;
use crate::input::{InputError, Source};

/// A story world: its actors, items and places, what can happen, and the goals that a story can have.
///
/// Get one with [`Domain::built_in`], [`Domain::read`] or [`Domain::parse`]. Clones share their data.
#[derive(Clone, Debug)]
pub struct Domain {
    /// The domain's text, with its parts and the domain that it extends merged in, so that it needs no other file.
    pub(crate) source: Arc<Source>,
    /// The text that a story stores. If files were merged, it leaves out their comments.
    pub(crate) story_text: Arc<str>,
    pub(crate) lifted: Arc<LiftedDomain>,
    #[cfg_attr(not(feature = "app"), allow(dead_code))]
    pub(crate) written: Arc<WrittenConditions>,
}

impl Domain {
    /// The title that the file gives.
    pub fn title(&self) -> &str {
        &self.lifted.title
    }

    /// The names of the goals that a story can be asked to meet.
    pub fn goals(&self) -> impl Iterator<Item = &str> {
        self.lifted.goals.iter().map(|goal| goal.name.as_str())
    }

    /// The names of the actions, each of which has a believability.
    pub fn actions(&self) -> impl Iterator<Item = &str> {
        self.lifted.actions.iter().map(|action| action.name.as_str())
    }

    /// What was doubtful about a file that could still be read, such as its encoding.
    pub fn warnings(&self) -> Vec<InputError> {
        self.source.warning().into_iter().collect()
    }

    /// The file's name without its extension.
    #[cfg(feature = "app")]
    pub(crate) fn name(&self) -> &str {
        self.source.name.trim_end_matches(".toml")
    }
}
