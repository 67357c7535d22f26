//! What the why and the map may show of a story that is told from one actor's side.
//!
//! The viewer knows their own reasons and nobody else's. In a mystery even the sleuth's own acts have labels,
//! plans and believabilities that the writer gave them knowing the truth, so those are left out too.

use crate::story::model::lifted::{Entity, LiftedDomain};
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::model::world::Provenance;
use crate::story::view::Knowledge;
use crate::story::{NarratedEvent, Story};

pub struct Viewpoint<'a> {
    pub viewer: EntityId,
    story: &'a Story,
    trace: &'a Trace<'a>,
    knowledge: Knowledge,
    /// For each event, the entities that its words name.
    named: Vec<Vec<EntityId>>,
}

/// Where the viewer last knew each entity to be, and whether they know it to be out of the story.
pub type Whereabouts = Vec<(Option<EntityId>, bool)>;

impl<'a> Viewpoint<'a> {
    /// `None` if the story is told from all sides.
    pub fn of(story: &'a Story, trace: &'a Trace<'a>) -> Option<Self> {
        let viewer = trace.last().domain.find(story.viewer.as_ref()?, Some(EntityKind::Actor)).ok()?;
        let named = story.events.iter().map(|event| named_in(event, trace.last().domain)).collect();
        Some(Self { viewer, story, trace, named, knowledge: Knowledge::of(trace, viewer) })
    }

    fn is_mystery(&self) -> bool {
        self.trace.last().domain.mystery.is_some()
    }

    pub fn is_own(&self, event: usize) -> bool {
        self.trace.steps[event].event.arguments.first() == Some(&self.viewer)
    }

    /// To have seen two events is not to know that one led to the other, unless the viewer did the second.
    pub fn shows_cause(&self, cause: usize, event: usize) -> bool {
        self.story.events[cause].told && self.is_own(event) && (self.is_own(cause) || !self.is_mystery())
    }

    /// A want may be about somebody whom the viewer has yet to find out.
    pub fn shows_want(&self, event: usize) -> bool {
        let entities = &self.trace.last().domain.entities;
        let is_secret = |&id: &EntityId| {
            let is_named = |told: usize| self.names(told, id);
            id != self.viewer
                && if self.is_mystery() {
                    !is_named(event)
                } else {
                    entities[id].kind == EntityKind::Actor && !(0..=event).any(is_named)
                }
        };
        let mut about = self.trace.steps[event].intention.iter().flat_map(|it| &it.arguments);
        self.is_own(event) && !about.any(is_secret)
    }

    /// Whether the action's label, and the plan that it is a part of, may be shown.
    pub fn shows_labels(&self, event: usize) -> bool {
        self.is_own(event) && !self.is_mystery()
    }

    /// Whether the backstory and the rules behind an event may be shown.
    pub fn shows_grounds(&self, event: usize) -> bool {
        let mut links = self.trace.steps[event].causal_links.iter();
        let is_ground =
            |origin: Provenance, motive: bool| motive || matches!(origin, Provenance::Backstory(_));
        self.shows_labels(event)
            && links
                .all(|it| !is_ground(it.origin, it.motive) || self.knowledge.knows(self.trace, event + 1, it))
    }

    /// Whether an event is told, in words that name an entity.
    pub fn names(&self, event: usize, id: EntityId) -> bool {
        self.named[event].contains(&id)
    }

    /// What the viewer knows once so many events have happened. It leaves out whatever the text has not named. A
    /// mystery must also have named it there, since a plot leaves people standing where their unseen acts took them.
    pub fn whereabouts(&self, time: usize) -> Whereabouts {
        let is_placed = |id: EntityId, place: EntityId| {
            let was_there = |event: usize| self.trace.worlds[event + 1].location(id) == Some(place);
            [id, place].contains(&self.viewer)
                || (0..time)
                    .rfind(|&event| self.names(event, id))
                    .is_some_and(|it| !self.is_mystery() || was_there(it))
        };
        let known = |(id, place): (EntityId, Option<EntityId>)| {
            (
                place.filter(|&place| is_placed(id, place)),
                self.knowledge.knows_out(self.trace, time, id).is_some(),
            )
        };
        self.knowledge.last_seen(self.trace, time).into_iter().enumerate().map(known).collect()
    }
}

fn named_in(event: &NarratedEvent, domain: &LiftedDomain) -> Vec<EntityId> {
    let text = event.text.to_lowercase();
    let is_whole = |(start, name): (usize, &str)| {
        !text[..start].ends_with(char::is_alphanumeric)
            && !text[start + name.len()..].starts_with(char::is_alphanumeric)
    };
    let is_named = |&id: &EntityId| {
        let Entity { name, bare_name, first_mention, .. } = &domain.entities[id];
        [name, bare_name, first_mention]
            .iter()
            .any(|name| text.match_indices(&name.to_lowercase()).any(is_whole))
    };
    (0..domain.entities.len()).filter(|_| event.told).filter(is_named).collect()
}
