//! What there is to draw of a board: its squares, and the marks that a screen puts on them.

use crate::sokoban::play::editor_board::EditorBoard;
use crate::sokoban::rules::moves::Cell;
use crate::sokoban::{Board, Direction, Square};

/// The squares and the player of a `Board` or an `EditorBoard`.
#[derive(Clone, Copy)]
pub struct BoardSquares<'a> {
    pub width: usize,
    pub squares: &'a [Square],
    pub player: Option<Cell>,
    /// Which squares the editor has locked. It is empty for a `Board`.
    pub locked: &'a [bool],
}

impl<'a> From<&'a Board> for BoardSquares<'a> {
    fn from(board: &'a Board) -> Self {
        Self { width: board.width(), squares: board.squares(), player: Some(board.player()), locked: &[] }
    }
}

impl<'a> From<&'a EditorBoard> for BoardSquares<'a> {
    fn from(EditorBoard { width, squares, player, locked }: &'a EditorBoard) -> Self {
        Self { width: *width, squares, player: *player, locked }
    }
}

impl BoardSquares<'_> {
    pub fn height(&self) -> usize {
        self.squares.len() / self.width
    }
}

/// A highlight on a square. If a square has two, the later one is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    /// A dead square, from which no box can reach a goal.
    Dead,
    /// A square that the selected box can be pushed to.
    Destination,
    /// The box that the player has selected, or that a hint points to, or a square of the editor's rectangle.
    Selected,
    /// The direction of the push that a hint gives.
    Arrow(Direction),
    Cursor,
}
