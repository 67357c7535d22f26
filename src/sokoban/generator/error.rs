//! Why a request for a pack is refused before any search starts.

use super::options::{MAX_BOXES, MAX_COUNT, MAX_SIDE, MIN_SIDE};

/// A request that cannot be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// No levels were asked for, or too many.
    #[error("the count must be from 1 to {MAX_COUNT}")]
    Count,
    /// The width or the height is out of range.
    #[error("the width and the height must be from {MIN_SIDE} to {MAX_SIDE}, with the outer wall")]
    Size,
    /// The range of boxes is empty or out of range.
    #[error("the boxes must be a range within 1 to {MAX_BOXES} that is not empty")]
    Boxes,
    /// The range of difficulty does not rise, or leaves the scale.
    #[error("the difficulty must be a rising range within 0 to 100")]
    Difficulty,
    /// The board is too small for the boxes.
    #[error(
        "{boxes} boxes do not fit a {width}x{height} board, which holds {capacity} at most: ask for a larger size or fewer boxes"
    )]
    #[non_exhaustive]
    TooManyBoxes {
        /// The fewest boxes that the request allows.
        boxes: usize,
        /// The width of the board, with the outer wall.
        width: usize,
        /// The height of the board, with the outer wall.
        height: usize,
        /// The most boxes that such a board holds.
        capacity: usize,
    },
    /// No symmetric level has this size and this number of boxes.
    #[error(
        "a symmetric level with an odd number of boxes needs an odd width, an odd height or a square board"
    )]
    NoSymmetry,
    /// A shard was asked for under a time limit. Hidden, because only the program can ask for shards.
    #[doc(hidden)]
    #[error("shards need a work budget, or none: under a time limit each would make different levels")]
    TimedShard,
    /// The tree search refused its parameters. Hidden, because only the program can change them.
    #[doc(hidden)]
    #[error("the number of trees or the exploration constant is out of range")]
    SearchParameters,
}
