//! Sokoban: the rules, the file formats, a solver, a difficulty estimate and two generators.

pub(crate) mod bitboards;
#[cfg(feature = "app")]
pub(crate) mod calibration;
pub(crate) mod difficulty;
pub(crate) mod formats;
pub mod generator;
pub(crate) mod model;
pub(crate) mod play;
pub(crate) mod rules;
pub mod solver;
#[cfg(test)]
pub(crate) mod testing;

pub use self::difficulty::band::Band;
pub use self::model::level::Level;
pub use self::model::pack::Pack;
pub use self::play::game::Game;
pub use self::rules::board::{Board, Square};
pub use self::rules::moves::Direction;
pub use self::rules::solution::Solution;
