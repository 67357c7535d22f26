//! Treewright: a terminal game and content generator, grown by Monte Carlo tree search.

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
