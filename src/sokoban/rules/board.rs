//! A board, and what one step of the player does to it. Every `Board` is valid: it has one player, who is
//! walled in, and as many boxes as goals.

use std::collections::VecDeque;
use std::fmt;

use sha2::{Digest, Sha256};

use super::moves::{Cell, Direction, Step};

/// The most rows or columns of a board. With this limit, a cell's index fits in 16 bits.
pub const MAX_SIDE: usize = 255;

/// What is on one square of a board. The player is not part of it; see [`Board::player_position`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Square {
    /// The square is a wall.
    pub wall: bool,
    /// The square is a goal, with or without a box on it.
    pub goal: bool,
    /// A box stands on the square.
    pub has_box: bool,
    /// The square is floor inside the outer wall: the player could walk here if there were no boxes.
    pub inside: bool,
}

/// Why rows of text are not a board.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct BoardError {
    /// The row at fault, counted from 0. It is the first row when the fault is in the board as a whole.
    pub row: usize,
    pub cause: BoardFault,
}

/// What is wrong with a board. Columns are counted from 1, as in a text editor.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum BoardFault {
    #[error("the board is {width}x{height}; the limit is {MAX_SIDE}x{MAX_SIDE}")]
    TooLarge { width: usize, height: usize },
    #[error("{symbol:?} in column {column} is not a board symbol (# @ + $ * . or space)")]
    UnknownSymbol { symbol: char, column: usize },
    #[error("there is a second player in column {column}")]
    SecondPlayer { column: usize },
    #[error("there is no player (@ or +)")]
    NoPlayer,
    #[error("the outer wall is open: the player can leave at column {column}")]
    OpenWall { column: usize },
    #[error("there are no boxes ($ or *)")]
    NoBoxes,
    #[error("there are more boxes ({boxes}) than goals ({goals})")]
    TooManyBoxes { boxes: usize, goals: usize },
    #[error("there are fewer boxes ({boxes}) than goals ({goals})")]
    TooFewBoxes { boxes: usize, goals: usize },
}

/// A position of a level: its walls and goals, and where the boxes and the player stand.
///
/// Get one from [`Level::board`](crate::sokoban::Level::board) or
/// [`Game::board`](crate::sokoban::Game::board). It displays as XSB text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Board {
    width: usize,
    squares: Vec<Square>,
    player: Cell,
    boxes_off_goal: usize,
}

/// The square that an XSB or .sok symbol stands for, and whether the player is on it.
pub(crate) fn read_symbol(symbol: char) -> Option<(Square, bool)> {
    let square = Square {
        wall: symbol == '#',
        goal: matches!(symbol, '.' | '*' | '+' | 'B' | 'P'),
        has_box: matches!(symbol, '$' | '*' | 'b' | 'B'),
        inside: false,
    };
    let player = matches!(symbol, '@' | '+' | 'p' | 'P');
    (player || square != Square::default() || is_floor(symbol)).then_some((square, player))
}

/// Whether a symbol stands for empty floor. That includes the no-break space, which web pages and mail put in
/// place of spaces.
pub(crate) fn is_floor(symbol: char) -> bool {
    matches!(symbol, ' ' | '-' | '_' | '\u{a0}')
}

/// Writes squares as rows of XSB symbols, with no space at the end of a row.
pub(crate) fn rows_of(squares: &[Square], width: usize, player: Option<Cell>) -> Vec<String> {
    let symbol = |cell: Cell| {
        let pair = match squares[cell] {
            Square { wall: true, .. } => ['#', '#'],
            Square { has_box: true, .. } => ['$', '*'],
            _ if Some(cell) == player => ['@', '+'],
            _ => [' ', '.'],
        };
        pair[usize::from(squares[cell].goal)]
    };
    let row = |y: usize| (y * width..(y + 1) * width).map(symbol).collect::<String>();
    (0..squares.len() / width).map(|y| row(y).trim_end().to_owned()).collect()
}

impl Board {
    /// Reads rows of XSB symbols. The rows may differ in length, and a left margin that all of them have is
    /// dropped.
    pub(crate) fn from_rows(rows: &[impl AsRef<str>]) -> Result<Self, BoardError> {
        Self::from_trimmed_rows(
            &rows.iter().map(|row| row.as_ref().trim_end_matches(is_floor)).collect::<Vec<_>>(),
        )
    }

