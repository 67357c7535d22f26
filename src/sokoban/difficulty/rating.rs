//! The formula for a level's difficulty, from 0 to 100.
//!
//! `raw = 2·ln(1 + nodes) + 10.5·√surprise − 2.8·√choices`. `nodes` is the number of positions that optimal
//! A* expands, and `SolutionFeatures` explains the other two. The weights were fitted to how often players
//! fail, by `calibration::regression`. Above 80 the scale is compressed, so that it nears 100 and never
//! passes it.

use super::solution_features::SolutionFeatures;

/// The weights of the three `terms`.
pub(crate) const WEIGHTS: [f64; 3] = [2.0, 10.5, -2.8];
/// The points of difficulty that stand for one unit in the log odds of a player failing.
pub(crate) const POINTS_PER_LOG_ODDS: f64 = 24.0;
/// The size, in words of boxes, of the retrograde table that a rating may build. It is fixed so that a rating
/// does not depend on any budget.
pub(crate) const RETROGRADE_WORDS: usize = 300_000;
/// In `fallback_estimate`, the points for each unit in the natural logarithm of nodes.
pub(crate) const FALLBACK_NODES_WEIGHT: f64 = 3.6;
/// A difficulty is never below this share of `fallback_estimate`. The fitted formula falls to nothing for a
/// level with many boxes and many right moves, but such a level is still long.
const MIN_SHARE_OF_FALLBACK: f64 = 0.4;
/// The difficulty above which the scale is compressed.
const COMPRESSION_START: f64 = 80.0;

/// The three terms of the formula, before they are weighted.
pub(crate) fn terms(nodes: f64, features: &SolutionFeatures) -> [f64; 3] {
    [nodes.ln_1p(), features.surprise.sqrt(), f64::from(features.choices).sqrt()]
}

/// An estimate that needs no shortest solution. It rises with each argument, so lower limits of the arguments
/// give a lower limit of the estimate.
fn fallback_estimate(nodes: f64, pushes: u32, detour: u32) -> f64 {
    FALLBACK_NODES_WEIGHT * nodes.max(1.0).ln()
        + 2.0 * f64::from(pushes).sqrt()
        + 1.6 * f64::from(detour).sqrt()
}

fn compress_top(raw: f64) -> f64 {
    let headroom = 100.0 - COMPRESSION_START;
    if raw <= COMPRESSION_START {
        raw
    } else {
        100.0 - headroom * ((COMPRESSION_START - raw) / headroom).exp()
    }
}

/// The difficulty, before rounding. `features` is `None` if no shortest solution is known, and the fallback
/// estimate is then used.
pub(crate) fn difficulty(nodes: f64, pushes: u32, detour: u32, features: Option<SolutionFeatures>) -> f64 {
    let fallback = fallback_estimate(nodes, pushes, detour);
    let fitted = |features| {
        terms(nodes, &features).iter().zip(WEIGHTS).map(|(term, weight)| term * weight).sum::<f64>()
    };
    compress_top(
        features.map_or((fallback - 1.2).max(0.0), |features| {
            fitted(features).max(MIN_SHARE_OF_FALLBACK * fallback)
        }),
    )
}

/// A level's difficulty, and the measurements behind it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rating {
    /// From 0 to 100, rounded to one decimal.
    pub difficulty: f64,
    /// Positions that the optimal solver expanded.
    pub nodes: u64,
    /// How many more pushes a shortest solution has than the matching bound of the start.
    pub detour: u32,
    /// False if the solver gave up. Nodes and detour are then lower limits, and the difficulty is an
    /// estimate from them, which may be too high or too low.
    pub complete: bool,
    /// A proved lower limit of the difficulty. It equals `difficulty` if the rating is complete.
    pub at_least: f64,
}

impl Rating {
    pub(crate) fn new(
        nodes: u64,
        pushes: u32,
        matching_bound: u32,
        features: Option<SolutionFeatures>,
    ) -> Self {
        let detour = pushes.saturating_sub(matching_bound);
        let rounded = |value: f64| (value * 10.0).round() / 10.0;
        let difficulty = rounded(difficulty(nodes as f64, pushes, detour, features));
        let floor =
            rounded(compress_top(MIN_SHARE_OF_FALLBACK * fallback_estimate(nodes as f64, pushes, detour)));
        let complete = features.is_some();
        let at_least = if complete { difficulty } else { floor };
        Self { difficulty, nodes, detour, complete, at_least }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scale_starts_near_zero_rises_and_stays_below_100() {
        assert_eq!(
            Rating::new(1, 1, 1, Some(SolutionFeatures { surprise: 0.0, choices: 1, traps: 0 })).difficulty,
            0.8
        );
        let scale: Vec<f64> =
            (1..60).map(|n| difficulty((f64::from(n) / 3.0).exp(), n * 5, n * 3, None)).collect();
        assert!(scale.is_sorted_by(|a, b| a < b));
        assert!((95.0..100.0).contains(&scale[58]));
    }
}
