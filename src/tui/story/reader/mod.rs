//! The reader screen: it shows a story scene by scene, explains why each event happened, and rewrites the
//! story from a chosen event on.

mod world_map;

use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use self::world_map::WorldMap;
use super::prose::READING_WIDTH;
use super::saving::save_once;
use super::search::{StorySearch, start_search};
use crate::input::printable;
use crate::story::saved::read::ReplayError;
use crate::story::{Domain, Request, Story};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{ScrollView, draw_lines, panel, paragraph, progress_bar};
use crate::wording;

/// One version of the story, with all that is needed to show it.
struct Revision {
    story: Story,
    /// The map before each event, and after the last.
    maps: Vec<WorldMap>,
    /// The positions that the cursor can take: the index of a scene, and of one of its events if it has any.
    positions: Vec<(usize, Option<usize>)>,
    /// Shared with the studio, if the story came from there.
    is_saved: Rc<Cell<bool>>,
}

impl Revision {
    fn of(story: Story, domain: &Domain, is_saved: Rc<Cell<bool>>) -> Result<Self, ReplayError> {
        let maps = story
            .worlds(&story.settings.drawn(&domain.lifted, story.seed, 0)?.0)?
            .iter()
            .map(WorldMap::of)
            .collect();
        let positions = story.scenes.iter().enumerate().flat_map(|(index, scene)| {
            let events = scene.events.clone().map(Some).chain(scene.events.is_empty().then_some(None));
            events.map(move |event| (index, event))
        });
        Ok(Self { positions: positions.collect(), maps, story, is_saved })
    }
}

pub struct Reader {
    domain: Domain,
    revision: Revision,
    /// The undo stack: earlier revisions, each with the position that the cursor had.
    earlier: Vec<(Revision, usize)>,
    /// The cursor, as an index into the revision's `positions`.
    position: usize,
    /// The search for a rewrite, while it runs.
    search: Option<StorySearch>,
    page: ScrollView,
    message: Option<String>,
}

impl Reader {
    /// Returns `None`, and reports why, if the story does not fit its own domain.
    pub fn open(story: Story, is_saved: Rc<Cell<bool>>, context: &mut Context) -> Option<Box<dyn Screen>> {
        let domain = context.or_report(story.stored_domain())?;
        let revision = context.or_report(Revision::of(story, &domain, is_saved))?;
        Some(Box::new(Self {
            domain,
            revision,
            earlier: Vec::new(),
            position: 0,
            search: None,
            page: ScrollView::default(),
            message: None,
        }))
    }

    fn go_to(&mut self, position: usize) {
        let scene = self.revision.positions[self.position].0;
        self.position = position.min(self.revision.positions.len() - 1);
        if self.revision.positions[self.position].0 != scene {
            self.page = ScrollView::default();
        }
    }

    fn go_to_scene(&mut self, scene: usize) {
        if let Some(position) = self.revision.positions.iter().position(|position| position.0 == scene) {
            self.go_to(position);
        }
    }

    /// How many events come before the cursor.
    fn events_before(&self) -> usize {
        let (scene, event) = self.revision.positions[self.position];
        event.unwrap_or(self.revision.story.scenes[scene].events.start)
    }

    /// Starts to rewrite the story from the cursor on. With `forbid`, the event there may not happen.
    fn branch(&mut self, forbid: bool, context: &mut Context) {
        let story = &self.revision.story;
        if self.events_before() == story.events.len() && !story.events.is_empty()
            || forbid && self.revision.positions[self.position].1.is_none()
        {
            self.message = Some("Choose an event first, with ↑ and ↓.".to_owned());
            return;
        }
        let request = Request::new(self.domain.clone())
            .settings(story.branching_at(self.events_before(), forbid))
            .seed(context.take_seed())
            .prose_seed(story.prose_seed);
        self.search = Some(start_search(request, context));
    }

