//! A ground planning task. An action tests and writes a few bits of the `state`, so that
//! the planners can try millions of events.

use super::aim::Aim;
use super::state::{DerivedAtom, Literal, State, all_hold, negation, write_literal};
use crate::story::model::event::Event;
use crate::story::model::intention::Agency;

/// The most automatic events that may follow one action.
const MAX_AUTOMATIC: usize = 40;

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
    pub is_plain_journey: bool,
    pub agency: Agency,
    pub preconditions: Vec<Literal>,
    /// The base believability, times the rules whose conditions never change.
    pub believability: f64,
    pub rules: Vec<GroundRule>,
    pub effects: Vec<GroundEffect>,
}

pub struct GroundGoal {
    pub aim: Aim,
    /// Its share of the goal fraction is in proportion to this.
    pub weight: f64,
    pub wanted: usize,
    /// One for each set of entities that could meet the goal. It counts once if all the literals of any of
    /// its alternatives hold.
    pub instances: Vec<Vec<Vec<Literal>>>,
}

/// The indices of some actions, each with the precondition that is likeliest to fail. Testing that first spares
/// a look at most of the actions.
#[derive(Default)]
struct ActionIndex(Vec<(Option<Literal>, u32)>);

impl ActionIndex {
    fn candidates<'a>(&'a self, state: &'a State) -> impl Iterator<Item = u32> + 'a {
        self.0.iter().filter(|(gate, _)| state.holds(gate.as_slice())).map(|(_, action)| *action)
    }
}

pub struct GroundTask {
    /// The number of atoms.
    pub bits: usize,
    pub start: State,
    pub actions: Vec<GroundAction>,
    pub derived: Vec<DerivedAtom>,
    pub goals: Vec<GroundGoal>,
    /// For each bit, whether it depends on where an actor is.
    pub is_positional: Vec<bool>,
    /// Whether a plain journey must lead straight to an act of the traveller. `Plot::of` sees to that.
    pub journeys_need_acts: bool,
    /// For each literal, the derived atoms that it occurs in, each with the index of the alternative.
    watchers: Vec<Vec<(u32, u32)>>,
    /// For each bit of a derived atom, its index in `derived`.
    derived_index: Vec<Option<u32>>,
    /// The actions that can be taken, and those that are automatic.
    takeable: ActionIndex,
    automatic: ActionIndex,
    /// The takeable actions but plain journeys, each with a precondition that no journey can change.
    acts: ActionIndex,
    /// For each entity, the indices of its plain journeys.
    journeys: Vec<Vec<u32>>,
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
    pub fn share(&self, state: &State) -> f64 {
        let mut met = self.instances.iter().filter(|instance| instance.iter().any(|it| state.holds(it)));
        match self.aim {
            Aim::AtMost(..) => f64::from(u8::from(met.nth(self.wanted).is_none())),
            _ => met.take(self.wanted).count() as f64 / self.wanted as f64,
        }
    }
}

impl GroundTask {
    /// `initial` has the value of each bit at the start, apart from those of the derived atoms.
    pub(super) fn new(
        initial: &[bool],
        is_positional: Vec<bool>,
        derived: Vec<DerivedAtom>,
        actions: Vec<GroundAction>,
        goals: Vec<GroundGoal>,
    ) -> Self {
        let mut start = State::of(&vec![0; initial.len().div_ceil(64)]);
        (0..)
            .zip(initial)
            .filter(|(_, set)| **set)
            .for_each(|(bit, _)| write_literal(&mut start.words, 2 * bit));
        for derived in &derived {
            start.derive(derived);
        }
        let (watchers, derived_index, takeable, automatic, acts, journeys) = Default::default();
        let (bits, journeys_need_acts) = (initial.len(), false);
        let mut task = Self {
            bits,
            start,
            actions,
            derived,
            goals,
            is_positional,
            journeys_need_acts,
            watchers,
            derived_index,
            takeable,
            automatic,
            acts,
            journeys,
        };
        task.index();
        task
    }

