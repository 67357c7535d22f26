//! The problem.

pub mod instance;
pub mod layout;
pub mod metric;
pub mod reach;
pub mod scaled;
