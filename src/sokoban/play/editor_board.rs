//! A board that is being edited. Unlike a `Board`, it need not be valid.

use crate::sokoban::rules::board::{Board, BoardError, MAX_SIDE, Square, read_symbol, rows_of};
use crate::sokoban::rules::moves::{Cell, Direction};

/// The symbols of a locked and of a free square in the rows that `lock_rows` writes.
const LOCKED: char = '!';
const FREE: char = '-';
const FLOOR: Square = Square { wall: false, goal: false, has_box: false, inside: true };

/// What the editor can put on a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    Wall,
    Floor,
    Box,
    Goal,
    Player,
}

/// Squares that may lack a player, an outer wall or a goal for each box. All count as `inside`, so that all
/// are drawn as floor.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EditorBoard {
    pub width: usize,
    pub squares: Vec<Square>,
    pub player: Option<Cell>,
    /// For each square, whether the generator must leave it as it is. The person can still paint on it.
    pub locked: Vec<bool>,
}

impl EditorBoard {
    pub fn empty(width: usize, height: usize) -> Self {
        Self {
            width,
            squares: vec![FLOOR; width * height],
            player: None,
            locked: vec![false; width * height],
        }
    }

    /// A small walled room to begin from.
    pub fn starter_room() -> Self {
        let rows = ["########", "#      #", "# @ $  #", "#      #", "#    . #", "#      #", "########"];
        Self::from_rows(&rows.map(String::from))
    }

