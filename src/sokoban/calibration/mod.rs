//! The calibration of Sokoban.

pub(crate) mod regression;
pub(crate) mod study;
