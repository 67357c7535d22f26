//! A domain grounded for speed: a state is a row of bits, and an action a few tests and writes.

mod build;

use super::world::Event;

/// A bit that is set (even) or clear (odd).
pub type Literal = u32;

pub fn negation(literal: Literal) -> Literal {
    literal ^ 1
}

pub struct GroundRule {
    pub when: Vec<Literal>,
    pub unless: bool,
    pub times: f64,
}

pub struct GroundEffect {
    pub when: Vec<Literal>,
    pub writes: Vec<Literal>,
}

pub struct GroundAction {
    pub event: Event,
    pub is_travel: bool,
    pub when: Vec<Literal>,
    /// With the rules that never vary already applied.
    pub believability: f64,
    pub rules: Vec<GroundRule>,
    pub effects: Vec<GroundEffect>,
}

/// A bit that follows from others: it is set while all the literals of some alternative hold.
pub struct Derived {
    pub literal: Literal,
    pub alternatives: Vec<Vec<Literal>>,
}

pub struct GroundGoal {
    pub wanted: usize,
    /// Each counts once if any of its alternatives holds.
    pub instances: Vec<Vec<Vec<Literal>>>,
}

pub struct Task {
    pub bits: usize,
    pub start: State,
    pub actions: Vec<GroundAction>,
    pub derived: Vec<Derived>,
    /// For each bit, the derived bits that depend on it.
    dependents: Vec<Vec<u32>>,
    pub goals: Vec<GroundGoal>,
}

#[derive(Default)]
pub struct State {
    pub words: Vec<u64>,
    /// The state before the last action, which that action's conditions look at.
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

fn write(words: &mut [u64], literal: Literal) {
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

    fn derive(&mut self, derived: &Derived) {
        let holds = derived.alternatives.iter().any(|alternative| self.holds(alternative));
        write(&mut self.words, derived.literal + u32::from(!holds));
    }
}

impl GroundAction {
    /// Zero if it cannot happen in this state.
    pub fn believability_in(&self, state: &State) -> f64 {
        if !state.holds(&self.when) {
            return 0.0;
        }
        let applying = self.rules.iter().filter(|rule| state.holds(&rule.when) != rule.unless);
        applying.fold(self.believability, |product, rule| product * rule.times).min(1.0)
    }
}

impl GroundGoal {
    fn share(&self, state: &State) -> f64 {
        let met = self.instances.iter().filter(|instance| instance.iter().any(|way| state.holds(way)));
        met.take(self.wanted).count() as f64 / self.wanted as f64
    }
}

impl Task {
    /// Starts the task after these events, which the caller has found possible.
    pub fn start_after(&mut self, events: &[Event]) {
        let mut state = self.start.clone();
        for index in
            events.iter().filter_map(|event| self.actions.iter().position(|action| action.event == *event))
        {
            self.apply(&mut state, index as u32);
        }
        self.start = state;
    }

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
            effect.writes.iter().for_each(|&literal| write(&mut state.words, literal));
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

    /// The mean share that is met of the first `goals` goals.
    pub fn share_of(&self, goals: usize, state: &State) -> f64 {
        self.goals[..goals].iter().map(|goal| goal.share(state)).sum::<f64>() / goals as f64
    }

    pub fn goal_fraction(&self, state: &State) -> f64 {
        self.share_of(self.goals.len(), state)
    }
}
