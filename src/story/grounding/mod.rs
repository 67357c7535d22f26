//! Grounding: from a domain with parameters to a planning task whose states are bit sets.
//!
//! `task` is the result, which the planners search, and `build` makes it for a list of `aim`s, with the bits that
//! `atoms` hands out. `relaxed` drops what cannot happen, and `reachability` finds the goals and actions of a
//! domain that no story can use.

pub mod aim;
mod atoms;
mod build;
#[cfg(any(feature = "app", test))]
pub mod reachability;
mod relaxed;
pub mod schemas;
pub mod state;
pub mod task;
