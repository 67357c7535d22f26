//! The story studio. Each edit drops the search in hand and starts another.

mod controls;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use self::controls::{Controls, Edit, cycled};
use super::writing::{Writing, write};
use super::{Reader, prose};
use crate::store::ContentKind;
use crate::story::domain::DomainFile;
use crate::story::{Steering, Story};
use crate::tui::input::Input;
use crate::tui::screen::{Context, Hint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::unsaved::Saving;
use crate::tui::widgets::{Chart, Page, draw_lines, panel, paragraph};

pub struct Studio {
    controls: Controls,
    /// A domain from a file of the user's, which the library's list would not lead back to.
    opened_with: DomainFile,
    seed: u64,
    writing: Writing,
    /// Shown, dimmed, until the new search has a story.
    earlier: Option<Story>,
    page: Page,
    /// What has just been saved.
    receipt: Option<String>,
    /// Whether the story in hand is saved, here or by the reader. It carries its settings with it.
    is_saved: Rc<Cell<bool>>,
    /// The settings as they were opened or last saved.
    base: Steering,
}

impl Studio {
    pub fn new(file: DomainFile, context: &mut Context) -> Self {
        let seed = context.take_seed();
        let controls = Controls::new(Arc::new(file.clone()), context.settings.story.steering());
        let writing = write(Arc::clone(&controls.file), controls.steering.clone(), seed, seed, context);
        Self {
            base: controls.steering.clone(),
            controls,
            opened_with: file,
            seed,
            writing,
            earlier: None,
            page: Page::default(),
            receipt: None,
            is_saved: Rc::default(),
        }
    }

    fn rewrite(&mut self, context: &Context) {
        let writing = write(
            Arc::clone(&self.controls.file),
            self.controls.steering.clone(),
            self.seed,
            self.seed,
            context,
        );
        self.earlier = std::mem::replace(&mut self.writing, writing).best.or(self.earlier.take());
        self.is_saved = Rc::default();
    }

    fn change_domain(&mut self, by: isize, context: &mut Context) {
        let name_of = |file: &DomainFile| file.name().to_owned();
        let mut names: Vec<String> =
            context.store.listings(ContentKind::Domains).into_iter().map(|listing| listing.name).collect();
        let own = name_of(&self.opened_with);
        names.extend((!names.contains(&own)).then(|| own.clone()));
        let mut name = name_of(&self.controls.file);
        // A saved domain with a mistake in it is reported and passed over.
        let mut files = (0..names.len()).filter_map(|_| {
            name = cycled(&names, &name, by);
            if name == own {
                Some(self.opened_with.clone())
            } else {
                context.or_report(context.store.listed_domain(&name))
            }
        });
        if let Some(file) = files.next() {
            self.controls.change_domain(file);
            self.base = self.controls.steering.clone();
            self.page = Page::default();
            self.rewrite(context);
        }
    }

    fn save_story(&mut self, context: &mut Context) -> Option<String> {
        self.writing.finish(context);
        super::save(self.writing.best.as_ref()?, &self.is_saved, context)
    }

    fn save_domain(&mut self, context: &mut Context) -> Option<String> {
        let title = format!("my {}", self.controls.file.name().trim_start_matches("my-"));
        let text = context.or_report(self.controls.steering.written_into(&self.controls.file.source))?;
        let name = context.or_report(context.store.save_domain(&title, &text, None))?;
        self.base = self.controls.steering.clone();
        Some(format!(
            "Saved as the domain {name}, which holds no length or method. To edit it: treewright library export {name} --out {name}.toml"
        ))
    }

    fn draw_story(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let (fresh, running) = (self.writing.best.as_ref(), self.writing.is_running());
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
            .and_then(Story::shortfall)
            .map(|text| format!("Only in part; {text}."));
        status.extend(shortfall.iter().flat_map(|text| paragraph(text, inside.width, theme.gold)));
        status.extend(self.receipt.iter().flat_map(|text| paragraph(text, inside.width, theme.accent)));
        let [text, foot] =
            Layout::vertical([Constraint::Fill(1), Constraint::Length(status.len() as u16)]).areas(inside);
        let lines =
            shown.map(|story| prose(story, text.width, if fresh.is_some() { theme.text } else { theme.dim }));
        // An edit shows in the events, so a small window passes over the opening.
        self.page.prefer(lines.iter().flatten().position(|line| line.width() == 0).unwrap_or(0));
        self.page.draw(lines.unwrap_or_default(), text, buffer, theme);
        draw_lines(status, foot, buffer);
    }
}

impl Screen for Studio {
    fn title(&self) -> String {
        format!("Story studio › {}", self.controls.file.domain.title)
    }

    fn hints(&self) -> Vec<Hint> {
        vec![
            Hint::new("←→", "change", "Change the chosen row; so do digits, and the mouse"),
            Hint::new("Tab", "page", "Believabilities, goals, cast, or the story's settings"),
            Hint::new("n", "another", "Another story, with the same settings"),
            Hint::new("Enter", "read", "Read it scene by scene, and change its course"),
            Hint::new("s", "save", "Save the story"),
            Hint::new("d", "save domain", "Save these goals, sliders and cast as a domain"),
            Hint::BACK,
            Hint::new("↑↓", "choose", "Choose a row"),
            Hint::new("PgUp PgDn", "scroll", "Scroll the story; so does the wheel"),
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
        let chart = Chart {
            values: &self.writing.history.points,
            ceiling: 1.0,
            separate: false,
            style: theme.accent,
        };
        chart.draw(panel("Best score over time", lower, buffer, theme), buffer, theme);
        self.draw_story(main, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        self.receipt = None;
        if self.is_saved.get() {
            self.base = self.controls.steering.clone();
        }
        match input {
            Input::Back => return Transition::Back,
            Input::Enter => {
                self.writing.finish(context);
                return Transition::Open(
                    self.writing
                        .best
                        .clone()
                        .and_then(|story| Reader::open(story, Rc::clone(&self.is_saved), context))
                        .into_iter()
                        .collect(),
                );
            }
            Input::Letter('n') => {
                (self.seed, self.page) = (context.take_seed(), Page::default());
                self.rewrite(context);
            }
            Input::Letter('s') => self.receipt = self.save_story(context),
            Input::Letter('d') => self.receipt = self.save_domain(context),
            _ if self.page.handle(&input) => {}
            _ => match self.controls.handle(&input) {
                Edit::None => {}
                Edit::Steering => self.rewrite(context),
                Edit::Domain(_) if self.unsaved().is_some() => return Transition::Ask,
                Edit::Domain(by) => self.change_domain(by, context),
            },
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        self.writing.refresh(context)
    }

    fn unsaved(&self) -> Option<&'static str> {
        (!self.is_saved.get() && self.controls.differs_from(&self.base))
            .then_some("this story and its settings")
    }

    /// With no story yet the settings are saved as a domain, since a search may take long to find one.
    fn save_work(&mut self, _: Saving, context: &mut Context) -> Option<String> {
        self.writing.refresh(context);
        if self.writing.best.is_some() { self.save_story(context) } else { self.save_domain(context) }
    }

    fn discard_work(&mut self, _: &mut Context) {
        self.base = self.controls.steering.clone();
    }
}
