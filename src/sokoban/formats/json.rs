//! Treewright's JSON, in which packs are printed and stored. The reader also takes JSON Lines with one level
//! on each line, and a bare list of levels.

use std::collections::HashMap;

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::value::RawValue;

use super::entry_text::EntryText;
use super::format::Format;
use super::number::lenient;
use super::pack_builder::{Annotations, NumberedRow, PackBuilder};
use super::{checksum, level_id};
use crate::anytime::Stop;
use crate::input::{InputError, LineCounter, Source, json, printable, single_line};
use crate::sokoban::difficulty::band::Band;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::model::idea::Idea;
use crate::sokoban::model::level::{Level, OtherFields, Snapshot};
use crate::sokoban::model::pack::{Origin, Pack, PackEntry};
use crate::sokoban::model::style::Style;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::solver::claims;
use crate::sokoban::solver::outcome::Status;

pub const VERSION: u32 = 1;
const MAX_LEVEL_BYTES: usize = 4 << 20;
/// The fields of a pack that Treewright writes, including those that a report adds. Any other field is kept
/// as it is.
const PACK_FIELDS: &str =
    "version title seed author email url notes remarks origin checksum levels invalid_levels name problems";
/// The same for the fields of a level.
const LEVEL_FIELDS: &str = "number title author notes board id solution pushes moves optimal difficulty \
    difficulty_exact difficulty_at_least detour nodes score snapshots status error checksum";

/// A pack as JSON. The reader takes the levels as raw text, so that one damaged level does not make the whole
/// file fail.
#[derive(Serialize, Deserialize)]
pub struct PackJson<L = LevelJson> {
    #[serde(default)]
    version: u32,
    #[serde(default)]
    title: Option<String>,
    seed: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    author: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    email: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    url: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    notes: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    remarks: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    origin: Option<Origin>,
    #[serde(skip_serializing_if = "Option::is_none")]
    checksum: Option<String>,
    #[serde(flatten, skip_deserializing)]
    other_fields: OtherFields,
    levels: Vec<L>,
    /// These are kept apart so that a script can assume that every one of `levels` is playable.
    #[serde(default = "Vec::new", skip_serializing_if = "Vec::is_empty")]
    invalid_levels: Vec<L>,
}

/// A level as JSON. The fields that are not deserialized are computed again from the board and the solution.
#[derive(Default, Serialize, Deserialize)]
pub struct LevelJson {
    /// The place of an invalid level among all levels, from 1.
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    number: Option<usize>,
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
    /// This, `detour` and `nodes` are read leniently. A search can compute them again, so a bad value should
    /// not make the level invalid.
    #[serde(default, deserialize_with = "lenient")]
    difficulty: Option<f64>,
    /// False where the solver gave up, so that detour and nodes are lower limits and the difficulty an
    /// estimate.
    #[serde(default)]
    difficulty_exact: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    difficulty_at_least: Option<f64>,
    #[serde(default, deserialize_with = "lenient")]
    detour: Option<u32>,
    #[serde(default, deserialize_with = "lenient")]
    nodes: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    score: Option<f64>,
    /// A value that is not one of our styles is kept among `other_fields` instead.
    #[serde(default, deserialize_with = "level_style", skip_serializing_if = "Option::is_none")]
    style: Option<Style>,
    /// The same holds for a value that is not one of our ideas.
    #[serde(default, deserialize_with = "level_idea", skip_serializing_if = "Option::is_none")]
    idea: Option<Idea>,
    /// Left out if the only snapshot is `solution` itself.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    snapshots: Vec<Snapshot>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    status: Option<Status>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    error: Option<String>,
    /// Present only for a level that is stored by itself. A pack has one checksum for all of its levels.
    #[serde(skip_serializing_if = "Option::is_none")]
    checksum: Option<String>,
    #[serde(flatten, skip_deserializing)]
    other_fields: OtherFields,
}

fn level_style<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Style>, D::Error> {
    Ok(serde_json::Value::deserialize(deserializer)?.as_str().and_then(Style::of_level))
}

fn level_idea<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Idea>, D::Error> {
    Ok(serde_json::Value::deserialize(deserializer)?.as_str().and_then(|key| key.parse().ok()))
}

