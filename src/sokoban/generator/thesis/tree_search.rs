//! One run of the thesis's tree search, on the narrowest bitboards that hold the grid.

use super::problem::LevelProblem;
use crate::anytime::{Observer, Progress, Stop};
use crate::search::{self, Config};
use crate::sokoban::bitboards::grid::{Grid, words_for};
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::generator::model::wide::MAX_WORDS;
use crate::sokoban::generator::options::BoxRange;
use crate::sokoban::generator::parameters::ScoreWeights;
use crate::sokoban::rules::moves::Cell;

/// The largest share of the grid that rollouts are steered to carve. The rest stays as obstacles.
pub const MAX_FLOOR_SHARE: f64 = 0.85;

/// A level, and its score by the thesis's equation 6.3.
pub struct ScoredLayout {
    pub layout: Layout,
    pub score: f64,
}

pub struct LevelSearch<'a> {
    /// The size of the grid inside the outer wall.
    pub width: usize,
    pub height: usize,
    /// Where the player starts, and so where carving begins.
    pub player: Cell,
    pub boxes: BoxRange,
    /// The share of the grid that a rollout tends to carve.
    pub floor_share: f64,
    pub weights: &'a ScoreWeights,
}

impl LevelSearch<'_> {
    /// Returns the best level. If the search ends before it has one, that is a single cell with no boxes.
    pub fn run(&self, config: &Config, stop: &Stop, observe: &mut Observer<'_, ScoredLayout>) -> Layout {
        match words_for(self.width, self.height) {
            1 => self.run_on::<1>(config, stop, observe),
            2 => self.run_on::<2>(config, stop, observe),
            3..=4 => self.run_on::<4>(config, stop, observe),
            _ => self.run_on::<MAX_WORDS>(config, stop, observe),
        }
    }

    fn run_on<const N: usize>(
        &self,
        config: &Config,
        stop: &Stop,
        observe: &mut Observer<'_, ScoredLayout>,
    ) -> Layout {
        let Self { width, height, player, boxes, floor_share, weights } = *self;
        let problem =
            LevelProblem { grid: Grid::<N>::new(width, height), player, boxes, floor_share, weights };
        let outcome = search::search(&problem, config, stop, |progress| match progress.new_best {
            Some(best) => observe(Progress::improved(progress.spent, &|| {
                Some(ScoredLayout { layout: problem.layout(&best.actions), score: best.score })
            })),
            None => observe(Progress::at(progress.spent)),
        });
        problem.layout(&outcome.best.map(|best| best.actions).unwrap_or_default())
    }
}
