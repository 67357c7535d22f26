//! The story studio: controls on the left, and the story that they give on the right. Each edit cancels the
//! running search and starts another.
//!
//! `controls` is the left panel, which shows the rows of one of the `tabs` in a `list`. `domains` reads
//! another domain.

mod controls;
mod domains;
mod list;
mod tabs;

use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use self::controls::Controls;
use self::domains::Domains;
use self::tabs::{Edit, Shown, View};
use super::prose::{READING_WIDTH, prose};
use super::reader::Reader;
use super::saving::save_once;
use super::search::{StorySearch, start_search};
use super::words::shortfalls;
use crate::story::formats::domain::write_settings::with_settings;
use crate::story::settings::{RecentPlot, Settings};
use crate::story::{Domain, Request};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Chart, ScrollView, draw_lines, panel, paragraph};
use crate::wording;

/// The least and the greatest width of the controls.
const SIDE_WIDTHS: (u16, u16) = (39, 64);
/// The story's panel: a line of prose with margins.
const STORY_WIDTH: u16 = READING_WIDTH + 10;
/// A narrower window has the story below the controls.
const SIDE_BY_SIDE: u16 = 64;
/// The height of the controls while the chart is below them.
const SEARCH_TAB_HEIGHT: u16 = 12;
const LEAST_CHART_HEIGHT: u16 = 5;

pub struct Studio {
    domain: Domain,
    domains: Domains,
    /// What the controls show. The plots to avoid are kept apart, because they are nobody's work.
    settings: Settings,
    avoid: Vec<RecentPlot>,
    seed: u64,
    controls: Controls,
    search: StorySearch,
    /// The latest story. It is dimmed while the current search has none.
    shown: Option<Shown>,
    page: ScrollView,
    /// What has just been saved, or why an edit was refused.
    message: Option<String>,
    /// Whether the current story has been saved, here or in the reader. Its settings are saved with it.
    is_saved: Rc<Cell<bool>>,
    /// The settings as they were opened or last saved, to tell whether there are unsaved edits.
    base: Settings,
    /// The person has asked to see the solutions of mysteries.
    shows_solution: bool,
}

impl Studio {
    pub fn new(domain: Domain, context: &mut Context) -> Self {
        let (seed, settings) = (context.take_seed(), context.settings.story.to_settings());
        Self {
            search: start_search(Request::new(domain.clone()).settings(settings.clone()).seed(seed), context),
            domains: Domains::new(domain.clone()),
            domain,
            base: settings.clone(),
            settings,
            avoid: Vec::new(),
            seed,
            controls: Controls::default(),
            shown: None,
            page: ScrollView::default(),
            message: None,
            is_saved: Rc::default(),
            shows_solution: false,
        }
    }

