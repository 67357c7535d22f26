//! How the annealing proceeds when the objective is the makespan.

use super::annealer::{Phase, RoundParameters};
use super::problem::RoutingProblem;
use crate::allocation::evaluation::timetable::visits;
use crate::allocation::model::instance::Geometry;
use crate::annealing::Cooling;

/// The share of the annealing that minimises the makespan. The rest shortens the routes.
const PENALTY_SHARE: f64 = 0.88;
/// The softness of the makespan penalty at the start and at the end, in mean legs. A soft penalty lets
/// routes exchange long strings of tasks, and a sharp one evens out their lengths.
const SOFTNESS: Cooling = Cooling { hot: 20.0, cold: 0.3 };
/// The second phase reheats, but keeps this share of the cooling that was done. The later it begins, the
/// less time it has, and so the cooler it starts.
const COOLING_KEPT: f64 = 0.6;

/// The two phases of the annealing. The first minimises the makespan through the makespan penalty. The
/// second holds the best makespan as a deadline, and minimises distance.
pub struct MakespanSchedule {
    /// The first phase ends early if it reaches this.
    makespan_lower_bound: i64,
    /// Set in the second phase: the share of the cooling that was done when it began, and the current
    /// deadline.
    deadline_phase: Option<(f64, i64)>,
}

impl MakespanSchedule {
    pub fn new(problem: &RoutingProblem<'_>) -> Self {
        Self { makespan_lower_bound: makespan_lower_bound(problem), deadline_phase: None }
    }

    /// Sets the parameters of a round, given the best solution's makespan. Returns true if the deadline is
    /// new. The chains must then restart from the best solution, since their own may miss it.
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

/// The latest time at which a robot that serves a single task is back. No solution that serves every task
/// finishes sooner, unless rounding allows a slight shortcut.
fn makespan_lower_bound(problem: &RoutingProblem<'_>) -> i64 {
    let scaled = problem.scaled;
    let finish = |&task: &usize| match scaled.instance.geometry {
        Geometry::Matrix(_) => scaled.earliest_return(task),
        _ => visits(scaled, &[task])[1].arrives,
    };
    problem.tasks.iter().map(finish).max().unwrap_or(0)
}
