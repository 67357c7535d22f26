//! A level converted to bitboards, as A* and the retrograde table need it.

use super::deadlock::freeze::BitboardFreeze;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::interior::Interior;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::Cell;

pub struct BitboardLevel<const N: usize> {
    pub grid: Grid<N>,
    pub floor: Bits<N>,
    pub goals: Bits<N>,
    pub boxes: Bits<N>,
    pub player: Cell,
    /// The floor without its dead squares.
    pub live: Bits<N>,
    pub freeze: BitboardFreeze<N>,
}

impl<const N: usize> BitboardLevel<N> {
    pub fn new(board: &Board, interior: Interior) -> Self {
        let grid = Grid::new(interior.width, interior.height);
        let cells = |keep| interior.cells(board, keep);
        let (floor, goals) = (cells(|_| true), cells(|square| square.goal));
        let live = grid.live_cells(floor, goals);
        let freeze = BitboardFreeze::new(&grid, floor, live);
        let (boxes, player) = (cells(|square| square.has_box), interior.grid_cell(board.player()));
        Self { grid, floor, goals, boxes, player, live, freeze }
    }

    /// Whether one of `boxes` is frozen off its goal.
    #[inline(always)]
    pub fn has_freeze_deadlock(&self, boxes: Bits<N>) -> bool {
        self.freeze.is_deadlock(&self.grid, boxes, self.goals)
    }
}
