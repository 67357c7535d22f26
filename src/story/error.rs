//! Why a request for a story cannot be run.

use crate::input::ValueError;
use crate::story::model::goal_spec::GoalSpec;

/// Why a [`Request`](super::Request) cannot be run.
///
/// A goal that cannot be met is no error: see [`Story::unmet_goals`](super::Story::unmet_goals).
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The domain has no goal, action, actor or place of a name that the request gives.
    #[error(transparent)]
    UnknownName(#[from] ValueError),
    /// A believability is not a number from 0 to 1.
    #[error("the believability of `{action}` must be from 0 to 1")]
    #[non_exhaustive]
    BelievabilityOutOfRange {
        /// The action that it was given for.
        action: String,
    },
    /// A goal's count is not from 1 to 99.
    #[error("the count of `{goal}` must be from 1 to {}", GoalSpec::MAX_COUNT)]
    #[non_exhaustive]
    GoalCountOutOfRange {
        /// The goal that it was given for.
        goal: String,
    },
    /// The story was to open with events of an earlier one, and the new settings rule one of them out.
    #[error("event {index}, which was to be kept, cannot happen with these settings")]
    #[non_exhaustive]
    ImpossibleKeptEvent {
        /// The event's position, counted from 0.
        index: usize,
    },
    /// The planner returned a plot that the domain does not allow. This is a bug.
    #[error("the planner's event {index} cannot happen; this is a fault in Treewright")]
    #[non_exhaustive]
    InvalidPlot {
        /// The position of the first impossible event, counted from 0.
        index: usize,
    },
}
