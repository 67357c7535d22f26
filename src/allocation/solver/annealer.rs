//! Simulated annealing: takes steps of ruin and recreate, and decides which to keep and which to undo.

use std::sync::Arc;

use super::makespan_penalty::MakespanPenalty;
use super::problem::{Score, Solution};
use super::route::Route;
use super::subproblem::Subproblem;
use super::working_solution::WorkingSolution;
use crate::allocation::request::Objective;
use crate::annealing::Cooling;
use crate::anytime::Stop;
use crate::random::Rng;

/// The number of steps between two checks of the stop flag, and between two changes to the penalty for an
/// unassigned task.
const BATCH: u64 = 32;
/// From this many places a step is slow enough that the stop flag is checked before every one.
const LARGE_SUBPROBLEM: usize = 1000;
/// A penalty for an unassigned task that is above any total distance.
const PROHIBITIVE_PENALTY: f64 = 1e17;

/// The rule by which steps are accepted.
#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    /// Make room for the unassigned tasks, whatever that does to the distance. This is SISR's fleet
    /// minimisation.
    Repair,
    /// Shorten the routes by simulated annealing. The number is the share of the cooling that is done.
    Anneal(f64),
}

/// The parameters that all the jobs of one round share.
#[derive(Clone, Copy)]
pub struct RoundParameters {
    pub objective: Objective,
    pub phase: Phase,
    pub cooling: Cooling,
    /// The softness of the `MakespanPenalty`. It is set only while the makespan is being minimised.
    pub softness: Option<f64>,
    /// The time by which every robot must be back. It is set once the makespan is fixed and distance is
    /// minimised.
    pub deadline: Option<i64>,
    /// The initial penalty for an unassigned task, as a distance. With `None`, no saving of distance makes
    /// up for one.
    pub unassigned_penalty: Option<f64>,
}

/// The work of one thread in one round: a number of steps from a given solution.
pub struct AnnealJob {
    pub solution: Solution,
    pub robots: usize,
    pub parameters: RoundParameters,
    pub steps: u64,
    /// SISR's absence counters: for each task of the instance, the number of repair steps after which it
    /// was unassigned.
    pub absence_counts: Arc<Vec<u64>>,
    pub rng: Rng,
    pub stop: Stop,
}

/// What an `AnnealJob` hands back.
pub struct AnnealResult {
    /// The solution after the last step, from which the chain goes on.
    pub last: Solution,
    /// The distance and the penalties of `last`, by which chains are ranked.
    pub cost: f64,
    pub best: Solution,
    /// Each task of the job, with its new absence count.
    pub absence_counts: Vec<(usize, u64)>,
}

/// Runs one job. `subproblem` must hold exactly the tasks of the job's solution.
pub fn run(
    subproblem: &Subproblem<'_>,
    AnnealJob { solution, robots, parameters, steps, absence_counts, mut rng, stop }: AnnealJob,
) -> AnnealResult {
    let rng = &mut rng;
    let mut absence_counts: Vec<u64> = subproblem.tasks.iter().map(|&task| absence_counts[task]).collect();
    let mut working = WorkingSolution::new(subproblem, &solution, robots);
    let finishes: Vec<i64> = working.used_routes().map(Route::finish).collect();
    let makespan_penalty = parameters
        .softness
        .map(|softness| MakespanPenalty::new(&finishes, subproblem.places[0].ready, softness));
    let distance_weight = makespan_penalty.map_or(1.0, |penalty| penalty.distance_weight);
    working.penalty = makespan_penalty;
    let score = |working: &WorkingSolution<'_>| {
        let objective = match parameters.objective {
            Objective::Distance => 0,
            Objective::FleetSize => working.used_routes().count() as i64,
            Objective::Makespan => working.used_routes().map(Route::finish).max().unwrap_or(0),
        };
        let distance = working.routes.iter().map(|route| route.distance).sum();
        Score { unassigned: working.unassigned.len(), objective, distance }
    };
    let charges = |working: &WorkingSolution<'_>| {
        makespan_penalty
            .map_or(0.0, |penalty| working.used_routes().map(|route| penalty.charge(route.finish())).sum())
    };
    let (mut current_score, mut current_charges) = (score(&working), charges(&working));
    let (mut best_score, mut best) = (current_score, solution);
    let mut penalty = parameters.unassigned_penalty;
    let mut current_unassigned = working.unassigned.clone();
    let mut steps_at_best_count = 0;
    for step in (1..=steps)
        .take_while(|step| step % BATCH != 1 && subproblem.size() < LARGE_SUBPROBLEM || !stop.is_due())
    {
        let trial = working.ruin_and_recreate(rng).then(|| (score(&working), charges(&working)));
        let is_accepted = trial.is_some_and(|(score, charges)| {
            let more_unassigned = score.unassigned as f64 - current_score.unassigned as f64;
            let extra_cost = distance_weight * (score.distance - current_score.distance) as f64 + charges
                - current_charges;
            match (parameters.phase, penalty) {
                // Tasks that have often been unassigned weigh more, so that the hard ones are placed first.
                (Phase::Repair, _) => {
                    let weight =
                        |tasks: &[usize]| tasks.iter().map(|&place| absence_counts[place]).sum::<u64>();
                    more_unassigned < 0.0 || weight(&working.unassigned) < weight(&current_unassigned)
                }
                (Phase::Anneal(_), None) if more_unassigned != 0.0 => more_unassigned < 0.0,
                (Phase::Anneal(cooled), _) => {
                    extra_cost + more_unassigned * penalty.unwrap_or(0.0)
                        <= parameters.cooling.slack(cooled, rng)
                }
            }
        });
        match trial {
            Some((score, _)) if score < best_score => (best_score, best) = (score, working.solution()),
            _ => {}
        }
        match trial.filter(|_| is_accepted) {
            Some(trial) => {
                (current_score, current_charges) = trial;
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
        // The penalty adapts, so that the current solution serves as many tasks as the best about half the
        // time.
        steps_at_best_count += u64::from(current_unassigned.len() <= best_score.unassigned);
        if step % BATCH == 0 {
            let factor = if std::mem::take(&mut steps_at_best_count) * 2 < BATCH { 1.1 } else { 0.95 };
            penalty = penalty
                .zip(parameters.unassigned_penalty)
                .map(|(penalty, initial)| (penalty * factor).clamp(initial * 0.2, initial * 1e3));
        }
    }
    let cost = current_score.distance as f64
        + current_charges
        + current_score.unassigned as f64 * penalty.unwrap_or(PROHIBITIVE_PENALTY);
    AnnealResult {
        last: working.solution(),
        cost,
        best,
        absence_counts: subproblem.tasks.iter().copied().zip(absence_counts).collect(),
    }
}
