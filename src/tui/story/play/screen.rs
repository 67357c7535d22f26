//! The game screen: its keys, and what it says while the game is being opened.

use std::cell::Cell;
use std::collections::VecDeque;
use std::rc::Rc;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::parts::PartPicker;
use super::request::GameRequest;
use super::session::{Change, Session};
use super::view::GameView;
use crate::input::single_line;
use crate::store::StoredGame;
use crate::story::play::Game;
use crate::story::settings::{Pins, Settings};
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::story::reader::Reader;
use crate::tui::story::saving::save_once;
use crate::tui::theme::Theme;
use crate::tui::widgets::{dialog, paragraph};

const RESUMED: &str = "Carrying on from where you were. Press r to start afresh.";

pub struct GameScreen {
    session: Session,
    /// `None` for a game that was opened by its name.
    request: Option<GameRequest>,
    view: GameView,
    message: Option<String>,
    /// The digits and undos that were typed while a choice was being answered.
    typed_ahead: VecDeque<Input>,
    /// Whether this ending has been kept as a story, here or in the reader.
    is_kept: Rc<Cell<bool>>,
}

impl GameScreen {
    pub fn start(request: GameRequest, context: &Context) -> Self {
        Self { request: Some(request.clone()), ..Self::of(Session::start(request, context)) }
    }

    /// Asks for a part first.
    pub fn after_picking(request: GameRequest, context: &Context) -> PartPicker {
        PartPicker::new(request, |request, context| Box::new(Self::start(request, context)), context)
    }

    /// Opens the saved game of this name.
    pub fn load(name: String, context: &Context) -> Self {
        Self::of(Session::load(name, context))
    }

    pub fn resume(stored: StoredGame) -> Self {
        let mut screen = Self::of(Session::of(stored));
        screen.show(Change::Resumed);
        screen
    }

    fn of(session: Session) -> Self {
        let (view, message, typed_ahead, is_kept) = Default::default();
        Self { session, request: None, view, message, typed_ahead, is_kept }
    }

    fn has_ended(&self) -> bool {
        self.session.game().is_some_and(Game::has_ended)
    }

    fn show(&mut self, change: Change) {
        match change {
            Change::Started => {}
            Change::Moved(selected) => {
                (self.view, self.is_kept) = (GameView::selecting(selected), Rc::default())
            }
            Change::Resumed => {
                let is_midway =
                    self.session.game().is_some_and(|it| !it.turns().is_empty() && !it.has_ended());
                self.message = is_midway.then(|| RESUMED.to_owned());
            }
            Change::Failed => self.typed_ahead.clear(),
        }
    }

    /// Handles an input that may be a choice or an undo.
    fn play(&mut self, input: &Input, context: &mut Context) {
        let count = self.session.game().map_or(0, |game| game.choices().len());
        if let Some(choice) = self.view.choices.handle(input, count) {
            self.session.choose(choice, context);
        } else if matches!(input, Input::Letter('u') | Input::Erase) && !self.session.undo(context) {
            self.message = Some("This is the beginning. There is nothing to undo.".to_owned());
        }
    }

    /// Starts the same game again as a new one, so that the saved one stays as it is.
    fn restart(&mut self, context: &Context) {
        let Some(game) = self.session.game() else { return };
        let request = self.request.clone().unwrap_or_else(|| GameRequest::like(game));
        let kept =
            self.session.name().map(|name| format!("A fresh start. The other game stays saved as {name}."));
        *self = Self::start(GameRequest { is_seed_given: false, choices: Vec::new(), ..request }, context);
        self.message = kept;
    }

    /// Asks for a part in the same domain, and with `is_new_draw` in another situation.
    fn choose_part(&mut self, is_new_draw: bool, context: &mut Context) -> Option<Transition> {
        let game = self.session.game()?;
        // A saved game pins all that was drawn for it, and no longer knows which pins were the user's.
        let unpinned = || Settings { pins: Pins::new(), ..game.story().settings.clone() };
        let settings = self.request.as_ref().map_or_else(unpinned, |request| request.settings.clone());
        let seed = if is_new_draw { context.take_seed() } else { game.story().seed };
        let request = GameRequest::new(game.domain().clone(), settings, seed);
        let this = std::mem::replace(self, Self::of(Session::default()));
        Some(Transition::Replace(Box::new(Self::after_picking(request, context).in_place_of(this))))
    }

    fn read(&self, context: &mut Context) -> Option<Transition> {
        let game = self.session.game()?;
        let reader =
            Reader::open_played(game.kept_story(), game.domain().clone(), Rc::clone(&self.is_kept), context)?;
        Some(Transition::Open(vec![reader]))
    }