    /// Shows a rewritten story as the new revision, unless its events are the same as before.
    fn adopt(&mut self, story: Story, context: &mut Context) {
        let Some(revision) = context.or_report(Revision::of(story, &self.domain, Rc::default())) else {
            return;
        };
        let named_events = |revision: &Revision| {
            revision.story.events.iter().map(|event| event.named.clone()).collect::<Vec<_>>()
        };
        if named_events(&revision) == named_events(&self.revision) {
            self.message = Some(
                "It went the same way again. Press f to forbid this event, or go further back.".to_owned(),
            );
            return;
        }
        let outcome = wording::story::unmet_goals(&revision.story)
            .map_or(String::new(), |text| format!(" There are now {text}."));
        self.message = Some(format!("Rewritten from here; u goes back.{outcome}"));
        let from = self.events_before();
        let position = revision
            .positions
            .iter()
            .position(|position| self.position == 0 || position.1 == Some(from))
            .unwrap_or(revision.positions.len() - 1);
        self.earlier.push((
            std::mem::replace(&mut self.revision, revision),
            std::mem::replace(&mut self.position, position),
        ));
    }

    /// The title and the lines of the lower panel: the causes of the selected event, or else a summary of the
    /// story.
    fn why(&self, width: u16, theme: &Theme) -> (String, Vec<Line<'static>>) {
        let story = &self.revision.story;
        let Some((index, event)) =
            self.revision.positions[self.position].1.map(|index| (index, &story.events[index]))
        else {
            let goals: Vec<String> = story
                .goals
                .iter()
                .map(|it| format!("{} {}/{}", it.goal, it.met.min(it.wanted), it.wanted))
                .collect();
            let summary = format!(
                "{} events, score {:.2}. Goals: {}.",
                story.events.len(),
                story.score,
                goals.join(", ")
            );
            let advice =
                "Press → for the next scene, or ↓ to take it an event at a time and see why each happened.";
            return (
                "The story".to_owned(),
                [
                    paragraph(&printable(&summary), width, theme.text),
                    paragraph(if self.position == 0 { advice } else { "" }, width, theme.dim),
                ]
                .concat(),
            );
        };
        let mut lines = paragraph(&printable(&event.text), width, theme.strong);
        lines.push(Line::from(
            [
                vec![Span::raw(format!("Believability {:.2} ", event.believability))],
                progress_bar(event.believability, 12, theme).to_vec(),
            ]
            .concat(),
        ));
        let factors =
            event.factors.iter().map(|factor| (format!("× {}: {}", factor.times, factor.why), theme.gold));
        let mut causes = event.because.clone();
        // Motives are listed first, and then the most recent causes.
        causes.sort_by_key(|cause| (!event.motives.contains(cause), std::cmp::Reverse(*cause)));
        let causes = causes.into_iter().map(|cause| {
            (
                format!(
                    "{} {}: {}",
                    if event.motives.contains(&cause) { "Motive," } else { "After" },
                    cause + 1,
                    story.events[cause].text
                ),
                theme.text,
            )
        });
        let backstory = event.backstory.iter().map(|text| (format!("Long before: {text}"), theme.text));
        let unprompted = (event.because.is_empty() && event.backstory.is_empty())
            .then(|| ("Nothing earlier led to this.".to_owned(), theme.dim));
        lines.extend(
            factors
                .chain(causes)
                .chain(backstory)
                .chain(unprompted)
                .flat_map(|(text, style)| paragraph(&printable(&text), width, style)),
        );
        (format!("Event {} of {}, and why", index + 1, story.events.len()), lines)
    }
}

