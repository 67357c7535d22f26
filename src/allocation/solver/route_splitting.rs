//! A first solution for the makespan objective: long routes are split so that idle robots share the work.

use super::problem::{RoutingProblem, Solution};
use crate::allocation::model::scaled::ScaledInstance;

/// Cuts the routes into pieces that are each back at the depot by `limit`, keeping the order of the tasks.
/// `None` if some task would be late even in a piece of its own.
fn cut_routes(scaled: &ScaledInstance<'_>, solution: &Solution, limit: i64) -> Option<Vec<Vec<usize>>> {
    let depot = scaled.places[0];
    let leaves = |(from, time): (usize, i64), task: usize| {
        let (scaled_place, arrives) = (scaled.places[task], time + scaled.leg(from, task));
        let leaves = arrives.max(scaled_place.ready) + scaled_place.service;
        (arrives <= scaled_place.due && leaves + scaled.leg(task, 0) <= limit.min(depot.due))
            .then_some(leaves)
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

/// The solution with its routes cut for the earliest makespan that the number of robots allows. That
/// makespan is found by binary search.
pub fn split_routes(problem: &RoutingProblem<'_>, solution: &Solution) -> Solution {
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
