//! What is asked of one warehouse, and the difficulties that its boxes and size put within reach.

use std::ops::RangeInclusive;

use crate::sokoban::difficulty::band::Band;
use crate::sokoban::difficulty::rating::least_difficulty;
use crate::sokoban::generator::options::{BoxRange, Size};

/// The boxes of a warehouse when the request leaves them free.
const USUAL_BOXES: BoxRange = BoxRange { min: 8, max: 20 };
/// Unless the request insists, a size gets at most one box for this many cells.
const MIN_CELLS_PER_BOX: usize = 7;
/// With up to this many boxes, A* finishes even a level with a long detour.
pub const FEW_BOXES: usize = 5;

/// The nodes that A* may expand for a rating.
pub const RATING_NODES: u64 = 60_000;
/// Below this target the rating has to be complete, since an unfinished one would be higher.
const LOWEST_UNFINISHED: f64 = 58.0;

/// The shortest and the longest solutions that annealing reaches, in pushes for each box.
const PUSHES_PER_BOX: RangeInclusive<f64> = 3.5..=15.0;
/// Fewer boxes than this may make as long a solution as this many.
const FEWEST_COUNTED_BOXES: usize = 3;
/// To use all of a requested size, a box travels at least this far for each row and column.
const ROUTE_PER_ROW_OR_COLUMN: f64 = 0.24;
/// A solution is also no longer than this many pushes for each cell of a requested size, or in all.
const MAX_PUSHES_PER_CELL: f64 = 1.25;
const MAX_PUSHES: f64 = 300.0;
/// The share of a long solution that is detour.
pub const DETOUR_SHARE: f64 = 0.28;
/// Each box multiplies the nodes of A* by about this much in the easiest warehouse, and in the hardest.
const FEWEST_NODES_GROWTH: f64 = 2.3;
const MOST_NODES_GROWTH: f64 = 10.0;
/// With few boxes, the difficulty is about this many times the root of pushes times boxes.
const FITTED_WEIGHT: f64 = 2.7;

/// The usual work grows with the square of the boxes, and with the cells of a requested size.
const BASE_WORK: f64 = 3.0e6;
const WORK_PER_SQUARED_BOX: f64 = 9.0e4;
const WORK_PER_CELL: f64 = 4.0e4;
/// A level has about one box for this many points of its target.
const POINTS_PER_BOX: f64 = 5.5;
/// A level whose rating must be complete gets this much more to try again with, for each point of its
/// target and each box.
const WORK_PER_POINT_AND_BOX: f64 = 3.0e4;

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
        let boxes = if self.needs_complete_rating() {
            min
        } else {
            ((self.target / POINTS_PER_BOX) as usize).clamp(min, max)
        };
        let for_retries =
            if self.band.has_ceiling() { WORK_PER_POINT_AND_BOX * self.target * boxes as f64 } else { 0.0 };
        BASE_WORK
            + WORK_PER_SQUARED_BOX * boxes.pow(2) as f64
            + WORK_PER_CELL * self.size.map_or(0, Size::area) as f64
            + for_retries
    }

    /// Whether A* has to finish rating the level.
    pub(super) fn needs_complete_rating(&self) -> bool {
        self.band.has_ceiling() || self.target < LOWEST_UNFINISHED
    }
}

/// The numbers of boxes that a level may have.
pub(super) fn box_range(boxes: Option<BoxRange>, size: Option<Size>) -> BoxRange {
    let allowed = boxes.unwrap_or(BoxRange { min: 1, max: USUAL_BOXES.max });
    let max = size.map_or(usize::MAX, |size| size.area() / MIN_CELLS_PER_BOX).clamp(allowed.min, allowed.max);
    BoxRange { min: boxes.unwrap_or(USUAL_BOXES).min.min(max), max }
}

/// The lengths of solution that annealing reaches.
pub(super) fn push_range(boxes: usize, size: Option<Size>) -> RangeInclusive<u32> {
    let (width, height) = size.map_or((0, 0), Size::interior);
    let route = PUSHES_PER_BOX.start().max(ROUTE_PER_ROW_OR_COLUMN * (width + height) as f64);
    let by_size = size.map_or(MAX_PUSHES, |size| MAX_PUSHES_PER_CELL * size.area() as f64);
    let most = (PUSHES_PER_BOX.end() * boxes.max(FEWEST_COUNTED_BOXES) as f64).min(by_size).min(MAX_PUSHES);
    (route * boxes as f64).min(most) as u32..=most as u32
}

/// About the most nodes that the rating of a level with this many boxes takes.
pub(super) fn most_nodes(boxes: usize) -> f64 {
    MOST_NODES_GROWTH.powi(boxes as i32).min(RATING_NODES as f64)
}

/// About the difficulty of a warehouse of this length.
pub(super) fn expected_difficulty(boxes: usize, pushes: u32, detour_share: f64, nodes: f64) -> f64 {
    let effort = least_difficulty(nodes, pushes, (f64::from(pushes) * detour_share) as u32, boxes as u32);
    // With few boxes the fitted term of the formula decides.
    let fitted = FITTED_WEIGHT * (f64::from(pushes) * boxes as f64).sqrt();
    if boxes <= FEW_BOXES { effort.max(fitted) } else { effort }
}

/// About the lowest and the highest difficulty of a warehouse with these boxes and this size.
pub fn reachable_difficulties(boxes: Option<BoxRange>, size: Option<Size>) -> RangeInclusive<f64> {
    let BoxRange { min, max } = box_range(boxes, size);
    let fewest_nodes = FEWEST_NODES_GROWTH.powi(min as i32).min(RATING_NODES as f64);
    let lowest = expected_difficulty(min, *push_range(min, size).start(), 0.0, fewest_nodes);
    let highest = expected_difficulty(max, *push_range(max, size).end(), DETOUR_SHARE, most_nodes(max));
    lowest..=highest.max(lowest)
}
