//! The search problem of `hybrid`, which branches only on helpful steps: those of a relaxed plan that can be
//! taken now.

use std::sync::{Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::delete_relaxation::DeleteRelaxation;
use super::plot::PartialPlot;
use super::relaxed_exploration::{Heuristic, RelaxedExploration};
use super::relaxed_plan::{RelaxedPlan, relaxed_plan};
use super::step::Step;
use crate::anytime::Stop;
use crate::search::Problem;
use crate::story::grounding::state::State;
use crate::story::grounding::task::GroundTask;
use crate::story::model::intention::Agency;

/// No rollout has more steps than this.
const MAX_STEPS: usize = 80;
/// How often the relaxed plan is made again, without its blocked actions, before the search looks elsewhere.
const REPLANS: usize = 3;
/// What is added to the cost of an action that was blocked, or that the rollout has already taken.
const DETERRENT: f64 = 3.0;
/// The most steps in a rollout that no relaxed plan called for, where journeys need acts.
const MAX_UNHELPFUL: usize = 3;

/// Ranks plots by their goal fraction. Believability only breaks ties, but does so however small it is.
pub fn goals_first_value(goal_fraction: f64, log_believability: f64) -> f64 {
    goal_fraction + 1e-10 / (1.0 - log_believability)
}

/// Reasons make long chains of shared steps, which the whole sum would make look far too costly.
pub fn guiding_heuristic<'a>(task: &GroundTask, goals: &'a [usize]) -> Heuristic<'a> {
    Heuristic::Additive(goals, if task.journeys_need_acts { 0.3 } else { 1.0 })
}

/// A step that the search may take.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Branch {
    pub step: Step,
    is_helpful: bool,
}

#[derive(Clone, Default)]
pub struct Rollout {
    partial: PartialPlot,
    acts: Vec<u32>,
    unhelpful: usize,
}

#[derive(Default)]
struct Scratch {
    exploration: RelaxedExploration,
    /// The branches after each sequence of acts, since the rollouts of one search often begin alike.
    branches: FxHashMap<(Vec<u32>, Vec<u64>), Vec<Branch>>,
}

pub struct GuidedProblem<'a> {
    task: &'a GroundTask,
    relaxation: &'a DeleteRelaxation,
    /// The cost of each relaxed operator, with this search's noise.
    costs: Vec<f64>,
    /// The indices of the goals that this search works towards.
    goals: Vec<usize>,
    /// A rollout ends at this length, which is well beyond that of the first relaxed plan.
    max_steps: usize,
    stop: &'a Stop,
    /// The search has one tree, so the lock is never contended.
    scratch: Mutex<Scratch>,
}

impl<'a> GuidedProblem<'a> {
    /// `planned` is the number of actions in the relaxed plan from the start.
    pub fn new(
        task: &'a GroundTask,
        relaxation: &'a DeleteRelaxation,
        costs: Vec<f64>,
        goals: Vec<usize>,
        planned: usize,
        stop: &'a Stop,
    ) -> Self {
        let max_steps = (2 * planned + 10).min(MAX_STEPS);
        Self { task, relaxation, costs, goals, max_steps, stop, scratch: Mutex::default() }
    }

    fn deter(&self, costs: &mut [f64], action: u32) {
        if let Some(operator) = self.relaxation.operator_of(action) {
            costs[operator as usize] += DETERRENT;
        }
    }

    /// The steps for those of the plan's acts that wait, or that do not.
    fn steps(&self, state: &State, plan: &RelaxedPlan, waiting: bool) -> Vec<Step> {
        let is_taken = |index: u32| {
            let action = &self.task.actions[index as usize];
            action.agency != Agency::Automatic && !(self.task.journeys_need_acts && action.is_plain_journey)
        };
        let acts = plan.iter().filter(|(act, planned)| planned.waits == waiting && is_taken(**act));
        acts.filter_map(|(&act, planned)| Step::leading_to(self.task, state, act, &planned.effect_conditions))
            .collect()
    }

    /// How many of the plan's other acts a step makes impossible for good, as a death does those of the victim.
    fn harm(&self, state: &State, plan: &RelaxedPlan, step: Step) -> usize {
        let mut after = state.clone();
        step.apply(self.task, &mut after);
        let is_lost = |&literal: &u32| {
            !self.relaxation.is_achievable[literal as usize]
                && state.holds(&[literal])
                && !after.holds(&[literal])
        };
        let others =
            plan.keys().filter(|&&other| other != step.act).map(|&other| &self.task.actions[other as usize]);
        others
            .filter(|other| other.agency != Agency::Automatic && other.preconditions.iter().any(is_lost))
            .count()
    }

