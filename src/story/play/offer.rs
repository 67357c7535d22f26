//! Makes up a choice: which of the player's acts are offered, and in what words.

use super::director::{Acting, Director, Position, WaysToEnd};
use crate::story::model::choice::Piece;
use crate::story::model::english::capitalised;
use crate::story::model::event::Event;
use crate::story::model::lifted::{Action, LiftedDomain};
use crate::story::model::template::{Slot, SlotForm};
use crate::story::model::term::{EntityKind, Term};
use crate::story::model::world::World;
use crate::story::narrator::aside;
use crate::story::planner::step::Step;

pub const MAX_OPTIONS: usize = 5;
/// The most acts that are tested for whether they leave an ending within reach. It bounds the time of a turn.
const MAX_TESTED: usize = 8;
const WAIT: &str = "Wait, and see what happens";
const DO_NOTHING: &str = "Do nothing, and let the story end";
/// A label of a verb and one of these can take an object, as "Pick up" can.
const PARTICLES: [&str; 8] = ["about", "at", "down", "for", "on", "to", "up", "with"];

/// The options of one turn. The acts come first, and waiting last.
#[derive(Clone, Default)]
pub struct Offer {
    pub acts: Vec<Step>,
    /// The words for each act, and then for waiting if that is offered.
    pub texts: Vec<String>,
    /// If the player waits, the others end the story or give the player something new to do.
    pub is_worth_waiting: bool,
    /// The option that is nearest to the director's plan.
    pub suggested: usize,
}

struct Candidate {
    step: Step,
    action: usize,
    text: String,
    /// Those that sort first are kept when there are too many.
    rank: (bool, bool, f64),
}

/// The acts that the player can do now, but for those that are done already or would change nothing.
pub fn open_acts(director: &mut Director, domain: &LiftedDomain, position: &Position) -> Vec<Step> {
    let mut steps = director.own_steps(&position.state);
    let task = director.task();
    steps.retain(|step| {
        let event = &task.actions[step.act as usize].event;
        if !position.events.contains(event) {
            return true;
        }
        let mut after = position.state.clone();
        step.apply(task, &mut after);
        domain.is_for_players(&domain.actions[event.action]) && after.words != position.state.words
    });
    steps
}

/// Whether a wording gives something to the second parameter, as in "baked {other} a cake".
fn has_indirect_object(action: &Action) -> bool {
    let templates = action.say.groups.iter().flat_map(|group| &group.templates);
    templates.flat_map(|template| template.pieces.windows(2)).any(|pair| {
        matches!(pair, [Piece::Slot(Slot::Entity(Term::Param(1), SlotForm::Plain)), Piece::Text(after)]
            if [" a ", " an ", " some "].iter().any(|article| after.starts_with(article)))
    })
}

/// The words for an act whose action has no `choice`: its label, and whom and what it concerns.
fn plain_words(domain: &LiftedDomain, event: &Event) -> String {
    let action = &domain.actions[event.action];
    let (label, others) = (&action.label, event.arguments[1..].iter().map(|&id| &domain.entities[id]));
    let names: Vec<&str> = others.map(|entity| entity.name.as_str()).collect();
    let with_names = |words: String, names: &[&str]| match names {
        [] => words,
        _ => format!("{words} ({})", names.join(", ")),
    };
    let is_verb = label.split_once(' ').is_none_or(|(_, rest)| PARTICLES.contains(&rest));
    match names.as_slice() {
        [place] if action.is_plain_journey() => format!("Go to {place}"),
        [object, rest @ ..]
            if is_verb
                && domain.entities[event.arguments[1]].kind != EntityKind::Place
                && !has_indirect_object(action) =>
        {
            with_names(format!("{label} {object}"), rest)
        }
        _ => with_names(label.clone(), &names),
    }
}

fn words(director: &Director, world: &World<'_>, step: Step, seed: u64) -> String {
    let event = |action: u32| &director.task().actions[action as usize].event;
    let mut arrived = world.clone();
    for journey in step.actions().filter(|&action| action != step.act) {
        arrived.execute(event(journey));
    }
    let Event { action, arguments } = event(step.act);
    let written =
        aside::words(&arrived, &world.domain.actions[*action].choice, arguments, Some(director.player), seed);
    capitalised(
        &written
            .filter(|text| !text.is_empty())
            .unwrap_or_else(|| plain_words(world.domain, event(step.act))),
    )
}

