//! The thesis's tree search (Algorithm 4): robots are routed one after another.
//!
//! A plan scores `(α − D − ψ) / α · δ` (equation 4.1). `D` is its distance; `α` is twice the sum of
//! the longest feasible edges, one for each task and robot; `ψ` is twice the sum of the longest
//! that touch tasks left out, one for each; `δ` is 1 if none is left out, and otherwise a half.
//!
//! The bound (4.5) adds the shortest edges that could still be used. It counts one for each task
//! left and one for a return. The thesis counts one for each unused robot too, which would cut off
//! optima that use fewer.
//!
//! The thesis visits only tasks from which the robot can go straight home in time. Where a detour can be
//! quicker than the direct leg, that would hide plans, so any task with some way home in time is allowed.
//! A robot that then finds no such way is stranded, and its plan scores 0.

use super::subproblem::Part;
use super::{Job, Plan, Record};
use crate::anytime::{Budget, Meter, Stop};
use crate::search::{Config, Problem, search};

pub const NAME: &str = "tree search";
/// Its list of edges grows with the square of this.
pub const MOST_TASKS: usize = 1500;
const TREES: usize = 8;
/// Tasks squared, times iterations, when no budget is given.
const USUAL_WORK: u64 = 2_000_000_000;
/// The same for `hybrid`'s proposal, for each step or microsecond of its budget, and at most.
const PROPOSAL_SHARE: u64 = 2;
const MOST_PROPOSAL_WORK: u64 = 20_000_000;
const DEPOT: u32 = 0;

#[derive(Default)]
struct Progress {
    left: Vec<u32>,
    is_left: Vec<bool>,
    at: usize,
    time: i64,
    load: i64,
    robots_back: usize,
    distance: i64,
}

impl Clone for Progress {
    fn clone(&self) -> Self {
        Self { left: self.left.clone(), is_left: self.is_left.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Self) {
        self.left.clone_from(&other.left);
        self.is_left.clone_from(&other.is_left);
        *self = Self {
            left: std::mem::take(&mut self.left),
            is_left: std::mem::take(&mut self.is_left),
            ..*other
        };
    }
}

struct Allocating<'a> {
    part: &'a Part<'a>,
    robots: usize,
    /// The feasible edges, the shortest first: length, from and to.
    edges: Vec<(i64, u32, u32)>,
    /// For each place, the least time from leaving it to being back.
    way_home: Vec<i64>,
    alpha: f64,
    bounds: bool,
    /// Rollouts prefer tasks that are near and soon due, and go home last. The thesis's are uniform.
    is_guided: bool,
}

impl<'a> Allocating<'a> {
    fn new(job: &Job<'_>, part: &'a Part<'a>, is_guided: bool) -> Self {
        let is_feasible = |&(length, from, to): &(i64, u32, u32)| {
            let [first, second] = [from, to].map(|place| part.needs[place as usize]);
            from != to && first.ready + first.service + length <= second.due
        };
        let places = 0..part.size() as u32;
        let all = places
            .clone()
            .flat_map(|from| places.clone().map(move |to| (part.leg(from as usize, to as usize), from, to)));
        let mut edges: Vec<_> = all.filter(is_feasible).collect();
        edges.sort_unstable();
        let alpha = 2.0
            * edges.iter().rev().take(job.tasks.len() + job.robots).map(|edge| edge.0 as f64).sum::<f64>();
        Self {
            part,
            robots: job.robots,
            edges,
            way_home: part.tasks.iter().map(|&task| job.model.reach().way_home[task]).collect(),
            alpha: alpha.max(1.0),
            bounds: job.order.bounding && !is_guided,
            is_guided,
        }
    }

    fn begins(&self, state: &Progress, place: usize) -> i64 {
        (state.time + self.part.leg(state.at, place)).max(self.part.needs[place].ready)
    }

    /// No plan that goes on from here and serves every task is shorter.
    fn least_distance(&self, state: &Progress) -> i64 {
        let has_spare_robot = state.robots_back + usize::from(state.at > 0) < self.robots;
        let may_be_used = |&&(_, from, to): &&(i64, u32, u32)| {
            (state.is_left[from as usize] || from as usize == state.at || from == DEPOT && has_spare_robot)
                && (state.is_left[to as usize] || to == DEPOT)
        };
        let needed = state.left.len() + usize::from(state.at > 0 || !state.left.is_empty());
        state.distance + self.edges.iter().filter(may_be_used).take(needed).map(|edge| edge.0).sum::<i64>()
    }

    fn can_go_home(&self, state: &Progress) -> bool {
        state.time + self.part.leg(state.at, 0) <= self.part.needs[0].due
    }

    /// The state after `actions`.
    fn replay(&self, actions: &[u32]) -> Progress {
        let mut state = self.start();
        actions.iter().for_each(|&action| self.apply(&mut state, action));
        state
    }

    /// A stranded robot's last tasks are left out.
    fn plan(&self, mut actions: &[u32]) -> Plan {
        let task = |&place: &u32| self.part.tasks[place as usize];
        let mut state = self.replay(actions);
        while state.at > 0 && !self.can_go_home(&state) {
            actions = &actions[..actions.len() - 1];
            state = self.replay(actions);
        }
        let routes = actions.split(|&action| action == DEPOT).filter(|route| !route.is_empty());
        Plan {
            routes: routes.map(|route| route.iter().map(task).collect()).collect(),
            absent: state.left.iter().map(task).collect(),
        }
    }
}

