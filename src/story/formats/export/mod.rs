//! Writes a story as text, Markdown, Twee 3, ink or JSON, and a gamebook as the last three. Characters that a
//! format would take for markup are escaped, since a domain's names may hold any.

mod escape;
mod ink;
mod prose;
mod twee;

use crate::input::json;
use crate::story::gamebook::Gamebook;
use crate::story::result::Story;

pub use self::prose::{text_before_reveal, wrapped};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Twee,
    Ink,
    Json,
}

impl Format {
    pub const EXTENSIONS: &str = "txt, md, twee, ink or json";

    pub fn named(extension: &str) -> Option<Self> {
        match extension.to_lowercase().as_str() {
            "txt" | "text" => Some(Self::Text),
            "md" | "markdown" => Some(Self::Markdown),
            "twee" | "tw" => Some(Self::Twee),
            "ink" => Some(Self::Ink),
            "json" => Some(Self::Json),
            _ => None,
        }
    }
}

/// The formats that can hold choices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GamebookFormat {
    Twee,
    Ink,
    Json,
}

impl GamebookFormat {
    pub fn named(extension: &str) -> Option<Self> {
        match Format::named(extension)? {
            Format::Twee => Some(Self::Twee),
            Format::Ink => Some(Self::Ink),
            Format::Json => Some(Self::Json),
            Format::Text | Format::Markdown => None,
        }
    }
}

pub fn write(story: &Story, format: Format) -> String {
    match format {
        Format::Text => prose::text(story),
        Format::Markdown => prose::markdown(story),
        Format::Twee => twee::write(&Gamebook::straight(story)),
        Format::Ink => ink::write(&Gamebook::straight(story)),
        Format::Json => story.to_json(),
    }
}

pub fn write_gamebook(book: &Gamebook, format: GamebookFormat) -> String {
    match format {
        GamebookFormat::Twee => twee::write(book),
        GamebookFormat::Ink => ink::write(book),
        GamebookFormat::Json => json::to_text(book),
    }
}
