//! Lays out a notebook, for the game and the reader.

use std::collections::BTreeSet;

use ratatui::text::Line;

use crate::input::single_line;
use crate::story::model::english::capitalised;
use crate::story::mystery::Note;
use crate::tui::theme::Theme;
use crate::tui::widgets::{hanging, paragraph};

/// The mark of a new note.
pub const NEW: &str = "★";

/// The notes about nobody, and then those about each suspect under their name.
pub fn notebook_lines(
    notes: &[Note],
    is_new: impl Fn(&Note) -> bool,
    width: u16,
    theme: &Theme,
) -> Vec<Line<'static>> {
    if notes.is_empty() {
        return paragraph("Nothing is noted yet.", width, theme.dim);
    }
    let headings: BTreeSet<_> = notes.iter().map(|note| note.about.as_deref()).collect();
    let mut lines = Vec::new();
    for about in headings {
        lines.extend(paragraph(&capitalised(&single_line(about.unwrap_or_default())), width, theme.strong));
        for note in notes.iter().filter(|note| note.about.as_deref() == about) {
            let (mark, style) = if is_new(note) { (NEW, theme.gold) } else { ("·", theme.text) };
            lines.extend(hanging(mark, &single_line(&note.text), width, style));
        }
    }
    lines
}
