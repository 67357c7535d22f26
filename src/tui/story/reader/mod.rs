//! The reader screen: it shows a story as a page of prose, explains why each event happened, and rewrites the
//! story from a chosen event on.
//!
//! `revision` is one of the `versions` of the story, and `passage` finds its events in its text. `page`, `why` and
//! `world_map` are the three panels, which `panels` arranges. `viewpoint` says what they may show of a
//! story that is told from one side, and `question` asks for a side or an accusation.

mod page;
mod panels;
mod passage;
mod question;
mod revision;
mod versions;
mod viewpoint;
mod why;
mod world_map;

use std::cell::Cell;
use std::rc::Rc;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use self::panels::Panels;
use self::passage::Passage;
use self::question::{Answer, Question};
use self::revision::Revision;
use self::versions::Versions;
use super::saving::save_once;
use crate::story::settings::Pins;
use crate::story::{Domain, Story};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;

pub struct Reader {
    versions: Versions,
    /// The cursor, as an index into the revision's passages.
    position: usize,
    panels: Panels,
    message: Option<String>,
    question: Option<Question>,
}

impl Reader {
    /// Opens a story that is saved already. Returns `None`, and reports why, if it does not fit its own domain.
    pub fn open_saved(story: Story, context: &mut Context) -> Option<Box<dyn Screen>> {
        let domain = context.or_report(story.stored_domain())?;
        let is_rewrite = story.settings.pins == story.situation;
        let pins = if is_rewrite { Pins::new() } else { story.settings.pins.clone() };
        Self::open(story, domain, pins, Rc::new(true.into()), context)
    }

    /// Opens the story of a game that has ended, and asks from whose side to tell it.
    pub fn open_played(
        story: Story,
        domain: Domain,
        is_saved: Rc<Cell<bool>>,
        context: &mut Context,
    ) -> Option<Box<dyn Screen>> {
        let mut revision = context.or_report(Revision::of(story, &domain, is_saved))?;
        revision.lift_stop();
        let question = Some(Question::side(&revision));
        Some(Box::new(Self { question, ..Self::new(revision, domain, Pins::new()) }))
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
        Some(Box::new(Self::new(revision, domain, pins)))
    }

    fn new(revision: Revision, domain: Domain, pins: Pins) -> Self {
        let versions = Versions::new(revision, domain, pins);
        Self { versions, position: 0, panels: Panels::default(), message: None, question: None }
    }

    fn revision(&self) -> &Revision {
        &self.versions.current
    }

    fn chosen(&self) -> &Passage {
        &self.revision().passages[self.position]
    }

    fn go_to(&mut self, position: usize) {
        self.position = position.min(self.revision().passages.len() - 1);
        self.panels.follow_cursor();
    }

    /// Chooses the next or the previous passage. If the page was scrolled away from the cursor, it chooses one
    /// that is in view instead, so that the reader does not lose their place.
    fn step(&mut self, forward: bool) {
        let passages = &self.revision().passages;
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
        let first = self.revision().passages.iter().position(|passage| passage.scene() == scene);
        self.go_to(first.unwrap_or(if self.revision().is_stopped() { usize::MAX } else { self.position }));
    }

    /// Chooses the shortest passage under the mouse. A sentence that tells no event belongs to the next one.
    fn click(&mut self, position: Position) {
        let Some(at) = self.panels.page.letter_at(position) else { return };
        let distance = |Passage { text, .. }: &Passage| match text.contains(&at) {
            true => (0, text.end.letter - text.start.letter),
            false => (1 + usize::from(text.start < at), text.start.letter.abs_diff(at.letter)),
        };
        let in_scene = self.revision().passages.iter().enumerate().filter(|(_, it)| it.scene() == at.scene);
        if let Some((position, _)) = in_scene.min_by_key(|(_, passage)| distance(passage)) {
            self.go_to(position);
        }
    }

    fn go_to_cause(&mut self) {
        let causes = self.chosen().event.map_or(&[][..], |event| &self.revision().explanations[event].causes);
        match causes.iter().find_map(|&cause| self.revision().position_of(cause)) {
            Some(position) => self.go_to(position),
            None => self.message = Some("No earlier event led to this.".to_owned()),
        }
    }

    fn answer(&mut self, answer: Answer, context: &mut Context) {
        self.question = None;
        match answer {
            Answer::Cancel => return,
            Answer::Side(side) => {
                let position = self.versions.retell(&side, self.position, context);
                return self.go_to(position.unwrap_or(self.position));
            }
            Answer::Accuse(key, name) => {
                let is_right = self.revision().culprit() == Some(&key);
                self.message = Some(match is_right {
                    true => format!("★ You are right: it was {name}."),
                    false => format!("You are wrong: it was not {name}."),
                });
            }
            Answer::ReadOn => {}
        }
        let position = self.versions.current.lift_stop();
        self.panels.show_all();
        self.go_to(position);
    }

