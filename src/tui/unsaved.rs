//! The one rule for unsaved work: what a person has changed is never dropped unless they say so.
//!
//! A screen tells what it has that is not on disk. Before that would be left or replaced, the
//! person is asked. Where nobody can be asked, as after a signal, it is saved.

use std::path::PathBuf;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::input::Input;
use super::screen::{Context, KeyHint, SaveReason, Screen};
use super::theme::Theme;
use super::widgets::{dialog, paragraph};
use crate::store::Store;

/// What the user was doing when asked about unsaved work. It goes ahead once they save or discard.
pub enum Pending {
    Back,
    Quit,
    /// An input that the screen is given again.
    Input(Input),
}

/// Discarding is `x`, not `d` or `n`. The screens use those, and a key that is held down would discard work.
pub const ANSWERS: [KeyHint; 3] = [
    KeyHint::new("s", "save", "Save, and go on"),
    KeyHint::new("x", "discard", "Discard the changes, and go on"),
    KeyHint::new("Esc", "stay", "Stay here"),
];

pub fn draw_question(what: &str, area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let width = 52.min(area.width.saturating_sub(4));
    let lines = [
        paragraph(&format!("You have not saved {what}."), width, theme.text),
        paragraph("Press s to save, x to discard, or Esc to stay.", width, theme.accent),
    ];
    dialog("Unsaved changes", lines.concat(), width, area, buffer, theme);
}

/// Work that could not be saved in the library while the program was ending.
#[derive(Debug, PartialEq, thiserror::Error)]
#[error("{what} could not be saved: {cause}{}", copy.as_ref().map_or(String::new(), |folder| {
    format!("; there is a copy, which opens with TREEWRIGHT_HOME={}", folder.display())
}))]
pub struct SaveError {
    what: &'static str,
    cause: String,
    /// The temporary folder that it was saved in instead, if one could be written.
    copy: Option<PathBuf>,
}

/// Saves a screen's unsaved work without asking, and returns a message that says where it went.
pub fn rescue(screen: &mut dyn Screen, context: &mut Context) -> Option<Result<String, SaveError>> {
    let what = screen.unsaved()?;
    if let Some(confirmation) = screen.save_work(SaveReason::Automatic, context) {
        return Some(Ok(format!("You had not saved {what}. {confirmation}")));
    }
    let cause = context.notice.take().unwrap_or_default();
    let copy = tempfile::Builder::new().prefix("treewright-unsaved-").tempdir().ok().and_then(|folder| {
        let library = std::mem::replace(&mut context.store, Store::at(folder.path()));
        let confirmation = screen.save_work(SaveReason::Automatic, context);
        context.store = library;
        confirmation.map(|_| folder.keep())
    });
    Some(Err(SaveError { what, cause, copy }))
}
