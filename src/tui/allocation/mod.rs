//! The task allocation screens.
//!
//! `browser.rs` lists the instances and saved plans. `view.rs` and `request.rs` are the allocation's part of
//! the shared watch screen, `tui/watch.rs`. They draw with `map.rs` and `timeline.rs`.

mod browser;
mod map;
mod request;
mod timeline;
mod view;

pub use self::browser::AllocationBrowser;
use self::view::{watch_plan, watch_request};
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
            Self::Plan(plan) => watch_plan(*plan, context),
            Self::Search { request, report, seed } => watch_request(request, seed, report, context),
        })
    }
}
