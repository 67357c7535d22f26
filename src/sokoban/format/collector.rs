//! Builds a pack level by level for every reader, and holds a file to its limits.

use crate::input::{InputError, Source, single_line};
use crate::sokoban::moves::{MAX_MOVES, MovesError, parse_lurd};
use crate::sokoban::run_length::RunLengthError;
use crate::sokoban::{Board, BrokenLevel, Entry, Level, Pack, Solution};

const MAX_LEVELS: usize = 100_000;
/// Squares and moves of a whole file, once run lengths are expanded.
const MAX_EXPANDED: usize = 40_000_000;

/// A row of a board, and its line in the file.
pub type Row = (usize, String);

pub struct Collector<'a> {
    pub source: &'a Source,
    pub pack: Pack,
    expanded: usize,
}

impl<'a> Collector<'a> {
    pub fn new(source: &'a Source) -> Self {
        Self { source, pack: Pack::default(), expanded: 0 }
    }

    /// Counts squares or moves against the file's limit.
    pub fn charge(&mut self, line: usize, amount: usize) -> Result<(), InputError> {
        self.expanded += amount;
        if self.expanded > MAX_EXPANDED {
            return Err(self.source.error_at(
                line,
                format!("the file expands past the limit of {MAX_EXPANDED} squares and moves"),
            ));
        }
        Ok(())
    }

    /// The next level, or the reason that it is invalid. It starts on `line`.
    pub fn entry(&mut self, line: usize, title: &str, rows: &[Row]) -> Result<Entry, InputError> {
        let texts: Vec<&str> = rows.iter().map(|(_, text)| text.as_str()).collect();
        match Board::from_rows(&texts) {
            Ok(board) => {
                self.charge(line, board.squares().len())?;
                Ok(Ok(Level::new(self.title_or_number(title), board)))
            }
            Err(error) => {
                self.charge(line, texts.iter().map(|text| text.len()).sum())?;
                let line = rows.get(error.row).map_or(line, |row| row.0);
                Ok(Err(self.broken(line, title, &texts, &error.cause)))
            }
        }
    }

    pub fn broken(&self, line: usize, title: &str, rows: &[&str], cause: &str) -> BrokenLevel {
        BrokenLevel {
            title: self.title_or_number(title),
            rows: rows.iter().map(|row| crate::input::printable(row)).collect(),
            error: self.error_in_next_level(line, cause),
        }
    }

    /// Gives the next level the solution in `lurd`. The inner error says why that is none.
    pub fn offer_moves(
        &mut self,
        line: usize,
        level: &mut Level,
        lurd: &str,
    ) -> Result<Result<(), MovesError>, InputError> {
        let directions = parse_lurd(lurd);
        let length = match &directions {
            Ok(directions) => directions.len(),
            Err(MovesError::RunLength(RunLengthError::TooLong(_))) => MAX_MOVES,
            Err(_) => 0,
        };
        self.charge(line, length + level.board.squares().len() / 16)?;
        let solution = directions.and_then(|directions| Solution::replay(&level.board, directions));
        Ok(solution.map(|solution| level.offer(solution)))
    }

    pub fn warn_of_solution(&mut self, line: usize, error: &MovesError) {
        let warning = self.error_in_next_level(line, &format!("its stored solution is left out: {error}"));
        self.pack.warnings.push(warning);
    }

    pub fn add(&mut self, line: usize, entry: Entry) -> Result<(), InputError> {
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
