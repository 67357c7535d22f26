//! The `[sokoban.generate]` and `[sokoban.tuning]` settings.

use serde::{Deserialize, Serialize};

use super::{Refusal, within};
use crate::input::OrAuto;
use crate::random::random_seed;
use crate::sokoban::Band;
use crate::sokoban::generator::Style;
use crate::sokoban::generator::options::{BoxRange, MAX_COUNT, Method, Size};
use crate::sokoban::generator::parameters::SearchParameters;
use crate::sokoban::generator::request::Request;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GenerateSettings {
    pub method: Method,
    pub style: Style,
    pub count: usize,
    pub size: OrAuto<Size>,
    pub boxes: OrAuto<BoxRange>,
    pub difficulty: Band,
}

impl GenerateSettings {
    pub(super) fn request(&self, parameters: &SearchParameters, seed: Option<u64>) -> Request {
        let Self { method, style, count, size, boxes, difficulty } = *self;
        let seed = seed.unwrap_or_else(random_seed);
        Request {
            method,
            style,
            seed,
            count,
            size: size.0,
            boxes: boxes.0,
            difficulty,
            budget: None,
            shard: None,
            played_rooms: Vec::new(),
            parameters: parameters.clone(),
        }
    }
}

/// Refuses a value that is out of range.
pub(super) fn check(generate: &GenerateSettings, parameters: &SearchParameters) -> Result<(), Refusal> {
    let weights = &parameters.weights;
    within(generate.count, 1..=MAX_COUNT)?;
    within(parameters.mcts_iterations, 1..=1_000_000_000)?;
    within(parameters.trees, 1..=1024)?;
    within(parameters.exploration, 0.0..=1000.0)?;
    within(parameters.proposal_iterations, 1..=1_000_000)?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Settings;

    #[test]
    fn the_default_settings_are_the_defaults_of_the_library() {
        assert_eq!(Settings::with(None).unwrap().sokoban.generator_request(Some(1)), Request::new().seed(1));
    }
}
