//! The values that a request is made of, with their limits and their spelling as text.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::input::ValueError;

/// The limits of a level's width and height, with the outer wall.
pub const MIN_SIDE: usize = 5;
pub const MAX_SIDE: usize = 24;
pub const MAX_BOXES: usize = 24;
/// The most levels that are held in memory at once.
pub const MAX_COUNT: usize = 10_000;
/// The most levels in a large set that is streamed or made in shards.
pub const MAX_STREAMED_COUNT: usize = 10_000_000;
/// Each box needs a cell to start on, a goal, and a cell to be pushed from.
const MIN_CELLS_PER_BOX: usize = 3;

/// How levels are generated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display)]
#[strum(serialize_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// A tree search proposes each room, and simulated annealing brings it to its target difficulty.
    Hybrid,
    /// The tree search alone, as in chapter 6 of the thesis. It is kept for comparison and study.
    Mcts,
}

impl FromStr for Method {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        match text.trim().to_lowercase().as_str() {
            "hybrid" => Ok(Self::Hybrid),
            "mcts" => Ok(Self::Mcts),
            _ => Err(ValueError::expected("hybrid or mcts")),
        }
    }
}

/// The columns and rows of a level, with the outer wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

impl Size {
    pub(super) fn is_valid(self) -> bool {
        [self.width, self.height].iter().all(|side| (MIN_SIDE..=MAX_SIDE).contains(side))
    }

    /// The columns and rows inside the outer wall.
    pub(super) fn interior(self) -> (usize, usize) {
        (self.width - 2, self.height - 2)
    }

    /// The number of cells inside the outer wall.
    pub(super) fn area(self) -> usize {
        let (width, height) = self.interior();
        width * height
    }

    /// The most boxes that a level of this size can hold.
    pub(super) fn box_capacity(self) -> usize {
        (self.area() / MIN_CELLS_PER_BOX).min(MAX_BOXES)
    }
}

impl FromStr for Size {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let side = |word: &str| word.trim().parse().ok();
        let size = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| Some(Self { width: side(width)?, height: side(height)? }));
        size.filter(|size| size.is_valid()).ok_or_else(|| {
            ValueError::expected(format!(
                "WIDTHxHEIGHT such as 10x8, each from {MIN_SIDE} to {MAX_SIDE} with the outer wall"
            ))
        })
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.width, self.height)
    }
}

/// How many boxes a level may have. Both ends are included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BoxRange {
    pub min: usize,
    pub max: usize,
}

impl BoxRange {
    pub(super) fn exactly(count: usize) -> Self {
        Self { min: count, max: count }
    }

    pub(super) fn is_valid(self) -> bool {
        1 <= self.min && self.min <= self.max && self.max <= MAX_BOXES
    }

    pub(super) fn contains(self, count: usize) -> bool {
        (self.min..=self.max).contains(&count)
    }
}

impl FromStr for BoxRange {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let count = |word: &str| word.trim().parse().ok();
        let (min, max) = text.split_once('-').unwrap_or((text, text));
        let range = count(min).zip(count(max)).map(|(min, max)| Self { min, max });
        range.filter(|range| range.is_valid()).ok_or_else(|| {
            ValueError::expected(format!("a number from 1 to {MAX_BOXES}, or a rising range such as 3-5"))
        })
    }
}

impl fmt::Display for BoxRange {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.min)?;
        if self.max > self.min { write!(formatter, "-{}", self.max) } else { Ok(()) }
    }
}

crate::input::serde_as_text!(Method, Size, BoxRange);

/// One of several equal parts of the levels, so that several machines can share the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// Which part this is, counted from 1.
    number: usize,
    parts: usize,
}

impl Shard {
    /// Which of `count` levels belong to this part.
    pub(super) fn indices(self, count: usize) -> Range<usize> {
        let end_of = |number: usize| (count as u64 * number as u64 / self.parts as u64) as usize;
        end_of(self.number - 1)..end_of(self.number)
    }
}

impl FromStr for Shard {
    type Err = ValueError;

    /// Part 0 is another name for the last part, so that a cluster's job array may count from 0 or from 1.
    fn from_str(text: &str) -> Result<Self, ValueError> {
        text.split_once('/')
            .and_then(|(number, parts)| number.trim().parse().ok().zip(parts.trim().parse().ok()))
            .filter(|&(number, parts)| number <= parts && (1..=MAX_STREAMED_COUNT).contains(&parts))
            .map(|(number, parts)| Self { number: if number == 0 { parts } else { number }, parts })
            .ok_or_else(|| ValueError::expected("I/N such as 2/8, with I from 1 to N"))
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.parts)
    }
}
