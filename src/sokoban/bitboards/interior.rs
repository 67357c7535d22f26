//! Converts between a `Board` and bitboards, which cover only the rectangle inside the outer wall.

use super::bits::Bits;
use super::grid::words_for;
use crate::sokoban::rules::board::{Board, Square};
use crate::sokoban::rules::moves::Cell;

/// Picks the instance of a generic function whose bitboards are wide enough for an interior. Only six widths
/// are used, because each is a separate copy of the code.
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
pub(crate) use for_width;

/// The smallest rectangle of a board that holds all the squares inside its walls.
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

    /// The number of words in a bitboard of this rectangle.
    pub fn words(&self) -> usize {
        words_for(self.width, self.height)
    }

    /// The board's cell for a cell of the grid.
    pub fn board_cell(&self, cell: Cell) -> Cell {
        (self.top + cell / self.width) * self.board_width + self.left + cell % self.width
    }

    /// A bitboard of the squares inside the walls for which `keep` is true.
    pub fn cells<const N: usize>(&self, board: &Board, keep: fn(&Square) -> bool) -> Bits<N> {
        let squares = board.squares().iter().enumerate();
        squares
            .filter(|(_, square)| square.inside && keep(square))
            .map(|(cell, _)| self.grid_cell(cell))
            .collect()
    }

    /// The grid's cell for a cell of the board.
    pub fn grid_cell(&self, cell: Cell) -> Cell {
        (cell / self.board_width - self.top) * self.width + cell % self.board_width - self.left
    }
}
