//! Runs any domain's request as a job, and keeps its best result and its progress for a screen to draw.

use anyhow::anyhow;
use ratatui::text::Line;

use super::job::Job;
use super::screen::Context;
use super::theme::Theme;
use super::widgets::{ScoreHistory, labelled_progress};
use crate::anytime::Run;
use crate::wording::Worded;

enum JobReport<T> {
    Spent(f64),
    Better(T),
    Finished(anyhow::Result<T>),
}

pub struct BackgroundSearch<T> {
    job: Option<Job<JobReport<T>>>,
    /// The best so far, and the final result once the search has ended.
    pub best: Option<T>,
    pub history: ScoreHistory,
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
        let job = context.jobs.submit(move |stop, report| {
            let mut reported = 0.0;
            let result = request.run_with(stop, &mut |progress| {
                if let Some(best) = progress.new_best() {
                    report(JobReport::Better(best));
                }
                if progress.spent() >= reported + ScoreHistory::STEP {
                    reported = progress.spent();
                    report(JobReport::Spent(reported));
                }
            });
            JobReport::Finished(result.map_err(|error| anyhow!(error.worded())))
        });
        Self { job: Some(job), best: None, history: ScoreHistory::new(), measure, measures: Vec::new() }
    }

    /// A search that is already over, for a result that was found earlier.
    pub fn finished(best: T) -> Self {
        Self {
            job: None,
            best: Some(best),
            history: ScoreHistory::new(),
            measure: |_| 0.0,
            measures: Vec::new(),
        }
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Ends the search with the best so far, as soon as there is one.
    pub fn finish(&mut self, context: &mut Context) {
        while let Some(report) = self.job.as_ref().filter(|_| self.best.is_none()).and_then(Job::next_report)
        {
            self.apply(report, context);
        }
        self.job.as_mut().map(Job::finish);
        self.refresh(context);
    }

    /// Reads what the job has reported. True if there was anything.
    pub fn refresh(&mut self, context: &mut Context) -> bool {
        let reports = self.job.as_ref().map(Job::reports).unwrap_or_default();
        let changed = !reports.is_empty();
        reports.into_iter().for_each(|report| self.apply(report, context));
        changed
    }

    fn apply(&mut self, report: JobReport<T>, context: &mut Context) {
        let best_measure = self.measures.last().copied().unwrap_or_default();
        match report {
            JobReport::Spent(spent) => self.history.advance(spent, best_measure),
            JobReport::Better(better) => {
                self.measures.push((self.measure)(&better));
                self.best = Some(better);
            }
            JobReport::Finished(result) => {
                self.job = None;
                self.history.advance(1.0, best_measure);
                self.best = context.or_report(result);
            }
        }
    }

    /// `word`, and a progress bar in the rest of the width.
    pub fn progress(&self, word: &'static str, width: u16, theme: &Theme) -> Line<'static> {
        labelled_progress(word, self.history.spent, width, theme)
    }
}
