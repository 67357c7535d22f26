//! What one level of a pack should be: its difficulty, boxes, grid and share of the work.
//!
//! The curves here are fitted to what hardening reaches, over many seeds, with its usual work.

use rand::RngExt;

use crate::random::Rng;
use crate::sokoban::Band;
use crate::sokoban::generator::hybrid::annealing::reverse_bfs::Traits;
use crate::sokoban::generator::request::{Boxes, Request};

/// The ends of a pack's climb when the request leaves them open.
const GENTLEST: f64 = 8.0;
const HARDEST_BY_DEFAULT: f64 = 76.0;
const HARDEST: f64 = 90.0;
/// A grid of free size gives each box at least this many cells.
const CELLS_PER_BOX: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Aim {
    pub target: f64,
    pub band: Band,
    pub boxes: Boxes,
    /// The grid inside the outer wall.
    pub width: usize,
    pub height: usize,
    /// The floor must reach all four sides.
    pub fills_grid: bool,
    /// For a large set. Nothing may then start on a goal, which Boxoban's layout has no symbol for.
    pub is_bulk: bool,
    /// The target as it would be in a free room that takes as much work to reach.
    strain: f64,
}

/// About the hardest that the request's size and boxes allow.
fn ceiling(request: &Request) -> f64 {
    let by_size = request.size.map(|size| 36.0 * (size.area() as f64).ln() - 75.0);
    let by_boxes = request.boxes.map(|boxes| 30.0 + 24.0 * (boxes.most as f64).ln());
    by_size.into_iter().chain(by_boxes).fold(HARDEST, f64::min).max(GENTLEST)
}

/// The lowest and highest target for a request: its band, cut to what size and boxes allow.
pub fn climb(request: &Request) -> (f64, f64) {
    let Band { low, high } = request.difficulty;
    let margin = ((high - low) / 4.0).min(2.0);
    let open_end = if request.difficulty == Band::ANY { HARDEST_BY_DEFAULT } else { HARDEST };
    let top = ceiling(request).min(open_end).clamp(low + margin, high - margin);
    let for_boxes = request.boxes.map(|boxes| 6.0 + 2.2 * boxes.fewest as f64);
    let for_size = request.size.map(|size| 6.0 + 0.06 * size.area() as f64);
    let least = for_boxes.into_iter().chain(for_size).fold(if low > 0.0 { low } else { GENTLEST }, f64::max);
    (least.clamp(low + margin, top), top)
}

/// The target of each level, in equal steps. A single level stands in the middle.
pub fn target((low, high): (f64, f64), index: usize, count: usize) -> f64 {
    low + (high - low) * if count == 1 { 0.5 } else { index as f64 / (count - 1) as f64 }
}

/// The most cells that `free_grid` can give for a request.
pub fn largest_free_area(request: &Request) -> usize {
    request.boxes.map_or(0, |boxes| CELLS_PER_BOX * boxes.fewest).max(64)
}

/// A grid for a level whose size is free: one word unless the boxes need more. Each later pass
/// has more space, since small rooms are few.
fn free_grid(target: f64, boxes: usize, pass: u64, rng: &mut Rng) -> (usize, usize) {
    let area = (14.0 + 0.8 * target + 6.0 * pass as f64).min(64.0).max((CELLS_PER_BOX * boxes) as f64);
    let height = (area / rng.random_range(0.95..1.6)).sqrt().round();
    ((area / height) as usize, height as usize)
}

impl Aim {
    pub fn new(request: &Request, target: f64, pass: u64, rng: &mut Rng) -> Self {
        let (fewest, most) = match target as u32 {
            0..8 => (1, 2),
            8..20 if request.size.is_some_and(|size| size.area() < 20) => (1, 2),
            8..20 => (2, 2),
            20..32 => (2, 3),
            32..42 => (3, 3),
            42..62 => (3, 4),
            62..78 => (3, 5),
            _ => (3, 6),
        };
        // A small room that is near its ceiling gets there only by being packed.
        let most = most
            + usize::from(
                request.size.is_some_and(|size| size.area() < 49) && target > ceiling(request) - 8.0,
            ) * 2;
        let roomy_limit = request.size.map_or(usize::MAX, |size| size.most_boxes() * 2 / 3);
        let allowed = request.boxes.unwrap_or(Boxes { fewest: 1, most: usize::MAX });
        let fit = |count: usize| count.min(roomy_limit).clamp(allowed.fewest, allowed.most);
        let boxes = Boxes { fewest: fit(fewest), most: fit(most) };
        let (width, height) =
            request.size.map_or_else(|| free_grid(target, boxes.most, pass, rng), |size| size.interior());
        let strain = target + 0.5 * (60.0 - ceiling(request)).max(0.0);
        Self {
            target,
            band: request.difficulty,
            boxes,
            width,
            height,
            fills_grid: request.size.is_some(),
            is_bulk: false,
            strain,
        }
    }

    /// Positions to search when the request sets no budget: e-fold for every seven points, until
    /// more work buys little.
    pub fn usual_work(&self) -> f64 {
        let unbounded = 5.0e7 * ((self.strain - 68.0) / 7.0).exp();
        let most = if self.band.low >= 60.0 { 4.0e7 } else { 2.5e7 };
        let for_size = 1.5e4 * (self.width * self.height).saturating_sub(64) as f64;
        let for_boxes = 4.0e5 * self.boxes.fewest.saturating_sub(4) as f64;
        1.5e5 + unbounded.min(most) + for_size + for_boxes
    }

    /// The most pushes that a level this easy should take. Length alone is tedium.
    pub fn most_pushes(&self) -> u32 {
        let for_difficulty = 4.0 + 0.2 * self.target + 0.024 * self.target * self.target;
        let for_size = if self.fills_grid { (self.width + self.height).saturating_sub(16) } else { 0 };
        (for_difficulty as u32).max(2 * self.boxes.fewest as u32) + for_size as u32
    }

    /// The floor that keeps a level of a chosen size from being a few corridors in solid rock.
    pub fn least_floor(&self) -> usize {
        if self.fills_grid {
            (self.width * self.height * 2 / 5).min(3 * (self.width + self.height))
        } else {
            0
        }
    }

    /// Whether the fewest boxes allowed already give a usual room too many positions for a full
    /// survey. It counts the ways to place them on the part of the floor that is not dead.
    pub fn is_crowded(&self) -> bool {
        let live = 0.7 * self.least_floor().max(40) as f64;
        let placings = (0..self.boxes.fewest).map(|placed| (live - placed as f64) / (placed + 1) as f64);
        self.boxes.fewest > 8 || placings.product::<f64>() > 400_000.0
    }

    /// Whether a level with these traits could be handed out, whatever its difficulty.
    pub fn allows(&self, traits: &Traits) -> bool {
        traits.idle_boxes == 0
            && !(self.is_bulk && traits.boxes_on_goals > 0)
            && self.boxes.contains(traits.boxes as usize)
            && !(self.fills_grid && traits.floor_span_missing > 0)
    }
}
