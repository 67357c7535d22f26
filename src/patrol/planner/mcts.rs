//! Monte Carlo tree search with useful cycles (MCTS-UC, thesis 3.6). Each level of the tree is one robot's
//! move.
//!
//! When a move brings the team to positions that it has held before, whichever robot is where, the tree gains
//! a cyclic arm: a sibling that repeats the moves in between for ever. Any other sequence of moves runs to a
//! time horizon, after which the robots walk back to the start and begin again. So every rollout is an
//! endless plan, and its score is exact.

use super::cyclic_strategy::{self, Circuit};
use super::team_state::{Departure, TeamSnapshot, TeamState};
use crate::anytime::{Budget, Incumbent, Stop};
use crate::patrol::evaluation::evaluator::{PlanEvaluator, TOLERANCE};
use crate::patrol::evaluation::visit_gaps::VisitGaps;
use crate::patrol::model::paths::ShortestPathTree;
use crate::patrol::model::route::{Route, Visit};
use crate::patrol::model::scenario::Objective;
use crate::patrol::plan::Stage;
use crate::patrol::request::Method;
use crate::random::derive_seed;
use crate::search::{Config, Problem, search};

/// The number of trees that search in parallel.
const TREES: usize = 2;
/// The exploration constant of UCT, for scores from 0 to 1.
const EXPLORATION: f64 = 0.1;
/// The work of a run when no budget is given, in the units of `iteration_work`.
const DEFAULT_WORK: u64 = 3_000_000_000;
/// About what two cores do. It is used to guess how many iterations a time budget allows.
const WORK_PER_SECOND: f64 = 1.5e9;
/// A rollout is no longer than this, however large the map and the team.
const MAX_ROLLOUT_STEPS: u64 = 100_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Move {
    /// Go to this vertex, or wait if the robot is on it.
    To(u32),
    /// The cyclic arm: make the same move, and then repeat the cycle that it closes for ever.
    Loop(u32),
}

struct PatrolProblem<'a> {
    evaluator: &'a PlanEvaluator<'a>,
    /// The moves from each vertex.
    moves: Vec<Vec<Move>>,
    /// For each vertex, the next on a shortest path to the start.
    toward_start: Vec<usize>,
    /// A random number for each vertex, for Zobrist hashing of the team's positions.
    zobrist_keys: Vec<u64>,
    /// The time after which the robots head back to the start.
    horizon: u64,
    has_cyclic_arms: bool,
    /// Whether rollouts prefer risky vertices that have long gone unvisited. The thesis's rollouts are
    /// uniform.
    is_guided: bool,
}

impl<'a> PatrolProblem<'a> {
    fn new(evaluator: &'a PlanEvaluator<'a>, is_guided: bool) -> Self {
        let (map, settings) = (evaluator.map, evaluator.settings);
        let moves = |from: usize| {
            let within = map.edges[from]
                .iter()
                .map(|edge| edge.to)
                .filter(|to| evaluator.patrollable.binary_search(to).is_ok());
            within.chain([from]).map(|to| Move::To(to as u32)).collect()
        };
        let home = ShortestPathTree::new(map.start, &map.reversed_edges());
        let farthest =
            evaluator.patrollable.iter().map(|&vertex| u64::from(home.distance[vertex])).max().unwrap_or(0);
        let circuit = Circuit { walk: cyclic_strategy::greedy_walk(map, &evaluator.patrollable), robots: 1 };
        let tour = circuit.lap(map).last().map_or(1, |visit| visit.0);
        let robots = settings.robots as u64;
        let pursues_walker = evaluator.random_walk.is_some() && settings.objective == Objective::Capture;
        // Unless a walker sets the time, allow for reaching the farthest vertex and then one and a half times
        // each robot's share of a tour.
        let horizon =
            if pursues_walker { settings.attack_time } else { farthest + (tour * 3 / 2).div_ceil(robots) };
        Self {
            evaluator,
            moves: (0..map.vertex_count()).map(moves).collect(),
            toward_start: home.parent,
            zobrist_keys: (0..map.vertex_count() as u64).map(|vertex| derive_seed(0, vertex) | 1).collect(),
            horizon: horizon.clamp(1, MAX_ROLLOUT_STEPS * map.median_edge_cost() / robots),
            has_cyclic_arms: settings.method != Method::Plain,
            is_guided,
        }
    }