    /// Steps that make one of the plan's journeys for the sake of some act outside the plan. They bring
    /// somebody to where they are needed, with a reason of their own for coming.
    fn errands(&self, state: &State, plan: &RelaxedPlan) -> Vec<Step> {
        let task = self.task;
        let mut steps = Vec::new();
        for &journey in plan.keys().filter(|&&action| task.actions[action as usize].is_plain_journey) {
            let mut arrived = state.clone();
            if task.apply(&mut arrived, journey) > 0.0 {
                let is_new = |act: &u32| {
                    let action = &task.actions[*act as usize];
                    !action.is_plain_journey && action.believability_in(state) == 0.0
                };
                steps.extend(
                    task.applicable(&arrived)
                        .filter(is_new)
                        .filter_map(|act| Step::of(task, &[journey], act)),
                );
            }
        }
        steps
    }

    fn branches(&self, rollout: &Rollout, exploration: &mut RelaxedExploration) -> Vec<Branch> {
        let (task, state) = (self.task, &rollout.partial.state);
        let branches = |steps: Vec<Step>, is_helpful| {
            steps.into_iter().map(|step| Branch { step, is_helpful }).collect()
        };
        let (mut costs, mut first_plan) = (self.costs.clone(), None);
        rollout.acts.iter().filter(|_| task.journeys_need_acts).for_each(|&act| self.deter(&mut costs, act));
        for _ in 0..if task.journeys_need_acts { REPLANS } else { 1 } {
            exploration.explore(self.relaxation, state, &costs, guiding_heuristic(task, &self.goals));
            let plan = relaxed_plan(task, self.relaxation, exploration, &self.goals);
            let steps = self.steps(state, &plan, false);
            let harms: Vec<usize> = steps.iter().map(|&step| self.harm(state, &plan, step)).collect();
            if let Some(least) = harms.iter().min() {
                return branches(
                    steps.into_iter().zip(&harms).filter(|it| it.1 == least).map(|it| it.0).collect(),
                    true,
                );
            }
            let blocked = plan
                .iter()
                .filter(|(action, it)| !it.waits && !task.actions[**action as usize].is_plain_journey);
            blocked.for_each(|(&action, _)| self.deter(&mut costs, action));
            if first_plan.get_or_insert(plan).is_empty() {
                break;
            }
        }
        let plan = first_plan.unwrap_or_default();
        let early = self.steps(state, &plan, true);
        if !early.is_empty() {
            return branches(early, true);
        }
        // No helpful step can be taken, so the relaxation has ignored an obstacle. Some other step may remove it.
        if plan.is_empty() || task.journeys_need_acts && rollout.unhelpful >= MAX_UNHELPFUL {
            return Vec::new();
        }
        let mut others = if task.journeys_need_acts { self.errands(state, &plan) } else { Vec::new() };
        if others.is_empty() {
            let is_step =
                |act: &u32| !(task.journeys_need_acts && task.actions[*act as usize].is_plain_journey);
            others.extend(task.applicable(state).filter(is_step).map(Step::alone));
        }
        branches(others, false)
    }
}

impl Problem for GuidedProblem<'_> {
    type State = Rollout;
    type Action = Branch;

    fn start(&self) -> Rollout {
        Rollout { partial: PartialPlot::start(self.task, goals_first_value), ..Rollout::default() }
    }

    fn actions(&self, rollout: &Rollout, out: &mut Vec<Branch>) {
        let state = &rollout.partial.state;
        let is_done = self.goals.iter().all(|&goal| self.task.goals[goal].share(state) >= 1.0);
        if is_done || rollout.acts.len() >= self.max_steps || self.stop.is_due() {
            return;
        }
        let Scratch { exploration, branches } =
            &mut *self.scratch.lock().unwrap_or_else(PoisonError::into_inner);
        let known = branches.entry((rollout.acts.clone(), state.words.clone()));
        out.extend(known.or_insert_with(|| self.branches(rollout, exploration)).iter());
    }

    fn apply(&self, rollout: &mut Rollout, branch: Branch) {
        rollout.partial.extend(self.task, branch.step, goals_first_value);
        rollout.acts.push(branch.step.act);
        rollout.unhelpful += usize::from(!branch.is_helpful);
    }

    fn score(&self, rollout: &Rollout) -> f64 {
        rollout.partial.best_value
    }

    /// Rollouts prefer believable acts. Travel is discouraged, so that people finish what they can do in a
    /// place before they leave it.
    fn rollout_weight(&self, rollout: &Rollout, Branch { step, .. }: Branch) -> f64 {
        let action = &self.task.actions[step.act as usize];
        match step.has_journey() {
            true => 0.3 * action.believability.powi(2),
            false => {
                action.believability_in(&rollout.partial.state).powi(2)
                    * if action.is_travel { 0.3 } else { 1.0 }
            }
        }
    }
}
