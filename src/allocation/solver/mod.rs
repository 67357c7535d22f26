//! Runs a request by one of the two methods. Whatever they find is checked before anyone sees it.
//!
//! - `mcts.rs`: the thesis's Monte Carlo tree search, with its bound.
//! - `hybrid.rs`: the default method, which anneals a first solution in parallel rounds.
//! - `ruin_and_recreate.rs`: the routing neighbourhood. It is SISR, with 2-opt* tail exchanges.
//! - `annealer.rs`: simulated annealing, which accepts or undoes each step in that neighbourhood.
//! - `working_solution.rs`, `route.rs`: cheapest insertion, undo, and time windows checked in constant time.
//! - `decomposition.rs`, `subproblem.rs`: large instances cut into clusters, and their distance tables.
//! - `makespan_penalty.rs`, `makespan_schedule.rs`, `route_splitting.rs`: what the makespan objective adds.
//! - `problem.rs`: what all of these share: a solution, its score, and the problem that it solves.

mod annealer;
mod decomposition;
mod hybrid;
mod makespan_penalty;
mod makespan_schedule;
mod mcts;
mod problem;
mod route;
mod route_splitting;
mod ruin_and_recreate;
mod subproblem;
mod working_solution;

use self::problem::{RoutingProblem, Solution, UNREPORTED_STAGE, best_of};
use super::error::Error;
use super::model::scaled::ScaledInstance;
use super::plan::Allocation;
use super::request::{Method, Objective, Request};
use crate::anytime::{Incumbent, Observer, Run, Stop};

impl Request {
    /// Returns the error that running the request would give at once, without starting a search.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        self.scaled_instance().map(drop)
    }

    fn scaled_instance(&self) -> Result<ScaledInstance<'_>, Error> {
        self.instance.validate()?;
        match self.settings.method {
            _ if self.settings.robots == Some(0) => Err(Error::NoRobots),
            Method::Mcts if self.settings.objective != Objective::Distance => {
                Err(Error::UnsupportedObjective)
            }
            Method::Mcts if self.instance.task_count() > mcts::MAX_TASKS => {
                Err(Error::TooManyTasks { limit: mcts::MAX_TASKS })
            }
            _ => Ok(ScaledInstance::new(&self.instance, self.settings.rounding)?),
        }
    }
}

impl Run for Request {
    type Output = Allocation;
    type Best = Allocation;
    type Error = Error;

    fn run_with(&self, stop: &Stop, observe: &mut Observer<'_, Allocation>) -> Result<Allocation, Error> {
        let scaled = self.scaled_instance()?;
        let problem = RoutingProblem::new(&scaled, &self.settings, self.seed);
        let mut incumbent = Incumbent::new(&problem, observe);
        // With this there is always a plan to return, however soon the search is stopped.
        incumbent.offer(UNREPORTED_STAGE, &problem.empty_solution());
        let is_exhausted = match self.settings.method {
            _ if problem.tasks.is_empty() => false,
            Method::Mcts => mcts::run(&mut incumbent, stop),
            Method::Hybrid => {
                hybrid::run(&mut incumbent, stop);
                false
            }
        };
        let best = &best_of(&incumbent).solution;
        Ok(Allocation {
            proved: is_exhausted && best.unassigned.is_empty(),
            stages: problem.reported_stages(incumbent.stages()),
            ..problem.checked(best)?
        })
    }
}

/// Whether a short search can prove that `plan` serves every task that can be served, and that no such plan
/// is shorter. A saved plan's claim to be optimal is tested with this.
pub fn is_proved_shortest(scaled: &ScaledInstance<'_>, plan: &Allocation) -> bool {
    let problem = RoutingProblem::new(scaled, &plan.settings, plan.seed);
    let solution = Solution { routes: plan.routes.clone(), unassigned: Vec::new() };
    let served = solution.task_count();
    served == problem.tasks.len()
        && (1..=mcts::MAX_TASKS).contains(&served)
        && mcts::proves_no_shorter(&problem, &solution, problem.distance_and_makespan(&solution).0)
}