    /// About how many moves a rollout makes.
    fn depth(&self) -> u64 {
        (self.horizon * self.evaluator.settings.robots as u64 / self.evaluator.map.median_edge_cost()).max(1)
    }

    /// An estimate of the elementary steps in one rollout and its scoring.
    fn iteration_work(&self) -> u64 {
        let walking =
            self.evaluator.random_walk.as_ref().map_or(0, |random_walk| random_walk.cells() as u64 * 4);
        500 + self.depth() * 80
            + self.evaluator.map.vertex_count() as u64 * 4
            + walking * self.evaluator.settings.attack_time
    }

    /// The robots' hashes are added, so that their order does not matter and two on one vertex do not cancel.
    fn snapshot(&self, team: &TeamState) -> TeamSnapshot {
        let time = team.now();
        let part = |&(arrival, vertex): &Visit| {
            self.zobrist_keys[vertex]
                .wrapping_mul(2 * (arrival - time) + 1)
                .rotate_left(31)
                .wrapping_mul(self.zobrist_keys[vertex])
        };
        TeamSnapshot {
            hash: team.arrivals.iter().map(part).fold(0, u64::wrapping_add),
            time,
            departure_count: team.departures.len(),
        }
    }

    fn replay(&self, moves: &[Move]) -> Vec<Route> {
        let mut team = self.start();
        moves.iter().for_each(|&step| self.apply(&mut team, step));
        team.routes()
    }

    /// Turns idleness into a score from 0 to 1. It is below a half until every patrollable vertex is in the
    /// cycle, and 1 at the lower bound of idleness.
    fn idleness_score(&self, guarded: usize, idleness: u64) -> f64 {
        match self.evaluator.patrollable.len() {
            all if guarded < all => 0.5 * guarded as f64 / all as f64,
            _ => 0.5 + 0.5 * self.evaluator.bounds.idleness as f64 / idleness as f64,
        }
    }

    /// With `commits`, the search fixes one move at a time, at a pace that spreads the budget over a whole
    /// rollout.
    fn config(&self, budget: Budget, commits: bool) -> Config {
        let config = Config::new(self.evaluator.seed, budget);
        let config =
            config.clone().trees(TREES).and_then(|config| config.exploration(EXPLORATION)).unwrap_or(config);
        let iterations = match budget {
            Budget::Iterations(iterations) => iterations,
            Budget::Time(time) => (time.as_secs_f64() * WORK_PER_SECOND) as u64 / self.iteration_work(),
        };
        let every = (iterations / TREES as u64 / self.depth()).max(1);
        config.clone().commit_every(every).ok().filter(|_| commits).unwrap_or(config)
    }
}

