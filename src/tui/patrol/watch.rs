//! The screen that plans a patrol and plays it. Each change to the settings or the map abandons the running
//! search and starts another.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::animation::{self, Animation};
use super::map_view::{IDLENESS_MARKS, MapView};
use super::painter::{Brush, Painter};
use super::settings;
use crate::patrol::formats::loaded_map::Warning;
use crate::patrol::request::Settings;
use crate::patrol::{Map, Objective, Patrol, Request};
use crate::tui::background_search::BackgroundSearch;
use crate::tui::input::Input;
use crate::tui::screen::{Context, Hint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::unsaved::Saving;
use crate::tui::widgets::{Form, Playback, Plot, draw_lines, figure, panel, paragraph, settings_beside};
use crate::wording::{self, Worded};

const STEPS_PER_SECOND: f64 = 4.0;

pub struct Watch {
    /// The map as it is painted, with the last valid settings of the form.
    request: Request,
    form: Form,
    planning: BackgroundSearch<Patrol>,
    /// `None` until the plan is final.
    animation: Option<Animation>,
    playback: Playback,
    /// `Some` while the user is painting the map.
    painter: Option<Painter>,
    /// The map before each stroke of paint.
    undo_stack: Vec<Arc<Map>>,
    /// Whether each robot's whole cycle is drawn in place of the animation.
    shows_cycles: bool,
    /// The plan's name in the library, once it is saved.
    saved_as: Option<String>,
    /// The request as it was opened or last saved, to tell whether there are unsaved changes.
    last_saved: Request,
    /// Where the last frame drew the map, for turning mouse positions into points on it.
    plot: Cell<Plot>,
}

fn start_planning(request: &Request, context: &Context) -> BackgroundSearch<Patrol> {
    BackgroundSearch::run(request.clone(), Patrol::capture_probability, context)
}

impl Watch {
    fn new(request: Request, planning: BackgroundSearch<Patrol>) -> Self {
        // The defaults that depend on the map are fixed here, so that painting it does not change them.
        let settings = request.settings();
        let request = request.with_settings(&settings);
        Self {
            form: settings::form(&request.map, &settings),
            last_saved: request.clone(),
            request,
            planning,
            animation: None,
            playback: Playback::new(STEPS_PER_SECOND),
            painter: None,
            undo_stack: Vec::new(),
            shows_cycles: false,
            saved_as: None,
            plot: Cell::default(),
        }
    }

    /// Starts planning. Without a `seed`, the session's next one is used.
    pub fn of_request(
        request: Request,
        seed: Option<u64>,
        warnings: &[Warning],
        context: &mut Context,
    ) -> Self {
        context.warn_of(&warnings.iter().map(Worded::worded).collect::<Vec<_>>());
        let request = request.seed(seed.unwrap_or_else(|| context.take_seed()));
        let planning = start_planning(&request, context);
        Self::new(request, planning)
    }

    /// Plays a plan that was made earlier.
    pub fn of_plan(patrol: Patrol, context: &mut Context) -> Self {
        let request = Request::new(patrol.map.clone()).seed(patrol.seed).with_settings(&patrol.settings);
        let mut watch = Self::new(request, BackgroundSearch::over(patrol));
        watch.begin_playing(context);
        watch
    }

    /// Plans with the settings in the form, or reports why they are not valid.
    fn plan_again(&mut self, context: &mut Context) {
        if let Some(settings) = context.or_report(settings::read(&self.form, &self.request.settings())) {
            self.request = self.request.clone().with_settings(&settings);
            self.restart_planning(context);
        }
    }

    fn restart_planning(&mut self, context: &Context) {
        self.planning = start_planning(&self.request, context);
        (self.animation, self.saved_as) = (None, None);
    }

    /// Starts the animation if the search has just finished.
    fn begin_playing(&mut self, context: &mut Context) {
        if let Some(patrol) =
            self.planning.best.as_ref().filter(|_| self.animation.is_none() && !self.planning.is_running())
        {
            self.animation = Some(Animation::new(patrol));
            self.playback.load(patrol.map.median_edge_cost() as f64, f64::INFINITY);
            if let Some(shortfall) = wording::patrol::shortfall(patrol).filter(|_| self.painter.is_none()) {
                context.report(format!("Out of reach: {shortfall}."));
            }
        }
    }

    fn update_tally(&mut self) {
        if let Some((animation, patrol)) = self.animation.as_mut().zip(self.planning.best.as_ref()) {
            animation.simulate_up_to(patrol, self.playback.time);
        }
    }

    fn paint(&mut self, input: &Input, context: &mut Context) {
        let Some(painter) = &mut self.painter else { return };
        let map = match input {
            Input::Back | Input::Enter | Input::Letter('p') => return self.painter = None,
            Input::Letter('u') => self.undo_stack.pop(),
            _ => {
                let painted = painter
                    .handle(input, &self.request.map, &self.plot.get())
                    .and_then(|map| context.or_report(map));
                if painted.is_some() && matches!(painter.brush, Brush::Risk(2..)) {
                    settings::choose_capture_objective(&mut self.form);
                }
                painted.inspect(|_| self.undo_stack.push(Arc::clone(&self.request.map))).map(Arc::new)
            }
        };
        if let Some(map) = map {
            self.request.map = map;
            self.plan_again(context);
        }
    }

    fn save_plan(&mut self, context: &mut Context) {
        self.planning.finish(context);
        // Painting does not plan again while the form is invalid, so the plan may be for an earlier map.
        if self.planning.best.as_ref().is_none_or(|patrol| patrol.map != *self.request.map) {
            self.restart_planning(context);
            self.planning.finish(context);
        }
        if let Some(patrol) = self.planning.best.as_ref().filter(|_| self.saved_as.is_none()) {
            self.saved_as = context.or_report(context.store.save_patrol(patrol));
        }
        if self.saved_as.is_some() {
            self.last_saved = self.request.clone();
        }
    }

    /// The lines of the side panel: the plan's measures, and then the search's progress or the playback's
    /// state.
    fn plan_panel(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let Some(patrol) = &self.planning.best else {
            return self
                .planning
                .is_running()
                .then(|| self.planning.progress("Planning ", width, theme))
                .into_iter()
                .collect();
        };
        let row = |label: &str, value: String| figure(label, value, width, theme);
        let best =
            |objective| if patrol.proved && patrol.settings.objective == objective { "★ " } else { "" };
        let metrics = &patrol.metrics;
        let mut lines = vec![row(
            "Capture, exact",
            format!("{}{:.3}", best(Objective::Capture), metrics.capture_probability),
        )];
        let playing = self.animation.as_ref().map(|animation| (animation, self.playback.time));
        let (caught, all) = playing.map_or((0, 0), |(animation, clock)| animation.tally(patrol, clock));
        lines.push(match all {
            0 => row("Caught so far", "-".to_owned()),
            _ => row(&format!("Caught {caught} of {all}"), format!("{:.3}", caught as f64 / all as f64)),
        });
        let idleness = format!("{}{}", best(Objective::Idleness), metrics.guarded_idleness);
        match metrics.unguarded.len() {
            0 => lines.push(row("Worst idleness", idleness)),
            count => lines.extend([
                row("Places in no cycle", count.to_string()),
                row("Idleness of the rest", idleness),
            ]),
        }
        let Some((animation, clock)) = playing else {
            lines.push(self.planning.progress("Planning ", width, theme));
            return lines;
        };
        let (round, time) = animation.round_and_time(patrol, clock);
        let phase = match round {
            Some(round) => format!("Round {} of walkers", round + 1),
            None if (time as u64) < patrol.all_in_cycle_at() => "Spreading out".to_owned(),
            None => "In the cycle".to_owned(),
        };
        lines.extend([
            self.playback.status(format!("time {}", time as u64), theme),
            Line::styled(phase, theme.dim),
        ]);
        lines.extend(
            self.saved_as.iter().flat_map(|name| paragraph(&format!("Saved as {name}"), width, theme.accent)),
        );
        lines.extend(legend(Animation::idleness_limit(patrol), theme));
        lines
    }

    fn draw_map(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let title = self.painter.as_ref().map_or_else(
            || self.request.map.title.clone(),
            |painter| format!("Painting: {}", painter.brush_name()),
        );
        let cursor = self.painter.as_ref().map(|painter| painter.cursor);
        let view = MapView::new(&self.request.map, cursor, panel(&title, area, buffer, theme), theme);
        self.plot.set(view.plot);
        // After a change that could not be planned, the last plan may refer to vertices that no longer exist.
        let patrol = self
            .planning
            .best
            .as_ref()
            .filter(|patrol| patrol.map.vertex_count() == self.request.map.vertex_count());
        match (patrol, self.animation.as_ref().filter(|_| !self.shows_cycles)) {
            (Some(patrol), Some(animation)) => {
                animation.draw(patrol, self.playback.time, &view, buffer, theme)
            }
            _ => view.draw_cycles(patrol.map_or(&[], |patrol| &patrol.routes), buffer),
        }
        if let Some(cursor) = cursor {
            view.marker(
                self.request.map.vertices[self.request.map.start].position,
                "@@",
                theme.strong,
                buffer,
            );
            view.marker(cursor, "[]", theme.selected, buffer);
        }
    }
}

/// The key to the colours of idleness and the markers of intruders.
fn legend(idleness_limit: u64, theme: &Theme) -> [Line<'static>; 3] {
    let swatch = |(grade, mark): (usize, &&str)| {
        let share = grade as f64 / (IDLENESS_MARKS.len() - 1) as f64;
        match theme.pixel_palette() {
            Some(palette) => Span::styled(
                if share < 1.0 { "  " } else { "! " },
                theme.heat_mark(1.0).bg(palette.heat_of(share)),
            ),
            None => Span::styled(mark.repeat(2), theme.heat_mark(share)),
        }
    };
    let key = |caught, meaning| {
        let (text, style) = animation::intruder_marker(caught, theme);
        [Span::styled(text, style), Span::styled(meaning, theme.dim)]
    };
    let ramp = IDLENESS_MARKS.iter().enumerate().map(swatch);
    [
        Line::from_iter(
            [Span::styled("Unseen 0 ", theme.dim)]
                .into_iter()
                .chain(ramp)
                .chain([Span::styled(format!(" {idleness_limit}"), theme.dim)]),
        ),
        Line::from([key(None, " intruder  "), key(Some(true), " caught")].concat()),
        Line::from(key(Some(false), " escaped").to_vec()),
    ]
}

impl Screen for Watch {
    fn title(&self) -> String {
        format!("Patrol › {}", self.request.map.title)
    }

    fn hints(&self) -> Vec<Hint> {
        if self.painter.is_some() {
            return vec![
                Hint::new("w", "wall", "Put a wall at the cursor, or take a graph's vertex away"),
                Hint::new("f", "floor", "Put plain floor there"),
                Hint::new("2-9", "risk", "Put floor that intruders choose that many times as often"),
                Hint::new("b", "base", "Start the robots there"),
                Hint::new("u", "undo", "Undo"),
                Hint::new("Esc", "done", "Stop painting"),
                Hint::new("←↑↓→", "move", "Move the cursor; Space or the mouse paints as last time"),
            ];
        }
        vec![
            self.playback.pause_hint(),
            Playback::STEP_HINT,
            Playback::SPEED_HINT,
            Hint::new("p", "paint", "Paint walls, risk and the start"),
            Hint::new("r", "routes", "Show each robot's whole cycle, or the animation"),
            Hint::new("s", "save", "Save the plan, with its map"),
            Hint::new("i", "intruders", "Hide or show the intruders"),
            Hint::new("n", "another", "Plan again with a new seed"),
            Hint::new("←↑↓→", "settings", "Choose a setting and change it; or type a number"),
            Hint::BACK,
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "The exact capture is worked out from the plan; ★ means that no plan on this graph does better. Stationary intruders come once the team is in its cycle. Walkers come at time 0, so the opening is replayed for each round.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [side, main] = settings_beside(&self.form, area, buffer, theme);
        let inside = panel("Plan", side, buffer, theme);
        draw_lines(self.plan_panel(inside.width, theme), inside, buffer);
        self.draw_map(main, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        match input {
            _ if self.painter.is_some() => self.paint(&input, context),
            Input::Back => return Transition::Back,
            Input::First | Input::Last => drop(self.playback.handle(&input)),
            _ if self.form.handle(&input) => {
                let old = self.request.settings();
                let changes_threat =
                    |new: Settings| (new.intruder, new.attack_time) != (old.intruder, old.attack_time);
                if settings::read(&self.form, &old).is_ok_and(changes_threat) {
                    settings::choose_capture_objective(&mut self.form);
                }
                self.plan_again(context);
            }
            Input::Letter('p') => self.painter = Some(Painter::new(&self.request.map)),
            Input::Letter('r') => self.shows_cycles ^= true,
            Input::Letter('s') => self.save_plan(context),
            Input::Letter('i') => {
                self.animation.iter_mut().for_each(|animation| animation.shows_intruders ^= true);
                self.playback.time = 0.0;
            }
            Input::Letter('n') => {
                self.request.seed = context.take_seed();
                self.plan_again(context);
            }
            _ => drop(self.playback.handle(&input)),
        }
        self.begin_playing(context);
        self.update_tally();
        Transition::Stay
    }

    fn refresh(&mut self, now: Instant, context: &mut Context) -> bool {
        let has_news = self.planning.refresh(context);
        self.begin_playing(context);
        let has_moved = self.next_tick().is_some() && self.playback.refresh(now);
        self.update_tally();
        has_news || has_moved
    }

    fn unsaved(&self) -> Option<&'static str> {
        let (now, saved) = (&self.request, &self.last_saved);
        (now.map != saved.map || now.settings() != saved.settings()).then_some("this plan and its map")
    }

    fn save_work(&mut self, _: Saving, context: &mut Context) -> Option<String> {
        self.save_plan(context);
        self.saved_as.as_ref().map(|name| format!("Saved as {name}."))
    }

    fn next_tick(&self) -> Option<Instant> {
        self.playback.next_tick().filter(|_| self.animation.is_some() && !self.shows_cycles)
    }
}
