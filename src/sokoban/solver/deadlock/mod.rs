//! x

mod corral;
pub(crate) mod dead_squares;
pub(crate) mod detector;
pub(crate) mod freeze;
