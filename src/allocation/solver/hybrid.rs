//! The default method: the tree search proposes a plan, and ruin and recreate improves it in rounds.
//!
//! A small problem is annealed by several walkers, each on its own: copying the best over the worst
//! makes the result worse. A large one is cut into districts anew in each round. Either way a round's work
//! follows from the seed alone, unless the budget is a time.

use std::sync::Arc;
use std::time::Duration;

use rand::RngExt;

use super::annealer::{self, Brief, Phase, Stint, Terms};
use super::makespan::Finishing;
use super::subproblem::Part;
use super::working_solution::Routing;
use super::{Job, Plan, Record, decomposition, makespan, mcts};
use crate::allocation::Objective;
use crate::annealing::Cooling;
use crate::anytime::{Budget, Meter, Stop};
use crate::random::{Rng, seeded};
use crate::spin_pool::SpinPool;

/// Under a work budget. Under a time limit there is one for each thread.
const WALKERS: usize = 2;
const ROUNDS: u64 = 100;
const SHORTEST_ROUND: Duration = Duration::from_millis(1);
const LONGEST_ROUND: Duration = Duration::from_millis(200);
/// The first temperature, in mean legs, and the share of it that is left at the end.
const HEAT: f64 = 1.5;
const DISTRICT_HEAT: f64 = 0.7;
const COOLED: f64 = 0.035;
/// A district has about this many tasks, and on average at least this many routes.
const DISTRICT_TASKS: usize = 200;
const LEAST_ROUTES: usize = 6;
/// The steps for each task of a district in one round, at most.
const STEPS_A_TASK: u64 = 20;
/// On the safe side, for sizing rounds under a time limit.
const STEPS_A_SECOND: f64 = 100_000.0;
/// The shares of the budget after which the fleet shrinks no further, and no more room is sought.
const SHRINKING: f64 = 0.6;
const SQUEEZING: f64 = 0.85;
/// The latter, where the fleet plainly cannot carry everything.
const HOPELESS_SQUEEZING: f64 = 0.3;

pub fn usual_budget(tasks: usize) -> Budget {
    Budget::Iterations((tasks as u64 * 3000).clamp(20_000, 3_000_000))
}

struct Search<'a> {
    job: &'a Job<'a>,
    meter: &'a Meter,
    pool: &'a SpinPool<'a, Brief, Stint>,
    rng: Rng,
    /// Each walker's plan, the most promising first.
    plans: Vec<Plan>,
    robots: usize,
    absences: Arc<Vec<u64>>,
    steps: u64,
}

pub fn run(record: &mut Record<'_, '_>, meter: &Meter, interrupt: &Stop) {
    let job = record.job;
    let mut rng = seeded(job.seed, u64::MAX);
    let whole = Part::new(job.model, &record.best);
    // The first plan is finished even if the time runs out.
    let mut routing = Routing::new(&whole, &record.best, job.robots);
    routing.fill(&mut rng, || !interrupt.is_requested());
    for (name, plan) in
        [("cheapest insertion", Some(routing.plan())), (mcts::NAME, mcts::propose(job, &whole, meter))]
    {
        if let Some(plan) = plan {
            record.note(name, &plan);
            record.offer(&plan, 0.0);
            if job.order.objective == Objective::Makespan {
                record.offer(&makespan::split(job, &plan), 0.0);
            }
        }
    }
    let stint = |brief: Brief| match brief.tasks() {
        all if all == job.tasks.len() && brief.terms.deadline.is_none() => annealer::run(&whole, brief),
        _ => annealer::run(&Part::new(job.model, &brief.plan).closing_by(brief.terms.deadline), brief),
    };
    SpinPool::with(usize::MAX, stint, |pool| {
        let (plans, absences) = (vec![record.best.clone()], Arc::new(vec![0; job.model.needs.len()]));
        Search { job, meter, pool, rng, plans, robots: job.robots, absences, steps: 0 }.improve(record);
    });
    let best = record.best.clone();
    record.note("ruin and recreate", &best);
}

