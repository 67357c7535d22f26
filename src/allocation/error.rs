//! Why a request for an allocation cannot be run.

use super::model::validation::InstanceError;

/// Why a request cannot be run. Tasks that cannot be served are no error: the plan lists them.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The instance has values that cannot be planned with.
    #[error(transparent)]
    Instance(#[from] InstanceError),
    /// The request allows no robots at all.
    #[error("there must be at least one robot")]
    NoRobots,
    /// The tree search alone was asked for an objective other than distance.
    #[error("mcts minimises distance alone; use hybrid for this objective")]
    UnsupportedObjective,
    /// The tree search alone was asked for more tasks than it can hold.
    #[error("mcts takes up to {limit} tasks; use hybrid")]
    #[non_exhaustive]
    TooManyTasks {
        /// The most tasks that the method takes.
        limit: usize,
    },
    /// The routes break a rule. From a search, this is a bug in Treewright.
    #[error("the plan fails its check: {violation}")]
    #[non_exhaustive]
    FailedCheck {
        /// The first rule that is broken, and where.
        violation: String,
    },
}
