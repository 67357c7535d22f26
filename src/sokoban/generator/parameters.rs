//! The parameters of the tree search, which the program reads from the `[sokoban.tuning]` settings.
//!
//! A generated pack records them, so the names of the fields are part of the file format.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SearchParameters {
    /// The budget of `mcts` when the request has none.
    pub mcts_iterations: u64,
    /// The number of trees that `mcts` searches side by side.
    pub trees: usize,
    /// The UCB1 constant around which those trees spread their own.
    pub exploration: f64,
    /// The iterations that `hybrid` spends on each room that it proposes.
    pub proposal_iterations: u64,
    pub weights: ScoreWeights,
}

impl Default for SearchParameters {
    fn default() -> Self {
        Self {
            mcts_iterations: 30_000,
            trees: 4,
            exploration: 0.3,
            proposal_iterations: 60,
            weights: ScoreWeights::default(),
        }
    }
}

/// The thesis's score is the weighted sum of six features, divided by `divisor`. `thesis/features.rs`
/// defines the features.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ScoreWeights {
    pub tile_mixing: f64,
    pub blocks: f64,
    pub boxes: f64,
    pub goal_distance: f64,
    pub congestion_v1: f64,
    pub congestion_v2: f64,
    pub divisor: f64,
}

impl Default for ScoreWeights {
    /// The weights that the thesis publishes with its equation 6.3.
    fn default() -> Self {
        Self {
            tile_mixing: 0.0,
            blocks: 5.0,
            boxes: 10.0,
            goal_distance: 0.0,
            congestion_v1: 0.0,
            congestion_v2: 1.0,
            divisor: 50.0,
        }
    }
}
