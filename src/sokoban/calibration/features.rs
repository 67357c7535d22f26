//! The features of a level that might predict how hard people find it: the thesis's six, and those that come
//! from solving it.

use rayon::prelude::*;

use crate::anytime::Stop;
use crate::sokoban::difficulty::rating;
use crate::sokoban::generator::thesis::features::thesis_features;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::push_order;
use crate::sokoban::solver::limits::{Limits, Verdict};
use crate::sokoban::solver::{astar, retrograde};

/// A level that optimal A* cannot solve in this many nodes is not measured.
const MAX_NODES: u64 = 1_000_000;

/// The names of the features, in the order of their values. The first six are those of the thesis's Table
/// 6.1.
pub const FEATURES: [&str; 15] = [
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

/// The value of each of `FEATURES`. `None` for a level that is unsolvable or too large to measure.
fn features(board: &Board, stop: &Stop) -> Option<Vec<f64>> {
    let result = astar::run(board, 1, Limits { nodes: MAX_NODES, memory: 256 << 20, stop });
    let Verdict::Solved(pushes) = &result.verdict else { return None };
    let (rating, _) = result.rate(board, stop)?;
    let table = retrograde::build(board, usize::MAX, rating::RETROGRADE_WORDS, stop);
    let solution = table.solution_features(pushes, stop)?;
    let (pushes_by_box, order) = push_order::split_by_box(board.width(), pushes);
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

/// One feature's value for every level.
pub fn column(rows: &[Vec<f64>], index: usize) -> Vec<f64> {
    rows.iter().map(|row| row[index]).collect()
}

/// `None` for a correlation that is undefined, as it is when one side never varies.
pub fn defined(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// The features of each board, computed in parallel. `None` for a board that cannot be measured.
pub fn features_of_all(boards: &[Board], stop: &Stop) -> Vec<Option<Vec<f64>>> {
    boards.par_iter().map(|board| features(board, stop)).collect()
}
