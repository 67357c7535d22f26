//! A whole level on bitboards, as the generators produce it, and its conversion to a `Board` with a replayed
//! solution.

use super::wide::WideBits;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::{Cell, Direction, Push};
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::rules::walks;

/// The rings of cells that are drawn round the grid: the outer wall, and a margin that connects all of the
/// outside, so that one flood fill finds it.
const PADDING: usize = 2;

/// Cells are numbered row by row within the grid, which is the rectangle inside the outer wall.
#[derive(Clone, Debug)]
pub struct Layout {
    pub width: usize,
    pub height: usize,
    pub floor: WideBits,
    pub goals: WideBits,
    pub boxes: WideBits,
    pub player: Cell,
    /// The pushes of a solution.
    pub pushes: Vec<Push>,
}

/// Which walls a board shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Walls {
    /// The whole rectangle, as the thesis draws it.
    Solid,
    /// Only the walls that touch the floor, and those that they enclose.
    Trimmed,
}

impl Layout {
    pub fn board(&self, walls: Walls) -> Option<Board> {
        Board::from_rows(&self.rows(walls)).ok()
    }

    /// The board, and its solution with the walks between the pushes. `None` if either is not valid.
    pub fn replayed(&self, walls: Walls) -> Option<(Board, Solution)> {
        let board = self.board(walls)?;
        let pushes: Vec<Push> = self
            .pushes
            .iter()
            .map(|push| Push { from: self.board_cell(&board, push.from), ..*push })
            .collect();
        let solution = walks::solution_from_pushes(&board, &pushes).ok()?;
        Some((board, solution))
    }

    /// The cell of `board` that corresponds to a cell of the grid. Trimming shifts all cells by the same
    /// offset, which is read from where the player has ended up.
    pub fn board_cell(&self, board: &Board, cell: Cell) -> Cell {
        let unshifted = |cell: Cell| cell / self.width * board.width() + cell % self.width;
        unshifted(cell) + board.player() - unshifted(self.player)
    }

    /// The level in the usual text notation.
    fn rows(&self, walls: Walls) -> Vec<String> {
        let (width, height) = (self.width + 2 * PADDING, self.height + 2 * PADDING);
        let padded = |cell: Cell| (cell / self.width + PADDING) * width + cell % self.width + PADDING;
        let mut symbols = vec!['#'; width * height];

        // Everything starts as wall. A flood fill from the corner then blanks the outside, and stops at the
        // cells that are to be shown and at their eight neighbours.
        let mut stops_fill = vec![false; width * height];
        for cell in
            (0..self.width * self.height).filter(|&cell| walls == Walls::Solid || self.floor.has(cell))
        {
            for middle in [padded(cell) - width, padded(cell), padded(cell) + width] {
                stops_fill[middle - 1..=middle + 1].fill(true);
            }
        }
        let mut outside = vec![0];
        while let Some(cell) = outside.pop() {
            if !std::mem::replace(&mut stops_fill[cell], true) {
                symbols[cell] = ' ';
                let stays_in_range = |direction: &Direction| {
                    cell > width || matches!(direction, Direction::Right | Direction::Down)
                };
                let directions = Direction::ALL.into_iter().filter(stays_in_range);
                let neighbours = directions.map(|direction| direction.neighbour(cell, width));
                outside.extend(neighbours.filter(|&next| next < symbols.len()));
            }
        }

        for cell in self.floor.cells() {
            let (off_goal, on_goal) = match (self.boxes.has(cell), cell == self.player) {
                (true, _) => ('$', '*'),
                (_, true) => ('@', '+'),
                _ => (' ', '.'),
            };
            symbols[padded(cell)] = if self.goals.has(cell) { on_goal } else { off_goal };
        }
        symbols.chunks(width).map(String::from_iter).collect()
    }
}
