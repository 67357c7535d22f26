//! A game in progress. It is opened, and its choices are answered, off the interface thread, and each change is
//! saved.

use super::request::GameRequest;
use crate::input::InputError;
use crate::store::{GameSlot, StoredGame};
use crate::story::play::Game;
use crate::tui::job::Job;
use crate::tui::screen::Context;
use crate::wording::Worded;

/// What a job ends with.
enum Report {
    /// The errors are about saved games that could not be read.
    Opened(Box<StoredGame>, Vec<InputError>),
    /// The game after a choice or an undo, and the option to select in it.
    Moved(Box<Game>, usize),
    Failed(String),
}

/// What has become of the game, once a job has ended.
pub enum Change {
    Started,
    Resumed,
    /// With the option to select.
    Moved(usize),
    /// The reason is in the notice, or in `failure` if there is no game.
    Failed,
}

#[derive(Default)]
pub struct Session {
    game: Option<Game>,
    /// Why the game could not be opened.
    failure: Option<String>,
    slot: Option<GameSlot>,
    job: Option<Job<Report>>,
    saving: Saving,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Saving {
    #[default]
    Done,
    Due,
    /// It is tried again at the next change, and not at every frame.
    Refused,
}

impl Session {
    /// If the seed was given, the saved game that began in the same way is opened instead.
    pub fn start(request: GameRequest, context: &Context) -> Self {
        let store = context.store.clone();
        let job = context.jobs.submit(move |_, _| match request.start() {
            Ok(game) => {
                let mut errors = Vec::new();
                let saved =
                    request.is_seed_given.then(|| store.continuation_of(&game, &mut errors)).flatten();
                Report::Opened(Box::new(saved.unwrap_or(StoredGame { game, slot: None })), errors)
            }
            Err(error) => Report::Failed(error.worded()),
        });
        Self { job: Some(job), ..Self::default() }
    }

    pub fn load(name: String, context: &Context) -> Self {
        let store = context.store.clone();
        let job = context.jobs.submit(move |_, _| match store.listed_game(&name) {
            Ok(stored) => Report::Opened(Box::new(stored), Vec::new()),
            Err(error) => Report::Failed(error.to_string()),
        });
        Self { job: Some(job), ..Self::default() }
    }

    pub fn of(StoredGame { game, slot }: StoredGame) -> Self {
        Self { game: Some(game), slot, ..Self::default() }
    }

    pub fn game(&self) -> Option<&Game> {
        self.game.as_ref()
    }

    pub fn failure(&self) -> Option<&str> {
        self.failure.as_deref()
    }

    /// The game's name in the library.
    pub fn name(&self) -> Option<&str> {
        self.slot.as_ref().map(|slot| slot.name.as_str())
    }

    pub fn is_busy(&self) -> bool {
        self.job.is_some()
    }

    pub fn is_unsaved(&self) -> bool {
        self.saving == Saving::Refused
    }

    pub fn choose(&mut self, choice: usize, context: &Context) {
        let Some(mut game) = self.game.clone() else { return };
        self.job = Some(context.jobs.submit(move |_, _| match game.choose(choice) {
            Ok(()) => Report::Moved(Box::new(game), 0),
            Err(error) => Report::Failed(error.worded()),
        }));
    }

    /// Starts to take back the last choice. False if there is none.
    pub fn undo(&mut self, context: &Context) -> bool {
        let Some(mut game) = self.game.clone() else { return false };
        let Some(choice) = game.turns().last().map(|turn| turn.choice) else { return false };
        self.job = Some(context.jobs.submit(move |_, _| match game.undo() {
            true => Report::Moved(Box::new(game), choice),
            false => Report::Failed("That choice cannot be taken back.".to_owned()),
        }));
        true
    }

    /// Takes the result of the job if it has ended. With `wait`, it waits for that.
    pub fn take_change(&mut self, wait: bool, context: &mut Context) -> Option<Change> {
        let job = self.job.as_ref()?;
        let report = if wait { job.next_report() } else { job.reports().pop() }?;
        self.job = None;
        Some(match report {
            Report::Opened(stored, errors) => {
                errors.into_iter().for_each(|error| context.report(error));
                *self = Self::of(*stored);
                // The choices of the command line are saved like any others.
                if self.slot.is_none() && self.game().is_some_and(|game| !game.turns().is_empty()) {
                    self.saving = Saving::Due;
                }
                if self.slot.is_some() { Change::Resumed } else { Change::Started }
            }
            Report::Moved(game, selected) => {
                (self.game, self.saving) = (Some(*game), Saving::Due);
                Change::Moved(selected)
            }
            Report::Failed(reason) if self.game.is_some() => {
                context.report(reason);
                Change::Failed
            }
            Report::Failed(reason) => {
                self.failure = Some(reason);
                Change::Failed
            }
        })
    }

    pub fn save_if_due(&mut self, context: &mut Context) {
        if self.saving == Saving::Due {
            self.save(context);
        }
    }

    /// Returns the game's name in the library. `None` if it could not be saved, which has been reported.
    pub fn save(&mut self, context: &mut Context) -> Option<&str> {
        match context.store.save_story_game(self.game.as_ref()?, self.slot.as_ref()) {
            Ok(slot) => {
                if let Some(old) = self.name().filter(|&old| old != slot.name) {
                    let new = &slot.name;
                    context.report(format!(
                        "Another program changed {old}, so this game is now saved as {new}."
                    ));
                }
                (self.slot, self.saving) = (Some(slot), Saving::Done);
                self.name()
            }
            Err(error) => {
                context.report(format!("The game is not saved: {error}"));
                self.saving = Saving::Refused;
                None
            }
        }
    }

    /// Gives up saving the game as it now stands.
    pub fn discard(&mut self) {
        self.saving = Saving::Done;
    }
}
