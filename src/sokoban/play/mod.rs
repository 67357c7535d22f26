//! What a person needs in order to play and edit levels. Nothing here draws or reads keys.
//!
//! - `game`: a level being played, with undo and redo.
//! - `hint_table`: the next push from a position, or that it is lost.
//! - `box_paths`: where a chosen box can be pushed, and the moves that take it there.
//! - `editor_board`: a board being edited, which need not be valid.
//! - `player_rating`: the player's own rating in endless play.

#[cfg(feature = "app")]
pub(crate) mod box_paths;
#[cfg(feature = "app")]
pub(crate) mod editor_board;
pub(crate) mod game;
#[cfg(feature = "app")]
pub(crate) mod hint_table;
#[cfg(feature = "app")]
pub(crate) mod player_rating;
