//! The stack of screens, and the keys that work on all of them.

use std::cell::RefCell;
use std::time::Instant;

use crossterm::event::Event;
use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use super::chrome;
use super::home::Home;
use super::input::Input;
use super::opening::Opening;
use super::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use super::theme::Theme;
use super::unsaved::{self, Pending, SaveError};

pub struct App {
    stack: Vec<Box<dyn Screen>>,
    context: Context,
    theme: Theme,
    showing_help: bool,
    running: bool,
    /// Set while the person is being asked about the top screen's unsaved work.
    question: Option<Pending>,
    /// Messages that say where work was saved while quitting. They are printed once the terminal is restored.
    confirmations: Vec<String>,
    /// Where the last frame put each hint of the footer.
    footer: RefCell<Vec<(Rect, KeyHint)>>,
}

impl App {
    pub fn new(mut context: Context, theme: Theme, opening: Opening) -> Self {
        let mut screens: Vec<Box<dyn Screen>> = vec![Box::new(Home::new())];
        screens.extend(opening.screens(&mut context));
        let mut app = Self {
            stack: Vec::new(),
            context,
            theme,
            showing_help: false,
            running: true,
            question: None,
            confirmations: Vec::new(),
            footer: RefCell::default(),
        };
        app.open(screens);
        app.context.jobs.start_waiting();
        app
    }

    pub fn is_running(&self) -> bool {
        self.running
    }

    /// True if the picture may have changed.
    pub fn handle(&mut self, event: &Event) -> bool {
        let taking_text = self.is_taking_text();
        let Some(input) = Input::of(event, taking_text).filter(|_| self.running) else {
            return event.is_resize();
        };
        if let Event::Mouse(mouse) = event {
            self.context.pointer = (mouse.column, mouse.row).into();
        }
        let input = self.footer_button(&input).unwrap_or(input);
        self.context.notice = None;
        match (self.question.take(), input) {
            (Some(pending), input) => self.answer(pending, &input),
            (_, Input::Quit) => self.quit(),
            (_, Input::Drag(_)) if self.showing_help => {}
            _ if self.showing_help => self.showing_help = false,
            (_, Input::Help) => self.showing_help = true,
            (_, input) => self.pass_on(input),
        }
        self.context.jobs.start_waiting();
        true
    }

    fn is_taking_text(&self) -> bool {
        self.question.is_none() && self.stack.last().is_some_and(|screen| screen.is_taking_text())
    }

    fn footer_button(&self, input: &Input) -> Option<Input> {
        let Input::Click(position) = input else { return None };
        self.footer.borrow().iter().find(|(area, _)| area.contains(*position))?.1.input()
    }

    fn pass_on(&mut self, input: Input) {
        let Some(screen) = self.stack.last_mut() else { return };
        match screen.handle(input.clone(), &mut self.context) {
            Transition::Stay => {}
            Transition::Open(screens) => self.open(screens),
            Transition::Replace(screen) => {
                self.prepare_to_leave();
                self.stack.pop();
                self.open(vec![screen]);
            }
            Transition::Ask => self.question = Some(Pending::Input(input)),
            Transition::Back if self.prepare_to_leave() => self.question = Some(Pending::Back),
            Transition::Back => self.go_back(),
            Transition::Quit => self.quit(),
        }
    }

    fn open(&mut self, screens: Vec<Box<dyn Screen>>) {
        self.autosave();
        self.stack.extend(screens);
        self.on_show();
    }

    /// Opens a screen that no key leads to.
    #[cfg(test)]
    pub fn open_with(&mut self, screen: impl FnOnce(&Context) -> Box<dyn Screen>) {
        self.open(vec![screen(&self.context)]);
        self.context.jobs.start_waiting();
    }

    fn go_back(&mut self) {
        self.stack.pop();
        self.on_show();
    }

    fn on_show(&mut self) {
        if let Some(screen) = self.stack.last_mut() {
            screen.on_show(&mut self.context);
        }
    }

