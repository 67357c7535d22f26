//! LURD notation, and solutions. The only way to make a `Solution` is to replay its moves on a board, so one
//! can always be trusted.

use std::fmt;

use super::board::Board;
use super::moves::{Direction, Push, Step};
use super::run_length::{self, RunLengthError};

/// The most moves that a list may have once its run lengths are expanded.
pub const MAX_MOVES: usize = 2_000_000;

/// Why a text is not a list of moves, or why the moves do not solve a board.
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

/// Reads moves in LURD notation. The letters may be in either case, wrapped over lines and run-length
/// encoded. A `*`, with which a saved game marks its current position, is skipped.
pub fn parse_lurd(text: &str) -> Result<Vec<Direction>, MovesError> {
    let joined: String = text.chars().filter(|c| !c.is_whitespace() && *c != '*').collect();
    if joined.starts_with('[') {
        return Err(MovesError::Reverse);
    }
    let letters = run_length::expand(&joined, MAX_MOVES)?;
    letters.chars().map(|c| Direction::from_letter(c).ok_or(MovesError::Letter(c))).collect()
}

/// Moves that are known to solve a board. It displays in LURD notation, with pushes in upper case.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    steps: Vec<Step>,
}

impl Solution {
    /// Plays the moves on `board`, up to the first that solves it.
    pub(crate) fn replay(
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

    pub(crate) fn from_lurd(board: &Board, text: &str) -> Result<Self, MovesError> {
        Self::replay(board, parse_lurd(text)?)
    }

    /// The direction of each move, in order, as [`Game::step`](crate::sokoban::Game::step) takes them.
    pub fn directions(&self) -> impl Iterator<Item = Direction> + use<'_> {
        self.steps.iter().map(|step| step.direction)
    }

    pub(crate) fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// The number of moves, pushes included.
    pub fn moves(&self) -> usize {
        self.steps.len()
    }

    /// The number of moves that push a box.
    pub fn pushes(&self) -> usize {
        self.steps.iter().filter(|step| step.pushes).count()
    }

    /// The key by which solutions are compared: fewer pushes are better, and then fewer moves.
    pub(crate) fn cost(&self) -> (usize, usize) {
        (self.pushes(), self.moves())
    }

    /// The pushes without the walks between them. `board` is the board that this solves.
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
