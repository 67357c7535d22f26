//! The method `mcts`: the generator of chapter 6 of the thesis.
//!
//! - `problem` states level generation as a problem for the tree search, and `features` scores a level.
//! - `tree_search` runs one search of that problem. The `hybrid` method also uses it, to propose rooms.
//! - `pack` turns the levels of several searches into a pack.

pub(crate) mod features;
pub(super) mod pack;
mod problem;
pub(super) mod tree_search;
