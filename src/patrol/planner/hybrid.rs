//! The default method. The tree search makes a first proposal; then rounds of doubling work run
//! the field's techniques side by side, each starting from the best so far.
//!
//! Work is counted in elementary steps, by each technique's own estimate. A round's tasks are fixed
//! by the seed, so the number of threads changes nothing.

use rand::RngExt;
use rayon::prelude::*;

use super::anneal::Annealer;
use super::formation::{self, Beat, Formation};
use super::hunt::{Chase, Hunt};
use super::tour::Tour;
use super::{Contest, Judge, partition, thesis};
use crate::anytime::{Budget, Meter, Stop};
use crate::patrol::Objective;
use crate::patrol::paths::Distances;
use crate::random::{Rng, seeded};

pub const USUAL_ITERATIONS: u64 = 2_000_000;
const WORK_PER_ITERATION: u64 = 1000;
const TASKS: usize = 4;
/// The work of each task in the first round, and the most in any, which bounds a beam's memory.
const FIRST_WORK: u64 = 2_000_000;
const MOST_WORK: u64 = 512_000_000;
/// On a map up to this size, a plan that cannot be beaten is still improved by the other measure.
const WORTH_POLISHING: usize = 1000;
const PROPOSAL_WORK: u64 = 30_000_000;

#[derive(Clone, Copy)]
enum Task {
    Tour,
    Partition,
    Anneal,
    Beam,
    Turns,
}

enum Finding {
    Tour(Tour),
    Partition(i64, Formation),
    Annealed(Formation),
    Chase(&'static str, Option<Chase>),
}

/// The best of each kind so far.
struct Stock<'a> {
    judge: &'a Judge<'a>,
    distances: Distances<'a>,
    tour: Tour,
    /// The formation with the least time between robots, and that time.
    tightest: (i64, Formation),
    /// The formation that the judge likes best.
    favourite: Formation,
    /// Only where the objective is to catch a walker.
    hunt: Option<(Hunt<'a>, Chase)>,
}

pub fn run(contest: &mut Contest<'_>, meter: &Meter) {
    let (judge, stop) = (contest.judge, meter.stop());
    let (map, mission) = (judge.map, judge.mission);
    let total = match meter.budget() {
        Budget::Iterations(iterations) => iterations.saturating_mul(WORK_PER_ITERATION),
        Budget::Time(_) => u64::MAX,
    };
    let mut favourite =
        vec![Beat { walk: formation::greedy_walk(map, &judge.territory), robots: mission.robots }];
    contest.offer("greedy tour", formation::from_the_start(&favourite, map));
    if contest.is_settled() && judge.territory.len() > WORTH_POLISHING {
        return;
    }
    let greedy = favourite.clone();
    if let Some(routes) = thesis::propose(judge, contest.seed, PROPOSAL_WORK.min(total / 4), stop) {
        let proposed = formation::of_routes(&routes);
        if contest.offer(thesis::NAME, routes) {
            favourite = proposed;
        }
    }
    let (Some(distances), Some(best)) = (Distances::new(map, &judge.territory, stop), &contest.best) else {
        return;
    };
    let hunt = judge.walkway.as_ref().filter(|_| mission.objective == Objective::Capture).map(|walkway| {
        let hunt = Hunt::new(map, &judge.territory, walkway, mission.attack_time);
        let chase = hunt.chase_of(&best.robots);
        (hunt, chase)
    });
    let tour = Tour::along(&greedy[0].walk, &distances);
    let mut stock = Stock { judge, tour, tightest: (i64::MAX, greedy), favourite, hunt, distances };

    let (mut done, mut work) = (0, FIRST_WORK);
    for round in 0.. {
        // The last round takes what is left, rather than leave a smaller one after it.
        let left = (total - done) / TASKS as u64;
        let each = if left < work * 2 { left } else { work };
        let run = |(index, task)| {
            stock.run(task, each, &mut seeded(contest.seed, round * 8 + index as u64 + 8), stop)
        };
        let findings: Vec<Finding> = stock.tasks(round).into_par_iter().enumerate().map(run).collect();
        done += each * TASKS as u64;
        contest.advance(meter.spent(done / WORK_PER_ITERATION));
        let mut rng = seeded(contest.seed, round * 8 + 15);
        findings.into_iter().for_each(|finding| stock.take_in(finding, contest, &mut rng));
        if each == left || stop.is_due() || contest.is_settled() && round >= 1 {
            return;
        }
        work = (work * 2).min(MOST_WORK);
    }
}

impl Stock<'_> {
    fn tasks(&self, round: u64) -> [Task; TASKS] {
        let mission = self.judge.mission;
        let can_split = mission.robots > 1 && self.judge.territory.len() > 1;
        let partition = if can_split { Task::Partition } else { Task::Tour };
        let tour = if self.tour.length as u64 > self.judge.least_tour { Task::Tour } else { partition };
        match mission.objective {
            _ if round == 0 => [Task::Tour, Task::Tour, partition, partition],
            Objective::Idleness => [tour, partition, tour, partition],
            Objective::Capture if self.hunt.is_none() => [
                if round.is_multiple_of(2) { tour } else { partition },
                Task::Anneal,
                Task::Anneal,
                Task::Anneal,
            ],
            Objective::Capture if round < 3 => [Task::Beam, tour, Task::Turns, Task::Turns],
            Objective::Capture => [Task::Beam, Task::Turns, Task::Turns, Task::Turns],
        }
    }

