//! Sokoban: the rules, the file formats, a solver, a difficulty estimate and two generators.

mod bits;
mod board;
pub mod format;
mod game;
pub mod generate;
mod grid;
mod level;
mod matching;
mod moves;
mod positions;
mod rating;
mod route;
mod run_length;
pub mod solver;
#[cfg(test)]
pub mod testing;

pub use board::{Board, Cell, Square};
pub use game::Game;
pub use level::{BrokenLevel, Entry, Level, Origin, Pack};
pub use moves::{Direction, Solution};
pub use rating::{Band, Rating};
