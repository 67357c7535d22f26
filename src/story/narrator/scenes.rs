//! Tells the events as paragraphs, a passage at a time. A passage is one event with all that the reader needs
//! first: backstories, introductions, the journey that leads to it, and a phrase of time, place or cause.

use std::ops::Range;

use super::introductions::{add_relative_clause, own_sentence};
use super::phrase::Phrase;
use super::realiser::capitalised;
use super::recall::Recalled;
use super::teller::Teller;
use super::transitions::{self, place_lead_in};
use crate::story::model::intention::Agency;
use crate::story::model::template::SlotForm;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::world::Provenance;
use crate::story::result::Scene;

/// A paragraph of so many words ends when the scene changes.
const SHORT_PARAGRAPH: usize = 45;
/// A paragraph ends, even within a scene, rather than grow beyond so many words.
pub const LONG_PARAGRAPH: usize = 125;
/// The most words of a clause that is joined to another by "and".
const SHORT_CLAUSE: usize = 11;
/// The most introductions that one passage gives in sentences of their own.
const MAX_INTRODUCTIONS: usize = 2;

/// How one event was told.
#[derive(Clone, Default)]
pub struct ToldEvent {
    pub phrase: Phrase,
    /// The characters of its scene's text.
    pub span: Option<Range<usize>>,
}

/// An event, and the journey just before it that took its actor there.
#[derive(Clone, Copy)]
struct Passage {
    journey: Option<usize>,
    event: usize,
}

impl Passage {
    fn first(self) -> usize {
        self.journey.unwrap_or(self.event)
    }
}

/// How a passage stands to what was told before it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sequence {
    First,
    /// It comes of the last event, so no time passes.
    Consequence,
    SameActor,
    Later,
    /// It owes nothing to the last scene, and has none of its people.
    Unrelated,
}

struct SceneWriter<'a, 't> {
    teller: &'t mut Teller<'a>,
    scenes: Vec<Scene>,
    told: Vec<ToldEvent>,
    /// The index of the first event of the current paragraph.
    paragraph_start: usize,
    /// The place where the narration last was, and the first event that it told there.
    place: Option<(EntityId, usize)>,
    visited: Vec<EntityId>,
    recalled: Recalled,
    /// The wants that the text has put into words, each with its arguments.
    voiced: Vec<(usize, &'a [EntityId])>,
    /// The last sentence is one short clause, so the next event may join it.
    joinable: bool,
    /// How many more introductions this passage may give in sentences of their own.
    introductions_left: usize,
}

/// Returns the paragraphs, and how each event was told.
pub fn tell(teller: &mut Teller<'_>) -> (Vec<Scene>, Vec<ToldEvent>) {
    let count = teller.trace.steps.len();
    let mut writer = SceneWriter {
        teller,
        scenes: Vec::new(),
        told: vec![ToldEvent::default(); count],
        paragraph_start: 0,
        place: None,
        visited: Vec::new(),
        recalled: Recalled::default(),
        voiced: Vec::new(),
        joinable: false,
        introductions_left: 0,
    };
    let mut next = 0;
    while next < count {
        let passage = writer.passage(next);
        writer.tell(passage);
        next = passage.event + 1;
    }
    writer.end_paragraph(count);
    (writer.scenes, writer.told)
}

impl SceneWriter<'_, '_> {
    fn passage(&self, first: usize) -> Passage {
        let teller = &self.teller;
        let leads_to_act = teller.action(first).is_travel()
            && teller.subject(first + 1) == teller.subject(first)
            && !teller.action(first + 1).is_travel();
        Passage { journey: leads_to_act.then_some(first), event: first + usize::from(leads_to_act) }
    }

    fn origins(&self, passage: Passage) -> impl Iterator<Item = Provenance> + use<'_> {
        let steps = &self.teller.trace.steps[passage.first()..=passage.event];
        steps.iter().flat_map(|step| &step.causal_links).map(|link| link.origin)
    }

