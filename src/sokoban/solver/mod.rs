//! Solving and rating levels.

pub(super) mod astar;
mod puzzle;
#[cfg(test)]
mod tests;

use serde::Serialize;

use self::astar::{Limits, Verdict};
use super::{Board, Level, Rating, route};
use crate::search::{Budget, Meter, Stop};

/// After the optimal search has had its share, each of these greeds gets an equal part of the rest.
const GREEDS: [u32; 2] = [3, 50];
const OPTIMAL_SHARE: f64 = 0.5;
/// A position of a huge level costs thousands of ordinary ones, and is as much larger. So a work
/// budget also caps memory, which keeps its time within reason.
const BYTES_PER_ITERATION: u64 = 256;

#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// For one level. An iteration is one position expanded.
    pub budget: Budget,
    /// Bytes for one level.
    pub memory: usize,
    /// Spend everything on the fewest pushes, and accept no other solution.
    pub optimal_only: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Solved,
    Unsolvable,
    /// The budget or the memory ran out.
    Timeout,
    Invalid,
}

impl std::fmt::Display for Status {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(&format!("{self:?}").to_lowercase())
    }
}

/// A rating from a few milliseconds of search. For a hard or large level it is a lower limit.
pub fn glance(board: &Board) -> Option<Rating> {
    /// Nodes × boxes × squares. It allows a usual level some thousands of nodes.
    const WORK: usize = 2_000_000;
    let nodes = WORK / (board.box_count() * board.squares().len());
    astar::run(board, 1, Limits { nodes: nodes as u64, memory: 16 << 20, stop: &Stop::default() }).rating()
}

/// Searches for a solution, and records in `level` the best that is known and its rating.
pub fn solve(level: &mut Level, effort: Effort, stop: &Stop) -> Status {
    let meter = Meter::start(effort.budget, stop);
    let board = level.board.clone();
    let memory = match effort.budget {
        Budget::Iterations(nodes) => {
            usize::try_from(nodes.saturating_mul(BYTES_PER_ITERATION).max(16 << 20)).unwrap_or(usize::MAX)
        }
        Budget::Time(_) => usize::MAX,
    };
    let attempt = |greed: u32, share: f64| {
        let (nodes, stop) = match effort.budget {
            Budget::Iterations(nodes) => ((nodes as f64 * share).ceil() as u64, meter.stop().clone()),
            Budget::Time(time) => (u64::MAX, meter.stop().within(time.mul_f64(share))),
        };
        astar::run(&board, greed, Limits { nodes, memory: memory.min(effort.memory), stop: &stop })
    };

    let optimal = attempt(1, if effort.optimal_only { 1.0 } else { OPTIMAL_SHARE });
    let rating = optimal.rating();
    let fuller_rating_held =
        level.rating.zip(rating).is_some_and(|(held, new)| !new.complete && held.nodes > new.nodes);
    if !fuller_rating_held {
        level.rating = rating;
    }
    let mut verdict = optimal.verdict;
    for greed in GREEDS {
        if verdict == Verdict::GaveUp && !effort.optimal_only && !meter.stop().is_due() {
            verdict = attempt(greed, (1.0 - OPTIMAL_SHARE) / GREEDS.len() as f64).verdict;
        }
    }

    if let Verdict::Solved(pushes) = &verdict
        && let Ok(solution) = route::connect(&board, pushes)
    {
        let held = level.solution.as_ref().map(|held| held.pushes());
        level.optimal &= held.is_some_and(|held| held <= solution.pushes());
        level.offer(route::shorten(&board, solution, meter.stop()));
    }
    let pushes = level.solution.as_ref().map(|solution| solution.pushes());
    let proved = pushes == Some(optimal.least_pushes as usize);
    level.optimal |= proved;
    match verdict {
        Verdict::Unsolvable => {
            level.rating = None;
            Status::Unsolvable
        }
        _ if proved || pushes.is_some() && !effort.optimal_only => Status::Solved,
        _ => Status::Timeout,
    }
}
