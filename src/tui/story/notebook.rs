//! Lays out a notebook, for the game and the reader.

use ratatui::text::Line;

use crate::input::single_line;
use crate::story::model::english::capitalised;
use crate::story::mystery::Note;
use crate::tui::theme::Theme;
use crate::tui::widgets::{hanging, paragraph};

/// The notes about nobody, and then those about each suspect under their name. New ones are marked with a star.
pub fn notebook_lines(
    notes: &[Note],
    is_new: impl Fn(&Note) -> bool,
    width: u16,
    theme: &Theme,
) -> Vec<Line<'static>> {
    if notes.is_empty() {
        return paragraph("Nothing is noted yet.", width, theme.dim);
    }
    let mut headings = vec![None];
    for about in notes.iter().map(|note| note.about.as_deref()) {
        if !headings.contains(&about) {
            headings.push(about);
        }
    }
    let mut lines = Vec::new();
    for about in headings {
        lines.extend(paragraph(&capitalised(&single_line(about.unwrap_or_default())), width, theme.strong));
        for note in notes.iter().filter(|note| note.about.as_deref() == about) {
            let (mark, style) = if is_new(note) { ("★", theme.gold) } else { ("·", theme.text) };
            lines.extend(hanging(mark, &single_line(&note.text), width, style));
        }
    }
    lines
}
