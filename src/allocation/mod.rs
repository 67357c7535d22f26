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
pub use model::instance::{Instance, Rounding, number_text};
pub use model::layout::layout;
pub use result::{Allocation, Method, Objective, RobotLimit, Settings, VERSION};
