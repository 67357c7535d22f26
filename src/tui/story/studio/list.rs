//! The studio's list of controls. Unlike a `Menu`, it wraps a long row, so that no label or value is cut.

use std::cell::{Cell, RefCell};
use std::ops::Range;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use crate::input::wrap;
use crate::tui::input::Input;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Menu, fit};

/// The columns before a label: the selection mark, the row's own mark and a space.
const MARKS_WIDTH: usize = 3;
/// The width of a slider's figure: a space and `0.95`.
const FIGURE_WIDTH: usize = 5;
/// The width of the arrow and the space on one side of a value.
const ARROW_WIDTH: usize = 2;

pub enum Value {
    /// A number from 0 to 1, and the domain's own value for it.
    Slider {
        value: f64,
        default: f64,
    },
    /// A word of up to three letters, which leaves most of the row to the label.
    Short(String),
    Text(String),
}

pub struct Row {
    /// The heading of its group, which is shown above the first row of the group. It may be empty.
    pub group: String,
    pub label: String,
    pub value: Value,
    /// It has a dot before it. Each tab says what that means.
    pub is_marked: bool,
    /// The person has set it.
    pub is_set: bool,
    pub help: String,
}

/// What the mouse pointed at in a row.
pub enum Pointed {
    /// This share of the way along a slider.
    Slider(f64),
    /// The arrow before a value (-1), or the value or the arrow after it (1).
    Step(isize),
}

/// One line of the screen.
struct RowLine {
    row: usize,
    spans: Vec<Span<'static>>,
    /// The columns of the slider or the value, if the line has either.
    control: Range<usize>,
    /// It is the heading above the row.
    is_heading: bool,
}

#[derive(Default)]
pub struct List {
    /// Holds the selection and moves it by keys.
    menu: Menu,
    top: Cell<usize>,
    // Where the last frame drew the list, and the row and the control's columns for each of its lines.
    area: Cell<Rect>,
    drawn: RefCell<Vec<(usize, Range<usize>)>>,
}

impl List {
    /// The selected row of a list that has `count` now. `None` if it is empty.
    pub fn selected(&self, count: usize) -> Option<usize> {
        Some(self.menu.selected.min(count.checked_sub(1)?))
    }

    pub fn select(&mut self, row: usize) {
        self.menu.selected = row;
    }

    /// Moves the selection, and returns what a click or a drag points at in the selected row.
    pub fn handle(&mut self, input: &Input, rows: &[Row]) -> Option<Pointed> {
        self.menu.selected = self.selected(rows.len())?;
        let (area, drawn) = (self.area.get(), self.drawn.borrow());
        let column_of = |position: &Position| usize::from(position.x.saturating_sub(area.x));
        let (column, control) = match input {
            Input::Click(position) if area.contains(*position) => {
                let (row, control) = drawn.get(usize::from(position.y - area.y))?;
                self.menu.selected = *row;
                (Some(column_of(position)).filter(|&it| it >= control.start && !control.is_empty())?, control)
            }
            Input::Drag(position) if position.x <= area.right() => {
                let (_, control) =
                    drawn.iter().find(|(row, it)| *row == self.menu.selected && !it.is_empty())?;
                (Some(column_of(position)).filter(|it| it + ARROW_WIDTH >= control.start)?, control)
            }
            Input::Click(_) | Input::Drag(_) => return None,
            _ => {
                self.menu.handle(input, rows.len());
                return None;
            }
        };
        let along = column.saturating_sub(control.start);
        match (&rows.get(self.menu.selected)?.value, input) {
            (Value::Slider { .. }, _) => Some(Pointed::Slider(along as f64 / (control.len() - 1) as f64)),
            (_, Input::Click(_)) => Some(Pointed::Step(if along < ARROW_WIDTH { -1 } else { 1 })),
            _ => None,
        }
    }

    pub fn draw(&self, rows: &[Row], area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let (selected, height) = (self.selected(rows.len()), usize::from(area.height));
        let width = usize::from(area.width);
        let widths = rows.iter().map(|row| row.label.width());
        let label_width = widths.filter(|&it| it < width / 2).max().unwrap_or(0);
        let lines: Vec<RowLine> = (0..rows.len())
            .flat_map(|row| {
                let group = &rows[row].group;
                let is_first = !group.is_empty() && (row == 0 || rows[row - 1].group != *group);
                let heading = is_first.then(|| RowLine {
                    row,
                    spans: vec![Span::styled(group.clone(), theme.accent)],
                    control: 0..0,
                    is_heading: true,
                });
                heading.into_iter().chain(rows[row].lines(
                    row,
                    Some(row) == selected,
                    width,
                    label_width,
                    theme,
                ))
            })
            .collect();
        let first = lines.partition_point(|line| Some(line.row) < selected);
        let end = lines.partition_point(|line| Some(line.row) <= selected);
        // A line of context stays in view on each side, where there is room.
        let margin = usize::from(height > 4);
        let top = self.top.get().max((end + margin).saturating_sub(height)).min(first.saturating_sub(margin));
        let top = top.min(lines.len().saturating_sub(height));
        self.top.set(top);
        self.area.set(area);
        self.drawn
            .replace(lines.iter().skip(top).take(height).map(|it| (it.row, it.control.clone())).collect());

        let (count, marked) =
            (lines.len(), first + usize::from(lines.get(first).is_some_and(|it| it.is_heading)));
        for ((index, line), rect) in lines.into_iter().enumerate().skip(top).zip(area.rows()) {
            let mark = match index {
                _ if index == marked => "▸",
                _ if index == top && top > 0 => "↑",
                _ if index + 1 == top + height && index + 1 < count => "↓",
                _ => " ",
            };
            Line::from_iter([Span::raw(mark)].into_iter().chain(line.spans)).render(rect, buffer);
            if Some(line.row) == selected && !line.is_heading {
                buffer.set_style(rect, theme.selected);
            }
        }
    }
}

