//! Tells the events as paragraphs, a passage at a time, each with all that the reader needs first: backstories,
//! introductions, the journey if it matters, and a lead-in.
//!
//! `journeys` and `acts` write a passage's sentences, and `viewpoint` what a viewer or a player needs between
//! them. `denouement` writes the scene in which a mystery is solved.

mod acts;
mod denouement;
mod journeys;
mod viewpoint;

use std::ops::Range;

use super::introductions::{Form, introduce, own_sentence};
use super::passage::{Passage, Sequence, passages};
use super::phrase::Phrase;
use super::teller::Teller;
use super::{retrospect, reveal};
use crate::story::model::english::capitalised;
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;
use crate::story::model::world::Provenance;
use crate::story::result::Scene;
use crate::story::view::Source;

// Lengths of text, in words.
/// An opening that is shorter than this also takes in what the first event needs the reader to know.
const SHORT_OPENING: usize = 30;
/// In a mystery, a paragraph of this length ends before any act, so that a reader can find a clue again.
const INQUIRY_PARAGRAPH: usize = 30;
/// Elsewhere, no paragraph but the last is shorter than this.
const SHORTEST_PARAGRAPH: usize = 48;
/// A paragraph of this length ends when the scene changes.
const SHORT_PARAGRAPH: usize = 60;
/// One of this length ends before any event that does not follow from the last.
const FULL_PARAGRAPH: usize = 70;
/// A paragraph ends at the first chance, rather than grow beyond this.
pub const LONG_PARAGRAPH: usize = 120;
/// It ends even between a cause and its effect, rather than grow beyond this.
const LONGEST_PARAGRAPH: usize = 135;

/// The most introductions that one passage gives in sentences of their own.
const MAX_INTRODUCTIONS: usize = 2;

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
    let turns = writer.teller.game.map_or(&[][..], |game| &game.turns);
    let ends = turns.iter().map(|turn| turn.event.min(count)).chain([count]);
    let mut start = 0;
    for (turn, end) in [None].into_iter().chain(turns.iter().map(Some)).zip(ends) {
        writer.tell_turn(turn, start..end.max(start), &passages);
        start = end.max(start);
    }
    (writer.scenes, writer.told)
}

impl SceneWriter<'_, '_> {
    /// A short opening goes on to the people of the first act and the backstories that it depends on.
    fn end_opening(&mut self, passages: &[Passage]) {
        let teller = &mut *self.teller;
        let first_act = passages.iter().find(|passage| !teller.action(passage.event).is_travel());
        // A game may not look ahead, and a viewer meets people only as they come.
        let first_act = first_act.filter(|it| {
            teller.game.is_none() && (teller.viewer().is_none() || teller.previous(it.first()).is_none())
        });
        if let Some(passage) = first_act.filter(|_| teller.realiser.words() < SHORT_OPENING) {
            let people =
                teller.people_present(passage.event).into_iter().filter(|_| teller.viewer().is_none());
            let due: Vec<EntityId> =
                people.filter(|&id| teller.awaits_intro(id)).take(MAX_INTRODUCTIONS).collect();
            due.into_iter().for_each(|id| teller.say_aside(&own_sentence(id, SlotForm::Plain)));
            self.introductions = MAX_INTRODUCTIONS;
            let backstories = self.backstories(passage);
            self.tell_backstories(backstories);
        }
        if self.teller.previous(self.teller.horizon).is_none() {
            self.tell_motives();
        }
        self.place_player();
        let text = self.teller.realiser.end_paragraph();
        self.scenes.extend((!text.is_empty()).then(|| Scene {
            heading: "Opening".to_owned(),
            text,
            events: 0..0,
        }));
    }

    /// Ends the paragraph before the event with this index. Its heading is the place of its first act. If it has
    /// no words, its events are left to the next.
    fn end_paragraph(&mut self, before: usize) {
        let (teller, events) = (&mut *self.teller, self.paragraph_start..before);
        let mut told = events.clone().filter(|&event| teller.tells(event));
        let event = told.clone().find(|&event| !teller.action(event).is_travel()).or(told.next_back());
        let place = match teller.viewer() {
            Some(viewer) if teller.realiser.words() > 0 => teller.trace.worlds[event.unwrap_or(before)]
                .location(viewer)
                .filter(|_| event.is_none_or(|event| !teller.action(event).is_travel()))
                .or(event.map(|event| teller.trace.steps[event].place)),
            Some(_) => return,
            None => event.map(|event| teller.trace.steps[event].place),
        };
        if let Some(place) = place {
            let (heading, text) =
                (capitalised(&teller.domain.entities[place].name), teller.realiser.end_paragraph());
            self.scenes.push(Scene { heading, text, events });
            (self.paragraph_start, self.joinable) = (before, false);
        }
    }

    /// Whether a passage of about `length` words starts a paragraph. A break is put off while one event follows
    /// from the last, and brought forward for a passage that first has to bring in a person or a backstory.
    fn starts_paragraph(&self, passage: &Passage, length: usize, has_aside: bool) -> bool {
        let (words, first) = (self.teller.realiser.words(), passage.first());
        let follows_arrival = !passage.starts_scene
            && self.teller.previous(first).is_some_and(|last| self.teller.action(last).is_travel());
        let is_new_scene = passage.starts_scene || self.teller.action(first).is_travel() || has_aside;
        // A few last words are not left to make a paragraph by themselves.
        let is_tail = !(passage.event + 1..self.teller.horizon).any(|later| self.teller.tells(later))
            && length < SHORTEST_PARAGRAPH;
        let is_cramped = words >= SHORTEST_PARAGRAPH && words + length > LONG_PARAGRAPH;
        match passage.sequence {
            _ if passage.is_automatic || follows_arrival || is_tail => {
                is_cramped && words + length > LONGEST_PARAGRAPH
            }
            _ if self.teller.domain.mystery.is_some() => words >= INQUIRY_PARAGRAPH,
            _ if is_new_scene && has_aside => words >= SHORTEST_PARAGRAPH,
            _ if is_new_scene => words >= SHORT_PARAGRAPH || is_cramped,
            Sequence::Consequence => is_cramped && words + length > LONGEST_PARAGRAPH,
            _ => is_cramped || words >= FULL_PARAGRAPH,
        }
    }

    fn tell(&mut self, passage: &Passage) {
        if reveal::is_reveal(self.teller, passage.event) {
            return self.tell_reveal(passage);
        }
        self.tell_grounds(passage);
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
        let (say, binding) = self.teller.first_hand(Source::Event(event), event);
        let is_arrival = self.teller.is_seen_from_outside(event)
            && self.teller.action(event).is_travel()
            && !self.teller.action(event).sight.is_public
            && std::ptr::eq(say, &self.teller.action(event).say);
        self.told[event].phrase = match is_arrival {
            true => retrospect::arrival(self.teller, event, &binding[..1]),
            false => self.teller.event_phrase(say, event, &[binding]).unwrap_or_default(),
        };
        self.told[event].phrase.clone()
    }

    /// The backstories that a passage is the first to depend on, in the order of the file.
    fn backstories(&mut self, passage: &Passage) -> Vec<Phrase> {
        let knowledge = self.teller.knowledge;
        let is_due = |index| {
            knowledge.is_none_or(|it| {
                it.since(Source::Backstory(index)).is_some_and(|time| time <= passage.event + 1)
            })
        };
        let take = |origin: &Provenance| match *origin {
            Provenance::Backstory(index) if is_due(index) => {
                self.teller.take_backstory(index, passage.first())
            }
            _ => None,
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
}
