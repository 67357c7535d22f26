//! An act together with the journeys that take its actor to it. Where actors have wants, nobody travels but to
//! do something, so the planner adds and removes whole steps.

use rustc_hash::FxHashSet;

use crate::story::grounding::task::{GroundTask, Literal, State};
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

    pub fn actions(&self) -> impl Iterator<Item = u32> + use<> {
        self.journeys.into_iter().take(self.journey_count).chain([self.act])
    }

    /// Takes its actions, and returns the product of their believabilities. If that is zero, the state is spoilt.
    pub fn apply(&self, task: &GroundTask, state: &mut State) -> f64 {
        self.actions().map(|action| task.apply(state, action)).product()
    }

    /// The best way to come to `act`: one after which the most of `wanted` hold as it is taken, and then the most
    /// believable. `None` if no journeys of its actor make it possible.
    pub fn leading_to(task: &GroundTask, state: &State, act: u32, wanted: &[Literal]) -> Option<Self> {
        let action = &task.actions[act as usize];
        let is_out_of_reach =
            |&literal: &Literal| !task.is_positional[literal as usize / 2] && !state.holds(&[literal]);
        if action.preconditions.iter().any(is_out_of_reach) {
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
        let mut visited = FxHashSet::default();
        let mut frontier = vec![(Self::alone(act), state.clone(), 1.0)];
        while !frontier.is_empty() {
            for (step, state, believability) in std::mem::take(&mut frontier) {
                for &journey in task.journeys_of_actor(act) {
                    let ground = &task.actions[journey as usize];
                    let Some(step) = step.with_journey(journey) else { break };
                    if ground.believability_in(&state) == 0.0 || !visited.insert(ground.event.arguments[1]) {
                        continue;
                    }
                    let mut arrived = state.clone();
                    let believability = believability * task.apply(&mut arrived, journey);
                    if let Some(merit) =
                        merit(&arrived, believability).filter(|it| best.is_none_or(|best| *it > best.0))
                    {
                        best = Some((merit, step));
                    }
                    frontier.push((step, arrived, believability));
                }
            }
            if best.is_some() {
                break;
            }
        }
        best.map(|(_, step)| step)
    }
}
