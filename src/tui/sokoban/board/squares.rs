//! x

use crate::sokoban::rules::moves::Cell;
use crate::sokoban::{Board, Direction, Square};

/// The squares of a board, or of a sketch for one.
#[derive(Clone, Copy)]
pub struct BoardSquares<'a> {
    pub width: usize,
    pub squares: &'a [Square],
    pub player: Option<Cell>,
}

impl<'a> From<&'a Board> for BoardSquares<'a> {
    fn from(board: &'a Board) -> Self {
        Self { width: board.width(), squares: board.squares(), player: Some(board.player()) }
    }
}

impl BoardSquares<'_> {
    pub fn height(&self) -> usize {
        self.squares.len() / self.width
    }
}

/// Something shown on a square. Of two on one square, the later is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Dead,
    Destination,
    Selected,
    Arrow(Direction),
    Cursor,
}
