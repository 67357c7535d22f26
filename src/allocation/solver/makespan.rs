//! What `hybrid` adds for the earliest finish: cutting routes to use idle robots, and a smooth stand-in
//! for the latest return.

use super::annealer::{Phase, RoundParameters};
use super::route::Route;
use super::{RoutingProblem, Solution};
use crate::allocation::evaluation::timetable::visits;
use crate::allocation::model::instance::Geometry;
use crate::allocation::model::scaled::ScaledInstance;
use crate::annealing::Cooling;

/// The share of the annealing that goes to the finish. The rest shortens the routes.
const PENALTY_SHARE: f64 = 0.88;
/// The penalty's softness at the start and the end, in mean legs. A soft one lets routes trade whole
/// stretches, and a sharp one evens them out.
const SOFTNESS: Cooling = Cooling { hot: 20.0, cold: 0.3 };
/// The later the routes are shortened, the less they are heated up again: this much of the cooling that is
/// done stays done.
const COOLING_KEPT: f64 = 0.6;
/// The distance of a whole route costs this many times the softness, so opening one is always cheap.
const ROUTE_COST: f64 = 0.3;
/// Keeps the exponential finite. No move that is so late is accepted anyway.
const LARGEST_EXPONENT: f64 = 200.0;

/// Charges each route `softness · exp((finish − level) / softness)`. The sum falls when any of the longer
/// routes shrinks, where the true maximum would reward only the longest. A short route is nearly free to
/// grow, so work moves to idle robots however far away the depot is.
#[derive(Clone, Copy)]
pub struct MakespanPenalty {
    /// A route that finishes here pays one unit for each unit of delay.
    level: f64,
    softness: f64,
    pub distance_weight: f64,
}

impl MakespanPenalty {
    /// The level is where the routes' charges for a delay average 1, so temperatures keep their meaning.
    pub fn new(finishes: &[i64], start: i64, softness: f64) -> Self {
        let latest = finishes.iter().copied().max().unwrap_or(start) as f64;
        let sum: f64 = finishes.iter().map(|&finish| ((finish as f64 - latest) / softness).exp()).sum();
        let level = latest + softness * (sum.max(1.0) / finishes.len().max(1) as f64).ln();
        Self {
            level,
            softness,
            distance_weight: ROUTE_COST * softness / (latest - start as f64).max(softness),
        }
    }

    pub fn charge(self, finish: i64) -> f64 {
        self.softness * ((finish as f64 - self.level) / self.softness).min(LARGEST_EXPONENT).exp()
    }

    /// No insertion into `route`, whose charge is `charged`, costs less than `cost` with a longer detour.
    pub fn longest_detour(self, route: &Route, charged: f64, service: i64, cost: f64) -> i64 {
        let latest_finish = self.level + self.softness * ((cost.max(0.0) + charged) / self.softness).ln();
        // Time that the robot spends waiting may absorb a detour.
        let by_delay = latest_finish - (route.finish() + service - route.waiting()) as f64;
        (by_delay.min(cost / self.distance_weight).max(0.0) + 1.0) as i64
    }
}

/// The two stages of the annealing. The first brings the finish forward. The second holds it as a deadline
/// and shortens the routes.
pub struct MakespanSchedule {
    makespan_lower_bound: i64,
    /// How far the cooling had come when the second stage began, and its deadline.
    deadline_phase: Option<(f64, i64)>,
}

impl MakespanSchedule {
    pub fn new(problem: &RoutingProblem<'_>) -> Self {
        Self { makespan_lower_bound: makespan_lower_bound(problem), deadline_phase: None }
    }

    /// Sets the terms of a round, given the best plan's finish. True if the deadline is new, so that the
    /// walkers must go back to that plan.
    pub fn adjust(
        &mut self,
        parameters: &mut RoundParameters,
        cooled: f64,
        finish: i64,
        mean_leg: f64,
    ) -> bool {
        if self.deadline_phase.is_none() && cooled < PENALTY_SHARE && finish > self.makespan_lower_bound {
            parameters.phase = Phase::Anneal(cooled / PENALTY_SHARE);
            parameters.softness = Some(mean_leg * SOFTNESS.temperature(cooled / PENALTY_SHARE));
            return false;
        }
        let began = self.deadline_phase.map_or(cooled, |(began, _)| began);
        let start = began * COOLING_KEPT;
        parameters.phase = Phase::Anneal(start + (1.0 - start) * (cooled - began) / (1.0 - began));
        parameters.deadline = Some(finish);
        self.deadline_phase.replace((began, finish)) != self.deadline_phase
    }
}

/// No plan that serves every task is over sooner, unless rounding allows a slight shortcut.
fn makespan_lower_bound(problem: &RoutingProblem<'_>) -> i64 {
    let scaled = problem.scaled;
    let finish = |&task: &usize| match scaled.instance.geometry {
        Geometry::Matrix(_) => scaled.earliest_return(task),
        _ => visits(scaled, &[task])[1].arrives,
    };
    problem.tasks.iter().map(finish).max().unwrap_or(0)
}

/// Cuts the routes into pieces that are each over by `limit`, keeping their order. `None` if some piece
/// would be late.
fn cut_routes(scaled: &ScaledInstance<'_>, solution: &Solution, limit: i64) -> Option<Vec<Vec<usize>>> {
    let depot = scaled.places[0];
    let leaves = |(from, time): (usize, i64), task: usize| {
        let (data, arrives) = (scaled.places[task], time + scaled.leg(from, task));
        let leaves = arrives.max(data.ready) + data.service;
        (arrives <= data.due && leaves + scaled.leg(task, 0) <= limit.min(depot.due)).then_some(leaves)
    };
    let mut pieces: Vec<Vec<usize>> = Vec::new();
    for route in &solution.routes {
        let mut last = None;
        for &task in route {
            let time = last.and_then(|last| leaves(last, task)).or_else(|| {
                pieces.push(Vec::new());
                leaves((0, depot.ready), task)
            });
            last = Some((task, time?));
            pieces.last_mut()?.push(task);
        }
    }
    Some(pieces)
}

/// The plan with its long routes cut among the idle robots, so that it is over as early as cutting allows.
pub fn split(problem: &RoutingProblem<'_>, solution: &Solution) -> Solution {
    let (mut too_early, mut limit, mut routes) =
        (-1, problem.distance_and_makespan(solution).1, solution.routes.clone());
    while limit - too_early > 1 {
        let middle = too_early.midpoint(limit);
        match cut_routes(problem.scaled, solution, middle).filter(|pieces| pieces.len() <= problem.robots) {
            Some(pieces) => (limit, routes) = (middle, pieces),
            None => too_early = middle,
        }
    }
    Solution { routes, unassigned: solution.unassigned.clone() }
}