    /// Lets the top screen finish and save what it saves by itself. True if it still has unsaved work.
    fn prepare_to_leave(&mut self) -> bool {
        self.stack.last_mut().is_some_and(|screen| {
            screen.autosave(&mut self.context);
            screen.close(&mut self.context);
            screen.unsaved().is_some()
        })
    }

    /// Leaves one screen after another, as far as the first that has unsaved work.
    fn quit(&mut self) {
        self.showing_help = false;
        while !self.prepare_to_leave() {
            if self.stack.pop().is_none() {
                return self.running = false;
            }
        }
        self.question = Some(Pending::Quit);
    }

    /// Takes the answer to "save, discard or stay?". The question stays up after any other key, and after a
    /// save that fails.
    fn answer(&mut self, pending: Pending, input: &Input) {
        let Some(screen) = self.stack.last_mut() else { return };
        let confirmation = match input {
            Input::Back => return,
            Input::Letter('x') => {
                screen.discard_work(&mut self.context);
                None
            }
            Input::Letter('s' | 'y') | Input::Enter => {
                match screen.save_work(SaveReason::UserAsked, &mut self.context) {
                    None => return self.question = Some(pending),
                    confirmation => confirmation,
                }
            }
            _ => return self.question = Some(pending),
        };
        match pending {
            Pending::Back => self.go_back(),
            Pending::Input(input) => self.pass_on(input),
            Pending::Quit => {
                self.stack.pop();
                self.quit();
                self.confirmations.extend(confirmation.clone());
            }
        }
        self.context.notice = self.context.notice.take().or(confirmation);
    }

    pub fn refresh(&mut self, now: Instant) -> bool {
        let Some((top, covered)) = self.stack.split_last_mut() else { return false };
        let mut changed = false;
        for screen in covered {
            changed |= screen.refresh_covered(&mut self.context);
        }
        changed |= top.refresh(now, &mut self.context);
        self.context.jobs.start_waiting();
        changed
    }

    pub fn take_clipboard(&mut self) -> Option<String> {
        self.context.clipboard.take()
    }

    pub fn next_tick(&self) -> Option<Instant> {
        self.stack.last()?.next_tick()
    }

    pub fn autosave(&mut self) {
        if let Some(screen) = self.stack.last_mut() {
            screen.autosave(&mut self.context);
        }
    }

    /// Closes the screens that are still open, and saves their work since nobody can be asked.
    /// Returns where work went, and as errors what could not be saved in the library.
    pub fn close(mut self) -> Vec<Result<String, SaveError>> {
        let mut outcomes: Vec<_> = self.confirmations.drain(..).map(Ok).collect();
        loop {
            self.prepare_to_leave();
            let Some(mut screen) = self.stack.pop() else { return outcomes };
            outcomes.extend(unsaved::rescue(screen.as_mut(), &mut self.context));
        }
    }

    pub fn draw(&self, buffer: &mut Buffer) {
        let Some(screen) = self.stack.last() else { return };
        let theme = &self.theme;
        buffer.set_style(buffer.area, theme.text);
        let [header, body, footer] =
            Layout::vertical([Constraint::Length(1), Constraint::Fill(1), Constraint::Length(1)])
                .areas(buffer.area);
        let what = screen.unsaved();
        chrome::header(&(screen.title() + what.map_or("", |_| " (not saved)")), header, buffer, theme);
        screen.draw(body, buffer, theme);
        let (hints, always): (_, &[KeyHint]) = match self.question {
            Some(_) => (unsaved::ANSWERS.to_vec(), &[]),
            None if screen.is_taking_text() => (screen.key_hints(), &[]),
            None => (screen.key_hints(), &[KeyHint::HELP, KeyHint::QUIT]),
        };
        self.footer.replace(chrome::footer(&hints, always, footer, buffer, theme));
        if self.question.is_some() {
            unsaved::draw_question(what.unwrap_or("your changes"), body, buffer, theme);
        }
        if let Some(notice) = &self.context.notice {
            chrome::notice(notice, body, buffer, theme);
        }
        if self.showing_help {
            chrome::help(screen.about(), &[&hints, always].concat(), body, buffer, theme);
        }
        if theme.ascii {
            chrome::restrict_to_ascii(buffer);
        }
    }
}
