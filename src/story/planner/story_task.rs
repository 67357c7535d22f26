//! Grounds what is left to plan of one story: after its kept events, and without its forbidden ones.

use super::steering::{Sliders, weight};
use crate::anytime::Stop;
use crate::input::ValueError;
use crate::story::grounding::aim::{Aim, Reasons};
use crate::story::grounding::task::GroundTask;
use crate::story::model::event::{Event, resolve_events};
use crate::story::model::formula::Change;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::settings::{Method, Settings};

pub struct StoryTask {
    pub task: GroundTask,
    /// The events before the task's start: the kept ones, and what follows from them by itself.
    pub opening: Vec<Event>,
}

impl StoryTask {
    /// The lowered actions are left out too. `None` if `stop` falls due.
    pub fn ground(
        domain: &LiftedDomain,
        settings: &Settings,
        aims: &[Aim],
        reasons: Reasons,
        sliders: &Sliders,
        stop: &Stop,
    ) -> Result<Option<Self>, ValueError> {
        let (mut opening, forbidden) =
            (resolve_events(&settings.keep, domain)?, resolve_events(&settings.forbid, domain)?);
        let Some(mut task) = GroundTask::ground(domain, aims, reasons, stop) else { return Ok(None) };
        task.start_after(&opening);
        let is_allowed = |event: &Event| {
            !sliders.lowered.contains(&event.action)
                && !forbidden
                    .iter()
                    .any(|other| is_same_deed(domain, other, event, !sliders.allows_indirect_means))
        };
        task.actions.retain(|action| is_allowed(&action.event));
        task.index();
        let (mut start, mut followed) = (task.start.clone(), Vec::new());
        task.run_automatic(&mut start, &mut followed);
        opening.extend(followed.iter().map(|&action| task.actions[action as usize].event.clone()));
        task.start = start;
        task.drop_unreachable();
        // A proof has to cover every order of journeys, so `exact` takes them one by one.
        task.journeys_need_acts =
            !domain.wants.is_empty() && reasons == Reasons::Required && settings.method != Method::Exact;
        if settings.method == Method::Hybrid {
            task.goals.iter_mut().for_each(|goal| goal.weight = weight(goal.aim));
        }
        Ok(Some(Self { task, opening }))
    }
}

/// Whether two events are the same to a reader: the same people do the same thing, whatever they do it with and
/// wherever. That is the same action, or another act that makes the same fact true between its actor and
/// somebody else. With `counts_indirect`, a deed that put somebody out of the story is also what a trap or a
/// poison does later.
fn is_same_deed(domain: &LiftedDomain, forbidden: &Event, event: &Event, counts_indirect: bool) -> bool {
    if domain.actions[forbidden.action].is_travel() {
        return forbidden == event;
    }
    let is_actor = |id: &EntityId| domain.entities[*id].kind == EntityKind::Actor;
    let actors = |event: &Event| event.arguments.iter().copied().filter(is_actor).collect::<Vec<_>>();
    let facts_of_actors = |event: &Event| -> Vec<(usize, Vec<EntityId>)> {
        let plain_effects = &domain.actions[event.action].conditional_effects[0].effects;
        let facts = plain_effects.iter().filter_map(|effect| match effect.change {
            Change::Fact(fact, true) => {
                Some((fact, domain.expand(&effect.terms, &event.arguments, None).concat()))
            }
            _ => None,
        });
        facts.filter(|(_, ids)| ids.iter().all(is_actor)).collect()
    };
    let (forbidden_facts, facts) = (facts_of_actors(forbidden), facts_of_actors(event));
    let shared = || forbidden_facts.iter().filter(|fact| facts.contains(fact));
    let has_same_actor = forbidden.arguments[0] == event.arguments[0];
    let has_same_victim = counts_indirect && shared().any(|(fact, _)| domain.facts[*fact].out);
    let is_deed = |ids: &[EntityId]| {
        ids.len() >= 2 && (has_same_victim || has_same_actor && ids[0] == event.arguments[0])
    };
    has_same_actor && forbidden.action == event.action && actors(forbidden) == actors(event)
        || shared().any(|(_, ids)| is_deed(ids))
}
