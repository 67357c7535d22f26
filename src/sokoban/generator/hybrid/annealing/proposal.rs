//! The room that hardening starts from: the tree search's best, fitted to the aim.

use rand::RngExt;

use crate::anytime::{Budget, Stop};
use crate::random::Rng;
use crate::search::{self, Config};
use crate::sokoban::bits::Bits;
use crate::sokoban::generator::hybrid::spec::Aim;
use crate::sokoban::generator::model::layout::{Layout, Walls};
use crate::sokoban::generator::model::room::{Room, any_cell, below, goal_sites};
use crate::sokoban::generator::request::{Boxes, Tuning};
use crate::sokoban::generator::thesis::LevelProblem;
use crate::sokoban::grid::Grid;
use crate::sokoban::{Board, Cell};

pub struct Proposal<const N: usize> {
    pub room: Room<N>,
    /// The tree search's own level, if it made one.
    pub board: Option<Board>,
}

pub fn propose<const N: usize>(
    grid: &Grid<N>,
    aim: &Aim,
    boxes: usize,
    tuning: &Tuning,
    rng: &mut Rng,
    stop: &Stop,
) -> Proposal<N> {
    let boxes = Boxes { fewest: boxes, most: boxes };
    let floor_cells = 8.0 + 4.5 * boxes.most as f64;
    let problem = LevelProblem {
        grid: *grid,
        player: grid.height / 2 * grid.width + grid.width / 2,
        boxes,
        floor_share: (floor_cells / grid.all.count() as f64).min(0.85),
        weights: &tuning.weights,
    };
    let config = Config::new(rng.random(), Budget::Iterations(tuning.proposal_iterations));
    let actions = search::search(&problem, &config, stop, |_| {}).best.map(|best| best.actions);
    let layout: Layout<N> = problem.layout(&actions.unwrap_or_default());

    let mut room = Room {
        floor: grid.flood(layout.player, layout.floor),
        goals: layout.goals,
        depth: aim.most_pushes(),
    };
    if aim.fills_grid {
        spread_out(grid, &mut room.floor, aim.least_floor(), rng);
    }
    room.goals = room.goals & goal_sites(grid, room.floor);
    while room.goals.count() < boxes.fewest {
        if let Some(site) = room.goal_site(grid, room.goals, rng) {
            room.goals.insert(site);
        } else if let Some(cell) = any_cell(grid.around(room.floor) & !room.floor, rng) {
            room.floor.insert(cell);
        } else {
            break;
        }
    }
    Proposal { room, board: layout.replayed(grid, Walls::Trimmed).map(|(board, _)| board) }
}

/// Adds small chambers at the floor's rim until it touches all four sides and is large enough.
/// Carving the grid evenly would leave a hall too open to be a puzzle and too large to search.
fn spread_out<const N: usize>(grid: &Grid<N>, floor: &mut Bits<N>, least: usize, rng: &mut Rng) {
    while grid.span_missing(*floor) > 0 || floor.count() < least {
        let Some(door) = any_cell(grid.around(*floor) & !*floor, rng) else { return };
        let mut stretch = |at: Cell, side: usize| {
            let length = 2 + below(2, rng);
            let first = at.saturating_sub(below(length, rng));
            (first, (first + length - 1).min(side - 1))
        };
        let (columns, rows) =
            (stretch(door % grid.width, grid.width), stretch(door / grid.width, grid.height));
        let chamber = grid.rectangle((columns.0, rows.0), (columns.1, rows.1));
        let reaches_farther = grid.span_missing(*floor | chamber) < grid.span_missing(*floor);
        let has_a_narrow_door = (chamber & grid.around(*floor)).count() == 1 || rng.random_bool(0.01);
        if reaches_farther || has_a_narrow_door && floor.count() < least {
            *floor = *floor | chamber;
        }
    }
}
