//! Our JSON: what `--json` prints and what the library stores. The reader also takes JSON Lines
//! with one level a line.

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::collector::{Collector, Row};
use crate::input::{InputError, LineCounter, Source, json, printable, single_line};
use crate::sokoban::solver::Status;
use crate::sokoban::{Band, Board, BrokenLevel, Level, Origin, Pack, Rating, Solution, code};

pub const VERSION: u32 = 1;
const MAX_LEVEL_BYTES: usize = 4 << 20;

#[derive(Serialize, Deserialize)]
pub struct PackRecord<L = LevelRecord> {
    #[serde(default)]
    version: u32,
    #[serde(default)]
    title: Option<String>,
    seed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    author: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    notes: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<Origin>,
    pub levels: Vec<L>,
}

#[derive(Default, Serialize, Deserialize)]
pub struct LevelRecord {
    title: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    author: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    notes: Option<String>,
    board: Vec<String>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    id: Option<String>,
    solution: Option<String>,
    #[serde(skip_deserializing)]
    pushes: Option<usize>,
    #[serde(skip_deserializing)]
    moves: Option<usize>,
    #[serde(default)]
    optimal: bool,
    difficulty: Option<f64>,
    /// False where the solver gave up, so that detour and nodes are lower limits and the difficulty an estimate.
    #[serde(default)]
    difficulty_exact: bool,
    detour: Option<u32>,
    nodes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<f64>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    status: Option<Status>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    error: Option<String>,
}

fn filled(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}

impl PackRecord {
    /// The pack with its valid levels.
    pub fn of(pack: &Pack) -> Self {
        Self {
            version: VERSION,
            title: Some(pack.title.clone()),
            seed: pack.seed,
            author: filled(&pack.author),
            notes: filled(&pack.notes),
            origin: pack.origin.clone(),
            levels: pack.levels().map(LevelRecord::of).collect(),
        }
    }
}

impl LevelRecord {
    pub fn of(level: &Level) -> Self {
        let solution = level.solution.as_ref();
        Self {
            title: Some(level.title.clone()),
            author: filled(&level.author),
            notes: filled(&level.notes),
            board: level.board.rows(),
            id: Some(code::encode(&level.board)),
            solution: solution.map(ToString::to_string),
            pushes: solution.map(|solution| solution.pushes()),
            moves: solution.map(|solution| solution.moves()),
            optimal: level.optimal,
            difficulty: level.difficulty(),
            difficulty_exact: level.rating.is_some_and(|rating| rating.complete),
            detour: level.rating.map(|rating| rating.detour),
            nodes: level.rating.map(|rating| rating.nodes),
            score: level.score,
            ..Self::default()
        }
    }

    pub fn of_broken(broken: &BrokenLevel) -> Self {
        Self {
            title: Some(broken.title.clone()),
            board: broken.rows.clone(),
            error: Some(printable(&broken.error.to_string())),
            ..Self::default()
        }
    }

    pub fn with_status(self, status: Status) -> Self {
        Self { status: Some(status), ..self }
    }

    /// For a level that we stored ourselves. `None` if its board is not valid.
    pub fn into_level(self) -> Option<Level> {
        let board = Board::from_rows(&self.board).ok()?;
        let solution = self.solution.as_ref().and_then(|lurd| Solution::from_lurd(&board, lurd).ok());
        let (rating, optimal) = (self.rating(), self.optimal && solution.is_some());
        Some(Level {
            solution,
            optimal,
            rating,
            ..Level::new(single_line(&self.title.unwrap_or_default()), board)
        })
    }

    fn rating(&self) -> Option<Rating> {
        let difficulty = self.difficulty.filter(|value| Band::ANY.contains(*value))?;
        Some(Rating { difficulty, nodes: self.nodes?, detour: self.detour?, complete: self.difficulty_exact })
    }
}

pub(super) fn read(source: &Source) -> Result<Pack, InputError> {
    let mut collector = Collector::new(source);
    let first_line = source.text.trim_start().lines().next().unwrap_or_default();
    if first_line.len() <= MAX_LEVEL_BYTES && serde_json::from_str::<LevelRecord>(first_line).is_ok() {
        for (line, text) in source.filled_lines() {
            read_level(&mut collector, line, text)?;
        }
        return Ok(collector.pack);
    }

    let record: PackRecord<&RawValue> = json::parse_versioned(source, VERSION)?;
    let mut lines = LineCounter::new(&source.text);
    for level in record.levels {
        let offset = level.get().as_ptr().addr() - source.text.as_ptr().addr();
        read_level(&mut collector, lines.line_of(offset), level.get())?;
    }
    Ok(Pack {
        title: single_line(&record.title.unwrap_or_default()),
        author: single_line(&record.author.unwrap_or_default()),
        notes: printable(record.notes.unwrap_or_default().trim()),
        seed: record.seed,
        origin: record.origin,
        ..collector.pack
    })
}

fn read_level(collector: &mut Collector<'_>, line: usize, text: &str) -> Result<(), InputError> {
    if text.len() > MAX_LEVEL_BYTES {
        return Err(collector.source.error_at(line, "a level is larger than the limit of 4 MB"));
    }
    let record: LevelRecord = match serde_json::from_str(text) {
        Ok(record) => record,
        Err(error) => {
            let broken =
                collector.broken(line + error.line().saturating_sub(1), "", &[], &json::cause(&error));
            return collector.add(line, Err(broken));
        }
    };
    let rows = locate_rows(line, text, &record.board);
    let mut entry = collector.entry(line, record.title.as_deref().unwrap_or_default(), &rows)?;
    if let Ok(level) = &mut entry {
        if let Some(lurd) = &record.solution
            && let Err(error) = collector.offer_moves(line, level, lurd)?
        {
            collector.warn_of_solution(line, &error);
        }
        level.optimal = record.optimal && level.solution.is_some();
        level.rating = record.rating();
        level.score = record.score;
        level.author = single_line(&record.author.unwrap_or_default());
        level.notes = printable(record.notes.unwrap_or_default().trim());
    }
    collector.add(line, entry)
}

/// Pairs each row with its line, given the level's own text and the line on which that starts.
fn locate_rows(line: usize, text: &str, rows: &[String]) -> Vec<Row> {
    #[derive(Deserialize)]
    struct RawBoard<'a> {
        #[serde(borrow)]
        board: Vec<&'a RawValue>,
    }
    let raw = serde_json::from_str(text).map_or(Vec::new(), |raw: RawBoard<'_>| raw.board);
    let mut lines = LineCounter::new(text);
    let offsets = raw.iter().map(|row| row.get().as_ptr().addr() - text.as_ptr().addr());
    offsets.map(|offset| line + lines.line_of(offset) - 1).zip(rows.iter().cloned()).collect()
}
