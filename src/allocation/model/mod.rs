//! The problem.

pub mod earliest_times;
pub mod instance;
pub mod layout;
pub mod metric;
pub mod scaled;
