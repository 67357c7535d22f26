//! A search in the background that improves on one thing: its best so far, and its history.

use ratatui::text::{Line, Span};

use super::job::Job;
use super::screen::Context;
use super::theme::Theme;
use super::widgets::{History, meter};
use crate::anytime::{Run, Stop};
use crate::wording::Worded;

enum News<T> {
    Spent(f64),
    Better(T),
    Finished(Result<T, String>),
}

pub struct BackgroundSearch<T> {
    job: Option<Job<News<T>>>,
    /// The best so far, and at last the search's result.
    pub best: Option<T>,
    pub history: History,
    measure: fn(&T) -> f64,
    /// The measure of each better result.
    pub measures: Vec<f64>,
}

impl<T: Send + 'static> BackgroundSearch<T> {
    /// Runs `request` off the interface thread. `measure` gives the figure that the screen charts.
    pub fn run<R>(request: R, measure: fn(&T) -> f64, context: &Context) -> Self
    where
        R: Run<Best = T, Output = T, Error: Worded> + Send + 'static,
    {
        Self::start(context, measure, move |stop, observe| {
            let result =
                request.run_with(stop, &mut |progress| observe(progress.spent(), progress.new_best()));
            result.map_err(|error| error.worded())
        })
    }

    // TEMPORARY
    pub fn start(
        context: &Context,
        measure: fn(&T) -> f64,
        work: impl FnOnce(&Stop, &mut dyn FnMut(f64, Option<T>)) -> Result<T, String> + Send + 'static,
    ) -> Self {
        let job = context.jobs.submit(move |stop, report| {
            let mut reported = 0.0;
            News::Finished(work(stop, &mut |spent, better| {
                better.into_iter().for_each(|better| report(News::Better(better)));
                if spent >= reported + History::STEP {
                    reported = spent;
                    report(News::Spent(spent));
                }
            }))
        });
        Self { job: Some(job), best: None, history: History::new(), measure, measures: Vec::new() }
    }

    /// Something that was found earlier.
    pub fn over(best: T) -> Self {
        Self { job: None, best: Some(best), history: History::new(), measure: |_| 0.0, measures: Vec::new() }
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Ends the search with the best so far, as soon as there is one.
    pub fn finish(&mut self, context: &mut Context) {
        while let Some(news) = self.job.as_ref().filter(|_| self.best.is_none()).and_then(Job::next_news) {
            self.take_in(news, context);
        }
        self.job.as_mut().map(Job::finish);
        self.refresh(context);
    }

    /// True if there was news.
    pub fn refresh(&mut self, context: &mut Context) -> bool {
        let news = self.job.as_ref().map(Job::news).unwrap_or_default();
        let changed = !news.is_empty();
        news.into_iter().for_each(|news| self.take_in(news, context));
        changed
    }

    fn take_in(&mut self, news: News<T>, context: &mut Context) {
        let best_measure = self.measures.last().copied().unwrap_or_default();
        match news {
            News::Spent(spent) => self.history.advance(spent, best_measure),
            News::Better(better) => {
                self.measures.push((self.measure)(&better));
                self.best = Some(better);
            }
            News::Finished(result) => {
                self.job = None;
                self.history.advance(1.0, best_measure);
                self.best = context.or_report(result);
            }
        }
    }

    pub fn progress(&self, word: &'static str, width: u16, theme: &Theme) -> Line<'static> {
        let bar = meter(self.history.spent, usize::from(width).saturating_sub(word.len()), theme);
        Line::from_iter([Span::raw(word)].into_iter().chain(bar))
    }
}
