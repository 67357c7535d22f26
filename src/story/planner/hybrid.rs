//! `hybrid`: many short tree searches, each pushed towards a different plot.
//!
//! Each search adds its own random noise to the actions' costs, picks the aims that it will work towards, and
//! is `guided` by relaxed plans. Action elimination shortens its best rollout. The seed then chooses among the
//! plots that are nearly the best.

use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rayon::prelude::*;

use super::delete_relaxation::{DeleteRelaxation, OperatorKind};
use super::guided::{GuidedProblem, goals_first_value, guiding_heuristic};
use super::plot::{PartialPlot, Plot, PlotObserver};
use super::postprocess::eliminate_actions;
use super::relaxed_exploration::RelaxedExploration;
use super::relaxed_plan::relaxed_plan;
use super::step::Step;
use crate::anytime::{Budget, BudgetMeter};
use crate::random::{Rng, seeded};
use crate::search::{self, Bias, Config};
use crate::story::grounding::aim::Aim;
use crate::story::grounding::task::GroundTask;

/// Each search is this short, so that the budget goes to many searches with different noise.
const ROLLOUTS_PER_SEARCH: u64 = 3;
/// The searches that run in parallel between two checks of the budget. It is fixed, so that the number of
/// threads does not change the story.
const SEARCHES_PER_ROUND: u64 = 2;
/// A plot is near-best if it meets as much of the aims as the best, with at least this share of its
/// believability.
const NEAR_BEST: f64 = 0.83;
/// The scale of the noise on action costs, in −ln believability. The searches take these in turn.
const NOISE_LEVELS: [f64; 4] = [0.02, 0.06, 0.12, 0.25];
/// Where journeys need acts the relaxation is further from the truth, so the searches must differ by more.
const WIDE_NOISE: f64 = 4.0;
/// The chance that a search leaves out an optional aim, which may be what stands in the way of the others.
/// The searches take these in turn.
const OMISSION_CHANCES: [f64; 7] = [0.0, 0.0, 0.15, 0.0, 0.3, 0.15, 0.6];
/// One search in so many ignores the preferences, which could lead all of them the same wrong way.
const UNBIASED_EVERY: u64 = 5;
/// Every action costs at least this, so that a node costs nothing only if no action is needed to reach it.
const MIN_ACTION_COST: f64 = 1e-4;
/// The default number of rollouts is this divided by the number of relaxed operators, so that a large domain
/// takes about as long as a small one. It is kept within the range below.
const DEFAULT_WORK: usize = 15_000_000;
const DEFAULT_ROLLOUT_RANGE: (usize, usize) = (24, 600);

/// The same where journeys need acts. The seed's leanings choose the plot there, so the first good ones will do.
const WANTS_WORK: usize = 250_000;
const WANTS_ROLLOUT_RANGE: (usize, usize) = (18, 120);

pub fn default_iterations(task: &GroundTask, relaxation: &DeleteRelaxation) -> u64 {
    let (work, (least, most)) = if task.journeys_need_acts {
        (WANTS_WORK, WANTS_ROLLOUT_RANGE)
    } else {
        (DEFAULT_WORK, DEFAULT_ROLLOUT_RANGE)
    };
    (work / relaxation.operators.len().max(1)).clamp(least, most) as u64
}

/// What a story leans to, among the plots that meet its aims equally well.
#[derive(Clone, Default)]
pub struct Preferences {
    /// What is added to the cost of each of the domain's actions, in −ln believability. It may be empty.
    pub costs: Vec<f64>,
    /// How many events, journeys aside, the plot should have. Subplots are then only a means to that.
    pub length: Option<usize>,
}

impl Preferences {
    fn cost(&self, task: &GroundTask, action: u32) -> f64 {
        self.costs.get(task.actions[action as usize].event.action).copied().unwrap_or(0.0)
    }
}

