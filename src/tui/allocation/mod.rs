//! The task allocation screens.
//!
//! `browser.rs` lists the instances and saved plans. `watch.rs` runs a search and plays its plan back, on the
//! map of `map.rs` and the timelines of `timeline.rs`.

mod browser;
mod map;
mod timeline;
mod watch;

pub use self::browser::AllocationBrowser;
use self::watch::Watch;
use super::screen::{Context, Screen};
use crate::allocation::formats::loaded::ReadReport;
use crate::allocation::{Allocation, Request};

/// What the command line can open the allocation screen on.
pub enum AllocationScreen {
    /// A finished plan, to be played back.
    Plan(Box<Allocation>),
    /// A search to be started. Without a `seed`, it takes the next seed of the interface.
    Search { request: Request, report: ReadReport, seed: Option<u64> },
}

impl AllocationScreen {
    pub(super) fn open(self, context: &mut Context) -> Box<dyn Screen> {
        Box::new(match self {
            Self::Plan(plan) => Watch::of_plan(*plan, context),
            Self::Search { request, report, seed } => {
                let seed = seed.unwrap_or_else(|| context.take_seed());
                Watch::of_request(request.seed(seed), report, context)
            }
        })
    }
}
