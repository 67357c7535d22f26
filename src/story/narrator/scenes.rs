//! Tells the events as paragraphs, a passage at a time, each with all that the reader needs first: backstories,
//! introductions, the journey if it matters, and a lead-in. Short sentences about one actor are joined
//! (aggregation).

use std::ops::Range;

use super::introductions::{Form, introduce, own_sentence};
use super::lead_in;
use super::passage::{Passage, Sequence, passages};
use super::phrase::Phrase;
use super::teller::Teller;
use crate::story::model::english::capitalised;
use crate::story::model::intention::Agency;
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;
use crate::story::model::world::Provenance;
use crate::story::result::Scene;

// Lengths of text, in words.
/// An opening that is shorter than this also takes in what the first event needs the reader to know.
const SHORT_OPENING: usize = 30;
/// No paragraph but the last is shorter.
const SHORTEST_PARAGRAPH: usize = 48;
/// A paragraph of this length ends when the scene changes.
const SHORT_PARAGRAPH: usize = 60;
/// One of this length ends before any event that does not follow from the last.
const FULL_PARAGRAPH: usize = 70;
/// A paragraph ends at the first chance, rather than grow beyond this.
pub const LONG_PARAGRAPH: usize = 120;
/// It ends even between a cause and its effect, rather than grow beyond this.
const LONGEST_PARAGRAPH: usize = 135;
/// The longest clause that is joined to another by "and".
const SHORT_CLAUSE: usize = 11;

/// The most introductions that one passage gives in sentences of their own.
const MAX_INTRODUCTIONS: usize = 2;
/// For a second traveller to the same place, who sets out from where the first did.
const FOLLOWING: [&str; 3] = [" followed.", " was not far behind.", " went the same way."];
/// For a second traveller to the same place, who sets out from somewhere else.
const JOINING: [&str; 3] =
    [" arrived soon afterwards.", " was the next to arrive.", " got there a little later."];
/// For a traveller whom the reader has just seen at the journey's end.
const RETURNING: [&str; 2] = [" went back to ", " returned to "];
/// How many events count as "just".
const RECENT: usize = 3;
const AND: &str = " and";
const WHERE: &str = ", where ";

/// How one event was told.
#[derive(Clone, Default)]
pub struct ToldEvent {
    pub phrase: Phrase,
    /// The characters of its scene's text.
    pub span: Option<Range<usize>>,
}

struct SceneWriter<'a, 't> {
    teller: &'t mut Teller<'a>,
    scenes: Vec<Scene>,
    told: Vec<ToldEvent>,
    /// The index of the first event of the current paragraph.
    paragraph_start: usize,
    /// The last event was told in one short clause, so the next may join it.
    joinable: bool,
    /// How many introductions this passage has given in sentences of their own.
    introductions: usize,
}

/// Ends the opening, which `teller` has begun, and tells the events. Returns the paragraphs, and how each event
/// was told.
pub fn tell(teller: &mut Teller<'_>) -> (Vec<Scene>, Vec<ToldEvent>) {
    let (count, passages) = (teller.trace.steps.len(), passages(teller));
    let told = vec![ToldEvent::default(); count];
    let mut writer = SceneWriter {
        teller,
        scenes: Vec::new(),
        told,
        paragraph_start: 0,
        joinable: false,
        introductions: 0,
    };
    writer.end_opening(&passages);
    passages.iter().for_each(|passage| writer.tell(passage));
    writer.end_paragraph(count);
    (writer.scenes, writer.told)
}

impl SceneWriter<'_, '_> {
    /// A short opening goes on to the people of the first act and the backstories that it depends on.
    fn end_opening(&mut self, passages: &[Passage]) {
        let teller = &mut *self.teller;
        let first_act = passages.iter().find(|passage| !teller.action(passage.event).is_travel());
        if let Some(passage) = first_act.filter(|_| teller.realiser.words() < SHORT_OPENING) {
            let people = teller.people_present(passage.event).into_iter();
            let due: Vec<EntityId> =
                people.filter(|&id| teller.awaits_intro(id)).take(MAX_INTRODUCTIONS).collect();
            due.into_iter().for_each(|id| teller.say_aside(&own_sentence(id, SlotForm::Plain)));
            self.introductions = MAX_INTRODUCTIONS;
            let backstories = self.backstories(passage);
            self.tell_backstories(backstories);
        }
        let text = self.teller.realiser.end_paragraph();
        self.scenes.extend((!text.is_empty()).then(|| Scene {
            heading: "Opening".to_owned(),
            text,
            events: 0..0,
        }));
    }

