//! The request to solve a level, and the stages that it runs.
//!
//! 1. Optimal A* has the first share of the budget. The level's rating comes from it, even if it gives up.
//! 2. If it gives up and a longer solution will do, greedy A* has a short try.
//! 3. FESS has the rest of the budget.
//! 4. The pushes that were found are joined by walks, and reordered so that the player walks less.

use std::time::Duration;

use super::astar::{self, AstarResult};
use super::claims::{recheck, record_proof, record_rating, with_known_limits};
use super::error::Error;
use super::fess::portfolio;
use super::limits::{Limits, Verdict};
use super::outcome::{Outcome, Status};
use crate::anytime::{Budget, BudgetMeter, Observer, Progress, Run, Stop};
use crate::sokoban::model::level::Level;
use crate::sokoban::rules::{push_order, walks};

const DEFAULT_TIME: Duration = Duration::from_secs(10);
const DEFAULT_MEMORY_MB: usize = 2048;
/// The weight of the heuristic in greedy A*.
const GREEDY_WEIGHT: u32 = 20;
const GREEDY_ALLOWANCE: StageAllowance = StageAllowance { share: 0.1, max_nodes: 3000 };
/// A work budget also caps memory, at this much for each iteration. A position of a huge level takes
/// thousands of times the time and the space of an ordinary one, so the cap keeps the time of such a level
/// within reason.
const BYTES_PER_ITERATION: u64 = 256;
/// The cap that a work budget puts on memory is never below this.
const MIN_MEMORY: u64 = 16 << 20;

/// What one stage may spend.
#[derive(Clone, Copy)]
struct StageAllowance {
    /// The share of the request's budget.
    share: f64,
    max_nodes: u64,
}

/// How much it matters that a solution has the fewest pushes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimality {
    /// Any solution will do, and the level is not rated. This is the quickest.
    Ignored,
    /// The fewest pushes if they can be found cheaply, and otherwise any solution.
    Preferred,
    /// Only a solution that is proved to have the fewest pushes will do.
    Required,
}

impl Optimality {
    /// What optimal A* may spend.
    fn allowance(self) -> StageAllowance {
        match self {
            Self::Ignored => StageAllowance { share: 0.05, max_nodes: 2000 },
            Self::Preferred => StageAllowance { share: 0.15, max_nodes: 150_000 },
            Self::Required => StageAllowance { share: 1.0, max_nodes: u64::MAX },
        }
    }
}

/// A request to solve and rate one level. Run it with [`Run`].
///
/// The solver uses one thread and no randomness. It reports its progress when it begins, between its stages
/// and when it ends.
#[derive(Clone, Debug, PartialEq)]
pub struct Request {
    level: Level,
    budget: Budget,
    memory_mb: usize,
    optimality: Optimality,
}

impl Request {
    /// A request with the program's defaults: 10 seconds, 2048 MB and [`Optimality::Preferred`].
    pub fn new(level: Level) -> Self {
        Self {
            level,
            budget: Budget::Time(DEFAULT_TIME),
            memory_mb: DEFAULT_MEMORY_MB,
            optimality: Optimality::Preferred,
        }
    }

    /// Sets how much the search may spend. An iteration is one position expanded.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Sets the megabytes of positions that the search may store before it gives up.
    #[must_use]
    pub fn memory_mb(self, memory_mb: usize) -> Self {
        Self { memory_mb, ..self }
    }

    /// Sets how much it matters that the solution has the fewest pushes.
    #[must_use]
    pub fn optimality(self, optimality: Optimality) -> Self {
        Self { optimality, ..self }
    }

    /// `run_with` for a caller that shows no progress.
    pub(crate) fn run_until(&self, stop: &Stop) -> Outcome {
        let Ok(outcome) = self.run_with(stop, &mut |_| {});
        outcome
    }

