//! Checks the difficulty formula against people. It uses the solver and the generator, and nothing in the
//! domain depends on it.
//!
//! - `features`: the measurements of a level that might predict how hard it is.
//! - `regression`: fits them to how often players fail. The weights in `difficulty::rating` came from it.
//! - `study`: the thesis's user study, in which a person says which of two levels is harder.

mod features;
pub(crate) mod regression;
pub(crate) mod study;
