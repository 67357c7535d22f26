//! One story being written in the background.

use std::sync::Arc;

use crate::story::domain::DomainFile;
use crate::story::{self, Request, Steering, Story};
use crate::tui::job::Job;
use crate::tui::screen::Context;
use crate::tui::widgets::History;

enum News {
    Spent(f64),
    Better(Box<Story>),
    Finished(Result<Box<Story>, String>),
}

pub struct Writing {
    job: Option<Job<News>>,
    /// The best so far, and at last the story that the seed chose.
    pub story: Option<Story>,
    pub history: History,
    best_score: f64,
}

impl Writing {
    pub fn start(
        file: Arc<DomainFile>,
        steering: Steering,
        seed: u64,
        prose_seed: u64,
        context: &Context,
    ) -> Self {
        let job = Job::start(context.waker.clone(), move |stop, report| {
            let mut reported = 0.0;
            let generated = story::generate(
                &Request { file: &file, steering: &steering, seed, prose_seed },
                stop,
                |progress| {
                    if let Some(Ok(story)) = progress.new_best.map(|tell| tell()) {
                        report(News::Better(Box::new(story)));
                    }
                    if progress.spent >= reported + History::STEP {
                        reported = progress.spent;
                        report(News::Spent(reported));
                    }
                },
            );
            News::Finished(generated.map(|generated| Box::new(generated.story)))
        });
        Self { job: Some(job), story: None, history: History::new(), best_score: 0.0 }
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Ends the search with the best so far, as soon as there is one.
    pub fn finish(&mut self, context: &mut Context) {
        while let Some(news) = self.job.as_ref().filter(|_| self.story.is_none()).and_then(Job::next_news) {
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

    fn take_in(&mut self, news: News, context: &mut Context) {
        match news {
            News::Spent(spent) => self.history.advance(spent, self.best_score),
            News::Better(story) => (self.best_score, self.story) = (story.score, Some(*story)),
            News::Finished(result) => {
                self.job = None;
                self.history.advance(1.0, self.best_score);
                self.story = context.or_report(result).map(|story| *story);
            }
        }
    }
}
