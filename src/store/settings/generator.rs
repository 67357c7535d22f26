//! The `[sokoban.generate]` and `[sokoban.tuning]` settings.

use serde::{Deserialize, Serialize};

use super::sokoban::SokobanSettings;
use super::{Refusal, within};
use crate::input::OrAuto;
use crate::random::random_seed;
use crate::sokoban::Band;
use crate::sokoban::generator::{Boxes, MAX_COUNT, Method, Request, Size, Tuning};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GenerateSettings {
    pub method: Method,
    pub count: usize,
    pub size: OrAuto<Size>,
    pub boxes: OrAuto<Boxes>,
    pub difficulty: Band,
}

impl SokobanSettings {
    /// The pack that these settings ask for.
    pub fn request(&self, seed: Option<u64>) -> Request {
        let GenerateSettings { method, count, size, boxes, difficulty } = self.generate;
        let seed = seed.unwrap_or_else(random_seed);
        Request {
            method,
            seed,
            count,
            size: size.0,
            boxes: boxes.0,
            difficulty,
            budget: None,
            shard: None,
            tuning: self.tuning.clone(),
        }
    }
}

pub(super) fn check(generate: &GenerateSettings, tuning: &Tuning) -> Result<(), Refusal> {
    let weights = &tuning.weights;
    within(generate.count, 1..=MAX_COUNT)?;
    within(tuning.mcts_iterations, 1..=1_000_000_000)?;
    within(tuning.trees, 1..=1024)?;
    within(tuning.exploration, 0.0..=1000.0)?;
    within(tuning.proposal_iterations, 1..=1_000_000)?;
    within(weights.divisor, 0.001..=1e6)?;
    let factors = [
        weights.tile_mixing,
        weights.blocks,
        weights.boxes,
        weights.goal_distance,
        weights.congestion_v1,
        weights.congestion_v2,
    ];
    factors.into_iter().try_for_each(|weight| within(weight, -1e6..=1e6))
}
