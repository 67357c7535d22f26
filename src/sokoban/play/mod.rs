//! The play of Sokoban.

pub(crate) mod editor_board;
pub(crate) mod game;
pub(crate) mod hint_table;
pub(crate) mod player_rating;
