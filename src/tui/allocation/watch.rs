//! The allocation screen: routes improve while the search runs, and then the robots follow them.

use std::time::Instant;

use anyhow::{Error, Result, anyhow};
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::map::{self, RouteMap};
use super::timeline::{self, Timeline};
use crate::allocation::evaluation::timetable::Timetable;
use crate::allocation::formats::loaded::{ReadReport, Topic};
use crate::allocation::model::layout::layout;
use crate::allocation::request::{RobotLimit, Settings};
use crate::allocation::{Allocation, Method, Objective, Request, Rounding};
use crate::input::OrAuto;
use crate::tui::background_search::BackgroundSearch;
use crate::tui::input::Input;
use crate::tui::screen::{Context, Hint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::unsaved::Saving;
use crate::tui::widgets::{
    self, Chart, Form, Page, Playback, Values, draw_lines, figure, fit, panel, paragraph, settings_beside,
};
use crate::wording::Worded;
use crate::wording::allocation::{topic_heading, unassigned_lines};

/// The playback of a plan is divided into this many steps, however long the plan takes.
const STEPS: f64 = 100.0;
const STEPS_PER_SECOND: f64 = 5.0;
const FIGURE_ROWS: u16 = 6;

/// The settings form. `Watch::request_from_form` reads its fields by their positions.
const FIELDS: [widgets::Field; 5] = [
    widgets::Field {
        label: "Most robots",
        values: Values::Count { least: 1, step: 1, below: Some("free") },
        help: "Backspace lifts the limit.",
    },
    widgets::Field {
        label: "Objective",
        values: Values::Words(Objective::NAMES),
        help: "Least distance, fewest robots or earliest finish.",
    },
    widgets::Field {
        label: "Rounding",
        values: Values::Words(Rounding::NAMES),
        help: "Of each leg: to one decimal, none, or to whole units.",
    },
    widgets::Field {
        label: "Method",
        values: Values::Words(Method::NAMES),
        help: widgets::Field::METHOD_HELP,
    },
    widgets::Field::TIME,
];

pub struct Watch {
    /// The request behind the plan that is shown.
    request: Request,
    /// Where each place is drawn.
    points: Vec<[f64; 2]>,
    form: Form,
    planning: BackgroundSearch<Allocation>,
    timetables: Vec<Timetable>,
    playback: Playback,
    timeline: Timeline,
    /// The scroll position of the timelines.
    rows: Page,
    /// How the spreadsheet was interpreted, and its warnings, each under a heading. It is empty for other
    /// formats.
    interpretation: Vec<(&'static str, String)>,
    /// The page that shows the interpretation in place of the map, while it is open.
    interpretation_page: Option<Page>,
    /// Whether the map shows the whole routes instead of the playback.
    shows_routes: bool,
    /// The plan's name in the library, once it is saved.
    saved_as: Option<String>,
    /// The settings when the screen was opened or the plan last saved. If they have changed, there is
    /// unsaved work.
    saved_settings: Settings,
}

fn start_search(request: &Request, context: &Context) -> BackgroundSearch<Allocation> {
    BackgroundSearch::run(request.clone(), Allocation::distance, context)
}

impl Watch {
    fn new(request: Request, planning: BackgroundSearch<Allocation>) -> Self {
        let settings = &request.settings;
        Self {
            points: layout(&request.instance),
            saved_settings: settings.clone(),
            form: Form::new(
                &FIELDS,
                &[
                    &RobotLimit(settings.robots),
                    &settings.objective,
                    &settings.rounding,
                    &settings.method,
                    &OrAuto(settings.time),
                ],
            ),
            request,
            planning,
            timetables: Vec::new(),
            playback: Playback::new(STEPS_PER_SECOND),
            timeline: Timeline::default(),
            rows: Page::default(),
            interpretation: Vec::new(),
            interpretation_page: None,
            shows_routes: false,
            saved_as: None,
        }
    }

    /// Starts the search. If the reader skipped parts of a spreadsheet, the screen opens on its
    /// interpretation.
    pub fn of_request(request: Request, report: ReadReport, context: &mut Context) -> Self {
        let warnings: Vec<String> = report.warnings.iter().map(Worded::worded).collect();
        context.warn_of(&warnings);
        let has_skipped = report.interpretation.iter().any(|(topic, _)| *topic == Topic::Skipped);
        let mut interpretation: Vec<_> =
            report.interpretation.into_iter().map(|(topic, text)| (topic_heading(topic), text)).collect();
        if !interpretation.is_empty() {
            interpretation.extend(warnings.into_iter().map(|warning| ("Warning", warning)));
        }
        let planning = start_search(&request, context);
        Self {
            interpretation,
            interpretation_page: has_skipped.then(Page::default),
            ..Self::new(request, planning)
        }
    }

    /// Plays back a finished plan.
    pub fn of_plan(plan: Allocation, context: &mut Context) -> Self {
        let request = Request::new(plan.instance.clone()).settings(plan.settings.clone()).seed(plan.seed);
        let mut watch = Self::new(request, BackgroundSearch::over(plan));
        watch.show_best(context);
        watch
    }

    /// The request that the form describes, if it can be run.
    fn request_from_form(&self) -> Result<Request> {
        let (form, earlier) = (&self.form, &self.request.settings);
        let method = form.read(3).map_err(Error::msg)?;
        let time = form.read_or_auto(4).map_err(Error::msg)?;
        let request = self.request.clone().settings(Settings {
            robots: form.read::<RobotLimit>(0).map_err(Error::msg)?.0,
            objective: form.read(1).map_err(Error::msg)?,
            rounding: form.read(2).map_err(Error::msg)?,
            method,
            time,
            // A count of iterations means something else to the other method.
            iterations: earlier.iterations.filter(|_| time.is_none() && method == earlier.method),
            bounding: earlier.bounding,
        });
        request.validate().map_err(|error| anyhow!(error.worded()))?;
        Ok(request)
    }

    fn plan_again(&mut self, context: &mut Context) {
        if let Some(request) = context.or_report(self.request_from_form()) {
            self.planning = start_search(&request, context);
            (self.request, self.timetables, self.saved_as) = (request, Vec::new(), None);
        }
    }

    /// Takes up the search's best plan. Once the search is over, this also starts the playback.
    fn show_best(&mut self, context: &mut Context) {
        let Some(plan) = &self.planning.best else { return };
        self.timetables = plan.timetables();
        if !self.planning.is_running() {
            let length = (plan.makespan - self.first_departure()).max(1e-9);
            self.playback.load(length / STEPS, length);
            let more = Some(plan.unassigned.len())
                .filter(|&count| count > 1)
                .map_or(String::new(), |count| format!(" So are {} more, marked with !.", count - 1));
            unassigned_lines(plan).take(1).for_each(|line| context.report(format!("From {line}.{more}")));
        }
    }

    /// Saves the plan. A search that is still running is ended first.
    fn save_plan(&mut self, context: &mut Context) {
        if self.planning.is_running() {
            self.planning.finish(context);
            self.show_best(context);
        }
        if let Some(plan) = self.planning.best.as_ref().filter(|_| self.saved_as.is_none()) {
            self.saved_as = context.or_report(context.store.save_allocation(plan));
        }
        if self.saved_as.is_some() {
            self.saved_settings = self.request.settings.clone();
        }
    }

    fn first_departure(&self) -> f64 {
        self.planning.best.as_ref().map_or(0.0, Allocation::first_departure)
    }

    /// The playback's time since the first robot set out. `None` while whole routes are shown.
    fn elapsed(&self) -> Option<f64> {
        (!self.planning.is_running() && !self.shows_routes && self.planning.best.is_some())
            .then_some(self.playback.time)
    }

    /// The lines of the "Plan" panel.
    fn figures(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let progress = self.planning.is_running().then(|| self.planning.progress("Planning ", width, theme));
        let Some(plan) = &self.planning.best else { return progress.into_iter().collect() };
        let now = self.elapsed().map_or(f64::INFINITY, |elapsed| self.first_departure() + elapsed);
        let served = self
            .timetables
            .iter()
            .flat_map(|timetable| timetable.completed_by(now))
            .filter(|visit| visit.task > 0)
            .count();
        let instance = &self.request.instance;
        let clock = || {
            self.playback.status(instance.short_time_text(self.first_departure() + self.playback.time), theme)
        };
        let saved_notice = self
            .saved_as
            .as_ref()
            .map(|name| Line::styled(fit(&format!("Saved as {name}"), width.into()), theme.accent));
        vec![
            figure(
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
            figure("Robots used", plan.robots_used.to_string(), width, theme),
            figure("All back by", instance.short_time_text(plan.makespan), width, theme),
            figure("Served", format!("{served} of {}", instance.task_count()), width, theme),
            progress.unwrap_or_else(clock),
            saved_notice.unwrap_or_else(|| map::legend(theme)),
        ]
    }

    fn draw_interpretation(&self, page: &Page, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let inside = panel("How the sheet was read · i for the map", area, buffer, theme);
        let topic = |(topic, text): &(&'static str, String)| {
            [Line::styled(*topic, theme.accent)].into_iter().chain(paragraph(text, inside.width, theme.text))
        };
        page.draw(self.interpretation.iter().flat_map(topic).collect(), inside, buffer, theme);
    }

    /// Charts each better plan that the search found, by how much longer it is than the shortest.
    fn draw_chart(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let distances = &self.planning.measures;
        let least = distances.iter().copied().fold(f64::MAX, f64::min).max(1e-9);
        let excess: Vec<f64> = distances.iter().map(|distance| (distance / least - 1.0) * 100.0).collect();
        let ceiling = excess.iter().copied().fold(1.0, f64::max).ceil();
        // Every plan gets a column of some height, or the shortest would not be seen.
        let values: Vec<f64> = excess.iter().map(|excess| excess.max(ceiling / 20.0)).collect();
        let inside = panel("Each plan, % over the best", area, buffer, theme);
        Chart { values: &values, ceiling, separate: true, style: theme.accent }.draw(inside, buffer, theme);
    }
}

impl Screen for Watch {
    fn title(&self) -> String {
        format!("Task allocation › {}", self.request.instance.title)
    }

    fn hints(&self) -> Vec<Hint> {
        let interpretation = Hint::new("i", "sheet", "Show how the spreadsheet was read, or the map again");
        [
            self.playback.pause_hint(),
            Playback::STEP_HINT,
            Playback::SPEED_HINT,
            Hint::new("r", "routes", "Show the whole routes, or the animation"),
            Hint::new("s", "save", "Save the plan, with its tasks"),
            Hint::BACK,
            Hint::new("n", "another", "Plan again with a new seed"),
            Hint::new("←↑↓→", "settings", "Choose a setting and change it; or type a number"),
            Hint::new("PgUp PgDn", "robots", "Scroll the timelines; click one to go to that time"),
        ]
        .into_iter()
        .chain(Some(interpretation).filter(|_| !self.interpretation.is_empty()))
        .collect()
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "Robots leave the depot, [], and must begin each task within its window. A task waits until its window opens. A robot's load is the demand that it has served, beside its capacity. ! marks a task that is left out.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [side, main] = settings_beside(&self.form, area, buffer, theme);
        let [figures, chart] =
            Layout::vertical([Constraint::Length(FIGURE_ROWS + 2), Constraint::Fill(1)]).areas(side);
        let inside = panel("Plan", figures, buffer, theme);
        draw_lines(self.figures(inside.width, theme), inside, buffer);
        self.draw_chart(chart, buffer, theme);
        if let Some(page) = &self.interpretation_page {
            return self.draw_interpretation(page, main, buffer, theme);
        }

        let rows = self.timetables.len().clamp(1, usize::from(main.height / 4 + 1)) as u16;
        let [map, timelines] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(rows + 2)]).areas(main);
        let route_map =
            RouteMap::new(&self.points, panel(&self.request.instance.title, map, buffer, theme), theme);
        match (self.planning.best.as_ref(), self.elapsed()) {
            (Some(plan), Some(elapsed)) => {
                route_map.at_time(plan, &self.timetables, self.first_departure() + elapsed, buffer)
            }
            (plan, _) => route_map.routes(plan, buffer),
        }
        let inside = panel(timeline::TITLE, timelines, buffer, theme);
        if let Some(plan) = &self.planning.best {
            self.rows.draw(
                self.timeline.lines(plan, &self.timetables, self.elapsed(), inside, theme),
                inside,
                buffer,
                theme,
            );
        }
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        match input {
            Input::Back => return Transition::Back,
            Input::First | Input::Last => drop(self.playback.handle(&input)),
            _ if self.interpretation_page.as_mut().unwrap_or(&mut self.rows).handle(&input) => {}
            _ if self.form.handle(&input) => self.plan_again(context),
            Input::Click(position) | Input::Drag(position) => {
                self.timeline
                    .share_at(position)
                    .into_iter()
                    .for_each(|share| self.playback.seek_share(share));
            }
            Input::Letter('i') if !self.interpretation.is_empty() => {
                self.interpretation_page = self.interpretation_page.is_none().then(Page::default);
            }
            Input::Letter('r') => self.shows_routes ^= true,
            Input::Letter('s') => self.save_plan(context),
            Input::Letter('n') => {
                self.request.seed = context.take_seed();
                self.plan_again(context);
            }
            _ => drop(self.playback.handle(&input)),
        }
        Transition::Stay
    }

    fn refresh(&mut self, now: Instant, context: &mut Context) -> bool {
        let has_news = self.planning.refresh(context);
        if has_news {
            self.show_best(context);
        }
        self.next_tick().is_some() && self.playback.refresh(now) || has_news
    }

    fn unsaved(&self) -> Option<&'static str> {
        (self.request.settings != self.saved_settings).then_some("this plan and its settings")
    }

    fn save_work(&mut self, _: Saving, context: &mut Context) -> Option<String> {
        self.save_plan(context);
        self.saved_as.as_ref().map(|name| format!("Saved as {name}."))
    }

    fn next_tick(&self) -> Option<Instant> {
        self.elapsed().and(self.playback.next_tick())
    }
}