impl Screen for Reader {
    fn title(&self) -> String {
        self.revision.story.title.clone()
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("←→", "scene", "The scene before or after"),
            KeyHint::new("↑↓", "event", "The event before or after, with its causes"),
            KeyHint::new("r", "rewrite", "Rewrite from this event on, keeping what came before"),
            KeyHint::new("f", "forbid", "The same, and this event may not happen"),
            KeyHint::new("s", "save", "Save this version in the library"),
            KeyHint::BACK,
            KeyHint::new("u", "undo", "Back to the version before"),
            KeyHint::new("w", "why", "Jump to this event's cause"),
            KeyHint::new("PgUp PgDn", "scroll", "Scroll a long scene"),
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "The map shows each place just after the chosen event: who is there, what they hold (+), and what lies about. A rewritten story is a new one, and the saved original is never changed.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let Revision { story, maps, positions, .. } = &self.revision;
        let (scene, event) = positions[self.position];
        let map_width = if area.width < 60 { 0 } else { (area.width / 3).clamp(28, 44) };
        let stage = area.centered_horizontally(Constraint::Max(READING_WIDTH + 4 + map_width));
        let [left, right] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(map_width)]).areas(stage);

        let width = left.width.saturating_sub(4);
        let text = paragraph(&story.scenes[scene].text, width, theme.text);
        let [upper, lower] = Layout::vertical([
            Constraint::Length((text.len().clamp(7, 100) as u16 + 2).min(left.height / 5 * 3)),
            Constraint::Fill(1),
        ])
        .areas(left);
        let heading = format!("{}/{} {}", scene + 1, story.scenes.len(), story.scenes[scene].heading);
        self.page.draw(text, panel(&heading, upper, buffer, theme), buffer, theme);

        let (title, lines) = self.why(width, theme);
        let message = if self.search.is_some() { Some("Writing…") } else { self.message.as_deref() };
        let lines = [paragraph(message.unwrap_or_default(), width, theme.accent), lines].concat();
        draw_lines(lines, panel(&title, lower, buffer, theme), buffer);

        let told = event.map(|index| &story.events[index]);
        let (here, involved) = told.map_or(("", &[][..]), |event| (&event.place, &event.named.arguments));
        maps[event.map_or(self.events_before(), |index| index + 1)]
            .draw(here, involved, right, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        // Any key cancels a rewrite that is under way, because the key may move the cursor that it started
        // from.
        let was_searching = self.search.take().is_some();
        self.message = None;
        let (scene, event) = self.revision.positions[self.position];
        match input {
            Input::Back if !was_searching => return Transition::Back,
            Input::Up | Input::ScrollUp => self.go_to(self.position.saturating_sub(1)),
            Input::Down | Input::ScrollDown => self.go_to(self.position + 1),
            Input::Left => self.go_to_scene(scene.saturating_sub(1)),
            Input::Right | Input::Enter | Input::Letter(' ') => self.go_to_scene(scene + 1),
            Input::First => self.go_to(0),
            Input::Last => self.go_to(usize::MAX),
            Input::Letter('w') => {
                let cause = event
                    .map(|index| &self.revision.story.events[index])
                    .and_then(|event| event.motives.last().or(event.because.last()));
                self.go_to(
                    self.revision
                        .positions
                        .iter()
                        .position(|position| cause.is_some() && position.1.as_ref() == cause)
                        .unwrap_or(self.position),
                );
            }
            Input::Letter(key @ ('r' | 'f')) => self.branch(key == 'f', context),
            Input::Letter('u') => {
                if let Some(earlier) = self.earlier.pop() {
                    (self.revision, self.position) = earlier;
                }
            }
            Input::Letter('s') => self.message = self.save_work(SaveReason::UserAsked, context),
            _ => drop(self.page.handle(&input)),
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        let Some(finished) = self.search.take_if(|search| search.refresh(context) && !search.is_running())
        else {
            return false;
        };
        if let Some(story) = finished.best {
            self.adopt(story, context);
        }
        true
    }

    fn unsaved(&self) -> Option<&'static str> {
        (!self.earlier.is_empty() && !self.revision.is_saved.get()).then_some("this version of the story")
    }

    fn save_work(&mut self, _: SaveReason, context: &mut Context) -> Option<String> {
        save_once(&self.revision.story, &self.revision.is_saved, context)
    }
}
