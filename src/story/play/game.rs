//! A game in progress: the story so far, the choices that led there, and those on offer now.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use super::casting::Casting;
use super::director::{Director, Position};
use super::offer::Offer;
use super::report::{Outcome, Report};
use super::turn_taking::{Move, TurnTaking};
use crate::anytime::Stop;
use crate::story::assemble::{StoryInputs, assemble_story};
use crate::story::attempt::Attempt;
use crate::story::error::Error;
use crate::story::grounding::aim::Reasons;
use crate::story::model::domain::Domain;
use crate::story::model::event::Event;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::mystery::Note;
use crate::story::narrator::{GameSoFar, TurnStart};
use crate::story::planner::steering::Sliders;
use crate::story::result::Story;
use crate::story::settings::Settings;

/// The most situations in which a game is started, to find one where the player has a choice.
const MAX_STARTS: usize = 6;

/// A choice that was made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Turn {
    /// Its position among the options, counted from 0.
    pub choice: usize,
    pub text: String,
    /// The first scene and the first event after it.
    pub scene: usize,
    pub event: usize,
    #[serde(rename = "waited")]
    pub has_waited: bool,
}

/// What stays the same through a game, and is shared by its copies.
pub(super) struct Setup {
    domain: Domain,
    /// They name the player, and pin the whole situation.
    settings: Settings,
    seed: u64,
    pub draw: Attempt,
    pub player: EntityId,
    pub reasons: Reasons,
    director: Mutex<Director>,
}

#[derive(Clone)]
pub struct Game {
    pub(super) setup: Arc<Setup>,
    turns: Vec<Turn>,
    position: Position,
    offer: Offer,
    story: Story,
    report: Report,
}

impl Setup {
    pub fn new(domain: &Domain, settings: Settings, seed: u64, reasons: Reasons) -> Result<Arc<Self>, Error> {
        let inputs = StoryInputs { domain, settings: &settings, seed, prose_seed: seed, game: None };
        let draw = Attempt::new(&inputs, 0, &Stop::default())?;
        let player =
            draw.domain.find(settings.player.as_deref().unwrap_or_default(), Some(EntityKind::Actor))?;
        let sliders = Sliders::of(&domain.lifted, &settings, seed)?;
        let director = Mutex::new(Director::new(&draw, &settings, sliders, player, reasons, seed)?);
        Ok(Arc::new(Self { domain: domain.clone(), settings, seed, draw, player, reasons, director }))
    }

    fn director(&self) -> MutexGuard<'_, Director> {
        self.director.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn with_turn_taking<T>(&self, work: impl FnOnce(&mut TurnTaking<'_>) -> T) -> T {
        work(&mut TurnTaking { director: &mut self.director(), domain: &self.draw.domain, seed: self.seed })
    }

    fn story(&self, events: &[Event], game: Option<&GameSoFar>) -> Result<Story, Error> {
        let Self { domain, settings, seed, draw, .. } = self;
        let inputs = StoryInputs { domain, settings, seed: *seed, prose_seed: *seed, game };
        assemble_story(&inputs, &draw.domain, &draw.situation, events, &[])
    }
}

impl Game {
    /// Plays up to the first choice. `part` is the key of a part or an actor, or an actor's name.
    pub fn start(domain: &Domain, settings: &Settings, seed: u64, part: Option<&str>) -> Result<Self, Error> {
        Self::start_in(&Casting::new(domain, settings, seed)?, part)
    }

    /// Likewise, in a situation that is drawn already.
    pub fn start_in(casting: &Casting<'_>, part: Option<&str>) -> Result<Self, Error> {
        for settings in casting.games(part)?.take(MAX_STARTS) {
            let setup = Setup::new(casting.domain, settings, casting.seed, casting.reasons)?;
            let mut position = setup.director().opening.clone();
            let offer = setup.with_turn_taking(|turns| turns.play_on(&mut position, Move::Begin))?;
            if !offer.acts.is_empty() {
                return Self::told(setup, Vec::new(), position, offer);
            }
        }
        Err(Error::NothingToChoose { part: part.map(str::to_owned) })
    }

    /// The game after these turns and events, which the caller has checked can happen.
    pub(super) fn resumed(
        setup: Arc<Setup>,
        turns: Vec<Turn>,
        events: Vec<Event>,
        has_ended: bool,
    ) -> Result<Self, Error> {
        let position = setup.director().position_after(events);
        let offer = if has_ended {
            Offer::default()
        } else {
            setup.with_turn_taking(|turns| turns.offer(&position))?
        };
        Self::told(setup, turns, position, offer)
    }

