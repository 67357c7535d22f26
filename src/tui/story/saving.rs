//! Saves a story from the studio or the reader.

use std::cell::Cell;

use crate::story::Story;
use crate::tui::screen::Context;

/// Saves the story in the library unless `is_saved` is set, and returns the message to show. `None` if it
/// failed, which has been reported.
pub fn save_once(story: &Story, is_saved: &Cell<bool>, context: &mut Context) -> Option<String> {
    if is_saved.get() {
        return Some("It is saved already.".to_owned());
    }
    let name = context.or_report(context.store.save_story(story))?;
    is_saved.set(true);
    Some(format!("Saved as {name}."))
}
