//! Choosing a pack, then a level: a list on the left and a preview on the right.

mod levels;
mod packs;

pub use self::levels::LevelPicker;
pub use self::packs::PackPicker;
