//! Task allocation: which robot serves which tasks, and in what order (thesis chapter 4).
//!
//! Identical robots leave one depot, serve tasks within their time windows and their own capacity, and come
//! back. This is the vehicle routing problem with time windows (VRPTW). Take an [`Instance`] from a file, a
//! built-in set or a builder, and run a [`Request`] to get an [`Allocation`].
//!
//! ```
//! use treewright::allocation::{Instance, Request, Task};
//! use treewright::{Budget, Run};
//!
//! let instance = Instance::builder([0.0, 0.0])
//!     .capacity(10.0)
//!     .task(Task::at([3.0, 0.0]).demand(4.0).window(0.0, 3.0))
//!     .task(Task::at([3.0, 4.0]).demand(5.0).service_time(2.0))
//!     .task(Task::at([9.0, 9.0]).demand(25.0))
//!     .build()?;
//! let plan = Request::new(instance).robots(2).seed(7).budget(Budget::Iterations(500)).run()?;
//! assert_eq!(plan.routes(), [[1, 2]]);
//! assert_eq!((plan.distance(), plan.makespan()), (12.0, 14.0));
//! assert_eq!(plan.unassigned()[0].task(), 3); // No robot can carry it.
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Where to look:
//
// - `request.rs`, `plan.rs`, `error.rs`: what is asked, what comes back, and why it may fail.
// - `model/`: the instance, its limits, and its form in scaled integers.
// - `formats/`: the readers of instances, solutions and saved plans, and the exports.
// - `evaluation/`: timetables, and the checker that every plan must pass.
// - `solver/`: the tree search, and ruin and recreate (SISR), which is the routing neighbourhood.

pub(crate) mod error;
pub(crate) mod evaluation;
pub(crate) mod formats;
pub(crate) mod model;
pub(crate) mod plan;
pub(crate) mod request;
mod solver;
#[cfg(test)]
mod tests;

pub use self::error::Error;
pub use self::evaluation::unassigned::{Unassigned, UnassignedReason};
pub use self::model::builder::{InstanceBuilder, Task};
pub use self::model::instance::{Instance, Rounding};
pub use self::model::validation::{InstanceError, PlaceError};
pub use self::plan::Allocation;
pub use self::request::{Method, Objective, Request};
