//! x

#[cfg(feature = "app")]
pub(crate) mod box_paths;
#[cfg(feature = "app")]
pub(crate) mod editor_board;
pub(crate) mod game;
#[cfg(feature = "app")]
pub(crate) mod hint_table;
#[cfg(feature = "app")]
pub(crate) mod player_rating;
