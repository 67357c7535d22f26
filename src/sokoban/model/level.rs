//! A level: a board together with what its file says about it and what the solver has found.

use serde::{Deserialize, Serialize};

use super::idea::Idea;
use super::style::Style;
use crate::input::InputError;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::solution::Solution;

/// The fields of a JSON file that Treewright does not know. They are kept so that they can be written back.
pub type OtherFields = serde_json::Map<String, serde_json::Value>;

/// A list of moves that a file keeps with a level: a solution, a saved game, or moves that do not replay. The
/// name comes from the .sok format.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Snapshot {
    #[serde(default)]
    pub title: String,
    /// The moves as the file has them, with any run lengths, `*` and `[…]`, but on one line.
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

/// A Sokoban level: its starting board, its title, and its solution and difficulty if they are known.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    pub(crate) title: String,
    pub(crate) author: String,
    pub(crate) notes: String,
    pub(crate) board: Board,
    /// Every list of moves that the level was read with. Solving never changes them.
    pub(crate) snapshots: Vec<Snapshot>,
    /// The best solution that is known, from the snapshots or from a search.
    pub(crate) solution: Option<Solution>,
    /// Our own search has proved that no solution has fewer pushes than `solution`.
    pub(crate) optimal: bool,
    /// Computed by our own search. A rating in a file is taken only if the file's checksum covers it.
    pub(crate) rating: Option<Rating>,
    /// Set if the file claimed a proof or a rating that its checksum does not cover. It is the number of
    /// nodes that the claimed search took, and `solver::claims::recheck` repeats that search.
    pub(crate) unchecked_nodes: Option<u64>,
    /// The score that the thesis's generator gave the level, if that generator made it.
    pub(crate) score: Option<f64>,
    /// The style in which the level was generated. It is never `Style::Mixed`.
    pub(crate) style: Option<Style>,
    /// The idea that the level was generated round, or found to demand.
    pub(crate) idea: Option<Idea>,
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
            style: None,
            idea: None,
            other_fields: OtherFields::new(),
        }
    }

    /// Keeps `solution` if it beats the one that the level has.
    pub(crate) fn offer_solution(&mut self, solution: Solution) {
        if self.solution.as_ref().is_none_or(|known| solution.cost() < known.cost()) {
            self.solution = Some(solution);
        }
    }

    /// The snapshots, followed by `solution` unless one of them is that solution already.
    pub(crate) fn snapshots_and_solution(&self) -> Vec<Snapshot> {
        let title = if self.snapshots.is_empty() { Snapshot::SOLUTION } else { "Solution (Treewright)" };
        let added = self.solution.iter().filter(|solution| !self.has_snapshot_of(solution));
        let added = added.map(|solution| Snapshot::new(title, solution.to_string()));
        self.snapshots.iter().cloned().chain(added).collect()
    }

    /// Whether one of the snapshots replays as this solution.
    pub(crate) fn has_snapshot_of(&self, solution: &Solution) -> bool {
        let replayed = |snapshot: &Snapshot| Solution::from_lurd(&self.board, &snapshot.moves).ok();
        self.snapshots.iter().filter_map(replayed).any(|known| known == *solution)
    }

    /// Orders levels from easy to hard. A level without a rating counts as 0.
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
    pub fn is_proved_optimal(&self) -> bool {
        self.optimal
    }

    /// The difficulty from 0 to 100, if the level has been rated. It is only an estimate if the solver could
    /// not find a shortest solution within its budget.
    pub fn difficulty(&self) -> Option<f64> {
        self.rating.map(|rating| rating.difficulty)
    }

    /// Whether [`difficulty`](Self::difficulty) is a finished rating. An estimate from a small budget may be
    /// far too low.
    pub fn is_difficulty_exact(&self) -> bool {
        self.rating.is_some_and(|rating| rating.complete)
    }
}

/// A level with no title and no solution, such as the position of a game that the solver is to finish.
///
/// Ask [`Game::is_solved`](crate::sokoban::Game::is_solved) first. A level needs at least one push, so from a
/// board that is already won the solver looks for a way to push a box off its goal and back, and may find none.
impl From<Board> for Level {
    fn from(board: Board) -> Self {
        Self::new(String::new(), board)
    }
}

/// A level that could not be read. It stays in its pack, so that the other levels keep their numbers.
#[derive(Clone, Debug, PartialEq)]
pub struct InvalidLevel {
    pub title: String,
    pub author: String,
    pub notes: String,
    /// The rows as the file has them. There are none if the file's own syntax was damaged here.
    pub rows: Vec<String>,
    pub snapshots: Vec<Snapshot>,
    pub other_fields: OtherFields,
    pub error: InputError,
}
