//! The annealing schedule: how the temperature, the number of chains and the size of the rooms change between
//! the start of a level's work and its end.
//!
//! A reverse search costs as much as the room has positions, and each box multiplies those. So the shape of a
//! hard room is found first, with few boxes and a penalty on positions, while thousands of changes are cheap.
//! Then the penalty eases, and boxes are added one at a time.

use crate::sokoban::generator::hybrid::pace::Pace;
use crate::sokoban::generator::hybrid::spec::LevelSpec;
use crate::sokoban::generator::model::metrics::LevelMetrics;
use crate::sokoban::generator::options::BoxRange;

/// The temperature falls linearly between these, in points of merit.
const FIRST_TEMPERATURE: f64 = 1.25;
const LAST_TEMPERATURE: f64 = 0.45;
/// A room may have this many positions without penalty. The limit rises geometrically between these.
const FIRST_FREE_POSITIONS: f64 = 450.0;
const LAST_FREE_POSITIONS: f64 = 5000.0;
/// The most boxes at the start, when boxes are added in stages.
const FIRST_BOXES: usize = 3;
/// The planned work that suits a single chain. The chains grow with the square root of the work, so that more
/// work gives both more chains and longer ones.
const WORK_FOR_ONE_CHAIN: f64 = 1.5e6;
const MAX_CHAINS: f64 = 16.0;
/// The progress at which only the best chain is left, and gets all of the remaining work.
const ONE_CHAIN_AT: f64 = 0.7;

#[derive(Clone, Copy)]
pub struct Schedule {
    /// The share of the level's planned work that is done, from 0 to 1.
    pub progress: f64,
    pub pace: Pace,
}

impl Schedule {
    fn interpolate(&self, first: f64, last: f64) -> f64 {
        first + (last - first) * self.progress
    }

    pub fn temperature(&self) -> f64 {
        self.interpolate(FIRST_TEMPERATURE, LAST_TEMPERATURE)
    }

    /// How many chains should be running. One chain soon settles in a local optimum, so a large budget is
    /// better spent on several. Their number falls geometrically as the worst are dropped.
    pub fn chains(&self, planned_work: f64) -> usize {
        let at_first = (planned_work / WORK_FOR_ONE_CHAIN).sqrt().clamp(self.pace.min_chains, MAX_CHAINS);
        at_first.powf((1.0 - self.progress / ONE_CHAIN_AT).max(0.0)).round() as usize
    }

    /// What a room loses for having more positions than the search can afford at this point.
    pub fn position_penalty(&self, metrics: &LevelMetrics) -> f64 {
        let log_free = self.interpolate(FIRST_FREE_POSITIONS.ln(), LAST_FREE_POSITIONS.ln());
        self.pace.position_penalty * (f64::from(metrics.positions).ln() - log_free).max(0.0)
    }

    /// The boxes that a room should have at this point.
    pub fn boxes(&self, spec: &LevelSpec) -> BoxRange {
        let BoxRange { min, max } = spec.boxes;
        // Symmetric goals come in twos or fours, and cannot be added one at a time.
        let is_staged = spec.target >= self.pace.staged_boxes_from && spec.look.symmetry().is_none();
        if !is_staged || max <= FIRST_BOXES || spec.is_crowded() {
            return spec.boxes;
        }
        let stages = (max - FIRST_BOXES) as f64;
        let added = (self.progress / self.pace.all_boxes_at * stages).min(stages) as usize;
        BoxRange { min: min.min(FIRST_BOXES + added), max: FIRST_BOXES + added }
    }
}
