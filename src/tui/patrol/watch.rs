//! The patrol screen. Each change of the team or the map drops the search in hand and plans again.

use std::cell::Cell;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::chart::{MapChart, STALENESS};
use super::painter::{Brush, Painter};
use super::scene::{self, Scene};
use super::settings;
use crate::patrol::{self, Map, Mission, Objective, Patrol};
use crate::tui::background_search::BackgroundSearch;
use crate::tui::input::Input;
use crate::tui::screen::{Context, Hint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::unsaved::Saving;
use crate::tui::widgets::{Form, Playback, Plot, draw_lines, figure, panel, paragraph, settings_beside};

const STEPS_A_SECOND: f64 = 4.0;

pub struct Watch {
    map: Map,
    mission: Mission,
    seed: u64,
    form: Form,
    planning: BackgroundSearch<Patrol>,
    /// `None` until the plan is final.
    scene: Option<Scene>,
    playback: Playback,
    painter: Option<Painter>,
    /// The map before each stroke of paint.
    earlier_maps: Vec<Map>,
    shows_cycles: bool,
    /// The library's name for the plan.
    saved_as: Option<String>,
    /// The map and the mission as they were opened or last saved.
    base: (Map, Mission),
    /// Where the last frame put the map.
    plot: Cell<Plot>,
}

fn start(map: &Map, mission: &Mission, seed: u64, context: &Context) -> BackgroundSearch<Patrol> {
    let (map, mission) = (map.clone(), mission.clone());
    let capture = |patrol: &Patrol| patrol.figures.capture_probability;
    BackgroundSearch::start(context, capture, move |stop, observe| {
        patrol::plan::plan(&map, &mission, seed, stop, &mut |spent, better| observe(spent, better.cloned()))
    })
}

impl Watch {
    fn new(map: Map, mission: Mission, seed: u64, planning: BackgroundSearch<Patrol>) -> Self {
        Self {
            form: settings::form(&map, &mission),
            base: (map.clone(), mission.clone()),
            map,
            mission,
            seed,
            planning,
            scene: None,
            playback: Playback::new(STEPS_A_SECOND),
            painter: None,
            earlier_maps: Vec::new(),
            shows_cycles: false,
            saved_as: None,
            plot: Cell::default(),
        }
    }

    pub fn of_map(
        map: Map,
        mission: Mission,
        seed: Option<u64>,
        warnings: &[String],
        context: &mut Context,
    ) -> Self {
        context.warn_of(warnings);
        let seed = seed.unwrap_or_else(|| context.take_seed());
        let planning = start(&map, &mission, seed, context);
        Self::new(map, mission, seed, planning)
    }

    pub fn of_plan(patrol: Patrol, context: &mut Context) -> Self {
        let mut watch = Self::new(
            patrol.map.clone(),
            patrol.settings.clone(),
            patrol.seed,
            BackgroundSearch::over(patrol),
        );
        watch.begin_playing(context);
        watch
    }

    fn plan_again(&mut self, context: &mut Context) {
        if let Some(mission) = context.or_report(settings::mission(&self.form, &self.mission)) {
            self.planning = start(&self.map, &mission, self.seed, context);
            (self.mission, self.scene, self.saved_as) = (mission, None, None);
        }
    }

    fn begin_playing(&mut self, context: &mut Context) {
        if let Some(patrol) =
            self.planning.best.as_ref().filter(|_| self.scene.is_none() && !self.planning.is_running())
        {
            self.scene = Some(Scene::of(patrol));
            self.playback.load(patrol.map.stride() as f64, f64::INFINITY);
            if let Some(shortfall) = patrol.shortfall().filter(|_| self.painter.is_none()) {
                context.report(format!("Out of reach: {shortfall}."));
            }
        }
    }

    fn keep_tally(&mut self) {
        if let Some((scene, patrol)) = self.scene.as_mut().zip(self.planning.best.as_ref()) {
            scene.count_up_to(patrol, self.playback.time);
        }
    }

    fn paint(&mut self, input: &Input, context: &mut Context) {
        let Some(painter) = &mut self.painter else { return };
        let map = match input {
            Input::Back | Input::Enter | Input::Letter('p') => return self.painter = None,
            Input::Letter('u') => self.earlier_maps.pop(),
            _ => {
                let painted =
                    painter.handle(input, &self.map, &self.plot.get()).and_then(|map| context.or_report(map));
                if painted.is_some() && matches!(painter.brush, Brush::Risk(2..)) {
                    settings::aim_at_capture(&mut self.form);
                }
                painted.inspect(|_| self.earlier_maps.push(self.map.clone()))
            }
        };
        if let Some(map) = map {
            self.map = map;
            self.plan_again(context);
        }
    }

    fn save_plan(&mut self, context: &mut Context) {
        self.planning.finish(context);
        // While a setting is invalid, painting does not plan again.
        if self.planning.best.as_ref().is_none_or(|patrol| patrol.map != self.map) {
            self.planning = start(&self.map, &self.mission, self.seed, context);
            (self.scene, self.saved_as) = (None, None);
            self.planning.finish(context);
        }
        if let Some(patrol) = self.planning.best.as_ref().filter(|_| self.saved_as.is_none()) {
            self.saved_as = context.or_report(context.store.save_patrol(patrol));
        }
        if self.saved_as.is_some() {
            self.base = (self.map.clone(), self.mission.clone());
        }
    }

    fn figures(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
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
        let figures = &patrol.figures;
        let mut lines = vec![row(
            "Capture, exact",
            format!("{}{:.3}", best(Objective::Capture), figures.capture_probability),
        )];
        let playing = self.scene.as_ref().map(|scene| (scene, self.playback.time));
        let (caught, all) = playing.map_or((0, 0), |(scene, clock)| scene.tally(patrol, clock));
        lines.push(match all {
            0 => row("Caught so far", "-".to_owned()),
            _ => row(&format!("Caught {caught} of {all}"), format!("{:.3}", caught as f64 / all as f64)),
        });
        let idleness = format!("{}{}", best(Objective::Idleness), figures.guarded_idleness);
        match figures.unguarded.len() {
            0 => lines.push(row("Worst idleness", idleness)),
            count => lines.extend([
                row("Places in no cycle", count.to_string()),
                row("Idleness of the rest", idleness),
            ]),
        }
        let Some((scene, clock)) = playing else {
            lines.push(self.planning.progress("Planning ", width, theme));
            return lines;
        };
        let (round, time) = scene.moment(patrol, clock);
        let phase = match round {
            Some(round) => format!("Round {} of walkers", round + 1),
            None if (time as u64) < patrol.settled() => "Spreading out".to_owned(),
            None => "In the cycle".to_owned(),
        };
        lines.extend([
            self.playback.status(format!("time {}", time as u64), theme),
            Line::styled(phase, theme.dim),
        ]);
        lines.extend(
            self.saved_as.iter().flat_map(|name| paragraph(&format!("Saved as {name}"), width, theme.accent)),
        );
        lines.extend(legend(Scene::overdue(patrol), theme));
        lines
    }

    fn draw_map(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let title = self
            .painter
            .as_ref()
            .map_or_else(|| self.map.title.clone(), |painter| format!("Painting: {}", painter.brush_name()));
        let cursor = self.painter.as_ref().map(|painter| painter.cursor);
        let chart = MapChart::new(&self.map, cursor, panel(&title, area, buffer, theme), theme);
        self.plot.set(chart.plot);
        // After a change that could not be planned, the plan in hand is for another map.
        let patrol = self.planning.best.as_ref().filter(|patrol| patrol.map.size() == self.map.size());
        match (patrol, self.scene.as_ref().filter(|_| !self.shows_cycles)) {
            (Some(patrol), Some(scene)) => scene.draw(patrol, self.playback.time, &chart, buffer, theme),
            _ => chart.cycles(patrol.map_or(&[], |patrol| &patrol.robots), buffer),
        }
        if let Some(cursor) = cursor {
            chart.token(self.map.vertices[self.map.start].at, "@@", theme.strong, buffer);
            chart.token(cursor, "[]", theme.selected, buffer);
        }
    }
}

fn legend(overdue: u64, theme: &Theme) -> [Line<'static>; 3] {
    let swatch = |(grade, mark): (usize, &&str)| {
        let share = grade as f64 / (STALENESS.len() - 1) as f64;
        match theme.pixel_palette() {
            Some(palette) => Span::styled(
                if share < 1.0 { "  " } else { "! " },
                theme.heat_mark(1.0).bg(palette.heat_of(share)),
            ),
            None => Span::styled(mark.repeat(2), theme.heat_mark(share)),
        }
    };
    let key = |caught, meaning| {
        let (text, style) = scene::look(caught, theme);
        [Span::styled(text, style), Span::styled(meaning, theme.dim)]
    };
    let ramp = STALENESS.iter().enumerate().map(swatch);
    [
        Line::from_iter(
            [Span::styled("Unseen 0 ", theme.dim)]
                .into_iter()
                .chain(ramp)
                .chain([Span::styled(format!(" {overdue}"), theme.dim)]),
        ),
        Line::from([key(None, " intruder  "), key(Some(true), " caught")].concat()),
        Line::from(key(Some(false), " escaped").to_vec()),
    ]
}

impl Screen for Watch {
    fn title(&self) -> String {
        format!("Patrol › {}", self.map.title)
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
        draw_lines(self.figures(inside.width, theme), inside, buffer);
        self.draw_map(main, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        match input {
            _ if self.painter.is_some() => self.paint(&input, context),
            Input::Back => return Transition::Back,
            Input::First | Input::Last => drop(self.playback.handle(&input)),
            _ if self.form.handle(&input) => {
                let changes_threat = |new: Mission| {
                    (new.intruder, new.attack_time) != (self.mission.intruder, self.mission.attack_time)
                };
                if settings::mission(&self.form, &self.mission).is_ok_and(changes_threat) {
                    settings::aim_at_capture(&mut self.form);
                }
                self.plan_again(context);
            }
            Input::Letter('p') => self.painter = Some(Painter::new(&self.map)),
            Input::Letter('r') => self.shows_cycles ^= true,
            Input::Letter('s') => self.save_plan(context),
            Input::Letter('i') => {
                self.scene.iter_mut().for_each(|scene| scene.shows_intruders ^= true);
                self.playback.time = 0.0;
            }
            Input::Letter('n') => {
                self.seed = context.take_seed();
                self.plan_again(context);
            }
            _ => drop(self.playback.handle(&input)),
        }
        self.begin_playing(context);
        self.keep_tally();
        Transition::Stay
    }

    fn refresh(&mut self, now: Instant, context: &mut Context) -> bool {
        let has_news = self.planning.refresh(context);
        self.begin_playing(context);
        let has_moved = self.next_tick().is_some() && self.playback.refresh(now);
        self.keep_tally();
        has_news || has_moved
    }

    fn unsaved(&self) -> Option<&'static str> {
        (self.map != self.base.0 || self.mission != self.base.1).then_some("this plan and its map")
    }

    fn save_work(&mut self, _: Saving, context: &mut Context) -> Option<String> {
        self.save_plan(context);
        self.saved_as.as_ref().map(|name| format!("Saved as {name}."))
    }

    fn next_tick(&self) -> Option<Instant> {
        self.playback.next_tick().filter(|_| self.scene.is_some() && !self.shows_cycles)
    }
}
