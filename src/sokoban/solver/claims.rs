//! What may be claimed of a level: its rating, and that its solution has the fewest pushes.
//!
//! Both come only from a run of optimal A*. This records them from such a run, and repeats the run for a
//! level whose file makes claims that its checksum does not cover.

use rayon::prelude::*;

use super::astar::{self, AstarResult};
use super::limits::{Limits, Verdict};
use crate::anytime::Stop;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::model::level::Level;
use crate::sokoban::model::pack::Pack;
use crate::sokoban::rules::board::Board;

/// A recheck expands at most this many times `quick_search_nodes`, whatever the file claims, so that no file
/// can make reading it slow.
const RECHECK_NODES_FACTOR: u64 = 250;
/// The bytes that a recheck may use.
const RECHECK_MEMORY: usize = 160 << 20;

/// The nodes of a search that takes a few milliseconds.
fn quick_search_nodes(board: &Board) -> u64 {
    /// The limit on nodes × boxes × squares. It allows an ordinary level some thousands of nodes.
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

/// Brings a rating that an earlier release stored to the present scale. The two scales differ only in a higher
/// effort term, which needs no search, and so a rating that is on the present scale does not change.
pub fn rescale(level: &mut Level) {
    let Some(rating) = level.rating else { return };
    let pushes = match &level.solution {
        Some(best) if level.optimal && rating.complete => best.pushes() as u32,
        _ => {
            let limits = Limits { nodes: 0, memory: 0, stop: &Stop::default() };
            astar::run(&level.board, 1, limits).start_bound.saturating_add(rating.detour)
        }
    };
    level.rating = Some(rating.raised_to_effort(pushes, level.board.boxes_off_goal() as u32));
}

/// If the level has unchecked claims, repeats the search behind them and records what that search shows.
pub fn recheck(level: &mut Level, stop: &Stop) {
    let Some(claimed) = level.unchecked_nodes.take() else { return };
    let least = quick_search_nodes(&level.board);
    let limits =
        Limits { nodes: claimed.clamp(least, least * RECHECK_NODES_FACTOR), memory: RECHECK_MEMORY, stop };
    let optimal = with_known_limits(astar::run(&level.board, 1, limits), level);
    record_rating(level, &optimal, stop);
    record_proof(level, &optimal);
}

/// Rechecks every level of the pack, in parallel.
pub fn recheck_all(pack: &mut Pack) {
    pack.entries.par_iter_mut().flatten().for_each(|level| recheck(level, &Stop::default()));
}

/// If the search gave up, raises its lower limits on pushes and nodes to those that earlier searches of the
/// level proved. A short search then never weakens a level's rating.
pub(super) fn with_known_limits(mut optimal: AstarResult, level: &Level) -> AstarResult {
    if optimal.verdict == Verdict::GaveUp {
        let by_proof = level.solution.as_ref().filter(|_| level.optimal).map(|best| best.pushes() as u32);
        let by_rating = level.rating.map(|earlier| optimal.start_bound + earlier.detour);
        optimal.least_pushes = by_proof.into_iter().chain(by_rating).fold(optimal.least_pushes, u32::max);
        optimal.nodes = optimal.nodes.max(level.rating.map_or(0, |earlier| earlier.nodes));
    }
    optimal
}

/// Rates the level from an optimal search, unless it has a complete rating already.
pub(super) fn record_rating(level: &mut Level, optimal: &AstarResult, stop: &Stop) {
    if !level.rating.is_some_and(|earlier| earlier.complete) {
        level.rating = optimal.rate(&level.board, stop).map(|(rating, _)| rating);
    }
}

/// Marks the level's solution as optimal if it meets the search's lower bound on pushes.
pub(super) fn record_proof(level: &mut Level, optimal: &AstarResult) {
    level.optimal =
        level.solution.as_ref().is_some_and(|best| best.pushes() == optimal.least_pushes as usize);
}
