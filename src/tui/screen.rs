//! What a screen is, and what it may use.

use std::fmt::Display;
use std::sync::mpsc::Sender;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

use super::event::Event;
use super::input::Input;
use super::job::Jobs;
use super::theme::Theme;
use crate::input::single_line;
use crate::random::random_seed;
use crate::store::{Settings, Store};

pub trait Screen {
    fn title(&self) -> String;

    /// The keys of this screen, the most needed first. The footer shows as many as fit.
    fn key_hints(&self) -> Vec<KeyHint>;

    /// The paragraphs of the help page, above the keys.
    fn about(&self) -> &'static [&'static str];

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme);

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition;

    /// Letters are text, not commands, while this holds.
    fn is_taking_text(&self) -> bool {
        false
    }

    /// Reads the reports of background jobs and moves animations on. True if the picture changed.
    fn refresh(&mut self, _now: Instant, _context: &mut Context) -> bool {
        false
    }

    /// Like `refresh`, while other screens cover this one. True if what they show may have changed.
    fn refresh_covered(&mut self, _context: &mut Context) -> bool {
        false
    }

    /// When `refresh` is next due. With `None` the program sleeps until something happens.
    fn next_tick(&self) -> Option<Instant> {
        None
    }

    /// The screen has come to the top, for the first time or again.
    fn on_show(&mut self, _context: &mut Context) {}

    /// Writes whatever the screen saves without being asked, such as a player's moves. It is called before each
    /// frame, and before the screen is left.
    fn autosave(&mut self, _context: &mut Context) {}

    /// The screen is about to be left, unless it has unsaved work and the person chooses to stay.
    fn close(&mut self, _context: &mut Context) {}

    /// What the person has changed or made here and would lose by leaving, such as "this level".
    /// What was only looked at, or what one key would remake, does not count.
    fn unsaved(&self) -> Option<&'static str> {
        None
    }

    /// Saves that work, and says where it went. `None`, with a notice, if it could not.
    fn save_work(&mut self, _saving: SaveReason, _context: &mut Context) -> Option<String> {
        None
    }

    /// Gives that work up. Only a screen that keeps a draft on disk or returns `Ask` needs this.
    fn discard_work(&mut self, _context: &mut Context) {}
}

/// Whether the user asked for a save. One that the program makes by itself, as after a signal, must not
/// replace anything that was saved before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SaveReason {
    UserAsked,
    Automatic,
}

/// What the application does after a screen has handled an input.
pub enum Transition {
    Stay,
    /// Opens screens above this one, the last on top.
    Open(Vec<Box<dyn Screen>>),
    /// Puts a screen in the place of this one, which must have no unsaved work.
    Replace(Box<dyn Screen>),
    /// The input would replace unsaved work. It comes again once that is saved or discarded.
    Ask,
    Back,
    Quit,
}

impl Transition {
    pub fn open(screen: impl Screen + 'static) -> Self {
        Self::Open(vec![Box::new(screen)])
    }
}

/// A key and what it does: one word for the footer, and a phrase for the help page.
#[derive(Clone, Copy)]
pub struct KeyHint {
    pub key: &'static str,
    pub label: &'static str,
    pub meaning: &'static str,
}

impl KeyHint {
    pub const BACK: Self = Self::new("Esc", "back", "Go back");
    pub const HELP: Self = Self::new("?", "help", "Show this page");
    pub const QUIT: Self = Self::new("q", "quit", "Quit. With unsaved changes, q and Esc ask; Ctrl-C saves");

    pub const fn new(key: &'static str, label: &'static str, meaning: &'static str) -> Self {
        Self { key, label, meaning }
    }

    /// What a click on the hint does, if it names a single key.
    pub fn input(&self) -> Option<Input> {
        match self.key {
            "Enter" => Some(Input::Enter),
            "Esc" => Some(Input::Back),
            "Tab" => Some(Input::Next),
            "Space" => Some(Input::Letter(' ')),
            key => key.parse().ok().map(Input::of_letter),
        }
    }
}

/// What every screen may use.
pub struct Context {
    pub store: Store,
    pub settings: Settings,
    pub jobs: Jobs,
    /// A message to show until the next key.
    pub notice: Option<String>,
    /// Text for the terminal to copy, with the next frame.
    pub clipboard: Option<String>,
    /// The seed for the next search. Each follows from the last, so that a test can fix them all.
    pub next_seed: u64,
    /// Where the mouse was at its latest event, such as a turn of the wheel.
    pub pointer: Position,
}

impl Context {
    pub fn new(store: Store, settings: Settings, waker: Sender<Event>) -> Self {
        Self {
            store,
            settings,
            jobs: Jobs::new(waker),
            notice: None,
            clipboard: None,
            next_seed: random_seed(),
            pointer: Position::ORIGIN,
        }
    }

    pub fn take_seed(&mut self) -> u64 {
        let seed = self.next_seed;
        self.next_seed += 1;
        seed
    }

    pub fn report(&mut self, error: impl Display) {
        self.notice = Some(single_line(&error.to_string()));
    }

    pub fn warn_of(&mut self, warnings: &[String]) {
        if !warnings.is_empty() {
            self.report(format!("Warning: {}.", warnings.join(". Also, ")));
        }
    }

    /// The value, or `None` after showing the error.
    pub fn or_report<T>(&mut self, result: Result<T, impl Display>) -> Option<T> {
        result.map_err(|error| self.report(error)).ok()
    }
}
