//! The default method. Cheapest insertion and a short tree search each propose a solution, and simulated
//! annealing with ruin and recreate improves the better one, in rounds of parallel jobs.
//!
//! A small problem is annealed by several independent chains. They do not exchange solutions, because copying
//! the best chain over the worst makes the result worse. A large problem is decomposed into new clusters of
//! routes in each round, and each job anneals one cluster. Either way, a round's work depends only on the
//! seed and not on the number of threads, unless the budget is a time.
//!
//! A repair phase comes before the annealing. It makes room for unassigned tasks, and if the objective is the
//! fleet size it removes one route after another.

use std::sync::Arc;
use std::time::Duration;

use rand::RngExt;

use super::annealer::{self, AnnealJob, AnnealResult, Phase, RoundParameters};
use super::makespan_schedule::MakespanSchedule;
use super::problem::{RoutingIncumbent, RoutingProblem, Solution, UNREPORTED_STAGE, best_of};
use super::route_splitting::split_routes;
use super::subproblem::Subproblem;
use super::working_solution::WorkingSolution;
use super::{decomposition, mcts};
use crate::allocation::plan::Stage;
use crate::allocation::request::Objective;
use crate::annealing::Cooling;
use crate::anytime::{Budget, BudgetMeter, Stop};
use crate::random::{Rng, seeded};
use crate::spin_pool::SpinPool;

/// The number of annealing chains under a budget of iterations. Under a time limit there is one for each
/// thread.
const CHAINS: usize = 2;
/// The budget is divided into about this many rounds. The temperature falls between rounds.
const ROUNDS: u64 = 100;
/// The limits on the length of a round of chains under a time limit.
const SHORTEST_ROUND: Duration = Duration::from_millis(1);
const LONGEST_ROUND: Duration = Duration::from_millis(200);
/// The temperature at the start of the annealing, in mean legs: for the whole problem, and for a cluster.
const START_TEMPERATURE: f64 = 1.5;
const CLUSTER_START_TEMPERATURE: f64 = 0.7;
/// The final temperature, as a share of the first.
const END_TEMPERATURE_SHARE: f64 = 0.035;
/// What leaving a task unassigned costs at the start of a round, in mean legs.
const UNASSIGNED_PENALTY: f64 = 2.0;
/// A cluster has about this many tasks, and on average at least this many routes.
const CLUSTER_TASKS: usize = 200;
const MIN_CLUSTER_ROUTES: usize = 6;
/// The most steps in one round for each task, so that the clusters are redrawn often.
const MAX_STEPS_PER_TASK: u64 = 20;
/// A low estimate of one thread's speed, for sizing the rounds of clusters under a time limit.
const STEPS_PER_SECOND: f64 = 100_000.0;
/// Once this share of the budget is spent, no more routes are removed to reduce the fleet.
const FLEET_REDUCTION_SHARE: f64 = 0.6;
/// Once this share of the budget is spent, the repair phase gives up on the tasks that are still
/// unassigned.
const REPAIR_SHARE: f64 = 0.85;
/// The repair phase gives up this early if the total demand is more than all the robots can carry.
const OVERLOADED_REPAIR_SHARE: f64 = 0.3;

fn default_budget(tasks: usize) -> Budget {
    Budget::Iterations((tasks as u64 * 3000).clamp(20_000, 3_000_000))
}

/// The state of the search between rounds.
struct Annealing<'a> {
    problem: &'a RoutingProblem<'a>,
    meter: &'a BudgetMeter,
    pool: &'a SpinPool<'a, AnnealJob, AnnealResult>,
    rng: Rng,
    /// The current solution of each chain, the most promising first. With clusters there is only one.
    solutions: Vec<Solution>,
    /// The most routes that a solution may have. It falls while the fleet is being reduced.
    robots: usize,
    /// For each task, the number of repair steps after which it was unassigned.
    absence_counts: Arc<Vec<u64>>,
    /// The steps of ruin and recreate that have been taken, in all jobs together.
    steps: u64,
}

/// Runs the method, and offers each solution that it finds to `incumbent`.
pub fn run(incumbent: &mut RoutingIncumbent<'_, '_>, stop: &Stop) {
    let problem = incumbent.evaluator();
    let meter =
        &BudgetMeter::start(problem.settings.budget().unwrap_or(default_budget(problem.tasks.len())), stop);
    let mut rng = seeded(problem.seed, u64::MAX);
    let empty = problem.empty_solution();
    let whole = Subproblem::new(problem.scaled, &empty);
    // The first solution is completed even if the time runs out. Only a request to stop cuts it short.
    let mut working = WorkingSolution::new(&whole, &empty, problem.robots);
    working.insert_unassigned(&mut rng, || !stop.is_requested());
    for (stage, solution) in [
        (Stage::CHEAPEST_INSERTION, Some(working.solution())),
        (Stage::TREE_SEARCH, mcts::propose(problem, &whole, meter)),
    ] {
        if let Some(solution) = solution {
            incumbent.offer(stage, &solution);
            if problem.settings.objective == Objective::Makespan {
                incumbent.offer(UNREPORTED_STAGE, &split_routes(problem, &solution));
            }
        }
    }
    // The last stage is credited with its starting point, so it is reported even if it has no time to run.
    let start = best_of(incumbent).solution.clone();
    incumbent.offer(Stage::RUIN_AND_RECREATE, &start);
    let anneal = |job: AnnealJob| match job.solution.task_count() {
        all if all == problem.tasks.len() && job.parameters.deadline.is_none() => annealer::run(&whole, job),
        _ => annealer::run(
            &Subproblem::new(problem.scaled, &job.solution).with_deadline(job.parameters.deadline),
            job,
        ),
    };
    SpinPool::with(usize::MAX, anneal, |pool| {
        let (solutions, absence_counts) = (vec![start], Arc::new(vec![0; problem.scaled.places.len()]));
        Annealing { problem, meter, pool, rng, solutions, robots: problem.robots, absence_counts, steps: 0 }
            .improve(incumbent);
    });
}

