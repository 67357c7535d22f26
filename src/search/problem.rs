//! What a domain tells the search.

use std::hash::Hash;

/// A deterministic problem whose best action sequence is wanted.
pub trait Problem: Sync {
    /// A position. The search resets one copy with `clone_from` each iteration, so a state that
    /// owns buffers should implement that method to reuse them.
    type State: Clone + Send + Sync;
    /// A step. Tree nodes hold these instead of states, so keep it small.
    type Action: Copy + Eq + Hash + Send + Sync;

    /// The state at the root.
    fn start(&self) -> Self::State;

    /// Appends the legal actions, always in the same order. None means that the state is final.
    /// Every sequence of actions must reach a final state.
    fn actions(&self, state: &Self::State, out: &mut Vec<Self::Action>);

    /// Takes an action.
    fn apply(&self, state: &mut Self::State, action: Self::Action);

    /// The value of a final state. Higher is better; zero is the least.
    fn score(&self, state: &Self::State) -> f64;

    /// How likely a rollout is to take `action`, relative to the other legal actions.
    fn rollout_weight(&self, _state: &Self::State, _action: Self::Action) -> f64 {
        1.0
    }

    /// A score that nothing below `state` can exceed. A branch that cannot beat the best score
    /// of any tree is cut.
    fn upper_bound(&self, _state: &Self::State) -> f64 {
        f64::INFINITY
    }

    /// Called once for each new node, with the action taken and the state reached. If that state
    /// repeats an earlier one, return a variant of the action that takes the step and then loops
    /// for ever. It becomes a sibling arm, which only the tree can choose, never a rollout.
    fn cyclic_arm(&self, _reached: &Self::State, _action: Self::Action) -> Option<Self::Action> {
        None
    }
}

/// A complete sequence of actions from the start.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution<A> {
    /// The actions, in order.
    pub actions: Vec<A>,
    /// The score of the state that they reach.
    pub score: f64,
}
