//! The execution trace of a plot, from which it is scored and narrated.

use super::event::Event;
use super::intention::Agency;
use super::lifted::LiftedDomain;
use super::world::{TraceStep, World};

/// A plot that has been executed from the start of its domain.
pub struct Trace<'a> {
    pub steps: Vec<TraceStep>,
    /// The world before each step, and after the last.
    pub worlds: Vec<World<'a>>,
}

impl<'a> Trace<'a> {
    /// Fails with the index of the first event that cannot happen.
    pub fn execute(domain: &'a LiftedDomain, events: &[Event]) -> Result<Self, usize> {
        let mut world = World::new(domain);
        let mut trace = Self { steps: Vec::new(), worlds: vec![world.clone()] };
        for (index, event) in events.iter().enumerate() {
            trace.steps.push(world.execute(event).ok_or(index)?);
            trace.worlds.push(world.clone());
        }
        trace.explain_journeys();
        Ok(trace)
    }

    /// Gives each plain journey the intention of the traveller's act that follows it. What happens by itself
    /// in between makes no difference.
    fn explain_journeys(&mut self) {
        let domain = self.last().domain;
        let mut next_act = None;
        for step in self.steps.iter_mut().rev() {
            let (action, actor) = (&domain.actions[step.event.action], step.event.arguments[0]);
            if action.is_plain_journey() {
                step.intention = next_act.take().filter(|(next, _)| *next == actor).and_then(|(_, it)| it);
            }
            if action.agency != Agency::Automatic {
                next_act = Some((actor, step.intention.clone()));
            }
        }
    }

    /// A kept journey may have led to an event that is now forbidden. It gets the intention that it was made
    /// with, which came to nothing.
    pub fn explain_forestalled_journeys(&mut self, forbidden: &[Event]) {
        for (step, after) in self.steps.iter_mut().zip(&self.worlds[1..]) {
            if step.intention.is_none() && after.domain.actions[step.event.action].is_plain_journey() {
                let mut own =
                    forbidden.iter().filter(|event| event.arguments.first() == step.event.arguments.first());
                step.intention = own.find_map(|event| after.clone().execute(event)?.intention);
            }
        }
    }

    /// The world at the end of the plot.
    pub fn last(&self) -> &World<'a> {
        &self.worlds[self.steps.len()]
    }
}
