//! What a task is grounded for.

/// One thing that a planner is asked to bring about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// The goal with this index is met so many times.
    Goal(usize, usize),
    /// No thread that has to be settled is open.
    Closure,
    /// The action with this index happens.
    Happens(usize),
    /// The goal with this index is met no more than so many times.
    AtMost(usize, usize),
    /// The beat with this index, of the premise that was drawn, holds.
    Beat(usize),
    /// Like `Goal`, for one of the premise that gives way to those that were asked for.
    PremiseGoal(usize, usize),
    /// The goal with this index is met, though nobody asked for it.
    Subplot(usize),
}

/// Whether every chosen act must serve a want, in a domain that has wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reasons {
    Required,
    /// An act that serves none is possible, but the planner takes it for very unbelievable.
    Preferred,
}
