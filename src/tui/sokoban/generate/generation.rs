//! One run of the generator in the background, and what the screen knows of it.

use crate::sokoban::generator::{self as generate, Generated, Request};
use crate::sokoban::{Level, Pack};
use crate::tui::job::Job;
use crate::tui::screen::Context;
use crate::tui::widgets::History;

enum News {
    Progress { spent: f64, best: Option<Level>, ladder: Vec<f64> },
    Finished(Result<Generated, generate::RequestError>),
}

pub struct Run {
    pub request: Request,
    job: Option<Job<News>>,
    pub best: Option<Level>,
    /// The best level's score or difficulty, over the budget.
    pub history: History,
    /// Each level's score or difficulty, in the pack's order.
    pub ladder: Vec<f64>,
    pub pack: Option<Pack>,
    /// The library's name for the pack.
    pub saved_as: Option<String>,
    pub shortfall: Option<String>,
}

fn measure(level: &Level) -> f64 {
    level.score.or(level.difficulty()).unwrap_or_default()
}

impl Run {
    pub fn start(request: Request, context: &Context) -> Self {
        let asked = request.clone();
        let job = context.jobs.submit(move |stop, report| {
            let mut reported = 0.0;
            News::Finished(generate::generate(&asked, stop, |progress| {
                if progress.spent >= reported + History::STEP {
                    reported = progress.spent;
                    report(News::Progress {
                        spent: progress.spent,
                        best: progress.best.cloned(),
                        ladder: progress.ladder.to_vec(),
                    });
                }
            }))
        });
        Self {
            request,
            job: Some(job),
            best: None,
            history: History::new(),
            ladder: Vec::new(),
            pack: None,
            saved_as: None,
            shortfall: None,
        }
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Ends the search now, and saves the best so far.
    pub fn stop(&mut self, context: &mut Context) {
        self.job.as_mut().map(Job::finish);
        self.refresh(context);
    }

    /// True if there was news. A finished pack is saved here.
    pub fn refresh(&mut self, context: &mut Context) -> bool {
        let news = self.job.as_ref().map(Job::news).unwrap_or_default();
        let changed = !news.is_empty();
        for news in news {
            match news {
                News::Progress { spent, best, ladder } => {
                    self.ladder = ladder;
                    self.advance(spent, best);
                }
                News::Finished(result) => {
                    self.job = None;
                    if let Some(generated) = context.or_report(result) {
                        self.keep(generated, context);
                    }
                }
            }
        }
        changed
    }

    fn advance(&mut self, spent: f64, best: Option<Level>) {
        self.history.advance(spent, best.as_ref().map_or(0.0, measure));
        self.best = best;
    }

    fn keep(&mut self, Generated { pack, shortfall, .. }: Generated, context: &mut Context) {
        self.advance(1.0, pack.levels().last().cloned().or(self.best.clone()));
        self.ladder = pack.levels().map(measure).collect();
        self.shortfall = shortfall;
        self.pack = Some(pack).filter(|pack| !pack.entries.is_empty());
        self.save(context);
    }

    /// Returns the library's name for the pack.
    pub fn save(&mut self, context: &mut Context) -> Option<String> {
        self.saved_as = context.or_report(context.store.save_pack(self.pack.as_ref()?));
        self.saved_as.clone()
    }
}
