//! The reader screen: it shows a story as a page of prose, explains why each event happened, and rewrites the
//! story from a chosen event on.
//!
//! `revision` is one version of the story, and `passage` finds its events in its text. `page`, `why` and
//! `world_map` are the three panels, which `panels` arranges.

mod page;
mod panels;
mod passage;
mod revision;
mod why;
mod world_map;

use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use self::panels::Panels;
use self::passage::Passage;
use self::revision::Revision;
use super::saving::save_once;
use super::search::{StorySearch, start_search};
use crate::story::settings::{Pins, Settings};
use crate::story::{Domain, Request, Story};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;

/// What a search is for.
#[derive(Clone, Copy)]
enum Purpose {
    /// A new course for the story after this many events.
    Rewrite(usize),
    Another,
}

pub struct Reader {
    domain: Domain,
    /// The pins that hold for another story too. A rewrite pins the whole draw, which does not count.
    pins: Pins,
    revision: Revision,
    /// The undo stack: earlier revisions, each with the position that the cursor had.
    earlier: Vec<(Revision, usize)>,
    /// The cursor, as an index into the revision's passages.
    position: usize,
    search: Option<(StorySearch, Purpose)>,
    panels: Panels,
    message: Option<String>,
}

impl Reader {
    /// Opens a story that is saved already. Returns `None`, and reports why, if it does not fit its own domain.
    pub fn open_saved(story: Story, context: &mut Context) -> Option<Box<dyn Screen>> {
        let domain = context.or_report(story.stored_domain())?;
        let is_rewrite = story.settings.pins == story.situation;
        let pins = if is_rewrite { Pins::new() } else { story.settings.pins.clone() };
        Self::open(story, domain, pins, Rc::new(true.into()), context)
    }

    /// Opens a story that was made from `domain`.
    pub fn open(
        story: Story,
        domain: Domain,
        pins: Pins,
        is_saved: Rc<Cell<bool>>,
        context: &mut Context,
    ) -> Option<Box<dyn Screen>> {
        let revision = context.or_report(Revision::of(story, &domain, is_saved))?;
        Some(Box::new(Self {
            domain,
            pins,
            revision,
            earlier: Vec::new(),
            position: 0,
            search: None,
            panels: Panels::default(),
            message: None,
        }))
    }

    fn chosen(&self) -> &Passage {
        &self.revision.passages[self.position]
    }

    fn go_to(&mut self, position: usize) {
        self.position = position.min(self.revision.passages.len() - 1);
        self.panels.follow_cursor();
    }

    /// Chooses the next or the previous passage. If the page was scrolled away from the cursor, it chooses one
    /// that is in view instead, so that the reader does not lose their place.
    fn step(&mut self, forward: bool) {
        let passages = &self.revision.passages;
        let in_view = self.panels.page.scrolled_to().and_then(|shown| {
            let is_shown = |it: &Passage| shown.contains(&it.text.start);
            let nearest = if forward {
                passages.iter().position(is_shown)
            } else {
                passages.iter().rposition(is_shown)
            };
            let Passage { text, event } = self.chosen();
            let is_lit_in_view = event.is_some() && text.start < shown.end && text.end > shown.start;
            nearest.filter(|_| !is_lit_in_view && !is_shown(self.chosen()))
        });
        self.go_to(in_view.unwrap_or(self.position.saturating_add_signed(if forward { 1 } else { -1 })));
    }

    fn go_to_scene(&mut self, scene: usize) {
        let first = self.revision.passages.iter().position(|passage| passage.scene() == scene);
        self.go_to(first.unwrap_or(self.position));
    }

    /// Chooses the shortest passage under the mouse. A sentence that tells no event belongs to the next one.
    fn click(&mut self, position: Position) {
        let Some(at) = self.panels.page.letter_at(position) else { return };
        let distance = |Passage { text, .. }: &Passage| match text.contains(&at) {
            true => (0, text.end.letter - text.start.letter),
            false => (1 + usize::from(text.start < at), text.start.letter.abs_diff(at.letter)),
        };
        let in_scene = self.revision.passages.iter().enumerate().filter(|(_, it)| it.scene() == at.scene);
        if let Some((position, _)) = in_scene.min_by_key(|(_, passage)| distance(passage)) {
            self.go_to(position);
        }
    }

    fn go_to_cause(&mut self) {
        let causes = self.chosen().event.map_or(&[][..], |event| &self.revision.explanations[event].causes);
        match causes.iter().find_map(|&cause| self.revision.position_of(cause)) {
            Some(position) => self.go_to(position),
            None => self.message = Some("No earlier event led to this.".to_owned()),
        }
    }

    /// Starts to rewrite the story from the cursor on. With `forbid`, the event there may not happen.
    fn branch(&mut self, forbid: bool, context: &mut Context) {
        let (story, index) = (&self.revision.story, self.revision.events_before(self.position));
        if index == story.events.len() && index > 0 || forbid && self.chosen().event.is_none() {
            self.message = Some("Choose an event first, with ↑ and ↓.".to_owned());
            return;
        }
        let mut settings = story.branching_at(index, forbid);
        // The journeys that the cursor skips just before an event were made for its sake, so they go with it.
        let told = (0..index).rfind(|&event| self.revision.position_of(event).is_some());
        settings.keep.truncate(told.map_or(0, |event| event + 1));
        let purpose = Purpose::Rewrite(settings.keep.len());
        let request = Request::new(self.domain.clone()).settings(settings).prose_seed(story.prose_seed);
        self.search = Some((start_search(request.seed(context.take_seed()), context), purpose));
    }

