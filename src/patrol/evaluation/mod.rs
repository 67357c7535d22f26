//! How good a plan is. Everything but `simulation` is exact.
//!
//! - `evaluator`: scores and compares plans, using the modules below. Start here.
//! - `visit_gaps`: idleness, and the capture of the stationary intruder.
//! - `random_walk`: the capture of the walking intruder, as a Markov chain.
//! - `bounds`: what no plan can beat, which proves some plans optimal.
//! - `timetable`: a plan's times in seconds.
//! - `simulation`: sampled intruders, for the screen and to test the exact measures.

mod bounds;
pub mod evaluator;
pub mod random_walk;
#[cfg(any(feature = "app", test))]
pub mod simulation;
pub mod timetable;
pub mod visit_gaps;
