//! Bitboards, and the data structures on them that the optimal solver and the generators share. Everything is
//! generic over `N`, the number of 64-bit words in a bitboard, so that a small level fits in one register.
//!
//! - `bits`: a set of cells.
//! - `grid`: shifts, flood fill, legal pushes and pulls, and dead squares.
//! - `interior`: the mapping between a board's cells and a grid's, and the choice of `N`.
//! - `transposition_table`: the positions that a search has already reached.
//! - `pull_search`: the breadth-first search backward from the solved position.
//! - `matching`: the lower bound on pushes that guides A*.
//! - `lone_box`: distances for a tighter bound, which proves some detour without a search.

pub(crate) mod bits;
pub(crate) mod grid;
pub(crate) mod interior;
pub(crate) mod lone_box;
pub(crate) mod matching;
pub(crate) mod pull_search;
pub(crate) mod transposition_table;
