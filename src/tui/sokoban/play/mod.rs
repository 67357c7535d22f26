//! x

mod hints;
mod messages;
pub mod move_input;
mod par;
mod replay;
mod scoreboard;
mod screen;
mod state;

pub use self::state::Play;
