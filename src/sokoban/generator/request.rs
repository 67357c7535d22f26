//! What to generate, and the checks that refuse an impossible request before any search.

use std::ops::{Range, RangeInclusive};
use std::sync::LazyLock;

use super::error::Error;
use super::model::room_symmetry::RoomSymmetry;
use super::model::similarity::{DistinctRooms, room_key};
use super::options::{BoxRange, MAX_COUNT, MAX_STREAMED_COUNT, Method, Shard, Size};
use super::parameters::SearchParameters;
use crate::anytime::Budget;
use crate::random::random_seed;
use crate::sokoban::difficulty::band::Band;
use crate::sokoban::formats::built_in;
use crate::sokoban::model::style::Style;

const DEFAULT_COUNT: usize = 20;
/// A request for more levels than this is for a large set, if there are enough different rooms.
const LARGEST_PACK: usize = 100;
/// There are enough different rooms from this area (8x8 with the outer wall), or, when the size is free,
/// from this difficulty.
const LARGE_SET_MIN_AREA: usize = 36;
const LARGE_SET_MIN_DIFFICULTY: f64 = 30.0;
/// Only half of a symmetric room can vary, so it needs this area (10x10 with the outer wall).
const SYMMETRIC_SET_MIN_AREA: usize = 64;

/// A request for a pack of levels. [`Run`](crate::Run) generates the pack.
///
/// The methods accept any value. One that is out of range gives an [`Error`] when the request is run.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    pub(crate) method: Method,
    pub(crate) style: Style,
    pub(crate) seed: u64,
    pub(crate) count: usize,
    /// `None` lets the generator choose for each level. The same holds for `boxes`.
    pub(crate) size: Option<Size>,
    pub(crate) boxes: Option<BoxRange>,
    pub(crate) difficulty: Band,
    pub(crate) budget: Option<Budget>,
    /// If set, only this part of the `count` levels is returned.
    pub(crate) shard: Option<Shard>,
    /// The `room_key` of each room that the player has had already, and that must not be made again.
    pub(crate) played_rooms: Vec<u64>,
    pub(crate) parameters: SearchParameters,
}

/// This lets [`Request::difficulty`] take a grade as well as a range.
impl From<Band> for RangeInclusive<f64> {
    fn from(band: Band) -> Self {
        band.low..=band.high
    }
}

impl Default for Request {
    fn default() -> Self {
        Self::new()
    }
}

impl Request {
    /// A request for 20 levels that rise from easy to hard, with a random seed.
    pub fn new() -> Self {
        Self {
            method: Method::Hybrid,
            style: Style::Mixed,
            seed: random_seed(),
            count: DEFAULT_COUNT,
            size: None,
            boxes: None,
            difficulty: Band::ANY,
            budget: None,
            shard: None,
            played_rooms: Vec::new(),
            parameters: SearchParameters::default(),
        }
    }

    /// Sets the seed. Within one release, the same request and seed give the same pack.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the number of levels, from 1 to 10,000.
    ///
    /// Beyond 100 levels, each gets far less work and two rooms may be alike, unless the rooms are small.
    #[must_use]
    pub fn count(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Gives every level this size. Each side includes the outer wall, and is from 5 to 24. By default the
    /// generator chooses a size for each level.
    #[must_use]
    pub fn size(self, width: usize, height: usize) -> Self {
        Self { size: Some(Size { width, height }), ..self }
    }

    /// Sets how many boxes a level may have, within 1 to 24. By default harder levels get more boxes.
    #[must_use]
    pub fn boxes(self, boxes: RangeInclusive<usize>) -> Self {
        Self { boxes: Some(BoxRange { min: *boxes.start(), max: *boxes.end() }), ..self }
    }

    /// Sets the difficulty: a grade such as [`Band::MEDIUM`], or a rising range within 0 to 100 such as
    /// `40.0..=60.0`. The levels of the pack rise through it.
    #[must_use]
    pub fn difficulty(self, difficulty: impl Into<RangeInclusive<f64>>) -> Self {
        let (low, high) = difficulty.into().into_inner();
        Self { difficulty: Band { low, high }, ..self }
    }

    /// Sets the method. The default is [`Method::Hybrid`].
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Sets the style. The default is [`Style::Mixed`]. [`Method::Mcts`] ignores it, and makes only
    /// [`Style::Wild`] levels.
    #[must_use]
    pub fn style(self, style: Style) -> Self {
        Self { style, ..self }
    }

    /// Sets the budget for the whole pack. By default the work follows the count and the difficulty.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// Refuses a request that no search could meet.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.size.is_some_and(|size| !size.is_valid()) {
            return Err(Error::Size);
        }
        if self.boxes.is_some_and(|boxes| !boxes.is_valid()) {
            return Err(Error::Boxes);
        }
        if Band::new(self.difficulty.low, self.difficulty.high).is_err() {
            return Err(Error::Difficulty);
        }
        let max_count = if self.is_large_set() { MAX_STREAMED_COUNT } else { MAX_COUNT };
        if !(1..=max_count).contains(&self.count) {
            return Err(Error::Count);
        }
        if self.shard.is_some() && matches!(self.budget, Some(Budget::Time(_))) {
            return Err(Error::TimedShard);
        }
        if let (Style::Symmetric, Method::Hybrid, Some(size), Some(boxes)) =
            (self.style, self.method, self.size, self.boxes)
        {
            let (width, height) = size.interior();
            if !RoomSymmetry::ALL.iter().any(|symmetry| symmetry.fits_some(width, height, boxes)) {
                return Err(Error::NoSymmetry);
            }
        }
        match self.size.zip(self.boxes) {
            Some((size, boxes)) if boxes.min > size.box_capacity() => Err(Error::TooManyBoxes {
                boxes: boxes.min,
                width: size.width,
                height: size.height,
                capacity: size.box_capacity(),
            }),
            _ => Ok(()),
        }
    }

    /// A collection that refuses the rooms of the built-in levels and of `played_rooms`, and is otherwise empty.
    pub(crate) fn known_rooms(&self) -> DistinctRooms {
        static BUILT_IN_ROOMS: LazyLock<Vec<u64>> =
            LazyLock::new(|| built_in::boards().map(|board| room_key(&board)).collect());
        DistinctRooms::refusing(BUILT_IN_ROOMS.iter().chain(&self.played_rooms).copied())
    }

    /// The indices of the levels that are wanted: all `count` of them, or those of the shard.
    pub(super) fn level_indices(&self) -> Range<usize> {
        self.shard.map_or(0..self.count, |shard| shard.indices(self.count))
    }

    /// Whether the levels are generated independently of each other, and so can be handed on one by one.
    ///
    /// Small or easy rooms are so few that independent levels would repeat. Such a request is generated as a
    /// pack, in which each level is compared with the others, however many levels it asks for.
    pub(crate) fn is_large_set(&self) -> bool {
        let has_enough_rooms = match self.size {
            Some(size) if self.style == Style::Symmetric => size.area() >= SYMMETRIC_SET_MIN_AREA,
            Some(size) => size.area() >= LARGE_SET_MIN_AREA,
            None if self.style == Style::Symmetric => false,
            None => self.difficulty.low >= LARGE_SET_MIN_DIFFICULTY,
        };
        self.method == Method::Hybrid && self.count > LARGEST_PACK && has_enough_rooms
    }
}
