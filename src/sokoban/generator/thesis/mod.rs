//! `mcts`: the thesis's generator. Every new best of a run joins its level set (6.6), and the
//! pack is a spread of that set by score.

mod features;
mod problem;

use rand::RngExt;
use rayon::prelude::*;

pub use self::features::{Weights, thesis_features};
pub(super) use self::problem::LevelProblem;
use super::{Harvest, Progress};
use crate::anytime::{Budget, Meter, Stop};
use crate::random::{derive_seed, seeded};
use crate::search::{self, Config};
use crate::sokoban::Level;
use crate::sokoban::generator::model::layout::Walls;
use crate::sokoban::generator::request::{Boxes, Request, RequestError, Size};
use crate::sokoban::grid::Grid;
use crate::sokoban::solver::{self, Aim, Effort};

pub(super) const DEFAULT_SIZE: Size = Size { width: 9, height: 9 };
const FLOOR_SHARE: f64 = 0.85;
/// The part of the budget for the first run. Short runs top the set up, and rating needs time too.
const FIRST_RUN_SHARE: f64 = 0.8;
const TOP_UP_ITERATIONS: u64 = 400;
/// Top-up runs in a row that may add nothing before the request counts as out of reach.
const PATIENCE: usize = 8;
const RATING: Effort = Effort { budget: Budget::Iterations(12_000), memory: 64 << 20, aim: Aim::Short };

pub(super) fn grow<const N: usize>(
    request: &Request,
    stop: &Stop,
    observe: &mut dyn FnMut(Progress<'_>),
) -> Result<Harvest, RequestError> {
    let size = request.size.unwrap_or(DEFAULT_SIZE);
    let (width, height) = size.interior();
    let boxes = request.boxes.unwrap_or(Boxes { fewest: 1, most: size.most_boxes() });
    let budget = request.budget.unwrap_or(Budget::Iterations(request.tuning.mcts_iterations));
    let meter = Meter::start(budget, stop);
    let mut harvest = Harvest::default();
    let mut fruitless_runs = 0;

    for run in 0.. {
        let seed = derive_seed(request.seed, run);
        let mut rng = seeded(seed, u64::MAX);
        let mut central = |side: usize| {
            rng.random_range(side as u32 / 3..=side as u32 * 2 / 3).min(side as u32 - 1) as usize
        };
        let player = central(height) * width + central(width);
        let problem = LevelProblem {
            grid: Grid::<N>::new(width, height),
            player,
            boxes,
            floor_share: FLOOR_SHARE,
            weights: &request.tuning.weights,
        };
        let run_budget = match budget {
            _ if run > 0 => Budget::Iterations(TOP_UP_ITERATIONS),
            Budget::Time(time) => Budget::Time(time.mul_f64(FIRST_RUN_SHARE)),
            work => work,
        };
        let config = Config::new(seed, run_budget)
            .trees(request.tuning.trees)?
            .exploration(request.tuning.exploration)?;

        let mut found: Vec<Level> = Vec::new();
        search::search(&problem, &config, meter.stop(), |news| {
            if let Some(best) = news.new_best
                && let Some((board, solution)) =
                    problem.layout(&best.actions).replayed(&problem.grid, Walls::Solid)
                && best.score > 0.0
            {
                found.push(Level {
                    solution: Some(solution),
                    score: Some(best.score),
                    ..Level::new(String::new(), board)
                });
            }
            if run == 0 {
                observe(Progress { spent: news.spent, best: found.last(), ladder: &[] });
            }
        });
        found.retain(|level| boxes.contains(level.board.box_count()));
        found.par_iter_mut().for_each(|level| {
            solver::solve(level, RATING, meter.stop());
        });
        let before = harvest.levels.len();
        for level in found {
            let is_new = harvest.levels.iter().all(|held| held.board != level.board);
            if harvest.admits(request, &level) && is_new {
                harvest.levels.push(level);
            }
        }
        fruitless_runs = if harvest.levels.len() > before { 0 } else { fruitless_runs + 1 };
        if harvest.levels.len() >= request.count || fruitless_runs > PATIENCE || meter.stop().is_due() {
            break;
        }
    }
    harvest.levels = spread_by_score(harvest.levels, request.count);
    Ok(harvest)
}

/// Sorts by score, then drops the level closest to the next until `count` are left. The best stays.
fn spread_by_score(mut levels: Vec<Level>, count: usize) -> Vec<Level> {
    let score = |level: &Level| level.score.unwrap_or_default();
    levels.sort_by(|a, b| score(a).total_cmp(&score(b)));
    while levels.len() > count {
        let gaps = levels.windows(2).map(|pair| score(&pair[1]) - score(&pair[0])).enumerate();
        levels.remove(gaps.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index));
    }
    levels
}
