//! Asks which books to learn from, and reads them in the background.

use std::path::PathBuf;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::review::Review;
use crate::anytime::{Observer, Progress, Run, Stop};
use crate::input::InputError;
use crate::story::learn::cast::candidate::Cast;
use crate::story::learn::request::Request;
use crate::story::learn::text::book;
use crate::tui::background_search::BackgroundSearch;
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{TextPrompt, dialog};
use crate::wording::Worded;

const QUESTION: &str = "The path of an English book as plain text, or of a folder of them. Project Gutenberg's files will do as they are.";

/// Once the books are read this screen shows the review itself, instead of opening another, so that Esc from
/// the review leads home.
#[derive(Default)]
pub struct Learning {
    path: TextPrompt,
    reading: Option<BackgroundSearch<CastAndWarnings>>,
    review: Option<Review>,
}

/// Reads the books at a path and learns from them, as one background job.
struct LearnFromPath {
    path: PathBuf,
    seed: u64,
}

/// The warnings are about the books that could not be read, or whose encoding was guessed.
type CastAndWarnings = (Cast, Vec<String>);

#[derive(Debug, thiserror::Error)]
enum LearnFromPathError {
    #[error(transparent)]
    Input(#[from] InputError),
    /// No book could be read, for these reasons.
    #[error("{}", .0.iter().map(ToString::to_string).collect::<Vec<_>>().join("; "))]
    NoBooks(Vec<InputError>),
}

impl Worded for LearnFromPathError {}

impl Run for LearnFromPath {
    type Output = CastAndWarnings;
    type Best = CastAndWarnings;
    type Error = LearnFromPathError;

    fn run_with(
        &self,
        stop: &Stop,
        observe: &mut Observer<'_, CastAndWarnings>,
    ) -> Result<CastAndWarnings, LearnFromPathError> {
        let paths = std::slice::from_ref(&self.path);
        let book::Corpus { books, errors, warnings } = book::read_all(paths)?;
        let problems = [errors, warnings].concat();
        if books.is_empty() {
            return Err(LearnFromPathError::NoBooks(problems));
        }
        let title = book::title_of(paths, &books);
        let request = Request::new(books.into(), title).seed(self.seed);
        let learned = request.run_with(stop, &mut |progress| observe(Progress::at(progress.spent())))?;
        Ok((learned.cast, problems.iter().map(ToString::to_string).collect()))
    }
}

impl Screen for Learning {
    fn title(&self) -> String {
        self.review.as_ref().map_or("Learn from books".to_owned(), Screen::title)
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        self.review
            .as_ref()
            .map_or(vec![KeyHint::new("Enter", "learn", "Read the books"), KeyHint::BACK], Screen::key_hints)
    }

    fn about(&self) -> &'static [&'static str] {
        self.review.as_ref().map_or(&[], Screen::about)
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let width = area.width.saturating_sub(4).min(56);
        match (&self.review, &self.reading) {
            (Some(review), _) => review.draw(area, buffer, theme),
            (_, Some(reading)) => {
                dialog("Books", vec![reading.progress("Reading ", width, theme)], width, area, buffer, theme)
            }
            _ => self.path.draw("Books", QUESTION, area, buffer, theme),
        }
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        match (&mut self.review, input) {
            (Some(review), input) => return review.handle(input, context),
            (_, Input::Back) if self.reading.take().is_none() => return Transition::Back,
            (_, Input::Enter) => {
                let job = LearnFromPath { path: self.path.path(), seed: context.take_seed() };
                self.reading = Some(BackgroundSearch::run(job, |_| 0.0, context));
            }
            (_, input) => self.path.handle(&input),
        }
        Transition::Stay
    }

    fn is_taking_text(&self) -> bool {
        self.review.as_ref().is_none_or(Screen::is_taking_text)
    }

    fn refresh(&mut self, _: Instant, context: &mut Context) -> bool {
        let has_reported = self.reading.as_mut().is_some_and(|reading| reading.refresh(context));
        if let Some((cast, warnings)) =
            self.reading.take_if(|reading| !reading.is_running()).and_then(|reading| reading.best)
        {
            context.warn_of(&warnings);
            self.review = Some(Review::new(cast, None));
        }
        has_reported
    }

    fn unsaved(&self) -> Option<&'static str> {
        self.review.as_ref()?.unsaved()
    }

    fn save_work(&mut self, saving: SaveReason, context: &mut Context) -> Option<String> {
        self.review.as_mut()?.save_work(saving, context)
    }
}
