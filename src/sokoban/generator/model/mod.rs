//! The forms in which the generators hold a level.
//!
//! - `room`: floor and goals only, with the random changes that annealing makes to them.
//! - `layout`: a whole level with its solution, and its conversion to a `Board`.
//! - `metrics`: the counts that describe a level and its solution.
//! - `similarity`: the test that keeps the rooms of a pack different from each other.
//! - `wide`: the one width of bitboard that all code outside the inner loops uses.

pub mod layout;
pub mod metrics;
pub mod room;
pub mod similarity;
pub mod wide;
