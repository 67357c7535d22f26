//! A short list whose items are numbered and wrapped. A digit or a click chooses one at once.

use std::cell::RefCell;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use crate::input::{single_line, wrap};
use crate::tui::input::Input;
use crate::tui::theme::Theme;

/// The columns of the selection mark and the number.
const INDENT: u16 = 5;

#[derive(Default)]
pub struct NumberedList {
    pub selected: usize,
    /// Each row of the last frame, and the item that it showed.
    rows: RefCell<Vec<(Rect, usize)>>,
}

impl NumberedList {
    pub fn selecting(selected: usize) -> Self {
        Self { selected, ..Self::default() }
    }

    /// The item that the input chooses, if it does.
    pub fn handle(&mut self, input: &Input, count: usize) -> Option<usize> {
        let last = count.checked_sub(1)?;
        let chosen = match input {
            Input::Up | Input::Down => {
                self.selected = (self.selected + if *input == Input::Up { last } else { 1 }) % count;
                return None;
            }
            Input::Enter => self.selected,
            Input::Letter(digit @ '1'..='9') => usize::from(*digit as u8 - b'1'),
            Input::Click(position) => self.rows.borrow().iter().find(|(row, _)| row.contains(*position))?.1,
            _ => return None,
        };
        (chosen <= last).then(|| self.selected = chosen).map(|()| chosen)
    }

    pub fn height(items: &[String], width: u16) -> u16 {
        wrapped(items, width).len().min(100) as u16
    }

    /// If the items do not all fit, the selected one stays in view.
    pub fn draw(&self, items: &[String], area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let lines = wrapped(items, area.width);
        let [start, end] =
            [0, 1].map(|after| lines.partition_point(|(item, ..)| *item < self.selected + after));
        let top = end.saturating_sub(area.height.into()).min(start);
        let mut rows = self.rows.borrow_mut();
        rows.clear();
        for ((item, is_first, text), row) in lines.into_iter().skip(top).zip(area.rows()) {
            let mark = if item == self.selected && is_first { "▸" } else { " " };
            let number = if is_first { format!("{}.", item + 1) } else { String::new() };
            Line::from(vec![Span::styled(format!("{mark}{number:>3} "), theme.accent), Span::raw(text)])
                .render(row, buffer);
            if item == self.selected {
                buffer.set_style(row, theme.selected);
            }
            rows.push((row, item));
        }
    }
}

/// Each line, with its item and whether it is the item's first.
fn wrapped(items: &[String], width: u16) -> Vec<(usize, bool, String)> {
    let lines = |(item, text): (usize, &String)| {
        let mut lines = wrap(&single_line(text), width.saturating_sub(INDENT).into());
        lines.resize(lines.len().max(1), String::new());
        lines.into_iter().enumerate().map(move |(row, line)| (item, row == 0, line))
    };
    items.iter().enumerate().flat_map(lines).collect()
}
