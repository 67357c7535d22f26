//! The story studio: controls on the left, and the story that they give on the right. Each edit cancels the
//! running search and starts another.

mod controls;

use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use self::controls::{Controls, Edit, cycled};
use super::prose::prose;
use super::reader::Reader;
use super::saving::save_once;
use super::search::{StorySearch, start_search};
use crate::store::ContentKind;
use crate::story::formats::domain::write_settings::with_settings;
use crate::story::settings::Settings;
use crate::story::{Domain, Story};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Chart, ScrollView, draw_lines, panel, paragraph};
use crate::wording;

pub struct Studio {
    controls: Controls,
    /// The domain that the studio was opened with. It may be a file that is not in the library, so it is kept
    /// for when the list of domains is cycled back to it.
    opened_with: Domain,
    seed: u64,
    search: StorySearch,
    /// The last story, which is shown dimmed until the new search has one.
    earlier: Option<Story>,
    page: ScrollView,
    /// The message about what has just been saved.
    confirmation: Option<String>,
    /// Whether the current story has been saved, here or in the reader. Its settings are saved with it.
    is_saved: Rc<Cell<bool>>,
    /// The settings as they were opened or last saved, to tell whether there are unsaved edits.
    base: Settings,
}

impl Studio {
    pub fn new(domain: Domain, context: &mut Context) -> Self {
        let seed = context.take_seed();
        let controls = Controls::new(domain.clone(), context.settings.story.to_settings());
        let search = start_search(controls.request().seed(seed), context);
        Self {
            base: controls.settings.clone(),
            controls,
            opened_with: domain,
            seed,
            search,
            earlier: None,
            page: ScrollView::default(),
            confirmation: None,
            is_saved: Rc::default(),
        }
    }

    fn rewrite(&mut self, context: &Context) {
        let search = start_search(self.controls.request().seed(self.seed), context);
        self.earlier = std::mem::replace(&mut self.search, search).best.or(self.earlier.take());
        self.is_saved = Rc::default();
    }

    fn change_domain(&mut self, by: isize, context: &mut Context) {
        let name_of = |domain: &Domain| domain.name().to_owned();
        let mut names: Vec<String> =
            context.store.listings(ContentKind::Domains).into_iter().map(|listing| listing.name).collect();
        let own = name_of(&self.opened_with);
        names.extend((!names.contains(&own)).then(|| own.clone()));
        let mut name = name_of(&self.controls.domain);
        // A saved domain with a mistake in it is reported and passed over.
        let mut domains = (0..names.len()).filter_map(|_| {
            name = cycled(&names, &name, by);
            if name == own {
                Some(self.opened_with.clone())
            } else {
                context.or_report(context.store.listed_domain(&name))
            }
        });
        if let Some(domain) = domains.next() {
            self.controls.change_domain(domain);
            self.base = self.controls.settings.clone();
            self.page = ScrollView::default();
            self.rewrite(context);
        }
    }

    fn save_story(&mut self, context: &mut Context) -> Option<String> {
        self.search.finish(context);
        save_once(self.search.best.as_ref()?, &self.is_saved, context)
    }

    fn save_domain(&mut self, context: &mut Context) -> Option<String> {
        let title = format!("my {}", self.controls.domain.name().trim_start_matches("my-"));
        let text = context.or_report(with_settings(&self.controls.domain.source, &self.controls.settings))?;
        let name = context.or_report(context.store.save_domain(&title, &text, None))?;
        self.base = self.controls.settings.clone();
        Some(format!(
            "Saved as the domain {name}, which holds no length or method. To edit it: treewright library export {name} --out {name}.toml"
        ))
    }

