//! Fits linear models of difficulty to how often people fail levels, and cross-validates them. It also gives
//! each feature's own rank correlation with failure and with liking.

use serde::{Deserialize, Serialize};

use super::features::{FEATURES, column, defined, features_of_all};
use crate::anytime::Stop;
use crate::input::{InputError, Source, json};
use crate::sokoban::difficulty::rating;
use crate::sokoban::formats::number::count;
use crate::sokoban::rules::board::Board;
use crate::statistics::{cross_validated, least_squares, rank_correlation};

/// Fewer levels than this are too few to fit a model to.
const MIN_LEVELS: usize = 20;
const MAX_LEVELS: usize = 20_000;

/// The models that are compared, each with the indices in `FEATURES` of its terms. The last is the one in
/// use.
const MODELS: [(&str, &[usize]); 4] = [
    ("the thesis's six features", &[0, 1, 2, 3, 4, 5]),
    ("A* nodes", &[8]),
    ("pushes, detour and nodes", &[6, 7, 8]),
    ("nodes, surprise and choices (Treewright)", &[8, 9, 10]),
];

/// One line of the input: a level, and how many people played, solved, liked and disliked it.
#[derive(Deserialize)]
struct PlayCounts {
    board: Vec<String>,
    #[serde(deserialize_with = "count")]
    played: u64,
    #[serde(deserialize_with = "count")]
    solved: u64,
    #[serde(default, deserialize_with = "count")]
    likes: u64,
    #[serde(default, deserialize_with = "count")]
    dislikes: u64,
}

#[derive(Serialize)]
pub struct FeatureFit {
    pub feature: &'static str,
    /// The feature's rank correlation with the share of players who failed.
    pub failure: Option<f64>,
    /// Its rank correlation with likes minus dislikes, divided by the number of players.
    pub liking: Option<f64>,
}

#[derive(Serialize)]
pub struct ModelFit {
    pub model: &'static str,
    /// The rank correlation between failure and the model's predictions for levels that were held out of its
    /// fit.
    pub cross_validated: Option<f64>,
}

#[derive(Serialize)]
pub struct Fit {
    /// The number of levels that were used.
    pub levels: usize,
    /// The number of levels that the solver could not measure.
    pub left_out: usize,
    pub features: Vec<FeatureFit>,
    pub models: Vec<ModelFit>,
    /// The fitted weights of nodes, surprise and choices, in points of difficulty.
    pub weights: Vec<f64>,
    pub weights_in_use: [f64; 3],
}

fn read_plays(source: &Source) -> Result<Vec<(Board, PlayCounts)>, InputError> {
    let read = |(line, text): (usize, &str)| {
        let plays: PlayCounts =
            serde_json::from_str(text).map_err(|error| source.error_at(line, json::cause(&error)))?;
        if line > MAX_LEVELS {
            return Err(source.error_at(line, format!("it has more than the limit of {MAX_LEVELS} lines")));
        }
        if plays.played == 0 || plays.solved > plays.played {
            return Err(source.error_at(line, "\"played\" must be at least 1, and at least \"solved\""));
        }
        Ok((Board::from_rows(&plays.board).map_err(|error| source.error_at(line, error))?, plays))
    };
    source.non_blank_lines().map(read).collect()
}

/// Reads JSON Lines of `PlayCounts`, and fits the log odds of failure by least squares.
pub fn fit(source: &Source, stop: &Stop) -> Result<Fit, InputError> {
    let (boards, all): (Vec<Board>, Vec<PlayCounts>) = read_plays(source)?.into_iter().unzip();
    let measured = features_of_all(&boards, stop).into_iter().zip(&all);
    let (rows, plays): (Vec<Vec<f64>>, Vec<&PlayCounts>) =
        measured.filter_map(|(row, plays)| Some((row?, plays))).unzip();
    if rows.len() < MIN_LEVELS {
        return Err(source.error(format!(
            "a fit needs {MIN_LEVELS} levels that can be solved, and it has {}",
            rows.len()
        )));
    }
    let failure: Vec<f64> =
        plays.iter().map(|plays| 1.0 - plays.solved as f64 / plays.played as f64).collect();
    let liking: Vec<f64> = plays
        .iter()
        .map(|plays| (plays.likes as f64 - plays.dislikes as f64) / plays.played as f64)
        .collect();
    let odds: Vec<f64> = failure
        .iter()
        .map(|share| share.clamp(0.02, 0.98))
        .map(|share| (share / (1.0 - share)).ln())
        .collect();
    let columns = |indices: &[usize]| indices.iter().map(|&index| column(&rows, index)).collect::<Vec<_>>();
    let feature = |(index, feature)| {
        let [failure, liking] =
            [&failure, &liking].map(|outcome| defined(rank_correlation(&column(&rows, index), outcome)));
        FeatureFit { feature, failure, liking }
    };
    let model = |(model, indices)| ModelFit {
        model,
        cross_validated: defined(rank_correlation(&cross_validated(&columns(indices), &odds), &failure)),
    };
    Ok(Fit {
        levels: rows.len(),
        left_out: all.len() - rows.len(),
        features: FEATURES.into_iter().enumerate().map(feature).collect(),
        models: MODELS.map(model).into(),
        weights: least_squares(&columns(MODELS[MODELS.len() - 1].1), &odds)[1..]
            .iter()
            .map(|weight| weight * rating::POINTS_PER_LOG_ODDS)
            .collect(),
        weights_in_use: rating::WEIGHTS,
    })
}
