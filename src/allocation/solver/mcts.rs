//! The thesis's Monte Carlo tree search (Algorithm 4), in which the robots are routed one after another.
//!
//! A solution scores `(α − D − ψ) / α · δ` (equation 4.1). `D` is its distance. `α` is twice the sum of the
//! longest feasible edges, one for each task and each robot. `ψ` is twice the sum of the longest edges that
//! touch unassigned tasks, one for each such task. `δ` is 1 if every task is assigned, and otherwise a
//! half.
//!
//! The lower bound (section 4.5) adds the shortest edges that could still be used: one for each task that is
//! left, and one for a return. The thesis also counts one for each unused robot, but that would cut off
//! optimal solutions that use fewer robots.
//!
//! The thesis visits only tasks from which the robot can go straight back to the depot in time. Where a
//! detour can be quicker than the direct leg, that would hide solutions, so here a task is allowed if any way
//! back is in time. A robot that then finds no such way is stranded, and its solution scores 0.

use super::problem::{RoutingIncumbent, RoutingProblem, Solution};
use super::subproblem::Subproblem;
use crate::allocation::plan::Stage;
use crate::anytime::{Budget, BudgetMeter, Stop};
use crate::search::{Config, Problem, search};

/// The most tasks that this search takes. Its list of edges grows with the square of their number.
pub const MAX_TASKS: usize = 1500;
/// The number of trees that are searched in parallel.
const TREES: usize = 8;
/// Work is counted as iterations times the square of the number of places, since that is about what a
/// rollout costs. This much is done when no budget is given.
const DEFAULT_WORK: u64 = 2_000_000_000;
/// The work for `hybrid`'s first solution: this factor times a measure of its budget, up to the limit
/// below.
const PROPOSAL_WORK_FACTOR: u64 = 2;
const MAX_PROPOSAL_WORK: u64 = 20_000_000;
const DEPOT: u32 = 0;

/// A state of the search: some routes are finished, and one robot may be under way.
#[derive(Default)]
struct PartialSolution {
    /// The places that have not been visited, as a list and as a flag for each place.
    unserved: Vec<u32>,
    is_unserved: Vec<bool>,
    /// Where the current robot is, when it can leave, and the demand that it has served.
    at: usize,
    time: i64,
    load: i64,
    /// The number of finished routes.
    robots_back: usize,
    distance: i64,
}

// Written by hand so that `clone_from` reuses the vectors, and an iteration allocates nothing.
impl Clone for PartialSolution {
    fn clone(&self) -> Self {
        Self { unserved: self.unserved.clone(), is_unserved: self.is_unserved.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Self) {
        self.unserved.clone_from(&other.unserved);
        self.is_unserved.clone_from(&other.is_unserved);
        *self = Self {
            unserved: std::mem::take(&mut self.unserved),
            is_unserved: std::mem::take(&mut self.is_unserved),
            ..*other
        };
    }
}

/// The routing problem as the tree search sees it. An action sends the current robot to a task, or back to
/// the depot, after which the next robot sets out.
struct SequentialRouting<'a> {
    subproblem: &'a Subproblem<'a>,
    robots: usize,
    /// The feasible edges, the shortest first: length, from and to.
    edges: Vec<(i64, u32, u32)>,
    /// For each place, the least time from leaving it to being back.
    return_time: Vec<i64>,
    /// `α` of equation 4.1.
    alpha: f64,
    /// Whether branches that cannot beat the best solution are cut off.
    uses_bound: bool,
    /// Whether rollouts prefer tasks that are near and can begin soon, and return to the depot only when no
    /// task fits. The thesis's rollouts are uniform.
    is_guided: bool,
}

impl<'a> SequentialRouting<'a> {
    fn new(problem: &RoutingProblem<'_>, subproblem: &'a Subproblem<'a>, is_guided: bool) -> Self {
        let is_feasible = |&(length, from, to): &(i64, u32, u32)| {
            let [first, second] = [from, to].map(|place| subproblem.places[place as usize]);
            from != to && first.ready + first.service + length <= second.due
        };
        let places = 0..subproblem.size() as u32;
        let all = places.clone().flat_map(|from| {
            places.clone().map(move |to| (subproblem.leg(from as usize, to as usize), from, to))
        });
        let mut edges: Vec<_> = all.filter(is_feasible).collect();
        edges.sort_unstable();
        let alpha = 2.0
            * edges
                .iter()
                .rev()
                .take(problem.tasks.len() + problem.robots)
                .map(|edge| edge.0 as f64)
                .sum::<f64>();
        Self {
            subproblem,
            robots: problem.robots,
            edges,
            return_time: subproblem
                .tasks
                .iter()
                .map(|&task| problem.scaled.earliest_times().return_time[task])
                .collect(),
            alpha: alpha.max(1.0),
            uses_bound: problem.settings.bounding && !is_guided,
            is_guided,
        }
    }

