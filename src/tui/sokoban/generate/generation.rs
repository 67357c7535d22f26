//! One run of the generator in the background, and what the screen knows of it.

use crate::anytime::Run;
use crate::sokoban::generator::error::Error;
use crate::sokoban::generator::request::Request;
use crate::sokoban::generator::result::{BestSoFar, GeneratedPack};
use crate::sokoban::generator::shortfall::Shortfall;
use crate::sokoban::{Level, Pack};
use crate::tui::job::Job;
use crate::tui::screen::Context;
use crate::tui::widgets::ScoreHistory;
use crate::wording::{self, Worded};

/// What the background job sends to the screen.
enum JobReport {
    /// `best` is `None` if it has not changed since the last message.
    Progress {
        spent: f64,
        best: Option<BestSoFar>,
    },
    Finished(Result<GeneratedPack, Error>),
}

pub struct Generation {
    pub request: Request,
    /// `None` once the run has ended.
    job: Option<Job<JobReport>>,
    pub best: Option<Level>,
    /// The best level's score or difficulty, over the budget.
    pub history: ScoreHistory,
    /// Each level's score or difficulty, in the pack's order.
    pub level_measures: Vec<f64>,
    /// The finished pack, unless it has no levels.
    pub pack: Option<Pack>,
    /// The library's name for the pack, once it is saved.
    pub saved_as: Option<String>,
    pub shortfall: Option<Shortfall>,
}

/// The figure that the charts show: the thesis's score for a level of `mcts`, and otherwise the difficulty.
fn measure(level: &Level) -> f64 {
    level.score.or(level.difficulty()).unwrap_or_default()
}

impl Generation {
    pub fn start(request: Request, context: &Context) -> Self {
        let job_request = request.clone();
        let job = context.jobs.submit(move |stop, report| {
            // Progress is sent only once for each step of the chart, with the latest best since the last.
            let (mut reported, mut unreported_best) = (0.0, None);
            JobReport::Finished(job_request.run_with(stop, &mut |progress| {
                unreported_best = progress.new_best().or(unreported_best.take());
                if progress.spent() >= reported + ScoreHistory::STEP {
                    reported = progress.spent();
                    report(JobReport::Progress { spent: reported, best: unreported_best.take() });
                }
            }))
        });
        Self {
            request,
            job: Some(job),
            best: None,
            history: ScoreHistory::new(),
            level_measures: Vec::new(),
            pack: None,
            saved_as: None,
            shortfall: None,
        }
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Ends the search at once, and saves the best so far.
    pub fn stop(&mut self, context: &mut Context) {
        self.job.as_mut().map(Job::finish);
        self.refresh(context);
    }

    /// Takes in what the job has sent, and saves the pack if it is finished. Returns whether there was
    /// anything.
    pub fn refresh(&mut self, context: &mut Context) -> bool {
        let reports = self.job.as_ref().map(Job::reports).unwrap_or_default();
        let changed = !reports.is_empty();
        for report in reports {
            match report {
                JobReport::Progress { spent, best } => {
                    if let Some(BestSoFar { level, difficulties, .. }) = best {
                        (self.best, self.level_measures) = (level, difficulties);
                    }
                    self.extend_history(spent);
                }
                JobReport::Finished(result) => {
                    self.job = None;
                    if let Some(generated) = context.or_report(result.map_err(|error| error.worded())) {
                        self.finish(generated, context);
                    }
                }
            }
        }
        changed
    }

    fn extend_history(&mut self, spent: f64) {
        self.history.advance(spent, self.best.as_ref().map_or(0.0, measure));
    }

    fn finish(&mut self, GeneratedPack { mut pack, shortfall, .. }: GeneratedPack, context: &mut Context) {
        wording::generator::record_command(&mut pack, &self.request);
        self.best = pack.levels().last().cloned().or(self.best.take());
        self.extend_history(1.0);
        self.level_measures = pack.levels().map(measure).collect();
        self.shortfall = shortfall;
        self.pack = Some(pack).filter(|pack| !pack.entries.is_empty());
        self.save(context);
    }

    /// Saves the pack in the library, and returns its name there.
    pub fn save(&mut self, context: &mut Context) -> Option<String> {
        self.saved_as = context.or_report(context.store.save_pack(self.pack.as_ref()?));
        self.saved_as.clone()
    }
}
