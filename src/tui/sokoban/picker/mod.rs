//! Choosing a pack, then a level: a list on the left and a preview on the right.

mod levels;
mod packs;

use ratatui::layout::{Constraint, Layout, Rect};

pub use self::levels::LevelPicker;
pub use self::packs::PackPicker;

/// The list and the preview. A narrow window has the list alone.
fn columns(area: Rect) -> [Rect; 2] {
    let list_width = if area.width < 56 { area.width } else { (area.width / 5 * 2).clamp(33, 48) };
    Layout::horizontal([Constraint::Length(list_width), Constraint::Fill(1)]).areas(area)
}
