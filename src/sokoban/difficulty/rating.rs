//! The formula for a level's difficulty, from 0 to 100. It is the larger of two terms.
//!
//! The fitted term is `2·ln(1 + nodes) + 10.5·√surprise − 2.8·√choices`. `nodes` is the number of positions
//! that optimal A* expands, and `SolutionFeatures` explains the other two. The weights were fitted to how
//! often players fail small levels, by `calibration::regression`.
//!
//! The fitted term falls to nothing for a level with many boxes and many right moves, however long it is. The
//! `effort` term decides there. It needs no shortest solution, so it is also the proved lower limit of an
//! unfinished rating.
//!
//! Above 80 the scale is compressed, so that it nears 100 and never passes it.

use serde::{Deserialize, Serialize};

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
/// The least and the most that `effort` can be, as a share of `fallback_estimate`. A small level has the
/// least, so that the fitted term decides wherever it has been checked against players.
const EFFORT_SHARE: (f64, f64) = (0.4, 1.05);
/// The product of pushes and boxes to move at which that share is 1.
const FULL_EFFORT_SIZE: f64 = 650.0;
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

/// The difficulty that a level has by its size and its search alone. It rises with each argument.
fn effort(fallback_estimate: f64, pushes: u32, boxes_off_goal: u32) -> f64 {
    let size = f64::from(pushes) * f64::from(boxes_off_goal);
    fallback_estimate * (size / FULL_EFFORT_SIZE).clamp(EFFORT_SHARE.0, EFFORT_SHARE.1)
}

fn rounded(difficulty: f64) -> f64 {
    (difficulty * 10.0).round() / 10.0
}

fn compress_top(raw: f64) -> f64 {
    let headroom = 100.0 - COMPRESSION_START;
    if raw <= COMPRESSION_START {
        raw
    } else {
        100.0 - headroom * ((COMPRESSION_START - raw) / headroom).exp()
    }
}

/// The difficulty, before rounding. `boxes_off_goal` counts the boxes that start off the goals, since the
/// others may be mere decoration. `features` is `None` if no shortest solution is known, and the fallback
/// estimate then stands in for the fitted term.
pub(crate) fn difficulty(
    nodes: f64,
    pushes: u32,
    detour: u32,
    boxes_off_goal: u32,
    features: Option<SolutionFeatures>,
) -> f64 {
    let fallback = fallback_estimate(nodes, pushes, detour);
    let fitted = features.map_or(fallback - 1.2, |features| {
        terms(nodes, &features).iter().zip(WEIGHTS).map(|(term, weight)| term * weight).sum()
    });
    compress_top(fitted.max(effort(fallback, pushes, boxes_off_goal)))
}

/// A lower limit of the difficulty, before rounding, from lower limits of the first three arguments.
pub(crate) fn least_difficulty(nodes: f64, pushes: u32, detour: u32, boxes_off_goal: u32) -> f64 {
    compress_top(effort(fallback_estimate(nodes, pushes, detour), pushes, boxes_off_goal))
}

/// A level's difficulty, and the measurements behind it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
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
        boxes_off_goal: u32,
        features: Option<SolutionFeatures>,
    ) -> Self {
        let detour = pushes.saturating_sub(matching_bound);
        let difficulty = rounded(difficulty(nodes as f64, pushes, detour, boxes_off_goal, features));
        let complete = features.is_some();
        let at_least = if complete { difficulty } else { 0.0 };
        Self { difficulty, nodes, detour, complete, at_least }.raised_to_effort(pushes, boxes_off_goal)
    }

    /// This rating, raised to the effort term where it is below that.
    pub(crate) fn raised_to_effort(self, pushes: u32, boxes_off_goal: u32) -> Self {
        let least = rounded(least_difficulty(self.nodes as f64, pushes, self.detour, boxes_off_goal));
        Self { difficulty: self.difficulty.max(least), at_least: self.at_least.max(least), ..self }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::sokoban::testing::seeded_cases;

    fn features(surprise: f64, choices: u32) -> Option<SolutionFeatures> {
        Some(SolutionFeatures { surprise, choices, traps: 0 })
    }

    #[test]
    fn the_scale_starts_near_zero_rises_and_stays_below_100() {
        assert_eq!(Rating::new(1, 1, 1, 1, features(0.0, 1)).difficulty, 0.8);
        let scale: Vec<f64> =
            (1..60).map(|n| difficulty((f64::from(n) / 3.0).exp(), n * 5, n * 3, 4, None)).collect();
        assert!(scale.is_sorted_by(|a, b| a < b));
        assert!((95.0..100.0).contains(&scale[58]));
    }

    #[test]
    fn length_counts_when_there_are_many_boxes_to_move() {
        let long_and_direct = |boxes| Rating::new(300, 100, 98, boxes, features(16.0, 500)).grade();
        assert_eq!([1, 2, 6].map(long_and_direct), ["easy", "easy", "medium"]);
        assert!(Rating::new(50_000, 120, 90, 10, None).at_least >= 70.0);
    }

    proptest! {
        #![proptest_config(seeded_cases(500))]

        #[test]
        fn a_lower_limit_is_below_every_rating_that_a_longer_search_can_give(
            (nodes, pushes, bound, boxes) in (0..1_000_000_u64, 1..300_u32, 0..300_u32, 0..20_u32),
            (more_nodes, more_pushes) in (0..1000_u64, 0..10_u32),
            (surprise, choices) in (0.0..200.0, 1..5000_u32),
        ) {
            let early = Rating::new(nodes, pushes, bound, boxes, None);
            prop_assert!(early.at_least <= early.difficulty);
            for features in [None, features(surprise, choices)] {
                let later = Rating::new(nodes + more_nodes, pushes + more_pushes, bound, boxes, features);
                prop_assert!(early.at_least <= later.at_least && later.at_least <= later.difficulty);
            }
        }
    }
}
