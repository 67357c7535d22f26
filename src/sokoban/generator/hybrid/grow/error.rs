//! Why no level could be grown from a sketch.

use std::fmt;

use crate::sokoban::generator::options::{MAX_BOXES, MAX_SIDE};

/// A square of the sketch. Both numbers count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub row: usize,
    pub column: usize,
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "row {}, column {}", self.row, self.column)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GrowError {
    #[error("the level would be larger than {MAX_SIDE}x{MAX_SIDE} or have more than {MAX_BOXES} boxes")]
    TooLarge,
    #[error("locked walls cut off the locked square at {0} from the others")]
    CutOff(Place),
    #[error("the locked box at {0} can never move, because locked squares or the edge hold it in a corner")]
    FrozenBox(Place),
    #[error("the locked box at {0} cannot be pushed to any goal")]
    DeadBox(Place),
    #[error("no box can be pushed onto the locked goal at {0}")]
    UnreachableGoal(Place),
    #[error("{locked} goals or boxes are locked, but no more than {allowed} boxes are allowed")]
    TooFewBoxes { locked: usize, allowed: usize },
    #[error("too few squares are free for the goals, the boxes and the player")]
    NoSpace,
    #[error("no symmetry fits the locked squares and the number of boxes")]
    NoSymmetry,
    #[error("no level was found")]
    NothingFound,
    #[error("no harder level was found")]
    NothingHarder,
}