    /// The limits of all the stages together.
    fn limits<'a>(&self, stop: &'a Stop) -> Limits<'a> {
        let nodes = if let Budget::Iterations(nodes) = self.budget { nodes } else { u64::MAX };
        let by_work =
            usize::try_from(nodes.saturating_mul(BYTES_PER_ITERATION).max(MIN_MEMORY)).unwrap_or(usize::MAX);
        Limits { nodes, memory: by_work.min(self.memory_mb.saturating_mul(1 << 20)), stop }
    }

    /// A stop that is also due once `share` of a time budget has passed from now.
    fn stop_after(&self, share: f64, stop: &Stop) -> Stop {
        match self.budget {
            Budget::Time(time) => {
                stop.within(Duration::try_from_secs_f64(share * time.as_secs_f64()).unwrap_or(time))
            }
            Budget::Iterations(_) => stop.clone(),
        }
    }

    fn run_astar(&self, weight: u32, allowance: StageAllowance, stop: &Stop) -> AstarResult {
        let limits = self.limits(stop);
        let nodes = allowance.max_nodes.min((limits.nodes as f64 * allowance.share).ceil() as u64);
        astar::run(
            &self.level.board,
            weight,
            Limits { nodes, stop: &self.stop_after(allowance.share, stop), ..limits },
        )
    }

    /// The stages after optimal A* has given up, which look for a solution of any length.
    fn find_any_solution(&self, limits: Limits<'_>) -> Verdict {
        let board = &self.level.board;
        if !portfolio::is_applicable(board) {
            return astar::run(board, GREEDY_WEIGHT, limits).verdict;
        }
        // Greedy A* goes first because a wide open room is easy, but gives FESS too many places to take each
        // box to.
        match self.run_astar(GREEDY_WEIGHT, GREEDY_ALLOWANCE, limits.stop).verdict {
            Verdict::GaveUp => portfolio::run(board, limits),
            verdict => verdict,
        }
    }

    /// Decides the status. A level without a solution to find has no difficulty either.
    fn outcome(&self, mut level: Level, verdict: &Verdict) -> Outcome {
        let accepts_unproved = self.optimality != Optimality::Required;
        let status = match verdict {
            Verdict::Unsolvable => {
                level.rating = None;
                Status::Unsolvable
            }
            _ if level.optimal || level.solution.is_some() && accepts_unproved => Status::Solved,
            _ => Status::Timeout,
        };
        Outcome { status, level }
    }
}

impl Run for Request {
    type Output = Outcome;
    type Best = Outcome;
    type Error = Error;

    fn run_with(&self, stop: &Stop, observe: &mut Observer<'_, Outcome>) -> Result<Outcome, Error> {
        let meter = BudgetMeter::start(self.budget, stop);
        let (stop, board, mut level) = (meter.stop(), &self.level.board, self.level.clone());
        observe(Progress::at(0.0));

        let allowance = self.optimality.allowance();
        let optimal = self.run_astar(1, allowance, stop);
        let (limits, nodes_spent) = (self.limits(stop), optimal.nodes);
        // If the level's file claims a longer search than this one was, that search is repeated. Otherwise a
        // small budget would cost the level its proof and its rating.
        level
            .unchecked_nodes
            .take_if(|claimed| optimal.verdict != Verdict::GaveUp || *claimed <= nodes_spent);
        recheck(&mut level, &self.stop_after(allowance.share, stop));
        let optimal = with_known_limits(optimal, &level);
        if self.optimality != Optimality::Ignored {
            record_rating(&mut level, &optimal, stop);
        }
        observe(Progress::at(meter.spent(nodes_spent)));

        let verdict = match &optimal.verdict {
            Verdict::GaveUp if self.optimality != Optimality::Required && !stop.is_due() => {
                self.find_any_solution(Limits { nodes: limits.nodes.saturating_sub(nodes_spent), ..limits })
            }
            verdict => verdict.clone(),
        };
        if let Verdict::Solved(pushes) = &verdict
            && let Ok(solution) = walks::solution_from_pushes(board, pushes)
        {
            level.offer_solution(push_order::reorder_pushes(board, solution, stop));
        }
        record_proof(&mut level, &optimal);
        let outcome = self.outcome(level, &verdict);
        observe(Progress::improved(1.0, &|| Some(outcome.clone())));
        Ok(outcome)
    }
}
