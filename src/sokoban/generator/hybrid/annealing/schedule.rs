//! The annealing schedule: how the temperature, the number of chains and the size of the rooms change between
//! the start of a level's work and its end.
//!
//! A reverse search costs as much as the room has positions, and each box multiplies those. So the shape of a
//! hard room is found first, with few boxes and a penalty on positions, while thousands of changes are cheap.
//! Then the penalty eases, and boxes are added one at a time.

use super::start_search::PositionLimit;
use crate::sokoban::generator::hybrid::look::Look;
use crate::sokoban::generator::hybrid::pace::Pace;
use crate::sokoban::generator::hybrid::spec::LevelSpec;
use crate::sokoban::generator::model::metrics::LevelMetrics;
use crate::sokoban::generator::options::BoxRange;

/// A wild level has no prices of looks to climb over, and each change to a symmetric one is two changes.
const WILD_TEMPERATURE_FACTOR: f64 = 0.7;
const SYMMETRIC_TEMPERATURE_FACTOR: f64 = 1.7;
/// The most boxes at the start, when boxes are added in stages.
const FIRST_BOXES: usize = 2;
/// A room earns its next box when this much difficulty for each missing one would bring it to the goal, which lies
/// this share of the way from the bottom of the band to the target.
const DIFFICULTY_PER_BOX: f64 = 6.5;
const EARLY_GOAL_SHARE: f64 = 0.3;
/// The planned work that suits a single chain. The chains grow with the square root of the work, so that more
/// work gives both more chains and longer ones.
const WORK_FOR_ONE_CHAIN: f64 = 1.5e6;
const MAX_CHAINS: f64 = 16.0;
/// The progress at which only the best chain is left, and gets all of the remaining work.
const ONE_CHAIN_AT: f64 = 0.7;

/// A new box always multiplies the positions, so it lets them grow by this factor more.
const GROWTH_FOR_NEW_BOX: f64 = 3.0;
/// These positions are allowed on top, so that a tiny room can grow.
const POSITION_ALLOWANCE: f64 = 200.0;
/// A room with this many times the free positions has to shrink. It may gain no floor, and hardly any positions.
const OVERSIZED: f64 = 2.5;
const OVERSIZED_GROWTH: f64 = 1.2;
/// The limit of positions times words in any search, which bounds its memory.
const MAX_POSITION_WORDS: usize = 1_000_000;
/// With no complete search to compare with, a search turns to a beam after this share of the planned work,
/// within these limits of positions.
const BEAM_AFTER_SHARE: f64 = 1.0 / 400.0;
const MIN_POSITIONS_BEFORE_BEAM: f64 = 1500.0;
const MAX_POSITIONS_BEFORE_BEAM: f64 = 50_000.0;
/// Where no level is needed early, a box may force a beam only at this many times the progress at which all are due.
const BEAM_FOR_BOXES_FROM: f64 = 1.6;
/// A crowded room cannot be searched completely, so its search turns to a beam almost at once.
const CROWDED_POSITIONS_BEFORE_BEAM: usize = 300;

#[derive(Clone, Copy)]
pub struct Schedule {
    /// The share of the level's planned work that is done, from 0 to 1.
    pub progress: f64,
    pub pace: Pace,
    /// The boxes that a room may have ahead of the schedule.
    pub earned_boxes: usize,
}

impl Schedule {
    fn interpolate(&self, [first, last]: [f64; 2]) -> f64 {
        first + (last - first) * self.progress
    }

    pub fn temperature(&self, spec: &LevelSpec) -> f64 {
        let factor = match spec.look {
            Look::Wild => WILD_TEMPERATURE_FACTOR,
            Look::Compact(..) => 1.0,
            Look::Symmetric(..) => SYMMETRIC_TEMPERATURE_FACTOR,
        };
        factor * self.interpolate(self.pace.temperatures)
    }

