//! The Sokoban screens.
//!
//! - `opening`: how the command line and the home screen open them.
//! - `picker`: choosing a pack and a level.
//! - `play`: playing a level. `endless` wraps it for endless play and the daily level.
//! - `generate`, `editor`, `study`: the generator's form, the level editor, and the study of which level is
//!   harder.
//! - `board`, `open_pack`: the drawing of boards, and a pack with the player's progress, which the screens
//!   share.

mod board;
mod editor;
mod endless;
mod generate;
mod open_pack;
mod opening;
mod picker;
mod play;
mod study;

pub use self::generate::Generator;
pub use self::opening::{SokobanScreen, open_board, open_pasted};
pub use self::picker::PackPicker;
