//! Sokoban: read, play, solve and generate levels.
//!
//! A [`Pack`] holds [`Level`]s, and a level has a [`Board`]. A [`Game`] plays a board one step at a time.
//! The [`solver`] solves and rates a level, and the [`generator`] makes new packs.
//!
//! ```
//! use treewright::sokoban::{Direction, Game, Pack};
//!
//! let pack = Pack::parse("######\n#@$ .#\n######")?;
//! let mut game = Game::new(pack.levels().next().ok_or("no level")?.board().clone());
//! assert!(!game.step(Direction::Left), "a wall is in the way");
//! assert!(game.step(Direction::Right) && game.step(Direction::Right) && game.is_solved());
//! assert!(game.undo() && !game.is_solved());
//! assert_eq!(game.board().player_position(), (2, 1));
//! assert!(game.board().square(3, 1).is_some_and(|square| square.has_box));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// The folders, each of which imports only from those above it:
//
// rules        boards, moves, solutions and walks
// bitboards    sets of cells, the transposition table and the matching bound
// difficulty   the formula that rates a level
// model        levels and packs
// solver       A*, FESS, deadlock detection and the retrograde table
// ideas        recognising what a level demands
// formats      reading and writing files
// play         games, hints and the editor's board
// generator    making levels
// calibration  checking the difficulty formula against people

pub(crate) mod bitboards;
#[cfg(feature = "app")]
pub(crate) mod calibration;
pub(crate) mod difficulty;
pub(crate) mod formats;
pub mod generator;
pub(crate) mod ideas;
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
