//! The world as a reader can know it: one in which only what a viewer has been told has happened.

use crate::story::model::formula::{Change, Effect, Predicate};
use crate::story::model::lifted::Repeats;
use crate::story::model::mystery::Inference;
use crate::story::model::term::EntityId;
use crate::story::model::trace::Trace;
use crate::story::model::world::World;
use crate::story::view::{Discovery, Knowledge, Source};

/// A time is the number of events that have happened. Each fact has the time of its telling as its origin.
pub struct ToldWorlds<'a> {
    viewer: EntityId,
    worlds: Vec<World<'a>>,
}

impl<'a> ToldWorlds<'a> {
    pub fn of(trace: &Trace<'a>, viewer: EntityId) -> Self {
        let (domain, knowledge) = (trace.last().domain, Knowledge::of(trace, viewer));
        let of_event = |event| [Source::Event(event)].into_iter().chain(Source::effects_of(trace, event));
        let backstories = domain.present_backstories().map(|(index, _)| Source::Backstory(index));
        let sources = backstories.chain((0..trace.steps.len()).flat_map(of_event));
        let told: Vec<(usize, Source)> = sources.filter_map(|it| Some((knowledge.since(it)?, it))).collect();

        let mut world = World::without_facts(domain);
        let at_time = |time: usize| {
            for &(_, source) in told.iter().filter(|(since, _)| *since == time) {
                learn(&mut world, trace, &knowledge, source, time);
            }
            for discovery in knowledge.discoveries(time) {
                if let Discovery::Finding { fact, of } | Discovery::Belief { fact, of } = *discovery {
                    world.learn_fact(fact, vec![of], time);
                }
            }
            world.clone()
        };
        Self { viewer, worlds: (0..trace.worlds.len()).map(at_time).collect() }
    }

    pub fn at(&self, time: usize) -> &World<'a> {
        &self.worlds[time]
    }

    /// Each way to fill in an inference's parameters so that it holds at a time, with the viewer after them.
    pub fn instances(&self, inference: &Inference, time: usize) -> Vec<Vec<EntityId>> {
        let (world, Inference { params, when, .. }) = (self.at(time), inference);
        let holds = |index: usize, binding: &[EntityId]| world.holds(&when[index..=index], binding);
        let bindings = world.domain.bindings_where(&[], params, Repeats::Forbidden, when, &mut { holds });
        let is_active = |binding: &[EntityId]| {
            params
                .iter()
                .zip(binding)
                .all(|(param, &id)| !param.active_only || world.out_because(id).is_none())
        };
        let with_viewer = bindings.into_iter().map(|binding| [binding, vec![self.viewer]].concat());
        with_viewer.filter(|binding| is_active(binding) && world.holds(when, binding)).collect()
    }
}

/// Makes true in `world` what a source brought about.
fn learn(world: &mut World<'_>, trace: &Trace<'_>, knowledge: &Knowledge, source: Source, time: usize) {
    let domain = trace.last().domain;
    let (event, effect) = match source {
        Source::Backstory(index) => {
            let facts = domain.backstories[index].facts.iter();
            return facts.for_each(|(fact, ids)| world.learn_fact(*fact, ids.clone(), time));
        }
        // The plain effects are taken with their event, since they may have been news only to the viewer.
        Source::Effect { effect: 0, .. } => return,
        Source::Event(event) => (event, 0),
        Source::Effect { event, effect, .. } => (event, effect),
    };
    let (before, account) = (&trace.worlds[event], source.account(trace, knowledge.viewer));
    let is_disguised = knowledge.is_first_hand(source) && account.has_own_words(before);
    // The words that a viewer gets in place of the truth keep a private fact from them, unless they believe it.
    let is_hidden = |effect: &Effect| {
        let Change::Fact(fact, true) = effect.change else { return false };
        let Some(belief) = domain.facts[fact].belief.filter(|_| is_disguised) else { return false };
        let ids = domain.expand(&effect.terms, &account.binding, before.here(&account.binding)).concat();
        !trace.worlds[time].is_true(&Predicate::Fact(belief), &[vec![knowledge.viewer], ids].concat())
    };
    let effects = &domain.actions[trace.steps[event].event.action].conditional_effects[effect].effects;
    for effect in effects.iter().filter(|effect| !is_hidden(effect)) {
        world.learn_effect(effect, &account.binding, before, time);
    }
}