    /// The body of `from_rows`, kept out of that generic function so that it is compiled once.
    fn from_trimmed_rows(rows: &[&str]) -> Result<Self, BoardError> {
        let fault = |row, cause| Err(BoardError { row, cause });
        let top = rows.iter().position(|row| !row.is_empty()).unwrap_or(0);
        let bottom = rows.iter().rposition(|row| !row.is_empty()).map_or(0, |last| last + 1);
        let margin = rows.iter().filter_map(|row| row.chars().position(|c| !is_floor(c))).min().unwrap_or(0);
        let lengths: Vec<usize> =
            rows[top..bottom].iter().map(|row| row.chars().count().saturating_sub(margin)).collect();
        let (width, height) = (lengths.iter().copied().max().unwrap_or(0), lengths.len());
        if width.max(height) > MAX_SIDE {
            return fault(top, BoardFault::TooLarge { width, height });
        }

        let mut squares = vec![Square::default(); width * height];
        let mut player = None;
        for (y, row) in rows[top..bottom].iter().enumerate() {
            for (x, symbol) in row.chars().skip(margin).enumerate() {
                let column = x + margin + 1;
                let Some((square, has_player)) = read_symbol(symbol) else {
                    return fault(top + y, BoardFault::UnknownSymbol { symbol, column });
                };
                squares[y * width + x] = square;
                if has_player && player.replace(y * width + x).is_some() {
                    return fault(top + y, BoardFault::SecondPlayer { column });
                }
            }
        }
        let Some(player) = player else {
            return fault(top, BoardFault::NoPlayer);
        };
        let boxes_off_goal = squares.iter().filter(|square| square.has_box && !square.goal).count();
        let mut board = Self { width, squares, player, boxes_off_goal };
        if let Err(gap) = board.mark_inside(&lengths) {
            let column = gap % width + margin + 1;
            return fault(top + gap / width, BoardFault::OpenWall { column });
        }
        board.check_counts().map_err(|cause| BoardError { row: top, cause })?;
        Ok(board)
    }

    /// Marks the squares that the player can reach, by flood fill. If the outer wall is open, the error is
    /// the first reachable cell on the edge of the text.
    fn mark_inside(&mut self, row_lengths: &[usize]) -> Result<(), Cell> {
        self.squares[self.player].inside = true;
        let mut queue = VecDeque::from([self.player]);
        while let Some(cell) = queue.pop_front() {
            let (x, y) = (cell % self.width, cell / self.width);
            if x == 0 || y == 0 || y + 1 == row_lengths.len() || x + 1 >= row_lengths[y] {
                return Err(cell);
            }
            for next in Direction::ALL.map(|direction| direction.neighbour(cell, self.width)) {
                let square = &mut self.squares[next];
                if !square.wall && !square.inside {
                    square.inside = true;
                    queue.push_back(next);
                }
            }
        }
        Ok(())
    }

    fn check_counts(&self) -> Result<(), BoardFault> {
        let goals = self.squares.iter().filter(|square| square.goal).count();
        match self.box_count() {
            0 => Err(BoardFault::NoBoxes),
            boxes if boxes > goals => Err(BoardFault::TooManyBoxes { boxes, goals }),
            boxes if boxes < goals => Err(BoardFault::TooFewBoxes { boxes, goals }),
            _ => Ok(()),
        }
    }

    /// The number of columns, the outer wall included.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows, the outer wall included.
    pub fn height(&self) -> usize {
        self.squares.len() / self.width
    }

    /// What is in column `x` of row `y`, both counted from 0 at the top left. `None` beyond the board.
    pub fn square(&self, x: usize, y: usize) -> Option<Square> {
        (x < self.width && y < self.height()).then(|| self.squares[y * self.width + x])
    }

    /// The player's column and row, counted as for [`square`](Self::square).
    pub fn player_position(&self) -> (usize, usize) {
        (self.player % self.width, self.player / self.width)
    }

    pub(crate) fn player(&self) -> Cell {
        self.player
    }

    /// Every square, indexed by `Cell`.
    pub(crate) fn squares(&self) -> &[Square] {
        &self.squares
    }

    /// The number of boxes, which is also the number of goals.
    pub fn box_count(&self) -> usize {
        self.squares.iter().filter(|square| square.has_box).count()
    }

    /// The number of boxes that are not on a goal.
    pub fn boxes_off_goal(&self) -> usize {
        self.boxes_off_goal
    }

    /// Whether every box is on a goal. A level that starts this way is not solved until the player has made a
    /// push.
    pub(crate) fn all_goals_filled(&self) -> bool {
        self.boxes_off_goal == 0
    }

