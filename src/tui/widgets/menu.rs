//! A scrolling list with one row selected, for keys and mouse.

use std::cell::Cell;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use crate::tui::input::Input;
use crate::tui::theme::Theme;

#[derive(PartialEq, Eq)]
pub enum MenuEvent {
    Moved,
    /// Enter, or a click on the selected row.
    Chosen,
    Ignored,
}

#[derive(Default)]
pub struct Menu {
    pub selected: usize,
    // Where the last frame drew the rows, and which one was on top. Clicks and paging need them.
    area: Cell<Rect>,
    top: Cell<usize>,
}

impl Menu {
    /// The columns that the selection mark takes.
    pub const MARK_WIDTH: usize = 2;

    pub fn handle(&mut self, input: &Input, rows: usize) -> MenuEvent {
        let (area, last) = (self.area.get(), rows.saturating_sub(1));
        let page = usize::from(area.height).max(1);
        self.selected = match input {
            Input::Enter if rows > 0 => return MenuEvent::Chosen,
            Input::Up => self.selected.checked_sub(1).unwrap_or(last),
            Input::Down | Input::Next if self.selected == last => 0,
            Input::Down | Input::Next | Input::ScrollDown => self.selected + 1,
            Input::ScrollUp => self.selected.saturating_sub(1),
            Input::PageUp => self.selected.saturating_sub(page),
            Input::PageDown => self.selected + page,
            Input::First => 0,
            Input::Last => last,
            Input::Click(position) if area.contains(*position) => {
                match self.top.get() + usize::from(position.y - area.y) {
                    row if row >= rows => return MenuEvent::Ignored,
                    row if row == self.selected => return MenuEvent::Chosen,
                    row => row,
                }
            }
            _ => return MenuEvent::Ignored,
        }
        .min(last);
        MenuEvent::Moved
    }

    /// `row` is asked only for the rows that are in view.
    pub fn draw<'a>(
        &self,
        rows: usize,
        area: Rect,
        buffer: &mut Buffer,
        theme: &Theme,
        row: impl Fn(usize) -> Vec<Span<'a>>,
    ) {
        let height = usize::from(area.height).max(1);
        // A row of context stays in view on each side, where there is room.
        let margin = usize::from(height > 4);
        let top = self
            .top
            .get()
            .clamp((self.selected + margin + 1).saturating_sub(height), self.selected.saturating_sub(margin));
        let top = top.min(rows.saturating_sub(height));
        self.area.set(area);
        self.top.set(top);
        for (index, rect) in (top..rows).zip(area.rows()) {
            let mark = match index {
                _ if index == self.selected => "▸ ",
                _ if index == top && top > 0 => "↑ ",
                _ if index + 1 == top + height && index + 1 < rows => "↓ ",
                _ => "  ",
            };
            Line::from([vec![Span::raw(mark)], row(index)].concat()).render(rect, buffer);
            if index == self.selected {
                buffer.set_style(rect, theme.selected);
            }
        }
    }
}
