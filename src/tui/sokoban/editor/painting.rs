//! The editor's changes to squares: painting pieces, and locking one square, a rectangle or all that is drawn.

use ratatui::layout::Position;

use super::Editor;
use crate::sokoban::play::editor_board::Piece;
use crate::sokoban::rules::moves::Cell;
use crate::tui::input::Input;
use crate::tui::screen::Context;

/// Each brush, after the keys that use it.
pub const BRUSHES: [(&str, Brush); 6] = [
    ("w#", Brush::Piece(Piece::Wall)),
    ("f -", Brush::Piece(Piece::Floor)),
    ("b$", Brush::Piece(Piece::Box)),
    ("g.", Brush::Piece(Piece::Goal)),
    ("p@", Brush::Piece(Piece::Player)),
    ("o!", Brush::Lock),
];

#[derive(Clone, Copy)]
pub enum Brush {
    Piece(Piece),
    Lock,
}

impl Editor {
    /// Paints the cell under the cursor. A key or a click (`is_new`) toggles the piece or the lock, and a drag
    /// goes on doing what its click did.
    pub(super) fn paint(&mut self, brush: Brush, is_new: bool, context: &Context) {
        let mut board = self.board.clone();
        let is_there = match brush {
            Brush::Piece(piece) => board.has(self.cursor, piece),
            Brush::Lock => board.locked[self.cursor],
        };
        self.brush = (brush, if is_new { !is_there } else { self.brush.1 });
        match brush {
            Brush::Piece(piece) => board.set(self.cursor, piece, self.brush.1),
            Brush::Lock => board.locked[self.cursor] = self.brush.1,
        }
        self.change_to(board, context);
    }

    pub(super) fn erase_unlocked(&mut self, context: &Context) {
        let mut board = self.board.clone();
        for cell in (0..board.squares.len()).filter(|&cell| !self.board.locked[cell]) {
            board.set(cell, Piece::Floor, true);
        }
        self.change_to(board, context);
    }

    /// Locks the cells, or unlocks them if all are locked. The mouse then goes on doing the same.
    fn toggle_locks(&mut self, cells: &[Cell], context: &Context) {
        let mut board = self.board.clone();
        board.toggle_locks(cells);
        self.brush = (Brush::Lock, board.locked[self.cursor]);
        self.change_to(board, context);
    }

    /// Locks everything that is drawn, or unlocks the whole board if that is so already.
    pub(super) fn toggle_all_locks(&mut self, context: &Context) {
        let mut board = self.board.clone();
        let drawn: Vec<Cell> = (0..board.squares.len()).filter(|&cell| board.is_drawn(cell)).collect();
        board.toggle_locks(&drawn);
        if drawn.iter().all(|&cell| !board.locked[cell]) {
            board.locked.fill(false);
        }
        self.change_to(board, context);
    }

    /// Moves the cursor to the square under the mouse. False if there is none.
    pub(super) fn point_at(&mut self, position: Position) -> bool {
        let cell = self.view.get().cell_at(position).filter(|&cell| cell < self.board.squares.len());
        self.cursor = cell.unwrap_or(self.cursor);
        cell.is_some()
    }

    /// Handles an input while a rectangle is being stretched from `corner` to the cursor.
    pub(super) fn stretch_rectangle(&mut self, corner: Cell, input: &Input, context: &Context) {
        let is_done = match (input, input.direction()) {
            (_, Some(direction)) => {
                self.cursor = self.board.neighbour(self.cursor, direction).unwrap_or(self.cursor);
                false
            }
            (Input::Click(position), _) => self.point_at(*position),
            (Input::Enter | Input::Letter('r' | 'o' | '!' | ' '), _) => true,
            (Input::Back, _) => return self.corner = None,
            _ => false,
        };
        if is_done {
            self.toggle_locks(&self.board.rectangle(corner, self.cursor), context);
        }
    }
}
