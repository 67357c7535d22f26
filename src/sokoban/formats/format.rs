//! The file formats, and how one is recognised by its extension or its content.

use std::path::Path;

use super::lines::reads_as_board;
use crate::sokoban::model::pack::PackEntry;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Xsb,
    Sok,
    Slc,
    Json,
    JsonLines,
    /// The format of DeepMind's Boxoban data set: numbered rectangles, with wall wherever there is no floor.
    Boxoban,
}

impl Format {
    /// The extensions that `named` knows, as a list for an error message.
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

    /// Whether a file can be written one level at a time, after a heading.
    pub fn streams(self) -> bool {
        !matches!(self, Self::Slc | Self::Json)
    }

    /// Whether it is JSON or JSON Lines, which are the only formats that hold ratings.
    pub fn is_json(self) -> bool {
        matches!(self, Self::Json | Self::JsonLines)
    }

    /// Whether the entry is written in this format: it is a valid level, or an invalid one that would read back
    /// unchanged.
    pub(super) fn holds(self, entry: &PackEntry) -> bool {
        match (entry, self) {
            (Ok(_), _) => true,
            (Err(_), Self::Boxoban) => false,
            (Err(invalid), Self::Xsb | Self::Sok) => reads_as_board(&invalid.rows),
            (Err(invalid), _) => !invalid.rows.is_empty(),
        }
    }

    pub fn of_path(path: &Path) -> Option<Self> {
        Self::named(path.extension()?.to_str()?)
    }

    /// Recognises a format by content, since files are often misnamed and standard input has no name.
    pub(super) fn of_text(text: &str) -> Self {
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
