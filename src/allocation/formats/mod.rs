//! Reading and writing files.
//!
//! - `read.rs`: the way in. It tells a file's format from its content and calls the right reader.
//! - `solomon.rs`, `vrplib/`, `spreadsheet/`: the readers of instances.
//! - `options.rs`, `loaded.rs`, `error.rs`: what those readers take, return and fail with.
//! - `built_in.rs`: the instances that Treewright carries.
//! - `saved_plan.rs`, `solution.rs`: the readers of our own plans, and of anyone's routes for the checker.
//! - `export.rs`: a plan as a `.sol` file or a CSV schedule.
//! - `tokens.rs`: small helpers that the readers share.

pub mod built_in;
pub mod error;
#[cfg(any(feature = "app", test))]
pub mod export;
pub mod loaded;
pub mod options;
pub mod read;
mod saved_plan;
mod solomon;
#[cfg(any(feature = "app", test))]
pub mod solution;
mod spreadsheet;
mod tokens;
mod vrplib;
