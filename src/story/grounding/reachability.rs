//! Reachability and relevance analysis, which finds the goals that no story can meet and the actions that no
//! story needs.
//!
//! Both analyses over-approximate. They may miss a problem, but what they report is certain.

use super::task::{GroundAction, GroundTask, Literal, negation};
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

/// A set of literals that remembers whether it has grown, for computing fixed points.
struct LiteralSet {
    members: Vec<bool>,
    has_grown: bool,
}

impl LiteralSet {
    /// Starts with `first`, and repeats `pass` until it adds nothing.
    fn fixpoint(
        task: &GroundTask,
        first: impl IntoIterator<Item = Literal>,
        mut pass: impl FnMut(&mut Self),
    ) -> Self {
        let mut set = Self { members: vec![false; 2 * task.bits], has_grown: true };
        set.add(first);
        while std::mem::take(&mut set.has_grown) {
            pass(&mut set);
        }
        set
    }

    fn add(&mut self, literals: impl IntoIterator<Item = Literal>) {
        for literal in literals {
            self.has_grown |= !std::mem::replace(&mut self.members[literal as usize], true);
        }
    }

    fn has(&self, literal: Literal) -> bool {
        self.members[literal as usize]
    }

    fn has_all(&self, literals: &[Literal]) -> bool {
        literals.iter().all(|&literal| self.has(literal))
    }

    fn has_a_negation(&self, literals: &[Literal]) -> bool {
        literals.iter().any(|&literal| self.has(negation(literal)))
    }
}

fn negations(literals: &[Literal]) -> impl Iterator<Item = Literal> + '_ {
    literals.iter().copied().map(negation)
}

/// Whether the preconditions are reachable, and every rule that forbids the action can be avoided.
fn may_happen(action: &GroundAction, reachable: &LiteralSet) -> bool {
    let mut bans = action.rules.iter().filter(|rule| rule.times == 0.0);
    reachable.has_all(&action.preconditions)
        && bans.all(|ban| {
            if ban.unless { reachable.has_all(&ban.when) } else { reachable.has_a_negation(&ban.when) }
        })
}

/// The literals that may ever hold: those of the delete relaxation, where nothing is undone.
fn reachable(task: &GroundTask) -> LiteralSet {
    let at_start = (0..2 * task.bits as Literal).filter(|&literal| task.start.holds(&[literal]));
    LiteralSet::fixpoint(task, at_start, |set| {
        for action in &task.actions {
            if may_happen(action, set) {
                for effect in &action.effects {
                    if set.has_all(&effect.when) {
                        set.add(effect.writes.iter().copied());
                    }
                }
            }
        }
        for derived in &task.derived {
            let may_hold = derived.alternatives.iter().any(|alternative| set.has_all(alternative));
            let may_fail = derived.alternatives.iter().all(|alternative| set.has_a_negation(alternative));
            set.add(may_hold.then_some(derived.literal));
            set.add(may_fail.then_some(negation(derived.literal)));
        }
    })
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
    let goals: Vec<(usize, usize)> = (0..domain.goals.len()).map(|goal| (goal, 1)).collect();
    let Some(task) = GroundTask::ground(domain, &goals, &Stop::default()) else {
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
