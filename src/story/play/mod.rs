//! Playing a story: a person takes one actor's part, and the planner answers each choice.
//!
//! - `game` is the entry point, and `saved` its JSON.
//! - `casting` draws the situation and finds the parts in it.
//! - `turn_taking` moves the story on until the player has a choice, and `offer` makes up that choice.
//! - `director` has the ground task, and plans for both.
//! - `report` puts into words how a game stands.

mod casting;
mod director;
mod game;
mod offer;
mod report;
mod saved;
mod turn_taking;

pub use self::casting::{Casting, Part};
pub use self::game::Game;
