//! The last step for a level: walling up floor that serves no purpose.
//!
//! Floor that the solution never uses may still tempt a player into a mistake. So each such cell is walled up
//! on trial, and stays floor if the level is noticeably easier without it, or looks worse.

use super::rated_candidate::RatedCandidate;
use crate::anytime::Stop;
use crate::sokoban::generator::hybrid::look::Look;
use crate::sokoban::generator::hybrid::merit::room_penalty;
use crate::sokoban::generator::hybrid::spec::LevelSpec;
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::generator::model::room::Room;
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
    let unused = unused_floor(&level) & !spec.locks.cells;
    let goals = level.layout.goals;
    let penalty = |floor| room_penalty(spec, &grid, &Room { floor, goals, max_depth: 0 });
    let mut untried = unused;
    let mut positions_left = max_positions;
    // An unfinished rating is too rough to show what one cell is worth.
    while level.rating.complete && positions_left > level.solver_positions && !stop.is_due() {
        let floor = level.layout.floor;
        let mut dead_ends_first = (untried & grid.dead_ends(floor)).cells().chain((untried & floor).cells());
        let Some(cell) = dead_ends_first.next() else { break };
        let walled =
            spec.look.symmetry().map_or(WideBits::only(cell), |symmetry| symmetry.orbit(&grid, cell));
        untried = untried & !walled;
        // Whatever the new wall cuts off, or turns into an unused dead end, goes with it.
        let kept = !unused | grid.dead_ends(floor);
        let smaller = grid.without_dead_ends(grid.flood(level.layout.player, floor & !walled), kept);
        let is_allowed = (floor & !smaller & !unused).is_empty()
            && !(spec.must_fill_grid && grid.span_missing(smaller) > 0)
            && smaller.count() >= spec.min_floor()
            && spec.look.symmetry().is_none_or(|symmetry| symmetry.holds_for(&grid, smaller))
            && (spec.look == Look::Wild
                || penalty(smaller) <= penalty(floor)
                    && (grid.dead_ends(smaller) & !grid.dead_ends(floor)).is_empty());
        if !is_allowed {
            continue;
        }
        positions_left -= level.solver_positions;
        let layout = Layout { floor: smaller, ..level.layout.clone() };
        let max_nodes = TRIAL_NODES_FACTOR * level.rating.nodes + TRIAL_EXTRA_NODES;
        let acceptable = (level.rating.difficulty - MAX_LOSS_PER_WALL).max(lowest)..=spec.band.high;
        if let Some(trial) = RatedCandidate::rate(layout, level.style, level.metrics, max_nodes, stop)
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
