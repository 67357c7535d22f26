//! Steps, LURD notation, and solutions, which exist only once they have been replayed.

use std::fmt;

use super::board::{Board, Cell};
use super::run_length::{self, RunLengthError};

/// The longest solution that is read.
pub const MAX_MOVES: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    Left,
    Up,
    Right,
    Down,
}

impl Direction {
    pub const ALL: [Self; 4] = [Self::Left, Self::Up, Self::Right, Self::Down];

    #[inline]
    pub fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// The neighbour of `cell` in rows of `width`. The caller knows that there is one.
    #[inline]
    pub fn neighbour(self, cell: Cell, width: usize) -> Cell {
        match self {
            Self::Left => cell - 1,
            Self::Up => cell - width,
            Self::Right => cell + 1,
            Self::Down => cell + width,
        }
    }

    pub fn letter(self) -> char {
        b"lurd"[self as usize].into()
    }

    pub fn from_letter(letter: char) -> Option<Self> {
        "lurd".find(letter.to_ascii_lowercase()).map(|index| Self::ALL[index])
    }
}

/// One move of the player.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    pub direction: Direction,
    pub pushes: bool,
}

impl Step {
    pub fn letter(self) -> char {
        let letter = self.direction.letter();
        if self.pushes { letter.to_ascii_uppercase() } else { letter }
    }
}

/// One move of a box, from the cell `from`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Push {
    pub from: Cell,
    pub direction: Direction,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum MovesError {
    #[error("{0:?} is not one of the letters l, u, r and d")]
    Letter(char),
    #[error("it is a reverse game, which pulls boxes")]
    Reverse,
    #[error(transparent)]
    RunLength(#[from] RunLengthError),
    #[error("move {0} is blocked")]
    Blocked(usize),
    #[error("it ends before every box is on a goal")]
    Unfinished,
}

/// Reads LURD in either case, wrapped and run-length encoded. `*` marks a position and is skipped.
pub fn parse_lurd(text: &str) -> Result<Vec<Direction>, MovesError> {
    let joined: String = text.chars().filter(|c| !c.is_whitespace() && *c != '*').collect();
    if joined.starts_with('[') {
        return Err(MovesError::Reverse);
    }
    let letters = run_length::expand(&joined, MAX_MOVES)?;
    letters.chars().map(|c| Direction::from_letter(c).ok_or(MovesError::Letter(c))).collect()
}

/// Moves that are known to solve a board.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    steps: Vec<Step>,
}

impl Solution {
    /// Plays the moves on `board`, up to the first that solves it.
    pub fn replay(
        board: &Board,
        directions: impl IntoIterator<Item = Direction>,
    ) -> Result<Self, MovesError> {
        let mut board = board.clone();
        let mut steps = Vec::new();
        for direction in directions {
            let step = board.step(direction).ok_or(MovesError::Blocked(steps.len() + 1))?;
            steps.push(step);
            if step.pushes && board.all_goals_filled() {
                return Ok(Self { steps });
            }
        }
        Err(MovesError::Unfinished)
    }

    pub fn from_lurd(board: &Board, text: &str) -> Result<Self, MovesError> {
        Self::replay(board, parse_lurd(text)?)
    }

    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    pub fn moves(&self) -> usize {
        self.steps.len()
    }

    pub fn pushes(&self) -> usize {
        self.steps.iter().filter(|step| step.pushes).count()
    }

    /// Lower is better: fewest pushes, then fewest moves.
    pub fn cost(&self) -> (usize, usize) {
        (self.pushes(), self.moves())
    }

    /// The pushes alone, on the board that this solves.
    pub(crate) fn push_list(&self, board: &Board) -> Vec<Push> {
        let mut player = board.player();
        let pushes = self.steps.iter().filter_map(|step| {
            player = step.direction.neighbour(player, board.width());
            step.pushes.then_some(Push { from: player, direction: step.direction })
        });
        pushes.collect()
    }
}

impl fmt::Display for Solution {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.steps.iter().map(|step| step.letter()).collect::<String>())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::testing::board;

    #[test]
    fn lower_case_wrapped_and_encoded_moves_are_normalised() {
        let board = board("################|#@ $          .#|################");
        assert_eq!(Solution::from_lurd(&board, "*1\n2r").unwrap().to_string(), "rRRRRRRRRRRR");
    }

    #[test]
    fn a_wrong_solution_says_why() {
        let board = board("######|#@$ .#|######");
        let error = |text| Solution::from_lurd(&board, text).unwrap_err();
        assert_eq!(error("Ru"), MovesError::Blocked(2));
        assert_eq!(error("R"), MovesError::Unfinished);
        assert_eq!(error("Rx"), MovesError::Letter('x'));
        assert_eq!(error("[rr]L"), MovesError::Reverse);
    }
}
