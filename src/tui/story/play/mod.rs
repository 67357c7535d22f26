//! The screens for playing a story.
//!
//! `games` lists the saved games and the domains, `parts` asks whom to play, and `screen` is the game itself. Its
//! `session` answers choices in the background and saves them, and its `view` draws the `transcript`.

mod games;
mod parts;
mod request;
mod screen;
mod session;
mod transcript;
mod view;

pub use self::games::GameList;
pub use self::request::GameRequest;
pub use self::screen::GameScreen;
