//! The patrol's part of the watch screen: the map with its robots and intruders, the plan's figures, and
//! painting.

use std::cell::Cell;
use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::animation::{self, Animation};
use super::map_view::{IDLENESS_MARKS, MapView};
use super::painter::{Brush, Painter};
use super::request::{choose_capture_objective, read_settings};
use crate::patrol::formats::loaded_map::Warning;
use crate::patrol::request::Settings;
use crate::patrol::{Map, Objective, Patrol, Request};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint};
use crate::tui::theme::Theme;
use crate::tui::watch::{Handled, NEW_SEED_HINT, PlanView, Planning, SETTINGS_HINT, Watch};
use crate::tui::widgets::{Canvas, Playback, draw_lines, labelled_value, panel, paragraph};
use crate::wording::{self, Worded};

/// Plans a patrol, after showing the warnings about its map.
pub fn watch_request(
    request: Request,
    seed: Option<u64>,
    warnings: &[Warning],
    context: &mut Context,
) -> Watch<PatrolView> {
    context.warn_of(&warnings.iter().map(Worded::worded).collect::<Vec<_>>());
    // The defaults that depend on the map are fixed here, so that painting it does not change them.
    let settings = request.settings();
    Watch::of_request(PatrolView::default(), request.with_settings(&settings), seed, context)
}

pub fn watch_plan(patrol: Patrol, context: &mut Context) -> Watch<PatrolView> {
    Watch::of_plan(PatrolView::default(), patrol, context)
}

#[derive(Default)]
pub struct PatrolView {
    /// `None` until the plan is final.
    animation: Option<Animation>,
    /// `Some` while the user is painting the map.
    painter: Option<Painter>,
    /// The map before each stroke of paint.
    undo_stack: Vec<Arc<Map>>,
    /// Where the last frame drew the map, for turning mouse positions into points on it.
    canvas: Cell<Canvas>,
}

