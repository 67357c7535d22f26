//! What every search in Treewright has in common: it is an anytime algorithm. It has a best result so
//! far, reports its progress, and ends when its budget is spent or it is told to stop.

mod budget;
mod incumbent;
mod progress;

pub(crate) use self::budget::BudgetMeter;
pub use self::budget::{Budget, Stop};
pub(crate) use self::incumbent::{Evaluator, Incumbent, Scored};
pub use self::progress::{Observer, Progress};

/// A request that can be run: for a pack of levels, a solution, a story, a patrol or an allocation.
///
/// A request starts with the program's defaults, and its methods change one setting each. The search runs
/// on the calling thread and rayon's current pool. Unless its budget is a time, as the Sokoban solver's is
/// by default, the same request gives the same result on any number of threads.
pub trait Run {
    /// What a finished search returns.
    type Output;
    /// What the search can show of its best result while it runs.
    type Best;
    /// Why the request cannot be run. A result that falls short of the request is no error; the output
    /// says what is missing.
    type Error: std::error::Error + Send + Sync + 'static;

    /// Runs the search and tells `observe` how it is going. Once `stop` is requested, it soon returns
    /// the best result so far.
    fn run_with(
        &self,
        stop: &Stop,
        observe: &mut Observer<'_, Self::Best>,
    ) -> Result<Self::Output, Self::Error>;

    /// Runs the search to the end of its budget.
    fn run(&self) -> Result<Self::Output, Self::Error> {
        self.run_with(&Stop::default(), &mut |_| {})
    }
}
