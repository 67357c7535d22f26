//! Reachability and relevance analysis, which finds the goals that no story can meet and the actions that no
//! story needs.
//!
//! Both analyses over-approximate. They may miss a problem, but what they report is certain.

use super::aim::{Aim, Reasons};
use super::relaxed::{LiteralSet, may_happen, negations, reachable};
use super::task::{GroundAction, GroundTask, negation};
use crate::anytime::Stop;
use crate::story::model::lifted::LiftedDomain;

#[derive(Default)]
pub struct DomainAnalysis {
    /// The number of ground actions.
    pub ground_events: usize,
    /// Goals that no story can meet.
    pub unreachable_goals: Vec<String>,
    /// Actions that can never happen, or that lead to no goal.
    pub useless_actions: Vec<String>,
}

/// Whether the action writes a relevant literal.
fn may_help(action: &GroundAction, relevant: &LiteralSet) -> bool {
    action.effects.iter().flat_map(|effect| &effect.writes).any(|&literal| relevant.has(literal))
}

/// The literals that may help to meet a goal, or to meet it more believably, by backward chaining.
fn relevant(task: &GroundTask, possible: &[&GroundAction]) -> LiteralSet {
    let wanted = task.goals.iter().flat_map(|goal| &goal.instances).flatten().flatten().copied();
    LiteralSet::fixpoint(task, wanted, |set| {
        for action in possible {
            if !may_help(action, set) {
                continue;
            }
            set.add(action.preconditions.iter().copied());
            for rule in action.rules.iter().filter(|rule| rule.times != 1.0) {
                if rule.unless == (rule.times < 1.0) {
                    set.add(rule.when.iter().copied());
                } else {
                    set.add(negations(&rule.when));
                }
            }
            for effect in &action.effects {
                if effect.writes.iter().any(|&literal| set.has(literal)) {
                    set.add(effect.when.iter().copied());
                }
                // If this effect undoes a relevant literal, then whatever blocks the effect is relevant too.
                if set.has_a_negation(&effect.writes) {
                    set.add(negations(&effect.when));
                }
            }
        }
        for derived in &task.derived {
            if set.has(derived.literal) {
                set.add(derived.alternatives.iter().flatten().copied());
            }
            if set.has(negation(derived.literal)) {
                set.add(derived.alternatives.iter().flat_map(|alternative| negations(alternative)));
            }
        }
    })
}

pub fn analyse(domain: &LiftedDomain) -> DomainAnalysis {
    let goals: Vec<Aim> = (0..domain.goals.len()).map(|goal| Aim::Goal(goal, 1)).collect();
    let Some(task) = GroundTask::ground(domain, &goals, Reasons::Required, &Stop::default()) else {
        return DomainAnalysis::default();
    };
    let reachable = reachable(&task);
    let possible: Vec<&GroundAction> =
        task.actions.iter().filter(|action| may_happen(action, &reachable)).collect();
    let relevant = relevant(&task, &possible);
    let is_used = |index: usize| {
        possible.iter().any(|action| action.event.action == index && may_help(action, &relevant))
    };
    let unreachable = domain.goals.iter().zip(&task.goals).filter(|(_, ground)| {
        !ground.instances.iter().flatten().any(|alternative| reachable.has_all(alternative))
    });
    let useless = domain.actions.iter().enumerate().filter(|(index, _)| !is_used(*index));
    DomainAnalysis {
        ground_events: task.actions.len(),
        unreachable_goals: unreachable.map(|(goal, _)| goal.name.clone()).collect(),
        useless_actions: useless.map(|(_, action)| action.name.clone()).collect(),
    }
}
