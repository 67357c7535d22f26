//! `hybrid`: many short tree searches, each pushed towards a different plot.
//!
//! Each search adds its own random noise to the actions' costs. At every state it extracts a relaxed plan
//! under those costs (the FF heuristic of Hoffmann and Nebel), and branches only on the helpful actions:
//! those of the relaxed plan that can happen now. Action elimination shortens its best rollout. The seed then
//! chooses among the plots that are nearly the best.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::delete_relaxation::{DeleteRelaxation, NO_INDEX, OperatorKind};
use super::plot::{PartialPlot, Plot, PlotObserver};
use super::postprocess::eliminate_actions;
use super::relaxed_exploration::{Heuristic, RelaxedExploration};
use crate::anytime::{Budget, BudgetMeter, Stop};
use crate::random::{Rng, seeded};
use crate::search::{self, Bias, Config, Problem};
use crate::story::grounding::task::GroundTask;

/// No rollout is longer than this.
const MAX_EVENTS: usize = 80;
/// Each search is this short, so that the budget goes to many searches with different noise.
const ROLLOUTS_PER_SEARCH: u64 = 3;
/// The searches that run in parallel between two checks of the budget. It is fixed, so that the number of
/// threads does not change the story.
const SEARCHES_PER_ROUND: u64 = 4;
/// A plot is near-best if it meets as much of the goals as the best, with at least this share of its
/// believability.
const NEAR_BEST: f64 = 0.83;
/// The scale of the noise on action costs, in −ln believability. The searches take these in turn.
const NOISE_LEVELS: [f64; 4] = [0.02, 0.06, 0.12, 0.25];
/// Every action costs at least this, so that a node costs nothing only if no action is needed to reach it.
const MIN_ACTION_COST: f64 = 1e-4;
/// The default number of rollouts is this divided by the number of relaxed operators, so that a large domain
/// takes about as long as a small one. It is kept within the range below.
const DEFAULT_WORK: usize = 15_000_000;
const DEFAULT_ROLLOUT_RANGE: (usize, usize) = (24, 600);

/// Ranks plots by their goal fraction. Believability only breaks ties, but does so however small it is.
fn goals_first_value(goal_fraction: f64, log_believability: f64) -> f64 {
    goal_fraction + 1e-4 / (1.0 - log_believability)
}

pub fn default_iterations(relaxation: &DeleteRelaxation) -> u64 {
    (DEFAULT_WORK / relaxation.operators.len().max(1)).clamp(DEFAULT_ROLLOUT_RANGE.0, DEFAULT_ROLLOUT_RANGE.1)
        as u64
}

/// The search problem whose branches are the helpful actions.
struct GuidedProblem<'a> {
    task: &'a GroundTask,
    relaxation: &'a DeleteRelaxation,
    /// The cost of each relaxed operator, with this search's noise.
    costs: Vec<f64>,
    /// A rollout ends at this length, which is well beyond that of the first relaxed plan.
    max_events: usize,
    stop: &'a Stop,
    /// Scratch space. The search has one tree, so the lock is never contended.
    exploration: Mutex<RelaxedExploration>,
}

impl<'a> GuidedProblem<'a> {
    fn new(
        task: &'a GroundTask,
        relaxation: &'a DeleteRelaxation,
        noise: f64,
        rng: &mut Rng,
        stop: &'a Stop,
    ) -> Self {
        let action_count = task.actions.last().map_or(0, |last| last.event.action + 1);
        let noise_by_action: Vec<f64> = (0..action_count).map(|_| rng.random::<f64>().powi(2)).collect();
        let costs = relaxation.operators.iter().zip(&relaxation.costs).map(|(operator, cost)| match operator
            .kind
        {
            OperatorKind::Action(action) => {
                cost + MIN_ACTION_COST
                    + noise
                        * (noise_by_action[task.actions[action as usize].event.action] + rng.random::<f64>())
            }
            _ => *cost,
        });
        let guided = Self {
            task,
            relaxation,
            costs: costs.collect(),
            max_events: 0,
            stop,
            exploration: Mutex::default(),
        };
        let mut exploration = RelaxedExploration::default();
        exploration.explore(relaxation, &task.start, &guided.costs, Heuristic::Additive);
        Self { max_events: (2 * guided.relaxed_plan(&exploration).len() + 10).min(MAX_EVENTS), ..guided }
    }

