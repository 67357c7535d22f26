//! Tells a journey in a sentence of its own, or folds it into the act that it leads to.

use super::SceneWriter;
use crate::story::model::template::SlotForm;
use crate::story::narrator::introductions::{Form, own_sentence};
use crate::story::narrator::lead_in;
use crate::story::narrator::passage::Passage;
use crate::story::narrator::phrase::Phrase;

/// For a second traveller to the same place, who sets out from where the first did.
const FOLLOWING: [&str; 3] = [" followed.", " was not far behind.", " went the same way."];
/// For a second traveller to the same place, who sets out from somewhere else.
const JOINING: [&str; 3] =
    [" arrived soon afterwards.", " was the next to arrive.", " got there a little later."];
/// For a traveller whom the reader has just seen at the journey's end.
const RETURNING: [&str; 2] = [" went back to ", " returned to "];
/// How many events count as "just".
const RECENT: usize = 3;

impl SceneWriter<'_, '_> {
    /// Whether a place's intro can be told now: at the first scene there, if that has nobody to introduce.
    fn can_describe_place(&self, passage: &Passage, phrase: &Phrase) -> bool {
        self.teller.awaits_intro(passage.place)
            && !self.teller.has_visited(passage.place, passage.first())
            && !phrase.refers_to(passage.place)
            && self.introductions == 0
            && self.teller.strangers(phrase).is_empty()
    }

    /// Whether the last event, at this same place, sent the actor away without a word about where.
    pub(super) fn never_seemed_to_leave(&self, passage: &Passage) -> bool {
        let Some(last) = self.teller.previous(passage.first()) else { return false };
        let (worlds, traveller) = (&self.teller.trace.worlds, self.teller.arguments(passage.event)[0]);
        !passage.starts_scene
            && !self.teller.is_seen_from_outside(passage.event)
            && worlds[last].location(traveller) == Some(passage.place)
            && !self.teller.action(last).is_travel()
            && self.teller.last_place_named != worlds[last + 1].location(traveller)
    }

    /// Whether a journey needs a sentence, because its author has something to say about it or because no
    /// lead-in could show the reader that the actor has come.
    pub(super) fn journey_matters(&self, passage: &Passage, journey: &Phrase, act: &Phrase) -> bool {
        let meets_stranger = self.teller.strangers(act).iter().any(|&id| !journey.refers_to(id));
        let needs_sentence = !passage.changes_place || meets_stranger || !act.can_follow_lead_in();
        // A viewer sees others come, and is not carried off to a new scene with them.
        let is_arrival = self.teller.is_seen_from_outside(passage.event);
        journey.says_why
            || (is_arrival || journey.is_specific || needs_sentence) && !act.refers_to(passage.place)
    }

    /// Tells a journey that the reader could do without, or folds it into the lead-in of its act. Returns where
    /// the act's words start.
    pub(super) fn tell_or_fold_journey(
        &mut self,
        passage: &Passage,
        journey: Phrase,
        mut act: Phrase,
    ) -> usize {
        let names_place = act.refers_to(passage.place);
        if !names_place {
            let reason = lead_in::reason(self.teller, passage, &journey);
            let chance = if self.can_describe_place(passage, &act) { 0.8 } else { 0.3 };
            if reason.is_some() || self.teller.chooser.chance(chance) {
                return self.tell_journey(passage, journey, reason, act);
            }
        }
        self.teller.chooser.take_back(&journey);
        self.introduce_participants(passage.event, &mut act, Form::Plain);
        let start = self.teller.realiser.next();
        lead_in::scene(self.teller, passage, &act);
        if names_place {
            return self.finish(&act, start);
        }
        let end = self.teller.realiser.next();
        self.told[passage.first()].span = (start < end).then(|| start..end - 1);
        self.finish(&act, start);
        end
    }

