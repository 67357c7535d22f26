//! An act together with the journeys that take its actor to it. Where actors have wants, nobody travels but to
//! do something, so the planner adds and removes whole steps.

use crate::story::grounding::state::{Literal, State};
use crate::story::grounding::task::GroundTask;
use crate::story::model::intention::Agency;

/// The most journeys in a row, for a domain whose places are linked by roads.
const MAX_JOURNEYS: usize = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Step {
    journeys: [u32; MAX_JOURNEYS],
    journey_count: usize,
    pub act: u32,
}

impl Step {
    pub fn alone(act: u32) -> Self {
        Self { journeys: [0; MAX_JOURNEYS], journey_count: 0, act }
    }

    /// `None` unless the journeys are those of whoever chooses the act.
    pub fn of(task: &GroundTask, journeys: &[u32], act: u32) -> Option<Self> {
        let is_own = |journey: &u32| {
            task.actions[act as usize].agency == Agency::Chosen
                && task.journeys_of_actor(act).contains(journey)
        };
        journeys.iter().try_fold(Self::alone(act), |step, journey| {
            step.with_journey(*journey).filter(|_| is_own(journey))
        })
    }

    fn with_journey(mut self, journey: u32) -> Option<Self> {
        *self.journeys.get_mut(self.journey_count)? = journey;
        self.journey_count += 1;
        Some(self)
    }

    pub fn has_journey(&self) -> bool {
        self.journey_count > 0
    }

    fn journeys(&self) -> impl Iterator<Item = u32> + use<> {
        self.journeys.into_iter().take(self.journey_count)
    }

    pub fn actions(&self) -> impl Iterator<Item = u32> + use<> {
        self.journeys().chain([self.act])
    }

    /// Takes its actions, and returns the product of their believabilities. If that is zero, the state is spoilt.
    pub fn apply(&self, task: &GroundTask, state: &mut State) -> f64 {
        self.actions().map(|action| task.apply(state, action)).product()
    }

    /// The best way to come to `act`: one after which the most of `wanted` hold as it is taken, and then the most
    /// believable. `None` if no journeys of its actor make it possible.
    pub fn leading_to(task: &GroundTask, state: &State, act: u32, wanted: &[Literal]) -> Option<Self> {
        let action = &task.actions[act as usize];
        if !task.lacks_only_a_journey(state, action) {
            return None;
        }
        let merit = |state: &State, journeys: f64| {
            let believability = journeys * action.believability_in(state);
            let held = wanted.iter().filter(|&&literal| state.holds(&[literal])).count();
            (believability > 0.0).then_some((held, believability))
        };
        let mut best = merit(state, 1.0).map(|merit| (merit, Self::alone(act)));
        let is_ideal = |best: &Option<((usize, f64), Self)>| {
            let most =
                action.rules.iter().fold(action.believability, |product, rule| product * rule.times.max(1.0));
            best.is_some_and(|((held, believability), _)| {
                held == wanted.len() && believability >= most.min(1.0)
            })
        };
        if !task.journeys_need_acts || action.agency != Agency::Chosen || is_ideal(&best) {
            return best.map(|(_, step)| step);
        }
        // Breadth-first search over the places. It goes no further than it must to make the act possible.
        let (journeys, mut scratch) = (task.journeys_of_actor(act), State::default());
        let destination = |journey: u32| task.actions[journey as usize].event.arguments[1];
        let mut visited = Vec::new();
        let mut frontier = vec![Self::alone(act)];
        while !frontier.is_empty() {
            for route in std::mem::take(&mut frontier) {
                let mut departed = state.clone();
                let so_far: f64 =
                    route.journeys().map(|journey| task.apply(&mut departed, journey)).product();
                for &journey in journeys {
                    let Some(step) = route.with_journey(journey) else { break };
                    if visited.contains(&destination(journey))
                        || task.actions[journey as usize].believability_in(&departed) == 0.0
                    {
                        continue;
                    }
                    visited.push(destination(journey));
                    frontier.push(step);
                    if task.hold_after_journey(&departed, journey, &action.preconditions, &mut scratch) {
                        scratch.clone_from(&departed);
                        let believability = so_far * task.apply(&mut scratch, journey);
                        let merit =
                            merit(&scratch, believability).filter(|it| best.is_none_or(|best| *it > best.0));
                        best = merit.map(|merit| (merit, step)).or(best);
                    }
                }
            }
            let is_left =
                |&journey: &u32| !visited.contains(&destination(journey)) && !task.stays_put(state, journey);
            if best.is_some() || !journeys.iter().any(is_left) {
                break;
            }
        }
        best.map(|(_, step)| step)
    }
}
