//! Keeps the rooms of a pack different: none is a mirror image, a rotation or a small edit of another.
//!
//! Two rooms are compared by the Hamming distance between their floors and goals, under each of the eight
//! symmetries of a square and each shift by one cell. Where the boxes and the player start is ignored.
//! Rooms that are known from elsewhere, such as the built-in ones, are compared only by their keys.

use rustc_hash::FxHashSet;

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
#[derive(Clone)]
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

fn cells_of(board: &Board) -> Vec<FloorCell> {
    let (inside, width) =
        (board.squares().iter().enumerate().filter(|(_, square)| square.inside), board.width());
    inside
        .map(|(cell, square)| FloorCell { x: cell % width, y: cell / width, is_goal: square.goal })
        .collect()
}

/// A hash of a board's floor and goals that no symmetry changes. The board may have any size.
///
/// Keys are stored in the player's files, so the way in which they are computed must never change.
pub fn room_key(board: &Board) -> u64 {
    key_of_cells(&cells_of(board))
}

/// Sums a hash of each cell, so that their order does not matter, and takes the least sum of any symmetry.
fn key_of_cells(room: &[FloorCell]) -> u64 {
    let span = |along: fn(&FloorCell) -> usize| {
        (room.iter().map(along).min().unwrap_or(0), room.iter().map(along).max().unwrap_or(0))
    };
    let ((left, right), (top, bottom)) = (span(|cell| cell.x), span(|cell| cell.y));
    let sum_under = |symmetry: u8| {
        let hashes = room.iter().map(|cell| {
            let x = if symmetry & MIRROR_COLUMNS == 0 { cell.x - left } else { right - cell.x };
            let y = if symmetry & MIRROR_ROWS == 0 { cell.y - top } else { bottom - cell.y };
            let (x, y) = if symmetry & TRANSPOSE == 0 { (x, y) } else { (y, x) };
            split_mix((y as u64) << 32 | (x as u64) << 1 | u64::from(cell.is_goal))
        });
        hashes.fold(0, u64::wrapping_add)
    };
    (0..SYMMETRIES).map(sum_under).min().unwrap_or(0)
}

/// The output function of the SplitMix64 generator.
fn split_mix(value: u64) -> u64 {
    let value = value.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let value = (value ^ value >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let value = (value ^ value >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    value ^ value >> 31
}

/// A collection of rooms of which no two are similar, and none is known from elsewhere.
#[derive(Clone, Default)]
pub struct DistinctRooms {
    held: Vec<RoomBitmap>,
    /// The keys of the known rooms. Only an exact repeat of one is refused, since they may be thousands.
    known: FxHashSet<u64>,
}

impl DistinctRooms {
    /// An empty collection that refuses the rooms with these keys.
    pub fn refusing(keys: impl IntoIterator<Item = u64>) -> Self {
        Self { held: Vec::new(), known: keys.into_iter().collect() }
    }

    /// Whether the board's room is one of those that were refused from the start.
    pub fn is_known(&self, board: &Board) -> bool {
        self.known.contains(&room_key(board))
    }

    /// Adds the room of a generated board and returns true, unless it is known or a similar one is there already.
    pub fn insert(&mut self, board: &Board) -> bool {
        let room = cells_of(board);
        let is_new = !self.contains_similar_cells(&room);
        if is_new {
            self.held.push(RoomBitmap::new(&room, 0));
        }
        is_new
    }

    /// Whether `insert` would refuse the room with this floor and these goals, on a grid of this width.
    pub fn contains_similar(&self, width: usize, floor: WideBits, goals: WideBits) -> bool {
        let floor_cell = |cell| FloorCell { x: cell % width, y: cell / width, is_goal: goals.has(cell) };
        self.contains_similar_cells(&floor.cells().map(floor_cell).collect::<Vec<_>>())
    }

    fn contains_similar_cells(&self, room: &[FloorCell]) -> bool {
        let mut variants = (0..SYMMETRIES).map(|symmetry| RoomBitmap::new(room, symmetry));
        let is_held = |variant: RoomBitmap| self.held.iter().any(|held| held.is_similar_to(&variant));
        self.known.contains(&key_of_cells(room)) || !self.held.is_empty() && variants.any(is_held)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::testing::board;

    #[test]
    fn a_known_room_is_refused_under_any_symmetry_and_start_but_not_after_an_edit() {
        // Stored keys must stay valid, so this one is written out.
        const KEY: u64 = 0x2897_ec1b_f280_5a02;
        for same in [
            "#######|#@   ##|# $# .#|#     #|##  ###|#######",
            "#######|##    #|#. #$ #|#   @ #|###  ##|#######",
            "#######|#######|##   ##|##  $ #|## #  #|##@  ##|###. ##|#######",
        ] {
            assert_eq!(room_key(&board(same)), KEY, "{same}");
            assert!(!DistinctRooms::refusing([KEY]).insert(&board(same)));
        }
        for edited in [
            "#######|#@   ##|# $#. #|#     #|##  ###|#######",
            "#######|#@    #|# $# .#|#     #|##  ###|#######",
        ] {
            assert!(DistinctRooms::refusing([KEY]).insert(&board(edited)), "{edited}");
        }
    }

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