fn non_empty(text: &str) -> Option<String> {
    (!text.is_empty()).then(|| text.to_owned())
}

/// What a pack's JSON needs to know of its entries, besides the list of the valid ones.
#[derive(Default)]
pub(super) struct EntrySummary {
    count: usize,
    digest: checksum::ClaimsDigest,
    invalid_levels: Vec<LevelJson>,
}

impl EntrySummary {
    /// Takes note of the next entry, and returns its JSON if it belongs among the `levels`.
    pub(super) fn add(&mut self, entry: &PackEntry) -> Option<LevelJson> {
        if !Format::Json.holds(entry) {
            return None;
        }
        self.count += 1;
        let json = LevelJson::of_entry(entry);
        let Ok(level) = entry else {
            self.invalid_levels.push(LevelJson { number: Some(self.count), ..json });
            return None;
        };
        self.digest.add(level);
        Some(json)
    }

    /// The JSON of a pack with these entries. Those of `heading` are not used.
    pub(super) fn finish(self, heading: &Pack, levels: Vec<LevelJson>) -> PackJson {
        PackJson {
            invalid_levels: self.invalid_levels,
            ..PackJson::with_levels(heading, levels, self.digest.finish())
        }
    }
}

impl PackJson {
    pub fn of(pack: &Pack) -> Self {
        let mut summary = EntrySummary::default();
        let levels = pack.entries.iter().filter_map(|entry| summary.add(entry)).collect();
        summary.finish(pack, levels)
    }

    /// A report from the solver. Every entry, valid or not, is among the `levels`, with its status.
    pub fn with_statuses(pack: &Pack, statuses: &[Status]) -> Self {
        let with_status = |(entry, &status)| LevelJson { status: Some(status), ..LevelJson::of_entry(entry) };
        Self::with_levels(
            pack,
            pack.entries.iter().zip(statuses).map(with_status).collect(),
            checksum::of(pack.levels()),
        )
    }

    fn with_levels(pack: &Pack, levels: Vec<LevelJson>, checksum: Option<String>) -> Self {
        Self {
            version: VERSION,
            title: Some(pack.title.clone()),
            seed: pack.seed,
            author: non_empty(&pack.author),
            email: non_empty(&pack.email),
            url: non_empty(&pack.url),
            notes: non_empty(&pack.notes),
            remarks: non_empty(&pack.remarks),
            origin: pack.origin.clone(),
            checksum,
            other_fields: pack.other_fields.clone(),
            levels,
            invalid_levels: Vec::new(),
        }
    }
}

impl LevelJson {
    /// A level that is stored by itself, and so has a checksum of its own.
    pub fn of(level: &Level) -> Self {
        Self { checksum: checksum::of([level]), ..Self::in_pack(level) }
    }

    /// For a level that is printed by itself, with how the solver fared on it.
    pub(super) fn with_status(level: &Level, status: Status) -> Self {
        Self { status: Some(status), ..Self::of(level) }
    }

    pub(super) fn of_entry(entry: &PackEntry) -> Self {
        match entry {
            Ok(level) => Self::in_pack(level),
            Err(invalid) => Self {
                error: Some(printable(&invalid.error.to_string())),
                ..Self::of_text(EntryText::of(entry))
            },
        }
    }

    fn of_text(text: EntryText<'_>) -> Self {
        Self {
            title: Some(text.title.to_owned()),
            author: non_empty(text.author),
            notes: non_empty(text.notes),
            board: text.rows,
            snapshots: text.snapshots,
            other_fields: text.other_fields.clone(),
            ..Self::default()
        }
    }