    /// Whether an input would take the cursor past the stop before a mystery's solution.
    fn meets_stop(&self, input: &Input) -> bool {
        self.revision().is_stopped()
            && match input {
                Input::Letter('a') => true,
                Input::Right | Input::Enter | Input::Letter(' ') => {
                    self.position + 1 == self.revision().passages.len()
                }
                _ => false,
            }
    }
}

impl Screen for Reader {
    fn title(&self) -> String {
        let side = self.revision().viewer_name().map_or(String::new(), |name| format!(" › {name}'s side"));
        self.revision().story.title.clone() + &side
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        if let Some(question) = &self.question {
            return question.key_hints();
        }
        let mut hints = vec![
            KeyHint::new("↑↓", "event", "The event before or after; a click chooses one too"),
            KeyHint::new("v", "side", "Read it from one person's side, or from all sides"),
            KeyHint::new("n", "another", "Another story, with the same settings"),
            KeyHint::new("r", "rewrite", "Rewrite from this event on, keeping what came before"),
            KeyHint::new("f", "forbid", "The same, and this event may not happen"),
            KeyHint::new("s", "save", "Save this version in the library"),
            KeyHint::BACK,
            KeyHint::new("u", "undo", "Back to the version before"),
            KeyHint::new("←→", "scene", "The scene before or after"),
            KeyHint::new("w", "cause", "Jump to this event's cause"),
            KeyHint::new("Tab", "panel", "Give the window to the why, the map or the notebook"),
            KeyHint::new("PgUp PgDn", "scroll", "Turn the page; the wheel scrolls too"),
        ];
        if self.revision().is_stopped() {
            hints.insert(1, KeyHint::new("a", "accuse", "Say who did it, or just read the solution"));
        }
        hints
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "The chosen event is lit, its causes are tinted, and what comes after it is dimmed. The map shows who is where just after it, and what they hold (+). A rewritten story is a new one.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        if let Some(question) = &self.question {
            return question.draw(self.revision(), area, buffer, theme);
        }
        let message = if self.versions.is_searching() { Some("Writing…") } else { self.message.as_deref() };
        self.panels.draw(self.revision(), self.position, message, area, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        if let Some(question) = &mut self.question {
            if let Some(answer) = question.handle(&input) {
                self.answer(answer, context);
            }
            return Transition::Stay;
        }
        if self.panels.scroll(&input) {
            return Transition::Stay;
        }
        // Any other key cancels a search that is under way, because the key may move the cursor that it
        // started from.
        let was_searching = self.versions.cancel_search();
        self.message = None;
        let scene = self.chosen().scene();
        match input {
            Input::Back if !was_searching && !self.panels.show_all() => return Transition::Back,
            _ if self.meets_stop(&input) => self.question = Some(Question::culprit(self.revision())),
            Input::Letter('v') => self.question = Some(Question::side(self.revision())),
            Input::Up => self.step(false),
            Input::Down => self.step(true),
            Input::Left => self.go_to_scene(scene.saturating_sub(1)),
            Input::Right | Input::Enter | Input::Letter(' ') if self.position == 0 => self.go_to(1),
            Input::Right | Input::Enter | Input::Letter(' ') => self.go_to_scene(scene + 1),
            Input::First => self.go_to(0),
            Input::Last => self.go_to(usize::MAX),
            Input::Next => self.panels.enlarge_next(self.revision().has_notes()),
            Input::Click(position) if self.panels.shows_page() => self.click(position),
            Input::Letter('w') => self.go_to_cause(),
            Input::Letter(key @ ('r' | 'f')) => {
                let has_started = self.versions.branch(self.position, key == 'f', context);
                self.message = (!has_started).then(|| "Choose an event first, with ↑ and ↓.".to_owned());
            }
            Input::Letter('n') if self.unsaved().is_some() => return Transition::Ask,
            Input::Letter('n') => self.versions.ask_for_another(context),
            Input::Letter('u') => self.versions.undo().into_iter().for_each(|position| self.go_to(position)),
            Input::Letter('s') => self.message = self.save_work(SaveReason::UserAsked, context),
            _ => {}
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        let Some((position, message)) = self.versions.refresh(self.position, context) else { return false };
        self.go_to(position);
        self.message = Some(message);
        true
    }

    fn unsaved(&self) -> Option<&'static str> {
        self.versions.is_unsaved().then_some("this version of the story")
    }

    fn save_work(&mut self, _: SaveReason, context: &mut Context) -> Option<String> {
        save_once(&self.revision().story, &self.revision().is_saved, context)
    }

    fn discard_work(&mut self, _: &mut Context) {
        self.versions.current.is_rewritten = false;
    }
}