    fn sequence(&self, passage: Passage) -> Sequence {
        let (teller, first) = (&self.teller, passage.first());
        let Some((_, scene_start)) = self.place else { return Sequence::First };
        let depends_on =
            |event: usize| self.origins(passage).any(|origin| origin == Provenance::Event(event));
        let shares_people = |event: usize| {
            let mut people = teller.arguments(passage.event).iter();
            people.any(|id| {
                teller.domain.entities[*id].kind != EntityKind::Place && teller.arguments(event).contains(id)
            })
        };
        if teller.action(passage.event).agency == Agency::Automatic || depends_on(first - 1) {
            Sequence::Consequence
        } else if teller.subject(first).is_some() && teller.subject(first) == teller.subject(first - 1) {
            Sequence::SameActor
        } else if (scene_start..first).any(|event| depends_on(event) || shares_people(event)) {
            Sequence::Later
        } else {
            Sequence::Unrelated
        }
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

    fn tell(&mut self, passage: Passage) {
        let Passage { journey, event } = passage;
        let place = self.teller.trace.steps[event].place;
        let is_automatic = self.teller.action(event).agency == Agency::Automatic;
        let moves = !is_automatic && self.place.is_none_or(|(last, _)| last != place);
        let sequence = self.sequence(passage);
        let journey = journey.map(|journey| (journey, self.wording(journey)));
        let mut phrase = self.wording(event);
        let backstories = self.backstories(passage);

        let length = phrase.length() + backstories.iter().map(Phrase::length).sum::<usize>();
        let words = self.teller.realiser.words();
        let follows_arrival =
            event > 0 && journey.is_none() && !moves && self.teller.action(event - 1).is_travel();
        let is_new_scene = moves || journey.is_some() || !backstories.is_empty();
        if words >= SHORT_PARAGRAPH
            && !follows_arrival
            && (is_new_scene && !is_automatic || words + length > LONG_PARAGRAPH)
        {
            self.end_paragraph(passage.first());
        }
        self.introductions_left = MAX_INTRODUCTIONS;
        for mut backstory in backstories {
            let unnamed = |writer: &Self, id| !writer.teller.realiser.has_named(id);
            self.introduce(&mut backstory, unnamed);
            self.say(&backstory);
        }
        // An intro that a backstory has just told must not come again.
        phrase.drop_intros(self.teller.realiser.introduced());

        let span = match journey {
            Some((journey, wording)) => self.tell_with_journey(passage, sequence, (journey, wording), phrase),
            None => self.tell_alone(passage, sequence, moves, phrase),
        };
        self.tell_conditional_effects(event);
        self.told[event].span = Some(span..self.teller.realiser.end()).filter(|span| !span.is_empty());
        // If the event takes its subject elsewhere, the narration follows.
        let now = self.teller.trace.worlds[event + 1].here(self.teller.arguments(event)).unwrap_or(place);
        if self.place.is_none_or(|(last, _)| last != now && !is_automatic) {
            self.place = Some((now, passage.first()));
        }
        self.visited.extend((!is_automatic).then_some(place));
    }

    /// Chooses the words of an event. A want is put into words only once, unless every wording needs it.
    fn wording(&mut self, event: usize) -> Phrase {
        let say = &self.teller.action(event).say;
        let mut slots = self.teller.slots(event, self.teller.arguments(event));
        slots.why = self.teller.why(event);
        slots.repeats_why = self.is_voiced(event);
        let phrase = self.teller.chooser.phrase(say, &slots).unwrap_or_default();
        if phrase.says_why {
            self.voice(event);
        }
        self.told[event].phrase = phrase.clone();
        phrase
    }

    fn is_voiced(&self, event: usize) -> bool {
        let intention = self.teller.trace.steps[event].intention.as_ref();
        intention.is_some_and(|it| self.voiced.contains(&(it.want, &it.arguments)))
    }

    fn voice(&mut self, event: usize) {
        let intention = self.teller.trace.steps[event].intention.as_ref();
        self.voiced.extend(intention.map(|it| (it.want, it.arguments.as_slice())));
    }

    /// The backstories that a passage is the first to depend on, in the order of the file.
    fn backstories(&mut self, passage: Passage) -> Vec<Phrase> {
        let mut origins: Vec<Provenance> = self.origins(passage).collect();
        origins.sort_unstable();
        let take = |origin| match origin {
            Provenance::Backstory(index) => self.teller.take_backstory(index, passage.first()),
            Provenance::Event(_) => None,
        };
        origins.into_iter().filter_map(take).collect()
    }

    fn say(&mut self, phrase: &Phrase) {
        let mut phrase = phrase.clone();
        phrase.drop_intros(self.teller.realiser.introduced());
        self.teller.realiser.sentence(&phrase);
        self.joinable = false;
    }

    /// Introduces the strangers of a phrase that is about to be told: one by a relative clause in it, and
    /// those who are `due` by sentences before it. The rest wait for their next mention.
    fn introduce(&mut self, phrase: &mut Phrase, due: impl Fn(&Self, EntityId) -> bool) {
        let mut strangers = self.teller.strangers(phrase);
        // A sentence of its own reads best at the head of a paragraph, and interrupts anywhere else.
        let opens_paragraph = self.teller.realiser.words() == 0;
        let prefers_sentence = matches!(strangers[..], [id] if opens_paragraph && due(self, id));
        if !(prefers_sentence && self.teller.chooser.chance(0.6)) {
            let last = strangers.iter().rposition(|&id| add_relative_clause(self.teller.domain, phrase, id));
            last.map(|index| strangers.remove(index));
        }
        strangers.retain(|&id| due(self, id) && !phrase.describes(id));
        strangers.truncate(self.introductions_left);
        self.introductions_left -= strangers.len();
        // The first to be mentioned comes last, so that the phrase can go on about them.
        strangers.into_iter().rev().for_each(|id| self.say(&own_sentence(id)));
    }

    fn introduce_participants(&mut self, event: usize, phrase: &mut Phrase) {
        self.introduce(phrase, |writer, id| writer.teller.arguments(event).contains(&id));
    }

    /// Whether to tell a place's intro now, which is at the first scene there if that has no other to tell.
    fn describes_place(&mut self, place: EntityId, phrase: &Phrase) -> bool {
        !self.teller.domain.entities[place].intro.is_empty()
            && !self.visited.contains(&place)
            && !self.teller.realiser.introduced().contains(&place)
            && !phrase.refers_to(place)
            && self.introductions_left == MAX_INTRODUCTIONS
            && self.teller.strangers(phrase).is_empty()
            && self.teller.chooser.chance(0.7)
    }

    /// Tells an act and the journey to it. Returns where the act's words start.
    fn tell_with_journey(
        &mut self,
        passage: Passage,
        sequence: Sequence,
        (journey, mut wording): (usize, Phrase),
        mut phrase: Phrase,
    ) -> usize {
        let (event, traveller) = (passage.event, self.teller.arguments(journey)[0]);
        let place = self.teller.trace.steps[event].place;
        let describes_place = self.describes_place(place, &phrase);
        let names_place = phrase.refers_to(place);
        let stays = self.place.is_some_and(|(last, _)| last == place);
        let meets_stranger = self.teller.strangers(&phrase).iter().any(|&id| id != traveller);
        let must_be_told = wording.is_specific && !names_place
            || wording.says_why
            || describes_place
            || !names_place && (stays || meets_stranger || !phrase.can_follow_lead_in());
        let reason = if wording.opens_with(traveller) && !wording.says_why && !names_place {
            self.reason(passage, &wording)
        } else {
            None
        };
        if !must_be_told && reason.is_none() && (names_place || self.teller.chooser.chance(0.5)) {
            self.introduce_participants(event, &mut phrase);
            let start = self.teller.realiser.next();
            self.lead_in(passage, sequence, true, &phrase);
            let end = self.teller.realiser.end().saturating_sub(1);
            self.told[journey].span = Some(start..end).filter(|span| !names_place && !span.is_empty());
            return self.finish(&phrase, self.told[journey].span.as_ref().map_or(start, |span| span.end + 1));
        }

        self.introduce_participants(journey, &mut wording);
        let start = self.teller.realiser.next();
        let has_reason = reason.is_some();
        match reason {
            Some(reason) => self.teller.realiser.lead_in(&reason, Some(traveller)),
            None => self.lead_in_time(sequence, &wording, !phrase.tells_the_time()),
        }
        let wording = self.arrival(journey).unwrap_or(wording);
        self.say(&wording);
        self.joinable = wording.is_one_clause() && !has_reason;
        self.told[journey].span = Some(start..self.teller.realiser.end());
        if describes_place {
            let ends_with_place = outline_ends_with(&wording, place);
            let form = if ends_with_place { SlotForm::He } else { SlotForm::The };
            self.say(
                &Phrase::default().mention(place, form).text(" ").mention(place, SlotForm::Intro).text("."),
            );
        }
        self.introduce_participants(event, &mut phrase);
        let can_say_where = outline_ends_with(&wording, place) && !names_place;
        self.join(event, &phrase, can_say_where)
            .unwrap_or_else(|| self.finish(&phrase, self.teller.realiser.next()))
    }

    /// Tells an event that no journey leads to, or a journey that leads to nothing. Returns where its words
    /// start.
    fn tell_alone(&mut self, passage: Passage, sequence: Sequence, moves: bool, phrase: Phrase) -> usize {
        let event = passage.event;
        let (place, is_travel) =
            (self.teller.trace.steps[event].place, self.teller.action(event).is_travel());
        let mut phrase = self.arrival(event).unwrap_or(phrase);
        let mut sets_scene = moves && !is_travel && !phrase.refers_to(place);
        if sets_scene && self.describes_place(place, &phrase) {
            self.say(&own_sentence(place));
            sets_scene = false;
        }
        if let Some(subject) =
            self.teller.subject(event).filter(|_| sets_scene && !phrase.can_follow_lead_in())
        {
            let verb = self.teller.chooser.stock(&transitions::WHEREABOUTS);
            let mut setting = Phrase::default()
                .mention(subject, SlotForm::Plain)
                .text(verb)
                .mention(place, SlotForm::In)
                .text(".");
            self.introduce_participants(event, &mut setting);
            self.lead_in_time(sequence, &setting, !phrase.tells_the_time() && verb == " was ");
            self.say(&setting);
            sets_scene = false;
        }
        self.introduce_participants(event, &mut phrase);
        let start = self.teller.realiser.next();
        let opens_with_subject = self.teller.subject(event).is_some_and(|id| phrase.opens_with(id));
        let is_chosen = self.teller.action(event).agency != Agency::Automatic;
        if let Some(reason) =
            (opens_with_subject && is_chosen && !sets_scene).then(|| self.reason(passage, &phrase)).flatten()
        {
            self.teller.realiser.lead_in(&reason, self.teller.subject(event));
        } else if let Some(start) = (!sets_scene).then(|| self.join(event, &phrase, false)).flatten() {
            return start;
        } else if is_chosen
            && (sets_scene || sequence == Sequence::First || is_travel || moves && phrase.refers_to(place))
        {
            self.lead_in(passage, sequence, sets_scene, &phrase);
        }
        self.finish(&phrase, start)
    }

    /// Tells an event's own words, and returns `start`.
    fn finish(&mut self, phrase: &Phrase, start: usize) -> usize {
        let stands_alone = self.teller.realiser.next() == start;
        self.say(phrase);
        self.joinable = stands_alone && phrase.is_one_clause() && phrase.length() <= SHORT_CLAUSE;
        start
    }

    /// If this event and the last are journeys to the same place, words that avoid naming it again.
    fn arrival(&mut self, event: usize) -> Option<Phrase> {
        let teller = &mut self.teller;
        let route = |event: usize| {
            let from = teller.trace.worlds[event].here(teller.arguments(event));
            teller.action(event).is_travel().then_some((from, teller.trace.steps[event].place))
        };
        let (earlier, this) = (route(event.checked_sub(1)?)?, route(event)?);
        let words = (earlier.1 == this.1).then_some(if earlier.0 == this.0 {
            transitions::FOLLOWING
        } else {
            transitions::JOINING
        })?;
        Some(
            Phrase::default()
                .mention(teller.subject(event)?, SlotForm::Plain)
                .text(teller.chooser.stock(&words)),
        )
    }

    /// Joins an event to the last sentence by "and" or "where", if that reads well. Returns where its words
    /// start.
    fn join(&mut self, event: usize, phrase: &Phrase, can_say_where: bool) -> Option<usize> {
        let realiser = &self.teller.realiser;
        let subject = self
            .teller
            .subject(event)
            .filter(|&id| self.joinable && phrase.opens_with(id) && realiser.can_continue(id))?;
        let first = phrase.first_sentence();
        let can_say_and = !first.contains([',', ';', ':'])
            && !first.contains(" and ")
            && first.split(' ').count() <= SHORT_CLAUSE;
        let is_plain =
            !phrase.describes(subject) && !phrase.tells_the_time() && realiser.suits_subject(subject, phrase);
        let links = [(" and", can_say_and), (", where ", can_say_where), ("", can_say_where)];
        let links: Vec<&str> = links.iter().filter(|link| link.1 && is_plain).map(|link| link.0).collect();
        let link = Some(self.teller.chooser.stock(&links)).filter(|link| !link.is_empty())?;
        self.told[event - 1].span.iter_mut().for_each(|span| span.end -= 1);
        let start = self.teller.realiser.end() + usize::from(link != " and");
        self.teller.realiser.continue_sentence(link);
        // After "and", the subject is not repeated.
        let tokens = phrase.tokens[usize::from(link == " and")..].to_vec();
        self.say(&Phrase { tokens, ..Phrase::default() });
        Some(start)
    }

    /// A phrase that says why a passage's actor acts: a cause to recall, or now and then the want itself.
    fn reason(&mut self, passage: Passage, sentence: &Phrase) -> Option<Phrase> {
        let Passage { journey, event } = passage;
        if passage.first() == 0 || sentence.says_why || !self.teller.strangers(sentence).is_empty() {
            return None;
        }
        if let Some(recall) = self.recalled.phrase(self.teller, passage.first(), event) {
            return Some(recall);
        }
        // An act that meets the want by itself needs no explaining.
        let is_means = !self.teller.trace.steps[event].intention.as_ref()?.plan.is_empty();
        let chance = if is_means { 0.7 } else { journey.map_or(0.0, |_| 0.25) };
        if self.is_voiced(event) || !self.teller.chooser.chance(chance) {
            return None;
        }
        let (why, subject) = (self.teller.why(event)?, self.teller.subject(event));
        let is_awkward =
            |(id, _)| Some(id) != subject && (sentence.refers_to(id) || !self.teller.realiser.has_named(id));
        if why.mentions().any(is_awkward) {
            return None;
        }
        self.voice(event);
        Some(Phrase::default().text(self.teller.chooser.stock(&transitions::PURPOSE)).then(&why).text(","))
    }

    /// Opens an event's sentence with its time and, if `sets_scene`, its place.
    fn lead_in(&mut self, passage: Passage, sequence: Sequence, sets_scene: bool, phrase: &Phrase) {
        let place = self.teller.trace.steps[passage.event].place;
        let says_place = sets_scene && phrase.can_follow_lead_in() && !phrase.refers_to(place);
        let subject = self.teller.subject(passage.event).filter(|&id| phrase.opens_with(id));
        let is_needed = !says_place
            || sequence == Sequence::First
            || sequence != Sequence::SameActor && self.teller.chooser.chance(0.5);
        self.lead_in_time(sequence, phrase, is_needed);
        if says_place {
            let is_return = !is_needed && self.visited.contains(&place) && self.teller.chooser.chance(0.4);
            self.teller.realiser.lead_in(&place_lead_in(place, is_return), subject);
        }
    }

    /// Opens a sentence with its time, if that is wanted and the sentence has room for it.
    fn lead_in_time(&mut self, sequence: Sequence, sentence: &Phrase, is_wanted: bool) {
        if !is_wanted || !sentence.can_follow_lead_in() || sentence.tells_the_time() {
            return;
        }
        let teller = &mut self.teller;
        // After a backstory or an introduction, "then" and "later" would seem to date from that.
        let follows_event = self.introductions_left == MAX_INTRODUCTIONS
            && teller.backstories.last().is_none_or(|told| {
                self.told[told.before].span.is_some()
                    || self.told.get(told.before + 1).is_some_and(|it| it.span.is_some())
            });
        let stock: &[&str] = match sequence {
            Sequence::First => {
                let beginning = teller.phrase(&teller.domain.beginnings, 0, &[]).unwrap_or_default();
                return teller.realiser.lead_in(&beginning, None);
            }
            Sequence::Consequence => return,
            _ if !follows_event || teller.chooser.chance(0.25) => return,
            Sequence::SameActor => &transitions::NEXT,
            Sequence::Unrelated if teller.chooser.chance(0.6) => &transitions::MEANWHILE,
            Sequence::Later | Sequence::Unrelated => &transitions::LATER,
        };
        let words = Phrase::default().text(teller.chooser.stock(stock));
        teller.realiser.lead_in(&words, None);
    }

    fn tell_conditional_effects(&mut self, event: usize) {
        let affected = &self.teller.trace.steps[event].affected;
        for (conditional, bindings) in self.teller.action(event).conditional_effects.iter().zip(affected) {
            // With one parameter of its own, all the effect's bindings are told in one sentence, as a list of
            // names. With more, lists would not show who goes with whom.
            let together = if conditional.params.len() > 1 { 1 } else { bindings.len().max(1) };
            for group in bindings.chunks(together).filter(|_| !conditional.say.is_empty()) {
                let mut slots = self.teller.slots(event, &group[0]).together_with(&group[1..]);
                slots.why = self.teller.why(event);
                if let Some(mut phrase) = self.teller.chooser.phrase(&conditional.say, &slots) {
                    self.teller.add_relative_clauses(&mut phrase, 1);
                    self.say(&phrase);
                }
            }
        }
    }
}

/// Whether the last words of a phrase are the name of `place`.
fn outline_ends_with(phrase: &Phrase, place: EntityId) -> bool {
    let ending = Phrase::default().mention(place, SlotForm::Plain).text(".");
    phrase.tokens.ends_with(&ending.tokens)
}
