//! The default method. A greedy tour and a short tree search give the first plans. Then the other techniques
//! run side by side in rounds, each starting from the best results so far, with twice the work in each round.
//!
//! Work is counted in elementary steps of about a nanosecond, by each technique's own estimate. A round's
//! tasks and their random streams depend only on the seed, so the number of threads changes nothing.

use rand::RngExt;
use rayon::prelude::*;

use super::annealer::Annealer;
use super::cyclic_strategy::{self, Circuit, CyclicStrategy};
use super::pursuit::{PursuitBeam, Trajectories};
use super::tour::Tour;
use super::{mcts, partition};
use crate::anytime::{Budget, BudgetMeter, Incumbent, Stop};
use crate::patrol::evaluation::evaluator::PlanEvaluator;
use crate::patrol::model::paths::DistanceMatrix;
use crate::patrol::model::scenario::Objective;
use crate::patrol::plan::Stage;
use crate::random::{Rng, seeded};

const DEFAULT_ITERATIONS: u64 = 2_000_000;
const WORK_PER_ITERATION: u64 = 1000;
const TASKS_PER_ROUND: usize = 4;
/// The work of each task in the first round.
const FIRST_TASK_WORK: u64 = 2_000_000;
/// Doubling stops here, because a beam search takes memory in proportion to its work.
const MAX_TASK_WORK: u64 = 512_000_000;
/// On a map up to this size, the search goes on even if the greedy tour is proved optimal, since it may still
/// improve the measure that breaks ties.
const MAX_VERTICES_TO_REFINE: usize = 1000;
/// The most work that the opening tree search gets.
const PROPOSAL_WORK: u64 = 30_000_000;
/// Partitioning and annealing divide their work into independent attempts of this much for each vertex.
const ATTEMPT_WORK_PER_VERTEX: u64 = 400_000;

/// One run of one technique.
#[derive(Clone, Copy)]
enum SearchTask {
    Tour,
    Partition,
    Anneal,
    /// A beam search for all robots at once.
    TeamBeam,
    /// Beam searches for one or two robots at a time.
    RobotBeam,
}