    /// Extracts the relaxed plan by following best supporters back from the goals. Each of its actions comes
    /// with whether it is ready: its preconditions hold, and so do the motives and the conditional effects'
    /// conditions that the plan counts on.
    fn relaxed_plan(&self, exploration: &RelaxedExploration) -> BTreeMap<u32, bool> {
        let operators = &self.relaxation.operators;
        let mut relaxed_plan = BTreeMap::new();
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending: Vec<u32> = exploration.targets(self.relaxation).collect();
        while let Some(node) = pending.pop() {
            let index = exploration.best_supporter[node as usize];
            if index == NO_INDEX || !seen.insert(index) {
                continue;
            }
            let operator = &operators[index as usize];
            pending.extend(&operator.preconditions);
            if let OperatorKind::Action(action) | OperatorKind::ConditionalEffect(action) = operator.kind {
                let is_satisfied = |&precondition: &u32| {
                    let kind = operators
                        .get(exploration.best_supporter[precondition as usize] as usize)
                        .map(|operator| operator.kind);
                    let is_own_effect = precondition >= self.relaxation.literals
                        && kind == Some(OperatorKind::Action(action));
                    exploration.cost[precondition as usize] == 0.0
                        || kind == Some(OperatorKind::Penalty)
                        || is_own_effect
                };
                *relaxed_plan.entry(action).or_insert(true) &=
                    operator.preconditions.iter().all(is_satisfied);
            }
        }
        relaxed_plan
    }
}

impl Problem for GuidedProblem<'_> {
    type State = PartialPlot;
    type Action = u32;

    fn start(&self) -> PartialPlot {
        PartialPlot::start(self.task, goals_first_value)
    }

    fn actions(&self, partial: &PartialPlot, out: &mut Vec<u32>) {
        if partial.goal_fraction >= 1.0 || partial.events >= self.max_events || self.stop.is_due() {
            return;
        }
        let mut exploration = self.exploration.lock().unwrap_or_else(PoisonError::into_inner);
        exploration.explore(self.relaxation, &partial.state, &self.costs, Heuristic::Additive);
        let relaxed_plan = self.relaxed_plan(&exploration);
        let possible = || {
            relaxed_plan.iter().filter(|(action, _)| {
                self.task.actions[**action as usize].believability_in(&partial.state) > 0.0
            })
        };
        out.extend(possible().filter(|(_, ready)| **ready).map(|(action, _)| action));
        if out.is_empty() {
            out.extend(possible().map(|(action, _)| action));
        }
        // If no helpful action can happen, the relaxation has ignored an obstacle. Some other action may
        // remove it, so all are tried, unless the goals look out of reach.
        let may_recover = !relaxed_plan.is_empty()
            || exploration
                .targets(self.relaxation)
                .any(|count_node| exploration.cost[count_node as usize] == 0.0)
                && partial.events < self.max_events / 2;
        if out.is_empty() && may_recover {
            out.extend(self.task.applicable(&partial.state));
        }
    }

    fn apply(&self, partial: &mut PartialPlot, action: u32) {
        partial.extend(self.task, action, goals_first_value);
    }

    fn score(&self, partial: &PartialPlot) -> f64 {
        partial.best_value
    }

    /// Rollouts prefer believable actions. Travel is discouraged, so that people finish what they can do in a
    /// place before they leave it.
    fn rollout_weight(&self, partial: &PartialPlot, action: u32) -> f64 {
        let action = &self.task.actions[action as usize];
        action.believability_in(&partial.state).powi(2) * if action.is_travel { 0.3 } else { 1.0 }
    }
}

