//! The specification of one level: its target difficulty, its look, its boxes, its grid and its share of the work.
//!
//! The curves here are fitted to what annealing reaches with its usual work, over many seeds.

use std::ops::Range;

use rand::RngExt;

use super::look::Look;
use super::pace::Pace;
use super::targets::reachable_difficulty;
use super::variety::{Variety, draw_symmetry};
use crate::random::Rng;
use crate::sokoban::bitboards::grid::words_for;
use crate::sokoban::difficulty::band::Band;
use crate::sokoban::generator::model::locks::Locks;
use crate::sokoban::generator::model::metrics::LevelMetrics;
use crate::sokoban::generator::options::BoxRange;
use crate::sokoban::generator::request::Request;
use crate::sokoban::ideas::Idea;
use crate::sokoban::model::style::Style;

/// The cells of one word of a bitboard. A grid that fits one word is the fastest to search.
const ONE_WORD_AREA: usize = 64;

// The number of boxes.

/// In a grid with fewer cells than this, an easy level may have a single box.
const TINY_AREA: usize = 20;
/// A grid with fewer cells than this gets near its highest difficulty only by being packed with boxes.
const SMALL_AREA: usize = 49;
/// So within this many points of that difficulty it may have this many more boxes.
const NEAR_HIGHEST_DIFFICULTY: f64 = 8.0;
const EXTRA_BOXES_WHEN_PACKED: usize = 2;

// The grid, when the request leaves the size free.

/// The area starts from this, and grows with the target because harder levels need more space.
const BASE_AREA: f64 = 14.0;
const AREA_PER_TARGET: f64 = 0.8;
/// Each retry gets more space, because small rooms are few and the last try may have repeated one.
const AREA_PER_ATTEMPT: f64 = 6.0;
/// The grid has at least this many cells for each box, even if it then needs more than one word.
const CELLS_PER_BOX: usize = 8;
/// The ratio of width to height is drawn from this range, so that the levels of a pack vary in shape.
const ASPECT_RATIOS: Range<f64> = 0.75..1.6;
/// A symmetric room needs this many more cells for the same difficulty.
const EXTRA_AREA_FOR_SYMMETRY: f64 = 10.0;

// The usual work.

/// What even the easiest level gets.
const BASE_WORK: f64 = 1.5e5;
/// The work for difficulty grows exponentially. It is `REFERENCE_WORK` at `REFERENCE_TARGET`, and grows by a
/// factor of e for every `POINTS_PER_E_FOLD`.
const REFERENCE_WORK: f64 = 5.0e7;
const REFERENCE_TARGET: f64 = 68.0;
const POINTS_PER_E_FOLD: f64 = 6.3;
/// Beyond this, more work buys little difficulty.
const MAX_WORK_FOR_DIFFICULTY: f64 = 1.3e7;
/// A band that starts at `HARD_BAND` or higher gets more, because a level that falls short is lost.
const MAX_WORK_FOR_HARD_BAND: f64 = 4.0e7;
const HARD_BAND: f64 = 60.0;
/// Hard symmetric rooms are rare, and get this many times as much.
const SYMMETRIC_WORK_FACTOR: f64 = 3.0;
/// For each cell beyond the first word, since a larger grid has more walls to get right.
const WORK_PER_EXTRA_CELL: f64 = 1.5e4;
/// For each box that the level must have beyond `USUAL_BOXES`, since each makes every search dearer.
const WORK_PER_EXTRA_BOX: f64 = 4.0e5;
const USUAL_BOXES: usize = 4;
/// Where size or boxes keep the reachable difficulty below this, every target is harder to hit. It then gets
/// the work of a target that is higher by `CONSTRAINED_TARGET_SHARE` of the gap.
const UNCONSTRAINED_DIFFICULTY: f64 = 60.0;
const CONSTRAINED_TARGET_SHARE: f64 = 0.5;

// The longest solution.

/// The most pushes are a quadratic in the target, with these coefficients.
const BASE_PUSHES: f64 = 4.0;
const PUSHES_PER_TARGET: f64 = 0.2;
const PUSHES_PER_TARGET_SQUARED: f64 = 0.024;
/// However easy the level is, each box may be pushed this often.
const PUSHES_PER_BOX: u32 = 2;
/// A requested size allows one more push for each row or column beyond this many in all (an 8x8 grid).
const USUAL_ROWS_AND_COLUMNS: usize = 16;

// The least floor, when the request gives a size.

/// The floor covers this much of the grid.
const MIN_FLOOR_PERCENT: usize = 40;
/// A large grid needs only this much for each row and column, since more floor is too slow to search.
const MIN_FLOOR_PER_ROW_OR_COLUMN: usize = 3;