impl Problem for Allocating<'_> {
    type State = Progress;
    /// The place to go to.
    type Action = u32;

    fn start(&self) -> Progress {
        let size = self.part.size();
        let is_left = (0..size).map(|place| place > 0).collect();
        Progress {
            left: (1..size as u32).collect(),
            is_left,
            time: self.part.needs[0].ready,
            ..Progress::default()
        }
    }

    fn actions(&self, state: &Progress, out: &mut Vec<u32>) {
        let part = self.part;
        let fits = |&place: &u32| {
            let (need, begins) = (part.needs[place as usize], self.begins(state, place as usize));
            (begins <= need.due) & (state.load + need.demand <= part.capacity)
                && begins + need.service + self.way_home[place as usize] <= part.needs[0].due
        };
        if state.robots_back < self.robots {
            out.extend(
                state
                    .left
                    .iter()
                    .copied()
                    .filter(fits)
                    .chain((state.at > 0 && self.can_go_home(state)).then_some(DEPOT)),
            );
        }
    }

    fn apply(&self, state: &mut Progress, action: u32) {
        let (place, need) = (action as usize, self.part.needs[action as usize]);
        state.distance += self.part.leg(state.at, place);
        if let Some(index) = state.left.iter().position(|&left| left == action) {
            state.left.swap_remove(index);
            state.is_left[place] = false;
            (state.time, state.load) = (self.begins(state, place) + need.service, state.load + need.demand);
        } else {
            (state.time, state.load, state.robots_back) = (need.ready, 0, state.robots_back + 1);
        }
        state.at = place;
    }

    fn score(&self, state: &Progress) -> f64 {
        if state.at > 0 {
            return 0.0;
        }
        let touches_one_left = |&&(_, from, to): &&(i64, u32, u32)| {
            state.is_left[to as usize] || to == DEPOT && state.is_left[from as usize]
        };
        let psi: f64 = self
            .edges
            .iter()
            .rev()
            .filter(touches_one_left)
            .take(state.left.len())
            .map(|edge| 2.0 * edge.0 as f64)
            .sum();
        let delta = if state.left.is_empty() { 1.0 } else { 0.5 };
        ((self.alpha - state.distance as f64 - psi) / self.alpha * delta).max(0.0)
    }

    fn rollout_weight(&self, state: &Progress, action: u32) -> f64 {
        match action as usize {
            _ if !self.is_guided => 1.0,
            0 => 0.0,
            place => ((self.part.leg(state.at, place) + self.begins(state, place) - state.time) as f64 + 1.0)
                .powi(-6),
        }
    }

    fn upper_bound(&self, state: &Progress) -> f64 {
        if !self.bounds {
            return f64::INFINITY;
        }
        // A plan that leaves tasks out may be shorter, but it scores below a half.
        ((self.alpha - self.least_distance(state) as f64) / self.alpha).max(0.5)
    }
}

fn usual_iterations(part: &Part<'_>) -> u64 {
    (USUAL_WORK / (part.size() as u64).pow(2)).min(3_000_000)
}

/// Whether a depth-first search of the same tree, under the same bound, shows that no plan is shorter than
/// `distance`. It may visit as many nodes as one tree of a usual run, so what such a run proved is proved again.
pub fn confirms(job: &Job<'_>, plan: &Plan, distance: i64) -> bool {
    let part = Part::new(job.model, plan);
    let problem = Allocating::new(job, &part, false);
    let (mut stack, mut actions) = (vec![problem.start()], Vec::new());
    let mut nodes_left = usual_iterations(&part) / TREES as u64;
    while let Some(state) = stack.pop() {
        if problem.least_distance(&state) >= distance {
            continue;
        }
        actions.clear();
        problem.actions(&state, &mut actions);
        match nodes_left.checked_sub(actions.len() as u64) {
            Some(left) if state.at > 0 || !state.left.is_empty() => nodes_left = left,
            _ => return false,
        }
        stack.extend(actions.iter().map(|&action| {
            let mut next = state.clone();
            problem.apply(&mut next, action);
            next
        }));
    }
    true
}

/// True if the whole tree was searched or bounded.
pub fn run(record: &mut Record<'_, '_>, budget: Option<Budget>, stop: &Stop) -> bool {
    let job = record.job;
    let part = Part::new(job.model, &record.best);
    let problem = Allocating::new(job, &part, false);
    let budget = budget.unwrap_or(Budget::Iterations(usual_iterations(&part)));
    let config = Config::new(job.seed, budget);
    let outcome = search(&problem, &config.clone().trees(TREES).unwrap_or(config), stop, |progress| {
        match progress.new_best {
            Some(best) => record.offer(&problem.plan(&best.actions), progress.spent),
            None => (record.observe)(progress.spent, None),
        }
    });
    let best = record.best.clone();
    record.note(NAME, &best);
    outcome.proved
}

/// A short search with guided rollouts, for `hybrid` to start from. `None` if it could not afford one.
pub fn propose(job: &Job<'_>, part: &Part<'_>, meter: &Meter) -> Option<Plan> {
    let work = match meter.budget() {
        Budget::Iterations(steps) => steps.saturating_mul(5),
        Budget::Time(time) => time.as_micros() as u64,
    };
    let iterations =
        work.saturating_mul(PROPOSAL_SHARE).min(MOST_PROPOSAL_WORK) / (part.size() as u64).pow(2).max(1000);
    let problem =
        (iterations >= 10 && part.size() <= MOST_TASKS).then(|| Allocating::new(job, part, true))?;
    let config = Config::new(job.seed, Budget::Iterations(iterations));
    search(&problem, &config, meter.stop(), |_| {}).best.map(|best| problem.plan(&best.actions))
}
