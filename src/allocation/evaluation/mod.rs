//! The rules.

pub mod check;
pub mod timetable;