    /// A level without a checksum, since its pack has one for all the levels.
    fn in_pack(level: &Level) -> Self {
        let (solution, mut text) = (level.solution.as_ref(), EntryText::of_level(level));
        if solution
            .is_some_and(|best| text.snapshots == [Snapshot::new(Snapshot::SOLUTION, best.to_string())])
        {
            text.snapshots.clear();
        }
        Self {
            id: Some(level_id::encode(&level.board)),
            solution: solution.map(ToString::to_string),
            pushes: solution.map(|solution| solution.pushes()),
            moves: solution.map(|solution| solution.moves()),
            optimal: level.optimal,
            difficulty: level.difficulty(),
            difficulty_exact: level.rating.is_some_and(|rating| rating.complete),
            difficulty_at_least: level.rating.filter(|rating| !rating.complete).map(|rating| rating.at_least),
            detour: level.rating.map(|rating| rating.detour),
            nodes: level.rating.map(|rating| rating.nodes),
            score: level.score,
            style: level.style.filter(|_| !level.other_fields.contains_key("style")),
            idea: level.idea.filter(|_| !level.other_fields.contains_key("idea")),
            ..Self::of_text(text)
        }
    }

    /// Reads back a generated level that was stored by itself. `None` if its board is not valid.
    pub fn into_level(self) -> Option<Level> {
        let board = Board::from_rows(&self.board).ok()?;
        let solution = self.solution.as_ref().and_then(|lurd| Solution::from_lurd(&board, lurd).ok());
        let mut level =
            Level { solution, ..Level::new(single_line(self.title.as_deref().unwrap_or_default()), board) };
        self.copy_claims_to(&mut level);
        checksum::verify(self.checksum.as_deref(), vec![&mut level]);
        claims::recheck(&mut level, &Stop::default());
        Some(level)
    }

    /// Copies the proof, the rating, the score, the style and the idea. The first two must not be trusted until
    /// `checksum::verify` has been called.
    fn copy_claims_to(&self, level: &mut Level) {
        (level.optimal, level.rating) = (self.optimal && level.solution.is_some(), self.rating());
        level.score = self.score;
        level.style = self.style;
        if self.style.is_some() {
            level.other_fields.remove("style");
        }
        level.idea = self.idea;
        if self.idea.is_some() {
            level.other_fields.remove("idea");
        }
    }

    fn rating(&self) -> Option<Rating> {
        let difficulty = self.difficulty.filter(|value| Band::ANY.contains(*value))?;
        Some(Rating {
            difficulty,
            nodes: self.nodes?,
            detour: self.detour?,
            complete: self.difficulty_exact,
            at_least: self.difficulty_at_least.unwrap_or(difficulty),
        })
    }
}

type RawFields<'a> = HashMap<String, &'a RawValue>;

fn raw_fields(object: &str) -> RawFields<'_> {
    serde_json::from_str(object).unwrap_or_default()
}

fn other_fields(fields: &RawFields<'_>, known: &str) -> OtherFields {
    let others = fields.iter().filter(|(name, _)| !known.split(' ').any(|field| field == *name));
    others.filter_map(|(name, value)| Some((name.clone(), serde_json::from_str(value.get()).ok()?))).collect()
}

/// Pairs the text of each value with the line of `text` on which it begins. The values must be slices of
/// `text`, in order.
fn with_lines<'a>(text: &str, values: &[&'a RawValue]) -> Vec<(usize, &'a str)> {
    let mut lines = LineCounter::new(text);
    let values = values.iter().map(|value| value.get());
    values.map(|value| (lines.line_of(value.as_ptr().addr() - text.as_ptr().addr()), value)).collect()
}

pub(super) fn read(source: &Source) -> Result<Pack, InputError> {
    let mut builder = PackBuilder::new(source);
    let first_line = source.text.trim_start().lines().next().unwrap_or_default();
    if first_line.len() <= MAX_LEVEL_BYTES && raw_fields(first_line).contains_key("board") {
        return read_separate_levels(builder, source.non_blank_lines().collect());
    }
    if first_line.starts_with('[') {
        let levels: Vec<&RawValue> = json::parse_versioned(source, VERSION)?;
        return read_separate_levels(builder, with_lines(&source.text, &levels));
    }

    let parsed: PackJson<&RawValue> = json::parse_versioned(source, VERSION)?;
    let mut valid = with_lines(&source.text, &parsed.levels).into_iter();
    for (line, text) in with_lines(&source.text, &parsed.invalid_levels) {
        let number = raw_fields(text).get("number").and_then(|number| number.get().parse().ok());
        let before = number.unwrap_or(usize::MAX).saturating_sub(builder.pack.entries.len() + 1);
        for (line, text) in valid.by_ref().take(before).chain([(line, text)]) {
            read_level(&mut builder, line, text)?;
        }
    }
    for (line, text) in valid {
        read_level(&mut builder, line, text)?;
    }
    checksum::verify(parsed.checksum.as_deref(), builder.pack.entries.iter_mut().flatten().collect());
    let [title, author, email, url] = [parsed.title, parsed.author, parsed.email, parsed.url]
        .map(|text| single_line(&text.unwrap_or_default()));
    let [notes, remarks] =
        [parsed.notes, parsed.remarks].map(|text| printable(text.unwrap_or_default().trim()));
    Ok(Pack {
        title,
        author,
        email,
        url,
        notes,
        remarks,
        other_fields: other_fields(&raw_fields(&source.text), PACK_FIELDS),
        seed: parsed.seed,
        origin: parsed.origin,
        ..builder.pack
    })
}