    /// Ends the paragraph before the event with this index. Its heading is the place of its first act.
    fn end_paragraph(&mut self, before: usize) {
        let events = self.paragraph_start..before;
        let first_act = events.clone().find(|&event| !self.teller.action(event).is_travel());
        if let Some(event) = first_act.or(events.clone().last()) {
            let place = &self.teller.domain.entities[self.teller.trace.steps[event].place];
            let text = self.teller.realiser.end_paragraph();
            self.scenes.push(Scene { heading: capitalised(&place.name), text, events });
            (self.paragraph_start, self.joinable) = (before, false);
        }
    }

    /// Whether a passage of about `length` words starts a paragraph. A break is put off while one event follows
    /// from the last, and brought forward for a passage that first has to bring in a person or a backstory.
    fn starts_paragraph(&self, passage: &Passage, length: usize, has_aside: bool) -> bool {
        let (words, first) = (self.teller.realiser.words(), passage.first());
        let follows_arrival = first > 0 && !passage.starts_scene && self.teller.action(first - 1).is_travel();
        let is_new_scene = passage.starts_scene || self.teller.action(first).is_travel() || has_aside;
        // A few last words are not left to make a paragraph by themselves.
        let is_tail = passage.event + 1 == self.told.len() && length < SHORTEST_PARAGRAPH;
        let is_cramped = words >= SHORTEST_PARAGRAPH && words + length > LONG_PARAGRAPH;
        match passage.sequence {
            _ if passage.is_automatic || follows_arrival || is_tail => {
                is_cramped && words + length > LONGEST_PARAGRAPH
            }
            _ if is_new_scene && has_aside => words >= SHORTEST_PARAGRAPH,
            _ if is_new_scene => words >= SHORT_PARAGRAPH || is_cramped,
            Sequence::Consequence => is_cramped && words + length > LONGEST_PARAGRAPH,
            _ => is_cramped || words >= FULL_PARAGRAPH,
        }
    }

    fn tell(&mut self, passage: &Passage) {
        let journey = passage.journey.map(|journey| self.wording(journey));
        let phrase = self.wording(passage.event);
        let backstories = self.backstories(passage);
        let length = backstories.iter().chain(&journey).chain([&phrase]).map(Phrase::length).sum();
        let is_newcomer = self.teller.subject(passage.event).is_some_and(|id| self.teller.awaits_intro(id));
        if self.starts_paragraph(passage, length, is_newcomer || !backstories.is_empty()) {
            self.end_paragraph(passage.first());
        }
        self.introductions = 0;
        self.tell_backstories(backstories);
        let start = match journey {
            Some(_) if self.never_seemed_to_leave(passage) => self.tell_alone(passage, phrase),
            Some(journey) if self.journey_matters(passage, &journey, &phrase) => {
                self.tell_journey(passage, journey, None, phrase)
            }
            Some(journey) => self.tell_or_fold_journey(passage, journey, phrase),
            None => self.tell_alone(passage, phrase),
        };
        self.tell_conditional_effects(passage.event);
        self.told[passage.event].span =
            Some(start..self.teller.realiser.end()).filter(|span| !span.is_empty());
    }

    fn wording(&mut self, event: usize) -> Phrase {
        let (say, binding) = (&self.teller.action(event).say, self.teller.arguments(event).to_vec());
        self.told[event].phrase = self.teller.event_phrase(say, event, &[binding]).unwrap_or_default();
        self.told[event].phrase.clone()
    }

    /// The backstories that a passage is the first to depend on, in the order of the file.
    fn backstories(&mut self, passage: &Passage) -> Vec<Phrase> {
        let take = |origin: &Provenance| match *origin {
            Provenance::Backstory(index) => self.teller.take_backstory(index, passage.first()),
            Provenance::Event(_) => None,
        };
        passage.origins.iter().filter_map(take).collect()
    }

    /// Together they may introduce one person whom the text has not named, in a sentence of its own.
    fn tell_backstories(&mut self, backstories: Vec<Phrase>) {
        for mut backstory in backstories {
            let mut unnamed = self.teller.strangers(&backstory);
            unnamed.retain(|&id| !self.teller.realiser.has_named(id));
            self.introductions += introduce(
                self.teller,
                &mut backstory,
                &unnamed,
                usize::from(self.introductions == 0),
                Form::Plain,
            );
            self.teller.say_aside(&backstory);
        }
    }

    /// Those who take no part in person wait for a later mention, unless a relative clause fits.
    fn introduce_participants(&mut self, event: usize, phrase: &mut Phrase, form: Form) {
        let due = self.teller.people_present(event);
        self.introductions +=
            introduce(self.teller, phrase, &due, MAX_INTRODUCTIONS - self.introductions, form);
    }