    fn view(&self) -> View<'_> {
        let Self { domain, settings, domains, shown, .. } = self;
        View {
            domain,
            settings,
            next_domain: domains.loading(),
            shown: shown.as_ref(),
            hides_plot: self.hides_plot(),
        }
    }

    fn is_mystery(&self) -> bool {
        self.domain.lifted.mystery.is_some()
    }

    fn hides_plot(&self) -> bool {
        self.is_mystery() && !self.shows_solution
    }

    fn rewrite(&mut self, context: &Context) {
        let settings = Settings { avoid: self.avoid.clone(), ..self.settings.clone() };
        self.search =
            start_search(Request::new(self.domain.clone()).settings(settings).seed(self.seed), context);
        (self.page, self.is_saved) = Default::default();
    }

    /// Whether the settings differ from those of the finished story only by pins that it agrees with. Pinning
    /// what one likes about a story should not replace it.
    fn story_still_fits(&self) -> bool {
        let is_finished = self.search.best.is_some() && !self.search.is_running();
        self.shown.as_ref().filter(|_| is_finished).is_some_and(|shown| {
            let (own, mut settings) = (&shown.story.settings, self.settings.clone());
            settings.avoid.clone_from(&own.avoid);
            settings.pins.retain(|key, value| {
                own.pins.contains_key(key)
                    || !shown.choices(&self.domain).iter().any(|it| it.key == *key && it.value == *value)
            });
            settings == *own
        })
    }

    /// Shows the search's best story. Its draw is worked out again only if it differs from the last one's.
    fn show_best(&mut self, context: &mut Context) {
        let Some(story) = &self.search.best else { return };
        match &mut self.shown {
            Some(shown) if shown.story == *story => {}
            Some(shown)
                if shown.story.situation == story.situation && shown.story.settings == story.settings =>
            {
                shown.story = story.clone();
            }
            _ => self.shown = context.or_report(Shown::of(story.clone(), &self.domain)),
        }
    }

    /// Switches to a domain that has been read, and drops the settings that were about the old one.
    fn take_domain(&mut self, wait: bool, context: &mut Context) -> bool {
        let Some(domain) = self.domains.take_loaded(wait, context) else { return false };
        let Settings { method, length, bias, time, .. } = self.settings;
        self.settings = Settings { bias, time, ..Settings::new(method, length) };
        (self.domain, self.base, self.avoid, self.shown) = (domain, self.settings.clone(), Vec::new(), None);
        self.controls.reset_other_tabs();
        self.rewrite(context);
        true
    }

    fn finish_search(&mut self, context: &mut Context) {
        self.search.finish(context);
        self.show_best(context);
    }

    fn save_story(&mut self, context: &mut Context) -> Option<String> {
        self.finish_search(context);
        save_once(self.search.best.as_ref()?, &self.is_saved, context)
    }

    fn save_domain(&mut self, context: &mut Context) -> Option<String> {
        let title = format!("my {}", self.domain.name().trim_start_matches("my-"));
        let text = context.or_report(with_settings(&self.domain.source, &self.settings))?;
        let name = context.or_report(context.store.save_domain(&title, &text, None))?;
        self.base = self.settings.clone();
        Some(format!(
            "Saved as the domain {name}, which holds no length or method. To edit it: treewright library export {name} --out {name}.toml"
        ))
    }

    fn draw_story(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let (fresh, running) =
            (self.search.best.as_ref(), self.search.is_running() || self.domains.loading().is_some());
        let shown = self.shown.as_ref().map(|shown| &shown.story);
        let inside = panel(shown.map_or("Story", |story| &story.title), area, buffer, theme);
        let inside = inside.centered_horizontally(Constraint::Max(READING_WIDTH));
        let figures = fresh.map_or(String::new(), |story| {
            format!("Score {} · seed {}", wording::story::score(story.score), story.seed)
        });
        let mut notes = vec![(format!("{}{figures}", if running { "Writing… " } else { "" }), theme.dim)];
        notes
            .extend(self.hides_plot().then(|| ("The solution is hidden; r shows it.".to_owned(), theme.dim)));
        let proof = fresh.and_then(|story| story.proof.as_ref());
        notes.extend(proof.map(|proof| (format!("Proved {}.", proof.claim), theme.dim)));
        let fault = match fresh {
            _ if running => String::new(),
            Some(story) => shortfalls(story, &self.domain.lifted).join(" "),
            None => "No story fits these settings. Backspace puts a row back as it was.".to_owned(),
        };
        notes.extend([(fault, theme.gold), (self.message.clone().unwrap_or_default(), theme.accent)]);
        let status: Vec<_> =
            notes.iter().flat_map(|(text, style)| paragraph(text, inside.width, *style)).collect();
        let [text, foot] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(status.len().min(100) as u16)])
                .areas(inside);
        let stop = shown.and_then(|story| story.reveal()).filter(|_| self.hides_plot());
        let stop = stop.map(|scene| (scene, "Enter lets you accuse somebody, and r shows the solution."));
        let style = if fresh.is_some() { theme.text } else { theme.dim };
        let lines = shown.map(|story| prose(story, stop, text.width, style, theme));
        self.page.draw(lines.unwrap_or_default(), text, buffer, theme);
        draw_lines(status, foot, buffer);
    }

    fn draw_chart(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let values = &self.search.history.points;
        // Scores span many orders of magnitude, so the scale ends at the best one, rounded up to one digit.
        let most = values.iter().copied().fold(0.0, f64::max);
        let exponent = most.log10().floor();
        let ceiling =
            format!("{}e{exponent}", (most / 10.0_f64.powf(exponent)).ceil()).parse().unwrap_or(1.0);
        let chart = Chart { values, ceiling, separate: false, style: theme.accent };
        chart.draw(panel("Best score over time", area, buffer, theme), buffer, theme);
    }
}