/// A plot after action elimination, with what ranks it.
#[derive(Clone)]
pub struct Proposal {
    pub plot: Plot,
    /// The weight of the aims that it meets, and then how near it comes to the preferred length.
    pub merit: (f64, usize),
    /// Its log believability, less the preferences' costs.
    appeal: f64,
}

impl Proposal {
    pub fn of(task: &GroundTask, preferences: &Preferences, plot: Plot) -> Self {
        let (end, events) = plot.played_out(task);
        let counts = |aim: Aim| preferences.length.is_none() || !matches!(aim, Aim::Subplot(_));
        let met = task
            .goals
            .iter()
            .filter(|goal| counts(goal.aim))
            .map(|goal| goal.weight * goal.share(&end))
            .sum();
        let length = task.length_without_journeys(&events);
        let appeal =
            plot.log_believability - events.iter().map(|&it| preferences.cost(task, it)).sum::<f64>();
        Self { plot, merit: (met, length.min(preferences.length.unwrap_or(0))), appeal }
    }

    fn beats(&self, other: &Self) -> bool {
        (self.merit, self.appeal) > (other.merit, other.appeal + 1e-9)
    }

    fn is_near(&self, best: &Self) -> bool {
        self.merit >= best.merit && self.appeal >= best.appeal + NEAR_BEST.ln()
    }
}

/// The plots that the searches found.
pub struct Proposals {
    /// The distinct plots that were near-best when they were found.
    near_best: Vec<Proposal>,
    pub best: Proposal,
    /// The best plot before action elimination, which the benchmark compares with `best`.
    pub best_raw: Plot,
}

pub struct Hybrid<'a> {
    pub task: &'a GroundTask,
    pub relaxation: &'a DeleteRelaxation,
    pub preferences: &'a Preferences,
    pub seed: u64,
    pub bias: Bias,
}

