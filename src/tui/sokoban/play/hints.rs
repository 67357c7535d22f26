//! Hints and the warning that a position is lost. All searching is done in the background.

use crate::anytime::Budget;
use crate::sokoban::play::hint_table::{Advice, HintTable};
use crate::sokoban::solver::retrograde::RetrogradeTable;
use crate::sokoban::solver::{self, Aim, Effort, Status};
use crate::sokoban::{Board, Level, Solution};
use crate::tui::job::Job;
use crate::tui::screen::Context;

/// For a position that nobody asked about.
const UNASKED: Effort = Effort { budget: Budget::Iterations(60_000), memory: 100 << 20, aim: Aim::Any };

struct HintSearch {
    position: Board,
    key: u64,
    is_asked: bool,
    /// `None` once it has given up.
    job: Option<Job<(Status, Option<Solution>)>>,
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

    /// What is known of the position. If nothing is, a search begins, which is longer if the player has asked.
    pub fn advice_for(&mut self, position: &Board, is_asked: bool, context: &Context) -> Option<Advice> {
        let (advice, key) = (self.table.advice(position), self.table.key(position));
        if advice.is_some() {
            self.search = None;
        } else if !self
            .search
            .as_ref()
            .is_some_and(|search| search.key == key && (search.is_asked || !is_asked))
        {
            let settings = &context.settings.sokoban.solver;
            let effort =
                if is_asked { settings.effort(Budget::Time(settings.time.0), 2, Aim::Any) } else { UNASKED };
            let mut level = Level::new(String::new(), position.clone());
            let job =
                context.jobs.submit(move |stop, _| (solver::solve(&mut level, effort, stop), level.solution));
            self.search = Some(HintSearch { position: position.clone(), key, is_asked, job: Some(job) });
        }
        advice
    }

    pub fn is_searching(&self) -> bool {
        self.search.as_ref().is_some_and(|search| search.job.is_some())
    }

    /// True if there was news.
    pub fn refresh(&mut self) -> bool {
        let retrograde_table = self.table_job.as_ref().and_then(|job| job.news().pop());
        let mut has_news = retrograde_table.is_some();
        if let Some(retrograde_table) = retrograde_table {
            (self.table.retrograde_table, self.table_job) =
                (Some(retrograde_table).filter(|retrograde_table| retrograde_table.is_complete()), None);
        }
        if let Some(search) = &mut self.search
            && let Some(outcome) = search.job.as_ref().and_then(|job| job.news().pop())
        {
            match outcome {
                (_, Some(solution)) => self.table.learn(&search.position, &solution),
                (Status::Unsolvable, _) => self.table.learn_deadlock(&search.position),
                _ => {}
            }
            (search.job, has_news) = (None, true);
        }
        has_news
    }
}
