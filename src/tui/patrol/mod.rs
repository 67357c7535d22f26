//! The patrol screens.
//!
//! - `browser`: the list of maps and saved plans.
//! - `watch`: the screen that plans a patrol and plays it, with its form in `settings`.
//! - `animation`: the robots and the simulated intruders at one moment.
//! - `map_view`: draws a map.
//! - `painter`: edits a map.

mod animation;
mod browser;
mod map_view;
mod painter;
mod settings;
mod watch;

pub use self::browser::PatrolBrowser;
use self::watch::Watch;
use super::screen::{Context, Screen};
use crate::patrol::formats::loaded_map::Warning;
use crate::patrol::{Patrol, Request};

/// What the command line can open the patrol screen on.
pub enum PatrolScreen {
    Plan(Box<Patrol>),
    /// A patrol that is still to be planned, with the warnings about its map. Without a `seed`, the screen
    /// takes the session's next one.
    Request {
        request: Request,
        seed: Option<u64>,
        warnings: Vec<Warning>,
    },
}

impl PatrolScreen {
    pub(super) fn open(self, context: &mut Context) -> Box<dyn Screen> {
        Box::new(match self {
            Self::Plan(plan) => Watch::of_plan(*plan, context),
            Self::Request { request, seed, warnings } => Watch::of_request(request, seed, &warnings, context),
        })
    }
}
