//! What `story check` reports beyond a domain being readable. Each test errs only towards silence,
//! so a goal or an action that is named here is certainly out of reach or of no use.

use super::domain::Domain;
use super::ground::{GroundAction, Literal, Task, negation};
use crate::anytime::Stop;

#[derive(Default)]
pub struct Survey {
    pub ground_events: usize,
    /// Goals that no story can meet.
    pub unreachable_goals: Vec<String>,
    /// Actions that can never happen, or that lead to no goal.
    pub idle_actions: Vec<String>,
}

/// A set of literals, which is grown until a pass adds nothing.
struct Literals {
    members: Vec<bool>,
    has_grown: bool,
}

impl Literals {
    fn closure(
        task: &Task,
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

fn may_happen(action: &GroundAction, reachable: &Literals) -> bool {
    let mut bans = action.rules.iter().filter(|rule| rule.times == 0.0);
    reachable.has_all(&action.when)
        && bans.all(|ban| {
            if ban.unless { reachable.has_all(&ban.when) } else { reachable.has_a_negation(&ban.when) }
        })
}

/// The literals that may ever hold: those of the delete relaxation, where nothing is undone.
fn reachable(task: &Task) -> Literals {
    let at_start = (0..2 * task.bits as Literal).filter(|&literal| task.start.holds(&[literal]));
    Literals::closure(task, at_start, |set| {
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
            let may_hold = derived.alternatives.iter().any(|way| set.has_all(way));
            let may_fail = derived.alternatives.iter().all(|way| set.has_a_negation(way));
            set.add(may_hold.then_some(derived.literal));
            set.add(may_fail.then_some(negation(derived.literal)));
        }
    })
}

fn may_help(action: &GroundAction, relevant: &Literals) -> bool {
    action.effects.iter().flat_map(|effect| &effect.writes).any(|&literal| relevant.has(literal))
}

/// The literals that may help to meet a goal, or to meet it more believably, by backward chaining.
fn relevant(task: &Task, possible: &[&GroundAction]) -> Literals {
    let wanted = task.goals.iter().flat_map(|goal| &goal.instances).flatten().flatten().copied();
    Literals::closure(task, wanted, |set| {
        for action in possible {
            if !may_help(action, set) {
                continue;
            }
            set.add(action.when.iter().copied());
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
                // It helps to keep a harmful effect from applying.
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
                set.add(derived.alternatives.iter().flat_map(|way| negations(way)));
            }
        }
    })
}

pub fn survey(domain: &Domain) -> Survey {
    let goals: Vec<(usize, usize)> = (0..domain.goals.len()).map(|goal| (goal, 1)).collect();
    let Some(task) = Task::ground(domain, &goals, &Stop::default()) else { return Survey::default() };
    let reachable = reachable(&task);
    let possible: Vec<&GroundAction> =
        task.actions.iter().filter(|action| may_happen(action, &reachable)).collect();
    let relevant = relevant(&task, &possible);
    let is_used = |index: usize| {
        possible.iter().any(|action| action.event.action == index && may_help(action, &relevant))
    };
    let unreachable = domain
        .goals
        .iter()
        .zip(&task.goals)
        .filter(|(_, ground)| !ground.instances.iter().flatten().any(|way| reachable.has_all(way)));
    let idle = domain.actions.iter().enumerate().filter(|(index, _)| !is_used(*index));
    Survey {
        ground_events: task.actions.len(),
        unreachable_goals: unreachable.map(|(goal, _)| goal.name.clone()).collect(),
        idle_actions: idle.map(|(_, action)| action.name.clone()).collect(),
    }
}
