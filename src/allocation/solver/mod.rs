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

use super::{Allocation, Method, Objective, Order, Workload};
use crate::allocation::evaluation::check::obstacle;
use crate::allocation::evaluation::timetable::calls;
use crate::allocation::model::scaled::Model;
use crate::allocation::result::Stage;
use crate::anytime::{Budget, Meter, Stop};

/// How good a plan is: the tasks that it leaves out, then the objective, then its distance. Less is better.
type Rank = (usize, i64, i64);

/// Routes by task number, and the tasks that are in none though they could be.
#[derive(Clone, Default)]
struct Plan {
    routes: Vec<Vec<usize>>,
    absent: Vec<usize>,
}

/// Refuses what no search could be started on.
pub fn admit(workload: &Workload, order: &Order) -> Result<(), String> {
    workload.check().map_err(|fault| fault.1)?;
    match order.method {
        Method::Mcts if order.objective != Objective::Distance => {
            Err("mcts minimises distance alone; use hybrid for this objective".to_owned())
        }
        Method::Mcts if workload.tasks() > mcts::MOST_TASKS => {
            Err(format!("mcts takes up to {} tasks; use hybrid", mcts::MOST_TASKS))
        }
        _ => Model::new(workload, order.rounding).map(drop),
    }
}

/// `observe` hears the share of the budget that is gone and, for each better plan, is handed the
/// means to have it checked and written out.
pub fn solve(
    workload: &Workload,
    order: &Order,
    seed: u64,
    stop: &Stop,
    observe: &mut Observer<'_>,
) -> Result<Allocation, String> {
    admit(workload, order)?;
    let model = Model::new(workload, order.rounding)?;
    let job = Job::new(&model, order, seed);
    let best = Plan { routes: Vec::new(), absent: job.tasks.clone() };
    let mut record = Record { job: &job, rank: job.rank(&best), best, stages: Vec::new(), observe };
    let asked = Budget::of(order.time.map(|limit| limit.0), order.iterations);
    let proved = match order.method {
        _ if job.tasks.is_empty() => false,
        Method::Mcts => mcts::run(&mut record, asked, stop),
        Method::Hybrid => {
            hybrid::run(
                &mut record,
                &Meter::start(asked.unwrap_or(hybrid::usual_budget(job.tasks.len())), stop),
                stop,
            );
            false
        }
    };
    let Record { best, stages, .. } = record;
    job.checked(&best).map(|plan| Allocation { proved: proved && best.absent.is_empty(), stages, ..plan })
}

/// Whether it can be shown, with little work, that no plan that serves the same tasks is shorter, and that
/// no other task can be served.
pub(super) fn is_shortest(model: &Model<'_>, plan: &Allocation) -> bool {
    let job = Job::new(model, &plan.settings, plan.seed);
    let served: usize = plan.routes.iter().map(Vec::len).sum();
    let routes = Plan { routes: plan.routes.clone(), absent: Vec::new() };
    served == job.tasks.len()
        && (1..=mcts::MOST_TASKS).contains(&served)
        && mcts::confirms(&job, &routes, job.measure(&routes).0)
}

pub type Observer<'a> = dyn FnMut(f64, Option<&dyn Fn() -> Result<Allocation, String>>) + 'a;

struct Job<'a> {
    model: &'a Model<'a>,
    order: &'a Order,
    seed: u64,
    /// Those that are not plainly impossible.
    tasks: Vec<usize>,
    robots: usize,
}

impl<'a> Job<'a> {
    fn new(model: &'a Model<'a>, order: &'a Order, seed: u64) -> Self {
        let tasks: Vec<usize> =
            (1..model.needs.len()).filter(|&task| obstacle(model, task).is_none()).collect();
        Self { model, order, seed, robots: order.robots.unwrap_or(usize::MAX).min(tasks.len()), tasks }
    }

    /// A plan's distance, and when its last robot is back.
    fn measure(&self, plan: &Plan) -> (i64, i64) {
        let homecomings = plan.routes.iter().filter_map(|route| calls(self.model, route).pop());
        homecomings
            .fold((0, 0), |(distance, finish), call| (distance + call.distance, call.arrives.max(finish)))
    }

    fn rank(&self, plan: &Plan) -> Rank {
        let (distance, finish) = self.measure(plan);
        (plan.absent.len(), [0, plan.routes.len() as i64, finish][self.order.objective as usize], distance)
    }

    /// Robots are numbered by their first task, so that they keep their colours as a plan improves.
    fn checked(&self, plan: &Plan) -> Result<Allocation, String> {
        let mut routes = plan.routes.clone();
        routes.sort_by_key(|route| route.iter().copied().min());
        Allocation::checked(self.model, self.order, self.seed, routes)
    }
}

/// The best plan so far.
struct Record<'a, 'b> {
    job: &'a Job<'a>,
    best: Plan,
    rank: Rank,
    stages: Vec<Stage>,
    observe: &'a mut Observer<'b>,
}

impl Record<'_, '_> {
    fn offer(&mut self, plan: &Plan, spent: f64) {
        let rank = self.job.rank(plan);
        if rank < self.rank {
            (self.best, self.rank) = (plan.clone(), rank);
            (self.observe)(spent, Some(&|| self.job.checked(plan)));
        }
    }

    fn note(&mut self, name: &str, plan: &Plan) {
        let served: usize = plan.routes.iter().map(Vec::len).sum();
        let (model, distance) = (self.job.model, self.job.measure(plan).0);
        self.stages.push(Stage {
            name: name.to_owned(),
            distance: model.distance(distance),
            unassigned: model.workload.tasks() - served,
        });
    }
}