/// The plots that the searches found, after action elimination.
pub struct Proposals {
    /// The distinct plots that were near-best when they were found.
    pub plots: Vec<Plot>,
    pub best: Plot,
    /// The best plot before action elimination, which the benchmark compares with `best`.
    pub best_raw: Plot,
}

/// Runs rounds of searches until the budget is spent.
pub fn propose(
    task: &GroundTask,
    relaxation: &DeleteRelaxation,
    seed: u64,
    bias: Bias,
    meter: &BudgetMeter,
    observe: PlotObserver<'_>,
) -> Proposals {
    let empty = Plot::of(task, []);
    let mut pool = Proposals { plots: vec![empty.clone()], best: empty.clone(), best_raw: empty };
    let proposal = |number: u64| {
        let mut rng = seeded(seed, number);
        let problem = GuidedProblem::new(
            task,
            relaxation,
            NOISE_LEVELS[number as usize % NOISE_LEVELS.len()],
            &mut rng,
            meter.stop(),
        );
        let config = Config::new(rng.random(), Budget::Iterations(ROLLOUTS_PER_SEARCH)).bias(bias);
        let best = search::search(&problem, &config, meter.stop(), |_| {}).best;
        let raw =
            PartialPlot::best_of(task, &best.map(|best| best.actions).unwrap_or_default(), goals_first_value);
        (eliminate_actions(task, raw.clone()), raw)
    };
    for round in 0.. {
        let proposals: Vec<(Plot, Plot)> = (round * SEARCHES_PER_ROUND..(round + 1) * SEARCHES_PER_ROUND)
            .into_par_iter()
            .map(proposal)
            .collect();
        let spent = meter.spent((round + 1) * SEARCHES_PER_ROUND * ROLLOUTS_PER_SEARCH);
        for (plot, raw) in proposals {
            if raw.beats(&pool.best_raw) {
                pool.best_raw = raw;
            }
            if plot.beats(&pool.best) {
                pool.best = plot.clone();
                observe(spent, Some(&plot));
            }
            if is_near_best(&plot, &pool.best) && !pool.plots.contains(&plot) {
                pool.plots.push(plot);
            }
        }
        observe(spent, None);
        if spent >= 1.0 || meter.stop().is_due() {
            break;
        }
    }
    pool
}

fn is_near_best(plot: &Plot, best: &Plot) -> bool {
    plot.goal_fraction >= best.goal_fraction
        && plot.log_believability >= best.log_believability + NEAR_BEST.ln()
}

impl Proposals {
    /// Chooses a near-best plot at random. Plots are grouped by shape, which is the actions that they use
    /// apart from travel. Each shape is equally likely, however many ways there are to cast it. Within a
    /// shape, only plots at most one event longer than the shortest are considered.
    pub fn choose(&self, task: &GroundTask, rng: &mut Rng) -> Plot {
        let mut shapes: BTreeMap<Vec<usize>, Vec<&Plot>> = BTreeMap::new();
        for plot in self.plots.iter().filter(|plot| is_near_best(plot, &self.best)) {
            let plot_actions = plot
                .actions
                .iter()
                .map(|&action| &task.actions[action as usize])
                .filter(|action| !action.is_travel);
            let mut shape: Vec<usize> = plot_actions.map(|action| action.event.action).collect();
            shape.sort_unstable();
            shapes.entry(shape).or_default().push(plot);
        }
        let shapes: Vec<Vec<&Plot>> = shapes.into_values().collect();
        let chosen = shapes.choose(rng).and_then(|plots| {
            let shortest = plots.iter().map(|plot| plot.actions.len()).min()?;
            plots
                .iter()
                .filter(|plot| plot.actions.len() <= shortest + 1)
                .collect::<Vec<_>>()
                .choose(rng)
                .map(|plot| **plot)
        });
        chosen.unwrap_or(&self.best).clone()
    }
}
