//! Plots, finished and partial, and how they are scored and compared. Every planner uses these.

use super::step::Step;
use crate::story::grounding::state::State;
use crate::story::grounding::task::GroundTask;

/// A plan: a sequence of ground actions that can happen from the task's start.
#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    /// Indices into `GroundTask::actions`. The automatic actions that follow are not listed.
    pub actions: Vec<u32>,
    pub goal_fraction: f64,
    /// The logarithm of its believability, because the product itself would underflow in a long plot.
    pub log_believability: f64,
}

impl Plot {
    /// Applies `actions` from the task's start until every goal is met, and skips those that cannot happen. If
    /// journeys need acts, a journey is kept only with the act after it, and is added where an act lacks one.
    pub fn of(task: &GroundTask, actions: impl IntoIterator<Item = u32>) -> Self {
        Self::played(task, &mut actions.into_iter(), true).0
    }

    /// The same, but `None` as soon as an act cannot happen.
    pub fn of_all(task: &GroundTask, actions: impl IntoIterator<Item = u32>) -> Option<Self> {
        let (plot, is_whole) = Self::played(task, &mut actions.into_iter(), false);
        is_whole.then_some(plot)
    }

    /// The plot, and whether it got to the end.
    fn played(task: &GroundTask, actions: &mut dyn Iterator<Item = u32>, may_skip: bool) -> (Self, bool) {
        let (mut state, mut scratch) = (task.start.clone(), State::default());
        let mut plot =
            Self { actions: Vec::new(), goal_fraction: task.goal_fraction(&state), log_believability: 0.0 };
        let mut listed = Vec::new();
        for action in actions {
            if plot.goal_fraction >= 1.0 {
                break;
            }
            if task.journeys_need_acts && task.actions[action as usize].is_plain_journey {
                listed.push(action);
                continue;
            }
            let mut take = |step: Step| {
                scratch.clone_from(&state);
                Some((step, step.apply(task, &mut scratch))).filter(|(_, believability)| *believability > 0.0)
            };
            let as_listed = Step::of(task, &std::mem::take(&mut listed), action).and_then(&mut take);
            let taken = as_listed.or_else(|| Step::leading_to(task, &state, action, &[]).and_then(take));
            if let Some((step, believability)) = taken {
                std::mem::swap(&mut state, &mut scratch);
                plot.actions.extend(step.actions());
                plot.log_believability += believability.ln();
                plot.goal_fraction = task.goal_fraction(&state);
            } else if !may_skip {
                return (plot, false);
            }
        }
        (plot, true)
    }

    /// The state at its end, and all its events: its actions, each followed by the automatic ones.
    pub fn played_out(&self, task: &GroundTask) -> (State, Vec<u32>) {
        let (mut state, mut events) = (task.start.clone(), Vec::new());
        for &action in &self.actions {
            events.push(action);
            task.apply_and_list(&mut state, action, &mut events);
        }
        (state, events)
    }

    pub fn score(&self) -> f64 {
        thesis_score(self.goal_fraction, self.log_believability)
    }

    /// Whether it meets more of the goals, or as much and is more believable by more than a rounding error.
    pub fn beats(&self, other: &Self) -> bool {
        (self.goal_fraction, self.log_believability) > (other.goal_fraction, other.log_believability + 1e-9)
    }
}

/// What a planner calls with the share of the budget that is gone, and with a new best plot if it has one.
pub type PlotObserver<'a> = &'a mut dyn FnMut(f64, Option<&Plot>);

/// The state of a search part way through a plot. A story may end after any event, so it remembers its best
/// prefix.
#[derive(Default)]
pub struct PartialPlot {
    pub state: State,
    pub events: usize,
    pub log_believability: f64,
    pub goal_fraction: f64,
    /// The objective's value for the best prefix, and that prefix's length.
    pub best_value: f64,
    best_events: usize,
}

impl Clone for PartialPlot {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Self) {
        self.state.clone_from(&other.state);
        *self = Self { state: std::mem::take(&mut self.state), ..*other };
    }
}

/// The value of a plot, from its goal fraction and its log believability.
pub type Objective = fn(f64, f64) -> f64;

impl PartialPlot {
    pub fn start(task: &GroundTask, objective: Objective) -> Self {
        let goal_fraction = task.goal_fraction(&task.start);
        Self {
            state: task.start.clone(),
            goal_fraction,
            best_value: objective(goal_fraction, 0.0),
            ..Self::default()
        }
    }

    pub fn extend(&mut self, task: &GroundTask, step: Step, objective: Objective) {
        self.log_believability += step.apply(task, &mut self.state).ln();
        self.events += 1;
        self.goal_fraction = task.goal_fraction(&self.state);
        let value = objective(self.goal_fraction, self.log_believability);
        if value > self.best_value {
            (self.best_value, self.best_events) = (value, self.events);
        }
    }

    /// Takes one of the task's `branches`, with the journeys that it needs, and returns the step. If no journey
    /// will do, only a turn is used up.
    pub fn take(&mut self, task: &GroundTask, action: u32) -> Option<Step> {
        let step = match task.journeys_need_acts {
            true => Step::leading_to(task, &self.state, action, &[]),
            false => Some(Step::alone(action)),
        };
        match step {
            Some(step) => self.extend(task, step, thesis_score),
            None => self.events += 1,
        }
        step
    }

    /// The best prefix, by the thesis's score, of what a list of branches comes to.
    pub fn best_of_branches(task: &GroundTask, actions: &[u32]) -> Plot {
        let mut partial = Self::start(task, thesis_score);
        let steps: Vec<Step> = actions.iter().filter_map(|&action| partial.take(task, action)).collect();
        Self::best_of(task, &steps, thesis_score)
    }

    /// The prefix of `steps` with the highest value, as a plot.
    pub fn best_of(task: &GroundTask, steps: &[Step], objective: Objective) -> Plot {
        let mut partial = Self::start(task, objective);
        steps.iter().for_each(|&step| partial.extend(task, step, objective));
        Plot::of(task, steps[..partial.best_events].iter().flat_map(Step::actions))
    }
}

/// The goal fraction times the believability.
pub fn thesis_score(goal_fraction: f64, log_believability: f64) -> f64 {
    goal_fraction * log_believability.exp()
}

/// The most events in a plot of the thesis's methods.
pub const THESIS_MAX_EVENTS: usize = 30;

/// The actions from the root of a search tree, node 0, to `node`. `link` gives a node's parent and action.
pub fn path_to(mut node: u32, link: impl Fn(u32) -> (u32, u32)) -> Vec<u32> {
    let mut actions = Vec::new();
    while node != 0 {
        let (parent, action) = link(node);
        actions.push(action);
        node = parent;
    }
    actions.reverse();
    actions
}
