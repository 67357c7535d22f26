//! The method `hybrid`: the thesis's tree search proposes a room, and simulated annealing changes it until
//! its level has the target difficulty.
//!
//! Three callers drive the annealing:
//!
//! - `pack` anneals all levels of a pack together, and keeps their rooms different.
//! - `large_set` makes each of many levels independently and quickly.
//! - `grow` anneals what somebody has drawn, and keeps its locked squares.
//!
//! They share the rest:
//!
//! - `targets` gives each level its target difficulty.
//! - `variety` gives it a style, a `look` and an idea that differ from its neighbours'.
//! - `spec` says what else the level should be, and `pace` how thoroughly it is searched for.
//! - `merit` is the objective function, with all of its weights.
//! - `work` is the unit in which effort is planned and counted.
//! - `annealing/` is the search for one level.

mod annealing;
#[cfg(feature = "app")]
pub(crate) mod grow;
pub(super) mod large_set;
mod level_search;
mod look;
mod merit;
mod pace;
pub(super) mod pack;
mod spec;
mod targets;
#[cfg(test)]
mod tests;
mod variety;
mod work;
