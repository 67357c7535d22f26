//! Temporary storage for more levels than fit in memory. A spool begins in memory and moves to a file once it
//! is large. The file has no name, so it is gone when the program ends, however that happens.

use std::io::{BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};
use tempfile::SpooledTempFile;

use crate::input::InputError;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::model::idea::Idea;
use crate::sokoban::model::level::{InvalidLevel, Level, OtherFields, Snapshot};
use crate::sokoban::model::pack::PackEntry;
use crate::sokoban::model::style::Style;
use crate::sokoban::{Board, Solution};

const MAX_BYTES_IN_MEMORY: usize = 16 << 20;
const BUFFER_BYTES: usize = 1 << 20;

pub struct TextSpool {
    file: SpooledTempFile,
    folder: PathBuf,
}

impl TextSpool {
    pub fn new(folder: PathBuf) -> Self {
        Self { file: tempfile::spooled_tempfile_in(MAX_BYTES_IN_MEMORY, &folder), folder }
    }

    fn failure(&self) -> String {
        format!("{}: the levels cannot be kept in a temporary file there", self.folder.display())
    }

    pub fn append(&mut self, text: &str) -> Result<()> {
        let at_end = self.file.seek(SeekFrom::End(0));
        at_end.and_then(|_| self.file.write_all(text.as_bytes())).with_context(|| self.failure())
    }

    fn read(&mut self, start: u64, end: u64) -> Result<Vec<u8>> {
        let (at_start, mut bytes) = (self.file.seek(SeekFrom::Start(start)), vec![0; (end - start) as usize]);
        at_start.and_then(|_| self.file.read_exact(&mut bytes)).with_context(|| self.failure())?;
        Ok(bytes)
    }

    /// All that was appended, with a text before it and a text after it.
    pub fn between(mut self, [before, after]: [String; 2]) -> Result<impl Read> {
        self.file.rewind().with_context(|| self.failure())?;
        let body = BufReader::with_capacity(BUFFER_BYTES, self.file);
        Ok(Cursor::new(before).chain(body).chain(Cursor::new(after)))
    }
}

/// Stores entries, and gives each back exactly as it was.
pub struct EntrySpool {
    records: TextSpool,
    /// Where each record starts, and where the last one ends.
    offsets: Vec<u64>,
}

impl EntrySpool {
    pub fn new(folder: PathBuf) -> Self {
        Self { records: TextSpool::new(folder), offsets: vec![0] }
    }

    pub fn append(&mut self, entries: Vec<PackEntry>) -> Result<()> {
        let mut buffer = String::new();
        for entry in entries {
            let record = serde_json::to_string(&Record::of(entry))?;
            self.offsets.push(self.offsets[self.offsets.len() - 1] + record.len() as u64);
            buffer += &record;
            if buffer.len() >= BUFFER_BYTES {
                self.records.append(&std::mem::take(&mut buffer))?;
            }
        }
        self.records.append(&buffer)
    }

    /// The entry with this index among all that were appended.
    pub fn load(&mut self, index: usize) -> Result<PackEntry> {
        let bytes = self.records.read(self.offsets[index], self.offsets[index + 1])?;
        let record = serde_json::from_slice::<Record>(&bytes).map_err(anyhow::Error::from);
        record.and_then(Record::into_entry).with_context(|| self.records.failure())
    }
}

/// Every field of an entry. No level format would do, since reading one checks and tidies what it finds.
#[derive(Serialize, Deserialize)]
struct Record {
    /// The title, the author and the notes.
    texts: [String; 3],
    rows: Vec<String>,
    snapshots: Vec<Snapshot>,
    /// Each value is JSON text of its own, so that the record adds nothing to its depth of nesting.
    other_fields: Vec<(String, String)>,
    /// For an invalid level, the file, the line and the cause of its error.
    results: Result<Results, (String, Option<usize>, String)>,
}

#[derive(Serialize, Deserialize)]
struct Results {
    solution: Option<String>,
    optimal: bool,
    rating: Option<Rating>,
    unchecked_nodes: Option<u64>,
    score: Option<f64>,
    style: Option<Style>,
    idea: Option<Idea>,
}

impl Record {
    fn of(entry: PackEntry) -> Self {
        let as_text =
            |fields: OtherFields| fields.into_iter().map(|(name, value)| (name, value.to_string())).collect();
        match entry {
            Ok(level) => Self {
                texts: [level.title, level.author, level.notes],
                rows: level.board.rows(),
                snapshots: level.snapshots,
                other_fields: as_text(level.other_fields),
                results: Ok(Results {
                    solution: level.solution.as_ref().map(ToString::to_string),
                    optimal: level.optimal,
                    rating: level.rating,
                    unchecked_nodes: level.unchecked_nodes,
                    score: level.score,
                    style: level.style,
                    idea: level.idea,
                }),
            },
            Err(InvalidLevel { title, author, notes, rows, snapshots, other_fields, error }) => Self {
                texts: [title, author, notes],
                rows,
                snapshots,
                other_fields: as_text(other_fields),
                results: Err((error.file, error.line, error.cause)),
            },
        }
    }

    fn into_entry(self) -> Result<PackEntry> {
        let Self { texts: [title, author, notes], rows, snapshots, other_fields, results } = self;
        let parsed = other_fields.into_iter().map(|(name, text)| Ok((name, serde_json::from_str(&text)?)));
        let other_fields = parsed.collect::<Result<OtherFields>>()?;
        Ok(match results {
            Ok(Results { solution, optimal, rating, unchecked_nodes, score, style, idea }) => {
                let board = Board::from_rows(&rows)?;
                let solution = solution.map(|lurd| Solution::from_lurd(&board, &lurd)).transpose()?;
                Ok(Level {
                    title,
                    author,
                    notes,
                    board,
                    snapshots,
                    solution,
                    optimal,
                    rating,
                    unchecked_nodes,
                    score,
                    style,
                    idea,
                    other_fields,
                })
            }
            Err((file, line, cause)) => {
                let error = InputError::new(&file, line, cause);
                Err(InvalidLevel { title, author, notes, rows, snapshots, other_fields, error })
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::Source;
    use crate::sokoban::Pack;
    use crate::sokoban::formats::read::read_pack_unchecked;

    #[test]
    fn entries_come_back_unchanged_in_any_order_from_memory_and_from_the_file() {
        let nested = format!("{}{}", "[".repeat(126), "]".repeat(126));
        let lines = [
            r######"{"board": ["#####", "#@$.#", "#####*"], "solution": "R", "optimal": true, "score": 0.1}"######,
            &format!(
                r######"{{"board": ["#####", "#@$.#", "#####"], "author": "Ida", "deep": {nested}}}"######
            ),
            r######"{"board": ["#####", "#@$ #"], "notes": "Open", "snapshots": [{"moves": "2r"}]}"######,
        ];
        let mut entries = read_pack_unchecked(&Source::embedded("in", &lines.join("\n"))).unwrap().entries;
        assert_eq!(entries.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, true, false]);
        entries.extend(Pack::built_in("seedlings").unwrap().entries);

        let folder = tempfile::tempdir().unwrap();
        for is_in_file in [false, true] {
            let mut spool = EntrySpool::new(folder.path().to_owned());
            spool.append(entries[..2].to_vec()).unwrap();
            if is_in_file {
                spool.records.file.roll().unwrap();
            }
            assert_eq!(spool.load(0).unwrap(), entries[0]);
            spool.append(entries[2..].to_vec()).unwrap();
            for (index, entry) in entries.iter().enumerate().rev() {
                assert_eq!(&spool.load(index).unwrap(), entry);
            }
            assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        }
    }
}
