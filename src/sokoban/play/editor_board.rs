//! A board that is being edited. Unlike a `Board`, it need not be valid.

use crate::sokoban::rules::board::{Board, BoardError, MAX_SIDE, Square, read_symbol, rows_of};
use crate::sokoban::rules::moves::{Cell, Direction};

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
}

impl EditorBoard {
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
        let mut board =
            Self { width, squares: vec![Square::default(); width * rows.len().max(1)], player: None };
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

    /// The cell next to `cell`. At an edge, the board grows by a row or a column unless it is at the size
    /// limit.
    pub fn neighbour_or_grow(&mut self, cell: Cell, direction: Direction) -> Cell {
        let (x, y, height) = (cell % self.width, cell / self.width, self.squares.len() / self.width);
        let (is_at_edge, side) = match direction {
            Direction::Left => (x == 0, self.width),
            Direction::Right => (x + 1 == self.width, self.width),
            Direction::Up => (y == 0, height),
            Direction::Down => (y + 1 == height, height),
        };
        if !is_at_edge || side == MAX_SIDE {
            return if is_at_edge { cell } else { direction.neighbour(cell, self.width) };
        }
        let mut rows: Vec<String> =
            self.rows().into_iter().map(|row| format!("{row:0$}", self.width)).collect();
        match direction {
            Direction::Left => rows.iter_mut().for_each(|row| row.insert(0, ' ')),
            Direction::Right => rows[0].push(' '),
            Direction::Up => rows.insert(0, String::new()),
            Direction::Down => rows.push(String::new()),
        }
        *self = Self::from_rows(&rows);
        (y + usize::from(direction == Direction::Down)) * self.width
            + x
            + usize::from(direction == Direction::Right)
    }
}