    /// Replays the events in the interpreter, and puts them into words.
    fn told(setup: Arc<Setup>, turns: Vec<Turn>, position: Position, offer: Offer) -> Result<Self, Error> {
        let starts = turns.iter().map(|turn| TurnStart { event: turn.event, has_waited: turn.has_waited });
        let so_far = GameSoFar { turns: starts.collect(), has_ended: offer.acts.is_empty() };
        let story = setup.story(&position.events, Some(&so_far))?;
        let acts: Vec<Vec<Event>> = {
            let director = setup.director();
            let event = |action: u32| director.task().actions[action as usize].event.clone();
            offer.acts.iter().map(|step| step.actions().map(event).collect()).collect()
        };
        let trace = Trace::execute(&setup.draw.domain, &position.events)
            .map_err(|index| Error::InvalidPlot { index })?;
        let report = Report::of(&trace, setup.player, &acts, setup.seed);
        Ok(Self { setup, turns, position, offer, story, report })
    }

    /// Takes one of `choices`, and plays on to the next choice or the end. After an error nothing has changed.
    pub fn choose(&mut self, choice: usize) -> Result<(), Error> {
        let options = self.choices().len();
        let text = self.choices().get(choice).ok_or(Error::NoSuchChoice {
            turn: self.turns.len(),
            choice,
            options,
        })?;
        let idle = if self.offer.is_worth_waiting { Move::Wait } else { Move::Withdraw };
        let chosen = self.offer.acts.get(choice).map_or(idle, |&step| Move::Act(step));
        let (scene, event) = (self.story.scenes.len(), self.position.events.len());
        let turn = Turn { choice, text: text.clone(), scene, event, has_waited: chosen == idle };
        let mut position = self.position.clone();
        let offer = self.setup.with_turn_taking(|turns| turns.play_on(&mut position, chosen))?;
        *self = Self::told(self.setup.clone(), [&self.turns[..], &[turn]].concat(), position, offer)?;
        Ok(())
    }

    /// Takes back the last choice. Returns false if there is none.
    pub fn undo(&mut self) -> bool {
        let Some((last, earlier)) = self.turns.split_last() else { return false };
        let events = self.position.events[..last.event].to_vec();
        Self::resumed(self.setup.clone(), earlier.to_vec(), events, false)
            .map(|before| *self = before)
            .is_ok()
    }

    /// The story so far, in the second person.
    pub fn story(&self) -> &Story {
        &self.story
    }

    /// The same events as an ordinary story, which can be saved and read from any side.
    pub fn kept_story(&self) -> Story {
        self.setup.story(&self.position.events, None).expect("the same events have been told as a game")
    }

    /// From two to five options, or none once the game has ended.
    pub fn choices(&self) -> &[String] {
        &self.offer.texts
    }

    /// The option that is nearest to the director's plan.
    pub fn suggested(&self) -> usize {
        self.offer.suggested
    }

    /// The index in the domain of the action that an option takes. `None` for waiting.
    pub fn offered_action(&self, choice: usize) -> Option<usize> {
        let step = self.offer.acts.get(choice)?;
        Some(self.setup.director().task().actions[step.act as usize].event.action)
    }

    pub fn has_ended(&self) -> bool {
        self.offer.acts.is_empty()
    }

    pub fn turns(&self) -> &[Turn] {
        &self.turns
    }

    pub fn domain(&self) -> &Domain {
        &self.setup.domain
    }

    /// The key of the actor who is played.
    pub fn player_key(&self) -> &str {
        &self.setup.draw.domain.entities[self.setup.player].key
    }

    pub fn player_name(&self) -> &str {
        &self.setup.draw.domain.entities[self.setup.player].first_mention
    }

    /// `None` until the game has ended, and if none of the domain's outcomes holds.
    pub fn outcome(&self) -> Option<&Outcome> {
        self.report.outcome.as_ref()
    }

    pub fn status(&self) -> Option<&str> {
        self.report.status.as_deref()
    }

    pub fn notebook(&self) -> &[Note] {
        &self.report.notebook
    }

    /// What the acts on offer are for, each in words that start with "to".
    pub fn wants(&self) -> &[String] {
        &self.report.wants
    }

    /// It is the same for copies of a game in which the same things hold, however they came about.
    pub fn state_key(&self) -> u64 {
        let mut hasher = std::hash::DefaultHasher::new();
        (&self.position.state.words, self.choices()).hash(&mut hasher);
        hasher.finish()
    }
}
