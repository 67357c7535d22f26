//! Text that may be longer than its space, and scrolls.

use std::cell::Cell;
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::Line;

use super::draw_lines;
use crate::tui::input::Input;
use crate::tui::theme::Theme;

#[derive(Default)]
pub struct ScrollView {
    /// The first line in view. Drawing keeps it within the text.
    top: Cell<usize>,
    /// Where the last frame drew the text, and which of its lines. The hints above and below are left out.
    shown: Cell<(Rect, usize)>,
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
        true
    }

    /// Puts a line at the top, below the hint, or as near to it as the length of the text allows.
    pub fn scroll_to(&self, line: usize) {
        self.top.set(line.saturating_sub(1));
    }

    /// Scrolls as little as will show `lines`, or else their start, in a view of this height.
    pub fn reveal(&self, lines: Range<usize>, height: u16) {
        let height = usize::from(height);
        // One line at each end is a hint, and where there is room another gives context.
        let margin = (height / 4).clamp(1, 2);
        let top = self.top.get().max((lines.end + margin).saturating_sub(height));
        self.top.set(top.min(lines.start.saturating_sub(margin)));
    }

    /// The lines that the last frame showed.
    pub fn visible(&self) -> Range<usize> {
        let (area, first) = self.shown.get();
        first..first + usize::from(area.height)
    }

    /// The line and the column that the last frame drew at a position on the screen.
    pub fn locate(&self, position: Position) -> Option<(usize, usize)> {
        let (area, first) = self.shown.get();
        area.contains(position)
            .then(|| (first + usize::from(position.y - area.y), usize::from(position.x - area.x)))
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
        let (above, below) = (u16::from(earlier.is_some()), u16::from(more.is_some()));
        let text = Rect { y: area.y + above, height: area.height - above - below, ..area };
        self.shown.set((text, top + usize::from(above)));
        let shown = lines
            .into_iter()
            .skip(top)
            .take(height - usize::from(more.is_some()))
            .skip(usize::from(earlier.is_some()));
        draw_lines(earlier.into_iter().chain(shown).chain(more), area, buffer);
    }
}
