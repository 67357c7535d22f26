//! Levels and rooms as the generators hold them.

pub mod layout;
pub mod room;
pub mod similarity;