    /// Builds the tables that depend on `actions` and `derived`. It must follow any change to those.
    pub fn index(&mut self) {
        (self.watchers, self.derived_index) = (vec![Vec::new(); 2 * self.bits], vec![None; self.bits]);
        for (index, derived) in (0..).zip(&self.derived) {
            self.derived_index[derived.literal as usize / 2] = Some(index);
            for (number, alternative) in (0..).zip(&derived.alternatives) {
                alternative.iter().for_each(|&literal| self.watchers[literal as usize].push((index, number)));
            }
        }
        (self.takeable, self.automatic, self.acts, self.journeys) = Default::default();
        for (index, action) in (0..).zip(&self.actions) {
            let actor = action.event.arguments[0];
            self.journeys.resize(self.journeys.len().max(actor + 1), Vec::new());
            self.journeys[actor].extend(action.is_plain_journey.then_some(index));
            let unmet = action.preconditions.iter().copied().filter(|&literal| !self.start.holds(&[literal]));
            let gate = unmet.max_by_key(|&literal| !self.is_positional[literal as usize / 2]);
            let list =
                if action.agency == Agency::Automatic { &mut self.automatic } else { &mut self.takeable };
            list.0.push((gate, index));
            if action.agency != Agency::Automatic && !action.is_plain_journey {
                self.acts.0.push((gate.filter(|&literal| !self.is_positional[literal as usize / 2]), index));
            }
        }
    }

    /// For each literal, whether some action might bring it about.
    pub fn achievable_literals(&self) -> Vec<bool> {
        let mut is_achievable = vec![false; 2 * self.bits];
        let writes = self.actions.iter().flat_map(|action| &action.effects).flat_map(|effect| &effect.writes);
        writes.for_each(|&literal| is_achievable[literal as usize] = true);
        for derived in &self.derived {
            for sign in [0, 1] {
                is_achievable[(derived.literal ^ sign) as usize] = derived
                    .alternatives
                    .iter()
                    .flatten()
                    .any(|literal| is_achievable[(literal ^ sign) as usize]);
            }
        }
        is_achievable
    }

    /// The plain journeys of whoever takes this action.
    pub fn journeys_of_actor(&self, action: u32) -> &[u32] {
        &self.journeys[self.actions[action as usize].event.arguments[0]]
    }

    /// The index of the ground action for an event, unless grounding has left it out.
    pub fn index_of(&self, event: &Event) -> Option<u32> {
        (0..).zip(&self.actions).find(|(_, action)| action.event == *event).map(|(index, _)| index)
    }

