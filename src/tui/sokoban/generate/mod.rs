//! The generate screen: settings, the best level so far, and charts of the search.
//!
//! This file draws the screen and handles its keys. `form` has the settings, and `generation` runs the
//! generator in the background.

mod form;
mod generation;

use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use self::generation::Generation;
use super::board::BoardView;
use super::open_pack::difficulty_label;
use crate::sokoban::Level;
use crate::sokoban::generator::options::Method;
use crate::store::{PackId, Settings};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{
    Chart, Form, centred, draw_lines, panel, paragraph, progress_bar, settings_beside,
};
use crate::wording;
use crate::wording::generator::SettingNames;
use crate::wording::sokoban::detour_label;

const INVITATION: &str = "Press Enter to grow a pack. A tree search proposes each room, and its walls and goals are then changed, thousands of times, until it takes real thought.";

pub struct Generator {
    form: Form,
    /// The current or the latest one.
    generation: Option<Generation>,
    /// Whether the form has changed since the last pack. Enter then generates another instead of playing it.
    edited: bool,
}

impl Generator {
    pub fn new(settings: &Settings) -> Self {
        Self { form: form::new(settings), generation: None, edited: false }
    }

    fn is_running(&self) -> bool {
        self.generation.as_ref().is_some_and(Generation::is_running)
    }

    fn has_pack_to_play(&self) -> bool {
        !self.edited && self.generation.as_ref().is_some_and(|generation| generation.pack.is_some())
    }

    fn generate(&mut self, context: &mut Context) {
        if let Some(request) = context.or_report(form::request(&self.form, &context.settings)) {
            (self.generation, self.edited) = (Some(Generation::start(request, context)), false);
        }
    }

    fn play(&self, context: &mut Context) -> Transition {
        let Some(Generation { pack: Some(pack), saved_as, .. }) = &self.generation else {
            return Transition::Stay;
        };
        let id = PackId::Library(saved_as.clone().unwrap_or_default());
        Transition::Open(super::open_board(id, pack.clone(), None, context))
    }

    fn draw_charts(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let generation = self.generation.as_ref();
        let (history, level_measures) = generation.map_or((&[0.0][..], &[0.0][..]), |generation| {
            (&generation.history.points, &generation.level_measures)
        });
        let (measure, ceiling) = match generation.map(|generation| generation.request.method) {
            Some(Method::Mcts) => {
                ("score", history.iter().fold(1.0, |most: f64, score| most.max((score * 2.0).ceil() / 2.0)))
            }
            _ => ("difficulty", 100.0),
        };
        let [upper, lower] = Layout::vertical([Constraint::Fill(1); 2]).areas(area);
        let inside = panel(&format!("Best {measure} over time"), upper, buffer, theme);
        Chart { values: history, ceiling, separate: false, style: theme.accent }.draw(inside, buffer, theme);
        let inside = panel(&format!("Each level's {measure}"), lower, buffer, theme);
        Chart { values: level_measures, ceiling, separate: true, style: theme.gold }
            .draw(inside, buffer, theme);
    }

    fn draw_best(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let Some(generation) = &self.generation else {
            let inside = panel("Best level so far", area, buffer, theme);
            let lines = paragraph(INVITATION, inside.width.min(40), theme.text);
            return draw_lines(lines.clone(), centred(inside, 40, lines.len() as u16), buffer);
        };
        let heading = if generation.is_running() { "Best level so far" } else { "Best level" };
        let inside = panel(&format!("{heading} (seed {})", generation.request.seed), area, buffer, theme);
        let mut lines: Vec<Line<'_>> =
            generation.best.iter().map(|best| Line::raw(level_summary(best))).collect();
        lines.extend(status(generation, inside.width, theme));
        let [picture, text] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(lines.len() as u16)]).areas(inside);
        if let Some(best) = &generation.best {
            BoardView::preview(&best.board, picture, buffer, theme);
        }
        draw_lines(lines.into_iter().map(Line::centered), text, buffer);
    }
}

