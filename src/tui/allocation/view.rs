//! The allocation's part of the watch screen: routes that improve while the search runs, and then robots
//! that follow them, on a map and on timelines.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::map::{self, RouteMap};
use super::timeline::{self, Timeline};
use crate::allocation::evaluation::timetable::Timetable;
use crate::allocation::formats::loaded::{ReadReport, Topic};
use crate::allocation::model::layout::layout;
use crate::allocation::{Allocation, Instance, Request};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint};
use crate::tui::theme::Theme;
use crate::tui::watch::{Handled, NEW_SEED_HINT, PlanView, Planning, SETTINGS_HINT, Watch};
use crate::tui::widgets::{Chart, Playback, ScrollView, draw_lines, fit, labelled_value, panel, paragraph};
use crate::wording::Worded;
use crate::wording::allocation::{topic_heading, unassigned_lines};

/// The playback of a plan is divided into this many steps, however long the plan takes.
const STEPS: f64 = 100.0;
const FIGURE_ROWS: u16 = 6;

/// Starts the search. If the reader skipped parts of a spreadsheet, the screen opens on its interpretation.
pub fn watch_request(
    request: Request,
    seed: Option<u64>,
    report: ReadReport,
    context: &mut Context,
) -> Watch<AllocationView> {
    let warnings: Vec<String> = report.warnings.iter().map(Worded::worded).collect();
    context.warn_of(&warnings);
    let has_skipped = report.interpretation.iter().any(|(topic, _)| *topic == Topic::Skipped);
    let mut interpretation: Vec<_> =
        report.interpretation.into_iter().map(|(topic, text)| (topic_heading(topic), text)).collect();
    if !interpretation.is_empty() {
        interpretation.extend(warnings.into_iter().map(|warning| ("Warning", warning)));
    }
    let view = AllocationView {
        interpretation,
        interpretation_page: has_skipped.then(ScrollView::default),
        ..AllocationView::new(&request.instance)
    };
    Watch::of_request(view, request, seed, context)
}

pub fn watch_plan(plan: Allocation, context: &mut Context) -> Watch<AllocationView> {
    Watch::of_plan(AllocationView::new(&plan.instance), plan, context)
}

#[derive(Default)]
pub struct AllocationView {
    /// Where each place is drawn.
    points: Vec<[f64; 2]>,
    timetables: Vec<Timetable>,
    timeline: Timeline,
    /// The scroll position of the timelines.
    rows: ScrollView,
    /// How the spreadsheet was interpreted, and its warnings, each under a heading. It is empty for other
    /// formats.
    interpretation: Vec<(&'static str, String)>,
    /// The page that shows the interpretation in place of the map, while it is open.
    interpretation_page: Option<ScrollView>,
}

fn first_departure(planning: &Planning<Request>) -> f64 {
    planning.search.best.as_ref().map_or(0.0, Allocation::first_departure)
}

/// The playback's time since the first robot set out. `None` while whole routes are shown.
fn elapsed(planning: &Planning<Request>) -> Option<f64> {
    planning.is_animated().then_some(planning.playback.time)
}

/// Charts each better plan that the search found, by how much longer it is than the shortest.
fn draw_chart(distances: &[f64], area: Rect, buffer: &mut Buffer, theme: &Theme) {
    let least = distances.iter().copied().fold(f64::MAX, f64::min).max(1e-9);
    let excess: Vec<f64> = distances.iter().map(|distance| (distance / least - 1.0) * 100.0).collect();
    let ceiling = excess.iter().copied().fold(1.0, f64::max).ceil();
    // Every plan gets a column of some height, or the shortest would not be seen.
    let values: Vec<f64> = excess.iter().map(|excess| excess.max(ceiling / 20.0)).collect();
    let inside = panel("Each plan, % over the best", area, buffer, theme);
    Chart { values: &values, ceiling, separate: true, style: theme.accent }.draw(inside, buffer, theme);
}

impl AllocationView {
    fn new(instance: &Instance) -> Self {
        Self { points: layout(instance), ..Self::default() }
    }

    /// The lines of the "Plan" panel.
    fn figures(&self, planning: &Planning<Request>, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let progress = planning.progress(width, theme);
        let Some(plan) = &planning.search.best else { return progress.into_iter().collect() };
        let now = elapsed(planning).map_or(f64::INFINITY, |elapsed| first_departure(planning) + elapsed);
        let served = self
            .timetables
            .iter()
            .flat_map(|timetable| timetable.completed_by(now))
            .filter(|visit| visit.task > 0)
            .count();
        let instance = &planning.request.instance;
        let clock = || {
            planning
                .playback
                .status(instance.short_time_text(first_departure(planning) + planning.playback.time), theme)
        };
        let saved_notice = planning
            .saved_as
            .as_ref()
            .map(|name| Line::styled(fit(&format!("Saved as {name}"), width.into()), theme.accent));
        vec![
            labelled_value(
                "Distance",
                format!(
                    "{}{:.1}{}",
                    if plan.proved { "★ " } else { "" },
                    plan.distance,
                    instance.distance_unit()
                ),
                width,
                theme,
            ),
            labelled_value("Robots used", plan.robots_used.to_string(), width, theme),
            labelled_value("All back by", instance.short_time_text(plan.makespan), width, theme),
            labelled_value("Served", format!("{served} of {}", instance.task_count()), width, theme),
            progress.unwrap_or_else(clock),
            saved_notice.unwrap_or_else(|| map::legend(theme)),
        ]
    }

