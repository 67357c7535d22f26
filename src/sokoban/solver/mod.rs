//! x

pub(crate) mod astar;
mod bitboard_level;
pub(crate) mod claims;
pub(crate) mod deadlock;
mod error;
mod fess;
pub(crate) mod limits;
pub(crate) mod outcome;
mod request;
pub(crate) mod retrograde;
#[cfg(test)]
mod tests;

pub use self::error::Error;
pub use self::outcome::{Outcome, Status};
pub use self::request::{Optimality, Request};