impl PatrolView {
    /// The lines of the side panel: the plan's measures, and then the search's progress or the playback's
    /// state.
    fn plan_panel(&self, planning: &Planning<Request>, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let Some(patrol) = &planning.search.best else {
            return planning.progress(width, theme).into_iter().collect();
        };
        let row = |label: &str, value: String| labelled_value(label, value, width, theme);
        let best =
            |objective| if patrol.proved && patrol.settings.objective == objective { "★ " } else { "" };
        let metrics = &patrol.metrics;
        let mut lines = vec![row(
            "Capture, exact",
            format!("{}{:.3}", best(Objective::Capture), metrics.capture_probability),
        )];
        let playing = self.animation.as_ref().map(|animation| (animation, planning.playback.time));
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
            lines.extend(planning.progress(width, theme));
            return lines;
        };
        let (round, time) = animation.round_and_time(patrol, clock);
        let phase = match round {
            Some(round) => format!("Round {} of walkers", round + 1),
            None if (time as u64) < patrol.all_in_cycle_at() => "Spreading out".to_owned(),
            None => "In the cycle".to_owned(),
        };
        lines.extend([
            planning.playback.status(format!("time {}", time as u64), theme),
            Line::styled(phase, theme.dim),
        ]);
        lines.extend(
            planning
                .saved_as
                .iter()
                .flat_map(|name| paragraph(&format!("Saved as {name}"), width, theme.accent)),
        );
        lines.extend(legend(Animation::idleness_limit(patrol), theme));
        lines
    }

    fn draw_map(&self, planning: &Planning<Request>, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let title = self.painter.as_ref().map_or_else(
            || planning.request.map.title.clone(),
            |painter| format!("Painting: {}", painter.brush_name()),
        );
        let cursor = self.painter.as_ref().map(|painter| painter.cursor);
        let view = MapView::new(&planning.request.map, cursor, panel(&title, area, buffer, theme), theme);
        self.canvas.set(view.canvas);
        // After a change that could not be planned, the last plan may refer to vertices that no longer exist.
        let patrol = planning
            .search
            .best
            .as_ref()
            .filter(|patrol| patrol.map.vertex_count() == planning.request.map.vertex_count());
        match (patrol, self.animation.as_ref().filter(|_| !planning.shows_routes)) {
            (Some(patrol), Some(animation)) => {
                animation.draw(patrol, planning.playback.time, &view, buffer, theme)
            }
            _ => view.draw_cycles(patrol.map_or(&[], |patrol| &patrol.routes), buffer),
        }
        if let Some(cursor) = cursor {
            view.marker(
                planning.request.map.vertices[planning.request.map.start].position,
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

impl PlanView for PatrolView {
    type Request = Request;

    const STEPS_PER_SECOND: f64 = 4.0;
    const ABOUT: &[&str] = &[
        "The exact capture is worked out from the plan; ★ means that no plan on this graph does better. Stationary intruders come once the team is in its cycle. Walkers come at time 0, so the opening is replayed for each round.",
    ];
    const UNSAVED: &str = "this plan and its map";

    fn title(request: &Request) -> String {
        format!("Patrol › {}", request.map.title)
    }

    fn key_hints(&self, playback: &Playback) -> Vec<KeyHint> {
        if self.painter.is_some() {
            return vec![
                KeyHint::new("w", "wall", "Put a wall at the cursor, or take a graph's vertex away"),
                KeyHint::new("f", "floor", "Put plain floor there"),
                KeyHint::new("2-9", "risk", "Put floor that intruders choose that many times as often"),
                KeyHint::new("b", "base", "Start the robots there"),
                KeyHint::new("u", "undo", "Undo"),
                KeyHint::new("Esc", "done", "Stop painting"),
                KeyHint::new("←↑↓→", "move", "Move the cursor; Space or the mouse paints as last time"),
            ];
        }
        vec![
            playback.pause_hint(),
            Playback::STEP_HINT,
            Playback::SPEED_HINT,
            KeyHint::new("p", "paint", "Paint walls, risk and the start"),
            KeyHint::new("r", "routes", "Show each robot's whole cycle, or the animation"),
            KeyHint::new("s", "save", "Save the plan, with its map"),
            KeyHint::new("i", "intruders", "Hide or show the intruders"),
            NEW_SEED_HINT,
            SETTINGS_HINT,
            KeyHint::BACK,
        ]
    }

    fn draw(&self, planning: &Planning<Request>, side: Rect, main: Rect, buffer: &mut Buffer, theme: &Theme) {
        let inside = panel("Plan", side, buffer, theme);
        draw_lines(self.plan_panel(planning, inside.width, theme), inside, buffer);
        self.draw_map(planning, main, buffer, theme);
    }

    /// While the user paints, every key is for the painter.
    fn intercept(
        &mut self,
        input: &Input,
        planning: &mut Planning<Request>,
        context: &mut Context,
    ) -> Handled {
        let Some(painter) = &mut self.painter else { return Handled::No };
        let map = match input {
            Input::Back | Input::Enter | Input::Letter('p') => {
                self.painter = None;
                None
            }
            Input::Letter('u') => self.undo_stack.pop(),
            _ => {
                let old = &planning.request.map;
                let painted =
                    painter.handle(input, old, &self.canvas.get()).and_then(|map| context.or_report(map));
                if painted.is_some() && matches!(painter.brush, Brush::Risk(2..)) {
                    choose_capture_objective(&mut planning.form);
                }
                painted.inspect(|_| self.undo_stack.push(Arc::clone(old))).map(Arc::new)
            }
        };
        let Some(map) = map else { return Handled::Yes };
        planning.request.map = map;
        Handled::Replan
    }

    fn handle(&mut self, input: &Input, planning: &mut Planning<Request>) -> bool {
        match input {
            Input::Letter('p') => self.painter = Some(Painter::new(&planning.request.map)),
            Input::Letter('i') => {
                self.animation.iter_mut().for_each(|animation| animation.shows_intruders ^= true);
                planning.playback.time = 0.0;
            }
            _ => return false,
        }
        true
    }

    fn form_changed(&mut self, planning: &mut Planning<Request>) {
        let old = planning.request.settings();
        let changes_threat =
            |new: Settings| (new.intruder, new.attack_time) != (old.intruder, old.attack_time);
        if read_settings(&planning.form, &old).is_ok_and(changes_threat) {
            choose_capture_objective(&mut planning.form);
        }
    }

    fn clear_plan(&mut self) {
        self.animation = None;
    }

    /// Starts the animation if the search has just finished.
    fn show_plan(&mut self, planning: &mut Planning<Request>, context: &mut Context) {
        if let Some(patrol) = planning
            .search
            .best
            .as_ref()
            .filter(|_| self.animation.is_none() && !planning.search.is_running())
        {
            self.animation = Some(Animation::new(patrol));
            planning.playback.load(patrol.map.median_edge_cost() as f64, f64::INFINITY);
            if let Some(shortfall) = wording::patrol::shortfall(patrol).filter(|_| self.painter.is_none()) {
                context.report(format!("Out of reach: {shortfall}."));
            }
        }
    }

    fn follow_playback(&mut self, planning: &Planning<Request>) {
        if let Some((animation, patrol)) = self.animation.as_mut().zip(planning.search.best.as_ref()) {
            animation.simulate_up_to(patrol, planning.playback.time);
        }
    }
}
