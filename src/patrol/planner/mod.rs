//! The planners, and the running of a [`Request`]. Every technique offers its routes to one incumbent, which
//! scores them exactly and keeps the best.
//!
//! - `mcts`, with its state in `team_state`: the thesis's Monte Carlo tree search with useful cycles.
//! - `hybrid`: the default method. It runs a short tree search, and then the four techniques below.
//! - `tour`: one short tour of the whole map, by iterated local search.
//! - `partition`: a region and a tour for each part of the team, by ruin and recreate.
//! - `annealer`: simulated annealing of the tours against the stationary intruder.
//! - `pursuit`, with `beam` and `locations`: beam search against the walking intruder.
//! - `cyclic_strategy`: tours with evenly spaced robots, and how they become routes.
//! - `branch_and_bound`: the true optimum for one robot against the walker, for benchmarks and tests.

mod annealer;
mod beam;
#[cfg(any(feature = "app", test))]
pub mod branch_and_bound;
mod cyclic_strategy;
mod hybrid;
mod locations;
mod mcts;
mod partition;
mod pursuit;
mod team_state;
mod tour;

use super::error::Error;
use super::evaluation::evaluator::PlanEvaluator;
use super::model::route::Route;
use super::plan::{Metrics, Patrol, Stage};
use super::request::{Method, Request};
use crate::anytime::{Evaluator, Incumbent, Observer, Run, Stop};

impl Run for Request {
    type Output = Patrol;
    type Best = Patrol;
    type Error = Error;

    fn run_with(&self, stop: &Stop, observe: &mut Observer<'_, Patrol>) -> Result<Patrol, Error> {
        let settings = self.settings();
        let evaluator = PlanEvaluator::new(&self.map, &settings, self.seed)?;
        let mut incumbent = Incumbent::new(&evaluator, observe);
        match self.method {
            Method::Hybrid => hybrid::run(&mut incumbent, self.budget, stop),
            Method::Mcts | Method::Iterative | Method::Plain => mcts::run(&mut incumbent, self.budget, stop),
        }
        // A search that is stopped at once has found nothing, but must still return a legal plan.
        if incumbent.best().is_none() {
            let wait = Route::new(vec![(0, self.map.start), (1, self.map.start)], 0);
            incumbent.offer(Stage::STANDING_STILL, &vec![wait; settings.robots]);
        }
        let stage = |(name, metrics): &(&str, Metrics)| Stage {
            name: (*name).to_owned(),
            capture_probability: metrics.capture_probability,
            worst_idleness: metrics.worst_idleness,
        };
        let best = incumbent.best().and_then(|best| evaluator.output(best)).ok_or(Error::NoPlan)?;
        Ok(Patrol { stages: incumbent.stages().iter().map(stage).collect(), ..best })
    }
}

#[cfg(feature = "app")]
impl Request {
    /// Returns the error that running the request would, without searching.
    pub(crate) fn check(&self) -> Result<(), Error> {
        PlanEvaluator::new(&self.map, &self.settings(), self.seed).map(drop)
    }
}
