//! What a set of routes amounts to. Nothing here knows of the solvers, so it checks them independently.
//!
//! - `timetable.rs`: when a robot arrives at, serves and leaves each task.
//! - `check.rs`: the rules that routes break, and whether a stated cost is right.
//! - `unassigned.rs`: why a task is in no route.

pub mod check;
pub mod timetable;
pub mod unassigned;