    fn draw_interpretation(&self, page: &ScrollView, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let inside = panel("How the sheet was read · i for the map", area, buffer, theme);
        let topic = |(topic, text): &(&'static str, String)| {
            [Line::styled(*topic, theme.accent)].into_iter().chain(paragraph(text, inside.width, theme.text))
        };
        page.draw(self.interpretation.iter().flat_map(topic).collect(), inside, buffer, theme);
    }
}

impl PlanView for AllocationView {
    type Request = Request;

    const STEPS_PER_SECOND: f64 = 5.0;
    const ABOUT: &[&str] = &[
        "Robots leave the depot, [], and must begin each task within its window. A task waits until its window opens. A robot's load is the demand that it has served, beside its capacity. ! marks a task that is left out.",
    ];
    const UNSAVED: &str = "this plan and its settings";

    fn title(request: &Request) -> String {
        format!("Task allocation › {}", request.instance.title)
    }

    fn key_hints(&self, playback: &Playback) -> Vec<KeyHint> {
        let interpretation =
            KeyHint::new("i", "sheet", "Show how the spreadsheet was read, or the map again");
        [
            playback.pause_hint(),
            Playback::STEP_HINT,
            Playback::SPEED_HINT,
            KeyHint::new("r", "routes", "Show the whole routes, or the animation"),
            KeyHint::new("s", "save", "Save the plan, with its tasks"),
            KeyHint::BACK,
            NEW_SEED_HINT,
            SETTINGS_HINT,
            KeyHint::new("PgUp PgDn", "robots", "Scroll the timelines; click one to go to that time"),
        ]
        .into_iter()
        .chain(Some(interpretation).filter(|_| !self.interpretation.is_empty()))
        .collect()
    }

    fn draw(&self, planning: &Planning<Request>, side: Rect, main: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [figures, chart] =
            Layout::vertical([Constraint::Length(FIGURE_ROWS + 2), Constraint::Fill(1)]).areas(side);
        let inside = panel("Plan", figures, buffer, theme);
        draw_lines(self.figures(planning, inside.width, theme), inside, buffer);
        draw_chart(&planning.search.measures, chart, buffer, theme);
        if let Some(page) = &self.interpretation_page {
            return self.draw_interpretation(page, main, buffer, theme);
        }

        let rows = self.timetables.len().clamp(1, usize::from(main.height / 4 + 1)) as u16;
        let [map, timelines] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(rows + 2)]).areas(main);
        let route_map =
            RouteMap::new(&self.points, panel(&planning.request.instance.title, map, buffer, theme), theme);
        match (planning.search.best.as_ref(), elapsed(planning)) {
            (Some(plan), Some(elapsed)) => {
                route_map.at_time(plan, &self.timetables, first_departure(planning) + elapsed, buffer)
            }
            (plan, _) => route_map.routes(plan, buffer),
        }
        let inside = panel(timeline::TITLE, timelines, buffer, theme);
        if let Some(plan) = &planning.search.best {
            self.rows.draw(
                self.timeline.lines(plan, &self.timetables, elapsed(planning), inside, theme),
                inside,
                buffer,
                theme,
            );
        }
    }

    /// The page keys and the wheel scroll the interpretation or the timelines, not the form.
    fn intercept(&mut self, input: &Input, _: &mut Planning<Request>, _: &mut Context) -> Handled {
        let page = self.interpretation_page.as_mut().unwrap_or(&mut self.rows);
        if page.handle(input) { Handled::Yes } else { Handled::No }
    }

    fn handle(&mut self, input: &Input, planning: &mut Planning<Request>) -> bool {
        match input {
            Input::Click(position) | Input::Drag(position) => {
                if let Some(share) = self.timeline.share_at(*position) {
                    planning.playback.seek_share(share);
                }
            }
            Input::Letter('i') if !self.interpretation.is_empty() => {
                self.interpretation_page = self.interpretation_page.is_none().then(ScrollView::default);
            }
            _ => return false,
        }
        true
    }

    fn clear_plan(&mut self) {
        self.timetables.clear();
    }

    /// Takes up the search's best plan. Once the search is over, this also starts the playback.
    fn show_plan(&mut self, planning: &mut Planning<Request>, context: &mut Context) {
        let Some(plan) = &planning.search.best else { return };
        self.timetables = plan.timetables();
        if !planning.search.is_running() {
            let length = (plan.makespan - first_departure(planning)).max(1e-9);
            planning.playback.load(length / STEPS, length);
            let more = Some(plan.unassigned.len())
                .filter(|&count| count > 1)
                .map_or(String::new(), |count| format!(" So are {} more, marked with !.", count - 1));
            unassigned_lines(plan).take(1).for_each(|line| context.report(format!("From {line}.{more}")));
        }
    }
}
