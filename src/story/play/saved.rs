//! A game as JSON: the fields of its story so far, and its turns. The events are stored as well as the choices,
//! because another release may answer the same choices differently.

use serde::{Deserialize, Serialize};

use super::game::{Game, Setup, Turn};
use super::offer::MAX_OPTIONS;
use super::report::Outcome;
use crate::input::{InputError, Source, json, printable};
use crate::story::grounding::aim::Reasons;
use crate::story::model::event::{Event, resolve_events};
use crate::story::model::trace::Trace;
use crate::story::mystery::Note;
use crate::story::result::Story;

/// All that a game's JSON holds.
#[derive(Serialize)]
pub struct GameDocument<'a> {
    #[serde(flatten)]
    story: &'a Story,
    player: &'a str,
    player_name: &'a str,
    turns: &'a [Turn],
    choices: &'a [String],
    ended: bool,
    outcome: Option<&'a Outcome>,
    status: Option<&'a str>,
    notebook: &'a [Note],
    wants: &'a [String],
    wants_are_optional: bool,
}

/// What is read from it beside the story. The rest is worked out again.
#[derive(Deserialize)]
struct Stored {
    turns: Vec<Turn>,
    ended: bool,
    #[serde(default)]
    wants_are_optional: bool,
}

impl Game {
    pub fn document(&self) -> GameDocument<'_> {
        GameDocument {
            story: self.story(),
            player: self.player_key(),
            player_name: self.player_name(),
            turns: self.turns(),
            choices: self.choices(),
            ended: self.has_ended(),
            outcome: self.outcome(),
            status: self.status(),
            notebook: self.notebook(),
            wants: self.wants(),
            wants_are_optional: self.setup.reasons == Reasons::Preferred,
        }
    }

    pub fn to_json(&self) -> String {
        json::to_text(&self.document())
    }

    /// Replays a saved game, and is refused if its events cannot happen.
    pub fn from_source(source: &Source) -> Result<Self, InputError> {
        let story = Story::as_written(source)?;
        if !json::has_field(&source.text, "turns") {
            return Err(source.error("it is a story and not a game; to play, name a domain or a saved game"));
        }
        let Stored { mut turns, ended, wants_are_optional } = json::parse_versioned(source, Story::VERSION)?;
        let domain =
            story.stored_domain().map_err(|error| source.error(format!("in its `domain_text`, {error}")))?;
        let reasons = if wants_are_optional { Reasons::Preferred } else { Reasons::Required };
        let setup =
            Setup::new(&domain, story.settings, story.seed, reasons).map_err(|cause| source.error(cause))?;
        let named: Vec<_> = story.events.into_iter().map(|event| event.named).collect();
        let events = resolve_events(&named, &setup.draw.domain).map_err(|cause| source.error(cause))?;
        Trace::execute(&setup.draw.domain, &events).map_err(|index| {
            source.error(format!("event {index} of the game cannot happen in its domain"))
        })?;
        if !turns.is_sorted_by_key(|turn| turn.event)
            || turns.last().is_some_and(|last| last.event > events.len())
        {
            return Err(source.error("its turns refer to events that it does not have"));
        }
        let is_taken = |turn: &Turn| {
            let is_players = |event: &Event| event.arguments.first() == Some(&setup.player);
            turn.choice < MAX_OPTIONS && (turn.has_waited || events.get(turn.event).is_some_and(is_players))
        };
        if let Some(index) = turns.iter().position(|turn| !is_taken(turn)) {
            return Err(source.error(format!("its turn {index} is no choice that its player made")));
        }
        turns.iter_mut().for_each(|turn| turn.text = printable(&turn.text));
        Self::resumed(setup, turns, events, ended).map_err(|cause| source.error(cause))
    }
}