impl Hybrid<'_> {
    /// The cost of each relaxed operator for one search.
    fn noisy_costs(&self, preferences: &Preferences, noise: f64, rng: &mut Rng) -> Vec<f64> {
        let Self { task, relaxation, .. } = *self;
        let action_count = task.actions.last().map_or(0, |last| last.event.action + 1);
        let noise_by_action: Vec<f64> = (0..action_count).map(|_| rng.random::<f64>().powi(2)).collect();
        let costs =
            relaxation.operators.iter().zip(&relaxation.costs).map(|(operator, &cost)| match operator.kind {
                OperatorKind::Action(action) => {
                    let shared = noise_by_action[task.actions[action as usize].event.action];
                    (cost + preferences.cost(task, action)).max(0.0)
                        + MIN_ACTION_COST
                        + noise * (shared + rng.random::<f64>())
                }
                _ => cost,
            });
        costs.collect()
    }

    /// The goals that one search works towards, and the size of their relaxed plan. Subplots are added in
    /// their order until that plan is long enough.
    fn pursued_goals(&self, costs: &[f64], omission: f64, rng: &mut Rng) -> (Vec<usize>, usize) {
        let Self { task, relaxation, preferences, .. } = *self;
        let all: Vec<usize> = (0..task.goals.len()).filter(|&goal| task.goals[goal].weight > 0.0).collect();
        let mut exploration = RelaxedExploration::default();
        exploration.explore(relaxation, &task.start, costs, guiding_heuristic(task, &all));
        let plan = |goals: &[usize]| relaxed_plan(task, relaxation, &exploration, goals);
        // The plot may come out longer or shorter than its relaxed plan, so the searches aim a little apart.
        let enough = preferences.length.map(|length| length as f64 * rng.random_range(0.8..1.25));
        let mut goals = Vec::new();
        for &index in all.iter().filter(|&&it| exploration.target(relaxation, it).is_some()) {
            let goal = &task.goals[index];
            let is_pursued = match goal.aim {
                Aim::Goal(..) | Aim::Closure => true,
                Aim::Happens(_) | Aim::Beat(_) | Aim::PremiseGoal(..) => !rng.random_bool(omission / 2.0),
                Aim::AtMost(..) => false,
                Aim::Subplot(_) => {
                    let length = || task.length_without_journeys(plan(&goals).keys());
                    !rng.random_bool(omission) && enough.is_none_or(|enough| (length() as f64) < enough)
                }
            };
            goals.extend(is_pursued.then_some(index));
        }
        let size = plan(&goals).len();
        (goals, size)
    }

    /// Runs one search, and returns its plot after action elimination and before.
    fn search(&self, number: u64, meter: &BudgetMeter) -> (Proposal, Plot) {
        let (task, mut rng) = (self.task, seeded(self.seed, number));
        let noise = NOISE_LEVELS[number as usize % NOISE_LEVELS.len()];
        let is_unbiased = number % UNBIASED_EVERY == UNBIASED_EVERY - 1;
        let preferences = if is_unbiased { &Preferences::default() } else { self.preferences };
        let costs = self.noisy_costs(
            preferences,
            if task.journeys_need_acts { WIDE_NOISE * noise } else { noise },
            &mut rng,
        );
        let omission = OMISSION_CHANCES[number as usize % OMISSION_CHANCES.len()];
        let (goals, planned) = self.pursued_goals(&costs, omission, &mut rng);
        let problem = GuidedProblem::new(task, self.relaxation, costs, goals, planned, meter.stop());
        let config = Config::new(rng.random(), Budget::Iterations(ROLLOUTS_PER_SEARCH)).bias(self.bias);
        let best = search::search(&problem, &config, meter.stop(), |_| {}).best;
        let steps: Vec<Step> = best.iter().flat_map(|best| &best.actions).map(|branch| branch.step).collect();
        let raw = PartialPlot::best_of(task, &steps, goals_first_value);
        (Proposal::of(task, self.preferences, eliminate_actions(task, raw.clone())), raw)
    }

    /// Runs rounds of searches until the budget is spent.
    pub fn propose(&self, meter: &BudgetMeter, observe: PlotObserver<'_>) -> Proposals {
        let empty = Proposal::of(self.task, self.preferences, Plot::of(self.task, []));
        let mut pool =
            Proposals { near_best: vec![empty.clone()], best_raw: empty.plot.clone(), best: empty };
        for round in 0.. {
            let numbers = round * SEARCHES_PER_ROUND..(round + 1) * SEARCHES_PER_ROUND;
            let found: Vec<(Proposal, Plot)> =
                numbers.into_par_iter().map(|number| self.search(number, meter)).collect();
            let spent = meter.spent((round + 1) * SEARCHES_PER_ROUND * ROLLOUTS_PER_SEARCH);
            for (proposal, raw) in found {
                if raw.beats(&pool.best_raw) {
                    pool.best_raw = raw;
                }
                if proposal.beats(&pool.best) {
                    pool.best = proposal.clone();
                    observe(spent, Some(&proposal.plot));
                }
                if proposal.is_near(&pool.best)
                    && pool.near_best.iter().all(|known| known.plot != proposal.plot)
                {
                    pool.near_best.push(proposal);
                }
            }
            observe(spent, None);
            if spent >= 1.0 || meter.stop().is_due() {
                break;
            }
        }
        pool
    }
}

impl Proposals {
    /// Chooses a near-best plot at random. Plots are grouped by shape, which is the actions that they use
    /// apart from travel. Each shape is equally likely, however many ways there are to cast it. Within a
    /// shape, only plots at most one event longer than the shortest are considered.
    pub fn choose(&self, task: &GroundTask, rng: &mut Rng) -> Plot {
        let mut shapes: BTreeMap<Vec<usize>, Vec<&Plot>> = BTreeMap::new();
        for plot in self.near_best.iter().filter(|it| it.is_near(&self.best)).map(|it| &it.plot) {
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
        chosen.unwrap_or(&self.best.plot).clone()
    }
}
