//! A level as the generators hold it, on bitboards, and its way out to a replayed `Level`.

use crate::sokoban::bits::Bits;
use crate::sokoban::grid::Grid;
use crate::sokoban::moves::Push;
use crate::sokoban::{Board, Cell, Direction, Solution, route};

#[derive(Clone, Debug)]
pub struct Layout<const N: usize> {
    pub floor: Bits<N>,
    pub goals: Bits<N>,
    pub boxes: Bits<N>,
    pub player: Cell,
    /// A solution, in cells of the grid.
    pub pushes: Vec<Push>,
}

/// Which walls a board shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Walls {
    /// The whole rectangle, as the thesis draws it.
    Solid,
    /// Only those that touch the floor or are enclosed by ones that do.
    Trimmed,
}

impl<const N: usize> Layout<N> {
    pub fn board(&self, grid: &Grid<N>, walls: Walls) -> Option<Board> {
        Board::from_rows(&self.rows(grid, walls)).ok()
    }

    /// The board, and its solution replayed. `None` if either is not valid.
    pub fn replayed(&self, grid: &Grid<N>, walls: Walls) -> Option<(Board, Solution)> {
        let board = self.board(grid, walls)?;
        let pushes: Vec<Push> = self
            .pushes
            .iter()
            .map(|push| Push { from: self.board_cell(grid, &board, push.from), ..*push })
            .collect();
        let solution = route::connect(&board, &pushes).ok()?;
        Some((board, solution))
    }

    /// Trimming moves every cell alike, so the player shows by how much.
    pub fn board_cell(&self, grid: &Grid<N>, board: &Board, cell: Cell) -> Cell {
        let unshifted = |cell: Cell| cell / grid.width * board.width() + cell % grid.width;
        unshifted(cell) + board.player() - unshifted(self.player)
    }

    fn rows(&self, grid: &Grid<N>, walls: Walls) -> Vec<String> {
        // Two rings round the grid: the outer wall, and a margin that joins up the outside.
        let (width, height) = (grid.width + 4, grid.height + 4);
        let padded = |cell: Cell| (cell / grid.width + 2) * width + cell % grid.width + 2;
        let mut symbols = vec!['#'; width * height];
        let mut kept = vec![false; width * height];
        for cell in grid.all.cells().filter(|&cell| walls == Walls::Solid || self.floor.has(cell)) {
            for middle in [padded(cell) - width, padded(cell), padded(cell) + width] {
                kept[middle - 1..=middle + 1].fill(true);
            }
        }
        let mut outside = vec![0];
        while let Some(cell) = outside.pop() {
            if !std::mem::replace(&mut kept[cell], true) {
                symbols[cell] = ' ';
                let inward =
                    |way: &Direction| cell > width || matches!(way, Direction::Right | Direction::Down);
                let neighbours = Direction::ALL.into_iter().filter(inward).map(|way| way.from(cell, width));
                outside.extend(neighbours.filter(|&next| next < symbols.len()));
            }
        }
        for cell in self.floor.cells() {
            let pair = match (self.boxes.has(cell), cell == self.player) {
                (true, _) => ['$', '*'],
                (_, true) => ['@', '+'],
                _ => [' ', '.'],
            };
            symbols[padded(cell)] = pair[usize::from(self.goals.has(cell))];
        }
        symbols.chunks(width).map(String::from_iter).collect()
    }
}
