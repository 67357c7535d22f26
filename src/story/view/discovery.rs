//! What a viewer learns after the fact: the news that a domain has words for, and else what they come to
//! believe or plainly find.

use super::source::Source;
use super::witness::{arrivals, new_beliefs};
use crate::story::model::formula::Predicate;
use crate::story::model::intention::Agency;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::model::world::Provenance;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Discovery {
    /// Told by the source's `news`.
    News(Source),
    /// An event that has no `news`, of which the viewer has learned all that matters. Told by its `say`.
    Hearsay(usize),
    /// The viewer has come to believe this fact about one entity.
    Belief { fact: usize, of: EntityId },
    /// The viewer has come upon an actor whom this fact has put out of the story, or is that actor.
    Finding { fact: usize, of: EntityId },
    /// Actors have come to the viewer's place, by an event that the viewer missed.
    Arrival(Vec<EntityId>),
}

/// What a viewer makes of an event that they missed.
pub fn of_missed_event(trace: &Trace<'_>, event: usize, viewer: EntityId) -> Vec<Discovery> {
    let (before, after) = (&trace.worlds[event], &trace.worlds[event + 1]);
    let account = Source::Event(event).account(trace, viewer);
    // Onlookers are made to believe what they see even where the author says that they notice nothing.
    let is_hidden = account.is_unnoticed(before) || account.is_silenced(before);
    let beliefs = if is_hidden { Vec::new() } else { new_beliefs(trace, event, viewer) };
    let learned = beliefs.into_iter().filter_map(|(fact, ids)| match (after.origin(fact, &ids), &ids[..]) {
        (Some(Provenance::Event(origin)), _) if has_news(trace, origin) => None,
        (Some(Provenance::Event(origin)), _) if reveals(trace, origin, &ids, viewer) => {
            Some(Discovery::Hearsay(origin))
        }
        (_, &[of]) => Some(Discovery::Belief { fact, of }),
        _ => None,
    });
    let comers = Some(arrivals(trace, event, viewer)).filter(|ids| !ids.is_empty());
    let own_end = out_fact(trace, event + 1, viewer).map(|fact| Discovery::Finding { fact, of: viewer });
    learned.chain(comers.map(Discovery::Arrival)).chain(own_end).collect()
}

/// The actors who lie where the viewer is after an event. Where the fact that put one out is private, the
/// domain decides who finds them.
pub fn findings(trace: &Trace<'_>, event: usize, viewer: EntityId) -> Vec<Discovery> {
    let world = &trace.worlds[event + 1];
    let is_there = |&id: &EntityId| id != viewer && world.location(id) == world.location(viewer);
    let found = |of| {
        let fact =
            out_fact(trace, event + 1, of).filter(|&fact| world.domain.facts[fact].belief.is_none())?;
        Some(Discovery::Finding { fact, of })
    };
    world.domain.all(EntityKind::Actor).filter(is_there).filter_map(found).collect()
}

/// The earlier events that move the viewer to an act. In a domain that keeps no secrets, whoever acts on
/// something has heard of it.
pub fn grounds(trace: &Trace<'_>, event: usize, viewer: EntityId) -> Vec<usize> {
    let (step, domain) = (&trace.steps[event], trace.last().domain);
    let is_own_choice = step.event.arguments.first() == Some(&viewer)
        && domain.actions[step.event.action].agency == Agency::Chosen;
    if !is_own_choice || keeps_secrets(domain) {
        return Vec::new();
    }
    let heard_of = step.causal_links.iter().filter_map(|link| match (link.origin, &link.fact) {
        (Provenance::Event(origin), Some((_, ids))) => {
            let named = [ids.as_slice(), &step.event.arguments].concat();
            reveals(trace, origin, &named, viewer).then_some(origin)
        }
        _ => None,
    });
    let mut events: Vec<usize> = heard_of.collect();
    events.sort_unstable();
    events.dedup();
    events
}

fn keeps_secrets(domain: &LiftedDomain) -> bool {
    domain.facts.iter().any(|fact| fact.belief.is_some())
        || domain.actions.iter().any(|action| action.is_unseen || !action.sight.is_default())
}

fn has_news(trace: &Trace<'_>, event: usize) -> bool {
    !trace.last().domain.actions[trace.steps[event].event.action].sight.news.is_empty()
}

/// Whether knowing of these entities is to know everybody who took part in an event.
fn reveals(trace: &Trace<'_>, event: usize, known: &[EntityId], viewer: EntityId) -> bool {
    let entities = &trace.last().domain.entities;
    let mut actors =
        trace.steps[event].event.arguments.iter().filter(|&&id| entities[id].kind == EntityKind::Actor);
    actors.all(|id| known.contains(id) || *id == viewer)
}

/// The fact that has put an actor out of the story, once so many events have happened.
fn out_fact(trace: &Trace<'_>, time: usize, actor: EntityId) -> Option<usize> {
    let (world, facts) = (&trace.worlds[time], &trace.last().domain.facts);
    (0..facts.len()).find(|&fact| facts[fact].out && world.is_true(&Predicate::Fact(fact), &[actor]))
}
