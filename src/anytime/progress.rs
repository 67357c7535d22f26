//! What a running search tells its caller.

/// The function that a search calls with its progress. It may be called very often, so it should be quick.
///
/// Reports come between rounds of work, and the larger the budget, the longer a round may be. To stop at a
/// given moment, request the [`Stop`](super::Stop) from another thread.
pub type Observer<'a, T> = dyn FnMut(Progress<'_, T>) + 'a;

/// One report from a running search.
pub struct Progress<'a, T> {
    spent: f64,
    /// A function, because narrating a story or checking a plan is slow and a progress bar needs neither.
    new_best: Option<&'a dyn Fn() -> Option<T>>,
}

impl<'a, T> Progress<'a, T> {
    /// A report with no new result.
    pub(crate) fn at(spent: f64) -> Self {
        Self { spent, new_best: None }
    }

    /// A report of a new best result, which `build` makes if the observer asks for it.
    pub(crate) fn improved(spent: f64, build: &'a dyn Fn() -> Option<T>) -> Self {
        Self { spent, new_best: Some(build) }
    }

    /// The share of the budget that is gone, from 0 to 1.
    pub fn spent(&self) -> f64 {
        self.spent
    }

    /// The best result so far, if it has changed since the last report. It is built by this call.
    pub fn new_best(&self) -> Option<T> {
        self.new_best.and_then(|build| build())
    }
}
