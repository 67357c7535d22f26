//! Finds par, the fewest pushes known, in the background for a level that has no solution proved to be
//! optimal.

use crate::anytime::Budget;
use crate::sokoban::Level;
use crate::sokoban::solver::{self, Outcome, Status};
use crate::tui::job::Job;
use crate::tui::screen::Context;

/// The limit on nodes × boxes for the search that starts by itself when a level is opened. It is about a
/// second of work.
const UNASKED_WORK: usize = 1_500_000;
const UNASKED_MEMORY_MB: usize = 200;

/// The search for par and the search for a hint may run together, so each has half of the memory.
pub const SEARCHES_AT_ONCE: usize = 2;

#[derive(Default)]
pub struct ParSearch {
    job: Option<Job<Outcome>>,
    /// The player is waiting to see the solution.
    pub awaited: bool,
    /// How the last search ended.
    pub status: Option<Status>,
}

impl ParSearch {
    /// The short search that starts when a level is opened.
    pub fn unasked(level: &Level, context: &Context) -> Self {
        if level.optimal {
            return Self::default();
        }
        let budget = Budget::Iterations((UNASKED_WORK / level.board.box_count()) as u64);
        Self::start(solver::Request::new(level.clone()).budget(budget).memory_mb(UNASKED_MEMORY_MB), context)
    }

    /// The search for a player who has asked to see the solution. It has the whole budget of the solver's
    /// settings.
    pub fn asked(level: &Level, context: &Context) -> Self {
        let request = context.settings.sokoban.solver.request(level.clone(), SEARCHES_AT_ONCE);
        Self { awaited: true, ..Self::start(request, context) }
    }

    fn start(request: solver::Request, context: &Context) -> Self {
        let job = context.jobs.submit(move |stop, _| request.run_until(stop));
        Self { job: Some(job), awaited: false, status: None }
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// The level with whatever was found, once the search has ended.
    pub fn result(&mut self) -> Option<Level> {
        let Outcome { status, level } = self.job.as_ref()?.reports().pop()?;
        (self.job, self.status) = (None, Some(status));
        Some(level)
    }
}
