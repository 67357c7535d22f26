//! The `[sokoban]` settings for playing and solving.

use serde::{Deserialize, Serialize};

use super::generator::{self, GenerateSettings};
use super::{Refusal, within};
use crate::anytime::Budget;
use crate::input::TimeLimit;
use crate::sokoban::generator::Tuning;
use crate::sokoban::solver::{Aim, Effort};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SokobanSettings {
    pub play: PlaySettings,
    pub generate: GenerateSettings,
    pub solver: SolverSettings,
    pub tuning: Tuning,
}

impl SokobanSettings {
    pub(super) fn check(&self) -> Result<(), Refusal> {
        within(self.solver.rating_iterations, 1..=1_000_000_000)?;
        within(self.solver.memory_mb, 16..=100_000)?;
        generator::check(&self.generate, &self.tuning)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlaySettings {
    pub dead_squares: bool,
    pub warn_when_lost: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SolverSettings {
    pub time: TimeLimit,
    pub rating_iterations: u64,
    pub memory_mb: usize,
}

impl SolverSettings {
    /// The effort for one of `at_once` levels that are solved side by side.
    pub fn effort(&self, budget: Budget, at_once: usize, aim: Aim) -> Effort {
        Effort { budget, memory: (self.memory_mb / at_once.max(1)).max(1).saturating_mul(1 << 20), aim }
    }
}
