//! Tells an event's own words after their lead-in. Short sentences about one actor are joined (aggregation).

use super::SceneWriter;
use crate::story::model::intention::Agency;
use crate::story::model::template::Wordings;
use crate::story::model::term::EntityId;
use crate::story::narrator::introductions::{Form, introduce};
use crate::story::narrator::lead_in;
use crate::story::narrator::passage::Passage;
use crate::story::narrator::phrase::Phrase;
use crate::story::view::Source;

/// The longest clause that is joined to another by "and".
const SHORT_CLAUSE: usize = 11;
const AND: &str = " and";
const WHERE: &str = ", where ";

impl SceneWriter<'_, '_> {
    /// Tells an event that no journey leads to, or a journey that leads to nothing. Returns where its words
    /// start.
    pub(super) fn tell_alone(&mut self, passage: &Passage, mut phrase: Phrase) -> usize {
        let (event, place) = (passage.event, passage.place);
        if self.teller.action(event).is_travel() {
            return self.tell_travel(passage, phrase, None).0;
        }

        self.introduce_participants(event, &mut phrase, Form::Plain);
        let start = self.teller.realiser.next();
        // What befalls somebody may not be where they are: a letter comes, or a rumour goes round.
        let is_chosen = self.teller.action(event).agency == Agency::Chosen;
        if passage.changes_place && is_chosen && phrase.can_follow_lead_in() && !phrase.refers_to(place) {
            lead_in::scene(self.teller, passage, &phrase);
        } else if let Some(reason) = lead_in::reason(self.teller, passage, &phrase) {
            self.teller.realiser.lead_in(&reason, self.teller.subject(event));
        } else if let Some(start) = self.join(event, &phrase, false) {
            return start;
        } else if passage.changes_place {
            lead_in::time(self.teller, passage, &phrase);
        }
        self.finish(&phrase, start)
    }

    /// Tells an event's own words, whose lead-in began at `start`, and returns that.
    pub(super) fn finish(&mut self, phrase: &Phrase, start: usize) -> usize {
        let has_lead_in = self.teller.realiser.next() != start;
        self.teller.say(phrase);
        self.joinable = !has_lead_in && phrase.is_one_clause() && phrase.length() <= SHORT_CLAUSE;
        start
    }

    /// Joins an event to the last sentence by "and" or "where", if that reads well. Returns where its words
    /// start.
    pub(super) fn join(&mut self, event: usize, phrase: &Phrase, can_say_where: bool) -> Option<usize> {
        let teller = &mut *self.teller;
        let subject = teller.subject(event).filter(|&id| phrase.opens_with(id))?;
        let can_join = self.joinable
            && !teller.follows_aside
            && teller.realiser.can_continue(subject, phrase)
            && !phrase.describes(subject)
            && !phrase.tells_a_state()
            && !phrase.tells_the_time();
        let first = phrase.first_sentence();
        let can_say_and = !first.contains([',', ';', ':'])
            && !first.contains(" and ")
            && first.split(' ').count() <= SHORT_CLAUSE;
        let links =
            [(AND, can_say_and), (WHERE, can_say_where)].into_iter().filter(|link| link.1 && can_join);
        let (link, _) = teller.chooser.pick(links, |link| (link.0.to_owned(), 1.0))?;
        if link == WHERE && teller.chooser.chance(0.4) {
            return None;
        }
        let tokens = teller.realiser.addressed(phrase).tokens[usize::from(link == AND)..].to_vec();
        self.told[teller.previous(event)?].span.iter_mut().for_each(|span| span.end -= 1);
        let start = teller.realiser.end() + usize::from(link == WHERE);
        teller.realiser.continue_sentence(link);
        // After "and", the subject is not repeated.
        teller.say(&Phrase { tokens, ..Phrase::default() });
        self.joinable = false;
        Some(start)
    }

    /// Tells the further effects of an event, as far as the reader is told of them.
    pub(super) fn tell_conditional_effects(&mut self, event: usize) {
        let (trace, knowledge) = (self.teller.trace, self.teller.knowledge);
        for (effect, conditional) in self.teller.action(event).conditional_effects.iter().enumerate() {
            let told: Vec<(&Wordings, Vec<EntityId>)> = (0..trace.steps[event].affected[effect].len())
                .map(|binding| Source::Effect { event, effect, binding })
                .filter(|&source| knowledge.is_none_or(|it| it.is_first_hand(source)))
                .map(|source| self.teller.first_hand(source, event))
                .filter(|(wordings, _)| !wordings.is_empty())
                .collect();
            // With one parameter of its own, all the effect's bindings are told in one sentence, as a list of
            // names. With more, lists would not show who goes with whom, and `seen` may tell each differently.
            let is_listed =
                conditional.params.len() <= 1 && told.iter().all(|it| std::ptr::eq(it.0, &conditional.say));
            for group in told.chunks(if is_listed { told.len().max(1) } else { 1 }) {
                let bindings: Vec<Vec<EntityId>> = group.iter().map(|(_, binding)| binding.clone()).collect();
                if let Some(mut phrase) = self.teller.event_phrase(group[0].0, event, &bindings) {
                    introduce(self.teller, &mut phrase, &[], 0, Form::Plain);
                    self.teller.say(&phrase);
                    self.joinable = false;
                }
            }
        }
    }
}