    fn ask_for_another(&mut self, context: &mut Context) {
        let next = self.revision.story.next_settings();
        let settings = Settings { keep: Vec::new(), forbid: Vec::new(), pins: self.pins.clone(), ..next };
        let request = Request::new(self.domain.clone()).settings(settings);
        self.search = Some((start_search(request.seed(context.take_seed()), context), Purpose::Another));
    }

    /// Shows a new story as the latest revision, unless it is a rewrite with the same events as before.
    fn adopt(&mut self, story: Story, purpose: Purpose, context: &mut Context) {
        let same_events =
            story.events.iter().map(|it| &it.named).eq(self.revision.story.events.iter().map(|it| &it.named));
        let Some(mut revision) = context.or_report(Revision::of(story, &self.domain, Rc::default())) else {
            return;
        };
        let (position, outcome) = match purpose {
            Purpose::Another => (0, "Another story; u goes back."),
            Purpose::Rewrite(_) if same_events => {
                let advice = "It went the same way again. Press f to forbid this event, or go further back.";
                return self.message = Some(advice.to_owned());
            }
            Purpose::Rewrite(kept) => {
                revision.is_rewritten = true;
                let is_new = |passage: &Passage| self.position == 0 || passage.event >= Some(kept);
                (
                    revision.passages.iter().position(is_new).unwrap_or(usize::MAX),
                    "Rewritten from here; u goes back.",
                )
            }
        };
        self.message = Some(format!("{outcome} {}", revision.shortfalls.join(" ")));
        self.earlier.push((std::mem::replace(&mut self.revision, revision), self.position));
        self.go_to(position);
    }

    fn undo(&mut self) {
        if let Some((revision, position)) = self.earlier.pop() {
            self.revision = revision;
            self.go_to(position);
        }
    }
}

impl Screen for Reader {
    fn title(&self) -> String {
        self.revision.story.title.clone()
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("↑↓", "event", "The event before or after; a click chooses one too"),
            KeyHint::new("n", "another", "Another story, with the same settings"),
            KeyHint::new("r", "rewrite", "Rewrite from this event on, keeping what came before"),
            KeyHint::new("f", "forbid", "The same, and this event may not happen"),
            KeyHint::new("s", "save", "Save this version in the library"),
            KeyHint::BACK,
            KeyHint::new("u", "undo", "Back to the version before"),
            KeyHint::new("←→", "scene", "The scene before or after"),
            KeyHint::new("w", "cause", "Jump to this event's cause"),
            KeyHint::new("Tab", "panel", "Give the whole window to the why, and then to the map"),
            KeyHint::new("PgUp PgDn", "scroll", "Turn the page; the wheel scrolls too"),
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "The chosen event is lit, its causes are tinted, and what comes after it is dimmed. The map shows each place just after it: who is there, what they hold (+), and what lies about. A rewritten story is a new one, and the saved original is never changed.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let message = if self.search.is_some() { Some("Writing…") } else { self.message.as_deref() };
        self.panels.draw(&self.revision, self.position, message, area, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        if self.panels.scroll(&input) {
            return Transition::Stay;
        }
        // Any other key cancels a search that is under way, because the key may move the cursor that it
        // started from.
        let was_searching = self.search.take().is_some();
        self.message = None;
        let scene = self.chosen().scene();
        match input {
            Input::Back if !was_searching && !self.panels.show_all() => return Transition::Back,
            Input::Up => self.step(false),
            Input::Down => self.step(true),
            Input::Left => self.go_to_scene(scene.saturating_sub(1)),
            Input::Right | Input::Enter | Input::Letter(' ') if self.position == 0 => self.go_to(1),
            Input::Right | Input::Enter | Input::Letter(' ') => self.go_to_scene(scene + 1),
            Input::First => self.go_to(0),
            Input::Last => self.go_to(usize::MAX),
            Input::Next => self.panels.enlarge_next(),
            Input::Click(position) if self.panels.shows_page() => self.click(position),
            Input::Letter('w') => self.go_to_cause(),
            Input::Letter(key @ ('r' | 'f')) => self.branch(key == 'f', context),
            Input::Letter('n') if self.unsaved().is_some() => return Transition::Ask,
            Input::Letter('n') => self.ask_for_another(context),
            Input::Letter('u') => self.undo(),
            Input::Letter('s') => self.message = self.save_work(SaveReason::UserAsked, context),
            _ => {}
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        let has_ended =
            |(search, _): &mut (StorySearch, Purpose)| search.refresh(context) && !search.is_running();
        let Some((finished, purpose)) = self.search.take_if(has_ended) else { return false };
        if let Some(story) = finished.best {
            self.adopt(story, purpose, context);
        }
        true
    }

    fn unsaved(&self) -> Option<&'static str> {
        (self.revision.is_rewritten && !self.revision.is_saved.get()).then_some("this version of the story")
    }

    fn save_work(&mut self, _: SaveReason, context: &mut Context) -> Option<String> {
        save_once(&self.revision.story, &self.revision.is_saved, context)
    }

    fn discard_work(&mut self, _: &mut Context) {
        self.revision.is_rewritten = false;
    }
}
