//! Whether two boards are the same puzzle. Rotation and mirroring make no difference, and neither does
//! anything outside the walls or where the player stands within the area that they can walk in.

use sha2::{Digest, Sha256};

use super::board::Board;
use super::floor_graph::{FloodFill, FloorGraph};
use super::moves::{Cell, Direction};
use super::walks;

/// The eight symmetries of a board are numbered by three bits: mirror left to right, mirror top to bottom,
/// and then swap rows with columns.
const FLIP_X: u8 = 1;
const FLIP_Y: u8 = 2;
const TRANSPOSE: u8 = 4;

/// The board's floor under each of the eight symmetries. Each is a sorted list of `[row, column, content]`,
/// and beside it the cell of the original board that each entry came from.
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

/// A hash that is equal for two boards if they are the same puzzle. It is taken of the least of the eight
/// orientations.
pub fn puzzle_key(board: &Board) -> [u8; 32] {
    Sha256::digest(orientations(board).map(|(squares, _)| squares).min().unwrap_or_default().as_flattened())
        .into()
}

/// Rewrites moves that were made on one board for another that is the same puzzle.
pub struct MoveTranslation {
    symmetry: u8,
    /// The moves that take the player of the second board to where the player of the first one stands.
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

    /// Translates a list of moves, leaving its run lengths and marks as they are. A reverse game opens with a
    /// jump in brackets, and the walk goes inside those.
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
