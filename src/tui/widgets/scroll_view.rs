//! Text that may be longer than its space, and scrolls.

use std::cell::Cell;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::draw_lines;
use crate::tui::input::Input;
use crate::tui::theme::Theme;

#[derive(Default)]
pub struct ScrollView {
    /// The first line in view. Drawing keeps it within the text.
    top: Cell<usize>,
    is_scrolled: bool,
    height: Cell<usize>,
}

impl ScrollView {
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
        self.is_scrolled = true;
        true
    }

    /// Where the view starts until the reader scrolls, if the text is too long to show whole.
    pub fn prefer(&self, line: usize) {
        if !self.is_scrolled {
            self.top.set(line);
        }
    }

    pub fn draw(&self, lines: Vec<Line<'_>>, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let height = usize::from(area.height);
        let top = self.top.get().min(lines.len().saturating_sub(height));
        self.top.set(top);
        self.height.set(height);
        let hidden = lines.len().saturating_sub(top + height);
        let more = (hidden > 0 && height > 1)
            .then(|| Line::styled(format!("↓ {} more lines: PgDn", hidden + 1), theme.gold).right_aligned());
        let earlier = (top > 0 && height > 2)
            .then(|| Line::styled(format!("↑ {} more lines: PgUp", top + 1), theme.gold).right_aligned());
        let shown = lines
            .into_iter()
            .skip(top)
            .take(height - usize::from(more.is_some()))
            .skip(usize::from(earlier.is_some()));
        draw_lines(earlier.into_iter().chain(shown).chain(more), area, buffer);
    }
}
