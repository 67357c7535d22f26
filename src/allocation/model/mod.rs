//! The problem to be solved: a depot, tasks and robots.
//!
//! - `instance.rs`: the problem as it was given, in the user's units. `builder.rs` makes one in code, and
//!   `validation.rs` says which values are allowed.
//! - `scaled.rs`: the same in integers, on which the solvers and the checker work.
//! - `earliest_times.rs`: shortest paths to and from the depot, for distances that break the triangle
//!   inequality.
//! - `metric.rs`: TSPLIB's distance functions.
//! - `layout.rs`: coordinates for drawing.

pub mod builder;
pub mod earliest_times;
pub mod instance;
#[cfg(feature = "app")]
pub mod layout;
pub mod metric;
pub mod scaled;
pub mod validation;
