//! The deadlock of Sokoban.

pub(crate) mod corral;
