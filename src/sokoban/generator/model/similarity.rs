//! Keeps the rooms of a pack different: none is a mirror image, a rotation or a small edit of another.
//!
//! Two rooms are compared by the Hamming distance between their floors and goals, under each of the eight
//! symmetries of a square and each shift by one cell. Where the boxes and the player start is ignored.

use super::wide::WideBits;
use crate::sokoban::generator::options::MAX_SIDE;
use crate::sokoban::rules::board::Board;

/// Rooms that differ in no more cells than this are similar.
const MAX_EDITS: usize = 5;
/// A small room has little that could differ, so it is allowed only one edit for this many floor cells.
const FLOOR_PER_EDIT: usize = 5;
/// The symmetries of a square are numbered by three bits, which say what is done to the room.
const SYMMETRIES: u8 = 8;
const MIRROR_COLUMNS: u8 = 1;
const MIRROR_ROWS: u8 = 2;
const TRANSPOSE: u8 = 4;
/// In the word for a row, the bits for goals start here, above those for floor.
const FIRST_GOAL_BIT: usize = 32;

#[derive(Clone, Copy)]
struct FloorCell {
    x: usize,
    y: usize,
    is_goal: bool,
}

impl FloorCell {
    fn transformed(self, symmetry: u8) -> Self {
        let x = if symmetry & MIRROR_COLUMNS == 0 { self.x } else { MAX_SIDE - self.x };
        let y = if symmetry & MIRROR_ROWS == 0 { self.y } else { MAX_SIDE - self.y };
        if symmetry & TRANSPOSE == 0 { Self { x, y, ..self } } else { Self { x: y, y: x, ..self } }
    }
}

/// A room's floor and goals, moved to the top left. An empty border lets it be shifted by one cell.
struct RoomBitmap {
    rows: [u64; MAX_SIDE + 2],
    floor_count: usize,
}

impl RoomBitmap {
    fn new(room: &[FloorCell], symmetry: u8) -> Self {
        let cells: Vec<FloorCell> = room.iter().map(|cell| cell.transformed(symmetry)).collect();
        let left = cells.iter().map(|cell| cell.x).min().unwrap_or(0);
        let top = cells.iter().map(|cell| cell.y).min().unwrap_or(0);
        let mut rows = [0; MAX_SIDE + 2];
        for &FloorCell { x, y, is_goal } in &cells {
            rows[y - top + 1] |= (1 | u64::from(is_goal) << FIRST_GOAL_BIT) << (x - left + 1);
        }
        Self { rows, floor_count: cells.len() }
    }

    /// Whether changing a few cells of floor or goal turns one room into the other.
    fn is_similar_to(&self, other: &Self) -> bool {
        let max_edits = (self.floor_count.min(other.floor_count) / FLOOR_PER_EDIT).min(MAX_EDITS);
        // `down` and `right` are 0, 1 or 2, for a shift of -1, 0 or 1.
        let matches_when_shifted = |down: usize, right: usize| {
            let shifted = other.rows.iter().map(|row| row << right >> 1);
            let mut pairs = [0].iter().chain(&self.rows).skip(down).zip(shifted);
            let add_edits = |edits: usize, (a, b): (&u64, u64)| {
                Some(edits + (a ^ b).count_ones() as usize).filter(|&edits| edits <= max_edits)
            };
            pairs.try_fold(0, add_edits).is_some()
        };
        self.floor_count.abs_diff(other.floor_count) <= max_edits
            && (0..9).any(|shift| matches_when_shifted(shift / 3, shift % 3))
    }
}

/// A collection of rooms of which no two are similar.
#[derive(Default)]
pub struct DistinctRooms(Vec<RoomBitmap>);

impl DistinctRooms {
    /// Adds the room of a generated board and returns true, unless a similar one is there already.
    pub fn insert(&mut self, board: &Board) -> bool {
        let inside = board.squares().iter().enumerate().filter(|(_, square)| square.inside);
        let width = board.width();
        let room: Vec<FloorCell> = inside
            .map(|(cell, square)| FloorCell { x: cell % width, y: cell / width, is_goal: square.goal })
            .collect();
        let is_new = !self.contains_similar_cells(&room);
        if is_new {
            self.0.push(RoomBitmap::new(&room, 0));
        }
        is_new
    }

    /// Whether any room is similar to the one with this floor and these goals, on a grid of this width.
    pub fn contains_similar(&self, width: usize, floor: WideBits, goals: WideBits) -> bool {
        let floor_cell = |cell| FloorCell { x: cell % width, y: cell / width, is_goal: goals.has(cell) };
        self.contains_similar_cells(&floor.cells().map(floor_cell).collect::<Vec<_>>())
    }

    fn contains_similar_cells(&self, room: &[FloorCell]) -> bool {
        let mut variants = (0..SYMMETRIES).map(|symmetry| RoomBitmap::new(room, symmetry));
        !self.0.is_empty() && variants.any(|variant| self.0.iter().any(|held| held.is_similar_to(&variant)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::testing::board;

    #[test]
    fn mirrors_rotations_and_small_edits_are_refused() {
        let mut rooms = DistinctRooms::default();
        assert!(rooms.insert(&board("#######|#@   ##|# $# .#|#     #|##  ###|#######")));
        for alike in [
            "#######|##   @#|#. #$ #|#     #|###  ##|#######",
            "######|#@  ##|# $  #|# #  #|#   ##|##. ##|######",
            "########|##@   ##|#  $# .#|##     #|###  ###|########",
            "#######|#    ##|#  #$.#|# @   #|##  ###|#######",
        ] {
            assert!(!rooms.insert(&board(alike)), "{alike}");
        }
        assert!(rooms.insert(&board("#######|#@ #  #|# $   #|## # ##|#.   ##|#######")));
    }
}