    /// How many chains should be running. One chain soon settles in a local optimum, so a large budget is
    /// better spent on several. Their number falls geometrically as the worst are dropped.
    pub fn chains(&self, planned_work: f64) -> usize {
        let at_first = (planned_work / WORK_FOR_ONE_CHAIN).sqrt().clamp(self.pace.min_chains, MAX_CHAINS);
        at_first.powf((1.0 - self.progress / ONE_CHAIN_AT).max(0.0)).round() as usize
    }

    fn log_free_positions(&self) -> f64 {
        self.interpolate(self.pace.free_positions.map(f64::ln))
    }

    /// What a room loses for having more positions than the search can afford at this point.
    pub fn position_penalty(&self, metrics: &LevelMetrics) -> f64 {
        self.pace.position_penalty * (f64::from(metrics.positions).ln() - self.log_free_positions()).max(0.0)
    }

    /// Whether a room has far more positions than that.
    pub fn is_oversized(&self, metrics: &LevelMetrics) -> bool {
        !metrics.used_beam && f64::from(metrics.positions) > OVERSIZED * self.log_free_positions().exp()
    }

    /// How many positions the reverse search of a room with `boxes` may meet, and what it does then. `parent`
    /// describes the room that it was mutated from.
    pub fn position_limit(
        &self,
        spec: &LevelSpec,
        boxes: usize,
        parent: Option<LevelMetrics>,
        planned_work: f64,
    ) -> PositionLimit {
        let Some(parent) = parent.filter(|parent| !parent.used_beam) else {
            let affordable =
                (planned_work * BEAM_AFTER_SHARE).clamp(MIN_POSITIONS_BEFORE_BEAM, MAX_POSITIONS_BEFORE_BEAM);
            return PositionLimit::ThenBeam(if spec.is_crowded() {
                CROWDED_POSITIONS_BEFORE_BEAM
            } else {
                affordable as usize
            });
        };
        let has_new_box = boxes > parent.boxes as usize;
        let is_demanded_box = has_new_box && (parent.boxes as usize) < spec.boxes.min;
        let growth = if self.is_oversized(&parent) && spec.allows_but_for_boxes(&parent) && !is_demanded_box {
            OVERSIZED_GROWTH
        } else {
            self.pace.max_position_growth
                * GROWTH_FOR_NEW_BOX.powi(boxes.saturating_sub(parent.boxes as usize) as i32)
        };
        let limit = ((f64::from(parent.positions) * growth + POSITION_ALLOWANCE) as usize)
            .min(MAX_POSITION_WORDS / spec.words);
        // A box that the request demands has to be added in the end, even if the room then needs a beam.
        if is_demanded_box
            && (spec.pace.needs_fallback || self.progress > BEAM_FOR_BOXES_FROM * self.pace.all_boxes_at)
        {
            PositionLimit::ThenBeam(limit)
        } else {
            PositionLimit::ThenGiveUp(limit)
        }
    }

    /// Notes a room that a chain has reached, whose level has about this difficulty.
    pub fn note_room(&mut self, spec: &LevelSpec, metrics: &LevelMetrics, difficulty: f64) {
        let (boxes, goal) =
            (metrics.boxes as usize, spec.band.low + EARLY_GOAL_SHARE * (spec.target - spec.band.low));
        let to_come = DIFFICULTY_PER_BOX * spec.boxes.max.saturating_sub(boxes) as f64;
        if difficulty + to_come >= goal && spec.allows_but_for_boxes(metrics) {
            self.earned_boxes = self.earned_boxes.max(boxes + 1);
        }
    }

    /// The boxes that a room should have at this point.
    pub fn boxes(&self, spec: &LevelSpec) -> BoxRange {
        let BoxRange { min, max } = spec.boxes;
        if spec.target < self.pace.staged_boxes_from || max <= FIRST_BOXES || spec.is_crowded() {
            return spec.boxes;
        }
        let stages = (max - FIRST_BOXES) as f64;
        let added = (self.progress / self.pace.all_boxes_at * stages).min(stages) as usize;
        let added = added.max(self.earned_boxes.min(max).saturating_sub(FIRST_BOXES));
        BoxRange { min: min.min(FIRST_BOXES + added), max: FIRST_BOXES + added }
    }
}
