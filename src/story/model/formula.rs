//! Parameters, conditions and effects: the logic of the domain language.

use super::term::{EntityType, Term};

/// A parameter of an action, a conditional effect, a goal or an ending.
#[derive(Clone, Debug)]
pub struct Param {
    pub name: String,
    pub of: EntityType,
    /// It may not stand for an actor whom an `out` fact has taken out of the story.
    pub active_only: bool,
}

/// What a condition asks of its terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Predicate {
    /// The fact with this index holds of them.
    Fact(usize),
    At,
    Has,
    /// They are two different things in the same place.
    Together,
    Is,
    Trait(String),
    /// The attribute with this index has at least this value. Every comparison is reduced to this one.
    AtLeast(usize, i32),
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub predicate: Predicate,
    pub terms: Vec<Term>,
    /// If true, the condition holds when the predicate does for some choice of its `Any` terms. If false, it
    /// holds when the predicate does for none.
    pub positive: bool,
}

/// What an effect does to its terms. The indices are those of facts and attributes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    Fact(usize, bool),
    At,
    Has,
    Assign(usize, i32),
    Add(usize, i32),
}

#[derive(Clone, Debug)]
pub struct Effect {
    pub change: Change,
    pub terms: Vec<Term>,
}