    fn service_start(&self, state: &PartialSolution, place: usize) -> i64 {
        (state.time + self.subproblem.leg(state.at, place)).max(self.subproblem.places[place].ready)
    }

    /// A lower bound on the distance of any solution that continues from `state` and serves every task.
    fn distance_lower_bound(&self, state: &PartialSolution) -> i64 {
        let has_spare_robot = state.robots_back + usize::from(state.at > 0) < self.robots;
        let may_be_used = |&&(_, from, to): &&(i64, u32, u32)| {
            (state.is_unserved[from as usize]
                || from as usize == state.at
                || from == DEPOT && has_spare_robot)
                && (state.is_unserved[to as usize] || to == DEPOT)
        };
        let needed = state.unserved.len() + usize::from(state.at > 0 || !state.unserved.is_empty());
        state.distance + self.edges.iter().filter(may_be_used).take(needed).map(|edge| edge.0).sum::<i64>()
    }

    fn can_return(&self, state: &PartialSolution) -> bool {
        state.time + self.subproblem.leg(state.at, 0) <= self.subproblem.places[0].due
    }

    /// The state after `actions`.
    fn replay(&self, actions: &[u32]) -> PartialSolution {
        let mut state = self.start();
        actions.iter().for_each(|&action| self.apply(&mut state, action));
        state
    }

    /// The solution that `actions` describe. If the last robot is stranded, its last tasks become
    /// unassigned.
    fn solution(&self, mut actions: &[u32]) -> Solution {
        let task = |&place: &u32| self.subproblem.tasks[place as usize];
        let mut state = self.replay(actions);
        while state.at > 0 && !self.can_return(&state) {
            actions = &actions[..actions.len() - 1];
            state = self.replay(actions);
        }
        let routes = actions.split(|&action| action == DEPOT).filter(|route| !route.is_empty());
        Solution {
            routes: routes.map(|route| route.iter().map(task).collect()).collect(),
            unassigned: state.unserved.iter().map(task).collect(),
        }
    }
}

impl Problem for SequentialRouting<'_> {
    type State = PartialSolution;
    /// The place to go to.
    type Action = u32;

    fn start(&self) -> PartialSolution {
        let size = self.subproblem.size();
        let is_unserved = (0..size).map(|place| place > 0).collect();
        PartialSolution {
            unserved: (1..size as u32).collect(),
            is_unserved,
            time: self.subproblem.places[0].ready,
            ..PartialSolution::default()
        }
    }

    fn actions(&self, state: &PartialSolution, out: &mut Vec<u32>) {
        let subproblem = self.subproblem;
        let fits = |&place: &u32| {
            let (scaled_place, begins) =
                (subproblem.places[place as usize], self.service_start(state, place as usize));
            (begins <= scaled_place.due) & (state.load + scaled_place.demand <= subproblem.capacity)
                && begins + scaled_place.service + self.return_time[place as usize]
                    <= subproblem.places[0].due
        };
        if state.robots_back < self.robots {
            out.extend(
                state
                    .unserved
                    .iter()
                    .copied()
                    .filter(fits)
                    .chain((state.at > 0 && self.can_return(state)).then_some(DEPOT)),
            );
        }
    }

    fn apply(&self, state: &mut PartialSolution, action: u32) {
        let (place, scaled_place) = (action as usize, self.subproblem.places[action as usize]);
        state.distance += self.subproblem.leg(state.at, place);
        if let Some(index) = state.unserved.iter().position(|&unserved| unserved == action) {
            state.unserved.swap_remove(index);
            state.is_unserved[place] = false;
            (state.time, state.load) =
                (self.service_start(state, place) + scaled_place.service, state.load + scaled_place.demand);
        } else {
            (state.time, state.load, state.robots_back) = (scaled_place.ready, 0, state.robots_back + 1);
        }
        state.at = place;
    }

    fn score(&self, state: &PartialSolution) -> f64 {
        if state.at > 0 {
            return 0.0;
        }
        let touches_unserved = |&&(_, from, to): &&(i64, u32, u32)| {
            state.is_unserved[to as usize] || to == DEPOT && state.is_unserved[from as usize]
        };
        let psi: f64 = self
            .edges
            .iter()
            .rev()
            .filter(touches_unserved)
            .take(state.unserved.len())
            .map(|edge| 2.0 * edge.0 as f64)
            .sum();
        let delta = if state.unserved.is_empty() { 1.0 } else { 0.5 };
        ((self.alpha - state.distance as f64 - psi) / self.alpha * delta).max(0.0)
    }

    fn rollout_weight(&self, state: &PartialSolution, action: u32) -> f64 {
        match action as usize {
            _ if !self.is_guided => 1.0,
            0 => 0.0,
            place => ((self.subproblem.leg(state.at, place) + self.service_start(state, place) - state.time)
                as f64
                + 1.0)
                .powi(-6),
        }
    }

    fn upper_bound(&self, state: &PartialSolution) -> f64 {
        if !self.uses_bound {
            return f64::INFINITY;
        }
        // A solution that leaves tasks out may be shorter than the bound, but it scores at most a half.
        ((self.alpha - self.distance_lower_bound(state) as f64) / self.alpha).max(0.5)
    }
}

