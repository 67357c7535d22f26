//! Grounds what is left to plan of one story: after its kept events, and without its forbidden ones.

use super::steering::weight;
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
    /// `left_out` has the indices of actions that may not be planned. `None` if `stop` falls due.
    pub fn ground(
        domain: &LiftedDomain,
        settings: &Settings,
        aims: &[Aim],
        reasons: Reasons,
        left_out: &[usize],
        stop: &Stop,
    ) -> Result<Option<Self>, ValueError> {
        let (mut opening, forbidden) =
            (resolve_events(&settings.keep, domain)?, resolve_events(&settings.forbid, domain)?);
        let Some(mut task) = GroundTask::ground(domain, aims, reasons, stop) else { return Ok(None) };
        task.start_after(&opening);
        let is_allowed = |event: &Event| {
            !left_out.contains(&event.action)
                && !forbidden.iter().any(|other| is_same_deed(domain, other, event))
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
/// wherever. That is the same action or, between two people, one that makes the same fact true of them.
pub fn is_same_deed(domain: &LiftedDomain, forbidden: &Event, event: &Event) -> bool {
    let is_actor = |id: &EntityId| domain.entities[*id].kind == EntityKind::Actor;
    let actors = |event: &Event| event.arguments.iter().copied().filter(is_actor).collect::<Vec<_>>();
    if forbidden.arguments[0] != event.arguments[0] || domain.actions[forbidden.action].is_travel() {
        return forbidden == event;
    }
    let deeds = |event: &Event| -> Vec<(usize, Vec<EntityId>)> {
        let plain_effects = &domain.actions[event.action].conditional_effects[0].effects;
        let facts = plain_effects.iter().filter_map(|effect| match effect.change {
            Change::Fact(fact, true) => {
                Some((fact, domain.expand(&effect.terms, &event.arguments, None).concat()))
            }
            _ => None,
        });
        let is_deed =
            |ids: &[EntityId]| ids.len() >= 2 && ids[0] == event.arguments[0] && ids.iter().all(is_actor);
        facts.filter(|(_, ids)| is_deed(ids)).collect()
    };
    forbidden.action == event.action && actors(forbidden) == actors(event)
        || deeds(forbidden).iter().any(|deed| deeds(event).contains(deed))
}
