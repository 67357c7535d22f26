//! The history table: each action's mean score, at whatever depth it was taken.

use std::hash::Hash;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Default)]
struct Mean {
    total: f64,
    count: u64,
}

impl Mean {
    fn add(&mut self, score: f64) {
        self.total += score;
        self.count += 1;
    }

    fn value(self) -> f64 {
        self.total / self.count.max(1) as f64
    }
}

pub(super) struct HistoryTable<A> {
    by_action: FxHashMap<A, Mean>,
    overall: Mean,
}

impl<A: Copy + Eq + Hash> HistoryTable<A> {
    pub fn new() -> Self {
        Self { by_action: FxHashMap::default(), overall: Mean::default() }
    }

    pub fn record(&mut self, actions: &[A], score: f64) {
        self.overall.add(score);
        for &action in actions {
            self.by_action.entry(action).or_default().add(score);
        }
    }

    /// An action that was never taken counts as average.
    pub fn mean(&self, action: A) -> f64 {
        self.by_action.get(&action).unwrap_or(&self.overall).value()
    }

    /// A rollout weight, relative to the overall mean so that the scale of scores is immaterial.
    pub fn preference(&self, action: A) -> f64 {
        /// The least weight, so that an action whose first rollouts went badly is still tried.
        const MIN_WEIGHT: f64 = 0.05;
        match self.overall.value() {
            overall if overall > 0.0 => (self.mean(action) / overall).max(MIN_WEIGHT),
            _ => 1.0,
        }
    }
}