enum TaskResult {
    Tour(Tour),
    /// The spacing, which is the longest time between consecutive robots on any circuit, and the strategy.
    Partition(i64, CyclicStrategy),
    Annealed(CyclicStrategy),
    /// The stage's name, and its result unless it was stopped.
    Trajectories(&'static str, Option<Trajectories>),
}

/// The best result of each kind so far, from which the next round's tasks start.
struct WarmStarts<'a> {
    evaluator: &'a PlanEvaluator<'a>,
    distances: DistanceMatrix<'a>,
    /// The shortest tour.
    tour: Tour,
    /// The least spacing so far, and the strategy that has it.
    least_spaced: (i64, CyclicStrategy),
    /// The strategy that last gave the incumbent plan.
    best_strategy: CyclicStrategy,
    /// The beam search and its best trajectories, if the objective is to catch a walker.
    pursuit: Option<(PursuitBeam<'a>, Trajectories)>,
}

pub fn run(incumbent: &mut Incumbent<'_, '_, PlanEvaluator<'_>>, budget: Option<Budget>, stop: &Stop) {
    let meter = BudgetMeter::start(budget.unwrap_or(Budget::Iterations(DEFAULT_ITERATIONS)), stop);
    let (evaluator, stop) = (incumbent.evaluator(), meter.stop());
    let (map, settings) = (evaluator.map, evaluator.settings);
    let total = match meter.budget() {
        Budget::Iterations(iterations) => iterations.saturating_mul(WORK_PER_ITERATION),
        Budget::Time(_) => u64::MAX,
    };
    let mut best_strategy = vec![Circuit {
        walk: cyclic_strategy::greedy_walk(map, &evaluator.patrollable),
        robots: settings.robots,
    }];
    incumbent.offer(Stage::GREEDY_TOUR, &cyclic_strategy::routes_from_start(&best_strategy, map));
    if is_proved_optimal(incumbent) && evaluator.patrollable.len() > MAX_VERTICES_TO_REFINE {
        return;
    }
    let greedy = best_strategy.clone();
    if let Some(routes) = mcts::propose(evaluator, PROPOSAL_WORK.min(total / 4), stop) {
        let proposed = cyclic_strategy::from_routes(&routes);
        if incumbent.offer(Stage::TREE_SEARCH, &routes) {
            best_strategy = proposed;
        }
    }
    let (Some(distances), Some(best)) =
        (DistanceMatrix::new(map, &evaluator.patrollable, stop), incumbent.best())
    else {
        return;
    };
    let pursuit = evaluator.random_walk.as_ref().filter(|_| settings.objective == Objective::Capture).map(
        |random_walk| {
            let pursuit = PursuitBeam::new(map, &evaluator.patrollable, random_walk, settings.attack_time);
            let trajectories = pursuit.trajectories_of(&best.solution);
            (pursuit, trajectories)
        },
    );
    let tour = Tour::along(&greedy[0].walk, &distances);
    let mut warm_starts =
        WarmStarts { evaluator, tour, least_spaced: (i64::MAX, greedy), best_strategy, pursuit, distances };

    let (mut done, mut work) = (0, FIRST_TASK_WORK);
    for round in 0.. {
        // If less than two rounds' work remains, this round takes it all, so that no small round follows.
        let left = (total - done) / TASKS_PER_ROUND as u64;
        let task_work = if left < work * 2 { left } else { work };
        // Each round has eight random streams. Its tasks take the first four, and the merging takes the last.
        let run = |(index, task)| {
            warm_starts.run(task, task_work, &mut seeded(evaluator.seed, round * 8 + index as u64 + 8), stop)
        };
        let results: Vec<TaskResult> =
            warm_starts.tasks(round).into_par_iter().enumerate().map(run).collect();
        done += task_work * TASKS_PER_ROUND as u64;
        incumbent.advance(meter.spent(done / WORK_PER_ITERATION));
        let mut rng = seeded(evaluator.seed, round * 8 + 15);
        results.into_iter().for_each(|result| warm_starts.merge(result, incumbent, &mut rng));
        if task_work == left || stop.is_due() || is_proved_optimal(incumbent) && round >= 1 {
            return;
        }
        work = (work * 2).min(MAX_TASK_WORK);
    }
}

fn is_proved_optimal(incumbent: &Incumbent<'_, '_, PlanEvaluator<'_>>) -> bool {
    incumbent.best().is_some_and(|best| incumbent.evaluator().is_proved_optimal(&best.score))
}

impl WarmStarts<'_> {
    /// Chooses the techniques that suit the objective. The tour's turns go to partitioning once it meets its
    /// lower bound.
    fn tasks(&self, round: u64) -> [SearchTask; TASKS_PER_ROUND] {
        let settings = self.evaluator.settings;
        let can_split = settings.robots > 1 && self.evaluator.patrollable.len() > 1;
        let partition = if can_split { SearchTask::Partition } else { SearchTask::Tour };
        let tour = if self.tour.length as u64 > self.evaluator.bounds.tour_length {
            SearchTask::Tour
        } else {
            partition
        };
        match settings.objective {
            _ if round == 0 => [SearchTask::Tour, SearchTask::Tour, partition, partition],
            Objective::Idleness => [tour, partition, tour, partition],
            Objective::Capture if self.pursuit.is_none() => [
                if round.is_multiple_of(2) { tour } else { partition },
                SearchTask::Anneal,
                SearchTask::Anneal,
                SearchTask::Anneal,
            ],
            Objective::Capture if round < 3 => {
                [SearchTask::TeamBeam, tour, SearchTask::RobotBeam, SearchTask::RobotBeam]
            }
            Objective::Capture => {
                [SearchTask::TeamBeam, SearchTask::RobotBeam, SearchTask::RobotBeam, SearchTask::RobotBeam]
            }
        }
    }

    fn run(&self, task: SearchTask, work: u64, rng: &mut Rng, stop: &Stop) -> TaskResult {
        let (distances, robots) = (&self.distances, self.evaluator.settings.robots);
        match (task, &self.pursuit) {
            (SearchTask::TeamBeam, Some((pursuit, trajectories))) => {
                TaskResult::Trajectories(Stage::TEAM_BEAM, pursuit.replan_team(trajectories, work, stop))
            }
            (SearchTask::RobotBeam, Some((pursuit, trajectories))) => TaskResult::Trajectories(
                Stage::ROBOT_BEAM,
                Some(pursuit.replan_robots(trajectories.clone(), work, rng, stop)),
            ),
            (SearchTask::Partition, _) => {
                let size = self.tour.order.len();
                let tries = (work / (size as u64 * ATTEMPT_WORK_PER_VERTEX)).max(1);
                let attempt = |_| {
                    let most = robots.min(size);
                    let count =
                        if most == size || rng.random_bool(0.4) { most } else { rng.random_range(2..=most) };
                    partition::split(&self.tour, distances, [count, robots], work / tries, rng, stop)
                };
                let found = (0..tries).take_while(|&index| index == 0 || !stop.is_due()).map(attempt);
                let (spacing, strategy) =
                    found.min_by_key(|found| found.0).unwrap_or_else(|| self.least_spaced.clone());
                TaskResult::Partition(spacing, strategy)
            }
            (SearchTask::Anneal, _) => TaskResult::Annealed(self.anneal(work, rng, stop)),
            _ => TaskResult::Tour(self.tour.improved(
                distances,
                self.evaluator.bounds.tour_length as i64,
                work,
                rng,
                stop,
            )),
        }
    }

