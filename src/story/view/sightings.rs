//! Where a viewer last saw each person and thing, for a map that gives nothing away.

use super::discovery::Discovery;
use super::knowledge::Knowledge;
use super::source::Source;
use super::witness::believes;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;

impl Knowledge {
    /// For each entity, the place or the holder that it had when the viewer last saw it, once `time` events have
    /// happened. `None` if they have not seen it, or have since seen that it is no longer there.
    pub fn last_seen(&self, trace: &Trace<'_>, time: usize) -> Vec<Option<EntityId>> {
        let entities = &trace.last().domain.entities;
        let mut seen = vec![None; entities.len()];
        // The time at which each entity last moved.
        let mut moved = vec![0; entities.len()];
        for now in 0..=time {
            let (world, last) = (&trace.worlds[now], now.checked_sub(1));
            if last.is_some_and(|last| trace.worlds[last].out_because(self.viewer).is_some()) {
                break;
            }
            let here = world.location(self.viewer);
            let shown =
                last.filter(|&last| self.witnessed(last)).map(|last| &trace.steps[last].event.arguments);
            for (id, entity) in entities.iter().enumerate().filter(|(_, it)| it.kind != EntityKind::Place) {
                let at = world.location(id);
                if last.is_some_and(|last| trace.worlds[last].location(id) != at) {
                    moved[id] = now;
                }
                let is_move_known = moved[id] == 0
                    || self.since(Source::Event(moved[id] - 1)).is_some_and(|since| since <= now);
                let is_at_hand = at == here || at.is_some_and(|holder| world.location(holder) == here);
                let is_in_sight = match entity.kind {
                    _ if id == self.viewer || at == Some(self.viewer) => true,
                    // Whoever slips in unnoticed stays so until the viewer has come or gone.
                    EntityKind::Actor => {
                        at == here
                            && (is_move_known
                                || moved[id] <= moved[self.viewer]
                                || self.saw_arrive(moved[id], id)
                                || shown.is_some_and(|ids| ids.contains(&id)))
                            && (world.out_because(id).is_none() || self.knows_out(trace, now, id).is_some())
                    }
                    // What another has moved out of sight may be hidden, and so may what they carry.
                    _ => {
                        at == here && is_move_known
                            || is_at_hand && shown.is_some_and(|ids| ids.contains(&id)) && is_move_known
                    }
                };
                // Nobody misses a thing that was spirited away until they come back to where it lay.
                let is_missed =
                    entity.kind == EntityKind::Actor || is_move_known || moved[id] <= moved[self.viewer];
                if is_in_sight {
                    seen[id] = at;
                } else if is_missed && at != seen[id] && (seen[id] == here || seen[id] == Some(self.viewer)) {
                    seen[id] = None;
                }
            }
        }
        seen
    }

    /// The name of the fact that has put an actor out of the story, if the viewer knows of it at this time.
    pub fn knows_out<'a>(&self, trace: &Trace<'a>, time: usize, actor: EntityId) -> Option<&'a str> {
        let world = &trace.worlds[time];
        let name = world.out_because(actor)?;
        let fact = world.domain.fact(name).ok()?;
        let is_told = |origin| self.since(Source::from(origin)).is_some_and(|since| since <= time);
        let is_known = actor == self.viewer
            || believes(world, self.viewer, fact, &[actor]) == Some(true)
            || world.origin(fact, &[actor]).is_some_and(is_told)
            || self.has_found_out(actor, time);
        is_known.then_some(name)
    }

    fn saw_arrive(&self, time: usize, actor: EntityId) -> bool {
        self.discoveries(time).any(|found| matches!(found, Discovery::Arrival(ids) if ids.contains(&actor)))
    }
}
