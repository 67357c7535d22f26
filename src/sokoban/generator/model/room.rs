//! A room, which is the state that annealing changes.
//!
//! A room has floor and goals but no boxes. The reverse search works out where the boxes and the player
//! start.

use rand::RngExt;

use super::wide::resized;
use crate::random::Rng;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::rules::moves::{Cell, Direction};

/// The chance that a goal is put beside another. Goals that block each other make the order of the boxes
/// matter.
const ADJACENT_GOAL_CHANCE: f64 = 0.5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room<const N: usize> {
    pub floor: Bits<N>,
    pub goals: Bits<N>,
    /// The start lies at most this many pulls from the solved position.
    pub max_depth: u32,
}

/// A random number below `limit`, or 0 if that is 0. It draws 32 bits, so that a seed gives the same
/// number on 32-bit and 64-bit machines.
pub fn random_below(limit: usize, rng: &mut Rng) -> usize {
    rng.random_range(0..limit.max(1) as u32) as usize
}

pub fn random_cell<const N: usize>(cells: Bits<N>, rng: &mut Rng) -> Option<Cell> {
    cells.cells().nth(random_below(cells.count(), rng))
}

/// The cells that can be goals. A box can be pushed onto a cell only if two more floor cells lie in line
/// with it, one for the box and one for the player.
pub fn goal_sites<const N: usize>(grid: &Grid<N>, floor: Bits<N>) -> Bits<N> {
    let push_targets = |direction| grid.shift(floor & grid.shift(floor, direction), direction);
    floor & Direction::ALL.into_iter().fold(Bits::EMPTY, |sites, direction| sites | push_targets(direction))
}

impl<const N: usize> Room<N> {
    /// The same room on bitboards of another width.
    pub fn resized<const TO: usize>(&self) -> Room<TO> {
        Room { floor: resized(self.floor), goals: resized(self.goals), max_depth: self.max_depth }
    }

    /// A hash of the room. The goals are rotated so that they cannot cancel the floor.
    pub fn key(&self) -> u64 {
        self.floor.hash() ^ self.goals.hash().rotate_left(21) ^ u64::from(self.max_depth)
    }

    /// A cell for a new goal, which is often beside one of `other_goals`.
    pub fn random_goal_site(&self, grid: &Grid<N>, other_goals: Bits<N>, rng: &mut Rng) -> Option<Cell> {
        let sites = goal_sites(grid, self.floor) & !self.goals;
        let adjacent =
            rng.random_bool(ADJACENT_GOAL_CHANCE).then(|| random_cell(sites & grid.around(other_goals), rng));
        adjacent.flatten().or_else(|| random_cell(sites, rng))
    }
}
