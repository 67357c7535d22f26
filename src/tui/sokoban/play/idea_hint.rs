//! The first hint of a level, which names an idea and gives no move.

use crate::sokoban::ideas::Idea;
use crate::tui::job::Job;

#[derive(Default)]
pub struct IdeaHint {
    pub(super) job: Option<Job<Option<Idea>>>,
    /// The idea of the position in which the player last asked.
    pub(super) idea: Option<Idea>,
    /// An idea has been shown since the level was opened.
    pub(super) is_told: bool,
}

impl IdeaHint {
    /// Takes the result of the search. Returns whether there was one.
    pub fn refresh(&mut self) -> bool {
        let Some(idea) = self.job.as_ref().and_then(|job| job.reports().pop()) else { return false };
        (self.job, self.idea) = (None, idea);
        true
    }

    pub fn is_searching(&self) -> bool {
        self.job.is_some()
    }
}