impl Problem for PatrolProblem<'_> {
    type State = TeamState;
    type Action = Move;

    fn start(&self) -> TeamState {
        let mut team = TeamState {
            arrivals: vec![(0, self.evaluator.map.start); self.evaluator.settings.robots],
            last_visit: vec![0; if self.is_guided { self.evaluator.map.vertex_count() } else { 0 }],
            ..TeamState::default()
        };
        team.snapshots.push(self.snapshot(&team));
        team
    }

    fn actions(&self, team: &TeamState, out: &mut Vec<Move>) {
        let (time, vertex) = team.arrivals[team.turn];
        match team.cycle {
            Some(_) => {}
            None if time < self.horizon => out.extend(&self.moves[vertex]),
            None => out.push(Move::To(self.toward_start[vertex] as u32)),
        }
    }

    fn apply(&self, team: &mut TeamState, step: Move) {
        let (Move::To(to) | Move::Loop(to)) = step;
        let (robot, to) = (team.turn, to as usize);
        let (time, from) = team.arrivals[robot];
        team.departures.push(Departure { robot, visit: (time, from) });
        team.arrivals[robot] = (time + self.evaluator.map.step_time(from, to), to);
        if let Some(visited) = team.last_visit.get_mut(to) {
            *visited = team.arrivals[robot].0 + self.horizon;
        }
        // Robots that move at the same time take turns, and a snapshot is taken only after the last of them.
        if let Some(next) = team.arrivals[robot..].iter().position(|arrival| arrival.0 == time) {
            return team.turn += next;
        }
        team.turn = (0..team.arrivals.len()).min_by_key(|&robot| team.arrivals[robot].0).unwrap_or(0);
        let snapshot = self.snapshot(team);
        team.snapshots.push(snapshot);
        team.cycle = match step {
            Move::Loop(_) => team.earlier_occurrence(),
            Move::To(_) => Some(team.snapshots[0])
                .filter(|home| snapshot.time >= self.horizon && home.hash == snapshot.hash),
        };
    }

    fn score(&self, team: &TeamState) -> f64 {
        let (evaluator, Some(cycle)) = (self.evaluator, team.cycle) else { return 0.0 };
        let attack_time = evaluator.settings.attack_time;
        if let (Some(random_walk), Objective::Capture) =
            (&evaluator.random_walk, evaluator.settings.objective)
        {
            return random_walk.capture(&team.routes(), attack_time);
        }
        let mut gaps = vec![VisitGaps::default(); evaluator.map.vertex_count()];
        for &Departure { visit: (time, vertex), .. } in &team.departures[cycle.departure_count..] {
            gaps[vertex].add(time, time, attack_time);
        }
        let coverage = gaps.into_iter().map(|gaps| gaps.close(team.now() - cycle.time, attack_time));
        if evaluator.settings.objective == Objective::Capture {
            return coverage
                .zip(&evaluator.attack_probabilities)
                .filter_map(|(coverage, chance)| Some(coverage?.capture * chance))
                .sum();
        }
        let (guarded, idleness) =
            coverage.flatten().fold((0, 1), |sum, coverage| (sum.0 + 1, coverage.idleness.max(sum.1)));
        self.idleness_score(guarded, idleness)
    }

    fn rollout_weight(&self, team: &TeamState, step: Move) -> f64 {
        let (Move::To(to) | Move::Loop(to)) = step;
        team.last_visit.get(to as usize).map_or(1.0, |&visited| {
            let waited = (team.now() + self.horizon + 1).saturating_sub(visited) as f64;
            waited.powi(2) * self.evaluator.attack_probabilities[to as usize]
        })
    }

    fn upper_bound(&self, _: &TeamState) -> f64 {
        let is_capture = self.evaluator.settings.objective == Objective::Capture;
        (if is_capture { self.evaluator.bounds.capture } else { 1.0 }) - TOLERANCE
    }

    fn cyclic_arm(&self, team: &TeamState, step: Move) -> Option<Move> {
        let Move::To(to) = step else { return None };
        (self.has_cyclic_arms && team.earlier_occurrence().is_some()).then_some(Move::Loop(to))
    }
}

/// Runs the `mcts`, `iterative` or `plain` method, and offers each new best plan to `incumbent`.
pub fn run(incumbent: &mut Incumbent<'_, '_, PlanEvaluator<'_>>, budget: Option<Budget>, stop: &Stop) {
    let evaluator = incumbent.evaluator();
    let problem = PatrolProblem::new(evaluator, false);
    let budget = budget.unwrap_or(Budget::Iterations((DEFAULT_WORK / problem.iteration_work()).max(10)));
    let config = problem.config(budget, evaluator.settings.method == Method::Iterative);
    search(&problem, &config, stop, |progress| {
        incumbent.advance(progress.spent);
        if let Some(best) = progress.new_best {
            incumbent.offer(Stage::TREE_SEARCH, &problem.replay(&best.actions));
        }
    });
}

/// A short search with guided rollouts, for `hybrid` to start from.
pub fn propose(evaluator: &PlanEvaluator<'_>, work: u64, stop: &Stop) -> Option<Vec<Route>> {
    let problem = PatrolProblem::new(evaluator, true);
    let config = problem.config(Budget::Iterations(work / problem.iteration_work()), true);
    search(&problem, &config, stop, |_| {}).best.map(|best| problem.replay(&best.actions))
}
