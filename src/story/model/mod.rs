//! What a story world is made of, and an interpreter for it.
//!
//! - `domain` is the public handle, and `lifted` the contents of a domain file.
//! - `term`, `template` and `goal_spec` are the smaller parts that those are built from.
//! - `event` is an action with its arguments.
//! - `world` executes events and records their causal links, and `trace` keeps that for a whole plot.

pub mod domain;
pub mod event;
pub mod goal_spec;
pub mod lifted;
pub mod template;
pub mod term;
pub mod trace;
pub mod world;
