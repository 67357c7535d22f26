//! Reading and writing level files: XSB and .sok text, .slc, and our JSON.

mod checksum;
mod credit;
pub mod json;
pub mod level_id;
mod lines;
mod notes;
pub(crate) mod number;
mod omissions;
mod pack_builder;
mod slc;
#[cfg(test)]
mod tests;
mod text_reader;
mod text_writer;

use std::path::Path;

pub use self::omissions::left_out;
use crate::input::{InputError, Source};
use crate::sokoban::model::level::{Level, OtherFields, Pack, PackEntry, Snapshot};
use crate::sokoban::rules::board::{Square, rows_of};
use crate::sokoban::solver;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Xsb,
    Sok,
    Slc,
    Json,
    JsonLines,
    /// Numbered rectangles, with wall wherever there is no floor.
    Boxoban,
}

impl Format {
    pub const EXTENSIONS: &str = "xsb, txt, sok, slc, json, jsonl or boxoban";

    pub fn named(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "xsb" | "txt" => Some(Self::Xsb),
            "sok" => Some(Self::Sok),
            "slc" => Some(Self::Slc),
            "json" => Some(Self::Json),
            "jsonl" => Some(Self::JsonLines),
            "boxoban" => Some(Self::Boxoban),
            _ => None,
        }
    }

    /// Whether a file is a heading and then each level by itself.
    pub fn streams(self) -> bool {
        !matches!(self, Self::Slc | Self::Json)
    }

    /// Only these hold ratings.
    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::JsonLines)
    }

    /// The valid levels, and the invalid ones that would read back as they are.
    fn writable_entries(self, pack: &Pack) -> impl Iterator<Item = &PackEntry> {
        pack.entries.iter().filter(move |entry| match (entry, self) {
            (Ok(_), _) => true,
            (Err(_), Self::Boxoban) => false,
            (Err(invalid), Self::Xsb | Self::Sok) => text_writer::reads_as_board(&invalid.rows),
            (Err(invalid), _) => !invalid.rows.is_empty(),
        })
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }

    /// By content, since files are often misnamed and standard input has no name.
    fn of_text(text: &str) -> Self {
        let start = text.trim_start();
        let opens =
            |prefix: &str| start.get(..prefix.len()).is_some_and(|head| head.eq_ignore_ascii_case(prefix));
        if ["<?xml", "<!", "<SokobanLevels", "<LevelCollection"].into_iter().any(opens) {
            Self::Slc
        } else if start
            .trim_start_matches(|c: char| c == '[' || c.is_whitespace())
            .strip_prefix('{')
            .is_some_and(|rest| rest.trim_start().starts_with(['"', '}']))
        {
            Self::Json
        } else {
            Self::Sok
        }
    }
}

/// What is written of a level, valid or not.
pub struct EntryText<'a> {
    title: &'a str,
    author: &'a str,
    notes: &'a str,
    rows: Vec<String>,
    snapshots: Vec<Snapshot>,
    other_fields: &'a OtherFields,
}

impl<'a> EntryText<'a> {
    fn of(entry: &'a PackEntry) -> Self {
        match entry {
            Ok(level) => Self::of_level(level),
            Err(invalid) => Self {
                title: &invalid.title,
                author: &invalid.author,
                notes: &invalid.notes,
                rows: invalid.rows.clone(),
                snapshots: invalid.snapshots.clone(),
                other_fields: &invalid.other_fields,
            },
        }
    }

    fn of_level(level: &'a Level) -> Self {
        Self {
            title: &level.title,
            author: &level.author,
            notes: &level.notes,
            rows: level.board.rows(),
            snapshots: level.snapshots_and_solution(),
            other_fields: &level.other_fields,
        }
    }
}

/// Reads a pack of at least one entry. A level that is invalid is an entry with its error.
pub fn read(source: &Source) -> Result<Pack, InputError> {
    let mut pack = read_unchecked(source)?;
    solver::recheck_all(&mut pack);
    Ok(pack)
}

/// The same without searching. A level whose file claims more than its checksum covers has neither proof
/// nor rating until `solver::recheck`.
pub fn read_unchecked(source: &Source) -> Result<Pack, InputError> {
    if let Some(word) = Some(source.text.trim()).filter(|word| level_id::has_id_form(word)) {
        let board = level_id::decode(word)
            .ok_or_else(|| source.error("a character of the level ID is wrong or missing"))?;
        let title = "Shared level".to_owned();
        return Ok(Pack { entries: vec![Ok(Level::new(title.clone(), board))], title, ..Pack::default() });
    }
    let path = Path::new(&source.name);
    let read_as = |format| match format {
        Format::Xsb | Format::Sok | Format::Boxoban => text_reader::read(source),
        Format::Slc => slc::read(source),
        Format::Json | Format::JsonLines => json::read(source),
    };
    let by_content = Format::of_text(&source.text);
    let mut pack = read_as(by_content)?;
    if pack.entries.is_empty()
        && by_content == Format::Sok
        && Format::of_path(path).is_some_and(Format::is_json)
    {
        // Too damaged to be known by its content, so let the JSON reader say how.
        pack = read_as(Format::Json)?;
    }
    if pack.entries.is_empty() {
        return Err(source.error("it holds no Sokoban level"));
    }
    if pack.title.is_empty() {
        pack.title = source.stem();
    }
    Ok(pack)
}

/// Writes all of a pack but what `left_out` names.
pub fn write(pack: &Pack, format: Format) -> String {
    let entries = format.writable_entries(pack).enumerate();
    match format {
        Format::Slc => slc::write(pack),
        Format::Json => crate::input::json::to_text(&json::PackJson::of(pack)),
        _ => entries.fold(write_heading(pack, format), |text, (place, entry)| {
            text + &write_entry(entry, place, format)
        }),
    }
}

/// This and `write_entry` are for a format that streams.
pub fn write_heading(pack: &Pack, format: Format) -> String {
    if matches!(format, Format::Xsb | Format::Sok) {
        text_writer::heading(pack, format)
    } else {
        String::new()
    }
}

pub fn write_entry(entry: &PackEntry, place: usize, format: Format) -> String {
    match (format, entry) {
        (Format::Xsb | Format::Sok, _) => text_writer::level(&EntryText::of(entry), place + 1, format),
        (Format::Boxoban, Ok(level)) => {
            let solid = |square: &Square| Square { wall: !square.inside, ..*square };
            let squares: Vec<Square> = level.board.squares().iter().map(solid).collect();
            format!(
                "; {place}\n{}\n\n",
                rows_of(&squares, level.board.width(), Some(level.board.player())).join("\n")
            )
        }
        _ => {
            let stored =
                entry.as_ref().map_or_else(|_| json::LevelJson::of_entry(entry), json::LevelJson::of);
            serde_json::to_string(&stored).unwrap_or_default() + "\n"
        }
    }
}
