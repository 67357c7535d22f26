//! When two boards are the same puzzle: turned or mirrored, whatever lies outside their walls, and
//! wherever the player has walked to.

use sha2::{Digest, Sha256};

use super::Board;
use super::maze::{Maze, Reach};

pub fn puzzle_key(board: &Board) -> [u8; 32] {
    let (maze, width) = (Maze::of(board), board.width());
    let mut reach = Reach::on(&maze);
    reach.flood(&maze, maze.spot(board.player()), &maze.blocked_by(&maze.boxes(board)));
    let turned = |symmetry: u8| {
        let flip = |at: usize, bit: u8| if symmetry & bit == 0 { at as u8 } else { !(at as u8) };
        let cell = |spot| {
            let (cell, square) = (maze.cell(spot), board.squares()[maze.cell(spot)]);
            let (x, y, content) = (
                flip(cell % width, 1),
                flip(cell / width, 2),
                u8::from(square.goal) + 2 * u8::from(square.has_box) + 4 * u8::from(reach.has(spot)),
            );
            if symmetry & 4 == 0 { [y, x, content] } else { [x, y, content] }
        };
        let mut cells: Vec<[u8; 3]> = maze.floor().map(cell).collect();
        let [top, left] = [0, 1].map(|axis| cells.iter().map(|cell| cell[axis]).min().unwrap_or(0));
        cells.iter_mut().for_each(|cell| *cell = [cell[0] - top, cell[1] - left, cell[2]]);
        cells.sort_unstable();
        cells
    };
    Sha256::digest((0..8).map(turned).min().unwrap_or_default().as_flattened()).into()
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
