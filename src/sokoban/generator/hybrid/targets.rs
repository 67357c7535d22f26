//! The target difficulty of each level: the request's band, cut down to what its size and boxes allow.
//!
//! The curves here are fitted to what annealing reaches with its usual work, over many seeds.

use super::variety::is_all_warehouses;
use crate::sokoban::difficulty::band::Band;
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::warehouse;

/// The lowest target when the band starts at 0.
const DEFAULT_LOWEST: f64 = 8.0;
/// The highest target when the request allows any difficulty.
const DEFAULT_HIGHEST: f64 = 76.0;
/// No target is above this, unless the band itself starts higher.
const HIGHEST: f64 = 90.0;
/// Targets keep this far inside the band, so that a level which narrowly misses its target is still in it.
const BAND_MARGIN: f64 = 2.0;
/// In a narrow band the margin is only this share of the band's width.
const MAX_MARGIN_SHARE: f64 = 0.25;

/// The hardest level within reach, by the logarithm of the area and by that of the number of boxes.
const HARDEST_BY_LOG_AREA: LinearFit = LinearFit { intercept: -75.0, slope: 36.0 };
const HARDEST_BY_LOG_BOXES: LinearFit = LinearFit { intercept: 30.0, slope: 24.0 };
/// The easiest level within reach, by the area and by the number of boxes.
const EASIEST_BY_AREA: LinearFit = LinearFit { intercept: 6.0, slope: 0.06 };
const EASIEST_BY_BOXES: LinearFit = LinearFit { intercept: 6.0, slope: 2.2 };

/// The golden ratio less 1. Its multiples, taken modulo 1, form a low-discrepancy sequence.
const GOLDEN_RATIO_FRACTION: f64 = 0.618_033_988_749_895;

struct LinearFit {
    intercept: f64,
    slope: f64,
}

impl LinearFit {
    fn at(&self, x: f64) -> f64 {
        self.intercept + self.slope * x
    }
}

/// About the highest difficulty that the request's size and boxes allow.
pub fn reachable_difficulty(request: &Request) -> f64 {
    let by_size = request.size.map(|size| HARDEST_BY_LOG_AREA.at((size.area() as f64).ln()));
    let by_boxes = request.boxes.map(|boxes| HARDEST_BY_LOG_BOXES.at((boxes.max as f64).ln()));
    by_size.into_iter().chain(by_boxes).fold(HIGHEST, f64::min).max(DEFAULT_LOWEST)
}

/// The targets of the easiest and of the hardest level.
#[derive(Clone, Copy)]
pub struct TargetRange {
    lowest: f64,
    highest: f64,
}

impl TargetRange {
    pub fn of(request: &Request) -> Self {
        let Band { low, high } = request.difficulty;
        let margin = ((high - low) * MAX_MARGIN_SHARE).min(BAND_MARGIN);
        let limit = if request.difficulty == Band::ANY { DEFAULT_HIGHEST } else { HIGHEST };
        if is_all_warehouses(request) {
            let (easiest, hardest) =
                warehouse::reachable_difficulties(request.boxes, request.size).into_inner();
            let highest = hardest.min(HIGHEST).clamp(low + margin, high - margin);
            return Self { lowest: easiest.clamp(low + margin, highest), highest };
        }
        let highest = reachable_difficulty(request).min(limit).clamp(low + margin, high - margin);
        let by_boxes = request.boxes.map(|boxes| EASIEST_BY_BOXES.at(boxes.min as f64));
        let by_size = request.size.map(|size| EASIEST_BY_AREA.at(size.area() as f64));
        let by_band = if low > 0.0 { low } else { DEFAULT_LOWEST };
        let lowest = by_boxes.into_iter().chain(by_size).fold(by_band, f64::max);
        Self { lowest: lowest.clamp(low + margin, highest), highest }
    }

    /// The part of this range that the difficulties which were reached show to be possible.
    pub fn narrowed_to(self, reached: &[f64]) -> Self {
        let highest = reached.iter().copied().fold(self.lowest, f64::max).min(self.highest);
        Self { lowest: reached.iter().copied().fold(highest, f64::min).max(self.lowest), highest }
    }

    /// The target of a level of a pack. Targets rise in equal steps, and a single level gets the middle.
    pub fn in_equal_steps(self, index: usize, count: usize) -> f64 {
        self.at(if count == 1 { 0.5 } else { index as f64 / (count - 1) as f64 })
    }

    /// The target of a level of a large set. Any run of consecutive indices, such as a shard, covers the
    /// range evenly.
    pub fn scattered(self, index: usize) -> f64 {
        self.at((index as f64 * GOLDEN_RATIO_FRACTION).fract())
    }

    fn at(self, share: f64) -> f64 {
        self.lowest + (self.highest - self.lowest) * share
    }
}