    /// Anneals several times if the work allows, each time from a varied start, and returns the best.
    fn anneal(&self, work: u64, rng: &mut Rng, stop: &Stop) -> CyclicStrategy {
        let mut annealer = Annealer::new(self.evaluator, &self.distances);
        let capture = |strategy: &CyclicStrategy| {
            let metrics =
                self.evaluator.metrics(&cyclic_strategy::routes_from_start(strategy, self.evaluator.map));
            metrics.map_or(0.0, |metrics| metrics.capture_probability)
        };
        let tries = (work / (self.tour.order.len() as u64 * ATTEMPT_WORK_PER_VERTEX)).max(1);
        let mut best = (capture(&self.best_strategy), self.best_strategy.clone());
        for _ in (0..tries).take_while(|_| !stop.is_due()) {
            let mut start = match rng.random_range(0..4) {
                0 => self.team_on_tour(rng),
                1 => self.least_spaced.1.clone(),
                _ => best.1.clone(),
            };
            while rng.random_bool(0.5) {
                annealer.reassign(&mut start, rng);
            }
            let annealed = annealer.anneal(start, work / tries, rng, stop);
            best = Some((capture(&annealed), annealed)).filter(|new| new.0 > best.0).unwrap_or(best);
        }
        best.1
    }

    /// The whole team, evenly spaced on the shortest tour.
    fn team_on_tour(&self, rng: &mut Rng) -> CyclicStrategy {
        vec![Circuit {
            walk: self.distances.closed_walk(&self.tour.order, rng),
            robots: self.evaluator.settings.robots,
        }]
    }

    /// Offers a task's result to the incumbent, and keeps it as a warm start if it is the best of its kind.
    fn merge(
        &mut self,
        result: TaskResult,
        incumbent: &mut Incumbent<'_, '_, PlanEvaluator<'_>>,
        rng: &mut Rng,
    ) {
        let map = self.evaluator.map;
        let (stage, spacing, strategy) = match result {
            TaskResult::Tour(tour) if tour.length < self.tour.length || self.least_spaced.0 == i64::MAX => {
                let spacing = (tour.length as u64).div_ceil(self.evaluator.settings.robots as u64);
                self.tour = tour;
                (Stage::TOUR, spacing as i64, self.team_on_tour(rng))
            }
            TaskResult::Partition(spacing, strategy) => (Stage::PARTITION, spacing, strategy),
            TaskResult::Annealed(strategy) => (Stage::ANNEALING, i64::MAX, strategy),
            TaskResult::Trajectories(stage, Some(trajectories)) => {
                if let Some((pursuit, best)) = &mut self.pursuit {
                    // Once the attack is over, the team takes up an ordinary patrol.
                    let mut prefixes = pursuit.route_prefixes(&trajectories).into_iter();
                    incumbent
                        .offer(stage, &cyclic_strategy::routes(&self.least_spaced.1, map, &mut prefixes));
                    if trajectories.capture > best.capture {
                        *best = trajectories;
                    }
                }
                return;
            }
            TaskResult::Tour(_) | TaskResult::Trajectories(_, None) => return,
        };
        let routes = cyclic_strategy::routes_from_start(&strategy, map);
        if let Some((pursuit, best)) = &mut self.pursuit {
            let trajectories = pursuit.trajectories_of(&routes);
            if trajectories.capture > best.capture {
                *best = trajectories;
            }
        }
        if incumbent.offer(stage, &routes) {
            self.best_strategy.clone_from(&strategy);
        }
        if spacing < self.least_spaced.0 {
            self.least_spaced = (spacing, strategy);
        }
    }
}
