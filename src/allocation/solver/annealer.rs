//! Decides which steps of ruin and recreate stand.

use std::sync::Arc;

use super::makespan::MakespanPenalty;
use super::route::Route;
use super::subproblem::Subproblem;
use super::working_solution::WorkingSolution;
use super::{Score, Solution};
use crate::allocation::Objective;
use crate::annealing::Cooling;
use crate::anytime::Stop;
use crate::random::Rng;

/// Steps between two looks at the clock, and between two changes to the price of an absence.
const BATCH: u64 = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    /// Make room for the tasks that are left out, at any distance.
    Repair,
    /// Shorten the routes, with so much of the cooling done.
    Anneal(f64),
}

/// What holds for every stint of a round.
#[derive(Clone, Copy)]
pub struct RoundParameters {
    pub objective: Objective,
    pub phase: Phase,
    pub cooling: Cooling,
    /// That of the makespan penalty, while the finish is being brought forward.
    pub softness: Option<f64>,
    /// When every robot must be back, once it is not.
    pub deadline: Option<i64>,
    /// What leaving a task out costs. `None` is more than any distance.
    pub unassigned_penalty: Option<f64>,
}

/// A stretch of work for one thread.
pub struct AnnealJob {
    pub solution: Solution,
    pub robots: usize,
    pub parameters: RoundParameters,
    pub steps: u64,
    /// For each task of the whole problem, the steps for which it has been left out.
    pub absence_counts: Arc<Vec<u64>>,
    pub rng: Rng,
    pub stop: Stop,
}

impl AnnealJob {
    pub fn task_count(&self) -> usize {
        self.solution.routes.iter().map(Vec::len).sum::<usize>() + self.solution.unassigned.len()
    }
}

pub struct AnnealResult {
    /// Where the walk has got to, and what that costs.
    pub last: Solution,
    pub cost: f64,
    pub best: Solution,
    /// Each of its tasks, with its new count.
    pub absence_counts: Vec<(usize, u64)>,
}

pub fn run(
    subproblem: &Subproblem<'_>,
    AnnealJob { solution, robots, parameters, steps, absence_counts, mut rng, stop }: AnnealJob,
) -> AnnealResult {
    let rng = &mut rng;
    let mut absence_counts: Vec<u64> = subproblem.tasks.iter().map(|&task| absence_counts[task]).collect();
    let mut working = WorkingSolution::new(subproblem, &solution, robots);
    let finishes: Vec<i64> = working.used_routes().map(Route::finish).collect();
    let penalty = parameters
        .softness
        .map(|softness| MakespanPenalty::new(&finishes, subproblem.places[0].ready, softness));
    let distance_weight = penalty.map_or(1.0, |penalty| penalty.distance_weight);
    working.penalty = penalty;
    let score = |working: &WorkingSolution<'_>| {
        let objective = match parameters.objective {
            Objective::Distance => 0,
            Objective::FleetSize => working.used_routes().count() as i64,
            Objective::Makespan => working.used_routes().map(Route::finish).max().unwrap_or(0),
        };
        (working.unassigned.len(), objective, working.routes.iter().map(|route| route.distance).sum())
    };
    let charges = |working: &WorkingSolution<'_>| {
        penalty.map_or(0.0, |penalty| working.used_routes().map(|route| penalty.charge(route.finish())).sum())
    };
    let mut current: (Score, f64) = (score(&working), charges(&working));
    let mut best = (current.0, solution);
    let mut price = parameters.unassigned_penalty;
    let mut current_unassigned = working.unassigned.clone();
    let mut steps_at_best_count = 0;
    for step in (1..=steps).take_while(|step| step % BATCH != 1 && subproblem.size() < 1000 || !stop.is_due())
    {
        let trial = working.ruin_and_recreate(rng).then(|| (score(&working), charges(&working)));
        let is_accepted = trial.is_some_and(|(score, charges)| {
            let more_unassigned = score.0 as f64 - current.0.0 as f64;
            let longer = distance_weight * (score.2 - current.0.2) as f64 + charges - current.1;
            match (parameters.phase, price) {
                // The tasks that are often left out count for more, so that they are placed first.
                (Phase::Repair, _) => {
                    let weight =
                        |tasks: &[usize]| tasks.iter().map(|&place| absence_counts[place]).sum::<u64>();
                    more_unassigned < 0.0 || weight(&working.unassigned) < weight(&current_unassigned)
                }
                (Phase::Anneal(_), None) if more_unassigned != 0.0 => more_unassigned < 0.0,
                (Phase::Anneal(cooled), _) => {
                    longer + more_unassigned * price.unwrap_or(0.0) <= parameters.cooling.slack(cooled, rng)
                }
            }
        });
        match trial {
            Some(trial) if trial.0 < best.0 => best = (trial.0, working.solution()),
            _ => {}
        }
        match trial.filter(|_| is_accepted) {
            Some(trial) => {
                current = trial;
                current_unassigned.clone_from(&working.unassigned);
            }
            None => working.undo_step(),
        }
        if parameters.phase == Phase::Repair {
            current_unassigned.iter().for_each(|&place| absence_counts[place] += 1);
            if current_unassigned.is_empty() {
                break;
            }
        }
        // The price is kept where the walk has as many tasks as its best about half of the time.
        steps_at_best_count += u64::from(current_unassigned.len() <= best.0.0);
        if step % BATCH == 0 {
            let factor = if std::mem::take(&mut steps_at_best_count) * 2 < BATCH { 1.1 } else { 0.95 };
            price = price
                .zip(parameters.unassigned_penalty)
                .map(|(price, initial)| (price * factor).clamp(initial * 0.2, initial * 1e3));
        }
    }
    let cost = current.0.2 as f64 + current.1 + current.0.0 as f64 * price.unwrap_or(1e17);
    AnnealResult {
        last: working.solution(),
        cost,
        best: best.1,
        absence_counts: subproblem.tasks.iter().copied().zip(absence_counts).collect(),
    }
}
