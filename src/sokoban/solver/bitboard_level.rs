//! A board as the solver sees it: bitboards, dead squares and frozen boxes.

use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::{Grid, words_for};
use crate::sokoban::rules::board::{Board, Cell, Square};

/// The form of a generic function whose bitboards hold an interior.
macro_rules! for_width {
    ($interior:expr, $function:ident) => {
        match $interior.words() {
            1 => $function::<1>,
            2 => $function::<2>,
            3..=4 => $function::<4>,
            5..=8 => $function::<8>,
            9..=32 => $function::<32>,
            _ => $function::<1024>,
        }
    };
}
pub(super) use for_width;

/// The smallest rectangle of a board that holds all of its inside.
#[derive(Clone, Copy)]
pub struct Interior {
    left: usize,
    top: usize,
    pub width: usize,
    pub height: usize,
    board_width: usize,
}

impl Interior {
    pub fn of(board: &Board) -> Self {
        let board_width = board.width();
        let (mut left, mut right, mut top, mut bottom) = (usize::MAX, 0, usize::MAX, 0);
        for cell in (0..board.squares().len()).filter(|&cell| board.squares()[cell].inside) {
            let (x, y) = (cell % board_width, cell / board_width);
            (left, right, top, bottom) = (left.min(x), right.max(x), top.min(y), bottom.max(y));
        }
        Self { left, top, width: right + 1 - left, height: bottom + 1 - top, board_width }
    }

    pub fn words(&self) -> usize {
        words_for(self.width, self.height)
    }

    pub fn board_cell(&self, cell: Cell) -> Cell {
        (self.top + cell / self.width) * self.board_width + self.left + cell % self.width
    }

    /// The squares inside the walls that `keep` holds for.
    pub fn cells<const N: usize>(&self, board: &Board, keep: fn(&Square) -> bool) -> Bits<N> {
        let squares = board.squares().iter().enumerate();
        squares
            .filter(|(_, square)| square.inside && keep(square))
            .map(|(cell, _)| self.grid_cell(cell))
            .collect()
    }

    pub fn grid_cell(&self, cell: Cell) -> Cell {
        (cell / self.board_width - self.top) * self.width + cell % self.board_width - self.left
    }
}

pub struct BitboardLevel<const N: usize> {
    pub grid: Grid<N>,
    pub floor: Bits<N>,
    pub goals: Bits<N>,
    pub boxes: Bits<N>,
    pub player: Cell,
    pub live: Bits<N>,
    /// Cells from which no box can ever usefully move sideways, and up or down.
    blocked_by_walls: [Bits<N>; 2],
}

impl<const N: usize> BitboardLevel<N> {
    pub fn new(board: &Board, interior: Interior) -> Self {
        let grid = Grid::new(interior.width, interior.height);
        let cells = |keep| interior.cells(board, keep);
        let (floor, goals) = (cells(|_| true), cells(|square| square.goal));
        let live = grid.live_cells(floor, goals);
        let (open, useful) = (grid.beside(floor), grid.beside(live));
        let blocked_by_walls =
            [0, 1].map(|axis| !(open[axis] & open[axis + 2] & (useful[axis] | useful[axis + 2])));
        let (boxes, player) = (cells(|square| square.has_box), interior.grid_cell(board.player()));
        Self { grid, floor, goals, boxes, player, live, blocked_by_walls }
    }

    /// Whether a box off its goal can never move again. It starts from all boxes and drops those
    /// that are free on an axis until none is, so a cluster costs one pass for each layer at most.
    #[inline(always)]
    pub fn has_freeze_deadlock(&self, boxes: Bits<N>) -> bool {
        let mut frozen = boxes;
        loop {
            let [left, up, right, down] = self.grid.beside(frozen);
            let still =
                frozen & (self.blocked_by_walls[0] | left | right) & (self.blocked_by_walls[1] | up | down);
            if (still & !self.goals).is_empty() {
                return false;
            }
            if still == frozen {
                return true;
            }
            frozen = still;
        }
    }
}