    /// Whether a place's intro can be told now: at the first scene there, if that has nobody to introduce.
    fn can_describe_place(&self, passage: &Passage, phrase: &Phrase) -> bool {
        self.teller.awaits_intro(passage.place)
            && !self.teller.has_visited(passage.place, passage.first())
            && !phrase.refers_to(passage.place)
            && self.introductions == 0
            && self.teller.strangers(phrase).is_empty()
    }

    /// Whether the last event, at this same place, sent the actor away without a word about where.
    fn never_seemed_to_leave(&self, passage: &Passage) -> bool {
        let Some(last) = passage.first().checked_sub(1) else { return false };
        let (worlds, traveller) = (&self.teller.trace.worlds, self.teller.arguments(passage.event)[0]);
        !passage.starts_scene
            && worlds[last].location(traveller) == Some(passage.place)
            && !self.teller.action(last).is_travel()
            && self.teller.last_place_named != worlds[last + 1].location(traveller)
    }

    /// Whether a journey needs a sentence, because its author has something to say about it or because no
    /// lead-in could show the reader that the actor has come.
    fn journey_matters(&self, passage: &Passage, journey: &Phrase, act: &Phrase) -> bool {
        let meets_stranger = self.teller.strangers(act).iter().any(|&id| !journey.refers_to(id));
        let needs_sentence = !passage.changes_place || meets_stranger || !act.can_follow_lead_in();
        journey.says_why || (journey.is_specific || needs_sentence) && !act.refers_to(passage.place)
    }

    /// Tells a journey that the reader could do without, or folds it into the lead-in of its act. Returns where
    /// the act's words start.
    fn tell_or_fold_journey(&mut self, passage: &Passage, journey: Phrase, mut act: Phrase) -> usize {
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
    fn tell_journey(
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
    fn tell_travel(&mut self, passage: &Passage, journey: Phrase, reason: Option<Phrase>) -> (usize, Phrase) {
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
        let traveller = teller.subject(index).filter(|_| !journey.is_specific && !journey.says_why)?;
        let acted_there = |event: usize| {
            teller.trace.steps[event].place == passage.place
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
        let (earlier, this) = (route(event.checked_sub(1)?)?, route(event)?);
        let words = if earlier.0 == this.0 { FOLLOWING } else { JOINING };
        let traveller = teller.subject(event).filter(|_| earlier.1 == this.1 && !teller.follows_aside)?;
        Some(Phrase::default().mention(traveller, SlotForm::Plain).text(teller.chooser.stock(&words)))
    }

    /// Tells an event that no journey leads to, or a journey that leads to nothing. Returns where its words
    /// start.
    fn tell_alone(&mut self, passage: &Passage, mut phrase: Phrase) -> usize {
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
    fn finish(&mut self, phrase: &Phrase, start: usize) -> usize {
        let has_lead_in = self.teller.realiser.next() != start;
        self.teller.say(phrase);
        self.joinable = !has_lead_in && phrase.is_one_clause() && phrase.length() <= SHORT_CLAUSE;
        start
    }

    /// Joins an event to the last sentence by "and" or "where", if that reads well. Returns where its words
    /// start.
    fn join(&mut self, event: usize, phrase: &Phrase, can_say_where: bool) -> Option<usize> {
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
        self.told[event - 1].span.iter_mut().for_each(|span| span.end -= 1);
        let start = teller.realiser.end() + usize::from(link == WHERE);
        teller.realiser.continue_sentence(link);
        // After "and", the subject is not repeated.
        teller
            .say(&Phrase { tokens: phrase.tokens[usize::from(link == AND)..].to_vec(), ..Phrase::default() });
        self.joinable = false;
        Some(start)
    }

    fn tell_conditional_effects(&mut self, event: usize) {
        let affected = &self.teller.trace.steps[event].affected;
        for (conditional, bindings) in self.teller.action(event).conditional_effects.iter().zip(affected) {
            // With one parameter of its own, all the effect's bindings are told in one sentence, as a list of
            // names. With more, lists would not show who goes with whom.
            let together = if conditional.params.len() > 1 { 1 } else { bindings.len().max(1) };
            for group in bindings.chunks(together).filter(|_| !conditional.say.is_empty()) {
                if let Some(mut phrase) = self.teller.event_phrase(&conditional.say, event, group) {
                    introduce(self.teller, &mut phrase, &[], 0, Form::Plain);
                    self.teller.say(&phrase);
                    self.joinable = false;
                }
            }
        }
    }
}
