//! The screen that a command opens the application on.

use super::allocation::AllocationScreen;
use super::patrol::PatrolScreen;
use super::screen::{Context, Screen};
use super::sokoban::SokobanScreen;
use super::story::StoryScreen;

/// The first thing on screen.
pub enum Opening {
    Home,
    Sokoban(SokobanScreen),
    Story(StoryScreen),
    Patrol(PatrolScreen),
    Allocation(AllocationScreen),
}

impl Opening {
    /// The screens to put above the home screen, the last on top.
    pub(super) fn screens(self, context: &mut Context) -> Vec<Box<dyn Screen>> {
        match self {
            Self::Home => Vec::new(),
            Self::Sokoban(screen) => screen.open(context),
            Self::Story(screen) => screen.open(context).into_iter().collect(),
            Self::Patrol(screen) => vec![screen.open(context)],
            Self::Allocation(screen) => vec![screen.open(context)],
        }
    }
}
