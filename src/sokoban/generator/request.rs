//! What to generate, and the checks that refuse an impossible request before any search.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::thesis::Weights;
use crate::anytime::Budget;
use crate::sokoban::Band;

pub const MIN_SIDE: usize = 5;
pub const MAX_SIDE: usize = 24;
pub const MAX_BOXES: usize = 24;
/// The most levels that are held at once, and the most of a set that is streamed or shared out.
pub const MAX_COUNT: usize = 10_000;
const MAX_BULK_COUNT: usize = 10_000_000;

/// Columns and rows, the outer wall included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size {
    pub width: usize,
    pub height: usize,
}

impl Size {
    /// Columns and rows inside the outer wall.
    pub(super) fn interior(self) -> (usize, usize) {
        (self.width - 2, self.height - 2)
    }

    pub(super) fn area(self) -> usize {
        (self.width - 2) * (self.height - 2)
    }

    /// Each box needs a cell, a goal and somewhere to be pushed from.
    pub(super) fn most_boxes(self) -> usize {
        (self.area() / 3).min(MAX_BOXES)
    }
}

impl FromStr for Size {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |word: &str| word.trim().parse().ok().filter(|side| (MIN_SIDE..=MAX_SIDE).contains(side));
        let size = text
            .split_once(['x', 'X', '×'])
            .and_then(|(width, height)| Some(Self { width: side(width)?, height: side(height)? }));
        size.ok_or_else(|| {
            format!(
                "expected WIDTHxHEIGHT such as 10x8, each from {MIN_SIDE} to {MAX_SIDE} with the outer wall"
            )
        })
    }
}

impl fmt::Display for Size {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}x{}", self.width, self.height)
    }
}

/// A number of boxes, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Boxes {
    pub fewest: usize,
    pub most: usize,
}

impl Boxes {
    pub(super) fn contains(self, count: usize) -> bool {
        (self.fewest..=self.most).contains(&count)
    }
}

impl FromStr for Boxes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let count = |word: &str| word.trim().parse().ok().filter(|count| (1..=MAX_BOXES).contains(count));
        let (fewest, most) = text.split_once('-').unwrap_or((text, text));
        let range = count(fewest).zip(count(most)).filter(|(fewest, most)| fewest <= most);
        range
            .map(|(fewest, most)| Self { fewest, most })
            .ok_or_else(|| format!("expected a number from 1 to {MAX_BOXES}, or a rising range such as 3-5"))
    }
}

impl fmt::Display for Boxes {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.fewest)?;
        if self.most > self.fewest { write!(formatter, "-{}", self.most) } else { Ok(()) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Hybrid,
    Mcts,
}

impl FromStr for Method {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().as_str() {
            "hybrid" => Ok(Self::Hybrid),
            "mcts" => Ok(Self::Mcts),
            _ => Err("expected hybrid or mcts".to_owned()),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(if *self == Self::Hybrid { "hybrid" } else { "mcts" })
    }
}

/// One of several equal parts of a set, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: usize,
    of: usize,
}

impl FromStr for Shard {
    type Err = &'static str;

    /// 0 is another name for the last, so that job arrays may count from 0 or from 1.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parts = text
            .split_once('/')
            .and_then(|(number, of)| number.trim().parse().ok().zip(of.trim().parse().ok()));
        let parts = parts.filter(|&(number, of)| number <= of && (1..=MAX_BULK_COUNT).contains(&of));
        parts
            .map(|(number, of)| Self { number: if number == 0 { of } else { number }, of })
            .ok_or("expected I/N such as 2/8, with I from 1 to N")
    }
}

crate::input::serde_as_text!(Size, Boxes, Method);

/// The settings of both methods that have no flag. `config/default.toml` explains each.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Tuning {
    pub mcts_iterations: u64,
    pub trees: usize,
    pub exploration: f64,
    pub proposal_iterations: u64,
    pub weights: Weights,
}

#[derive(Clone, Debug)]
pub struct Request {
    pub method: Method,
    pub seed: u64,
    pub count: usize,
    /// Every level has exactly this size. Without it the generator chooses, level by level.
    pub size: Option<Size>,
    pub boxes: Option<Boxes>,
    pub difficulty: Band,
    /// For the whole pack. Without it, the work follows the count and the difficulty.
    pub budget: Option<Budget>,
    /// Only this part of the set.
    pub shard: Option<Shard>,
    pub tuning: Tuning,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum RequestError {
    #[error(
        "the count must be from 1 to {MAX_COUNT}. Up to {MAX_BULK_COUNT} levels of 8x8 or more can be streamed to a text format, or made in shards"
    )]
    Count,
    #[error("shards need a work budget, or none: under --time each would make different levels")]
    TimedShard,
    #[error("{boxes} boxes do not fit a {size} board, which holds {} at most: ask for a larger size or fewer boxes", size.most_boxes())]
    Crowded { boxes: usize, size: Size },
    #[error(transparent)]
    Search(#[from] crate::search::ConfigError),
}

impl Request {
    pub fn check(&self) -> Result<(), RequestError> {
        if !(1..=if self.streams() { MAX_BULK_COUNT } else { MAX_COUNT }).contains(&self.count) {
            return Err(RequestError::Count);
        }
        if self.shard.is_some() && matches!(self.budget, Some(Budget::Time(_))) {
            return Err(RequestError::TimedShard);
        }
        match self.size.zip(self.boxes) {
            Some((size, boxes)) if boxes.fewest > size.most_boxes() => {
                Err(RequestError::Crowded { boxes: boxes.fewest, size })
            }
            _ => Ok(()),
        }
    }

    /// The places in the whole set of the levels that are asked for.
    pub fn places(&self) -> std::ops::Range<usize> {
        let Shard { number, of } = self.shard.unwrap_or(Shard { number: 1, of: 1 });
        let edge = |number: usize| (self.count as u64 * number as u64 / of as u64) as usize;
        edge(number - 1)..edge(number)
    }

    /// Whether its levels can be handed on before all are made.
    pub fn streams(&self) -> bool {
        crate::sokoban::generator::hybrid::large_set::suits(self)
    }

    /// The command line that asks for this pack.
    pub fn command(&self) -> String {
        let options = [
            Some(format!("--seed {} --count {}", self.seed, self.count)),
            Some(format!("--method {} --difficulty {}", self.method, self.difficulty)),
            self.size.map(|size| format!("--size {size}")),
            self.boxes.map(|boxes| format!("--boxes {boxes}")),
            self.shard.map(|Shard { number, of }| format!("--shard {number}/{of}")),
            self.budget.map(|budget| match budget {
                Budget::Iterations(iterations) => format!("--iterations {iterations}"),
                Budget::Time(time) => format!("--time {}s", time.as_secs_f64()),
            }),
        ];
        options
            .into_iter()
            .flatten()
            .fold("treewright sokoban generate".to_owned(), |line, option| line + " " + &option)
    }
}
