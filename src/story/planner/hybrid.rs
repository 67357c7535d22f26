//! `hybrid`: many short tree searches, each steered towards a different plot.
//!
//! Each search gives the events a random taste, solves the relaxed task under it (the FF heuristic
//! of Hoffmann and Nebel), and branches only on the events of that solution which can happen now.
//! Its best rollout is cut down to what matters. The seed then chooses among the near-best.

use std::collections::BTreeMap;
use std::sync::{Mutex, PoisonError};

use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::reach::{Combine, Reach};
use super::relaxed::{NONE, Relaxation, Role};
use super::{Draft, Observer, Plot, cut};
use crate::anytime::{Budget, Meter, Stop};
use crate::random::{Rng, seeded};
use crate::search::{self, Bias, Config, Problem};
use crate::story::ground::Task;

const MOST_EVENTS: usize = 80;
/// Rollouts of one search, and searches between two looks at the budget.
const ROLLOUTS: u64 = 3;
const ROUND: u64 = 4;
/// A plot is near-best at this share of the best one's score.
const NEAR_BEST: f64 = 0.83;
/// How strong a search's taste is, in −ln believability. Searches take these in turn.
const TASTES: [f64; 4] = [0.02, 0.06, 0.12, 0.25];
/// Keeps "costs nothing" for what holds already.
const LEAST_COST: f64 = 1e-4;
/// Relaxed steps × rollouts of the usual budget, within limits on the rollouts.
const USUAL_WORK: usize = 15_000_000;
const USUAL_ROLLOUTS: (usize, usize) = (24, 600);

/// Goals first; believability only breaks ties, and however small it still counts.
fn value(goal_fraction: f64, log_believability: f64) -> f64 {
    goal_fraction + 1e-4 / (1.0 - log_believability)
}

pub fn usual_iterations(relaxation: &Relaxation) -> u64 {
    (USUAL_WORK / relaxation.steps.len().max(1)).clamp(USUAL_ROLLOUTS.0, USUAL_ROLLOUTS.1) as u64
}

struct Guided<'a> {
    task: &'a Task,
    relaxation: &'a Relaxation,
    costs: Vec<f64>,
    /// A rollout this long has lost its way.
    most_events: usize,
    stop: &'a Stop,
    /// Scratch space. The search has one tree, so the lock is never contended.
    reach: Mutex<Reach>,
}

impl<'a> Guided<'a> {
    fn new(task: &'a Task, relaxation: &'a Relaxation, taste: f64, rng: &mut Rng, stop: &'a Stop) -> Self {
        let kinds = task.actions.last().map_or(0, |last| last.event.action + 1);
        let by_kind: Vec<f64> = (0..kinds).map(|_| rng.random::<f64>().powi(2)).collect();
        let costs = relaxation.steps.iter().zip(&relaxation.costs).map(|(step, cost)| match step.role {
            Role::Act(action) => {
                cost + LEAST_COST
                    + taste * (by_kind[task.actions[action as usize].event.action] + rng.random::<f64>())
            }
            _ => *cost,
        });
        let guided =
            Self { task, relaxation, costs: costs.collect(), most_events: 0, stop, reach: Mutex::default() };
        let mut reach = Reach::default();
        reach.explore(relaxation, &task.start, &guided.costs, Combine::Sum);
        Self { most_events: (2 * guided.relaxed_solution(&reach).len() + 10).min(MOST_EVENTS), ..guided }
    }

    /// The actions of the relaxed solution, each with whether all that it is wanted for is in place.
    fn relaxed_solution(&self, reach: &Reach) -> BTreeMap<u32, bool> {
        let steps = &self.relaxation.steps;
        let mut solution = BTreeMap::new();
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending: Vec<u32> = reach.targets(self.relaxation).collect();
        while let Some(node) = pending.pop() {
            let index = reach.supporter[node as usize];
            if index == NONE || !seen.insert(index) {
                continue;
            }
            let step = &steps[index as usize];
            pending.extend(&step.needs);
            if let Role::Act(action) | Role::Follow(action) = step.role {
                let in_place = |&need: &u32| {
                    let role = steps.get(reach.supporter[need as usize] as usize).map(|step| step.role);
                    let is_its_own_doing =
                        need >= self.relaxation.literals && role == Some(Role::Act(action));
                    reach.cost[need as usize] == 0.0 || role == Some(Role::Penalty) || is_its_own_doing
                };
                *solution.entry(action).or_insert(true) &= step.needs.iter().all(in_place);
            }
        }
        solution
    }
}