/// Reads levels that have no pack around them. Each comes with the number of its line, and has its own
/// checksum.
fn read_separate_levels(
    mut builder: PackBuilder<'_>,
    levels: Vec<(usize, &str)>,
) -> Result<Pack, InputError> {
    for (line, text) in levels {
        let own_checksum = read_level(&mut builder, line, text)?;
        checksum::verify(
            own_checksum.as_deref(),
            builder.pack.entries.last_mut().into_iter().flatten().collect(),
        );
    }
    Ok(builder.pack)
}

/// Adds one level with its unverified claims. Returns the level's own checksum, if it has one.
fn read_level(builder: &mut PackBuilder<'_>, line: usize, text: &str) -> Result<Option<String>, InputError> {
    if text.len() > MAX_LEVEL_BYTES {
        return Err(builder.source.error_at(line, "a level is larger than the limit of 4 MB"));
    }
    let mut parsed: LevelJson = match serde_json::from_str(text) {
        Ok(parsed) => parsed,
        Err(error) => {
            let invalid =
                builder.invalid(line + error.line().saturating_sub(1), "", &[], &json::cause(&error));
            return builder.add(line, Err(invalid), Annotations::default()).map(|()| None);
        }
    };
    let fields = raw_fields(text);
    let lines_of = |field: &str| {
        let values: Option<Vec<&RawValue>> =
            fields.get(field).and_then(|list| serde_json::from_str(list.get()).ok());
        let lines = with_lines(text, &values.unwrap_or_default()).into_iter();
        lines.map(|(within, _)| line + within - 1).chain(std::iter::repeat(line))
    };
    let rows: Vec<NumberedRow> = lines_of("board").zip(std::mem::take(&mut parsed.board)).collect();
    let entry = builder.entry(line, parsed.title.as_deref().unwrap_or_default(), &rows)?;
    let mut annotations = Annotations {
        author: parsed.author.take().unwrap_or_default(),
        notes: parsed.notes.take().unwrap_or_default(),
        snapshots: lines_of("snapshots").zip(std::mem::take(&mut parsed.snapshots)).collect(),
        solution: parsed.solution.take(),
        other_fields: other_fields(&fields, LEVEL_FIELDS),
    };
    // Treewright writes these fields itself. If a file uses one for something else, its value is kept under
    // another name.
    for name in ["id", "number", "status", "pushes", "moves", "difficulty", "detour", "nodes"] {
        let value =
            fields.get(name).and_then(|value| serde_json::from_str::<serde_json::Value>(value.get()).ok());
        let is_ours = |value: &serde_json::Value| match (name, value.as_str()) {
            ("id" | "number", text) => entry.is_err() || text.is_some_and(level_id::has_id_form),
            ("status", text) => {
                text.is_some_and(|text| ["solved", "unsolvable", "timeout", "invalid"].contains(&text))
            }
            (_, Some(text)) => text.parse::<f64>().is_ok(),
            (_, None) => value.is_number() || value.is_null(),
        };
        annotations
            .other_fields
            .extend(value.filter(|value| !is_ours(value)).map(|value| (format!("original_{name}"), value)));
    }
    builder.add(line, entry, annotations)?;
    if let Some(Ok(level)) = builder.pack.entries.last_mut() {
        parsed.copy_claims_to(level);
    }
    Ok(parsed.checksum)
}
