//! Keeps a pack's rooms different: none is a mirror, rotation or small edit of another.

use crate::sokoban::Board;
use crate::sokoban::bits::Bits;
use crate::sokoban::generator::request::MAX_SIDE;
use crate::sokoban::grid::Grid;

/// A floor cell: its column, its row, and whether it is a goal.
type Spot = (usize, usize, bool);

/// A room's floor and goals, a word for each row, with an empty border so that it can be shifted.
struct Shape {
    rows: [u64; MAX_SIDE + 2],
    floor: usize,
}

/// Where a row's goals start, above its floor.
const GOAL_BITS: usize = 32;

impl Shape {
    /// The room under one of the eight symmetries of a square.
    fn of(room: &[Spot], symmetry: u8) -> Self {
        let flip = |at: usize, bit: u8| if symmetry & bit == 0 { at } else { MAX_SIDE - at };
        let turn = |(x, y, goal)| if symmetry & 4 == 0 { (x, y, goal) } else { (y, x, goal) };
        let cells: Vec<Spot> =
            room.iter().map(|&(x, y, goal)| turn((flip(x, 1), flip(y, 2), goal))).collect();
        let left = cells.iter().map(|cell| cell.0).min().unwrap_or(0);
        let top = cells.iter().map(|cell| cell.1).min().unwrap_or(0);
        let mut rows = [0; MAX_SIDE + 2];
        for &(x, y, goal) in &cells {
            rows[y - top + 1] |= (1 | u64::from(goal) << GOAL_BITS) << (x - left + 1);
        }
        Self { rows, floor: cells.len() }
    }

    /// Whether a few changed cells of floor or goal turn one into the other. A small room has
    /// little else to change, so fewer count as "a few".
    fn resembles(&self, other: &Self) -> bool {
        let few = (self.floor.min(other.floor) / 5).min(5);
        let within = |down: usize, right: usize| {
            let shifted = other.rows.iter().map(|row| row << right >> 1);
            let mut pairs = [0].iter().chain(&self.rows).skip(down).zip(shifted);
            let add = |sum: usize, (a, b): (&u64, u64)| {
                Some(sum + (a ^ b).count_ones() as usize).filter(|&sum| sum <= few)
            };
            pairs.try_fold(0, add).is_some()
        };
        self.floor.abs_diff(other.floor) <= few && (0..9).any(|shift| within(shift / 3, shift % 3))
    }
}

#[derive(Default)]
pub struct Shapes(Vec<Shape>);

impl Shapes {
    fn holds(&self, room: &[Spot]) -> bool {
        let mut variants = (0..8).map(|symmetry| Shape::of(room, symmetry));
        !self.0.is_empty() && variants.any(|variant| self.0.iter().any(|held| held.resembles(&variant)))
    }

    pub fn holds_one_like<const N: usize>(&self, grid: &Grid<N>, floor: Bits<N>, goals: Bits<N>) -> bool {
        self.holds(
            &floor
                .cells()
                .map(|cell| (cell % grid.width, cell / grid.width, goals.has(cell)))
                .collect::<Vec<_>>(),
        )
    }

    /// Adds a generated board's room. False if it is too like one that is there.
    pub fn insert(&mut self, board: &Board) -> bool {
        let inside = board.squares().iter().enumerate().filter(|(_, square)| square.inside);
        let room: Vec<Spot> =
            inside.map(|(cell, square)| (cell % board.width(), cell / board.width(), square.goal)).collect();
        let is_new = !self.holds(&room);
        if is_new {
            self.0.push(Shape::of(&room, 0));
        }
        is_new
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::testing::board;

    #[test]
    fn mirrors_rotations_and_small_edits_are_refused() {
        let mut shapes = Shapes::default();
        assert!(shapes.insert(&board("#######|#@   ##|# $# .#|#     #|##  ###|#######")));
        for alike in [
            "#######|##   @#|#. #$ #|#     #|###  ##|#######",
            "######|#@  ##|# $  #|# #  #|#   ##|##. ##|######",
            "########|##@   ##|#  $# .#|##     #|###  ###|########",
            "#######|#    ##|#  #$.#|# @   #|##  ###|#######",
        ] {
            assert!(!shapes.insert(&board(alike)), "{alike}");
        }
        assert!(shapes.insert(&board("#######|#@ #  #|# $   #|## # ##|#.   ##|#######")));
    }
}
