//! The task allocation screens.

mod browser;
mod map;
mod timeline;
mod watch;

pub use self::browser::AllocationBrowser;
pub use self::watch::Watch;
use super::screen::{Context, Screen};
use crate::allocation::formats::LoadedInstance;
use crate::allocation::{Allocation, Settings};

/// What the command line can open the allocation screen on.
pub enum AllocationScreen {
    Plan(Box<Allocation>),
    Tasks { loaded: Box<LoadedInstance>, settings: Settings, seed: Option<u64> },
}

impl AllocationScreen {
    pub(super) fn open(self, context: &mut Context) -> Box<dyn Screen> {
        Box::new(match self {
            Self::Plan(plan) => Watch::of_plan(*plan, context),
            Self::Tasks { loaded, settings, seed } => Watch::of_instance(*loaded, settings, seed, context),
        })
    }
}
