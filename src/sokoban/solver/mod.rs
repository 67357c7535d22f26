//! Solving and rating levels.

pub(super) mod astar;
pub mod atlas;
mod fast;
mod puzzle;
#[cfg(test)]
mod tests;

use serde::Serialize;

use self::astar::{Limits, Verdict};
pub(super) use self::puzzle::Interior;
use super::{Board, Level, Rating, route};
use crate::search::{Budget, Meter, Stop};

const GREED: u32 = 20;
/// A search's part of the budget, and its most nodes: the optimal one's by `Aim`, and the greedy one's.
const OPTIMAL_SHARE: [(f64, u64); 3] = [(0.05, 2000), (0.15, 150_000), (1.0, u64::MAX)];
const GREEDY_SHARE: (f64, u64) = (0.1, 3000);
/// A position of a huge level costs thousands of ordinary ones, and is as much larger. So a work
/// budget also caps memory, which keeps its time within reason.
const BYTES_PER_ITERATION: u64 = 256;

#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// For one level. An iteration is one position expanded.
    pub budget: Budget,
    /// Bytes for one level.
    pub memory: usize,
    pub aim: Aim,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Any solution, and no rating.
    Any,
    /// The fewest pushes if they come cheaply, and otherwise any solution.
    Short,
    /// The fewest pushes or nothing.
    Fewest,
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
    let stop = &Stop::default();
    astar::run(board, 1, Limits { nodes: nodes as u64, memory: 16 << 20, stop })
        .rate(board, stop)
        .map(|(rating, _)| rating)
}

/// Searches for a solution, and records in `level` the best that is known and its rating.
pub fn solve(level: &mut Level, effort: Effort, stop: &Stop) -> Status {
    let meter = Meter::start(effort.budget, stop);
    let board = level.board.clone();
    let nodes = if let Budget::Iterations(nodes) = effort.budget { nodes } else { u64::MAX };
    let memory =
        usize::try_from(nodes.saturating_mul(BYTES_PER_ITERATION).max(16 << 20)).unwrap_or(usize::MAX);
    let limits = Limits { nodes, memory: memory.min(effort.memory), stop: meter.stop() };
    let attempt = |greed: u32, (share, most_nodes): (f64, u64)| {
        let stop = &if let Budget::Time(time) = effort.budget {
            meter.stop().within(time.mul_f64(share))
        } else {
            meter.stop().clone()
        };
        astar::run(
            &board,
            greed,
            Limits { nodes: most_nodes.min((nodes as f64 * share).ceil() as u64), stop, ..limits },
        )
    };
    let optimal = attempt(1, OPTIMAL_SHARE[effort.aim as usize]);
    if effort.aim != Aim::Any {
        let rating = optimal.rate(&board, meter.stop()).map(|(rating, _)| rating);
        let fuller_rating_held = level
            .rating
            .zip(rating)
            .is_some_and(|(held, new)| !new.complete && (held.complete || held.nodes > new.nodes));
        level.rating = if fuller_rating_held { level.rating } else { rating };
    }
    let limits = Limits { nodes: nodes.saturating_sub(optimal.nodes), ..limits };
    let verdict = match optimal.verdict {
        Verdict::GaveUp if effort.aim == Aim::Fewest || meter.stop().is_due() => Verdict::GaveUp,
        // A wide open room is easy, but gives the fast solver too many places to take each box to.
        Verdict::GaveUp if fast::suits(&board) => match attempt(GREED, GREEDY_SHARE).verdict {
            Verdict::GaveUp => fast::run(&board, limits),
            verdict => verdict,
        },
        Verdict::GaveUp => astar::run(&board, GREED, limits).verdict,
        verdict => verdict,
    };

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
        _ if proved || pushes.is_some() && effort.aim != Aim::Fewest => Status::Solved,
        _ => Status::Timeout,
    }
}