// When a room is too crowded for a complete search.

/// A usual room has at least this much floor.
const USUAL_FLOOR: usize = 40;
/// The share of the floor that is not dead squares, and so can hold a box.
const LIVE_FLOOR_SHARE: f64 = 0.7;
/// A complete search is too slow with more ways to place the boxes than this, or with more boxes.
const MAX_SEARCHABLE_PLACEMENTS: f64 = 400_000.0;
const MAX_SEARCHABLE_BOXES: usize = 8;

/// A level's place in its request.
#[derive(Clone, Copy)]
pub struct Slot {
    pub index: usize,
    /// The difficulty to aim for.
    pub target: f64,
    /// The number of earlier tries at this level.
    pub attempt: u64,
    /// Whether the usual styles have failed, so that a mixed request now takes a wild level.
    pub is_last_resort: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct LevelSpec {
    /// The difficulty to aim for.
    pub target: f64,
    /// The difficulties that are acceptable.
    pub band: Band,
    pub boxes: BoxRange,
    /// The size of the grid inside the outer wall.
    pub width: usize,
    pub height: usize,
    /// The words of bitboard that the grid needs.
    pub words: usize,
    /// Whether the floor must reach all four sides, because the request gives a size.
    pub must_fill_grid: bool,
    pub pace: Pace,
    pub look: Look,
    /// The idea that the solution should show.
    pub idea: Option<Idea>,
    pub locks: Locks,
    /// The target that would take as much work to reach if size and boxes were free.
    equivalent_target: f64,
}

impl LevelSpec {
    pub fn new(request: &Request, slot: Slot, pace: Pace, rng: &mut Rng) -> Self {
        let (Slot { index, target, .. }, variety) = (slot, Variety::new(request.seed));
        let style = variety.style(request, index, target, slot.is_last_resort);
        let mut boxes = boxes_for(request, style, target);
        let (mut width, mut height) = match request.size {
            Some(size) => size.interior(),
            None => free_grid_size(slot, style, boxes.max, rng),
        };
        let mut symmetry = None;
        if style == Style::Symmetric {
            // An odd number of goals needs a middle column or row to stand on.
            if boxes.min % 2 == 1 && width % 2 == 0 && height % 2 == 0 {
                match request.size {
                    None => (width, height) = odd_width(width, height),
                    Some(_) => boxes = with_even_count(boxes, request),
                }
            }
            symmetry = draw_symmetry(width, height, boxes, target, rng);
        }
        let look = variety.look(style, symmetry, index);
        let constraint = (UNCONSTRAINED_DIFFICULTY - reachable_difficulty(request)).max(0.0);
        Self {
            target,
            band: request.difficulty,
            boxes,
            width,
            height,
            words: words_for(width, height),
            must_fill_grid: request.size.is_some(),
            pace,
            look,
            idea: variety.idea(index, target, boxes).filter(|_| pace.seeks_idea && look != Look::Wild),
            locks: Locks::default(),
            equivalent_target: target + CONSTRAINED_TARGET_SHARE * constraint,
        }
    }

    /// The work that this level gets when the request has no budget.
    pub fn usual_work(&self) -> f64 {
        let for_difficulty =
            REFERENCE_WORK * ((self.equivalent_target - REFERENCE_TARGET) / POINTS_PER_E_FOLD).exp();
        let limit = if self.band.low >= HARD_BAND { MAX_WORK_FOR_HARD_BAND } else { MAX_WORK_FOR_DIFFICULTY };
        let for_size = WORK_PER_EXTRA_CELL * (self.width * self.height).saturating_sub(ONE_WORD_AREA) as f64;
        let for_boxes = WORK_PER_EXTRA_BOX * self.boxes.min.saturating_sub(USUAL_BOXES) as f64;
        let factor = if self.look.symmetry().is_some() { SYMMETRIC_WORK_FACTOR } else { 1.0 };
        BASE_WORK + factor * for_difficulty.min(limit) + for_size + for_boxes
    }

    /// The most pushes that the solution may have. An easy level that is long is only tedious.
    pub fn max_pushes(&self) -> u32 {
        let target = self.target;
        let for_difficulty =
            BASE_PUSHES + PUSHES_PER_TARGET * target + PUSHES_PER_TARGET_SQUARED * target * target;
        let for_size = if self.must_fill_grid {
            (self.width + self.height).saturating_sub(USUAL_ROWS_AND_COLUMNS)
        } else {
            0
        };
        (for_difficulty as u32).max(PUSHES_PER_BOX * self.boxes.min as u32) + for_size as u32
    }

