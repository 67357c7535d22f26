//! Plans again and again in one ground task, each time from another state and for other aims, so that the task is
//! grounded and relaxed only once.

use super::delete_relaxation::DeleteRelaxation;
use super::hybrid::{Hybrid, Preferences};
use super::plot::Plot;
use super::postprocess::reorder;
use crate::anytime::{Budget, BudgetMeter, Stop};
use crate::search::Bias;
use crate::story::grounding::state::State;
use crate::story::grounding::task::GroundTask;

pub struct Replanner {
    /// Its start and the weights of its goals are those of the last query.
    pub task: GroundTask,
    relaxation: DeleteRelaxation,
    seed: u64,
}

pub struct Query<'a> {
    pub from: &'a State,
    /// One for each of the task's goals. A goal of weight 0 is ignored.
    pub weights: &'a [f64],
    /// The ground actions that the plot may not take.
    pub without: &'a [u32],
    pub preferences: &'a Preferences,
    pub rollouts: u64,
}

impl Replanner {
    pub fn new(task: GroundTask, seed: u64) -> Self {
        let relaxation = DeleteRelaxation::of(&task, &Stop::default()).expect("nobody asks it to stop");
        Self { task, relaxation, seed }
    }

    /// The best plot that `hybrid` finds. The same query always gives the same plot.
    pub fn plan(&mut self, query: &Query<'_>) -> Plot {
        self.task.start.clone_from(query.from);
        self.task.goals.iter_mut().zip(query.weights).for_each(|(goal, &weight)| goal.weight = weight);
        let usual: Vec<_> = query.without.iter().map(|&it| self.set_odds(it, (0.0, f64::INFINITY))).collect();
        let Self { task, relaxation, seed } = &*self;
        let hybrid =
            Hybrid { task, relaxation, preferences: query.preferences, seed: *seed, bias: Bias::Rollout };
        let meter = BudgetMeter::start(Budget::Iterations(query.rollouts), &Stop::default());
        let plot = hybrid.propose(&meter, &mut |_, _| {}).best.plot;
        for (&action, odds) in query.without.iter().zip(usual) {
            self.set_odds(action, odds);
        }
        plot
    }

    /// A plot of the last query, in the order that reads best.
    pub fn reordered(&self, plot: Plot) -> Plot {
        reorder(&self.task, plot, &Stop::default())
    }

    /// Sets an action's believability and its cost in the relaxation, and returns what they were.
    fn set_odds(&mut self, action: u32, (believability, cost): (f64, f64)) -> (f64, f64) {
        let own_cost = self.relaxation.operator_of(action).map(|it| &mut self.relaxation.costs[it as usize]);
        (
            std::mem::replace(&mut self.task.actions[action as usize].believability, believability),
            own_cost.map_or(cost, |own| std::mem::replace(own, cost)),
        )
    }
}
