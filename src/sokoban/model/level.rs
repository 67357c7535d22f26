//! Levels and packs, as every format reads and writes them.

use serde::{Deserialize, Serialize};

use crate::input::InputError;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::Solution;

/// The fields of a JSON file that mean nothing to us. They are kept to be written back.
pub type OtherFields = serde_json::Map<String, serde_json::Value>;

/// A list of moves that a file keeps with a level: a solution, a saved game, or moves that do not replay.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Snapshot {
    #[serde(default)]
    pub title: String,
    /// As the file has them, with any run lengths, `*` and `[…]`, but on one line.
    pub moves: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub notes: String,
}

impl Snapshot {
    /// The title of a solution that was given none.
    pub const SOLUTION: &str = "Solution";

    pub fn new(title: &str, moves: String) -> Self {
        Self { title: title.to_owned(), moves, notes: String::new() }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    pub title: String,
    pub author: String,
    pub notes: String,
    pub board: Board,
    /// Every list of moves that the level was read with. Solving never changes them.
    pub snapshots: Vec<Snapshot>,
    /// The best that is known, from the snapshots or from a search.
    pub solution: Option<Solution>,
    /// We have proved that no solution has fewer pushes than `solution`.
    pub optimal: bool,
    /// From our own search, never from a file's word alone.
    pub rating: Option<Rating>,
    /// The file claimed a proof or a rating that `solver::recheck` has yet to repeat, in this many nodes.
    pub unchecked_nodes: Option<u64>,
    /// The thesis's score, for a level that its method made.
    pub score: Option<f64>,
    pub other_fields: OtherFields,
}

impl Level {
    pub fn new(title: String, board: Board) -> Self {
        Self {
            title,
            author: String::new(),
            notes: String::new(),
            board,
            snapshots: Vec::new(),
            solution: None,
            optimal: false,
            rating: None,
            unchecked_nodes: None,
            score: None,
            other_fields: OtherFields::new(),
        }
    }

    /// Keeps `solution` if it beats the one that the level has.
    pub fn offer_solution(&mut self, solution: Solution) {
        if self.solution.as_ref().is_none_or(|held| solution.cost() < held.cost()) {
            self.solution = Some(solution);
        }
    }

    /// The snapshots, and after them `solution` if it is none of them.
    pub fn snapshots_and_solution(&self) -> Vec<Snapshot> {
        let title = if self.snapshots.is_empty() { Snapshot::SOLUTION } else { "Solution (Treewright)" };
        let added = self.solution.iter().filter(|solution| !self.has_snapshot_of(solution));
        let added = added.map(|solution| Snapshot::new(title, solution.to_string()));
        self.snapshots.iter().cloned().chain(added).collect()
    }

    pub(crate) fn has_snapshot_of(&self, solution: &Solution) -> bool {
        let replayed = |snapshot: &Snapshot| Solution::from_lurd(&self.board, &snapshot.moves).ok();
        self.snapshots.iter().filter_map(replayed).any(|held| held == *solution)
    }

    pub fn cmp_difficulty(&self, other: &Self) -> std::cmp::Ordering {
        self.difficulty().unwrap_or_default().total_cmp(&other.difficulty().unwrap_or_default())
    }

    pub fn difficulty(&self) -> Option<f64> {
        self.rating.map(|rating| rating.difficulty)
    }
}

/// A level that could not be read. It keeps its place, so that the others keep their numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct InvalidLevel {
    pub title: String,
    pub author: String,
    pub notes: String,
    /// As the file has them. There are none if the file itself was damaged here.
    pub rows: Vec<String>,
    pub snapshots: Vec<Snapshot>,
    pub other_fields: OtherFields,
    pub error: InputError,
}

pub type PackEntry = Result<Level, InvalidLevel>;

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
    pub email: String,
    pub url: String,
    pub notes: String,
    /// The `::` lines at the head of a .sok file, which programs keep but do not show.
    pub remarks: String,
    pub other_fields: OtherFields,
    pub seed: Option<u64>,
    pub origin: Option<Origin>,
    pub entries: Vec<PackEntry>,
    /// Faults that cost no level, such as a stored solution that does not work.
    pub warnings: Vec<InputError>,
}

impl Pack {
    pub fn levels(&self) -> impl Iterator<Item = &Level> {
        self.entries.iter().flatten()
    }

    pub fn errors(&self) -> impl Iterator<Item = &InputError> {
        self.entries.iter().filter_map(|entry| entry.as_ref().err()).map(|invalid| &invalid.error)
    }
}
