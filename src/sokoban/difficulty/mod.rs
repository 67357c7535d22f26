//! The difficulty of Sokoban.

pub(crate) mod rating;
pub(crate) mod solution_features;
