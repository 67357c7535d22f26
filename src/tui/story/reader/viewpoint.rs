//! What the why and the map may show of a story that is told from one actor's side.
//!
//! The viewer knows their own reasons and nobody else's. In a mystery even the sleuth's own acts have labels,
//! plans and believabilities that the writer gave them knowing the truth, so those are left out too.

use crate::story::Story;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::model::world::Provenance;
use crate::story::view::Knowledge;

pub struct Viewpoint<'a> {
    pub viewer: EntityId,
    story: &'a Story,
    trace: &'a Trace<'a>,
    knowledge: Knowledge,
}

/// Where the viewer last knew each entity to be, and whether they know it to be out of the story.
pub type Whereabouts = Vec<(Option<EntityId>, bool)>;

impl<'a> Viewpoint<'a> {
    /// `None` if the story is told from all sides.
    pub fn of(story: &'a Story, trace: &'a Trace<'a>) -> Option<Self> {
        let viewer = trace.last().domain.find(story.viewer.as_ref()?, Some(EntityKind::Actor)).ok()?;
        Some(Self { viewer, story, trace, knowledge: Knowledge::of(trace, viewer) })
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
        let about = self.trace.steps[event].intention.iter().flat_map(|it| &it.arguments);
        self.is_own(event) && !about.into_iter().any(is_secret)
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
        let (event, entity) = (&self.story.events[event], &self.trace.last().domain.entities[id]);
        let text = event.text.to_lowercase();
        let is_word_at = |(start, name): (usize, &str)| {
            !text[..start].ends_with(char::is_alphanumeric)
                && !text[start + name.len()..].starts_with(char::is_alphanumeric)
        };
        let is_in_text = |name: &&String| text.match_indices(&name.to_lowercase()).any(is_word_at);
        event.told && [&entity.name, &entity.bare_name, &entity.first_mention].iter().any(is_in_text)
    }

    /// What the viewer knows before each event, and after the last. Somebody or something gets onto the map only by
    /// being named where it is, because a plot leaves people standing where their unseen acts took them.
    pub fn whereabouts(&self) -> Vec<Whereabouts> {
        let mut known: Whereabouts = vec![(None, false); self.trace.last().domain.entities.len()];
        let mut history = Vec::new();
        for (done, world) in self.trace.worlds.iter().enumerate() {
            let event = done.checked_sub(1).filter(|&event| self.story.events[event].told);
            let is_named = |id: EntityId| event.is_some_and(|event| self.names(event, id));
            let here = world.location(self.viewer);
            let is_here = |id: EntityId| world.location(id) == here;
            for (id, (place, is_out)) in known.iter_mut().enumerate() {
                let (now, before) =
                    (world.location(id), self.trace.worlds[done.saturating_sub(1)].location(id));
                let is_handed_over = now != before && now.is_some_and(|to| is_here(to) && is_named(to));
                let is_own =
                    (id == self.viewer || now == Some(self.viewer)) && (done == 0 || event.is_some());
                if is_own || is_named(id) && (is_here(id) || is_handed_over) {
                    (*place, *is_out) = (now, world.out_because(id).is_some());
                } else if is_named(id) && now != before
                    || *place == Some(self.viewer) && event.is_some() && now != *place
                {
                    *place = None;
                }
            }
            history.push(known.clone());
        }
        history
    }
}