    /// The fewest floor cells. They keep a level of a requested size from being a few corridors in solid
    /// wall.
    pub fn min_floor(&self) -> usize {
        if !self.must_fill_grid {
            return 0;
        }
        let by_area = self.width * self.height * MIN_FLOOR_PERCENT / 100;
        by_area.min(MIN_FLOOR_PER_ROW_OR_COLUMN * (self.width + self.height))
    }

    /// Whether even the fewest boxes give a usual room too many positions for a complete reverse search.
    pub fn is_crowded(&self) -> bool {
        let live_floor = LIVE_FLOOR_SHARE * self.min_floor().max(USUAL_FLOOR) as f64;
        // The binomial coefficient: the ways to choose a cell for each box.
        let placements: f64 =
            (0..self.boxes.min).map(|placed| (live_floor - placed as f64) / (placed + 1) as f64).product();
        self.boxes.min > MAX_SEARCHABLE_BOXES || placements > MAX_SEARCHABLE_PLACEMENTS
    }

    /// Whether a level meets every requirement other than its difficulty.
    pub fn allows(&self, metrics: &LevelMetrics) -> bool {
        self.boxes.contains(metrics.boxes as usize) && self.allows_but_for_boxes(metrics)
    }

    /// The same, whatever the number of boxes. Annealing may begin with too few.
    pub fn allows_but_for_boxes(&self, metrics: &LevelMetrics) -> bool {
        metrics.idle_boxes == 0
            && metrics.broken_locks == 0
            && (self.pace.allows_start_on_goal || metrics.boxes_on_goals == 0)
            && !(self.must_fill_grid && metrics.floor_span_missing > 0)
    }
}

/// The boxes that suit a target, within what the request allows.
fn boxes_for(request: &Request, style: Style, target: f64) -> BoxRange {
    let is_smaller_than = |area: usize| request.size.is_some_and(|size| size.area() < area);
    let (min, mut max) = match target as u32 {
        // Symmetric goals mostly come in pairs.
        28..52 if style == Style::Symmetric => (3, 4),
        52.. if style == Style::Symmetric => (4, 6),
        0..8 => (1, 2),
        8..20 if is_smaller_than(TINY_AREA) => (1, 2),
        8..20 => (2, 2),
        20..32 => (2, 3),
        32..42 => (3, 3),
        42..62 => (3, 4),
        62..78 => (3, 5),
        _ => (3, 6),
    };
    if is_smaller_than(SMALL_AREA) && target > reachable_difficulty(request) - NEAR_HIGHEST_DIFFICULTY {
        max += EXTRA_BOXES_WHEN_PACKED;
    }
    // Unless the request insists, a third of the grid's capacity stays free, so that the boxes can move.
    let comfortable = request.size.map_or(usize::MAX, |size| size.box_capacity() * 2 / 3);
    let allowed = request.boxes.unwrap_or(BoxRange { min: 1, max: usize::MAX });
    let fit = |count: usize| count.min(comfortable).clamp(allowed.min, allowed.max);
    BoxRange { min: fit(min), max: fit(max) }
}

/// The range widened to an even count, if the request allows one.
fn with_even_count(boxes: BoxRange, request: &Request) -> BoxRange {
    let is_allowed = |count: usize| count > 0 && request.boxes.is_none_or(|allowed| allowed.contains(count));
    let even = [boxes.min + 1, boxes.min - 1].into_iter().find(|&count| is_allowed(count));
    even.map_or(boxes, |even| BoxRange { min: boxes.min.min(even), max: boxes.max.max(even) })
}

/// A grid of about the same size whose width is odd, and that needs no more words.
fn odd_width(width: usize, height: usize) -> (usize, usize) {
    if words_for(width + 1, height) == words_for(width, height) {
        (width + 1, height)
    } else {
        (width + 1, height - 1)
    }
}

/// The width and height of the grid for a level whose size is free.
fn free_grid_size(slot: Slot, style: Style, boxes: usize, rng: &mut Rng) -> (usize, usize) {
    let for_style = if style == Style::Symmetric { EXTRA_AREA_FOR_SYMMETRY } else { 0.0 };
    let wanted =
        BASE_AREA + AREA_PER_TARGET * slot.target + AREA_PER_ATTEMPT * slot.attempt as f64 + for_style;
    let area = wanted.min(ONE_WORD_AREA as f64).max((CELLS_PER_BOX * boxes) as f64);
    let height = (area / rng.random_range(ASPECT_RATIOS)).sqrt().round();
    ((area / height) as usize, height as usize)
}