impl Row {
    /// Its label with that of its group.
    pub fn name(&self) -> String {
        if self.group.is_empty() { self.label.clone() } else { format!("{}: {}", self.group, self.label) }
    }

    /// The row's lines in a list of this width, without the column of the selection mark. A text starts after
    /// `label_width` if it can, in line with those of the other rows.
    fn lines(
        &self,
        row: usize,
        is_selected: bool,
        width: usize,
        label_width: usize,
        theme: &Theme,
    ) -> Vec<RowLine> {
        let room = width.saturating_sub(MARKS_WIDTH);
        let style = if self.is_set { theme.gold } else { theme.strong };
        let with_arrows = |text: &str, width: usize| {
            let lines = wrap(text, width.saturating_sub(2 * ARROW_WIDTH));
            let count = lines.len();
            let line = |(index, line)| {
                let before = if is_selected && index == 0 { "◂" } else { " " };
                let after = if is_selected && index + 1 == count { " ▸" } else { "" };
                vec![Span::styled(format!("{before} {line}{after}"), style)]
            };
            lines.into_iter().enumerate().map(line).collect::<Vec<_>>()
        };
        let (labels, values, value_start, value_width, values_from);
        match &self.value {
            &Value::Slider { value, default } => {
                value_width = (room / 10 * 3).max(3);
                value_start = room.saturating_sub(value_width + FIGURE_WIDTH);
                (labels, values_from) = (wrap(&self.label, value_start.saturating_sub(1)), 0);
                values = vec![slider(value, default, value_width, self.is_set, theme)];
            }
            Value::Short(text) => {
                value_width = 3 + 2 * ARROW_WIDTH;
                value_start = room.saturating_sub(value_width);
                (labels, values_from) = (wrap(&self.label, value_start.saturating_sub(1)), 0);
                values = with_arrows(text, value_width);
            }
            Value::Text(text) => {
                // The value stands beside the label if both fit on one line, and otherwise below it.
                let latest = room.saturating_sub(text.width() + 2 * ARROW_WIDTH);
                let beside = (label_width + 1).min(latest).max(self.label.width() + 1);
                let fits = beside <= latest;
                labels = wrap(&self.label, room);
                (value_start, values_from) = if fits { (beside, 0) } else { (0, labels.len()) };
                value_width = room - value_start;
                values = with_arrows(text, value_width);
            }
        }
        let line = |index: usize| {
            let label = labels.get(index).map_or("", String::as_str);
            let mut spans =
                vec![Span::styled(if self.is_marked && index == 0 { "• " } else { "  " }, theme.accent)];
            let Some(value) = index.checked_sub(values_from).and_then(|index| values.get(index)) else {
                spans.push(Span::raw(label.to_owned()));
                return RowLine { row, spans, control: 0..0, is_heading: false };
            };
            spans.extend([Span::raw(fit(label, value_start))].into_iter().chain(value.iter().cloned()));
            RowLine {
                row,
                spans,
                is_heading: false,
                control: MARKS_WIDTH + value_start..MARKS_WIDTH + value_start + value_width,
            }
        };
        (0..labels.len().max(values_from + values.len()).max(1)).map(line).collect()
    }
}

/// A knob at `value` and, unless the knob covers it, an upright stroke at `default`.
fn slider(value: f64, default: f64, width: usize, is_set: bool, theme: &Theme) -> Vec<Span<'static>> {
    let [knob, stroke] = [value, default].map(|it| (it * (width - 1) as f64).round() as usize);
    let style = if is_set { theme.gold } else { theme.accent };
    let cell = |column: usize| match column {
        _ if column == knob => Span::styled("●", style),
        _ if column == stroke => Span::styled("|", theme.strong),
        _ if column < knob => Span::styled("━", style),
        _ => Span::styled("·", theme.dim),
    };
    (0..width).map(cell).chain([Span::raw(format!(" {value:.2}"))]).collect()
}
