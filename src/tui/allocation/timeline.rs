//! Draws a timeline for each robot: when it travels, waits and serves, and its load so far.

use std::cell::Cell;

use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use crate::allocation::Allocation;
use crate::allocation::evaluation::timetable::{Activity, Timetable};
use crate::allocation::model::instance::number_text;
use crate::tui::theme::Theme;
use crate::tui::widgets::{fit, robot_name};

pub const TITLE: &str = "─ travel  . wait  ■ serve  load";
/// The marks for being at the depot, travelling, waiting and serving.
const MARKS: [&str; 4] = [" ", "─", ".", "■"];
const NAME_WIDTH: u16 = 4;
/// Each cell samples this many moments of its span of time, and shows the most frequent activity.
const SAMPLES: usize = 5;

/// The timelines. It remembers where they were last drawn, so that a click can be turned into a time.
#[derive(Default)]
pub struct Timeline {
    bars: Cell<Rect>,
}

impl Timeline {
    /// How far through the plan, from 0 to 1, a click at `position` points. `None` if it misses the
    /// timelines.
    pub fn share_at(&self, position: Position) -> Option<f64> {
        let bars = self.bars.get();
        bars.contains(position).then(|| (f64::from(position.x - bars.x) + 0.5) / f64::from(bars.width))
    }

    /// A line for each robot. `elapsed` is the playback's time since the first departure, or `None` if
    /// whole routes are shown.
    pub fn lines(
        &self,
        plan: &Allocation,
        timetables: &[Timetable],
        elapsed: Option<f64>,
        area: Rect,
        theme: &Theme,
    ) -> Vec<Line<'static>> {
        let capacity =
            plan.instance.capacity.map_or(String::new(), |capacity| format!("/{}", number_text(capacity)));
        let load_width = timetables
            .iter()
            .map(|timetable| number_text(timetable.return_to_depot().load).len())
            .max()
            .unwrap_or(0)
            + 1;
        let width = area.width.saturating_sub(NAME_WIDTH + (load_width + capacity.len()) as u16);
        self.bars.set(Rect { x: area.x + NAME_WIDTH, width, ..area });
        let start = plan.first_departure();
        let row = |(robot, timetable): (usize, &Timetable)| {
            let cell_time = (plan.makespan - start) / f64::from(width);
            let now = elapsed.map_or(f64::INFINITY, |elapsed| start + elapsed);
            let cell = |cell: u16| {
                let begins = start + f64::from(cell) * cell_time;
                let mut counts = [0; MARKS.len()];
                for sample in 0..SAMPLES {
                    counts[match timetable
                        .activity_at(begins + cell_time * (sample as f64 + 0.5) / SAMPLES as f64)
                    {
                        Activity::AtDepot => 0,
                        Activity::Travelling { .. } => 1,
                        Activity::Waiting(_) => 2,
                        Activity::Serving(_) => 3,
                    }] += 1;
                }
                match MARKS[(0..MARKS.len()).max_by_key(|&mark| counts[mark]).unwrap_or(0)] {
                    _ if (begins..begins + cell_time).contains(&now) => Span::styled("│", theme.strong),
                    mark if begins < now => Span::styled(mark, theme.robot(robot)),
                    mark => Span::styled(mark, theme.faint),
                }
            };
            let load = number_text(timetable.completed_by(now).last().map_or(0.0, |visit| visit.load));
            let name = Span::styled(fit(&robot_name(robot), NAME_WIDTH.into()), theme.robot(robot).bold());
            let load = [Span::raw(format!("{load:>load_width$}")), Span::styled(capacity.clone(), theme.dim)];
            [name].into_iter().chain((0..width).map(cell)).chain(load).collect()
        };
        timetables.iter().enumerate().map(row).collect()
    }
}
