//! Levels and packs, as every format reads and writes them.

use serde::{Deserialize, Serialize};

use super::{Board, Rating, Solution};
use crate::input::InputError;

#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    pub title: String,
    pub author: String,
    pub notes: String,
    pub board: Board,
    pub solution: Option<Solution>,
    /// No solution has fewer pushes than `solution`.
    pub optimal: bool,
    pub rating: Option<Rating>,
    /// The thesis's score, for a level that its method made.
    pub score: Option<f64>,
}

impl Level {
    pub fn new(title: String, board: Board) -> Self {
        Self {
            title,
            author: String::new(),
            notes: String::new(),
            board,
            solution: None,
            optimal: false,
            rating: None,
            score: None,
        }
    }

    /// Keeps `solution` if it beats the one that the level has.
    pub fn offer(&mut self, solution: Solution) {
        if self.solution.as_ref().is_none_or(|held| solution.cost() < held.cost()) {
            self.solution = Some(solution);
        }
    }

    pub fn by_difficulty(&self, other: &Self) -> std::cmp::Ordering {
        self.difficulty().unwrap_or_default().total_cmp(&other.difficulty().unwrap_or_default())
    }

    pub fn difficulty(&self) -> Option<f64> {
        self.rating.map(|rating| rating.difficulty)
    }
}

/// A level that could not be read. It keeps its place, so that the others keep their numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct BrokenLevel {
    pub title: String,
    /// As the file has them.
    pub rows: Vec<String>,
    pub error: InputError,
}

pub type Entry = Result<Level, BrokenLevel>;

/// How a generated pack was made.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub method: String,
    /// Makes the same pack again, unless a time limit or an interruption cut the search short.
    pub command: String,
    /// Every setting that shaped the search, flags included.
    pub settings: serde_json::Value,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pack {
    pub title: String,
    pub author: String,
    pub notes: String,
    pub seed: Option<u64>,
    pub origin: Option<Origin>,
    pub entries: Vec<Entry>,
    /// Faults that cost no level, such as a stored solution that does not work.
    pub warnings: Vec<InputError>,
}

impl Pack {
    pub fn levels(&self) -> impl Iterator<Item = &Level> {
        self.entries.iter().flatten()
    }

    pub fn errors(&self) -> impl Iterator<Item = &InputError> {
        self.entries.iter().filter_map(|entry| entry.as_ref().err()).map(|broken| &broken.error)
    }
}
