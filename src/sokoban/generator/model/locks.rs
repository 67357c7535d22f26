//! The squares of a level that a designer has locked. The generator leaves on each exactly what it holds.

use super::wide::{MAX_WORDS, resized};
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::rules::moves::Cell;

/// `floor`, `goals` and `boxes` are subsets of `cells`. A locked cell that is not floor is wall.
#[derive(Clone, Copy, Debug)]
pub struct Locks<const N: usize = MAX_WORDS> {
    pub cells: Bits<N>,
    pub floor: Bits<N>,
    pub goals: Bits<N>,
    pub boxes: Bits<N>,
    pub player: Option<Cell>,
}

impl<const N: usize> Default for Locks<N> {
    fn default() -> Self {
        Self { cells: Bits::EMPTY, floor: Bits::EMPTY, goals: Bits::EMPTY, boxes: Bits::EMPTY, player: None }
    }
}

impl<const N: usize> Locks<N> {
    /// The same locks on bitboards of another width.
    pub fn resized<const TO: usize>(&self) -> Locks<TO> {
        let [cells, floor, goals, boxes] = [self.cells, self.floor, self.goals, self.boxes].map(resized);
        Locks { cells, floor, goals, boxes, player: self.player }
    }

    pub fn are_kept_by_room(&self, floor: Bits<N>, goals: Bits<N>) -> bool {
        floor & self.cells == self.floor && goals & self.cells == self.goals
    }

    /// How many locks a start breaks: each box that is missing or in the way, and the player if `region` has no
    /// cell on which they may start.
    pub fn broken_by_start(&self, boxes: Bits<N>, region: Bits<N>) -> usize {
        if self.cells.is_empty() {
            return 0;
        }
        (boxes & self.cells ^ self.boxes).count() + usize::from(self.player_cells(region).is_empty())
    }

    /// The cells of `region` on which the player may start.
    pub fn player_cells(&self, region: Bits<N>) -> Bits<N> {
        region & self.player.map_or(!self.cells, Bits::only)
    }
}
