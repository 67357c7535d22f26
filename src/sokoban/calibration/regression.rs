//! How well each feature of a level agrees with people: with how often they fail it, and with their
//! answers in the study.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::study::{self, Answer};
use crate::anytime::Stop;
use crate::input::{InputError, Source, json};
use crate::sokoban::difficulty::rating;
use crate::sokoban::formats::level_id;
use crate::sokoban::formats::number::count;
use crate::sokoban::generator::thesis_features;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::walks;
use crate::sokoban::solver::astar::{self, Limits, Verdict};
use crate::sokoban::solver::retrograde;
use crate::statistics::{correlation, cross_validated, least_squares, rank_correlation};

const MAX_NODES: u64 = 1_000_000;
const MIN_LEVELS: usize = 20;
const MAX_LEVELS: usize = 20_000;

/// The first six are the thesis's Table 6.1.
const FEATURES: [&str; 15] = [
    "tile mixing",
    "3x3 blocks",
    "boxes",
    "goal distance",
    "congestion v1",
    "congestion v2",
    "root of pushes",
    "root of detour",
    "log of A* nodes",
    "root of surprise",
    "root of choices",
    "root of traps",
    "root of box changes",
    "log of winnable positions",
    "difficulty",
];
/// Each with the features that it weighs. Ours is last.
const MODELS: [(&str, &[usize]); 4] = [
    ("the thesis's six features", &[0, 1, 2, 3, 4, 5]),
    ("A* nodes", &[8]),
    ("pushes, detour and nodes", &[6, 7, 8]),
    ("nodes, surprise and choices (Treewright)", &[8, 9, 10]),
];

/// `None` for a level that is unsolvable, or too large to measure.
fn features(board: &Board, stop: &Stop) -> Option<Vec<f64>> {
    let result = astar::run(board, 1, Limits { nodes: MAX_NODES, memory: 256 << 20, stop });
    let Verdict::Solved(pushes) = &result.verdict else { return None };
    let (rating, _) = result.rate(board, stop)?;
    let table = retrograde::build(board, usize::MAX, rating::RETROGRADE_WORDS, stop);
    let solution = table.solution_features(pushes, stop)?;
    let (pushes_by_box, order) = walks::split_by_box(board.width(), pushes);
    let changes = order.chunk_by(|a, b| a == b).count();
    let [nodes, surprise, choices] = rating::terms(rating.nodes as f64, &solution);
    let root = |count: usize| (count as f64).sqrt();
    let ours = [
        root(pushes.len()),
        root(rating.detour as usize),
        nodes,
        surprise,
        choices,
        root(solution.traps as usize),
        root(changes),
        (table.size() as f64).ln(),
        rating.difficulty,
    ];
    Some([&thesis_features(board, &pushes_by_box)?[..], &ours].concat())
}

fn column(rows: &[Vec<f64>], index: usize) -> Vec<f64> {
    rows.iter().map(|row| row[index]).collect()
}

fn defined(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// A correlation as it is shown.
pub fn signed(value: Option<f64>) -> String {
    value.map_or_else(|| "-".to_owned(), |value| format!("{value:+.2}"))
}

#[derive(Serialize)]
pub struct FeatureCorrelation {
    pub feature: &'static str,
    /// `None` while there are too few answers.
    pub pearson: Option<f64>,
}

/// Each feature's correlation with the ratings that the answers give.
pub fn agreement_with(answers: &[Answer], stop: &Stop) -> Vec<FeatureCorrelation> {
    let ratings = study::ratings(answers);
    let (rows, ratings): (Vec<Vec<f64>>, Vec<f64>) = ratings
        .par_iter()
        .filter_map(|(id, rating)| Some((features(&level_id::decode(id)?, stop)?, rating.rating)))
        .unzip();
    let agreement = |(index, feature)| FeatureCorrelation {
        feature,
        pearson: defined(correlation(&column(&rows, index), &ratings)).filter(|_| rows.len() > 2),
    };
    FEATURES.into_iter().enumerate().map(agreement).collect()
}

/// One line of a file of plays.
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
    /// Rank correlations with the share of players who failed, and with likes less dislikes a player.
    pub failure: Option<f64>,
    pub liking: Option<f64>,
}

#[derive(Serialize)]
pub struct ModelFit {
    pub model: &'static str,
    /// The rank correlation with failure of predictions for levels that were left out of the fit.
    pub cross_validated: Option<f64>,
}

#[derive(Serialize)]
pub struct Fit {
    pub levels: usize,
    /// Those that the solver could not measure.
    pub left_out: usize,
    pub features: Vec<FeatureFit>,
    pub models: Vec<ModelFit>,
    /// Of nodes, surprise and choices, in points of difficulty.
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
        Ok((Board::from_rows(&plays.board).map_err(|error| source.error_at(line, error.cause))?, plays))
    };
    source.filled_lines().map(read).collect()
}

/// Fits the log odds of failure by least squares.
pub fn fit(source: &Source, stop: &Stop) -> Result<Fit, InputError> {
    let all = read_plays(source)?;
    let (rows, plays): (Vec<Vec<f64>>, Vec<&PlayCounts>) =
        all.par_iter().filter_map(|(board, plays)| Some((features(board, stop)?, plays))).unzip();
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