impl Annealing<'_> {
    /// Runs rounds until the budget is spent: first those of the repair phase, and then those that anneal.
    fn improve(mut self, incumbent: &mut RoutingIncumbent<'_, '_>) {
        let problem = self.problem;
        let mut cooling_began = None;
        let mut makespan_schedule =
            (problem.settings.objective == Objective::Makespan).then(|| MakespanSchedule::new(problem));
        loop {
            let spent = self.meter.spent(self.steps);
            if spent >= 1.0 || self.meter.stop().is_due() {
                return;
            }
            incumbent.advance(spent);
            let best = best_of(incumbent);
            if cooling_began.is_none() && !self.continue_repair(&best.solution, spent) {
                cooling_began = Some(spent);
            }
            let cooled = cooling_began.map(|began| (spent - began) / (1.0 - began));
            let legs = problem.tasks.len() - best.score.unassigned + best.solution.routes.len();
            let mean_leg = (best.score.distance as f64 / legs.max(1) as f64).max(1.0);
            let clusters = self.cluster_count();
            let temperature =
                mean_leg * if clusters == 1 { START_TEMPERATURE } else { CLUSTER_START_TEMPERATURE };
            let mut parameters = RoundParameters {
                objective: problem.settings.objective,
                phase: cooled.map_or(Phase::Repair, Phase::Anneal),
                cooling: Cooling { hot: temperature, cold: temperature * END_TEMPERATURE_SHARE },
                softness: None,
                deadline: None,
                unassigned_penalty: Some(mean_leg * UNASSIGNED_PENALTY),
            };
            if let Some((makespan_schedule, cooled)) = makespan_schedule.as_mut().zip(cooled)
                && makespan_schedule.adjust(&mut parameters, cooled, best.score.objective, mean_leg)
            {
                self.solutions = vec![best.solution.clone()];
            }
            if clusters == 1 {
                self.anneal_chains(parameters, incumbent)
            } else {
                self.anneal_clusters(clusters, parameters, incumbent)
            }
        }
    }

    /// Whether the repair phase goes on for another round. If the best solution serves every task and the
    /// objective is the fleet size, this removes a route, whose tasks must then be placed. When the phase
    /// ends, the chains restart from the best solution.
    fn continue_repair(&mut self, best: &Solution, spent: f64) -> bool {
        let (problem, used_routes) = (self.problem, best.routes.len());
        let demand: u64 = problem.tasks.iter().map(|&task| problem.scaled.places[task].demand as u64).sum();
        let robots_lower_bound = demand.div_ceil(problem.scaled.capacity.max(1) as u64).max(1);
        let minimises_fleet = problem.settings.objective == Objective::FleetSize;
        let should_continue = if !best.unassigned.is_empty() && used_routes >= problem.robots {
            let is_overloaded = robots_lower_bound > problem.robots as u64;
            spent < if is_overloaded { OVERLOADED_REPAIR_SHARE } else { REPAIR_SHARE }
        } else {
            let may_remove_route =
                minimises_fleet && used_routes as u64 > robots_lower_bound && spent < FLEET_REDUCTION_SHARE;
            if may_remove_route && used_routes <= self.robots {
                self.remove_smallest_route(best);
            }
            may_remove_route
        };
        if !should_continue {
            (self.robots, self.solutions) =
                (if minimises_fleet { used_routes.max(1) } else { problem.robots }, vec![best.clone()]);
        }
        should_continue
    }

    /// Restarts from `best` without its route with the fewest tasks, which become unassigned.
    fn remove_smallest_route(&mut self, best: &Solution) {
        let mut solution = best.clone();
        let smallest =
            (0..solution.routes.len()).min_by_key(|&route| solution.routes[route].len()).unwrap_or(0);
        solution.unassigned.extend(solution.routes.swap_remove(smallest));
        (self.robots, self.solutions) = (solution.routes.len(), vec![solution]);
    }

    fn parallel_jobs(&self) -> usize {
        match self.meter.budget() {
            Budget::Iterations(_) => CHAINS,
            Budget::Time(_) => rayon::current_num_threads(),
        }
    }

    /// The number of clusters for the next round, where possible a multiple of the jobs that run at once. 1
    /// means that the problem is too small to decompose.
    fn cluster_count(&self) -> usize {
        let most = self.solutions[0].routes.len() / MIN_CLUSTER_ROUTES;
        let wanted = self.problem.tasks.len() / CLUSTER_TASKS;
        match wanted.next_multiple_of(self.parallel_jobs()).min(most) {
            count if wanted < 2 || count < 2 => 1,
            count if count > self.parallel_jobs() => count - count % self.parallel_jobs(),
            count => count,
        }
    }

    /// The number of steps in the next round, for all its jobs together.
    fn round_steps(&self) -> u64 {
        match self.meter.budget() {
            Budget::Iterations(steps) => steps.div_ceil(ROUNDS).max(200).min(steps - self.steps),
            Budget::Time(time) => {
                let steps_per_job = (time.as_secs_f64() * STEPS_PER_SECOND) as u64;
                steps_per_job.saturating_mul(self.parallel_jobs() as u64) / ROUNDS
            }
        }
    }

    fn job(
        &mut self,
        solution: Solution,
        robots: usize,
        parameters: RoundParameters,
        steps: u64,
        stop: &Stop,
    ) -> AnnealJob {
        AnnealJob {
            solution,
            robots,
            parameters,
            steps,
            absence_counts: Arc::clone(&self.absence_counts),
            rng: seeded(self.rng.random(), 0),
            stop: stop.clone(),
        }
    }

    fn update_absence_counts(&mut self, results: &[AnnealResult]) {
        let absence_counts = Arc::make_mut(&mut self.absence_counts);
        results
            .iter()
            .flat_map(|result| &result.absence_counts)
            .for_each(|&(task, count)| absence_counts[task] = count);
    }

    /// Runs one round in which each chain works on the whole problem.
    fn anneal_chains(&mut self, parameters: RoundParameters, incumbent: &mut RoutingIncumbent<'_, '_>) {
        let parallel_jobs = self.parallel_jobs();
        let (steps, stop) = match self.meter.budget() {
            Budget::Iterations(_) => {
                (self.round_steps().div_ceil(parallel_jobs as u64), self.meter.stop().clone())
            }
            Budget::Time(time) => (
                u64::MAX,
                self.meter.stop().within((time / ROUNDS as u32).clamp(SHORTEST_ROUND, LONGEST_ROUND)),
            ),
        };
        let jobs = (0..parallel_jobs).map(|chain| {
            self.job(
                self.solutions[chain % self.solutions.len()].clone(),
                self.robots,
                parameters,
                steps,
                &stop,
            )
        });
        let jobs = jobs.collect();
        let mut results = self.pool.map(jobs);
        self.steps = self.steps.saturating_add(steps.saturating_mul(parallel_jobs as u64));
        incumbent.advance(self.meter.spent(self.steps));
        for result in &results {
            incumbent.offer(Stage::RUIN_AND_RECREATE, &result.best);
        }
        results.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        self.update_absence_counts(&results[..1]);
        self.solutions = results.into_iter().map(|result| result.last).collect();
    }

    /// Runs one round in which each cluster is annealed separately, and then joins the clusters again.
    fn anneal_clusters(
        &mut self,
        count: usize,
        parameters: RoundParameters,
        incumbent: &mut RoutingIncumbent<'_, '_>,
    ) {
        let mut clusters =
            decomposition::decompose(self.problem.scaled, &self.solutions[0], count, &mut self.rng);
        // Spare robots go first to the clusters with the most unassigned tasks.
        clusters.sort_by_key(|cluster| std::cmp::Reverse(cluster.unassigned.len()));
        let (spare, count) = (self.robots.saturating_sub(self.solutions[0].routes.len()), clusters.len());
        let tasks = self.problem.tasks.len() as u64;
        let steps = self.round_steps().clamp(tasks, MAX_STEPS_PER_TASK * tasks);
        // No cluster may give up a task to save distance, because it cannot hand the task to another
        // cluster.
        let parameters = RoundParameters { unassigned_penalty: None, ..parameters };
        let job = |(index, cluster): (usize, Solution)| {
            let robots = cluster.routes.len() + (spare + count - 1 - index) / count;
            self.job(cluster, robots, parameters, steps / count as u64, self.meter.stop())
        };
        let jobs = clusters.into_iter().enumerate().map(job).collect();
        let results = self.pool.map(jobs);
        self.steps += steps;
        self.update_absence_counts(&results);
        let (mut last, mut best) = (Solution::default(), Solution::default());
        for result in results {
            for (whole, piece) in [(&mut last, result.last), (&mut best, result.best)] {
                whole.routes.extend(piece.routes);
                whole.unassigned.extend(piece.unassigned);
            }
        }
        incumbent.advance(self.meter.spent(self.steps));
        incumbent.offer(Stage::RUIN_AND_RECREATE, &best);
        self.solutions = vec![last];
    }
}
