//! What every part of a story is written with: the text so far, and what it has told the reader.

use super::chooser::Chooser;
use super::introductions::{add_relative_clause, strangers};
use super::phrase::Phrase;
use super::realiser::Realiser;
use super::slots::SlotValues;
use crate::story::model::lifted::{Action, LiftedDomain};
use crate::story::model::template::Wordings;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;

pub struct Teller<'a> {
    pub trace: &'a Trace<'a>,
    pub domain: &'a LiftedDomain,
    pub realiser: Realiser<'a>,
    pub chooser: Chooser,
    pub backstories: Vec<ToldBackstory>,
}

pub struct ToldBackstory {
    pub index: usize,
    /// The event that it was told before.
    pub before: usize,
    pub phrase: Phrase,
}

impl<'a> Teller<'a> {
    pub fn new(trace: &'a Trace<'a>, chooser: Chooser) -> Self {
        let domain = trace.last().domain;
        Self { trace, domain, realiser: Realiser::new(domain), chooser, backstories: Vec::new() }
    }

    pub fn action(&self, event: usize) -> &'a Action {
        &self.domain.actions[self.trace.steps[event].event.action]
    }

    pub fn arguments(&self, event: usize) -> &'a [EntityId] {
        &self.trace.steps[event].event.arguments
    }

    /// The actor who acts in an event. `None` if it just happens in a place, or there is no such event.
    pub fn subject(&self, event: usize) -> Option<EntityId> {
        let first = *self.trace.steps.get(event)?.event.arguments.first()?;
        (self.domain.entities[first].kind == EntityKind::Actor).then_some(first)
    }

    /// The values of slots for a binding, in the world before an event.
    pub fn slots(&self, event: usize, binding: &[EntityId]) -> SlotValues<'a> {
        let mut slots = SlotValues::new(&self.trace.worlds[event], binding);
        slots.introduced.extend(self.realiser.introduced());
        slots
    }

    /// One of `wordings` for a binding, in the world before an event.
    pub fn phrase(&mut self, wordings: &Wordings, event: usize, binding: &[EntityId]) -> Option<Phrase> {
        self.chooser.phrase(wordings, &self.slots(event, binding))
    }

    /// The want that an event serves, in words.
    pub fn why(&mut self, event: usize) -> Option<Phrase> {
        let intention = self.trace.steps[event].intention.as_ref()?;
        self.phrase(&self.domain.wants[intention.want].say, event, &intention.arguments)
    }

    pub fn told(&self, backstory: usize) -> Option<&ToldBackstory> {
        self.backstories.iter().find(|told| told.index == backstory)
    }

    /// Chooses the words of a backstory that is about to be told. `None` if it has none, or has been told.
    pub fn take_backstory(&mut self, index: usize, before: usize) -> Option<Phrase> {
        let story = self.domain.backstories.get(index).filter(|_| self.told(index).is_none())?;
        let phrase = self.phrase(&story.say, before, &story.binding)?;
        self.backstories.push(ToldBackstory { index, before, phrase: phrase.clone() });
        Some(phrase)
    }

    pub fn strangers(&self, phrase: &Phrase) -> Vec<EntityId> {
        strangers(self.domain, &self.realiser, phrase)
    }

    /// Introduces up to `most` of the strangers in a phrase by relative clauses, and returns how many it did.
    pub fn add_relative_clauses(&self, phrase: &mut Phrase, most: usize) -> usize {
        let strangers = self.strangers(phrase).into_iter();
        strangers.filter(|&id| add_relative_clause(self.domain, phrase, id)).take(most).count()
    }
}
