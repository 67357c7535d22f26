//! Treewright generates Sokoban levels, stories, robot patrols and task allocations by Monte Carlo tree search.
//!
//! Each of them is asked for in the same way: make a request, change the settings that matter to you, and
//! [`Run`] it.
//!
//! ```
//! use treewright::Run;
//! use treewright::patrol::{Map, Request};
//!
//! let patrol = Request::new(Map::ring(12)?).robots(3).seed(7).run()?;
//! assert_eq!(patrol.worst_idleness(), Some(4));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`sokoban`], [`story`], [`patrol`] and [`allocation`] each open with an example, and [`search`] is the tree
//! search itself, for a problem of your own.
//!
//! The default feature `app` adds the function `run`, which is the whole `treewright` program. Without it, the
//! crate needs no terminal or command-line library.

// The domains have crate-private items that only the program calls. The build with `app` reports real dead code.
#![cfg_attr(not(feature = "app"), allow(dead_code, unused_imports))]

pub mod allocation;
mod annealing;
mod anytime;
#[cfg(feature = "app")]
mod cli;
mod input;
pub mod patrol;
mod random;
pub mod search;
pub mod sokoban;
mod spin_pool;
mod statistics;
#[cfg(feature = "app")]
mod store;
pub mod story;
#[cfg(feature = "app")]
mod tui;
#[cfg(feature = "app")]
mod wording;

pub use anytime::{Budget, Observer, Progress, Run, Stop};
#[cfg(feature = "app")]
pub use cli::run;
pub use input::{InputError, ValueError};

/// Runs the examples of the manual's page as doctests.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust-library.md")]
struct Manual;
