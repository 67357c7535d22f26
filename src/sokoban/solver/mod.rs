//! Solving and rating levels.

pub(crate) mod astar;
pub(crate) mod bitboard_level;
pub(crate) mod deadlock;
mod fess;
pub(crate) mod retrograde;
#[cfg(test)]
mod tests;

use rayon::prelude::*;
use serde::Serialize;

use self::astar::{AstarResult, Limits, Verdict};
use crate::anytime::{Budget, Meter, Stop};
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::model::level::{Level, Pack};
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::walks;

const GREEDY_WEIGHT: u32 = 20;
/// A search's part of the budget, and its most nodes: the optimal one's by `Aim`, and the greedy one's.
const OPTIMAL_SHARE: [(f64, u64); 3] = [(0.05, 2000), (0.15, 150_000), (1.0, u64::MAX)];
const GREEDY_SHARE: (f64, u64) = (0.1, 3000);
/// A position of a huge level costs thousands of ordinary ones, and is as much larger. So a work
/// budget also caps memory, which keeps its time within reason.
const BYTES_PER_ITERATION: u64 = 256;
/// The most that a file's claim can make us spend on one level: this many times a glance, and these bytes.
const RECHECK_NODES_FACTOR: u64 = 250;
const RECHECK_MEMORY: usize = 160 << 20;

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

/// The nodes of a search that takes a few milliseconds.
fn quick_search_nodes(board: &Board) -> u64 {
    /// Nodes × boxes × squares. It allows a usual level some thousands of nodes.
    const WORK: usize = 2_000_000;
    (WORK / (board.box_count() * board.squares().len())) as u64
}

/// A rating from a few milliseconds of search. For a hard or large level it is an estimate.
pub fn quick_rating(board: &Board) -> Option<Rating> {
    let stop = &Stop::default();
    astar::run(board, 1, Limits { nodes: quick_search_nodes(board), memory: 16 << 20, stop })
        .rate(board, stop)
        .map(|(rating, _)| rating)
}

/// Repeats the search behind the proof and the rating that the level's file claimed, if it claimed any,
/// and records what that search shows.
pub fn recheck(level: &mut Level, stop: &Stop) {
    let Some(claimed) = level.unchecked_nodes.take() else { return };
    let least = quick_search_nodes(&level.board);
    let limits =
        Limits { nodes: claimed.clamp(least, least * RECHECK_NODES_FACTOR), memory: RECHECK_MEMORY, stop };
    let attempt = with_known_limits(astar::run(&level.board, 1, limits), level);
    record_rating(level, &attempt, stop);
    record_proof(level, &attempt);
}

/// Rechecks the levels side by side.
pub fn recheck_all(pack: &mut Pack) {
    pack.entries.par_iter_mut().flatten().for_each(|level| recheck(level, &Stop::default()));
}

/// Raises the lower limits of an optimal search that gave up to those that earlier searches proved.
fn with_known_limits(mut attempt: AstarResult, level: &Level) -> AstarResult {
    if attempt.verdict == Verdict::GaveUp {
        let by_proof = level.solution.as_ref().filter(|_| level.optimal).map(|best| best.pushes() as u32);
        let by_rating = level.rating.map(|held| attempt.start_bound + held.detour);
        attempt.least_pushes = by_proof.into_iter().chain(by_rating).fold(attempt.least_pushes, u32::max);
        attempt.nodes = attempt.nodes.max(level.rating.map_or(0, |held| held.nodes));
    }
    attempt
}

fn record_rating(level: &mut Level, optimal: &AstarResult, stop: &Stop) {
    if !level.rating.is_some_and(|held| held.complete) {
        level.rating = optimal.rate(&level.board, stop).map(|(rating, _)| rating);
    }
}

fn record_proof(level: &mut Level, optimal: &AstarResult) {
    level.optimal =
        level.solution.as_ref().is_some_and(|best| best.pushes() == optimal.least_pushes as usize);
}

/// Searches for a solution, and records in `level` the best that is known and its rating.
pub fn solve(level: &mut Level, effort: Effort, stop: &Stop) -> Status {
    let meter = Meter::start(effort.budget, stop);
    let board = level.board.clone();
    let nodes = if let Budget::Iterations(nodes) = effort.budget { nodes } else { u64::MAX };
    let memory =
        usize::try_from(nodes.saturating_mul(BYTES_PER_ITERATION).max(16 << 20)).unwrap_or(usize::MAX);
    let limits = Limits { nodes, memory: memory.min(effort.memory), stop: meter.stop() };
    let stop_after = |share: f64| match effort.budget {
        Budget::Time(time) => meter.stop().within(time.mul_f64(share)),
        _ => meter.stop().clone(),
    };
    let attempt = |weight: u32, (share, most_nodes): (f64, u64)| {
        let nodes = most_nodes.min((nodes as f64 * share).ceil() as u64);
        astar::run(&board, weight, Limits { nodes, stop: &stop_after(share), ..limits })
    };
    let optimal_share = OPTIMAL_SHARE[effort.aim as usize];
    let optimal = attempt(1, optimal_share);
    let limits = Limits { nodes: nodes.saturating_sub(optimal.nodes), ..limits };
    // A small budget must not cost the level the stronger result that its file had.
    level.unchecked_nodes.take_if(|claimed| optimal.verdict != Verdict::GaveUp || *claimed <= optimal.nodes);
    recheck(level, &stop_after(optimal_share.0));
    let optimal = with_known_limits(optimal, level);
    if effort.aim != Aim::Any {
        record_rating(level, &optimal, meter.stop());
    }
    let verdict = match optimal.verdict.clone() {
        Verdict::GaveUp if effort.aim == Aim::Fewest || meter.stop().is_due() => Verdict::GaveUp,
        // A wide open room is easy, but gives the fast solver too many places to take each box to.
        Verdict::GaveUp if fess::is_applicable(&board) => {
            match attempt(GREEDY_WEIGHT, GREEDY_SHARE).verdict {
                Verdict::GaveUp => fess::run(&board, limits),
                verdict => verdict,
            }
        }
        Verdict::GaveUp => astar::run(&board, GREEDY_WEIGHT, limits).verdict,
        verdict => verdict,
    };

    if let Verdict::Solved(pushes) = &verdict
        && let Ok(solution) = walks::solution_from_pushes(&board, pushes)
    {
        level.offer_solution(walks::reorder_pushes(&board, solution, meter.stop()));
    }
    record_proof(level, &optimal);
    match verdict {
        Verdict::Unsolvable => {
            level.rating = None;
            Status::Unsolvable
        }
        _ if level.optimal || level.solution.is_some() && effort.aim != Aim::Fewest => Status::Solved,
        _ => Status::Timeout,
    }
}
