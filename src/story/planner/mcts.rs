//! `mcts` and `iterative`: the thesis's tree search over every possible event (5.4.2, 5.5).
//! A rollout scores as its best stopping point.

use super::{Draft, Observer, Plot, THESIS_EVENTS, thesis_score};
use crate::anytime::Stop;
use crate::search::{self, Config, Problem};
use crate::story::ground::Task;

/// An iterative tree spreads its budget over this many commitments.
pub const COMMITMENTS: u64 = 20;

struct Unguided<'a>(&'a Task);

impl Problem for Unguided<'_> {
    type State = Draft;
    type Action = u32;

    fn start(&self) -> Draft {
        Draft::start(self.0, thesis_score)
    }

    fn actions(&self, draft: &Draft, out: &mut Vec<u32>) {
        if draft.goal_fraction < 1.0 && draft.events < THESIS_EVENTS {
            out.extend(self.0.applicable(&draft.state));
        }
    }

    fn apply(&self, draft: &mut Draft, action: u32) {
        draft.extend(self.0, action, thesis_score);
    }

    fn score(&self, draft: &Draft) -> f64 {
        draft.best_value
    }
}

/// The best plot, and the most nodes that the trees held.
pub fn plan(task: &Task, config: &Config, stop: &Stop, observe: Observer<'_>) -> (Plot, usize) {
    let plot = |actions: &[u32]| Draft::best_of(task, actions, thesis_score);
    let outcome = search::search(&Unguided(task), config, stop, |news| {
        observe(news.spent, news.new_best.map(|best| plot(&best.actions)).as_ref())
    });
    (plot(&outcome.best.map(|best| best.actions).unwrap_or_default()), outcome.peak_nodes)
}
