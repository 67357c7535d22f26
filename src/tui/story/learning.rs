//! Asks which books to learn from, and reads them in the background.

use std::path::PathBuf;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::Review;
use crate::story::learn::{self, Cast, Evidence, Lesson, USUAL_PASSES, book};
use crate::tui::background_search::BackgroundSearch;
use crate::tui::input::Input;
use crate::tui::screen::{Context, Hint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::unsaved::Saving;
use crate::tui::widgets::{TextPrompt, dialog};

const QUESTION: &str = "The path of an English book as plain text, or of a folder of them. Project Gutenberg's files will do as they are.";

/// This screen becomes the review, so that Esc from there leads home.
#[derive(Default)]
pub struct Learning {
    path: TextPrompt,
    reading: Option<BackgroundSearch<(Cast, Vec<String>)>>,
    review: Option<Review>,
}

fn read(path: PathBuf, context: &mut Context) -> BackgroundSearch<(Cast, Vec<String>)> {
    let (paths, seed) = ([path], context.take_seed());
    BackgroundSearch::start(
        context,
        |_| 0.0,
        move |stop, observe| {
            let book::Shelfful { books, faults, warnings } =
                book::read_all(&paths).map_err(|fault| fault.to_string())?;
            let faults: Vec<String> = faults.iter().chain(&warnings).map(ToString::to_string).collect();
            if books.is_empty() {
                return Err(faults.join("; "));
            }
            let title = book::title_of(&paths, &books);
            let lesson = Lesson {
                books: &books,
                title,
                conceptnet: None,
                evidence: Evidence::All,
                passes: USUAL_PASSES,
                seed,
            };
            let learned = learn::learn(&lesson, stop, &mut |done| observe(done, None))
                .map_err(|fault| fault.to_string())?;
            Ok((learned.cast, faults))
        },
    )
}

impl Screen for Learning {
    fn title(&self) -> String {
        self.review.as_ref().map_or("Learn from books".to_owned(), Screen::title)
    }

    fn hints(&self) -> Vec<Hint> {
        self.review
            .as_ref()
            .map_or(vec![Hint::new("Enter", "learn", "Read the books"), Hint::BACK], Screen::hints)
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
            (_, Input::Enter) => self.reading = Some(read(self.path.path(), context)),
            (_, input) => self.path.handle(&input),
        }
        Transition::Stay
    }

    fn is_taking_text(&self) -> bool {
        self.review.as_ref().is_none_or(Screen::is_taking_text)
    }

    fn refresh(&mut self, _: Instant, context: &mut Context) -> bool {
        let has_news = self.reading.as_mut().is_some_and(|reading| reading.refresh(context));
        if let Some((cast, faults)) =
            self.reading.take_if(|reading| !reading.is_running()).and_then(|reading| reading.best)
        {
            context.warn_of(&faults);
            self.review = Some(Review::new(cast, None));
        }
        has_news
    }

    fn unsaved(&self) -> Option<&'static str> {
        self.review.as_ref()?.unsaved()
    }

    fn save_work(&mut self, saving: Saving, context: &mut Context) -> Option<String> {
        self.review.as_mut()?.save_work(saving, context)
    }
}
