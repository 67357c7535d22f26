//! Task allocation for identical robots from one depot: vehicle routing with time windows (thesis
//! chapter 4).

pub mod evaluation;
pub mod formats;
mod model;
mod result;
pub mod solver;
#[cfg(test)]
mod tests;

pub use evaluation::timetable::{Activity, Timetable};
pub use model::instance::{Rounding, Workload, short};
pub use model::layout::layout;
pub use result::{Allocation, Fleet, Method, Objective, Order, VERSION};
