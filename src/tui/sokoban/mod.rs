//! The Sokoban screens.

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
