//! The screen on which a level is played.
//!
//! - `state`: what the screen holds. `screen`: its keys, drawing and saving. `messages`: its texts.
//! - `move_input`: turns keys and clicks into moves.
//! - `hints`, `par`: the background searches for hints and for the best solution.
//! - `onward`: what follows a level.
//! - `idea_hint`: the first hint, which names an idea, and `hint_steps`: how it leads on to the push.
//! - `scoreboard`: draws the board with its counts.
//! - `replay`: the screen that plays a solution back.

mod hint_steps;
mod hints;
mod idea_hint;
mod messages;
pub mod move_input;
mod onward;
mod par;
mod replay;
mod scoreboard;
mod screen;
mod state;

pub use self::state::Play;
