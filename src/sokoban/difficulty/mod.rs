//! x

pub(crate) mod band;
pub(crate) mod rating;
pub(crate) mod solution_features;
