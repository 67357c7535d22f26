//! The patrol screens.

mod browser;
mod chart;
mod painter;
mod scene;
mod settings;
mod watch;

pub use self::browser::PatrolBrowser;
pub use self::watch::Watch;
use super::screen::{Context, Screen};
use crate::patrol::{Map, Mission, Patrol};

/// What the command line can open the patrol screen on.
pub enum PatrolScreen {
    Plan(Box<Patrol>),
    /// A map to plan a patrol on, with the warnings of its reader.
    Map {
        map: Box<Map>,
        mission: Mission,
        seed: Option<u64>,
        warnings: Vec<String>,
    },
}

impl PatrolScreen {
    pub(super) fn open(self, context: &mut Context) -> Box<dyn Screen> {
        Box::new(match self {
            Self::Plan(plan) => Watch::of_plan(*plan, context),
            Self::Map { map, mission, seed, warnings } => {
                Watch::of_map(*map, mission, seed, &warnings, context)
            }
        })
    }
}