    /// Whether there is a box off its goal, or an empty goal, outside the walls. The player can never go
    /// there, so such a level has no solution.
    pub(crate) fn is_lost_outside(&self) -> bool {
        self.squares.iter().any(|square| !square.inside && square.has_box != square.goal)
    }

    /// Whether the player or a box could move onto the cell.
    pub(crate) fn is_free(&self, cell: Cell) -> bool {
        self.squares[cell].inside && !self.squares[cell].has_box
    }

    /// Moves the player, pushing a box if one is in the way. `None` if the move is blocked.
    pub(crate) fn step(&mut self, direction: Direction) -> Option<Step> {
        let next = direction.neighbour(self.player, self.width);
        let pushes = self.squares[next].has_box;
        let filled = if pushes { direction.neighbour(next, self.width) } else { next };
        if !self.is_free(filled) {
            return None;
        }
        if pushes {
            self.move_box(next, filled);
        }
        self.player = next;
        Some(Step { direction, pushes })
    }

    /// Takes back the last step.
    pub(crate) fn unstep(&mut self, step: Step) {
        if step.pushes {
            self.move_box(step.direction.neighbour(self.player, self.width), self.player);
        }
        self.player = step.direction.opposite().neighbour(self.player, self.width);
    }

    fn move_box(&mut self, from: Cell, to: Cell) {
        self.squares[from].has_box = false;
        self.squares[to].has_box = true;
        self.boxes_off_goal += usize::from(!self.squares[to].goal);
        self.boxes_off_goal -= usize::from(!self.squares[from].goal);
    }

    /// Plain XSB, with no space at a row's end.
    pub(crate) fn rows(&self) -> Vec<String> {
        rows_of(&self.squares, self.width, Some(self.player))
    }

    /// A hash of the board, which is the same whatever file or title the level has. Stored progress is filed
    /// under it, so it must never change.
    pub(crate) fn fingerprint(&self) -> String {
        let digest = Sha256::digest(self.rows().join("\n"));
        digest[..16].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

/// The board in XSB symbols, one row to a line.
impl fmt::Display for Board {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.rows().join("\n"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::testing::board;

    #[test]
    fn each_fault_has_its_row_and_cause() {
        for (rows, row, cause) in [
            ("#####|# $.#|#####", 0, "no player"),
            ("#####|#@$.#|#@  #|#####", 2, "second player in column 2"),
            ("#####|#@  #|#####", 0, "no boxes"),
            ("######|#@$$.#|######", 0, "more boxes (2) than goals (1)"),
            ("######|#@$..#|######", 0, "fewer boxes (1) than goals (2)"),
            ("#####|#@$.#|## ##", 2, "open: the player can leave at column 3"),
            ("#####|#@$.|#####", 1, "open"),
            ("#####|#@$.#|# x #|#####", 2, "'x' in column 3"),
            ("", 0, "no player"),
        ] {
            let error = Board::from_rows(&rows.split('|').collect::<Vec<_>>()).unwrap_err();
            assert_eq!(error.row, row, "{rows}");
            assert!(error.to_string().contains(cause), "{rows}: {error}");
        }
    }

    #[test]
    fn other_symbols_margins_and_decoration_are_read() {
        let plain = ["#######", "#+$ * # *", "#######"];
        assert_eq!(board("--#######--|__#Pb-B_#-*|  #######").rows(), plain);
    }

    #[test]
    fn a_box_stops_at_a_wall_or_a_box_and_a_step_can_be_undone() {
        let start = board("#######|#@$$..#|#$    #|#.    #|#######");
        let mut played = start.clone();
        assert_eq!(played.step(Direction::Right), None);
        assert_eq!(played.step(Direction::Up), None);
        let step = played.step(Direction::Down).unwrap();
        assert_eq!((step.letter(), played.boxes_off_goal()), ('D', 2));
        assert_eq!(played.step(Direction::Down), None);
        played.unstep(step);
        assert_eq!(played, start);
    }

    #[test]
    fn squares_are_found_by_column_and_row() {
        let board = board("#####|#@$.#|#####");
        assert_eq!((board.player_position(), board.to_string().as_str()), ((1, 1), "#####\n#@$.#\n#####"));
        assert!(board.square(2, 1).unwrap().has_box && board.square(3, 1).unwrap().goal);
        assert_eq!([board.square(5, 0), board.square(0, 3), board.square(0, usize::MAX)], [None; 3]);
    }

    #[test]
    fn the_fingerprint_is_the_start_of_the_rows_sha256() {
        assert_eq!(board("#####|#@$.#|#####").fingerprint(), "d64cfb9a722ee1300ebfd1147186324b");
    }
}
