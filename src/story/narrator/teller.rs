//! What every part of a story is written with: the text so far, and what it has told the reader.

use super::chooser::Chooser;
use super::game::GameSoFar;
use super::phrase::Phrase;
use super::realiser::Realiser;
use super::slots::SlotValues;
use crate::story::model::intention::Agency;
use crate::story::model::lifted::{Action, LiftedDomain};
use crate::story::model::template::{SlotForm, Wordings};
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::model::world::{Intention, Provenance};
use crate::story::view::{Knowledge, Source};

/// Whom a story is told to. By default it is a reader who is told everything.
#[derive(Clone, Copy, Default)]
pub struct Audience<'a> {
    /// What the viewer knows, if there is one.
    pub knowledge: Option<&'a Knowledge>,
    /// With this, the viewer is a player.
    pub game: Option<&'a GameSoFar>,
}

pub struct Teller<'a> {
    /// What the viewer knows, if there is one.
    pub knowledge: Option<&'a Knowledge>,
    pub game: Option<&'a GameSoFar>,
    /// The first event of the next turn. Nothing from there on may affect the words so far.
    pub horizon: usize,
    pub trace: &'a Trace<'a>,
    pub domain: &'a LiftedDomain,
    pub realiser: Realiser<'a>,
    pub chooser: Chooser,
    backstories: Vec<ToldBackstory>,
    /// The causes that have been recalled, each with the actor it was recalled for.
    pub recalled: Vec<(Provenance, EntityId)>,
    /// The wants that the text has put into words, each with the actor who has it.
    voiced: Vec<(usize, Option<EntityId>)>,
    /// The last event whose sentence opened with a cause or a want.
    pub last_reason: Option<usize>,
    pub last_place_named: Option<EntityId>,
    /// The last sentence was a backstory or an introduction, and no event.
    pub follows_aside: bool,
    /// The words in which a reveal has ruled out each innocent.
    pub eliminations: Vec<Phrase>,
}

pub struct ToldBackstory {
    index: usize,
    /// The event that it was told before.
    pub before: usize,
    pub phrase: Phrase,
}

impl<'a> Teller<'a> {
    pub fn new(trace: &'a Trace<'a>, audience: Audience<'a>, chooser: Chooser) -> Self {
        let domain = trace.last().domain;
        let first_turn = audience.game.and_then(|game| game.turns.first());
        Self {
            knowledge: audience.knowledge,
            game: audience.game,
            horizon: first_turn.map_or(trace.steps.len(), |turn| turn.event),
            trace,
            domain,
            realiser: Realiser::new(domain),
            chooser,
            backstories: Vec::new(),
            recalled: Vec::new(),
            voiced: Vec::new(),
            last_reason: None,
            last_place_named: None,
            follows_aside: false,
            eliminations: Vec::new(),
        }
    }

    pub fn viewer(&self) -> Option<EntityId> {
        self.knowledge.map(|knowledge| knowledge.viewer)
    }

    /// Whether an event is told as it happens.
    pub fn tells(&self, event: usize) -> bool {
        self.knowledge.is_none_or(|knowledge| knowledge.witnessed(event))
    }

    /// The last event before this one that is told.
    pub fn previous(&self, event: usize) -> Option<usize> {
        (0..event).rev().find(|&earlier| self.tells(earlier))
    }

    /// Whether an event's actor is somebody other than the viewer, so that their wants are not known.
    pub fn is_seen_from_outside(&self, event: usize) -> bool {
        self.viewer().is_some_and(|viewer| self.subject(event) != Some(viewer))
    }

