//! Elimination over told facts, which is all that the program knows of detection.
//!
//! - `told` rebuilds the world from only what a viewer has been told.
//! - `case` finds a mystery's suspects, and what rules each out.

mod case;
mod told;

pub use self::case::{Case, reveal_event};
pub use self::told::ToldWorlds;