    fn keep(&mut self, context: &mut Context) {
        self.message = match self.session.game() {
            Some(game) if game.has_ended() => save_once(&game.kept_story(), &self.is_kept, context),
            _ => self
                .session
                .save(context)
                .map(|name| format!("The game is saved after each choice, as {name}.")),
        };
    }
}

impl Screen for GameScreen {
    fn title(&self) -> String {
        self.session.game().map_or("Play a story".to_owned(), |game| {
            let turn = if game.has_ended() {
                String::new()
            } else {
                format!(" › Turn {}", game.turns().len() + 1)
            };
            single_line(&game.story().title) + &turn
        })
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        let undo = KeyHint::new("u", "undo", "Take back the last choice, as often as you like");
        let notes = KeyHint::new("Tab", "notes", "What you want, and your notebook; Tab again goes back");
        let part = KeyHint::new("p", "part", "Take another part in the same situation");
        let rest = [
            KeyHint::new("r", "restart", "Start afresh. This game stays in the library"),
            KeyHint::new("PgUp PgDn", "scroll", "Turn the page; so do Space, Home, End and the wheel"),
        ];
        let first = match self.session.game() {
            None => return vec![KeyHint::BACK],
            Some(game) if game.has_ended() => vec![
                KeyHint::new("s", "keep", "Keep it in the library as a story"),
                KeyHint::new("v", "read", "Read it from anybody's side, or from all sides"),
                undo,
                KeyHint::new("n", "play again", "Play again, with other people and other trouble"),
                KeyHint::BACK,
                part,
                notes,
            ],
            Some(_) => vec![
                KeyHint::new("1-5", "choose", "Choose; so do ↑ ↓ and Enter, and a click"),
                undo,
                notes,
                part,
                KeyHint::BACK,
                KeyHint::new("n", "new", "A new game, with other people and other trouble"),
            ],
        };
        [first, rest.to_vec()].concat()
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "You play one person, and read only what they see and learn. The others follow wants of their own, and the story is planned again after each choice. It may end badly.",
            "The game is saved after every choice, so you can leave at any time.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let width = 56.min(area.width.saturating_sub(4));
        let (title, text) = match (self.session.game(), self.session.failure()) {
            (Some(game), _) => {
                return self.view.draw(
                    game,
                    self.session.is_busy(),
                    self.message.as_deref(),
                    area,
                    buffer,
                    theme,
                );
            }
            (_, Some(reason)) => ("This game cannot be played", single_line(reason)),
            _ => ("A moment", "Writing the first scene…".to_owned()),
        };
        dialog(title, paragraph(&text, width, theme.text), width, area, buffer, theme);
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        if self.view.scroll(&input) {
            return Transition::Stay;
        }
        self.message = None;
        match input {
            Input::Back if !self.view.show_page() => return Transition::Back,
            _ if self.session.game().is_none() => {}
            Input::Next => self.view.toggle_notes(),
            Input::Letter('1'..='9' | 'u') if self.session.is_busy() => self.typed_ahead.push_back(input),
            _ if self.session.is_busy() => {}
            Input::Letter('r' | 'n' | 'p') if self.unsaved().is_some() => return Transition::Ask,
            Input::Letter('r') => self.restart(context),
            Input::Letter(key @ ('n' | 'p')) => {
                return self.choose_part(key == 'n', context).unwrap_or(Transition::Stay);
            }
            Input::Letter('v') if self.has_ended() => return self.read(context).unwrap_or(Transition::Stay),
            Input::Letter('s') => self.keep(context),
            input => self.play(&input, context),
        }
        Transition::Stay
    }

    fn refresh(&mut self, _: Instant, context: &mut Context) -> bool {
        let Some(change) = self.session.take_change(false, context) else { return false };
        self.show(change);
        while !self.session.is_busy()
            && let Some(input) = self.typed_ahead.pop_front()
        {
            self.play(&input, context);
        }
        true
    }

    fn autosave(&mut self, context: &mut Context) {
        self.session.save_if_due(context);
    }

    /// A choice that is still being answered has been made, and so is saved too.
    fn close(&mut self, context: &mut Context) {
        if self.session.game().is_some()
            && let Some(change) = self.session.take_change(true, context)
        {
            self.typed_ahead.clear();
            self.show(change);
            self.session.save_if_due(context);
        }
    }

    fn unsaved(&self) -> Option<&'static str> {
        self.session.is_unsaved().then_some("this game")
    }

    fn save_work(&mut self, _: SaveReason, context: &mut Context) -> Option<String> {
        self.session.save(context).map(|name| format!("Saved as {name}."))
    }

    fn discard_work(&mut self, _: &mut Context) {
        self.session.discard();
    }
}
