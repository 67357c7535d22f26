//! How annealing changes from the start of a level's work (progress 0) to its end (1).
//!
//! A survey costs as much as the room has positions, and each box multiplies those. So the shape
//! of a hard room is found first, with three boxes and a price on positions, where thousands of
//! changes are cheap; then the price eases and boxes join one at a time.

use crate::sokoban::generator::hybrid::annealing::reverse_bfs::Traits;
use crate::sokoban::generator::hybrid::spec::Aim;
use crate::sokoban::generator::request::Boxes;

const FIRST_BOXES: usize = 3;
/// Below this difficulty, rooms have too few positions for starting small to pay.
const STAGED_FROM: f64 = 50.0;
/// The progress at which the last box may join, at leisure and in a hurry.
const ALL_BOXES_AT: [f64; 2] = [0.55, 0.25];
/// The progress at which one rival is left.
const ONE_RIVAL_AT: f64 = 0.7;
// Each of these is a value at the start and at the end.
const TEMPERATURE: (f64, f64) = (1.25, 0.45);
const FREE_POSITIONS: (f64, f64) = (450.0, 5000.0);
/// In points of difficulty, for each e-fold of positions beyond the free ones, at leisure and in a hurry.
const PRICE: [f64; 2] = [2.3, 5.0];

#[derive(Clone, Copy)]
pub struct Schedule {
    pub progress: f64,
    /// The first level that is good enough will be taken.
    pub is_hurried: bool,
}

impl Schedule {
    fn between(self, first: f64, last: f64) -> f64 {
        first + (last - first) * self.progress
    }

    pub fn temperature(self) -> f64 {
        self.between(TEMPERATURE.0, TEMPERATURE.1)
    }

    /// How many rooms are annealed side by side. One room soon settles, so more work is better
    /// spent on more of them. The worst drop out along the way.
    pub fn rivals(self, planned_work: f64) -> usize {
        let at_first = (planned_work / 1.5e6).sqrt().clamp(if self.is_hurried { 1.0 } else { 2.0 }, 16.0);
        at_first.powf((1.0 - self.progress / ONE_RIVAL_AT).max(0.0)).round() as usize
    }

    /// What a room pays for having more positions than is affordable at this stage.
    pub fn price(self, traits: &Traits) -> f64 {
        let free = self.between(FREE_POSITIONS.0.ln(), FREE_POSITIONS.1.ln());
        PRICE[usize::from(self.is_hurried)] * (f64::from(traits.positions).ln() - free).max(0.0)
    }

    /// The boxes that a room should have by now.
    pub fn boxes(self, aim: &Aim) -> Boxes {
        let Boxes { fewest, most } = aim.boxes;
        if aim.target < STAGED_FROM && !self.is_hurried || most <= FIRST_BOXES || aim.is_crowded() {
            return aim.boxes;
        }
        let stages = (most - FIRST_BOXES) as f64;
        let joined =
            (self.progress / ALL_BOXES_AT[usize::from(self.is_hurried)] * stages).min(stages) as usize;
        Boxes { fewest: fewest.min(FIRST_BOXES + joined), most: FIRST_BOXES + joined }
    }
}
