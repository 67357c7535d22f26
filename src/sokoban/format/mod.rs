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

use super::Pack;
use crate::input::{InputError, Source};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Xsb,
    Sok,
    Slc,
    Json,
}

impl Format {
    pub const EXTENSIONS: &str = "xsb, txt, sok, slc or json";

    pub fn named(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "xsb" | "txt" => Some(Self::Xsb),
            "sok" => Some(Self::Sok),
            "slc" => Some(Self::Slc),
            "json" => Some(Self::Json),
            _ => None,
        }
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
    let path = Path::new(&source.name);
    let read_as = |format| match format {
        Format::Xsb | Format::Sok => text_reader::read(source),
        Format::Slc => slc::read(source),
        Format::Json => json::read(source),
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
        Format::Xsb => text_writer::write(pack, "; "),
        Format::Sok => text_writer::write(pack, ""),
        Format::Slc => slc::write(pack),
        Format::Json => crate::input::json::to_text(&json::PackRecord::of(pack)),
    }
}
