//! The settings of a search, checked as they are built.

use crate::anytime::Budget;

/// How a tree uses its history table: each action's mean score, wherever it was taken.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bias {
    /// No table is kept.
    #[default]
    None,
    /// A node with few visits borrows its action's mean (thesis 5.5.3).
    Selection,
    /// Rollouts prefer actions with a high mean (thesis 5.5.4).
    Rollout,
}

/// A setting that is out of range.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct ConfigError(&'static str);

/// The settings of one search.
#[derive(Clone, Debug)]
pub struct Config {
    pub(super) seed: u64,
    pub(super) budget: Budget,
    pub(super) trees: usize,
    pub(super) exploration: f64,
    pub(super) bias: Bias,
    pub(super) commit_every: Option<u64>,
    pub(super) memory: usize,
}

impl Config {
    /// One tree, an exploration constant of √2, no bias and 256 MB of nodes.
    pub fn new(seed: u64, budget: Budget) -> Self {
        Self {
            seed,
            budget,
            trees: 1,
            exploration: std::f64::consts::SQRT_2,
            bias: Bias::None,
            commit_every: None,
            memory: 256 << 20,
        }
    }

    /// Grows this many trees on rayon's current pool. They share the budget.
    pub fn trees(self, trees: usize) -> Result<Self, ConfigError> {
        if !(1..=1024).contains(&trees) {
            return Err(ConfigError("the number of trees must be from 1 to 1024"));
        }
        Ok(Self { trees, ..self })
    }

    /// Sets UCB1's constant. Several trees spread theirs around it (thesis 4.6).
    pub fn exploration(self, exploration: f64) -> Result<Self, ConfigError> {
        if !(exploration.is_finite() && exploration >= 0.0) {
            return Err(ConfigError("the exploration constant must be a number from 0 up"));
        }
        Ok(Self { exploration, ..self })
    }

    /// Sets the use of the history table.
    pub fn bias(self, bias: Bias) -> Self {
        Self { bias, ..self }
    }

    /// After each so many of its iterations, a tree commits to its most visited first action and
    /// drops the others (thesis 5.5.1). That searches deeper, but may miss the optimum.
    pub fn commit_every(self, iterations: u64) -> Result<Self, ConfigError> {
        if iterations == 0 {
            return Err(ConfigError("a tree needs at least one iteration between commitments"));
        }
        Ok(Self { commit_every: Some(iterations), ..self })
    }

    /// Caps the bytes of all nodes. A full tree drops its least visited branches and goes on.
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: bytes, ..self }
    }

    /// The exploration constant of one tree. With a setting of C and four trees, they get C/2, C, 2C and 3C:
    /// the first half rise to C in equal steps, and the rest take its multiples.
    pub(super) fn exploration_of(&self, tree: usize) -> f64 {
        let half = self.trees.div_ceil(2);
        let factor = if tree < half { (tree + 1) as f64 / half as f64 } else { (tree - half + 2) as f64 };
        self.exploration * factor
    }
}
