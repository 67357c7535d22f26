//! Finding a plot: a sequence of ground actions.
//!
//! A plot's score is the fraction of goals met times the product of its events' believabilities
//! (thesis equations 5.1 and 5.4). The thesis's methods maximise that. `hybrid` and `exact` first
//! meet as much of the goals as they can, and then maximise it.

mod arrange;
pub mod baselines;
pub mod exact;
pub mod hybrid;
mod reach;
mod relaxed;
pub mod thesis;

pub use self::arrange::{arrange, cut};
pub use self::relaxed::Relaxation;
use super::ground::{State, Task};

#[derive(Clone, Debug, PartialEq)]
pub struct Plot {
    pub actions: Vec<u32>,
    pub goal_fraction: f64,
    /// The logarithm of its believability, which would itself underflow in a long ramble.
    pub log_believability: f64,
}

impl Plot {
    /// Plays `actions` from the task's start, passing over those that cannot happen, until every
    /// goal is met.
    pub fn of(task: &Task, actions: impl IntoIterator<Item = u32>) -> Self {
        let mut state = task.start.clone();
        let mut plot =
            Self { actions: Vec::new(), goal_fraction: task.goal_fraction(&state), log_believability: 0.0 };
        for action in actions {
            if plot.goal_fraction >= 1.0 {
                break;
            }
            let believability = task.apply(&mut state, action);
            if believability > 0.0 {
                plot.actions.push(action);
                plot.log_believability += believability.ln();
                plot.goal_fraction = task.goal_fraction(&state);
            }
        }
        plot
    }

    pub fn score(&self) -> f64 {
        thesis_score(self.goal_fraction, self.log_believability)
    }

    /// More of the goals, or as many and more believable beyond rounding.
    pub fn beats(&self, other: &Self) -> bool {
        (self.goal_fraction, self.log_believability) > (other.goal_fraction, other.log_believability + 1e-9)
    }
}

/// Tells the caller the share of the budget that is gone, and a new best plot if there is one.
pub type Observer<'a> = &'a mut dyn FnMut(f64, Option<&Plot>);

/// A plot in the making, which remembers its best stopping point.
#[derive(Default)]
struct Draft {
    state: State,
    events: usize,
    log_believability: f64,
    goal_fraction: f64,
    best_value: f64,
    best_events: usize,
}

impl Clone for Draft {
    fn clone(&self) -> Self {
        Self { state: self.state.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Self) {
        self.state.clone_from(&other.state);
        *self = Self { state: std::mem::take(&mut self.state), ..*other };
    }
}

/// What a stopping point is worth, from its goal fraction and log believability.
type Value = fn(f64, f64) -> f64;

impl Draft {
    fn start(task: &Task, value: Value) -> Self {
        let goal_fraction = task.goal_fraction(&task.start);
        Self {
            state: task.start.clone(),
            goal_fraction,
            best_value: value(goal_fraction, 0.0),
            ..Self::default()
        }
    }

    fn extend(&mut self, task: &Task, action: u32, value: Value) {
        self.log_believability += task.apply(&mut self.state, action).ln();
        self.events += 1;
        self.goal_fraction = task.goal_fraction(&self.state);
        let value = value(self.goal_fraction, self.log_believability);
        if value > self.best_value {
            (self.best_value, self.best_events) = (value, self.events);
        }
    }

    /// The best start of `actions` as a plot.
    fn best_of(task: &Task, actions: &[u32], value: Value) -> Plot {
        let mut draft = Self::start(task, value);
        actions.iter().for_each(|&action| draft.extend(task, action, value));
        Plot::of(task, actions[..draft.best_events].iter().copied())
    }
}

fn thesis_score(goal_fraction: f64, log_believability: f64) -> f64 {
    goal_fraction * log_believability.exp()
}

/// The thesis's length threshold for a rollout.
const THESIS_EVENTS: usize = 30;
