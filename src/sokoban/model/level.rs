//! Levels and packs, as every format reads and writes them.

use serde::{Deserialize, Serialize};

use crate::input::InputError;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::solution::Solution;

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
    pub(crate) title: String,
    pub(crate) author: String,
    pub(crate) notes: String,
    pub(crate) board: Board,
    /// Every list of moves that the level was read with. Solving never changes them.
    pub(crate) snapshots: Vec<Snapshot>,
    /// The best that is known, from the snapshots or from a search.
    pub(crate) solution: Option<Solution>,
    /// We have proved that no solution has fewer pushes than `solution`.
    pub(crate) optimal: bool,
    /// From our own search, never from a file's word alone.
    pub(crate) rating: Option<Rating>,
    /// The file claimed a proof or a rating that `solver::recheck` has yet to repeat, in this many nodes.
    pub(crate) unchecked_nodes: Option<u64>,
    /// The thesis's score, for a level that its method made.
    pub(crate) score: Option<f64>,
    pub(crate) other_fields: OtherFields,
}

impl Level {
    pub(crate) fn new(title: String, board: Board) -> Self {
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
    pub(crate) fn offer_solution(&mut self, solution: Solution) {
        if self.solution.as_ref().is_none_or(|held| solution.cost() < held.cost()) {
            self.solution = Some(solution);
        }
    }

    /// The snapshots, and after them `solution` if it is none of them.
    pub(crate) fn snapshots_and_solution(&self) -> Vec<Snapshot> {
        let title = if self.snapshots.is_empty() { Snapshot::SOLUTION } else { "Solution (Treewright)" };
        let added = self.solution.iter().filter(|solution| !self.has_snapshot_of(solution));
        let added = added.map(|solution| Snapshot::new(title, solution.to_string()));
        self.snapshots.iter().cloned().chain(added).collect()
    }

    pub(crate) fn has_snapshot_of(&self, solution: &Solution) -> bool {
        let replayed = |snapshot: &Snapshot| Solution::from_lurd(&self.board, &snapshot.moves).ok();
        self.snapshots.iter().filter_map(replayed).any(|held| held == *solution)
    }

    pub(crate) fn cmp_difficulty(&self, other: &Self) -> std::cmp::Ordering {
        self.difficulty().unwrap_or_default().total_cmp(&other.difficulty().unwrap_or_default())
    }

    /// The level's title, or its number in its pack if its file gave it none.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The level's own author. It is empty if only the pack names one.
    pub fn author(&self) -> &str {
        &self.author
    }

    /// The starting position.
    pub fn board(&self) -> &Board {
        &self.board
    }

    /// The best solution that is known, from the level's file, the generator or the solver.
    pub fn solution(&self) -> Option<&Solution> {
        self.solution.as_ref()
    }

    /// Whether it is proved that no solution has fewer pushes than [`solution`](Self::solution).
    pub fn is_optimal(&self) -> bool {
        self.optimal
    }

    pub fn difficulty(&self) -> Option<f64> {
        self.rating.map(|rating| rating.difficulty)
    }
}

/// A level with no title and no solution, such as the position of a game that the solver is to finish.
impl From<Board> for Level {
    fn from(board: Board) -> Self {
        Self::new(String::new(), board)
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
