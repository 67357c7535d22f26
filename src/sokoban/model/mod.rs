//! The model of Sokoban.

pub(crate) mod level;
pub(crate) mod merge;
