//! Counts the things that make the outline of a set of cells look ragged.

use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::rules::moves::Direction;

pub struct Raggedness {
    /// Inner and outer corners. A rectangle has four, and a pillar in it adds four.
    pub corners: usize,
    /// Edges one cell long between an inner and an outer corner, as in a staircase.
    pub steps: usize,
    /// Pairs of cells that touch only at a corner.
    pub diagonal_contacts: usize,
    /// The cells that lie in a 2x2 block of the set. In a floor, the others are doors and passages.
    pub wide: WideBits,
}

impl Raggedness {
    pub fn of(grid: &WideGrid, cells: WideBits) -> Self {
        let beside = grid.beside(cells);
        // For each direction, the cells whose diagonal neighbour between it and the next one is in the set.
        let diagonal = Direction::ALL.map(|way| grid.shift(beside[(way as usize + 1) % 4], way.opposite()));
        let (mut corners, mut steps, mut contacts, mut wide) = (0, 0, 0, WideBits::EMPTY);
        for side in 0..4 {
            let [next, opposite, previous] = [1, 2, 3].map(|turns| (side + turns) % 4);
            let outer = cells & !beside[side] & !beside[next];
            let open = cells & beside[side] & beside[next];
            corners += (outer | open & !diagonal[side]).count();
            steps += (outer & beside[previous] & diagonal[previous]).count();
            steps += (outer & beside[opposite] & diagonal[next]).count();
            contacts += (outer & diagonal[side]).count();
            wide = wide | open & diagonal[side];
        }
        Self { corners, steps, diagonal_contacts: contacts / 2, wide }
    }
}
