//! Divides a plot into passages, and says how each stands to what came before it.

use super::teller::Teller;
use crate::story::model::intention::Agency;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::world::Provenance;

/// How a passage stands to what was told before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sequence {
    First,
    /// It comes of the last event, so no time passes.
    Consequence,
    SameActor,
    Later,
    /// It is somewhere else, owes nothing to the last scene, and has none of its people or things.
    Unrelated,
}

/// An event, and the journey just before it that took its actor there.
#[derive(Clone)]
pub struct Passage {
    pub journey: Option<usize>,
    pub event: usize,
    pub place: EntityId,
    /// The last event was at another place.
    pub starts_scene: bool,
    /// Nor did the last event take its actor here, so the reader has to be told the place.
    pub changes_place: bool,
    pub is_automatic: bool,
    pub sequence: Sequence,
    /// What its events depend on, with the backstories first.
    pub origins: Vec<Provenance>,
}

impl Passage {
    pub fn first(&self) -> usize {
        self.journey.unwrap_or(self.event)
    }
}

/// The passages of the events that are told. None reaches across the start of a turn or a discovery.
pub fn passages(teller: &Teller<'_>) -> Vec<Passage> {
    let (steps, mut passages) = (&teller.trace.steps, Vec::<Passage>::new());
    // The place of the last scene, its first event, and where the last event left its actor.
    let (mut last_place, mut scene_start, mut left_at) = (None, 0, None);
    let turns = teller.game.map_or(&[][..], |game| &game.turns);
    let has_discovery = |time| teller.knowledge.is_some_and(|it| it.discoveries(time).next().is_some());
    let is_break = |time| turns.iter().any(|turn| turn.event == time) || has_discovery(time);
    let mut next = 0;
    while let Some(first) = (next..steps.len()).find(|&event| teller.tells(event)) {
        let leads_to_act = teller.action(first).is_travel()
            && teller.subject(first + 1) == teller.subject(first)
            && !teller.action(first + 1).is_travel()
            && teller.tells(first + 1)
            && !is_break(first + 1);
        let (event, previous) = (first + usize::from(leads_to_act), teller.previous(first));
        // The reader goes wherever the viewer does, and a player knows where they are by their first turn.
        let is_placed = previous.is_some() || turns.first().is_some_and(|turn| turn.event <= first);
        if let Some(viewer) = teller.viewer().filter(|_| is_placed) {
            left_at = teller.trace.worlds[first].location(viewer);
        }
        let links = steps[first..=event].iter().flat_map(|step| &step.causal_links);
        let mut origins: Vec<Provenance> = links.map(|link| link.origin).collect();
        origins.sort_unstable();
        origins.dedup();

        let (place, is_automatic) = (steps[event].place, teller.action(event).agency == Agency::Automatic);
        // A viewer who is told of something from afar is not taken there.
        let is_afar = teller.viewer().is_some_and(|viewer| {
            teller.trace.worlds[event..=event + 1].iter().all(|world| world.location(viewer) != Some(place))
        });
        let starts_scene = !is_automatic && !is_afar && last_place != Some(place);
        let changes_place = starts_scene && left_at != Some(place);
        let is_related = |earlier: usize| {
            let is_shared = |id: &EntityId| {
                teller.domain.entities[*id].kind != EntityKind::Place
                    && teller.arguments(earlier).contains(id)
            };
            origins.contains(&Provenance::Event(earlier)) || teller.arguments(event).iter().any(is_shared)
        };
        let sequence = if previous.is_none() && !(1..=first).any(has_discovery) {
            Sequence::First
        } else if is_automatic || previous.is_some_and(|it| origins.contains(&Provenance::Event(it))) {
            Sequence::Consequence
        } else if teller.subject(first).is_some()
            && teller.subject(first) == previous.and_then(|it| teller.subject(it))
        {
            Sequence::SameActor
        } else if !changes_place || teller.viewer().is_some() || (scene_start..first).any(is_related) {
            Sequence::Later
        } else {
            Sequence::Unrelated
        };
        if starts_scene {
            (last_place, scene_start) = (Some(place), first);
        }
        if !is_automatic {
            left_at = teller.trace.worlds[event + 1].here(teller.arguments(event));
        }
        let journey = leads_to_act.then_some(first);
        passages.push(Passage {
            journey,
            event,
            place,
            starts_scene,
            changes_place,
            is_automatic,
            sequence,
            origins,
        });
        next = event + 1;
    }
    passages
}
