//! Text that may be longer than its space, and scrolls.

use std::cell::Cell;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::draw_lines;
use crate::tui::input::Input;
use crate::tui::theme::Theme;

#[derive(Default)]
pub struct Page {
    /// The first line in view. Drawing keeps it within the text.
    top: Cell<usize>,
    height: Cell<usize>,
}

impl Page {
    /// True if the input was for scrolling.
    pub fn handle(&mut self, input: &Input) -> bool {
        let page = self.height.get().saturating_sub(2).max(1) as isize;
        let lines = match input {
            Input::PageUp => -page,
            Input::PageDown => page,
            Input::ScrollUp => -2,
            Input::ScrollDown => 2,
            _ => return false,
        };
        self.top.set(self.top.get().saturating_add_signed(lines));
        true
    }

    pub fn draw(&self, lines: Vec<Line<'_>>, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let height = usize::from(area.height);
        let top = self.top.get().min(lines.len().saturating_sub(height));
        self.top.set(top);
        self.height.set(height);
        let hidden = lines.len().saturating_sub(top + height);
        let more = (hidden > 0 && height > 1)
            .then(|| Line::styled(format!("↓ {} more lines: PgDn", hidden + 1), theme.gold).right_aligned());
        let shown = height - usize::from(more.is_some());
        draw_lines(lines.into_iter().skip(top).take(shown).chain(more), area, buffer);
    }
}