/// The line under the picture of the best level.
fn level_summary(level: &Level) -> String {
    let figures = [
        level.score.map(|score| format!("score {score:.2}")).or_else(|| difficulty_label(level)),
        level.solution.as_ref().map(|solution| format!("{} pushes", solution.pushes())),
        level.rating.map(|rating| format!("detour {}", detour_label(rating))),
    ];
    figures.into_iter().flatten().collect::<Vec<_>>().join(" · ")
}

/// The progress bar while the generator runs, and afterwards any shortfall and where the pack is.
fn status(generation: &Generation, width: u16, theme: &Theme) -> Vec<Line<'static>> {
    if generation.is_running() {
        let bar =
            progress_bar(generation.history.spent, usize::from(width.saturating_sub(14).min(40)), theme);
        return vec![Line::from(
            [
                vec![Span::raw("Growing ")],
                bar.to_vec(),
                vec![Span::raw(format!(" {:>3.0}%", generation.history.spent * 100.0))],
            ]
            .concat(),
        )];
    }
    let advice = generation.shortfall.as_ref().map_or(String::new(), |shortfall| {
        format!(
            "It {}.",
            wording::generator::shortfall(shortfall, &generation.request, SettingNames::FormFields)
        )
    });
    let saved = match (&generation.pack, &generation.saved_as) {
        (Some(pack), Some(_)) => format!("Saved as {}. Press Enter to play.", pack.title),
        (Some(_), None) => "Not saved. Press Enter to play it anyway.".to_owned(),
        (None, _) => String::new(),
    };
    [paragraph(&advice, width, theme.gold), paragraph(&saved, width, theme.accent)].concat()
}

impl Screen for Generator {
    fn title(&self) -> String {
        "Generate".to_owned()
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        if self.is_running() {
            return vec![KeyHint::new(
                "Esc",
                "stop and keep the best so far",
                "Stop now, and save the levels as they are",
            )];
        }
        let main: &[KeyHint] = if self.has_pack_to_play() {
            &[
                KeyHint::new("Enter", "play", "Play the new pack"),
                KeyHint::new("g", "grow another", "Grow another"),
            ]
        } else {
            &[KeyHint::new("Enter", "grow", "Grow a pack")]
        };
        [
            main,
            &[
                KeyHint::new("↑↓", "setting", "Choose a setting"),
                KeyHint::new("←→", "change", "Change it; or type a value, starting with a digit"),
                KeyHint::BACK,
            ],
        ]
        .concat()
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "Every level has a solution, which was replayed before you see it, and every pack is saved in the library.",
            "Difficulty runs from 0 to 100: easy below 30, medium to 50, hard to 70, then expert. Detour counts the pushes that lead away from a goal and yet must be made.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [charts, main] = settings_beside(&self.form, area, buffer, theme);
        self.draw_charts(charts, buffer, theme);
        self.draw_best(main, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        match input {
            Input::Back if self.is_running() => self.close(context),
            _ if self.is_running() => {}
            Input::Back => return Transition::Back,
            Input::Enter if self.has_pack_to_play() => return self.play(context),
            Input::Enter | Input::Letter('g') if self.unsaved().is_some() => return Transition::Ask,
            Input::Enter | Input::Letter('g') => self.generate(context),
            input => self.edited |= self.form.handle(&input),
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        self.generation.as_mut().is_some_and(|generation| generation.refresh(context))
    }

    fn close(&mut self, context: &mut Context) {
        if let Some(generation) = &mut self.generation {
            generation.stop(context);
        }
    }

    fn unsaved(&self) -> Option<&'static str> {
        self.generation
            .as_ref()
            .filter(|generation| generation.pack.is_some() && generation.saved_as.is_none())
            .map(|_| "this pack")
    }

    fn save_work(&mut self, _: SaveReason, context: &mut Context) -> Option<String> {
        self.generation.as_mut()?.save(context).map(|name| format!("Saved as {name}."))
    }

    fn discard_work(&mut self, _: &mut Context) {
        self.generation = None;
    }
}
