//! Finds the literals that may ever hold in a task, and drops what cannot happen.

use super::task::{GroundAction, GroundTask, Literal, negation};

/// A set of literals that remembers whether it has grown, for computing fixed points.
pub struct LiteralSet {
    members: Vec<bool>,
    has_grown: bool,
}

impl LiteralSet {
    /// Starts with `first`, and repeats `pass` until it adds nothing.
    pub fn fixpoint(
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

    pub fn add(&mut self, literals: impl IntoIterator<Item = Literal>) {
        for literal in literals {
            self.has_grown |= !std::mem::replace(&mut self.members[literal as usize], true);
        }
    }

    pub fn has(&self, literal: Literal) -> bool {
        self.members[literal as usize]
    }

    pub fn has_all(&self, literals: &[Literal]) -> bool {
        literals.iter().all(|&literal| self.has(literal))
    }

    pub fn has_a_negation(&self, literals: &[Literal]) -> bool {
        literals.iter().any(|&literal| self.has(negation(literal)))
    }
}

pub fn negations(literals: &[Literal]) -> impl Iterator<Item = Literal> + '_ {
    literals.iter().copied().map(negation)
}

/// Whether the preconditions are reachable, and every rule that forbids the action can be avoided.
pub fn may_happen(action: &GroundAction, reachable: &LiteralSet) -> bool {
    let mut bans = action.rules.iter().filter(|rule| rule.times == 0.0);
    reachable.has_all(&action.preconditions)
        && bans.all(|ban| {
            if ban.unless { reachable.has_all(&ban.when) } else { reachable.has_a_negation(&ban.when) }
        })
}

/// The literals that may ever hold: those of the delete relaxation, where nothing is undone.
pub fn reachable(task: &GroundTask) -> LiteralSet {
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

impl GroundTask {
    /// Drops the actions, effects and derived atoms that no plot can use, which makes every later step cheaper.
    pub fn drop_unreachable(&mut self) {
        let reachable = reachable(self);
        // A literal whose negation is out of reach always holds, and needs no test.
        let prune = |literals: &mut Vec<Literal>| {
            let may_hold = reachable.has_all(literals);
            literals.retain(|&literal| reachable.has(negation(literal)));
            may_hold
        };
        self.actions.retain_mut(|action| may_happen(action, &reachable) && prune(&mut action.preconditions));
        let mut is_read = vec![false; self.bits];
        let mut read = |literals: &[Literal]| literals.iter().for_each(|&it| is_read[it as usize / 2] = true);
        for action in &mut self.actions {
            action.effects.retain_mut(|effect| prune(&mut effect.when));
            read(&action.preconditions);
            action.rules.iter().for_each(|rule| read(&rule.when));
            action.effects.iter().for_each(|effect| read(&effect.when));
        }
        for goal in &mut self.goals {
            goal.instances.iter_mut().for_each(|instance| instance.retain_mut(prune));
            goal.instances.retain(|instance| !instance.is_empty());
            goal.instances.iter().flatten().for_each(|alternative| read(alternative));
        }
        for derived in self.derived.iter_mut().rev().filter(|derived| !derived.alternatives.is_empty()) {
            if is_read[derived.literal as usize / 2] {
                derived.alternatives.retain_mut(prune);
                derived.alternatives.iter().flatten().for_each(|&it| is_read[it as usize / 2] = true);
            }
        }
        self.derived.retain(|derived| is_read[derived.literal as usize / 2]);
        for action in &mut self.actions {
            action.effects.iter_mut().for_each(|effect| effect.writes.retain(|&it| is_read[it as usize / 2]));
            action.effects.retain(|effect| !effect.writes.is_empty());
        }
        self.index();
    }
}
