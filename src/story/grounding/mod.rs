//! Grounding: from a domain with parameters to a planning task whose states are bit sets.
//!
//! `task` is the result, which the planners search, and `build` makes it. `reachability` finds the goals and
//! actions of a task that no story can use.

mod build;
#[cfg(any(feature = "app", test))]
pub mod reachability;
pub mod task;
