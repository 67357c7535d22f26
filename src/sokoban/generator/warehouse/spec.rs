//! What is asked of one warehouse, and the difficulties that its boxes and size put within reach.

use std::ops::RangeInclusive;

use crate::sokoban::difficulty::band::Band;
use crate::sokoban::difficulty::rating::least_difficulty;
use crate::sokoban::generator::options::{BoxRange, Size};

/// The boxes of a warehouse when the request leaves them free.
const USUAL_BOXES: BoxRange = BoxRange { min: 8, max: 20 };
/// A requested size then gets at most one box for this many cells, and at least one for that many.
const CELLS_PER_BOX: RangeInclusive<usize> = 8..=26;

/// The nodes that A* may expand for a rating.
pub const RATING_NODES: u64 = 60_000;
/// Below this target the rating has to be complete, since an unfinished one would be higher.
const LOWEST_UNFINISHED: f64 = 58.0;

/// The shortest and the longest solutions that annealing reaches, in pushes for each box.
pub const PUSHES_PER_BOX: RangeInclusive<f64> = 3.5..=15.0;
/// A solution is also no longer than this many pushes for each cell of a requested size, or in all.
const MAX_PUSHES_PER_CELL: f64 = 1.4;
const MAX_PUSHES: f64 = 300.0;
/// The share of a long solution that is detour.
pub const DETOUR_SHARE: f64 = 0.28;
/// A* expands about this many nodes in the easiest warehouse, for each box.
const FEWEST_NODES_PER_BOX: f64 = 100.0;

/// The usual work for each box, and for each cell of a requested size.
const WORK_PER_BOX: f64 = 1.1e6;
const WORK_PER_CELL: f64 = 2.0e4;
/// A level whose rating must be complete gets this much more for each point of its target, to try again with.
const WORK_PER_POINT: f64 = 1.5e5;

#[derive(Clone, Copy, Debug)]
pub struct WarehouseSpec {
    /// The difficulty to aim for.
    pub target: f64,
    /// The difficulties that are acceptable.
    pub band: Band,
    pub boxes: Option<BoxRange>,
    pub size: Option<Size>,
}

impl WarehouseSpec {
    /// The work that this level gets when the request has no budget.
    pub fn usual_work(&self) -> f64 {
        let BoxRange { min, max } = box_range(self.boxes, self.size);
        let boxes = ((self.target / 5.0) as usize).clamp(min, max).max(USUAL_BOXES.min);
        let for_retries = if self.band.has_ceiling() { WORK_PER_POINT * self.target } else { 0.0 };
        WORK_PER_BOX * boxes as f64 + WORK_PER_CELL * self.size.map_or(0, Size::area) as f64 + for_retries
    }

    /// Whether A* has to finish rating the level.
    pub(super) fn needs_complete_rating(&self) -> bool {
        self.band.has_ceiling() || self.target < LOWEST_UNFINISHED
    }
}

/// The numbers of boxes that a level may have.
pub(super) fn box_range(boxes: Option<BoxRange>, size: Option<Size>) -> BoxRange {
    let allowed = boxes.unwrap_or(BoxRange { min: 1, max: USUAL_BOXES.max });
    let area = size.map(Size::area);
    let max = area.map_or(usize::MAX, |area| area / CELLS_PER_BOX.start()).clamp(allowed.min, allowed.max);
    let min = area.map_or(0, |area| area / CELLS_PER_BOX.end()).max(boxes.unwrap_or(USUAL_BOXES).min);
    BoxRange { min: min.min(max), max }
}

/// The most pushes that annealing reaches.
pub(super) fn most_pushes(boxes: usize, size: Option<Size>) -> f64 {
    let by_size = size.map_or(MAX_PUSHES, |size| MAX_PUSHES_PER_CELL * size.area() as f64);
    (PUSHES_PER_BOX.end() * boxes as f64).min(by_size).min(MAX_PUSHES)
}

/// About the lowest and the highest difficulty of a warehouse with these boxes and this size.
pub fn reachable_difficulties(boxes: Option<BoxRange>, size: Option<Size>) -> RangeInclusive<f64> {
    let BoxRange { min, max } = box_range(boxes, size);
    let shortest = PUSHES_PER_BOX.start() * min as f64;
    let lowest = least_difficulty(FEWEST_NODES_PER_BOX * min as f64, shortest as u32, 2, min as u32);
    let longest = most_pushes(max, size);
    let highest =
        least_difficulty(RATING_NODES as f64, longest as u32, (longest * DETOUR_SHARE) as u32, max as u32);
    lowest..=highest.max(lowest)
}