    /// Reads rows of XSB symbols. An unknown symbol becomes floor, and anything beyond the size limit is cut
    /// off.
    pub fn from_rows(rows: &[String]) -> Self {
        let rows = &rows[..rows.len().min(MAX_SIDE)];
        let width = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0).clamp(1, MAX_SIDE);
        let mut board = Self::empty(width, rows.len().max(1));
        for (y, row) in rows.iter().enumerate() {
            for (x, (square, has_player)) in
                row.chars().take(width).map(|symbol| read_symbol(symbol).unwrap_or_default()).enumerate()
            {
                board.squares[y * width + x] = square;
                board.player = board.player.or(has_player.then_some(y * width + x));
            }
        }
        board.squares.iter_mut().for_each(|square| square.inside = true);
        board
    }

    pub fn rows(&self) -> Vec<String> {
        rows_of(&self.squares, self.width, self.player)
    }

    /// A symbol for each square that says whether it is locked, or no rows if none is.
    pub fn lock_rows(&self) -> Vec<String> {
        let row =
            |locks: &[bool]| locks.iter().map(|&is_locked| if is_locked { LOCKED } else { FREE }).collect();
        if self.has_locks() { self.locked.chunks(self.width).map(row).collect() } else { Vec::new() }
    }

    /// Applies what `lock_rows` wrote. Those rows also give back the empty columns that `rows` leaves out.
    pub fn with_lock_rows(mut self, rows: &[String]) -> Self {
        let width = rows.iter().map(|row| row.chars().count()).max().unwrap_or(0).min(MAX_SIDE);
        let height = rows.len().min(MAX_SIDE);
        self.add_margins([0, 0, width.saturating_sub(self.width), height.saturating_sub(self.height())]);
        for (y, row) in rows.iter().take(height).enumerate() {
            for (x, symbol) in row.chars().take(width).enumerate() {
                self.locked[y * self.width + x] = symbol == LOCKED;
            }
        }
        self
    }

    pub fn height(&self) -> usize {
        self.squares.len() / self.width
    }

    pub fn has_locks(&self) -> bool {
        self.locked.contains(&true)
    }

    /// Whether there is anything but empty floor on the cell.
    pub fn is_drawn(&self, cell: Cell) -> bool {
        self.squares[cell] != FLOOR || self.player == Some(cell)
    }

    /// The cells of the rectangle that has these two corners.
    pub fn rectangle(&self, a: Cell, b: Cell) -> Vec<Cell> {
        let between = |a: usize, b: usize| a.min(b)..=a.max(b);
        let row = |y: usize| between(a % self.width, b % self.width).map(move |x| y * self.width + x);
        between(a / self.width, b / self.width).flat_map(row).collect()
    }

    /// Locks the cells, or unlocks them if all are locked already.
    pub fn toggle_locks(&mut self, cells: &[Cell]) {
        let is_any_free = cells.iter().any(|&cell| !self.locked[cell]);
        cells.iter().for_each(|&cell| self.locked[cell] = is_any_free);
    }

    pub fn to_board(&self) -> Result<Board, BoardError> {
        Board::from_rows(&self.rows())
    }

    pub fn has(&self, cell: Cell, piece: Piece) -> bool {
        let square = self.squares[cell];
        [square.wall, false, square.has_box, square.goal, self.player == Some(cell)][piece as usize]
    }

    /// Puts a piece on a cell or takes it off. Anything that cannot share the cell with it is removed.
    pub fn set(&mut self, cell: Cell, piece: Piece, is_there: bool) {
        let square = &mut self.squares[cell];
        match piece {
            Piece::Wall | Piece::Floor => {
                *square = Square { wall: piece == Piece::Wall && is_there, inside: true, ..Square::default() }
            }
            Piece::Box => (square.wall, square.has_box) = (false, is_there),
            Piece::Goal => (square.wall, square.goal) = (false, is_there),
            Piece::Player => (square.wall, square.has_box, self.player) = (false, false, Some(cell)),
        }
        if !matches!(piece, Piece::Goal | Piece::Player) {
            self.player.take_if(|player| *player == cell);
        }
    }

    /// The cell next to `cell`, unless that is on the edge.
    pub fn neighbour(&self, cell: Cell, direction: Direction) -> Option<Cell> {
        let (x, y) = (cell % self.width, cell / self.width);
        let has_neighbour = [x > 0, y > 0, x + 1 < self.width, y + 1 < self.height()];
        has_neighbour[direction as usize].then(|| direction.neighbour(cell, self.width))
    }

    /// The cell next to `cell`. At an edge, the board grows by a row or a column unless it is at the size
    /// limit.
    pub fn neighbour_or_grow(&mut self, cell: Cell, direction: Direction) -> Cell {
        let side =
            if matches!(direction, Direction::Left | Direction::Right) { self.width } else { self.height() };
        let grows = self.neighbour(cell, direction).is_none() && side < MAX_SIDE;
        let (x, y) = (cell % self.width, cell / self.width);
        let margins @ [left, top, ..] = Direction::ALL.map(|side| usize::from(grows && side == direction));
        self.add_margins(margins);
        let cell = (y + top) * self.width + x + left;
        self.neighbour(cell, direction).unwrap_or(cell)
    }

    /// Adds so many empty columns and rows on the left, at the top, on the right and at the bottom.
    pub fn add_margins(&mut self, [left, top, right, bottom]: [usize; 4]) {
        let mut larger = Self::empty(left + self.width + right, top + self.height() + bottom);
        let moved = |cell: Cell| (cell / self.width + top) * larger.width + cell % self.width + left;
        for cell in 0..self.squares.len() {
            (larger.squares[moved(cell)], larger.locked[moved(cell)]) =
                (self.squares[cell], self.locked[cell]);
        }
        larger.player = self.player.map(moved);
        *self = larger;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn locks_move_with_their_squares_and_are_read_back_with_the_empty_columns() {
        let mut board = EditorBoard::from_rows(&["#.".to_owned(), " @".to_owned()]);
        board.toggle_locks(&board.rectangle(3, 1));
        assert_eq!(board.neighbour_or_grow(0, Direction::Left), 0);
        assert_eq!(board.neighbour_or_grow(2, Direction::Right), 3);
        assert_eq!(board.neighbour_or_grow(3, Direction::Up), 3);
        assert_eq!(board.rows(), ["", " #.", "  @"]);
        assert_eq!(board.lock_rows(), ["----", "--!-", "--!-"]);
        assert_eq!(EditorBoard::from_rows(&board.rows()).with_lock_rows(&board.lock_rows()), board);
    }
}
