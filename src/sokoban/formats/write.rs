//! Writes a pack in any format, either whole or one level at a time.

use super::entry_text::EntryText;
use super::format::Format;
use super::json::{LevelJson, PackJson};
use super::{slc, text_writer};
use crate::input::json::to_text;
use crate::sokoban::model::pack::{Pack, PackEntry};
use crate::sokoban::rules::board::{Square, rows_of};
use crate::sokoban::solver::outcome::Outcome;

impl Pack {
    /// The pack as XSB text, which most Sokoban programs read. It has the titles, notes and solutions, but
    /// not the difficulties.
    pub fn to_xsb(&self) -> String {
        write_pack(self, Format::Xsb)
    }

    /// The pack as Treewright's JSON, which holds all of it.
    pub fn to_json(&self) -> String {
        write_pack(self, Format::Json)
    }
}

impl Outcome {
    /// The level as a JSON object with its solution, its difficulty and the `status`. It is one line, and
    /// also a level file that [`Pack::parse`] reads.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&LevelJson::with_status(&self.level, self.status)).unwrap_or_default()
    }
}

/// The pack as text. `omissions::left_out` lists what the format cannot hold.
pub fn write_pack(pack: &Pack, format: Format) -> String {
    let entries = format.writable_entries(pack).enumerate();
    match format {
        Format::Slc => slc::write(pack),
        Format::Json => to_text(&PackJson::of(pack)),
        _ => entries.fold(write_heading(pack, format), |text, (index, entry)| {
            text + &write_entry(entry, index, format)
        }),
    }
}

/// What comes before the first level, in a format that `streams`.
pub fn write_heading(pack: &Pack, format: Format) -> String {
    if matches!(format, Format::Xsb | Format::Sok) {
        text_writer::heading(pack, format)
    } else {
        String::new()
    }
}

/// One level, in a format that `streams`. `index` is its place in the file, counted from 0.
pub fn write_entry(entry: &PackEntry, index: usize, format: Format) -> String {
    match (format, entry) {
        (Format::Xsb | Format::Sok, _) => text_writer::level(&EntryText::of(entry), index + 1, format),
        (Format::Boxoban, Ok(level)) => {
            let solid = |square: &Square| Square { wall: !square.inside, ..*square };
            let squares: Vec<Square> = level.board.squares().iter().map(solid).collect();
            format!(
                "; {index}\n{}\n\n",
                rows_of(&squares, level.board.width(), Some(level.board.player())).join("\n")
            )
        }
        _ => {
            let json = entry.as_ref().map_or_else(|_| LevelJson::of_entry(entry), LevelJson::of);
            serde_json::to_string(&json).unwrap_or_default() + "\n"
        }
    }
}