    /// The wordings that tell of something at first hand, and their binding. `event` gives the world.
    pub fn first_hand(&self, source: Source, event: usize) -> (&'a Wordings, Vec<EntityId>) {
        let mut account = source.account(self.trace, self.viewer().unwrap_or_default());
        if self.viewer().is_some() && account.has_own_words(&self.trace.worlds[event]) {
            return (&account.sight.seen, account.binding);
        }
        account.binding.pop();
        (account.say, account.binding)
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

    /// The actors among an event's arguments who are there in person.
    pub fn people_present(&self, event: usize) -> Vec<EntityId> {
        let (world, place) = (&self.trace.worlds[event], self.trace.steps[event].place);
        let is_present = |&id: &EntityId| {
            self.domain.entities[id].kind == EntityKind::Actor
                && (Some(id) == self.subject(event)
                    || world.location(id) == Some(place) && world.out_because(id).is_none())
        };
        self.arguments(event).iter().copied().filter(is_present).collect()
    }

    /// Whether anything has been told at a place before an event.
    pub fn has_visited(&self, place: EntityId, before: usize) -> bool {
        (0..before).any(|event| self.trace.steps[event].place == place && self.tells(event))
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

    /// One of the wordings of an event or of its further effects, which may say why it is done. A want is put
    /// into words only once, unless every wording needs it.
    pub fn event_phrase(
        &mut self,
        say: &Wordings,
        event: usize,
        bindings: &[Vec<EntityId>],
    ) -> Option<Phrase> {
        let mut slots = self.slots(event, bindings.first()?).together_with(&bindings[1..]);
        (slots.why, slots.repeats_why) = (self.why(event), self.is_voiced(event));
        if slots.why.is_none() && self.viewer().is_some() {
            // These words give nothing away, where every wording needs a want.
            let vague = |id| Phrase::default().text("to have ").mention(id, SlotForm::AlwaysHis).text(" way");
            (slots.why, slots.repeats_why) = (self.subject(event).map(vague), true);
        }
        let phrase = self.chooser.phrase(say, &slots)?;
        if phrase.says_why {
            self.voice(event);
        }
        Some(phrase)
    }

    /// The want that an event serves, if the reader may know it.
    pub fn intention(&self, event: usize) -> Option<&'a Intention> {
        // A plain journey has the want of the act that follows, which a game's next turn may yet supply.
        let is_unsettled = self.game.is_some()
            && self.action(event).is_plain_journey()
            && (event + 1..self.horizon).all(|later| {
                self.action(later).agency == Agency::Automatic || self.action(later).is_plain_journey()
            });
        let is_hidden = is_unsettled || self.is_seen_from_outside(event);
        self.trace.steps[event].intention.as_ref().filter(|_| !is_hidden)
    }

    /// That want in words.
    pub fn why(&mut self, event: usize) -> Option<Phrase> {
        let intention = self.intention(event)?;
        self.phrase(&self.domain.wants[intention.want].say, event, &intention.arguments)
    }

    pub fn is_voiced(&self, event: usize) -> bool {
        let intention = self.intention(event);
        intention.is_some_and(|it| self.voiced.contains(&(it.want, self.subject(event))))
    }

    /// Records that the want which an event serves has been put into words.
    pub fn voice(&mut self, event: usize) {
        let intention = self.intention(event);
        let subject = self.subject(event);
        self.voiced.extend(intention.map(|it| (it.want, subject)));
    }

    pub fn told(&self, backstory: usize) -> Option<&ToldBackstory> {
        self.backstories.iter().find(|told| told.index == backstory)
    }

    /// Chooses the words of a backstory that is about to be told. `None` if it has none, or has been told.
    pub fn take_backstory(&mut self, index: usize, before: usize) -> Option<Phrase> {
        let source = Source::Backstory(index);
        let then = match self.knowledge {
            Some(knowledge) => {
                knowledge.since(source).filter(|_| knowledge.is_first_hand(source))?.saturating_sub(1)
            }
            None => before,
        };
        self.recount(index, before, then)
    }

    /// The same for one that the reader may know, with the words that suit the world at the time `then`.
    pub fn recount(&mut self, index: usize, before: usize, then: usize) -> Option<Phrase> {
        self.domain.backstories.get(index).filter(|_| self.told(index).is_none())?;
        let (wordings, binding) = self.first_hand(Source::Backstory(index), then);
        let phrase = self.phrase(wordings, then, &binding)?;
        self.backstories.push(ToldBackstory { index, before, phrase: phrase.clone() });
        Some(phrase)
    }

    /// The actors whom a phrase mentions, and whose intros neither it nor the story so far has told.
    pub fn strangers(&self, phrase: &Phrase) -> Vec<EntityId> {
        let mut found = Vec::new();
        for (id, _) in phrase.mentions() {
            if self.domain.entities[id].kind == EntityKind::Actor
                && self.awaits_intro(id)
                && !found.contains(&id)
            {
                found.push(id);
            }
        }
        found.retain(|&id| !phrase.mentions().any(|mention| mention == (id, SlotForm::Intro)));
        found
    }

    pub fn awaits_intro(&self, id: EntityId) -> bool {
        !self.domain.entities[id].intro.is_empty() && !self.realiser.introduced().contains(&id)
    }

    /// Writes a phrase to the end of its sentence, without any intro that was told since it was chosen.
    pub fn say(&mut self, phrase: &Phrase) {
        let mut phrase = phrase.clone();
        phrase.drop_intros(self.realiser.introduced());
        self.realiser.sentence(&phrase);
        let places =
            phrase.mentions().map(|it| it.0).filter(|&id| self.domain.entities[id].kind == EntityKind::Place);
        self.last_place_named = places.last().or(self.last_place_named);
        self.follows_aside = false;
    }

    /// Writes a backstory or an introduction. After an event it starts with a name, to mark the change.
    pub fn say_aside(&mut self, phrase: &Phrase) {
        if !self.follows_aside {
            self.realiser.drop_topic();
        }
        self.say(phrase);
        self.follows_aside = true;
    }
}
