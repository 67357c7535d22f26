//! Generates a pack by the thesis's method.
//!
//! Every new best level of a search joins what the thesis calls the level set (6.6). The pack is a selection
//! from that set, spread evenly by score. If the first search leaves the set too small, short ones add to it.

use rand::RngExt;
use rayon::prelude::*;

use super::tree_search::{LevelSearch, MAX_FLOOR_SHARE, ScoredLayout};
use crate::anytime::{Budget, BudgetMeter, Observer, Progress, Stop};
use crate::random::{derive_seed, seeded};
use crate::search::Config;
use crate::sokoban::generator::error::Error;
use crate::sokoban::generator::found_levels::FoundLevels;
use crate::sokoban::generator::model::layout::Walls;
use crate::sokoban::generator::options::{BoxRange, Size};
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::result::BestSoFar;
use crate::sokoban::model::level::Level;
use crate::sokoban::model::style::Style;
use crate::sokoban::rules::moves::Cell;
use crate::sokoban::solver;

const DEFAULT_SIZE: Size = Size { width: 9, height: 9 };
/// The share of a time limit that the first search gets. The rest is for rating and for extra searches.
const FIRST_SEARCH_SHARE: f64 = 0.8;
const EXTRA_SEARCH_ITERATIONS: u64 = 400;
/// After more searches in a row than this have added no level, the request counts as out of reach.
const PATIENCE: usize = 8;
/// What the solver may spend on rating each level of the set.
const RATING_BUDGET: Budget = Budget::Iterations(12_000);
const RATING_MEMORY_MB: usize = 64;

pub fn generate(
    request: &Request,
    stop: &Stop,
    observe: &mut Observer<'_, BestSoFar>,
) -> Result<FoundLevels, Error> {
    let parameters = &request.parameters;
    let size = request.size.unwrap_or(DEFAULT_SIZE);
    let (width, height) = size.interior();
    let boxes = request.boxes.unwrap_or(BoxRange { min: 1, max: size.box_capacity() });
    let budget = request.budget.unwrap_or(Budget::Iterations(parameters.mcts_iterations));
    let meter = BudgetMeter::start(budget, stop);
    let mut found = FoundLevels::default();
    let known_rooms = request.known_rooms();
    let mut fruitless_searches = 0;

    for number in 0.. {
        let is_first = number == 0;
        let seed = derive_seed(request.seed, number);
        let search_budget = match budget {
            _ if !is_first => Budget::Iterations(EXTRA_SEARCH_ITERATIONS),
            Budget::Time(time) => Budget::Time(time.mul_f64(FIRST_SEARCH_SHARE)),
            work => work,
        };
        let config = Config::new(seed, search_budget)
            .trees(parameters.trees)
            .and_then(|config| config.exploration(parameters.exploration))
            .map_err(|_| Error::SearchParameters)?;
        let player = central_cell(width, height, seed);
        let search = LevelSearch {
            width,
            height,
            player,
            boxes,
            floor_share: MAX_FLOOR_SHARE,
            weights: &parameters.weights,
        };

        // The first search is nearly all of the work, so only its progress is reported.
        let mut level_set = collect_level_set(&search, &config, meter.stop(), &mut |progress| {
            if is_first {
                observe(progress);
            }
        });
        level_set
            .retain(|level| boxes.contains(level.board.box_count()) && !known_rooms.is_known(&level.board));
        level_set.par_iter_mut().for_each(|level| {
            let rating =
                solver::Request::new(level.clone()).budget(RATING_BUDGET).memory_mb(RATING_MEMORY_MB);
            *level = rating.run_until(meter.stop()).level;
        });

        let count_before = found.levels.len();
        for level in level_set {
            let is_new = found.levels.iter().all(|held| held.board != level.board);
            if found.check_difficulty(request, &level) && is_new {
                found.levels.push(level);
            }
        }
        fruitless_searches = if found.levels.len() > count_before { 0 } else { fruitless_searches + 1 };
        if found.levels.len() >= request.count || fruitless_searches > PATIENCE || meter.stop().is_due() {
            break;
        }
    }
    found.levels = spread_by_score(found.levels, request.count);
    Ok(found)
}

/// A random cell in the middle third of the rows and of the columns.
fn central_cell(width: usize, height: usize, seed: u64) -> Cell {
    let mut rng = seeded(seed, u64::MAX);
    let mut central = |side: u32| rng.random_range(side / 3..=side * 2 / 3).min(side - 1) as usize;
    central(height as u32) * width + central(width as u32)
}

/// Runs one search, and returns each level that was its best at some time, with the solution replayed.
fn collect_level_set(
    search: &LevelSearch<'_>,
    config: &Config,
    stop: &Stop,
    observe: &mut Observer<'_, BestSoFar>,
) -> Vec<Level> {
    let mut level_set = Vec::new();
    search.run(config, stop, &mut |progress| match progress.new_best().and_then(playable_level) {
        Some(level) => {
            let best = || {
                Some(BestSoFar { level: Some(level.clone()), difficulties: Vec::new(), ready: Vec::new() })
            };
            observe(Progress::improved(progress.spent(), &best));
            level_set.push(level);
        }
        None => observe(Progress::at(progress.spent())),
    });
    level_set
}

/// `None` if the solution does not replay, or the score is 0, as it is for a level that starts solved.
fn playable_level(ScoredLayout { layout, score }: ScoredLayout) -> Option<Level> {
    let (board, solution) = layout.replayed(Walls::Solid).filter(|_| score > 0.0)?;
    let level = Level::new(String::new(), board);
    Some(Level { solution: Some(solution), score: Some(score), style: Some(Style::Wild), ..level })
}

/// Sorts by score. Then it drops the lower of the two levels with the closest scores until `count` are left,
/// so the best level always stays.
fn spread_by_score(mut levels: Vec<Level>, count: usize) -> Vec<Level> {
    let score = |level: &Level| level.score.unwrap_or_default();
    levels.sort_by(|a, b| score(a).total_cmp(&score(b)));
    while levels.len() > count {
        let gaps = levels.windows(2).map(|pair| score(&pair[1]) - score(&pair[0])).enumerate();
        levels.remove(gaps.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index));
    }
    levels
}
