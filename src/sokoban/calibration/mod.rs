//! x

mod features;
pub(crate) mod regression;
pub(crate) mod study;
