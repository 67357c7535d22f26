//! What both methods share: the routing problem, its solutions, and how they are scored and compared.

use crate::allocation::error::Error;
use crate::allocation::evaluation::timetable::visits;
use crate::allocation::evaluation::unassigned::Unassigned;
use crate::allocation::model::scaled::ScaledInstance;
use crate::allocation::plan::{Allocation, Stage};
use crate::allocation::request::{Objective, Settings};
use crate::anytime::{Evaluator, Incumbent, Scored};

/// The stage for solutions that no reported technique should get the credit for.
pub const UNREPORTED_STAGE: &str = "unreported";

/// Routes as the solvers pass them around. Once checked, a solution becomes an `Allocation`.
#[derive(Clone, Default)]
pub struct Solution {
    /// The task numbers of each route, without the depot. No route is empty.
    pub routes: Vec<Vec<usize>>,
    /// The tasks that are in no route, apart from those that no robot could serve.
    pub unassigned: Vec<usize>,
}

impl Solution {
    /// The number of tasks, in routes or not.
    pub fn task_count(&self) -> usize {
        self.routes.iter().map(Vec::len).sum::<usize>() + self.unassigned.len()
    }
}

/// How good a solution is. The fields are compared in order, and less is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub unassigned: usize,
    /// The number of robots or the makespan, if the objective is one of those. Otherwise it is 0.
    pub objective: i64,
    pub distance: i64,
}

/// An instance together with the settings and the seed to solve it with.
pub struct RoutingProblem<'a> {
    pub scaled: &'a ScaledInstance<'a>,
    pub settings: &'a Settings,
    pub seed: u64,
    /// The tasks to be routed: all but those that no robot could serve.
    pub tasks: Vec<usize>,
    /// The most robots that may be used. It is never more than there are tasks.
    pub robots: usize,
}

impl<'a> RoutingProblem<'a> {
    pub fn new(scaled: &'a ScaledInstance<'a>, settings: &'a Settings, seed: u64) -> Self {
        let is_possible = |&task: &usize| Unassigned::if_impossible(scaled, task).is_none();
        let tasks: Vec<usize> = (1..scaled.places.len()).filter(is_possible).collect();
        Self { scaled, settings, seed, robots: settings.robots.unwrap_or(usize::MAX).min(tasks.len()), tasks }
    }

    /// The solution in which no task is assigned.
    pub fn empty_solution(&self) -> Solution {
        Solution { routes: Vec::new(), unassigned: self.tasks.clone() }
    }

    pub fn distance_and_makespan(&self, solution: &Solution) -> (i64, i64) {
        let returns = solution.routes.iter().filter_map(|route| visits(self.scaled, route).pop());
        returns.fold((0, 0), |(distance, makespan), visit| {
            (distance + visit.distance, visit.arrives.max(makespan))
        })
    }

    /// The solution as a checked plan. Routes are sorted by their lowest task number, so that robots tend to
    /// keep their numbers, and their colours on a screen, while the plan improves.
    pub fn checked(&self, solution: &Solution) -> Result<Allocation, Error> {
        let mut routes = solution.routes.clone();
        routes.sort_by_key(|route| route.iter().copied().min());
        Allocation::checked(self.scaled, self.settings, self.seed, routes)
    }

    /// The incumbent's stages as a plan reports them: in the user's units, and counting the tasks that no
    /// robot could serve as unassigned.
    pub fn reported_stages(&self, stages: &[(&str, Score)]) -> Vec<Stage> {
        let impossible = self.scaled.instance.task_count() - self.tasks.len();
        let reported = stages.iter().filter(|(name, _)| *name != UNREPORTED_STAGE);
        reported
            .map(|&(name, score)| Stage {
                name: name.to_owned(),
                distance: self.scaled.distance(score.distance),
                unassigned: impossible + score.unassigned,
            })
            .collect()
    }
}

impl Evaluator for RoutingProblem<'_> {
    type Solution = Solution;
    type Score = Score;
    type Output = Allocation;

    fn score(&self, solution: &Solution) -> Option<Score> {
        let (distance, makespan) = self.distance_and_makespan(solution);
        let objective = match self.settings.objective {
            Objective::Distance => 0,
            Objective::FleetSize => solution.routes.len() as i64,
            Objective::Makespan => makespan,
        };
        Some(Score { unassigned: solution.unassigned.len(), objective, distance })
    }

    fn is_better(&self, new: &Score, old: &Score) -> bool {
        new < old
    }

    /// The empty solution that a search starts from is not worth showing.
    fn output(&self, best: &Scored<Self>) -> Option<Allocation> {
        if best.solution.routes.is_empty() { None } else { self.checked(&best.solution).ok() }
    }
}

/// The best solution of a routing problem so far.
pub type RoutingIncumbent<'a, 'o> = Incumbent<'a, 'o, RoutingProblem<'a>>;

/// The incumbent's solution and score. There always is one, since a run first offers the empty solution.
pub fn best_of<'i, 'a>(incumbent: &'i RoutingIncumbent<'a, '_>) -> &'i Scored<RoutingProblem<'a>> {
    incumbent.best().expect("a run starts from the empty solution")
}
