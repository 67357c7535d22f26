//! Decides whether an actor notices an event, one of its further effects or a backstory at first hand.

use super::source::Source;
use crate::story::model::formula::Predicate;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::model::world::World;

/// Whether the viewer is placed to notice an event. Its wordings may still have nothing for them.
pub fn is_at_hand(trace: &Trace<'_>, event: usize, viewer: EntityId) -> bool {
    let (step, before, after) = (&trace.steps[event], &trace.worlds[event], &trace.worlds[event + 1]);
    let (action, arguments) = (&before.domain.actions[step.event.action], &step.event.arguments);
    if Source::Event(event).account(trace, viewer).is_unnoticed(before) {
        return false;
    }
    let is_there = [before, after].iter().any(|world| world.location(viewer) == Some(step.place));
    // Somebody who is telephoned, sent for or called on takes part from afar.
    let is_reached = || {
        arguments.contains(&viewer)
            && (before.location(viewer) != after.location(viewer)
                || after.here(arguments) == after.location(viewer)
                || !new_beliefs(trace, event, viewer).is_empty()
                || before.domain.all(EntityKind::Item).any(|item| {
                    before.location(item) != Some(viewer) && after.location(item) == Some(viewer)
                }))
    };
    arguments.first() == Some(&viewer)
        || action.sight.is_public
        || before.out_because(viewer) != after.out_because(viewer)
        || !action.is_unseen && (is_there || is_reached())
}

/// Whether the viewer notices a further effect of an event, given whether they were at hand for the event.
pub fn notices_effect(trace: &Trace<'_>, source: Source, viewer: EntityId, is_at_hand: bool) -> bool {
    let Source::Effect { event, .. } = source else { return false };
    let (account, world, step) = (source.account(trace, viewer), &trace.worlds[event], &trace.steps[event]);
    let own = &account.binding[step.event.arguments.len()..account.binding.len() - 1];
    let is_hidden = world.domain.actions[step.event.action].is_unseen
        || Source::Event(event).account(trace, viewer).is_unnoticed(world);
    // Its words are about the viewer, wherever the event may be.
    let befalls = own.contains(&viewer) && !is_hidden && account.has_words(world);
    (is_at_hand || befalls || account.sight.is_public)
        && !account.is_unnoticed(world)
        && !account.is_silenced(world)
}

/// Whether the viewer knows a backstory without having news of it.
pub fn knows_backstory(trace: &Trace<'_>, index: usize, world: &World<'_>, viewer: EntityId) -> bool {
    let (story, account) =
        (&world.domain.backstories[index], Source::Backstory(index).account(trace, viewer));
    let is_named =
        story.binding.contains(&viewer) || story.facts.iter().any(|(_, ids)| ids.contains(&viewer));
    let is_kept_from_them = |(fact, ids): &(usize, Vec<EntityId>)| {
        let is_own =
            ids.first() == Some(&viewer) || world.domain.facts[*fact].mutual && ids.contains(&viewer);
        !is_own && believes(world, viewer, *fact, ids) == Some(false)
    };
    // Where the author has not said who knows it, a secret is not given away to those whom it is about.
    let is_secret = story.sight.is_default()
        && story.binding.first() != Some(&viewer)
        && story.facts.iter().any(is_kept_from_them);
    (is_named && !is_secret || story.sight.is_public || account.has_own_words(world))
        && !account.is_unnoticed(world)
        && !account.is_silenced(world)
}

/// Whether the viewer believes a fact. `None` if it is not private.
pub fn believes(world: &World<'_>, viewer: EntityId, fact: usize, ids: &[EntityId]) -> Option<bool> {
    let belief = world.domain.facts[fact].belief?;
    Some(world.is_true(&Predicate::Fact(belief), &[&[viewer], ids].concat()))
}

/// The private facts that an event makes the viewer believe, rightly or not.
pub fn new_beliefs(trace: &Trace<'_>, event: usize, viewer: EntityId) -> Vec<(usize, Vec<EntityId>)> {
    let world = &trace.worlds[event + 1];
    let made = world.facts_made_by(event).into_iter().filter(|(_, ids)| ids.first() == Some(&viewer));
    let believed = |(belief, ids): (usize, Vec<EntityId>)| {
        Some((world.domain.facts.iter().position(|fact| fact.belief == Some(belief))?, ids[1..].to_vec()))
    };
    made.filter_map(believed).collect()
}

/// The other actors whom an event brings to where the viewer is, in plain sight.
pub fn arrivals(trace: &Trace<'_>, event: usize, viewer: EntityId) -> Vec<EntityId> {
    let (before, after) = (&trace.worlds[event], &trace.worlds[event + 1]);
    let account = Source::Event(event).account(trace, viewer);
    let is_hidden = before.domain.actions[trace.steps[event].event.action].is_unseen
        || account.is_unnoticed(before)
        || account.is_silenced(before);
    let arrives = |&id: &EntityId| {
        !is_hidden
            && id != viewer
            && before.location(id) != after.location(id)
            && after.location(id) == after.location(viewer)
            && after.out_because(id).is_none()
    };
    let named = trace.steps[event].event.arguments.iter().copied();
    named.filter(|&id| before.domain.entities[id].kind == EntityKind::Actor).filter(arrives).collect()
}