    /// How many of these actions are not journeys. That is the length of a plot.
    pub fn length_without_journeys<'a>(&self, actions: impl IntoIterator<Item = &'a u32>) -> usize {
        actions.into_iter().filter(|&&action| !self.actions[action as usize].is_travel).count()
    }

    /// Moves the start to the state after these events, and after no others. The caller has checked that they
    /// can happen.
    pub fn start_after(&mut self, events: &[Event]) {
        let mut state = self.start.clone();
        for action in events.iter().filter_map(|event| self.index_of(event)) {
            self.write_effects(&mut state, &self.actions[action as usize]);
        }
        self.start = state;
    }

    /// The indices of the actions that can be taken in this state. Automatic ones are never taken: they follow.
    pub fn applicable<'a>(&'a self, state: &'a State) -> impl Iterator<Item = u32> + 'a {
        self.takeable
            .candidates(state)
            .filter(|&action| self.actions[action as usize].believability_in(state) > 0.0)
    }

    /// The actions that an unguided search branches on. If journeys need acts, those are the acts that lack at
    /// most a journey, though it may turn out that no journey will do.
    pub fn branches(&self, state: &State, out: &mut Vec<u32>) {
        let is_near = |&act: &u32| match &self.actions[act as usize] {
            action if action.agency == Agency::Chosen => self.lacks_only_a_journey(state, action),
            action => action.believability_in(state) > 0.0,
        };
        match self.journeys_need_acts {
            true => out.extend(self.acts.candidates(state).filter(is_near)),
            false => out.extend(self.applicable(state)),
        }
    }

    /// Whether all the action's preconditions hold, but for those that depend on where people are.
    pub fn lacks_only_a_journey(&self, state: &State, action: &GroundAction) -> bool {
        action
            .preconditions
            .iter()
            .all(|&literal| state.holds(&[literal]) || self.is_positional[literal as usize / 2])
    }

    /// Takes an action, with the automatic ones that follow, and returns the product of their believabilities.
    /// If the action cannot happen, that is zero and nothing changes.
    pub fn apply(&self, state: &mut State, action: u32) -> f64 {
        self.apply_and_list(state, action, &mut Vec::new())
    }

    /// The same as `apply`, and appends the automatic actions to `followed`.
    pub fn apply_and_list(&self, state: &mut State, action: u32, followed: &mut Vec<u32>) -> f64 {
        let action = &self.actions[action as usize];
        let believability = action.believability_in(state);
        if believability == 0.0 {
            return 0.0;
        }
        self.write_effects(state, action);
        believability * self.run_automatic(state, followed)
    }

    /// Takes the first automatic action that can happen, until none can, and returns the product of their
    /// believabilities. None is taken twice, so that rules which feed each other come to an end.
    pub fn run_automatic(&self, state: &mut State, followed: &mut Vec<u32>) -> f64 {
        let (first, mut product) = (followed.len(), 1.0);
        while followed.len() - first < MAX_AUTOMATIC {
            let next = self.automatic.candidates(state).find_map(|index| {
                let believability = self.actions[index as usize].believability_in(state);
                (believability > 0.0 && !followed[first..].contains(&index)).then_some((index, believability))
            });
            let Some((index, believability)) = next else { break };
            self.write_effects(state, &self.actions[index as usize]);
            followed.push(index);
            product *= believability;
        }
        product
    }

    /// Writes an action's effects, and leaves the derived atoms as they were.
    fn write_base_effects(state: &mut State, action: &GroundAction) {
        state.previous.clone_from(&state.words);
        for effect in action.effects.iter().filter(|effect| all_hold(&state.previous, &effect.when)) {
            effect.writes.iter().for_each(|&literal| write_literal(&mut state.words, literal));
        }
    }

    fn write_effects(&self, state: &mut State, action: &GroundAction) {
        Self::write_base_effects(state, action);
        state.stale.resize(self.derived.len().div_ceil(64), 0);
        let mut changes = std::mem::take(&mut state.previous);
        changes.iter_mut().zip(&state.words).for_each(|(before, after)| *before ^= after);
        for (word, mut changed) in (0..).zip(changes.iter().copied()) {
            while changed != 0 {
                self.mark_stale(state, 2 * (word * 64 + changed.trailing_zeros()));
                changed &= changed - 1;
            }
        }
        state.previous = changes;
        // A derived atom makes only later ones stale, so one pass in order is enough.
        for word in 0..state.stale.len() {
            while state.stale[word] != 0 {
                let derived = &self.derived[word * 64 + state.stale[word].trailing_zeros() as usize];
                state.stale[word] &= state.stale[word] - 1;
                if state.derive(derived) {
                    self.mark_stale(state, derived.literal);
                }
            }
        }
    }

    /// Marks the derived atoms that a change of this atom may have flipped: a false one with an alternative
    /// that has come to hold, and a true one with an alternative that has failed.
    fn mark_stale(&self, state: &mut State, atom: Literal) {
        let holding = atom + u32::from(!state.holds(&[atom]));
        let State { words, stale, .. } = state;
        for &(index, number) in &self.watchers[holding as usize] {
            let DerivedAtom { literal, alternatives } = &self.derived[index as usize];
            let has_risen = !all_hold(words, &[*literal]) && all_hold(words, &alternatives[number as usize]);
            stale[index as usize / 64] |= u64::from(has_risen) << (index % 64);
        }
        for &(index, _) in &self.watchers[negation(holding) as usize] {
            let holds = all_hold(words, &[self.derived[index as usize].literal]);
            stale[index as usize / 64] |= u64::from(holds) << (index % 64);
        }
    }

    /// Whether `literals` would hold straight after a plain journey. It is much quicker than taking the journey,
    /// since it derives only the atoms that are asked for.
    pub fn hold_after_journey(
        &self,
        state: &State,
        journey: u32,
        literals: &[Literal],
        scratch: &mut State,
    ) -> bool {
        scratch.clone_from(state);
        Self::write_base_effects(scratch, &self.actions[journey as usize]);
        self.hold_when_derived(scratch, literals)
    }

    /// Whether a journey leads to where its traveller already is.
    pub fn stays_put(&self, state: &State, journey: u32) -> bool {
        self.actions[journey as usize].effects.iter().all(|effect| state.holds(&effect.writes))
    }

    /// Tests literals in a state whose positional derived atoms are out of date.
    fn hold_when_derived(&self, state: &State, literals: &[Literal]) -> bool {
        literals.iter().all(|&literal| {
            let bit = literal as usize / 2;
            match self.derived_index[bit].filter(|_| self.is_positional[bit]) {
                None => state.holds(&[literal]),
                Some(index) => {
                    let mut alternatives = self.derived[index as usize].alternatives.iter();
                    alternatives.any(|all| self.hold_when_derived(state, all)) == (literal & 1 == 0)
                }
            }
        })
    }

    /// The weighted mean, over the goals, of the share of its count that is met.
    pub fn goal_fraction(&self, state: &State) -> f64 {
        let weighted = self.goals.iter().filter(|goal| goal.weight > 0.0);
        weighted.clone().map(|goal| goal.weight * goal.share(state)).sum::<f64>()
            / weighted.map(|goal| goal.weight).sum::<f64>()
    }
}
