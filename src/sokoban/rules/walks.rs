//! The player's walks between pushes. The solvers find only pushes, and this joins them into moves by
//! shortest paths.

use super::board::Board;
use super::moves::{Cell, Direction, Push};
use super::solution::{MovesError, Solution};

pub const UNREACHED: u32 = u32::MAX;

/// The walking distance from one cell to the others, by breadth-first search. Its buffers are reused from one
/// search to the next.
pub struct WalkDistances {
    width: usize,
    /// For each cell, the steps from the start, or `UNREACHED`.
    pub steps: Vec<u32>,
    queue: Vec<Cell>,
}

impl WalkDistances {
    pub fn new(board: &Board) -> Self {
        Self { width: board.width(), steps: vec![UNREACHED; board.squares().len()], queue: Vec::new() }
    }

    /// Measures the distances from `start`. The search ends early when it reaches `until`.
    pub fn measure(&mut self, start: Cell, until: Option<Cell>, is_free: impl Fn(Cell) -> bool) {
        self.queue.drain(..).for_each(|cell| self.steps[cell] = UNREACHED);
        self.steps[start] = 0;
        self.queue.push(start);
        let mut next = 0;
        while let Some(&cell) = self.queue.get(next).filter(|&&cell| Some(cell) != until) {
            next += 1;
            for neighbour in Direction::ALL.map(|direction| direction.neighbour(cell, self.width)) {
                if self.steps[neighbour] == UNREACHED && is_free(neighbour) {
                    self.steps[neighbour] = self.steps[cell] + 1;
                    self.queue.push(neighbour);
                }
            }
        }
    }

    /// A shortest walk to `target` for the player of `board`. It keeps going straight where it can.
    fn path(&mut self, board: &Board, target: Cell) -> Option<Vec<Direction>> {
        if !board.is_free(target) {
            return None;
        }
        self.measure(target, Some(board.player()), |cell| board.is_free(cell));
        let mut path: Vec<Direction> = Vec::new();
        let mut cell = board.player();
        while cell != target {
            let nearer =
                |direction: &Direction| self.steps[direction.neighbour(cell, self.width)] < self.steps[cell];
            let direction = path.last().copied().into_iter().chain(Direction::ALL).find(nearer)?;
            path.push(direction);
            cell = direction.neighbour(cell, self.width);
        }
        Some(path)
    }
}

/// A shortest walk to `target` that pushes nothing.
pub fn walk_to(board: &Board, target: Cell) -> Option<Vec<Direction>> {
    WalkDistances::new(board).path(board, target)
}

/// Joins the pushes with walks, and checks that the result solves the board.
pub fn solution_from_pushes(board: &Board, pushes: &[Push]) -> Result<Solution, MovesError> {
    Solution::replay(board, moves_for(board, pushes)?)
}

/// The moves that make the pushes in this order, with a shortest walk before each.
pub fn moves_for(board: &Board, pushes: &[Push]) -> Result<Vec<Direction>, MovesError> {
    let mut walks = WalkDistances::new(board);
    let mut played = board.clone();
    let mut directions = Vec::new();
    for push in pushes {
        let player_cell = push.direction.opposite().neighbour(push.from, board.width());
        let walk = walks.path(&played, player_cell).ok_or(MovesError::Blocked(directions.len() + 1))?;
        for direction in walk.into_iter().chain([push.direction]) {
            played.step(direction);
            directions.push(direction);
        }
    }
    Ok(directions)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::testing::board;

    #[test]
    fn a_walk_goes_round_boxes_and_never_through_them() {
        let board = board("#######|#@$ #.#|#   ###|#######");
        let cell = |x: usize, y: usize| y * 7 + x;
        let path = [Direction::Down, Direction::Right, Direction::Right, Direction::Up];
        assert_eq!(walk_to(&board, cell(3, 1)).unwrap(), path);
        assert_eq!([cell(2, 1), cell(5, 1), cell(0, 0)].map(|to| walk_to(&board, to)), [None, None, None]);
    }
}
