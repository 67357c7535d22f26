//! How the annealing proceeds when the objective is the makespan.

use super::annealer::{Phase, RoundParameters};
use super::problem::RoutingProblem;
use crate::allocation::evaluation::timetable::visits;
use crate::allocation::model::instance::Geometry;
use crate::annealing::Cooling;

/// The share of the annealing that goes to the finish. The rest shortens the routes.
const PENALTY_SHARE: f64 = 0.88;
/// The penalty's softness at the start and the end, in mean legs. A soft one lets routes trade whole
/// stretches, and a sharp one evens them out.
const SOFTNESS: Cooling = Cooling { hot: 20.0, cold: 0.3 };
/// The later the routes are shortened, the less they are heated up again: this much of the cooling that is
/// done stays done.
const COOLING_KEPT: f64 = 0.6;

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
        makespan: i64,
        mean_leg: f64,
    ) -> bool {
        if self.deadline_phase.is_none() && cooled < PENALTY_SHARE && makespan > self.makespan_lower_bound {
            parameters.phase = Phase::Anneal(cooled / PENALTY_SHARE);
            parameters.softness = Some(mean_leg * SOFTNESS.temperature(cooled / PENALTY_SHARE));
            return false;
        }
        let began = self.deadline_phase.map_or(cooled, |(began, _)| began);
        let start = began * COOLING_KEPT;
        parameters.phase = Phase::Anneal(start + (1.0 - start) * (cooled - began) / (1.0 - began));
        parameters.deadline = Some(makespan);
        self.deadline_phase.replace((began, makespan)) != self.deadline_phase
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
