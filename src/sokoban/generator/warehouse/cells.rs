//! Operations on sets of cells that the parts of this style share.

use rand::RngExt;

use crate::random::Rng;
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::rules::moves::{Cell, Direction};

pub fn random_cell(cells: WideBits, rng: &mut Rng) -> Option<Cell> {
    cells.cells().nth(rng.random_range(0..cells.count().max(1)))
}

/// The cells that touch any of `cells` at a side or a corner, and those cells themselves.
pub fn with_surroundings(grid: &WideGrid, cells: WideBits) -> WideBits {
    let rows = cells | grid.shift(cells, Direction::Left) | grid.shift(cells, Direction::Right);
    rows | grid.shift(rows, Direction::Up) | grid.shift(rows, Direction::Down)
}

/// The top left corners of the square blocks with this side that lie within `cells`.
pub fn block_corners(grid: &WideGrid, cells: WideBits, side: usize) -> WideBits {
    let eroded = |cells, way| (1..side).fold(cells, |cells, _| cells & grid.shift(cells, way));
    eroded(eroded(cells, Direction::Left), Direction::Up)
}

pub fn largest_region(grid: &WideGrid, mut free: WideBits) -> WideBits {
    let mut largest = WideBits::EMPTY;
    while let Some(cell) = free.cells().next().filter(|_| free.count() > largest.count()) {
        let region = grid.flood(cell, free);
        free = free & !region;
        if region.count() > largest.count() {
            largest = region;
        }
    }
    largest
}
