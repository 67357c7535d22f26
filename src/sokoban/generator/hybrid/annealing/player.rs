//! Chooses the cell on which the player starts, among those from which the solution is the same.

use crate::random::Rng;
use crate::sokoban::generator::hybrid::annealing::start_search::StartPosition;
use crate::sokoban::generator::hybrid::spec::LevelSpec;
use crate::sokoban::generator::model::room::{Room, random_cell};
use crate::sokoban::generator::model::shape::in_corners;
use crate::sokoban::generator::model::wide::{MAX_WORDS, WideBits, WideGrid};
use crate::sokoban::rules::moves::Cell;

/// Each preference narrows the choice, unless it would leave none. `None` if the locks leave no cell.
pub fn place_player(
    spec: &LevelSpec,
    room: &Room<MAX_WORDS>,
    start: &StartPosition<MAX_WORDS>,
    rng: &mut Rng,
) -> Option<Cell> {
    let (grid, first_push) = (WideGrid::new(spec.width, spec.height), start.pushes.first()?);
    let is_own_image =
        |cell: &Cell| spec.look.symmetry().is_some_and(|symmetry| symmetry.orbit(&grid, *cell).count() == 1);
    let preferences = [
        !room.goals,
        !grid.dead_ends(room.floor),
        start.region.cells().filter(is_own_image).collect(),
        // A player who stands behind the first push gives it away.
        !WideBits::only(first_push.direction.opposite().neighbour(first_push.from, spec.width)),
        // The cells that the solution uses anyway need no floor of their own.
        start.push_cells | !in_corners(&grid, room.floor),
    ];
    let narrowed = |cells: WideBits, preferred: WideBits| {
        Some(cells & preferred).filter(|left| !left.is_empty()).unwrap_or(cells)
    };
    random_cell(preferences.into_iter().fold(spec.locks.player_cells(start.region), narrowed), rng)
}
