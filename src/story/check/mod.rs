//! Finds what in a valid domain is of no use to any story, and why.
//!
//! - `analysis` is the entry point. It tests the goals and actions in each of several drawn situations.
//! - `outlook` says what may ever hold in one situation, and what a condition lacks there.
//! - `cause` follows a blocked condition back to its root, and `formula_text` writes conditions out.
//! - `dealt_traits` finds the actions that are too rare to be judged by those draws.
//! - `solvability` tries whether a mystery comes out fair.

pub mod analysis;
pub mod cause;
mod dealt_traits;
mod formula_text;
mod outlook;
pub mod solvability;