    /// Tells a journey in a sentence, and then its act. Returns where the act's words start.
    pub(super) fn tell_journey(
        &mut self,
        passage: &Passage,
        journey: Phrase,
        reason: Option<Phrase>,
        mut act: Phrase,
    ) -> usize {
        let (index, place) = (passage.first(), passage.place);
        let describes_place = self.can_describe_place(passage, &act);
        let (start, journey) = self.tell_travel(passage, journey, reason);
        self.told[index].span = Some(start..self.teller.realiser.end());
        let ending = Phrase::default().mention(place, SlotForm::Plain).text(".");
        let ends_with_place = journey.tokens.ends_with(&ending.tokens);
        if describes_place && self.teller.awaits_intro(place) {
            self.teller
                .say_aside(&own_sentence(place, if ends_with_place { SlotForm::He } else { SlotForm::The }));
        }
        self.introduce_participants(passage.event, &mut act, Form::MetBy(self.teller.arguments(index)[0]));
        let joined = self.join(passage.event, &act, ends_with_place && !act.refers_to(place));
        joined.unwrap_or_else(|| self.finish(&act, self.teller.realiser.next()))
    }

    /// Writes the sentence of the journey with which a passage starts. Returns where it starts, and its words.
    pub(super) fn tell_travel(
        &mut self,
        passage: &Passage,
        journey: Phrase,
        reason: Option<Phrase>,
    ) -> (usize, Phrase) {
        let arrival = self.arrival(passage.first());
        let may_tell_time = arrival.is_none();
        let mut journey = arrival.or_else(|| self.return_journey(passage, &journey)).unwrap_or(journey);
        self.introduce_participants(passage.first(), &mut journey, Form::Plain);
        let start = self.teller.realiser.next();
        let reason = reason.or_else(|| lead_in::reason(self.teller, passage, &journey));
        let may_go_on = reason.is_none() || self.teller.chooser.chance(0.3);
        match reason {
            Some(reason) => self.teller.realiser.lead_in(&reason, self.teller.subject(passage.event)),
            None if may_tell_time => lead_in::time(self.teller, passage, &journey),
            None => {}
        }
        self.teller.say(&journey);
        let is_about_traveller =
            self.teller.subject(passage.first()).is_some_and(|id| journey.opens_with(id));
        self.joinable = may_go_on && is_about_traveller && journey.is_one_clause();
        (start, journey)
    }

    /// If the traveller has just taken part in an act at the journey's end, words that say so. An event may have
    /// sent them away without a word, and "went to" would then puzzle the reader.
    fn return_journey(&mut self, passage: &Passage, journey: &Phrase) -> Option<Phrase> {
        let (teller, index) = (&mut *self.teller, passage.first());
        let traveller = teller
            .subject(index)
            .filter(|_| !journey.is_specific && !journey.says_why && !teller.is_seen_from_outside(index))?;
        let acted_there = |event: usize| {
            teller.tells(event)
                && teller.trace.steps[event].place == passage.place
                && teller.people_present(event).contains(&traveller)
                && !teller.action(event).is_travel()
        };
        (index.saturating_sub(RECENT)..index).any(acted_there).then(|| {
            let words =
                Phrase::default().mention(traveller, SlotForm::Plain).text(teller.chooser.stock(&RETURNING));
            words.mention(passage.place, SlotForm::Plain).text(".")
        })
    }

    /// If this journey was told straight after another to the same place, words that avoid naming it again.
    fn arrival(&mut self, event: usize) -> Option<Phrase> {
        let teller = &mut *self.teller;
        let route = |event: usize| {
            let from = teller.trace.worlds[event].here(teller.arguments(event));
            teller.action(event).is_travel().then_some((from, teller.trace.steps[event].place))
        };
        let (earlier, this) = (
            route(
                teller
                    .previous(event)
                    .filter(|&last| last >= self.paragraph_start || teller.viewer().is_none())?,
            )?,
            route(event)?,
        );
        let words = if earlier.0 == this.0 && teller.viewer().is_none() { FOLLOWING } else { JOINING };
        let traveller = teller.subject(event).filter(|_| earlier.1 == this.1 && !teller.follows_aside)?;
        Some(Phrase::default().mention(traveller, SlotForm::Plain).text(teller.chooser.stock(&words)))
    }
}
