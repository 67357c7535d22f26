//! A level converted to bitboards, as A* and the retrograde table need it.

use super::deadlock::freeze::BitboardFreeze;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::interior::Interior;
use crate::sokoban::bitboards::lone_box::LoneBoxDistances;
use crate::sokoban::bitboards::matching::{MAX_MATCHED_BOXES, Matching};
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::Cell;

/// The lone-box bound is computed after a budget has run out, so it is kept to levels on which it is quick.
const MAX_LONE_BOX_WORDS: usize = 32;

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

    /// A lower bound on the pushes from the start, which is at least the matching bound. `None` if the level is
    /// too large for it, or if the boxes cannot all reach a goal.
    pub fn lone_box_bound(&self) -> Option<u32> {
        if N > MAX_LONE_BOX_WORDS || self.goals.count() > MAX_MATCHED_BOXES {
            return None;
        }
        let (mut distances, mut matching) = (LoneBoxDistances::default(), Matching::default());
        distances.prepare(&self.grid, self.floor);
        matching.fill(self.grid.width * self.grid.height, self.goals.cells(), |goal, visit| {
            distances.visit_pull_distances(self.grid.width, goal, visit)
        });
        matching.bound(self.boxes.cells())
    }

    /// Whether one of `boxes` is frozen off its goal.
    #[inline(always)]
    pub fn has_freeze_deadlock(&self, boxes: Bits<N>) -> bool {
        self.freeze.is_deadlock(&self.grid, boxes, self.goals)
    }
}
