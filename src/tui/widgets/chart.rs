//! A column chart that stretches or thins its values to fit.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Sparkline, Widget};

use super::draw_lines;
use crate::tui::theme::Theme;

const STEPS: f64 = 1000.0;
const MAX_COLUMN_WIDTH: usize = 4;

pub struct Chart<'a> {
    pub values: &'a [f64],
    /// The value at the top.
    pub ceiling: f64,
    /// Draws a bar for each value, with gaps where there is room, and not one continuous curve.
    pub separate: bool,
    pub style: Style,
}

impl Chart<'_> {
    pub fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let label =
            if self.ceiling < 0.001 { format!("{:e}", self.ceiling) } else { self.ceiling.to_string() };
        let [axis, plot] = Layout::horizontal([Constraint::Length(label.len() as u16), Constraint::Fill(1)])
            .spacing(1)
            .areas(area);
        if self.values.is_empty() || plot.is_empty() {
            return;
        }
        let ticks = (1..=axis.height).map(|row| {
            if row == 1 {
                &label
            } else if row == axis.height {
                "0"
            } else {
                ""
            }
        });
        draw_lines(ticks.map(|tick| Line::styled(tick, theme.dim).right_aligned()), axis, buffer);

        let (count, room) = (self.values.len(), usize::from(plot.width));
        let each = (room / count).min(MAX_COLUMN_WIDTH);
        let width = if self.separate && each > 0 { each * count } else { room };
        let heights = (0..width).map(|x| {
            let is_gap = self.separate && each > 1 && x % each == each - 1;
            let value = self.values[((x + 1) * count - 1) / width];
            if is_gap { 0 } else { (value / self.ceiling * STEPS) as u64 }
        });
        Sparkline::default()
            .data(heights.collect::<Vec<_>>())
            .max(STEPS as u64)
            .style(self.style)
            .render(plot, buffer);
    }
}

/// A search's best value over its budget, as points to chart.
pub struct ScoreHistory {
    pub points: [f64; 100],
    /// The share of the budget that is gone.
    pub spent: f64,
}

impl ScoreHistory {
    /// The share of the budget between two reports. Paced by the clock instead, a seed's chart
    /// would depend on the machine's load.
    pub const STEP: f64 = 0.01;

    pub fn new() -> Self {
        Self { points: [0.0; 100], spent: 0.0 }
    }

    pub fn advance(&mut self, spent: f64, best: f64) {
        let point = |spent: f64| ((spent * self.points.len() as f64) as usize).min(self.points.len());
        let (from, to) = (point(self.spent), point(spent.max(self.spent)));
        self.points[from..to].fill(best);
        self.spent = spent.max(self.spent);
    }
}
