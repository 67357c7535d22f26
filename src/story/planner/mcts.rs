//! `mcts` and `iterative`: the thesis's Monte Carlo tree search over every possible event (5.4.2, 5.5). A
//! rollout gets the score of its best prefix.

use super::plot::{PartialPlot, Plot, PlotObserver, THESIS_MAX_EVENTS, thesis_score};
use crate::anytime::Stop;
use crate::search::{self, Config, Problem};
use crate::story::grounding::task::GroundTask;

/// `iterative` divides its budget so that each tree commits to this many events.
pub const COMMITMENTS: u64 = 20;

/// The search problem in which every applicable action is a branch.
struct UnguidedProblem<'a>(&'a GroundTask);

impl Problem for UnguidedProblem<'_> {
    type State = PartialPlot;
    type Action = u32;

    fn start(&self) -> PartialPlot {
        PartialPlot::start(self.0, thesis_score)
    }

    fn actions(&self, partial: &PartialPlot, out: &mut Vec<u32>) {
        if partial.goal_fraction < 1.0 && partial.events < THESIS_MAX_EVENTS {
            self.0.branches(&partial.state, out);
        }
    }

    fn apply(&self, partial: &mut PartialPlot, action: u32) {
        partial.take(self.0, action);
    }

    fn score(&self, partial: &PartialPlot) -> f64 {
        partial.best_value
    }
}

/// The best plot, and the most nodes that the trees held.
pub fn find_plot(
    task: &GroundTask,
    config: &Config,
    stop: &Stop,
    observe: PlotObserver<'_>,
) -> (Plot, usize) {
    let plot = |actions: &[u32]| PartialPlot::best_of_branches(task, actions);
    let outcome = search::search(&UnguidedProblem(task), config, stop, |progress| {
        observe(progress.spent, progress.new_best.map(|best| plot(&best.actions)).as_ref())
    });
    (plot(&outcome.best.map(|best| best.actions).unwrap_or_default()), outcome.peak_nodes)
}
