//! When two boards are the same puzzle: turned or mirrored, whatever lies outside their walls, and
//! wherever the player has walked to.

use sha2::{Digest, Sha256};

use super::board::Board;
use super::floor_graph::{FloodFill, FloorGraph};
use super::moves::{Cell, Direction};
use super::walks;

/// Of the eight ways to turn a board, these bits flip its columns, flip its rows, and then swap the two.
const FLIP_X: u8 = 1;
const FLIP_Y: u8 = 2;
const TRANSPOSE: u8 = 4;

/// The floor of a board in each of the eight ways, in sorted order: each square's row, column and content,
/// and its cell in the board.
fn orientations(board: &Board) -> impl Iterator<Item = (Vec<[u8; 3]>, Vec<Cell>)> {
    let (graph, width) = (FloorGraph::new(board), board.width());
    let mut reach = FloodFill::new(&graph);
    reach.fill_from(&graph, graph.vertex(board.player()), &graph.blocked_by(&graph.boxes(board)));
    (0..8).map(move |symmetry: u8| {
        let flip = |at: usize, bit: u8| if symmetry & bit == 0 { at as u8 } else { !(at as u8) };
        let square = |vertex| {
            let (cell, square) = (graph.cell(vertex), board.squares()[graph.cell(vertex)]);
            let (x, y, content) = (
                flip(cell % width, FLIP_X),
                flip(cell / width, FLIP_Y),
                u8::from(square.goal) + 2 * u8::from(square.has_box) + 4 * u8::from(reach.has(vertex)),
            );
            (if symmetry & TRANSPOSE == 0 { [y, x, content] } else { [x, y, content] }, cell)
        };
        let mut squares: Vec<([u8; 3], Cell)> = graph.floor().map(square).collect();
        let [top, left] =
            [0, 1].map(|axis| squares.iter().map(|(square, _)| square[axis]).min().unwrap_or(0));
        squares.sort_unstable();
        squares.into_iter().map(|([y, x, content], cell)| ([y - top, x - left, content], cell)).unzip()
    })
}

pub fn puzzle_key(board: &Board) -> [u8; 32] {
    Sha256::digest(orientations(board).map(|(squares, _)| squares).min().unwrap_or_default().as_flattened())
        .into()
}

/// Rewrites moves that were made on one board for another that is the same puzzle.
pub struct MoveTranslation {
    symmetry: u8,
    /// From the other board's player to where the first board's stands.
    walk: String,
}

impl MoveTranslation {
    /// `None` if they are different puzzles.
    pub fn between(from: &Board, to: &Board) -> Option<Self> {
        let (wanted, to_cells) = orientations(to).next()?;
        let ((_, from_cells), symmetry) =
            orientations(from).zip(0..).find(|((squares, _), _)| *squares == wanted)?;
        let start = to_cells[from_cells.iter().position(|&cell| cell == from.player())?];
        let walk = walks::walk_to(to, start)?.into_iter().map(Direction::letter).collect();
        Some(Self { symmetry, walk })
    }

    /// Run lengths and marks stay as they are. In a reverse game the walk joins the opening jump.
    pub fn apply(&self, moves: &str) -> String {
        let turn = |letter: char| {
            let Some(mut direction) = Direction::from_letter(letter) else { return letter };
            let is_sideways = matches!(direction, Direction::Left | Direction::Right);
            if self.symmetry & if is_sideways { FLIP_X } else { FLIP_Y } != 0 {
                direction = direction.opposite();
            }
            if self.symmetry & TRANSPOSE != 0 {
                // Left and up change places, as do right and down.
                direction = Direction::ALL[direction as usize ^ 1];
            }
            if letter.is_uppercase() { direction.letter().to_ascii_uppercase() } else { direction.letter() }
        };
        let mut turned: String = moves.chars().map(turn).collect();
        turned.insert_str(usize::from(moves.starts_with('[')), &self.walk);
        turned
    }
}

#[cfg(test)]
mod tests {
    use crate::sokoban::testing::board;

    #[test]
    fn turning_mirroring_and_walking_leave_the_same_puzzle() {
        let key = |rows| super::puzzle_key(&board(rows));
        let plain = key("######|#@ $.#|#  ###|####");
        assert_eq!([key("######|#.$  #|### @#|######"), key("####|#@ #|#  #|#$##|#.#|###")], [plain; 2]);
        assert_ne!(key("######|#@$ .#|#  ###|####"), plain);
    }
}
