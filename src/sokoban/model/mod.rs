//! Levels and packs: what the readers and the generators make, and what the solver, the writers and the
//! screens use.
//!
//! - `level`: a board with its title, solutions and rating.
//! - `idea`: the ideas that a level can demand.
//! - `pack`: a list of levels with a heading.
//! - `style`: the kinds of level that the generator makes.
//! - `merge`: joining packs and removing duplicates.

pub(crate) mod idea;
pub(crate) mod level;
#[cfg(feature = "app")]
pub(crate) mod merge;
pub(crate) mod pack;
pub(crate) mod style;
