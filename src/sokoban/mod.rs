//! Sokoban: the rules, the file formats, a solver, a difficulty estimate and two generators.

mod advice;
mod bits;
mod board;
pub mod code;
pub mod difficulty;
pub mod format;
mod game;
pub mod generator;
mod grid;
mod haul;
mod level;
mod matching;
mod maze;
pub mod merge;
mod moves;
mod positions;
mod rating;
mod route;
mod run_length;
mod sketch;
pub mod solver;
mod standing;
pub mod study;
pub mod symmetry;
#[cfg(test)]
pub mod testing;
mod trail;

pub use advice::{Advice, Guide};
pub use board::{Board, Cell, Square};
pub use game::Game;
pub use level::{BrokenLevel, Entry, Level, Origin, OtherFields, Pack, Snapshot};
pub use moves::{Direction, Solution, parse_lurd};
pub use rating::{Band, Rating};
pub use sketch::{Piece, Sketch};
pub use standing::Standing;
