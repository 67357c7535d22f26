//! What a story world is made of, and an interpreter for it.
//!
//! - `domain` is the public handle, and `lifted` the contents of a domain file.
//! - `term`, `formula`, `template`, `intention`, `situation` and `goal` are the parts that those are
//!   built from, and `english` has the grammar of names.
//! - `perception` adds the effects by which actors believe what they see, and `regression` works out when an
//!   action serves a want, by building a `partial_plan` backwards from it.
//! - `sight` says how things look from a point of view, and `play_rules` how the domain is played.
//!   `game_actions` finds the actions that only games have.
//! - `mystery` says who is suspected, and what rules a suspect out.
//! - `event` is an action with its arguments.
//! - `world` executes events and records their causal links, and `trace` keeps that for a whole plot.

pub mod choice;
pub mod domain;
pub mod english;
pub mod event;
pub mod formula;
#[cfg(any(feature = "app", test))]
mod game_actions;
pub mod goal;
pub mod intention;
pub mod lifted;
pub mod mystery;
mod naming;
pub mod partial_plan;
pub mod perception;
pub mod play_rules;
pub mod regression;
pub mod sight;
pub mod situation;
pub mod template;
pub mod term;
pub mod trace;
pub mod world;
pub mod written;
