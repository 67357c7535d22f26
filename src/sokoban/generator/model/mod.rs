//! The forms in which the generators hold a level.
//!
//! - `room`: floor and goals only, and `mutation`: the random changes that annealing makes to them.
//! - `room_symmetry` and `locks`: what those changes can be made to keep.
//! - `shape`: measures of what a room looks like.
//! - `layout`: a whole level with its solution, and its conversion to a `Board`.
//! - `metrics`: the counts that describe a level and its solution.
//! - `similarity`: the test that keeps the rooms of a pack different from each other.
//! - `wide`: the one width of bitboard that all code outside the inner loops uses.

pub mod layout;
pub mod locks;
pub mod metrics;
pub mod mutation;
pub mod room;
pub mod room_symmetry;
pub mod shape;
pub mod similarity;
pub mod wide;
