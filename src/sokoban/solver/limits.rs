//! x

use crate::anytime::Stop;
use crate::sokoban::rules::moves::Push;

/// When one search gives up.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    /// Positions expanded.
    pub nodes: u64,
    /// Bytes of stored positions.
    pub memory: usize,
    pub stop: &'a Stop,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    Solved(Vec<Push>),
    Unsolvable,
    GaveUp,
}
