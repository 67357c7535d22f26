//! x

pub(crate) mod bits;
pub(crate) mod grid;
pub(crate) mod interior;
pub(crate) mod matching;
pub(crate) mod transposition_table;
