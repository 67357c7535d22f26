//! The result of a request to the solver.

use std::fmt;

use serde::Serialize;

use crate::sokoban::model::level::Level;
use crate::sokoban::rules::solution::Solution;

/// How a search for a solution ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Status {
    /// The level has a solution that meets the request.
    Solved,
    /// It is proved that the level has no solution.
    Unsolvable,
    /// The budget or the memory ran out first, or the search was stopped.
    Timeout,
    /// The level could not be read, so there was no search. This appears only in reports on whole files.
    Invalid,
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// What the solver found.
#[derive(Clone, Debug, PartialEq)]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) level: Level,
}

impl Outcome {
    /// How the search ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// The best solution that is known: the one that was found, or the level's own if that is better.
    pub fn solution(&self) -> Option<&Solution> {
        self.level.solution()
    }

    /// The level, with its best solution and its difficulty filled in.
    pub fn level(&self) -> &Level {
        &self.level
    }
}
