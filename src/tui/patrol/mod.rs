//! The patrol screens.
//!
//! - `browser`: the list of maps and saved plans.
//! - `view` and `request`: the patrol's part of the shared watch screen, `tui/watch.rs`.
//! - `animation`: the robots and the simulated intruders at one moment.
//! - `map_view`: draws a map.
//! - `painter`: edits a map.

mod animation;
mod browser;
mod map_view;
mod painter;
mod request;
mod view;

pub use self::browser::PatrolBrowser;
use self::view::{watch_plan, watch_request};
use super::screen::{Context, Screen};
use crate::patrol::formats::loaded_map::Warning;
use crate::patrol::{Patrol, Request};

/// What the command line can open the patrol screen on.
pub enum PatrolScreen {
    Plan(Box<Patrol>),
    /// A patrol that is still to be planned, with the warnings about its map. Without a `seed`, the screen
    /// takes the interface's next one.
    Search {
        request: Request,
        seed: Option<u64>,
        warnings: Vec<Warning>,
    },
}

impl PatrolScreen {
    pub(super) fn open(self, context: &mut Context) -> Box<dyn Screen> {
        Box::new(match self {
            Self::Plan(plan) => watch_plan(*plan, context),
            Self::Search { request, seed, warnings } => watch_request(request, seed, &warnings, context),
        })
    }
}
