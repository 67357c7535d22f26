//! Finds the literals that may ever hold in a task, and drops what cannot happen.

use super::state::{DerivedAtom, Literal, negation};
use super::task::{GroundAction, GroundEffect, GroundTask};

/// A set of literals that remembers whether it has grown, for computing fixed points.
#[derive(Default)]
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
        while set.take_growth() {
            pass(&mut set);
        }
        set
    }

    /// Whether it has grown since this was last asked.
    pub fn take_growth(&mut self) -> bool {
        std::mem::take(&mut self.has_grown)
    }

    /// Makes room for the atoms that a grounder has added, and adds what holds of them. `initial` has the value
    /// of each bit at the start, apart from those of the derived atoms.
    pub fn cover(&mut self, initial: &[bool], derived: &[DerivedAtom]) {
        let first = self.members.len() as Literal;
        self.members.extend(initial[first as usize / 2..].iter().flat_map(|&is_set| [is_set, !is_set]));
        let new = &derived[derived.partition_point(|it| it.literal < first)..];
        new.iter().for_each(|it| self.members[negation(it.literal) as usize] = false);
        self.derive(new);
    }

    /// Adds each derived atom that may hold, and the negation of each that may fail.
    pub fn derive(&mut self, derived: &[DerivedAtom]) {
        for DerivedAtom { literal, alternatives } in derived {
            if !self.has(*literal) && alternatives.iter().any(|alternative| self.has_all(alternative)) {
                self.add([*literal]);
            }
            if !self.has(negation(*literal)) && alternatives.iter().all(|it| self.has_a_negation(it)) {
                self.add([negation(*literal)]);
            }
        }
    }

    /// Adds what an effect writes if its conditions may hold, and returns whether they may.
    pub fn fire(&mut self, effect: &GroundEffect) -> bool {
        let may_hold = self.has_all(&effect.when);
        if may_hold {
            self.add(effect.writes.iter().copied());
        }
        may_hold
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
                    set.fire(effect);
                }
            }
        }
        set.derive(&task.derived);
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