impl Search<'_> {
    fn improve(mut self, record: &mut Record<'_, '_>) {
        let job = self.job;
        let mut cooling_began = None;
        let mut finishing = (job.order.objective == Objective::Makespan).then(|| Finishing::new(job));
        loop {
            let spent = self.meter.spent(self.steps);
            if spent >= 1.0 || self.meter.stop().is_due() {
                return;
            }
            (record.observe)(spent, None);
            if cooling_began.is_none() && !self.squeezes_on(&record.best, spent) {
                cooling_began = Some(spent);
            }
            let cooled = cooling_began.map(|began| (spent - began) / (1.0 - began));
            let (absent, finish, distance) = record.rank;
            let legs = job.tasks.len() - absent + record.best.routes.len();
            let usual_leg = (distance as f64 / legs.max(1) as f64).max(1.0);
            let districts = self.districts();
            let heat = usual_leg * if districts == 1 { HEAT } else { DISTRICT_HEAT };
            let mut terms = Terms {
                objective: job.order.objective,
                phase: cooled.map_or(Phase::Squeeze, Phase::Anneal),
                cooling: Cooling { hot: heat, cold: heat * COOLED },
                softness: None,
                deadline: None,
                absence_price: Some(usual_leg * 2.0),
            };
            if let Some((finishing, cooled)) = finishing.as_mut().zip(cooled)
                && finishing.adjust(&mut terms, cooled, finish, usual_leg)
            {
                self.plans = vec![record.best.clone()];
            }
            if districts == 1 { self.walk(terms, record) } else { self.share(districts, terms, record) }
        }
    }

    /// Whether there are still tasks to make room for, perhaps those of one more robot taken away.
    /// If not, the walkers go back to the best plan, to anneal it.
    fn squeezes_on(&mut self, best: &Plan, spent: f64) -> bool {
        let (job, used) = (self.job, best.routes.len());
        let demand: u64 = job.tasks.iter().map(|&task| job.model.needs[task].demand as u64).sum();
        let least_robots = demand.div_ceil(job.model.capacity.max(1) as u64).max(1);
        let wants_few = job.order.objective == Objective::Fleet;
        let goes_on = if !best.absent.is_empty() && used >= job.robots {
            spent < if least_robots > job.robots as u64 { HOPELESS_SQUEEZING } else { SQUEEZING }
        } else {
            let may_shrink = wants_few && used as u64 > least_robots && spent < SHRINKING;
            if may_shrink && used <= self.robots {
                self.shrink(best);
            }
            may_shrink
        };
        if !goes_on {
            (self.robots, self.plans) =
                (if wants_few { used.max(1) } else { job.robots }, vec![best.clone()]);
        }
        goes_on
    }

    /// Takes away the robot with the fewest tasks.
    fn shrink(&mut self, best: &Plan) {
        let mut plan = best.clone();
        let smallest = (0..plan.routes.len()).min_by_key(|&route| plan.routes[route].len()).unwrap_or(0);
        plan.absent.extend(plan.routes.swap_remove(smallest));
        (self.robots, self.plans) = (plan.routes.len(), vec![plan]);
    }

    fn lanes(&self) -> usize {
        match self.meter.budget() {
            Budget::Iterations(_) => WALKERS,
            Budget::Time(_) => rayon::current_num_threads(),
        }
    }

    fn districts(&self) -> usize {
        let most = self.plans[0].routes.len() / LEAST_ROUTES;
        let wanted = self.job.tasks.len() / DISTRICT_TASKS;
        match wanted.next_multiple_of(self.lanes()).min(most) {
            count if wanted < 2 || count < 2 => 1,
            count if count > self.lanes() => count - count % self.lanes(),
            count => count,
        }
    }

    /// About the steps of one round, were the budget cut into `ROUNDS`.
    fn round_steps(&self) -> u64 {
        match self.meter.budget() {
            Budget::Iterations(steps) => steps.div_ceil(ROUNDS).max(200).min(steps - self.steps),
            Budget::Time(time) => (time.as_secs_f64() * STEPS_A_SECOND) as u64 * self.lanes() as u64 / ROUNDS,
        }
    }

    fn brief(&mut self, plan: Plan, robots: usize, terms: Terms, steps: u64, stop: &Stop) -> Brief {
        Brief {
            plan,
            robots,
            terms,
            steps,
            absences: Arc::clone(&self.absences),
            rng: seeded(self.rng.random(), 0),
            stop: stop.clone(),
        }
    }

    fn count_absences(&mut self, stints: &[Stint]) {
        let absences = Arc::make_mut(&mut self.absences);
        stints.iter().flat_map(|stint| &stint.absences).for_each(|&(task, count)| absences[task] = count);
    }

    /// One round in which each walker works on the whole problem.
    fn walk(&mut self, terms: Terms, record: &mut Record<'_, '_>) {
        let lanes = self.lanes();
        let (steps, stop) = match self.meter.budget() {
            Budget::Iterations(_) => (self.round_steps().div_ceil(lanes as u64), self.meter.stop().clone()),
            Budget::Time(time) => (
                u64::MAX,
                self.meter.stop().within((time / ROUNDS as u32).clamp(SHORTEST_ROUND, LONGEST_ROUND)),
            ),
        };
        let briefs = (0..lanes).map(|lane| {
            self.brief(self.plans[lane % self.plans.len()].clone(), self.robots, terms, steps, &stop)
        });
        let briefs = briefs.collect();
        let mut stints = self.pool.map(briefs);
        self.steps = self.steps.saturating_add(steps.saturating_mul(lanes as u64));
        stints.iter().for_each(|stint| record.offer(&stint.best, self.meter.spent(self.steps)));
        stints.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        self.count_absences(&stints[..1]);
        self.plans = stints.into_iter().map(|stint| stint.last).collect();
    }

    /// One round in which each district is improved on its own.
    fn share(&mut self, count: usize, terms: Terms, record: &mut Record<'_, '_>) {
        let mut districts = decomposition::cut(self.job.model, &self.plans[0], count, &mut self.rng);
        // Spare robots go first to where tasks are left out.
        districts.sort_by_key(|district| std::cmp::Reverse(district.absent.len()));
        let (spare, count) = (self.robots.saturating_sub(self.plans[0].routes.len()), districts.len());
        let tasks = self.job.tasks.len() as u64;
        let steps = self.round_steps().clamp(tasks, STEPS_A_TASK * tasks);
        // A district that dropped a task could not hand it on, so none may.
        let terms = Terms { absence_price: None, ..terms };
        let brief = |(index, district): (usize, Plan)| {
            let robots = district.routes.len() + (spare + count - 1 - index) / count;
            self.brief(district, robots, terms, steps / count as u64, self.meter.stop())
        };
        let briefs = districts.into_iter().enumerate().map(brief).collect();
        let stints = self.pool.map(briefs);
        self.steps += steps;
        self.count_absences(&stints);
        let (mut last, mut best) = (Plan::default(), Plan::default());
        for stint in stints {
            for (whole, part) in [(&mut last, stint.last), (&mut best, stint.best)] {
                whole.routes.extend(part.routes);
                whole.absent.extend(part.absent);
            }
        }
        record.offer(&best, self.meter.spent(self.steps));
        self.plans = vec![last];
    }
}
