//! The `[sokoban]` settings for playing and solving.

use serde::{Deserialize, Serialize};

use super::generator::{self, GenerateSettings};
use super::{Refusal, within};
use crate::anytime::Budget;
use crate::input::TimeLimit;
use crate::sokoban::generator::parameters::SearchParameters;
use crate::sokoban::generator::request::Request;
use crate::sokoban::{Level, solver};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SokobanSettings {
    pub play: PlaySettings,
    pub generate: GenerateSettings,
    pub solver: SolverSettings,
    pub tuning: SearchParameters,
}

impl SokobanSettings {
    /// The request for a pack that these settings describe, with a random seed unless one is given.
    pub fn generator_request(&self, seed: Option<u64>) -> Request {
        self.generate.request(&self.tuning, seed)
    }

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
    /// The request for one of `at_once` levels that are solved at the same time, and so share the memory.
    pub fn request(&self, level: Level, at_once: usize) -> solver::Request {
        solver::Request::new(level)
            .budget(Budget::Time(self.time.0))
            .memory_mb((self.memory_mb / at_once.max(1)).max(1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::testing::board;
    use crate::store::Settings;

    #[test]
    fn the_solvers_defaults_are_those_of_the_settings_file() {
        let level = Level::from(board("#####|#@$.#|#####"));
        let settings = Settings::with(None).unwrap().sokoban.solver;
        assert_eq!(settings.request(level.clone(), 1), solver::Request::new(level));
    }
}
