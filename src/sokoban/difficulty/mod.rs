//! How hard a level is, on a scale from 0 to 100. The solver supplies the measurements, and `calibration`
//! checks the formula against people.
//!
//! - `rating`: the formula, and the `Rating` that a level holds.
//! - `solution_features`: what a player meets along a shortest solution, which is two of the formula's three
//!   terms.
//! - `band`: ranges of difficulty, and the grades from easy to expert.

pub(crate) mod band;
pub(crate) mod rating;
pub(crate) mod solution_features;
