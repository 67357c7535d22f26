//! What A* and FESS have in common: the limits that they are given, and the verdict that they return.

use crate::anytime::Stop;
use crate::sokoban::rules::moves::Push;

/// The limits at which one search gives up.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// The most positions that it may expand.
    pub nodes: u64,
    /// The most bytes of positions that it may store.
    pub memory: usize,
    pub stop: &'a Stop,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Solved(Vec<Push>),
    Unsolvable,
    /// A limit was reached first.
    GaveUp,
}
