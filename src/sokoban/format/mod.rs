//! Reading and writing level files: XSB and .sok text, .slc, and our JSON.

mod collector;
pub mod json;
mod lines;
mod notes;
mod slc;
#[cfg(test)]
mod tests;
mod text_reader;
mod text_writer;

use std::path::Path;

use super::{Level, Pack, Square, board, code};
use crate::input::{InputError, Source};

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
        } else if start.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}'])) {
            Self::Json
        } else {
            Self::Sok
        }
    }
}

/// Reads a pack of at least one entry. A level that is invalid is an entry with its error.
pub fn read(source: &Source) -> Result<Pack, InputError> {
    if let Some(word) = Some(source.text.trim()).filter(|word| code::looks_like(word)) {
        let board = code::decode(word)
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
    if pack.entries.is_empty() && by_content == Format::Sok && Format::of_path(path) == Some(Format::Json) {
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

/// Writes the valid levels of a pack.
pub fn write(pack: &Pack, format: Format) -> String {
    match format {
        Format::Slc => slc::write(pack),
        Format::Json => crate::input::json::to_text(&json::PackRecord::of(pack)),
        _ => pack.levels().enumerate().fold(write_heading(pack, format), |text, (place, level)| {
            text + &write_level(level, place, format)
        }),
    }
}

/// This and `write_level` are for a format that streams.
pub fn write_heading(pack: &Pack, format: Format) -> String {
    if matches!(format, Format::Xsb | Format::Sok) { text_writer::heading(pack) } else { String::new() }
}

pub fn write_level(level: &Level, place: usize, format: Format) -> String {
    match format {
        Format::Xsb => text_writer::level(level, place + 1, "; "),
        Format::Sok => text_writer::level(level, place + 1, ""),
        Format::Boxoban => {
            let solid = |square: &Square| Square { wall: !square.inside, ..*square };
            let squares: Vec<Square> = level.board.squares().iter().map(solid).collect();
            format!(
                "; {place}\n{}\n\n",
                board::rows_of(&squares, level.board.width(), Some(level.board.player())).join("\n")
            )
        }
        _ => serde_json::to_string(&json::LevelRecord::of(level)).unwrap_or_default() + "\n",
    }
}