impl Problem for Guided<'_> {
    type State = Draft;
    type Action = u32;

    fn start(&self) -> Draft {
        Draft::start(self.task, value)
    }

    fn actions(&self, draft: &Draft, out: &mut Vec<u32>) {
        if draft.goal_fraction >= 1.0 || draft.events >= self.most_events || self.stop.is_due() {
            return;
        }
        let mut reach = self.reach.lock().unwrap_or_else(PoisonError::into_inner);
        reach.explore(self.relaxation, &draft.state, &self.costs, Combine::Sum);
        let solution = self.relaxed_solution(&reach);
        let possible = || {
            solution.iter().filter(|(action, _)| {
                self.task.actions[**action as usize].believability_in(&draft.state) > 0.0
            })
        };
        out.extend(possible().filter(|(_, ready)| **ready).map(|(action, _)| action));
        if out.is_empty() {
            out.extend(possible().map(|(action, _)| action));
        }
        // The relaxation has overlooked an obstacle, which some other event may remove.
        let looks_hopeful = !solution.is_empty()
            || reach.targets(self.relaxation).any(|rung| reach.cost[rung as usize] == 0.0)
                && draft.events < self.most_events / 2;
        if out.is_empty() && looks_hopeful {
            out.extend(self.task.applicable(&draft.state));
        }
    }

    fn apply(&self, draft: &mut Draft, action: u32) {
        draft.extend(self.task, action, value);
    }

    fn score(&self, draft: &Draft) -> f64 {
        draft.best_value
    }

    /// People finish what they can do in a place before they leave it.
    fn rollout_weight(&self, draft: &Draft, action: u32) -> f64 {
        let action = &self.task.actions[action as usize];
        action.believability_in(&draft.state).powi(2) * if action.is_travel { 0.3 } else { 1.0 }
    }
}

/// Every plot that the searches gave, cut down.
pub struct Harvest {
    pub plots: Vec<Plot>,
    pub best: Plot,
    /// The best plot before any cutting.
    pub best_uncut: Plot,
}

pub fn propose(
    task: &Task,
    relaxation: &Relaxation,
    seed: u64,
    bias: Bias,
    meter: &Meter,
    observe: Observer<'_>,
) -> Harvest {
    let nothing = Plot::of(task, []);
    let mut harvest = Harvest { plots: vec![nothing.clone()], best: nothing.clone(), best_uncut: nothing };
    let proposal = |number: u64| {
        let mut rng = seeded(seed, number);
        let problem =
            Guided::new(task, relaxation, TASTES[number as usize % TASTES.len()], &mut rng, meter.stop());
        let config = Config::new(rng.random(), Budget::Iterations(ROLLOUTS)).bias(bias);
        let best = search::search(&problem, &config, meter.stop(), |_| {}).best;
        let uncut = Draft::best_of(task, &best.map(|best| best.actions).unwrap_or_default(), value);
        (cut(task, uncut.clone()), uncut)
    };
    for round in 0.. {
        let proposals: Vec<(Plot, Plot)> =
            (round * ROUND..(round + 1) * ROUND).into_par_iter().map(proposal).collect();
        let spent = meter.spent((round + 1) * ROUND * ROLLOUTS);
        for (plot, uncut) in proposals {
            if uncut.beats(&harvest.best_uncut) {
                harvest.best_uncut = uncut;
            }
            if plot.beats(&harvest.best) {
                harvest.best = plot.clone();
                observe(spent, Some(&plot));
            }
            if is_near(&plot, &harvest.best) && !harvest.plots.contains(&plot) {
                harvest.plots.push(plot);
            }
        }
        observe(spent, None);
        if spent >= 1.0 || meter.stop().is_due() {
            break;
        }
    }
    harvest
}

fn is_near(plot: &Plot, best: &Plot) -> bool {
    plot.goal_fraction >= best.goal_fraction
        && plot.log_believability >= best.log_believability + NEAR_BEST.ln()
}

impl Harvest {
    /// One of the near-best. Each shape of plot is as likely as any other, however many ways there
    /// are to cast it; within a shape, the tightest few are preferred.
    pub fn choose(&self, task: &Task, rng: &mut Rng) -> Plot {
        let mut shapes: BTreeMap<Vec<usize>, Vec<&Plot>> = BTreeMap::new();
        for plot in self.plots.iter().filter(|plot| is_near(plot, &self.best)) {
            let deeds = plot
                .actions
                .iter()
                .map(|&action| &task.actions[action as usize])
                .filter(|action| !action.is_travel);
            let mut shape: Vec<usize> = deeds.map(|action| action.event.action).collect();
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
