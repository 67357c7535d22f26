//! Draws the map of an allocation: either whole routes, or the robots and tasks at one moment.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::allocation::Allocation;
use crate::allocation::evaluation::timetable::{Activity, Timetable};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, robot_name};

/// The marks for a task whose window is not open yet, is open, that is served, and that is in no route.
const WAITING: &str = "o";
const OPEN: &str = "●";
const SERVED: &str = "✓";
const UNASSIGNED: &str = "!";

pub struct RouteMap<'a> {
    points: &'a [[f64; 2]],
    canvas: Canvas,
    theme: &'a Theme,
    /// Whether there are so many tasks that their marks would hide the routes. They are then drawn as dots.
    is_crowded: bool,
}

pub fn legend(theme: &Theme) -> Line<'static> {
    let keys =
        [(WAITING, theme.dim, " waiting "), (OPEN, theme.gold, " open "), (SERVED, theme.accent, " served")];
    keys.into_iter()
        .flat_map(|(mark, style, word)| [Span::styled(mark, style), Span::styled(word, theme.dim)])
        .collect()
}

impl<'a> RouteMap<'a> {
    pub fn new(points: &'a [[f64; 2]], area: Rect, theme: &'a Theme) -> Self {
        let is_crowded = points.len() * 3 > area.area() as usize;
        Self { points, canvas: Canvas::fitting(points.iter().copied(), area, theme), theme, is_crowded }
    }

    fn task(&self, task: usize, mark: &str, style: Style, buffer: &mut Buffer) {
        if self.is_crowded && mark != UNASSIGNED {
            self.canvas.dot(self.points[task], '.', style, buffer);
        } else {
            self.canvas.label(self.points[task], mark, style, buffer);
        }
    }

    fn depot_and_unassigned(&self, plan: Option<&Allocation>, buffer: &mut Buffer) {
        plan.iter()
            .flat_map(|plan| &plan.unassigned)
            .for_each(|unassigned| self.task(unassigned.task, UNASSIGNED, self.theme.alert, buffer));
        self.canvas.label(self.points[0], "[]", self.theme.selected, buffer);
    }

    /// Draws the tasks, and the whole routes if there is a plan.
    pub fn routes(&self, plan: Option<&Allocation>, buffer: &mut Buffer) {
        let mut styles = vec![self.theme.gold; self.points.len()];
        for (robot, route) in plan.iter().flat_map(|plan| &plan.routes).enumerate() {
            let (style, mut from) = (self.theme.robot(robot), 0);
            for &to in route.iter().chain(&[0]) {
                // The legs to and from the depot all cross, so they stay in the background.
                self.canvas.line(
                    self.points[from],
                    self.points[to],
                    if from == 0 || to == 0 { self.theme.faint } else { style },
                    buffer,
                );
                (styles[to], from) = (style, to);
            }
        }
        styles.into_iter().enumerate().skip(1).for_each(|(task, style)| self.task(task, OPEN, style, buffer));
        self.depot_and_unassigned(plan, buffer);
    }

    /// Draws where each robot is at `time`, the way that it has come, and the state of each task.
    pub fn at_time(&self, plan: &Allocation, timetables: &[Timetable], time: f64, buffer: &mut Buffer) {
        let (theme, points) = (self.theme, self.points);
        let positions: Vec<Option<[f64; 2]>> =
            timetables.iter().map(|timetable| self.position_of(timetable.activity_at(time))).collect();
        for (robot, (timetable, position)) in timetables.iter().zip(&positions).enumerate() {
            let mut from = points[0];
            for to in timetable.completed_by(time).iter().map(|visit| points[visit.task]).chain(*position) {
                self.canvas.line(std::mem::replace(&mut from, to), to, theme.robot(robot), buffer);
            }
        }
        for (robot, timetable) in timetables.iter().enumerate() {
            for visit in timetable.visits.iter().filter(|visit| visit.task > 0) {
                let (mark, style) = match time {
                    time if time >= visit.leaves => (SERVED, theme.robot(robot)),
                    time if time >= plan.instance.places[visit.task].ready => (OPEN, theme.gold),
                    _ => (WAITING, theme.dim),
                };
                self.task(visit.task, mark, style, buffer);
            }
        }
        self.depot_and_unassigned(Some(plan), buffer);
        for (robot, position) in
            positions.into_iter().enumerate().rev().filter_map(|(robot, position)| Some((robot, position?)))
        {
            self.canvas.label(position, &robot_name(robot), theme.robot(robot).reversed().bold(), buffer);
        }
    }

    /// Where a robot is drawn. `None` while it is at the depot.
    fn position_of(&self, activity: Activity) -> Option<[f64; 2]> {
        match activity {
            Activity::Travelling { from, to, along } => Some(
                [0, 1].map(|axis| self.points[from][axis] * (1.0 - along) + self.points[to][axis] * along),
            ),
            Activity::Waiting(task) | Activity::Serving(task) => Some(self.points[task]),
            Activity::AtDepot => None,
        }
    }
}