impl Screen for Studio {
    fn title(&self) -> String {
        format!("Story studio › {}", self.domain.title())
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        if self.is_taking_text() {
            return vec![
                KeyHint::new("Enter", "done", "Take this text"),
                KeyHint::new("Esc", "cancel", "Go back"),
            ];
        }
        let first = [
            KeyHint::new("←→", "change", "Change the chosen row; so do digits, and the mouse"),
            KeyHint::new("Tab", "page", "Actions, goals, cast, draw, or the story's settings"),
        ];
        let rest = [
            KeyHint::new("n", "another", "Another story, with the same settings"),
            KeyHint::new("Enter", "read", "Read it, see why, and change its course"),
            KeyHint::new("s", "save", "Save the story"),
            KeyHint::new("/", "find", "Find a row by its name"),
            KeyHint::new("d", "save domain", "Save these goals, sliders, cast and pins as a domain"),
            KeyHint::BACK,
            KeyHint::new("Backspace", "reset", "Put the chosen row back as the domain has it"),
            KeyHint::new("↑↓", "choose", "Choose a row"),
            KeyHint::new("PgUp PgDn", "scroll", "Scroll the story; the wheel scrolls either side"),
        ];
        let solution = self.is_mystery().then_some(KeyHint::new(
            "r",
            "solution",
            "Show or hide who did it, on the page and in the tabs",
        ));
        [&first, self.controls.tab().key_hints(), &rest, solution.as_slice()].concat()
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "The seed draws a situation, and a plot is found that meets the goals by believable events. An edit keeps the seed. A story is saved with its settings.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let side_width = (area.width / 5 * 2).clamp(SIDE_WIDTHS.0, SIDE_WIDTHS.1);
        let stage = area.centered_horizontally(Constraint::Max(side_width + STORY_WIDTH));
        let [side, main] = match area.width {
            ..SIDE_BY_SIDE => Layout::vertical([Constraint::Fill(3), Constraint::Fill(2)]).areas(stage),
            _ => Layout::horizontal([Constraint::Length(side_width), Constraint::Fill(1)]).areas(stage),
        };
        let has_chart =
            self.controls.tab().shows_chart() && side.height >= SEARCH_TAB_HEIGHT + LEAST_CHART_HEIGHT;
        let height = if has_chart { SEARCH_TAB_HEIGHT } else { side.height };
        let [upper, lower] = Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]).areas(side);
        self.controls.draw(self.view(), upper, buffer, theme);
        self.draw_chart(lower, buffer, theme);
        self.draw_story(main, buffer, theme);
        self.controls.draw_prompt(area, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        self.message = None;
        if self.is_saved.get() {
            self.base = self.settings.clone();
        }
        // Any key but a further step through the domains is meant for the domain that was chosen.
        self.take_domain(!matches!(input, Input::Left | Input::Right), context);
        let is_command = !self.is_taking_text();
        let is_wheel_on_controls =
            matches!(input, Input::ScrollUp | Input::ScrollDown) && self.controls.contains(context.pointer);
        match input {
            Input::Back if is_command => return Transition::Back,
            Input::Enter if is_command => {
                self.finish_search(context);
                let (domain, pins) = (self.domain.clone(), self.settings.pins.clone());
                let open = |story| Reader::open(story, domain, pins, Rc::clone(&self.is_saved), context);
                return Transition::Open(self.search.best.clone().and_then(open).into_iter().collect());
            }
            Input::Letter('n') => {
                self.avoid =
                    self.shown.as_ref().map_or_else(Vec::new, |shown| shown.story.next_settings().avoid);
                self.seed = context.take_seed();
                self.rewrite(context);
            }
            Input::Letter('r') if self.is_mystery() => self.shows_solution ^= true,
            Input::Letter('s') => self.message = self.save_story(context),
            Input::Letter('d') => self.message = self.save_domain(context),
            _ if !is_wheel_on_controls && self.page.handle(&input) => {}
            _ => {
                let hides_plot = self.hides_plot();
                let Self { domain, settings, domains, shown, controls, .. } = self;
                let view = View {
                    domain,
                    settings,
                    next_domain: domains.loading(),
                    shown: shown.as_ref(),
                    hides_plot,
                };
                match controls.handle(&input, view) {
                    Edit::None => {}
                    Edit::Refused(reason) => self.message = Some(reason.to_owned()),
                    Edit::Settings(settings) => {
                        self.settings = *settings;
                        if !self.story_still_fits() {
                            self.rewrite(context);
                        }
                    }
                    Edit::Domain(_) if self.unsaved().is_some() => return Transition::Ask,
                    Edit::Domain(by) => self.domains.step(&self.domain, by, context),
                }
            }
        }
        Transition::Stay
    }

    fn is_taking_text(&self) -> bool {
        self.controls.is_taking_text()
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        let changed = self.take_domain(false, context) | self.search.refresh(context);
        if changed {
            self.show_best(context);
        }
        changed
    }

    fn unsaved(&self) -> Option<&'static str> {
        (!self.is_saved.get() && self.settings != self.base).then_some("this story and its settings")
    }

    /// If there is no story yet, the settings are saved as a domain, because a search may take long to find
    /// one.
    fn save_work(&mut self, _: SaveReason, context: &mut Context) -> Option<String> {
        self.search.refresh(context);
        if self.search.best.is_some() { self.save_story(context) } else { self.save_domain(context) }
    }

    fn discard_work(&mut self, _: &mut Context) {
        self.base = self.settings.clone();
    }
}
