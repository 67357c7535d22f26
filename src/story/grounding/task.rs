//! A ground planning task. A state is a bit set with one bit for each atom, and an action tests and writes a
//! few of those bits, so that the planners can try millions of events.

use crate::story::model::event::Event;

/// An atom or its negation: `2 * bit` means that the bit is set, and `2 * bit + 1` that it is clear.
pub type Literal = u32;

pub fn negation(literal: Literal) -> Literal {
    literal ^ 1
}

/// A believability rule whose conditions can change during a story.
pub struct GroundRule {
    pub when: Vec<Literal>,
    pub unless: bool,
    pub times: f64,
}

/// A conditional effect: if `when` held before the action, the literals of `writes` hold after it.
pub struct GroundEffect {
    pub when: Vec<Literal>,
    pub writes: Vec<Literal>,
}

pub struct GroundAction {
    pub event: Event,
    pub is_travel: bool,
    pub preconditions: Vec<Literal>,
    /// The base believability, times the rules whose conditions never change.
    pub believability: f64,
    pub rules: Vec<GroundRule>,
    pub effects: Vec<GroundEffect>,
}

/// A derived predicate (an axiom): its bit is set while all the literals of some alternative hold. It lets a
/// condition with `any` or `together` be tested as one literal.
pub struct DerivedAtom {
    pub literal: Literal,
    pub alternatives: Vec<Vec<Literal>>,
}

pub struct GroundGoal {
    pub wanted: usize,
    /// One for each set of entities that could meet the goal. It counts once if all the literals of any of
    /// its alternatives hold.
    pub instances: Vec<Vec<Vec<Literal>>>,
}

pub struct GroundTask {
    /// The number of atoms.
    pub bits: usize,
    pub start: State,
    pub actions: Vec<GroundAction>,
    pub derived: Vec<DerivedAtom>,
    /// For each bit, the indices of the derived atoms that depend on it.
    pub(super) dependents: Vec<Vec<u32>>,
    pub goals: Vec<GroundGoal>,
}

#[derive(Default)]
pub struct State {
    pub words: Vec<u64>,
    /// Scratch space for the state before an action, in which its conditional effects are tested. It is not
    /// cloned.
    previous: Vec<u64>,
}

impl Clone for State {
    fn clone(&self) -> Self {
        Self::of(&self.words)
    }

    fn clone_from(&mut self, other: &Self) {
        self.words.clone_from(&other.words);
    }
}

fn all_hold(words: &[u64], literals: &[Literal]) -> bool {
    literals
        .iter()
        .all(|&literal| (words[literal as usize / 128] >> (literal / 2 % 64)) as u32 & 1 != literal & 1)
}

pub fn write_literal(words: &mut [u64], literal: Literal) {
    let (word, bit) = (&mut words[literal as usize / 128], 1 << (literal / 2 % 64));
    *word = if literal & 1 == 0 { *word | bit } else { *word & !bit };
}

impl State {
    pub fn of(words: &[u64]) -> Self {
        Self { words: words.to_vec(), previous: Vec::new() }
    }

    pub fn holds(&self, literals: &[Literal]) -> bool {
        all_hold(&self.words, literals)
    }

    /// Recomputes the bit of a derived atom.
    pub(super) fn derive(&mut self, derived: &DerivedAtom) {
        let holds = derived.alternatives.iter().any(|alternative| self.holds(alternative));
        write_literal(&mut self.words, derived.literal + u32::from(!holds));
    }
}

impl GroundAction {
    /// The action's believability in this state, or zero if it cannot happen there.
    pub fn believability_in(&self, state: &State) -> f64 {
        if !state.holds(&self.preconditions) {
            return 0.0;
        }
        let applying = self.rules.iter().filter(|rule| state.holds(&rule.when) != rule.unless);
        applying.fold(self.believability, |product, rule| product * rule.times).min(1.0)
    }
}

impl GroundGoal {
    /// The share of the wanted count that is met, from 0 to 1.
    fn share(&self, state: &State) -> f64 {
        let met = self
            .instances
            .iter()
            .filter(|instance| instance.iter().any(|alternative| state.holds(alternative)));
        met.take(self.wanted).count() as f64 / self.wanted as f64
    }
}

impl GroundTask {
    /// Moves the start to the state after these events. The caller has checked that they can happen.
    pub fn start_after(&mut self, events: &[Event]) {
        let mut state = self.start.clone();
        for index in
            events.iter().filter_map(|event| self.actions.iter().position(|action| action.event == *event))
        {
            self.apply(&mut state, index as u32);
        }
        self.start = state;
    }

    /// The indices of the actions that can happen in this state.
    pub fn applicable<'a>(&'a self, state: &'a State) -> impl Iterator<Item = u32> + 'a {
        (0..)
            .zip(&self.actions)
            .filter(|(_, action)| action.believability_in(state) > 0.0)
            .map(|(index, _)| index)
    }

    /// Takes an action and returns its believability. If that is zero, nothing changes.
    pub fn apply(&self, state: &mut State, action: u32) -> f64 {
        let action = &self.actions[action as usize];
        let believability = action.believability_in(state);
        if believability == 0.0 {
            return 0.0;
        }
        state.previous.clone_from(&state.words);
        for effect in action.effects.iter().filter(|effect| all_hold(&state.previous, &effect.when)) {
            effect.writes.iter().for_each(|&literal| write_literal(&mut state.words, literal));
        }
        for word in 0..state.words.len() {
            let mut changed = state.words[word] ^ state.previous[word];
            while changed != 0 {
                let dependents = &self.dependents[word * 64 + changed.trailing_zeros() as usize];
                dependents.iter().for_each(|&derived| state.derive(&self.derived[derived as usize]));
                changed &= changed - 1;
            }
        }
        believability
    }

    /// The goal fraction, counting only the first `goals` goals.
    pub fn share_of(&self, goals: usize, state: &State) -> f64 {
        self.goals[..goals].iter().map(|goal| goal.share(state)).sum::<f64>() / goals as f64
    }

    /// The mean, over the goals, of the share of its count that is met.
    pub fn goal_fraction(&self, state: &State) -> f64 {
        self.share_of(self.goals.len(), state)
    }
}
