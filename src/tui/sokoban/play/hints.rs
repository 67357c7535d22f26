//! Hints and the warning that a position is lost. All searching is done in the background.

use crate::anytime::Budget;
use crate::sokoban::play::hint_table::{Advice, Guide};
use crate::sokoban::solver::retrograde::Atlas;
use crate::sokoban::solver::{self, Aim, Effort, Status};
use crate::sokoban::{Board, Level, Solution};
use crate::tui::job::Job;
use crate::tui::screen::Context;

/// For a position that nobody asked about.
const UNASKED: Effort = Effort { budget: Budget::Iterations(60_000), memory: 100 << 20, aim: Aim::Any };

struct Inquiry {
    position: Board,
    key: u64,
    is_asked: bool,
    /// `None` once it has given up.
    job: Option<Job<(Status, Option<Solution>)>>,
}

pub struct Coach {
    pub guide: Guide,
    mapping: Option<Job<Box<dyn Atlas>>>,
    inquiry: Option<Inquiry>,
}

impl Coach {
    pub fn new(level: &Level, context: &Context) -> Self {
        let (board, mut guide) = (level.board.clone(), Guide::of(&level.board));
        level.solution.iter().for_each(|solution| guide.learn(&board, solution));
        let mapping = context.jobs.submit(move |stop, _| Guide::chart(&board, stop));
        Self { guide, mapping: Some(mapping), inquiry: None }
    }

    /// What is known of the position. If nothing is, a search begins, which is longer if the player has asked.
    pub fn look_at(&mut self, position: &Board, is_asked: bool, context: &Context) -> Option<Advice> {
        let (advice, key) = (self.guide.advice(position), self.guide.key(position));
        if advice.is_some() {
            self.inquiry = None;
        } else if !self
            .inquiry
            .as_ref()
            .is_some_and(|inquiry| inquiry.key == key && (inquiry.is_asked || !is_asked))
        {
            let settings = &context.settings.sokoban.solver;
            let effort =
                if is_asked { settings.effort(Budget::Time(settings.time.0), 2, Aim::Any) } else { UNASKED };
            let mut level = Level::new(String::new(), position.clone());
            let job =
                context.jobs.submit(move |stop, _| (solver::solve(&mut level, effort, stop), level.solution));
            self.inquiry = Some(Inquiry { position: position.clone(), key, is_asked, job: Some(job) });
        }
        advice
    }

    pub fn is_thinking(&self) -> bool {
        self.inquiry.as_ref().is_some_and(|inquiry| inquiry.job.is_some())
    }

    /// True if there was news.
    pub fn refresh(&mut self) -> bool {
        let atlas = self.mapping.as_ref().and_then(|job| job.news().pop());
        let mut has_news = atlas.is_some();
        if let Some(atlas) = atlas {
            (self.guide.atlas, self.mapping) = (Some(atlas).filter(|atlas| atlas.is_whole()), None);
        }
        if let Some(inquiry) = &mut self.inquiry
            && let Some(outcome) = inquiry.job.as_ref().and_then(|job| job.news().pop())
        {
            match outcome {
                (_, Some(solution)) => self.guide.learn(&inquiry.position, &solution),
                (Status::Unsolvable, _) => self.guide.learn_loss(&inquiry.position),
                _ => {}
            }
            (inquiry.job, has_news) = (None, true);
        }
        has_news
    }
}
