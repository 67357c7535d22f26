//! Why actors act, and what a story owes its reader: wants, reasons and threads.

use super::formula::{Condition, Param};
use super::template::Wordings;
use super::term::Term;

/// How an action comes about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agency {
    /// Its first parameter chooses to do it.
    Chosen,
    /// It may befall its first parameter, as an accident does.
    Chance,
    /// It happens as soon as it can, before anything else.
    Automatic,
}

/// Something that an actor, its first parameter, may want.
#[derive(Clone, Debug)]
pub struct Want {
    pub name: String,
    pub params: Vec<Param>,
    /// The actor has the want while they believe this, and do not believe `until`.
    pub when: Vec<Condition>,
    pub until: Vec<Condition>,
    pub say: Wordings,
}

/// A sufficient reason for an action: if `when` holds, the action is the first step of a plan that, by its
/// actor's beliefs, meets one of their wants.
#[derive(Clone, Debug)]
pub struct Reason {
    pub want: usize,
    /// Further parameters, after the action's own. They may stand for any entities of their types.
    pub params: Vec<Param>,
    pub when: Vec<Condition>,
    /// What each of the want's parameters stands for.
    pub want_arguments: Vec<Term>,
    /// The actions that the actor expects to follow this one.
    pub plan: Vec<usize>,
}

/// Something that a story may raise, and must then settle or acknowledge.
#[derive(Clone, Debug)]
pub struct Thread {
    pub params: Vec<Param>,
    /// The thread is open while this holds.
    pub when: Vec<Condition>,
    pub about: Wordings,
    /// Acknowledges it at the end. If there is no wording, the plot has to settle it.
    pub say: Wordings,
}
