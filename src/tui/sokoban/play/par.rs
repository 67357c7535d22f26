//! Finds par in the background, for a level that came without a proved solution.

use crate::anytime::Budget;
use crate::sokoban::Level;
use crate::sokoban::solver::{self, Aim, Effort, Status};
use crate::tui::job::Job;
use crate::tui::screen::Context;

/// Nodes × boxes for the search that nobody asked for: about a second's work.
const UNASKED_WORK: usize = 1_500_000;
const UNASKED_MEMORY: usize = 200 << 20;

#[derive(Default)]
pub struct ParSearch {
    job: Option<Job<(Status, Level)>>,
    /// The player is waiting to see the solution.
    pub awaited: bool,
    /// How the last search ended.
    pub outcome: Option<Status>,
}

impl ParSearch {
    pub fn unasked(level: &Level, context: &Context) -> Self {
        if level.optimal {
            return Self::default();
        }
        let budget = Budget::Iterations((UNASKED_WORK / level.board.box_count()) as u64);
        Self::start(level, Effort { budget, memory: UNASKED_MEMORY, aim: Aim::Short }, context)
    }

    /// With the whole budget of `solve`.
    pub fn asked(level: &Level, context: &Context) -> Self {
        let settings = &context.settings.sokoban.solver;
        Self {
            awaited: true,
            ..Self::start(level, settings.effort(Budget::Time(settings.time.0), 2, Aim::Short), context)
        }
    }

    fn start(level: &Level, effort: Effort, context: &Context) -> Self {
        let mut level = level.clone();
        let job = context.jobs.submit(move |stop, _| (solver::solve(&mut level, effort, stop), level));
        Self { job: Some(job), awaited: false, outcome: None }
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// The level with whatever was found, once the search has ended.
    pub fn result(&mut self) -> Option<Level> {
        let (status, level) = self.job.as_ref()?.news().pop()?;
        (self.job, self.outcome) = (None, Some(status));
        Some(level)
    }
}
