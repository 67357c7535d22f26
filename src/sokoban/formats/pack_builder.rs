//! Builds a pack one level at a time, for all the readers. It checks boards, replays stored solutions, and
//! enforces the limits that keep a small file from expanding into a huge one.

use super::lines::{names_a_solution, starts_moves};
use crate::input::{InputError, Source, printable, single_line};
use crate::sokoban::model::level::{InvalidLevel, Level, OtherFields, Snapshot};
use crate::sokoban::model::pack::{Pack, PackEntry};
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::run_length::RunLengthError;
use crate::sokoban::rules::solution::{MAX_MOVES, MovesError, Solution, parse_lurd};

const MAX_LEVELS: usize = 100_000;
/// The most squares and moves that a whole file may hold, once its run lengths are expanded.
const MAX_EXPANDED: usize = 40_000_000;
/// What each snapshot counts for besides its moves, so that millions of tiny ones reach the limit too.
const SNAPSHOT_OVERHEAD: usize = 32;

/// A row of a board, and its line in the file.
pub type NumberedRow = (usize, String);

/// What a file says of a level besides its title and board.
#[derive(Default)]
pub struct Annotations {
    pub author: String,
    pub notes: String,
    /// Each snapshot, with the number of its line.
    pub snapshots: Vec<(usize, Snapshot)>,
    /// Moves that the file calls the solution, and which may repeat one of the snapshots.
    pub solution: Option<String>,
    pub other_fields: OtherFields,
}

pub struct PackBuilder<'a> {
    pub source: &'a Source,
    pub pack: Pack,
    /// The squares and moves that have been counted against `MAX_EXPANDED`.
    expanded: usize,
}

impl<'a> PackBuilder<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, pack: Pack::default(), expanded: 0 }
    }

    /// Counts squares or moves against the file's limit.
    pub fn count_expanded(&mut self, line: usize, amount: usize) -> Result<(), InputError> {
        self.expanded += amount;
        if self.expanded > MAX_EXPANDED {
            return Err(self.source.error_at(
                line,
                format!("the file expands past the limit of {MAX_EXPANDED} squares and moves"),
            ));
        }
        Ok(())
    }

    /// Makes the entry for the next level, which starts on `line`. A bad board gives an invalid level; the
    /// outer error is for a file that is over its limit.
    pub fn entry(&mut self, line: usize, title: &str, rows: &[NumberedRow]) -> Result<PackEntry, InputError> {
        let texts: Vec<&str> = rows.iter().map(|(_, text)| text.as_str()).collect();
        match Board::from_rows(&texts) {
            Ok(board) => {
                self.count_expanded(line, board.squares().len())?;
                Ok(Ok(Level::new(self.title_or_number(title), board)))
            }
            Err(error) => {
                self.count_expanded(line, texts.iter().map(|text| text.len()).sum())?;
                let line = rows.get(error.row).map_or(line, |row| row.0);
                Ok(Err(self.invalid(line, title, &texts, &error.to_string())))
            }
        }
    }

    /// The next level as an invalid one, with the cause of its fault.
    pub fn invalid(&self, line: usize, title: &str, rows: &[&str], cause: &str) -> InvalidLevel {
        InvalidLevel {
            title: self.title_or_number(title),
            author: String::new(),
            notes: String::new(),
            rows: rows.iter().map(|row| printable(row).replace('\n', " ")).collect(),
            snapshots: Vec::new(),
            other_fields: OtherFields::new(),
            error: self.error_in_next_level(line, cause),
        }
    }

    /// Replays `lurd` on the next level. The inner error says why it is no solution.
    fn replay(
        &mut self,
        line: usize,
        board: &Board,
        lurd: &str,
    ) -> Result<Result<Solution, MovesError>, InputError> {
        let directions = parse_lurd(lurd);
        let length = match &directions {
            Ok(directions) => directions.len(),
            Err(MovesError::RunLength(RunLengthError::TooLong(_))) => MAX_MOVES,
            Err(_) => 0,
        };
        self.count_expanded(line, SNAPSHOT_OVERHEAD + length + board.squares().len() / 16)?;
        Ok(directions.and_then(|directions| Solution::replay(board, directions)))
    }

    /// Keeps the snapshot even if its moves do not work. If they solve the level, they may also become its
    /// solution.
    fn add_snapshot(
        &mut self,
        line: usize,
        entry: &mut PackEntry,
        snapshot: Snapshot,
    ) -> Result<(), InputError> {
        let (mut title, moves) =
            (single_line(&snapshot.title), snapshot.moves.split_whitespace().collect::<String>());
        let mut solves = false;
        if let Ok(level) = entry {
            match self.replay(line, &level.board, &moves)? {
                Ok(solution) => {
                    level.offer_solution(solution);
                    solves = true;
                }
                Err(error) if error != MovesError::Reverse && names_a_solution(&title) => {
                    let cause = format!("its stored solution does not work: {error}");
                    self.pack.warnings.push(self.error_in_next_level(line, &cause));
                }
                Err(_) => {}
            }
        }
        if title.is_empty() {
            title = if solves { Snapshot::SOLUTION } else { "Snapshot" }.to_owned();
        }
        let (notes, snapshots) = match entry {
            Ok(level) => (&mut level.notes, &mut level.snapshots),
            Err(invalid) => (&mut invalid.notes, &mut invalid.snapshots),
        };
        if starts_moves(&moves) {
            snapshots.push(Snapshot { title, moves, notes: printable(snapshot.notes.trim()) });
        } else {
            // JSON can give any text as moves, but a .sok file could hold that only as a note.
            let note = format!("{title}: {}\n{}", snapshot.moves, snapshot.notes);
            notes.extend((!notes.is_empty()).then_some('\n'));
            *notes += &printable(note.trim());
        }
        Ok(())
    }

    /// Adds the next level, which starts on `line`.
    pub fn add(
        &mut self,
        line: usize,
        mut entry: PackEntry,
        annotations: Annotations,
    ) -> Result<(), InputError> {
        let Annotations { author, notes, snapshots, solution, other_fields } = annotations;
        let text = (single_line(&author), printable(notes.trim()), other_fields);
        match &mut entry {
            Ok(level) => (level.author, level.notes, level.other_fields) = text,
            Err(invalid) => (invalid.author, invalid.notes, invalid.other_fields) = text,
        }
        for (line, snapshot) in snapshots {
            self.add_snapshot(line, &mut entry, snapshot)?;
        }
        let is_held = |lurd: &String| {
            entry.as_ref().is_ok_and(|level| {
                !level.snapshots.is_empty()
                    && Solution::from_lurd(&level.board, lurd)
                        .is_ok_and(|given| level.has_snapshot_of(&given))
            })
        };
        if let Some(lurd) = solution.filter(|lurd| !lurd.trim().is_empty() && !is_held(lurd)) {
            self.add_snapshot(line, &mut entry, Snapshot::new(Snapshot::SOLUTION, lurd))?;
        }
        if self.pack.entries.len() == MAX_LEVELS {
            return Err(self
                .source
                .error_at(line, format!("it holds more than the limit of {MAX_LEVELS} levels")));
        }
        self.pack.entries.push(entry);
        Ok(())
    }

    fn error_in_next_level(&self, line: usize, cause: &str) -> InputError {
        self.source.error_at(line, format!("level {}: {cause}", self.pack.entries.len() + 1))
    }

    fn title_or_number(&self, title: &str) -> String {
        let title = single_line(title);
        if title.is_empty() { (self.pack.entries.len() + 1).to_string() } else { title }
    }
}
