//! Writes a pack in any format, either whole or one level at a time.

use serde::Serialize;

use super::entry_text::EntryText;
use super::format::Format;
use super::json::{EntrySummary, LevelJson, PackJson};
use super::slc::SlcWriter;
use super::text_writer;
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
    let mut writer = PackWriter::new(format);
    let levels: String = pack.entries.iter().map(|entry| writer.entry(entry)).collect();
    let [before, after] = writer.finish(pack);
    before + &levels + &after
}

/// Writes a pack in any format without holding its levels. The caller collects the text of each entry, and
/// puts round it the text that `finish` gives, since some formats open with facts about all of the levels.
pub struct PackWriter {
    format: Format,
    /// The number of entries that have given some text.
    written: usize,
    slc: SlcWriter,
    json: EntrySummary,
}

impl PackWriter {
    pub fn new(format: Format) -> Self {
        Self { format, written: 0, slc: SlcWriter::default(), json: EntrySummary::default() }
    }

    /// The text of the next entry, which is empty if the entry has no place among the levels.
    pub fn entry(&mut self, entry: &PackEntry) -> String {
        let text = match self.format {
            format if !format.holds(entry) => String::new(),
            Format::Slc => self.slc.level(&EntryText::of(entry)),
            Format::Json => self.json.add(entry).map_or_else(String::new, |level| {
                let comma = if self.written == 0 { "" } else { "," };
                to_text(&level).lines().fold(comma.to_owned(), |text, line| text + "\n    " + line)
            }),
            format => write_entry(entry, self.written, format),
        };
        self.written += usize::from(!text.is_empty());
        text
    }

    /// The text before the entries, and the text after them. The entries of `heading` are not used.
    pub fn finish(self, heading: &Pack) -> [String; 2] {
        match self.format {
            Format::Slc => self.slc.finish(heading),
            Format::Json => self.finish_json(heading, |pack| pack),
            format => [write_heading(heading, format), String::new()],
        }
    }

    /// `finish` for a JSON document that has the pack's fields among others.
    pub fn finish_json<D: Serialize>(
        self,
        heading: &Pack,
        document: impl FnOnce(PackJson) -> D,
    ) -> [String; 2] {
        // Only the document's own field has this indentation, and no string holds a bare line end.
        const LEVELS: &str = "\n  \"levels\": [";
        let mut before = to_text(&document(self.json.finish(heading, Vec::new())));
        let after = before.split_off(before.find(LEVELS).map_or(0, |start| start + LEVELS.len()));
        [before, if self.written == 0 { after } else { format!("\n  {after}") }]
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