    fn run(&self, task: Task, work: u64, rng: &mut Rng, stop: &Stop) -> Finding {
        let (distances, robots) = (&self.distances, self.judge.mission.robots);
        match (task, &self.hunt) {
            (Task::Beam, Some((hunt, chase))) => Finding::Chase("beam", hunt.together(chase, work, stop)),
            (Task::Turns, Some((hunt, chase))) => {
                Finding::Chase("beam, robot by robot", Some(hunt.in_turns(chase.clone(), work, rng, stop)))
            }
            (Task::Partition, _) => {
                let size = self.tour.order.len();
                let tries = (work / (size as u64 * 400_000)).max(1);
                let attempt = |_| {
                    let most = robots.min(size);
                    let count =
                        if most == size || rng.random_bool(0.4) { most } else { rng.random_range(2..=most) };
                    partition::split(&self.tour, distances, [count, robots], work / tries, rng, stop)
                };
                let found = (0..tries).take_while(|&index| index == 0 || !stop.is_due()).map(attempt);
                let (spacing, formation) =
                    found.min_by_key(|found| found.0).unwrap_or_else(|| self.tightest.clone());
                Finding::Partition(spacing, formation)
            }
            (Task::Anneal, _) => Finding::Annealed(self.anneal(work, rng, stop)),
            _ => Finding::Tour(self.tour.improved(distances, self.judge.least_tour as i64, work, rng, stop)),
        }
    }

    /// Several short runs where the map is small, each from a varied start.
    fn anneal(&self, work: u64, rng: &mut Rng, stop: &Stop) -> Formation {
        let mut annealer = Annealer::new(self.judge, &self.distances);
        let capture = |formation: &Formation| {
            let figures = self.judge.figures(&formation::from_the_start(formation, self.judge.map));
            figures.map_or(0.0, |figures| figures.capture_probability)
        };
        let tries = (work / (self.tour.order.len() as u64 * 400_000)).max(1);
        let mut best = (capture(&self.favourite), self.favourite.clone());
        for _ in (0..tries).take_while(|_| !stop.is_due()) {
            let mut start = match rng.random_range(0..4) {
                0 => self.spaced_on_the_tour(rng),
                1 => self.tightest.1.clone(),
                _ => best.1.clone(),
            };
            while rng.random_bool(0.5) {
                annealer.reassign(&mut start, rng);
            }
            let annealed = annealer.anneal(start, work / tries, rng, stop);
            best = Some((capture(&annealed), annealed)).filter(|new| new.0 > best.0).unwrap_or(best);
        }
        best.1
    }

    fn spaced_on_the_tour(&self, rng: &mut Rng) -> Formation {
        vec![Beat {
            walk: self.distances.closed_walk(&self.tour.order, rng),
            robots: self.judge.mission.robots,
        }]
    }

    fn take_in(&mut self, finding: Finding, contest: &mut Contest<'_>, rng: &mut Rng) {
        let map = self.judge.map;
        let (name, spacing, formation) = match finding {
            Finding::Tour(tour) if tour.length < self.tour.length || self.tightest.0 == i64::MAX => {
                let spacing = (tour.length as u64).div_ceil(self.judge.mission.robots as u64);
                self.tour = tour;
                ("tour", spacing as i64, self.spaced_on_the_tour(rng))
            }
            Finding::Partition(spacing, formation) => ("partition", spacing, formation),
            Finding::Annealed(formation) => ("annealing", i64::MAX, formation),
            Finding::Chase(name, Some(chase)) => {
                if let Some((hunt, best)) = &mut self.hunt {
                    // Once the attack is over, the team takes up an ordinary patrol.
                    contest.offer(
                        name,
                        formation::routes(&self.tightest.1, map, hunt.openings(&chase).into_iter()),
                    );
                    if chase.capture > best.capture {
                        *best = chase;
                    }
                }
                return;
            }
            Finding::Tour(_) | Finding::Chase(_, None) => return,
        };
        let routes = formation::from_the_start(&formation, map);
        if let Some((hunt, best)) = &mut self.hunt {
            let chase = hunt.chase_of(&routes);
            if chase.capture > best.capture {
                *best = chase;
            }
        }
        if contest.offer(name, routes) {
            self.favourite.clone_from(&formation);
        }
        if spacing < self.tightest.0 {
            self.tightest = (spacing, formation);
        }
    }
}
