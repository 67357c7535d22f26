//! The last step for a level: walling up floor that serves no purpose.
//!
//! Floor that the solution never uses may still tempt a player into a mistake. So each such cell is walled up
//! on trial, and stays floor if the level is noticeably easier without it.

use super::rated_candidate::RatedCandidate;
use crate::anytime::Stop;
use crate::sokoban::generator::hybrid::spec::LevelSpec;
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::rules::push_order;
use crate::sokoban::rules::solution::Solution;

/// The most points of difficulty that one new wall may cost, and that all of them together may.
const MAX_LOSS_PER_WALL: f64 = 0.25;
const MAX_TOTAL_LOSS: f64 = 0.8;
/// A trial may expand this many times the nodes of the level's rating, and this many more. One wall seldom
/// adds many nodes, and a trial that runs out is rejected.
const TRIAL_NODES_FACTOR: u64 = 2;
const TRIAL_EXTRA_NODES: u64 = 100;

/// `max_positions` limits the positions that the solver stores over all trials.
pub fn wall_up_unused_floor(
    spec: &LevelSpec,
    mut level: RatedCandidate,
    max_positions: usize,
    stop: &Stop,
) -> RatedCandidate {
    let grid = WideGrid::new(spec.width, spec.height);
    level.solution = push_order::reorder_pushes(&level.board, level.solution, stop);
    // A level that is in the band must not drop out of it.
    let lowest = (level.rating.difficulty - MAX_TOTAL_LOSS).max(spec.band.low.min(level.rating.difficulty));
    let mut untried = unused_floor(&level);
    let mut positions_left = max_positions;
    // An unfinished rating is too rough to show what one cell is worth.
    while level.rating.complete && positions_left > level.solver_positions && !stop.is_due() {
        let floor = level.layout.floor;
        let mut dead_ends_first = (untried & grid.dead_ends(floor)).cells().chain((untried & floor).cells());
        let Some(cell) = dead_ends_first.next() else { break };
        untried = untried.without(cell);
        let floor = without_new_dead_ends(&grid, &level, floor.without(cell));
        if spec.must_fill_grid && grid.span_missing(floor) > 0 || floor.count() < spec.min_floor() {
            continue;
        }
        positions_left -= level.solver_positions;
        let layout = Layout { floor, ..level.layout.clone() };
        let max_nodes = TRIAL_NODES_FACTOR * level.rating.nodes + TRIAL_EXTRA_NODES;
        let acceptable = (level.rating.difficulty - MAX_LOSS_PER_WALL).max(lowest)..=spec.band.high;
        if let Some(trial) = RatedCandidate::rate(layout, level.metrics, max_nodes, stop)
            && trial.rating.complete
            && acceptable.contains(&trial.rating.difficulty)
            && let Ok(solution) =
                Solution::replay(&trial.board, level.solution.steps().iter().map(|step| step.direction))
        {
            level = RatedCandidate { solution, ..trial };
        }
    }
    level
}

/// The floor that the player never walks on and no box ever stands on.
fn unused_floor(level: &RatedCandidate) -> WideBits {
    let Layout { width, floor, goals, boxes, mut player, .. } = level.layout;
    let mut unused = floor.without(player) & !goals & !boxes;
    for step in level.solution.steps() {
        player = step.direction.neighbour(player, width);
        unused = unused.without(player);
    }
    unused
}

/// `floor` without the cells that a new wall has cut off, or has turned into an unused dead end.
fn without_new_dead_ends(grid: &WideGrid, level: &RatedCandidate, floor: WideBits) -> WideBits {
    let removable = unused_floor(level) & !grid.dead_ends(level.layout.floor);
    let mut floor = grid.flood(level.layout.player, floor);
    loop {
        let dead_ends = grid.dead_ends(floor) & removable;
        if dead_ends.is_empty() {
            return floor;
        }
        floor = floor & !dead_ends;
    }
}