/// The open acts and the one that the plan starts with, best first, and one for each wording. Each action has its
/// turn before any has a second.
fn candidates(
    director: &mut Director,
    world: &World<'_>,
    position: &Position,
    plan: &[Step],
    seed: u64,
) -> Vec<Candidate> {
    let domain = world.domain;
    let planned = plan.first().copied().filter(|&step| director.is_own(step));
    let mut steps = open_acts(director, domain, position);
    steps.retain(|step| planned.is_none_or(|planned| planned.act != step.act));
    let candidate = |step: Step| {
        let action = director.task().actions[step.act as usize].event.action;
        let believability = step.apply(director.task(), &mut position.state.clone());
        let is_planned = plan.iter().any(|it| it.act == step.act);
        let rank = (!is_planned, !domain.is_for_players(&domain.actions[action]), -believability);
        Candidate { step, action, text: words(director, world, step, seed), rank }
    };
    let mut all: Vec<Candidate> = planned.into_iter().chain(steps).map(candidate).collect();
    all[usize::from(planned.is_some())..]
        .sort_by(|a, b| a.rank.partial_cmp(&b.rank).unwrap_or(std::cmp::Ordering::Equal));
    let mut distinct: Vec<(usize, Candidate)> = Vec::new();
    for candidate in all {
        if distinct.iter().all(|(_, known)| known.text != candidate.text) {
            distinct
                .push((distinct.iter().filter(|(_, it)| it.action == candidate.action).count(), candidate));
        }
    }
    distinct.sort_by_key(|(earlier_of_its_action, _)| *earlier_of_its_action);
    distinct.into_iter().map(|(_, candidate)| candidate).collect()
}

fn is_worth_waiting(director: &mut Director, domain: &LiftedDomain, position: &Position) -> bool {
    let (now, mut later) = (open_acts(director, domain, position), position.clone());
    director.plan(position, Acting::Others).into_iter().any(|step| {
        director.take(&mut later, step);
        director.is_over(&later.state)
            || open_acts(director, domain, &later).iter().any(|new| now.iter().all(|old| old.act != new.act))
    })
}

impl Offer {
    /// It is empty if the player can do nothing. Otherwise it has two options at least.
    pub fn at(director: &mut Director, world: &World<'_>, position: &Position, seed: u64) -> Self {
        let plan = director.plan(position, Acting::Everybody);
        let candidates = candidates(director, world, position, &plan, seed);
        if candidates.is_empty() {
            return Self::default();
        }
        let is_worth_waiting = is_worth_waiting(director, world.domain, position);
        let room = MAX_OPTIONS - usize::from(is_worth_waiting && candidates.len() > MAX_OPTIONS);
        let (mut kept, mut dead_ends) = (Vec::new(), Vec::new());
        let mut ways = WaysToEnd::new(&plan);
        for candidate in candidates.into_iter().take(MAX_TESTED) {
            if kept.len() < room {
                // Where the story is lost in any case, no act is worse than another.
                let is_viable =
                    plan.is_empty() || director.leaves_an_ending(position, candidate.step, &mut ways);
                if is_viable { &mut kept } else { &mut dead_ends }.push(candidate);
            }
        }
        let least = 2 - usize::from(is_worth_waiting);
        kept.extend(dead_ends.into_iter().take(least.saturating_sub(kept.len())));
        // The order of the file says nothing of which act the director would like.
        kept.sort_by_key(|candidate| candidate.step.act);
        let (acts, mut texts): (Vec<Step>, Vec<String>) =
            kept.into_iter().map(|it| (it.step, it.text)).unzip();
        if is_worth_waiting && acts.len() < MAX_OPTIONS {
            texts.push(WAIT.to_owned());
        } else if acts.len() == 1 {
            texts.push(DO_NOTHING.to_owned());
        }
        let first_planned =
            plan.iter().find_map(|planned| acts.iter().position(|step| step.act == planned.act));
        let suggested = first_planned.unwrap_or(if is_worth_waiting { texts.len() - 1 } else { 0 });
        Self { acts, texts, is_worth_waiting, suggested }
    }

    /// Its one act, if the only other option is to let the story stall.
    pub fn lone_act(&self) -> Option<Step> {
        self.acts.first().copied().filter(|_| self.acts.len() == 1 && !self.is_worth_waiting)
    }
}
