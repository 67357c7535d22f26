//! Runs the background searches behind hints and the warning that a position is lost.
//!
//! A retrograde table is built when the level is opened. Until it is ready, or if the level is too large for
//! one, the solver is run on each position that the `HintTable` knows nothing of.

use super::par::SEARCHES_AT_ONCE;
use crate::anytime::Budget;
use crate::sokoban::play::hint_table::{Advice, HintTable};
use crate::sokoban::solver::retrograde::RetrogradeTable;
use crate::sokoban::solver::{self, Optimality, Outcome, Status};
use crate::sokoban::{Board, Level};
use crate::tui::job::Job;
use crate::tui::screen::Context;

/// The budget for checking whether a position is lost when the player has not asked for a hint.
const UNASKED_BUDGET: Budget = Budget::Iterations(60_000);
const UNASKED_MEMORY_MB: usize = 100;

/// The solver's search from one position.
struct HintSearch {
    position: Board,
    key: u64,
    /// The player asked for a hint, so the search has the solver's whole budget.
    is_asked: bool,
    /// `None` once the search has ended.
    job: Option<Job<Outcome>>,
}

pub struct Hints {
    pub table: HintTable,
    table_job: Option<Job<Box<dyn RetrogradeTable>>>,
    search: Option<HintSearch>,
}

impl Hints {
    pub fn new(level: &Level, context: &Context) -> Self {
        let (board, mut table) = (level.board.clone(), HintTable::new(&level.board));
        level.solution.iter().for_each(|solution| table.learn(&board, solution));
        let table_job = context.jobs.submit(move |stop, _| HintTable::build_table(&board, stop));
        Self { table, table_job: Some(table_job), search: None }
    }

    /// What is known of the position. If nothing is, a search begins, which is longer if the player has
    /// asked.
    pub fn advice_for(&mut self, position: &Board, is_asked: bool, context: &Context) -> Option<Advice> {
        let (advice, key) = (self.table.advice(position), self.table.key(position));
        if advice.is_some() {
            self.search = None;
        } else if !self
            .search
            .as_ref()
            .is_some_and(|search| search.key == key && (search.is_asked || !is_asked))
        {
            let level = Level::from(position.clone());
            let request = if is_asked {
                context.settings.sokoban.solver.request(level, SEARCHES_AT_ONCE)
            } else {
                solver::Request::new(level).budget(UNASKED_BUDGET).memory_mb(UNASKED_MEMORY_MB)
            };
            let request = request.optimality(Optimality::Ignored);
            let job = context.jobs.submit(move |stop, _| request.run_until(stop));
            self.search = Some(HintSearch { position: position.clone(), key, is_asked, job: Some(job) });
        }
        advice
    }

    pub fn is_searching(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.job.is_some())
    }

    /// Adds the results of finished searches to the table. Returns whether there were any.
    pub fn refresh(&mut self) -> bool {
        let built = self.table_job.as_ref().and_then(|job| job.reports().pop());
        let mut has_reported = built.is_some();
        if let Some(built) = built {
            (self.table.retrograde_table, self.table_job) =
                (Some(built).filter(|built| built.is_complete()), None);
        }
        if let Some(search) = &mut self.search
            && let Some(outcome) = search.job.as_ref().and_then(|job| job.reports().pop())
        {
            match (outcome.status(), outcome.solution()) {
                (_, Some(solution)) => self.table.learn(&search.position, solution),
                (Status::Unsolvable, _) => self.table.learn_deadlock(&search.position),
                _ => {}
            }
            (search.job, has_reported) = (None, true);
        }
        has_reported
    }
}
