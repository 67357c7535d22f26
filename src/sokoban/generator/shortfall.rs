//! How a generated pack falls short of its request. This is data; the front ends add the advice.

use std::fmt;

/// How a pack falls short of the request.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shortfall {
    /// The number of levels that were asked for.
    pub requested: usize,
    /// The number of levels in the pack.
    pub made: usize,
    /// How many of those the solver could not finish rating, so that only an estimate puts them in the
    /// range of difficulty.
    pub estimated: usize,
    /// The likeliest reason.
    pub cause: ShortfallCause,
}

/// Why a request was not met in full.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum ShortfallCause {
    /// A stop was requested. The pack may have all its levels, but they had less work than was planned.
    Stopped,
    /// The levels that were found repeated those that the pack already had.
    Repeats,
    /// The solver could not finish rating the levels that seemed to be in the range of difficulty.
    UnfinishedRatings,
    /// The levels that were found were too easy.
    #[non_exhaustive]
    TooEasy {
        /// The difficulty of the hardest of them.
        reached: f64,
        /// The lowest difficulty that the request allows.
        wanted: f64,
    },
    /// The levels that were found were too hard.
    #[non_exhaustive]
    TooHard {
        /// The difficulty of the easiest of them.
        reached: f64,
        /// The highest difficulty that the request allows.
        wanted: f64,
    },
    /// No more levels were found that could be rated and in which every box has to move.
    NoneFound,
}

impl fmt::Display for Shortfall {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "made {} of {} levels", self.made, self.requested)?;
        if self.estimated > 0 {
            write!(formatter, ", {} of them with only an estimated difficulty", self.estimated)?;
        }
        write!(formatter, ": {}", self.cause)
    }
}

impl fmt::Display for ShortfallCause {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stopped => write!(formatter, "the search was stopped early, so these are the best so far"),
            Self::Repeats => write!(formatter, "the rooms that fit are too few, and began to repeat"),
            Self::UnfinishedRatings => {
                write!(
                    formatter,
                    "the solver could not finish rating the levels that seemed to be in the band"
                )
            }
            Self::TooEasy { reached, wanted } => {
                write!(formatter, "the search reached only about difficulty {reached}, short of {wanted}")
            }
            Self::TooHard { reached, wanted } => {
                write!(formatter, "the search got down only to about difficulty {reached}, above {wanted}")
            }
            Self::NoneFound => {
                write!(formatter, "no more were found that could be rated and in which every box has to move")
            }
        }
    }
}
