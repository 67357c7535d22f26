//! Decides which steps of ruin and recreate stand.

use std::sync::Arc;

use super::makespan::MakespanPenalty;
use super::route::Route;
use super::subproblem::Part;
use super::working_solution::Routing;
use super::{Plan, Rank};
use crate::allocation::Objective;
use crate::annealing::Cooling;
use crate::anytime::Stop;
use crate::random::Rng;

/// Steps between two looks at the clock, and between two changes to the price of an absence.
const BATCH: u64 = 32;

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    /// Make room for the tasks that are left out, at any distance.
    Squeeze,
    /// Shorten the routes, with so much of the cooling done.
    Anneal(f64),
}

/// What holds for every stint of a round.
#[derive(Clone, Copy)]
pub struct Terms {
    pub objective: Objective,
    pub phase: Phase,
    pub cooling: Cooling,
    /// That of the makespan penalty, while the finish is being brought forward.
    pub softness: Option<f64>,
    /// When every robot must be back, once it is not.
    pub deadline: Option<i64>,
    /// What leaving a task out costs. `None` is more than any distance.
    pub absence_price: Option<f64>,
}

/// A stretch of work for one thread.
pub struct Brief {
    pub plan: Plan,
    pub robots: usize,
    pub terms: Terms,
    pub steps: u64,
    /// For each task of the whole problem, the steps for which it has been left out.
    pub absences: Arc<Vec<u64>>,
    pub rng: Rng,
    pub stop: Stop,
}

impl Brief {
    pub fn tasks(&self) -> usize {
        self.plan.routes.iter().map(Vec::len).sum::<usize>() + self.plan.absent.len()
    }
}

pub struct Stint {
    /// Where the walk has got to, and what that costs.
    pub last: Plan,
    pub cost: f64,
    pub best: Plan,
    /// Each of its tasks, with its new count.
    pub absences: Vec<(usize, u64)>,
}

pub fn run(part: &Part<'_>, Brief { plan, robots, terms, steps, absences, mut rng, stop }: Brief) -> Stint {
    let rng = &mut rng;
    let mut absences: Vec<u64> = part.tasks.iter().map(|&task| absences[task]).collect();
    let mut routing = Routing::new(part, &plan, robots);
    let finishes: Vec<i64> = routing.used().map(Route::finish).collect();
    let penalty =
        terms.softness.map(|softness| MakespanPenalty::new(&finishes, part.needs[0].ready, softness));
    let distance_weight = penalty.map_or(1.0, |penalty| penalty.distance_weight);
    routing.penalty = penalty;
    let rank = |routing: &Routing<'_>| {
        let measure = match terms.objective {
            Objective::Distance => 0,
            Objective::Fleet => routing.used().count() as i64,
            Objective::Makespan => routing.used().map(Route::finish).max().unwrap_or(0),
        };
        (routing.absent.len(), measure, routing.routes.iter().map(|route| route.distance).sum())
    };
    let charges = |routing: &Routing<'_>| {
        penalty.map_or(0.0, |penalty| routing.used().map(|route| penalty.charge(route.finish())).sum())
    };
    let mut present: (Rank, f64) = (rank(&routing), charges(&routing));
    let mut best = (present.0, plan);
    let mut price = terms.absence_price;
    let mut missed = routing.absent.clone();
    let mut sound_steps = 0;
    for step in (1..=steps).take_while(|step| step % BATCH != 1 && part.size() < 1000 || !stop.is_due()) {
        let trial = routing.step(rng).then(|| (rank(&routing), charges(&routing)));
        let stands = trial.is_some_and(|(rank, charges)| {
            let more_absent = rank.0 as f64 - present.0.0 as f64;
            let longer = distance_weight * (rank.2 - present.0.2) as f64 + charges - present.1;
            match (terms.phase, price) {
                // The tasks that are often left out count for more, so that they are placed first.
                (Phase::Squeeze, _) => {
                    let weight = |tasks: &[usize]| tasks.iter().map(|&place| absences[place]).sum::<u64>();
                    more_absent < 0.0 || weight(&routing.absent) < weight(&missed)
                }
                (Phase::Anneal(_), None) if more_absent != 0.0 => more_absent < 0.0,
                (Phase::Anneal(cooled), _) => {
                    longer + more_absent * price.unwrap_or(0.0) <= terms.cooling.slack(cooled, rng)
                }
            }
        });
        match trial {
            Some(trial) if trial.0 < best.0 => best = (trial.0, routing.plan()),
            _ => {}
        }
        match trial.filter(|_| stands) {
            Some(trial) => {
                present = trial;
                missed.clone_from(&routing.absent);
            }
            None => routing.take_back(),
        }
        if terms.phase == Phase::Squeeze {
            missed.iter().for_each(|&place| absences[place] += 1);
            if missed.is_empty() {
                break;
            }
        }
        // The price is kept where the walk has as many tasks as its best about half of the time.
        sound_steps += u64::from(missed.len() <= best.0.0);
        if step % BATCH == 0 {
            let factor = if std::mem::take(&mut sound_steps) * 2 < BATCH { 1.1 } else { 0.95 };
            price = price
                .zip(terms.absence_price)
                .map(|(price, usual)| (price * factor).clamp(usual * 0.2, usual * 1e3));
        }
    }
    let cost = present.0.2 as f64 + present.1 + present.0.0 as f64 * price.unwrap_or(1e17);
    Stint {
        last: routing.plan(),
        cost,
        best: best.1,
        absences: part.tasks.iter().copied().zip(absences).collect(),
    }
}
