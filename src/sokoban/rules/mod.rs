//! x

pub(crate) mod board;
pub(crate) mod floor_graph;
pub(crate) mod macro_moves;
pub(crate) mod moves;
pub(crate) mod push_order;
pub(crate) mod run_length;
pub(crate) mod solution;
pub(crate) mod symmetry;
pub(crate) mod walks;
