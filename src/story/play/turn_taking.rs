//! Moves a game on after a choice, until the player has another or the story is over.

use super::director::{Acting, Director, Position};
use super::offer::{Offer, open_acts};
use crate::story::error::Error;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::trace::Trace;
use crate::story::planner::step::Step;

/// A game ends after so many events, whatever the domain does.
const MAX_EVENTS: usize = 400;

/// What the player has just done.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Move {
    Begin,
    Act(Step),
    Wait,
    /// The player does nothing more, and the others do what they can.
    Withdraw,
}

pub struct TurnTaking<'a> {
    pub director: &'a mut Director,
    pub domain: &'a LiftedDomain,
    pub seed: u64,
}

impl TurnTaking<'_> {
    pub fn offer(&mut self, position: &Position) -> Result<Offer, Error> {
        let trace =
            Trace::execute(self.domain, &position.events).map_err(|index| Error::InvalidPlot { index })?;
        Ok(Offer::at(self.director, trace.last(), position, self.seed))
    }

    fn open_acts(&mut self, position: &Position) -> Vec<u32> {
        open_acts(self.director, self.domain, position).into_iter().map(|step| step.act).collect()
    }

    /// Returns the next offer, which is empty if the game has ended.
    pub fn play_on(&mut self, position: &mut Position, last: Move) -> Result<Offer, Error> {
        if last == Move::Withdraw {
            let plan = self.director.plan(position, Acting::Others);
            plan.into_iter().for_each(|step| self.director.take(position, step));
            return Ok(Offer::default());
        }
        // Somebody who waits is not asked again about the same acts while the others have things to do.
        let declined = if last == Move::Wait { self.open_acts(position) } else { Vec::new() };
        if let Move::Act(step) = last {
            self.director.take(position, step);
        }
        let mut acting = if last == Move::Wait { Acting::Others } else { Acting::Everybody };
        // After each act of the player, one of the others acts if any can.
        let mut is_owed_a_reply = last != Move::Begin;
        let mut plan = Vec::new();
        while !self.director.is_over(&position.state) && position.events.len() < MAX_EVENTS {
            if plan.is_empty() {
                plan = self.director.plan(position, acting);
                acting = Acting::Everybody;
            }
            if is_owed_a_reply && plan.first().is_some_and(|&step| self.director.is_own(step)) {
                plan = self.director.with_another_first(&position.state, &plan).unwrap_or(plan);
            }
            let others_step = plan.first().copied().filter(|&step| !self.director.is_own(step));
            let has_something_new =
                !is_owed_a_reply && self.open_acts(position).iter().any(|act| !declined.contains(act));
            if others_step.is_none() || has_something_new {
                let offer = self.offer(position)?;
                // A domain with outcomes says for itself how a player can give up.
                let is_taken_for_granted =
                    |step: &Step| !self.domain.play.outcomes.is_empty() && !declined.contains(&step.act);
                if let Some(step) = offer.lone_act().filter(is_taken_for_granted) {
                    self.director.take(position, step);
                    (plan, is_owed_a_reply) = (Vec::new(), true);
                    continue;
                }
                if !offer.acts.is_empty() || others_step.is_none() {
                    return Ok(offer);
                }
            }
            self.director.take(position, plan.remove(0));
            // A journey by itself is no reply.
            is_owed_a_reply &=
                position.events.last().is_some_and(|it| self.domain.actions[it.action].is_plain_journey());
        }
        Ok(Offer::default())
    }
}
