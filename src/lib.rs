//! Treewright: a terminal game and content generator, grown by Monte Carlo tree search.
//!
//! The library offers two things: [`search`], the tree search, for a domain of your own; and
//! [`run`], the whole program. Scripts reach the rest through the command line and its JSON.

mod allocation;
mod cli;
mod input;
mod patrol;
pub mod search;
mod sokoban;
mod statistics;
mod store;
mod story;
mod tui;

pub use cli::run;
