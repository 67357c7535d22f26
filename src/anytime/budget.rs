//! When a search ends: by work, by time, or on request. Domains read no other clock.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::input::TimeLimit;

/// How much a search may spend.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Budget {
    /// A fixed amount of work, so that a seed repeats.
    Iterations(u64),
    /// Wall-clock time. The result then depends on the machine.
    Time(Duration),
}

impl Budget {
    /// The budget that a `time` and an `iterations` setting describe, if either is given. The time comes first.
    pub(crate) fn from_settings(time: Option<TimeLimit>, iterations: Option<u64>) -> Option<Self> {
        time.map(|limit| Self::Time(limit.0)).or(iterations.map(Self::Iterations))
    }

    /// The budget as those two settings, which a story or a plan stores.
    pub(crate) fn to_settings(self) -> (Option<TimeLimit>, Option<u64>) {
        match self {
            Self::Iterations(iterations) => (None, Some(iterations)),
            Self::Time(time) => (Some(TimeLimit::nearest(time)), None),
        }
    }
}

/// Ends a search from outside. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Stop {
    flag: Arc<AtomicBool>,
    deadline: Option<Instant>,
}

impl Stop {
    /// Asks every search that holds this flag to return its best so far.
    pub fn request(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether [`request`](Self::request) was called.
    pub fn is_requested(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
    }

    /// The same flag, with a deadline no later than `time` from now.
    pub(crate) fn within(&self, time: Duration) -> Self {
        let deadline = Instant::now().checked_add(time);
        Self { flag: Arc::clone(&self.flag), deadline: self.deadline.into_iter().chain(deadline).min() }
    }

    /// Whether a stop was requested or the deadline has passed.
    pub(crate) fn is_due(&self) -> bool {
        self.is_requested() || self.deadline.is_some_and(|end| Instant::now() >= end)
    }

    /// The shared flag itself, for a signal handler to set.
    #[cfg(feature = "app")]
    pub(crate) fn flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.flag)
    }
}

/// A budget that is being spent.
#[derive(Clone, Debug)]
pub(crate) struct BudgetMeter {
    budget: Budget,
    stop: Stop,
    started: Instant,
}

impl BudgetMeter {
    pub(crate) fn start(budget: Budget, stop: &Stop) -> Self {
        let stop = match budget {
            Budget::Iterations(_) => stop.clone(),
            Budget::Time(time) => stop.within(time),
        };
        Self { budget, stop, started: Instant::now() }
    }

    /// The stop that is due when the time is up or a stop is requested.
    pub(crate) fn stop(&self) -> &Stop {
        &self.stop
    }

    pub(crate) fn budget(&self) -> Budget {
        self.budget
    }

    pub(crate) fn elapsed(&self) -> Duration {
        self.started.elapsed()
    }

    /// The share of the budget that is gone after `iterations`, from 0 to 1.
    pub(crate) fn spent(&self, iterations: u64) -> f64 {
        let share = match self.budget {
            Budget::Iterations(limit) => iterations as f64 / limit as f64,
            Budget::Time(limit) => self.elapsed().as_secs_f64() / limit.as_secs_f64(),
        };
        // `min` also turns the NaN of an empty budget into 1.
        share.min(1.0)
    }
}
