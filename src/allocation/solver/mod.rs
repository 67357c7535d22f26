//! The two methods. Whatever they find is checked before anyone sees it.

mod annealer;
mod decomposition;
mod hybrid;
mod makespan;
mod mcts;
mod route;
mod ruin_and_recreate;
mod subproblem;
mod working_solution;

use super::{Allocation, Instance, Method, Objective, Settings};
use crate::allocation::evaluation::check::obstacle;
use crate::allocation::evaluation::timetable::visits;
use crate::allocation::model::scaled::ScaledInstance;
use crate::allocation::result::Stage;
use crate::anytime::{Budget, Meter, Stop};

/// How good a plan is: the tasks that it leaves out, then the objective, then its distance. Less is better.
type Score = (usize, i64, i64);

/// Routes by task number, and the tasks that are in none though they could be.
#[derive(Clone, Default)]
struct Solution {
    routes: Vec<Vec<usize>>,
    unassigned: Vec<usize>,
}

/// Refuses what no search could be started on.
pub fn admit(instance: &Instance, settings: &Settings) -> Result<(), String> {
    instance.check().map_err(|fault| fault.1)?;
    match settings.method {
        Method::Mcts if settings.objective != Objective::Distance => {
            Err("mcts minimises distance alone; use hybrid for this objective".to_owned())
        }
        Method::Mcts if instance.task_count() > mcts::MAX_TASKS => {
            Err(format!("mcts takes up to {} tasks; use hybrid", mcts::MAX_TASKS))
        }
        _ => ScaledInstance::new(instance, settings.rounding).map(drop),
    }
}

/// `observe` hears the share of the budget that is gone and, for each better plan, is handed the
/// means to have it checked and written out.
pub fn solve(
    instance: &Instance,
    settings: &Settings,
    seed: u64,
    stop: &Stop,
    observe: &mut Observer<'_>,
) -> Result<Allocation, String> {
    admit(instance, settings)?;
    let scaled = ScaledInstance::new(instance, settings.rounding)?;
    let problem = RoutingProblem::new(&scaled, settings, seed);
    let best = Solution { routes: Vec::new(), unassigned: problem.tasks.clone() };
    let mut record =
        Record { problem: &problem, score: problem.score(&best), best, stages: Vec::new(), observe };
    let asked = Budget::of(settings.time.map(|limit| limit.0), settings.iterations);
    let proved = match settings.method {
        _ if problem.tasks.is_empty() => false,
        Method::Mcts => mcts::run(&mut record, asked, stop),
        Method::Hybrid => {
            hybrid::run(
                &mut record,
                &Meter::start(asked.unwrap_or(hybrid::default_budget(problem.tasks.len())), stop),
                stop,
            );
            false
        }
    };
    let Record { best, stages, .. } = record;
    problem.checked(&best).map(|solution| Allocation {
        proved: proved && best.unassigned.is_empty(),
        stages,
        ..solution
    })
}

/// Whether it can be shown, with little work, that no plan that serves the same tasks is shorter, and that
/// no other task can be served.
pub(super) fn is_shortest(scaled: &ScaledInstance<'_>, solution: &Allocation) -> bool {
    let problem = RoutingProblem::new(scaled, &solution.settings, solution.seed);
    let served: usize = solution.routes.iter().map(Vec::len).sum();
    let routes = Solution { routes: solution.routes.clone(), unassigned: Vec::new() };
    served == problem.tasks.len()
        && (1..=mcts::MAX_TASKS).contains(&served)
        && mcts::proves_no_shorter(&problem, &routes, problem.distance_and_makespan(&routes).0)
}

pub type Observer<'a> = dyn FnMut(f64, Option<&dyn Fn() -> Result<Allocation, String>>) + 'a;

struct RoutingProblem<'a> {
    scaled: &'a ScaledInstance<'a>,
    settings: &'a Settings,
    seed: u64,
    /// Those that are not plainly impossible.
    tasks: Vec<usize>,
    robots: usize,
}

impl<'a> RoutingProblem<'a> {
    fn new(scaled: &'a ScaledInstance<'a>, settings: &'a Settings, seed: u64) -> Self {
        let tasks: Vec<usize> =
            (1..scaled.places.len()).filter(|&task| obstacle(scaled, task).is_none()).collect();
        Self { scaled, settings, seed, robots: settings.robots.unwrap_or(usize::MAX).min(tasks.len()), tasks }
    }

    /// A plan's distance, and when its last robot is back.
    fn distance_and_makespan(&self, solution: &Solution) -> (i64, i64) {
        let returns = solution.routes.iter().filter_map(|route| visits(self.scaled, route).pop());
        returns
            .fold((0, 0), |(distance, finish), visit| (distance + visit.distance, visit.arrives.max(finish)))
    }

    fn score(&self, solution: &Solution) -> Score {
        let (distance, finish) = self.distance_and_makespan(solution);
        (
            solution.unassigned.len(),
            [0, solution.routes.len() as i64, finish][self.settings.objective as usize],
            distance,
        )
    }

    /// Robots are numbered by their first task, so that they keep their colours as a plan improves.
    fn checked(&self, solution: &Solution) -> Result<Allocation, String> {
        let mut routes = solution.routes.clone();
        routes.sort_by_key(|route| route.iter().copied().min());
        Allocation::checked(self.scaled, self.settings, self.seed, routes)
    }
}

/// The best plan so far.
struct Record<'a, 'b> {
    problem: &'a RoutingProblem<'a>,
    best: Solution,
    score: Score,
    stages: Vec<Stage>,
    observe: &'a mut Observer<'b>,
}

impl Record<'_, '_> {
    fn offer(&mut self, solution: &Solution, spent: f64) {
        let score = self.problem.score(solution);
        if score < self.score {
            (self.best, self.score) = (solution.clone(), score);
            (self.observe)(spent, Some(&|| self.problem.checked(solution)));
        }
    }

    fn note(&mut self, name: &str, solution: &Solution) {
        let served: usize = solution.routes.iter().map(Vec::len).sum();
        let (scaled, distance) = (self.problem.scaled, self.problem.distance_and_makespan(solution).0);
        self.stages.push(Stage {
            name: name.to_owned(),
            distance: scaled.distance(distance),
            unassigned: scaled.instance.task_count() - served,
        });
    }
}