    fn draw_story(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let (fresh, running) = (self.search.best.as_ref(), self.search.is_running());
        let shown = fresh.or(self.earlier.as_ref());
        let inside = panel(shown.map_or("Story", |story| &story.title), area, buffer, theme);
        let figures =
            fresh.map_or(String::new(), |story| format!("Score {:.2} · seed {}", story.score, story.seed));
        let mut status =
            vec![Line::styled(format!("{}{figures}", if running { "Writing… " } else { "" }), theme.dim)];
        let proof =
            fresh.and_then(|story| story.proof.as_ref()).map(|proof| format!("Proved {}.", proof.claim));
        status.extend(proof.iter().flat_map(|text| paragraph(text, inside.width, theme.dim)));
        let shortfall = fresh
            .filter(|_| !running)
            .and_then(wording::story::unmet_goals)
            .map(|text| format!("Only in part; {text}."));
        status.extend(shortfall.iter().flat_map(|text| paragraph(text, inside.width, theme.gold)));
        status.extend(self.confirmation.iter().flat_map(|text| paragraph(text, inside.width, theme.accent)));
        let [text, foot] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(status.len() as u16)]).areas(inside);
        let lines =
            shown.map(|story| prose(story, text.width, if fresh.is_some() { theme.text } else { theme.dim }));
        // An edit changes the events more than the opening, so a small window starts below the opening.
        self.page.prefer(lines.iter().flatten().position(|line| line.width() == 0).unwrap_or(0));
        self.page.draw(lines.unwrap_or_default(), text, buffer, theme);
        draw_lines(status, foot, buffer);
    }
}

impl Screen for Studio {
    fn title(&self) -> String {
        format!("Story studio › {}", self.controls.domain.title())
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("←→", "change", "Change the chosen row; so do digits, and the mouse"),
            KeyHint::new("Tab", "page", "Believabilities, goals, cast, or the story's settings"),
            KeyHint::new("n", "another", "Another story, with the same settings"),
            KeyHint::new("Enter", "read", "Read it scene by scene, and change its course"),
            KeyHint::new("s", "save", "Save the story"),
            KeyHint::new("d", "save domain", "Save these goals, sliders and cast as a domain"),
            KeyHint::BACK,
            KeyHint::new("↑↓", "choose", "Choose a row"),
            KeyHint::new("PgUp PgDn", "scroll", "Scroll the story; so does the wheel"),
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "A story meets as many of the goals as it can, by the most believable events. Its score is the share of the goals met, times every event's believability. A story is saved with its settings.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [side, main] =
            Layout::horizontal([Constraint::Length((area.width / 3).clamp(37, 50)), Constraint::Fill(1)])
                .areas(area);
        let [upper, lower] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length((area.height / 4).min(10))])
                .areas(side);
        let [rows, help] = Layout::vertical([Constraint::Fill(1), Constraint::Length(2)])
            .areas(panel("Steer", upper, buffer, theme));
        self.controls.draw(rows, buffer, theme);
        draw_lines(paragraph(&self.controls.help(), help.width, theme.dim), help, buffer);
        let chart =
            Chart { values: &self.search.history.points, ceiling: 1.0, separate: false, style: theme.accent };
        chart.draw(panel("Best score over time", lower, buffer, theme), buffer, theme);
        self.draw_story(main, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        self.confirmation = None;
        if self.is_saved.get() {
            self.base = self.controls.settings.clone();
        }
        match input {
            Input::Back => return Transition::Back,
            Input::Enter => {
                self.search.finish(context);
                return Transition::Open(
                    self.search
                        .best
                        .clone()
                        .and_then(|story| Reader::open(story, Rc::clone(&self.is_saved), context))
                        .into_iter()
                        .collect(),
                );
            }
            Input::Letter('n') => {
                (self.seed, self.page) = (context.take_seed(), ScrollView::default());
                self.rewrite(context);
            }
            Input::Letter('s') => self.confirmation = self.save_story(context),
            Input::Letter('d') => self.confirmation = self.save_domain(context),
            _ if self.page.handle(&input) => {}
            _ => match self.controls.handle(&input) {
                Edit::None => {}
                Edit::Settings => self.rewrite(context),
                Edit::Domain(_) if self.unsaved().is_some() => return Transition::Ask,
                Edit::Domain(by) => self.change_domain(by, context),
            },
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        self.search.refresh(context)
    }

    fn unsaved(&self) -> Option<&'static str> {
        (!self.is_saved.get() && self.controls.differs_from(&self.base))
            .then_some("this story and its settings")
    }

    /// If there is no story yet, the settings are saved as a domain, because a search may take long to find
    /// one.
    fn save_work(&mut self, _: SaveReason, context: &mut Context) -> Option<String> {
        self.search.refresh(context);
        if self.search.best.is_some() { self.save_story(context) } else { self.save_domain(context) }
    }

    fn discard_work(&mut self, _: &mut Context) {
        self.base = self.controls.settings.clone();
    }
}