fn default_iterations(subproblem: &Subproblem<'_>) -> u64 {
    (DEFAULT_WORK / (subproblem.size() as u64).pow(2)).min(3_000_000)
}

/// Whether branch and bound, depth first on the same tree, proves that no solution is shorter than
/// `distance`. It may visit as many nodes as one tree of a run with the default budget, so that what such a
/// run proved can be proved again.
pub fn proves_no_shorter(problem: &RoutingProblem<'_>, solution: &Solution, distance: i64) -> bool {
    let subproblem = Subproblem::new(problem.scaled, solution);
    let tree = SequentialRouting::new(problem, &subproblem, false);
    let (mut stack, mut actions) = (vec![tree.start()], Vec::new());
    let mut nodes_left = default_iterations(&subproblem) / TREES as u64;
    while let Some(state) = stack.pop() {
        if tree.distance_lower_bound(&state) >= distance {
            continue;
        }
        actions.clear();
        tree.actions(&state, &mut actions);
        match nodes_left.checked_sub(actions.len() as u64) {
            Some(remaining) if state.at > 0 || !state.unserved.is_empty() => nodes_left = remaining,
            _ => return false,
        }
        stack.extend(actions.iter().map(|&action| {
            let mut next = state.clone();
            tree.apply(&mut next, action);
            next
        }));
    }
    true
}

/// Runs the method, and offers each solution that it finds to `incumbent`. Returns true if the whole tree
/// was searched or cut off by the bound.
pub fn run(incumbent: &mut RoutingIncumbent<'_, '_>, stop: &Stop) -> bool {
    let problem = incumbent.evaluator();
    let empty = problem.empty_solution();
    // The stage is credited with its starting point, so it is reported even if it finds nothing.
    incumbent.offer(Stage::TREE_SEARCH, &empty);
    let subproblem = Subproblem::new(problem.scaled, &empty);
    let tree = SequentialRouting::new(problem, &subproblem, false);
    let budget = problem.settings.budget().unwrap_or(Budget::Iterations(default_iterations(&subproblem)));
    let config = Config::new(problem.seed, budget);
    let outcome = search(&tree, &config.clone().trees(TREES).unwrap_or(config), stop, |progress| {
        incumbent.advance(progress.spent);
        if let Some(best) = progress.new_best {
            incumbent.offer(Stage::TREE_SEARCH, &tree.solution(&best.actions));
        }
    });
    outcome.proved
}

/// A short search with guided rollouts, for `hybrid` to start from. `None` if the budget is too small for a
/// problem of this size.
pub fn propose(
    problem: &RoutingProblem<'_>,
    subproblem: &Subproblem<'_>,
    meter: &BudgetMeter,
) -> Option<Solution> {
    let work = match meter.budget() {
        Budget::Iterations(steps) => steps.saturating_mul(5),
        Budget::Time(time) => time.as_micros() as u64,
    };
    let iterations = work.saturating_mul(PROPOSAL_WORK_FACTOR).min(MAX_PROPOSAL_WORK)
        / (subproblem.size() as u64).pow(2).max(1000);
    let tree = (iterations >= 10 && subproblem.size() <= MAX_TASKS)
        .then(|| SequentialRouting::new(problem, subproblem, true))?;
    let config = Config::new(problem.seed, Budget::Iterations(iterations));
    search(&tree, &config, meter.stop(), |_| {}).best.map(|best| tree.solution(&best.actions))
}
