//! Draws the situation of a game, and finds who can be played in it.

use crate::anytime::Run;
use crate::input::look_up;
use crate::story::error::Error;
use crate::story::grounding::aim::Reasons;
use crate::story::model::domain::Domain;
use crate::story::model::intention::Agency;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::play_rules::PartRule;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::request::Request;
use crate::story::settings::{Method, Pins, Settings};

/// How many other draws are looked at for one in which the part that was asked for has something to do.
const REDRAWS: usize = 48;

/// Somebody whom a player can be.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Part {
    /// The actor's key.
    pub key: String,
    pub name: String,
    /// What the domain says of the part. It may be empty.
    pub about: String,
    /// The words that follow the name in the story. They may be empty.
    pub intro: String,
}

/// A situation in which the goals can be met, found by making a story of it.
pub struct Casting<'a> {
    pub(super) domain: &'a Domain,
    settings: Settings,
    pub(super) seed: u64,
    situation: Pins,
    drawn: LiftedDomain,
    /// The actor of each act in that story, journeys aside.
    doers: Vec<EntityId>,
    pub(super) reasons: Reasons,
}

/// Whom a player has asked to be.
#[derive(Clone, Copy)]
enum Wish<'a> {
    Part(&'a PartRule),
    Actor(EntityId),
}

impl<'a> Casting<'a> {
    pub fn new(domain: &'a Domain, settings: &Settings, seed: u64) -> Result<Self, Error> {
        // A time limit would make the same choices lead to different stories.
        let settings = Settings {
            method: Method::Hybrid,
            time: None,
            iterations: None,
            bias: None,
            view: None,
            player: None,
            ..settings.clone()
        };
        let story = Request::new(domain.clone()).settings(settings.clone()).seed(seed).run()?;
        let drawn = story.drawn_domain(domain)?;
        let (mut doers, mut reasons) = (Vec::new(), Reasons::Required);
        for told in story.events.iter().filter(|event| !event.movement) {
            let event = told.named.resolve(&drawn)?;
            let action = &drawn.actions[event.action];
            doers.extend((action.agency == Agency::Chosen).then_some(event.arguments[0]));
            if told.serves.is_none() && !action.reasons.is_empty() {
                reasons = Reasons::Preferred;
            }
        }
        Ok(Self { domain, settings, seed, situation: story.situation, drawn, doers, reasons })
    }

    /// The parts that a game offers. The first is the default.
    pub fn parts(&self) -> Vec<Part> {
        let part = |(id, about): (EntityId, &str)| {
            let actor = &self.drawn.entities[id];
            Part {
                key: actor.key.clone(),
                name: actor.first_mention.clone(),
                about: about.to_owned(),
                intro: actor.intro.clone(),
            }
        };
        self.playable().into_iter().map(part).collect()
    }

    /// Those of the domain's parts that are in the cast, or else everybody who acts, with the busiest first.
    fn playable(&self) -> Vec<(EntityId, &str)> {
        let acts = |id: EntityId| std::cmp::Reverse(self.doers.iter().filter(|&&doer| doer == id).count());
        let mut parts: Vec<(EntityId, &str)> = Vec::new();
        for rule in &self.drawn.play.parts {
            let mut actors = self.drawn.actors_for(&rule.actors);
            actors.retain(|&id| parts.iter().all(|part| part.0 != id));
            actors.sort_by_key(|&id| acts(id));
            parts.extend(actors.into_iter().map(|id| (id, rule.about.as_str())));
        }
        if parts.is_empty() {
            let present = self.drawn.all(EntityKind::Actor).filter(|&id| !self.drawn.entities[id].absent);
            parts.extend(
                present.filter(|id| self.doers.is_empty() || self.doers.contains(id)).map(|id| (id, "")),
            );
            parts.sort_by_key(|part| acts(part.0));
        }
        parts
    }

    /// Reads the key of a part or an actor, or a name that this situation gives.
    fn wish(&self, word: &str) -> Result<Wish<'a>, Error> {
        let mut wishes: Vec<(&str, Wish<'a>)> = Vec::new();
        let actors = || self.drawn.all(EntityKind::Actor).map(|id| (id, &self.drawn.entities[id]));
        wishes.extend(actors().map(|(id, actor)| (actor.key.as_str(), Wish::Actor(id))));
        wishes.extend(self.domain.lifted.play.parts.iter().map(|rule| (rule.key.as_str(), Wish::Part(rule))));
        let is_called = |name: &String| name.to_lowercase() == word.trim().to_lowercase();
        let named = actors().find(|(_, it)| {
            !it.absent && [&it.name, &it.first_mention, &it.bare_name].into_iter().any(is_called)
        });
        match (look_up("part or actor", word, wishes.iter().map(|wish| wish.0)), named) {
            (Ok(index), _) => Ok(wishes[index].1),
            (Err(_), Some((id, _))) => Ok(Wish::Actor(id)),
            (Err(unknown), None) => Err(unknown.into()),
        }
    }

    fn cast_as(&self, player: EntityId, situation: &Pins) -> Settings {
        let player = Some(self.drawn.entities[player].key.clone());
        Settings { pins: situation.clone(), player, ..self.settings.clone() }
    }

    /// The settings of the games to try, each with its player and its whole situation pinned. Those of this
    /// situation come first. The others are redraws in which the wish is for one of the domain's parts.
    pub(super) fn games(&self, part: Option<&str>) -> Result<impl Iterator<Item = Settings> + '_, Error> {
        let wish = part.map(|word| self.wish(word)).transpose()?;
        let mut players: Vec<EntityId> = self.playable().into_iter().map(|part| part.0).collect();
        match wish {
            Some(Wish::Part(rule)) => players.retain(|id| self.drawn.actors_for(&rule.actors).contains(id)),
            Some(Wish::Actor(id)) => {
                players = [id].into_iter().filter(|&id| !self.drawn.entities[id].absent).collect()
            }
            None => {}
        }
        let redraw = move |attempt: usize| {
            let wanted =
                if let Wish::Actor(id) = wish? { Some(self.drawn.entities[id].key.clone()) } else { None };
            let settings = Settings { player: wanted, ..self.settings.clone() };
            let (drawn, situation) = settings.drawn(&self.domain.lifted, self.seed, attempt).ok()?;
            let parts = &drawn.play.parts;
            let player = match wish? {
                Wish::Part(rule) => drawn.actors_for(&rule.actors).first().copied(),
                Wish::Actor(id) => Some(id).filter(|id| {
                    !drawn.entities[*id].absent
                        && (parts.is_empty()
                            || parts.iter().any(|rule| drawn.actors_for(&rule.actors).contains(id)))
                }),
            };
            Some(self.cast_as(player?, &situation))
        };
        Ok(players
            .into_iter()
            .map(|player| self.cast_as(player, &self.situation))
            .chain((0..REDRAWS).filter_map(redraw)))
    }
}
