//! The thesis's tree search with useful cycles (3.6), one robot's move at each level.
//!
//! Where the team stands as it once stood, whichever robot is where, a cyclic arm repeats what it
//! did in between. Any other sequence runs to a horizon; the robots then walk home and begin again.
//! So each rollout is an endless plan, and its score is exact.

use super::judge::TOLERANCE;
use super::team::{Mark, Step, Team};
use super::{Contest, Judge, formation};
use crate::anytime::{Budget, Stop};
use crate::patrol::cover::Gaps;
use crate::patrol::paths::Spread;
use crate::patrol::route::Visit;
use crate::patrol::{Method, Objective, Route};
use crate::random::derive_seed;
use crate::search::{Config, Problem, search};

pub const NAME: &str = "tree search";
const TREES: usize = 2;
const EXPLORATION: f64 = 0.1;
/// The work of a run when no budget is given, and about what two cores do in a second.
const USUAL_WORK: u64 = 3_000_000_000;
const WORK_A_SECOND: f64 = 1.5e9;
/// A rollout is no longer than this, however large the map and the team.
const MOST_STEPS: u64 = 100_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Move {
    To(u32),
    /// The same move, and then round again for ever.
    Loop(u32),
}

struct Patrolling<'a> {
    judge: &'a Judge<'a>,
    moves: Vec<Vec<Move>>,
    homeward: Vec<usize>,
    keys: Vec<u64>,
    horizon: u64,
    has_cycles: bool,
    /// Rollouts make for risky vertices that have waited long. The thesis's are uniform.
    is_guided: bool,
}

impl<'a> Patrolling<'a> {
    fn new(judge: &'a Judge<'a>, is_guided: bool) -> Self {
        let (map, mission) = (judge.map, judge.mission);
        let moves = |from: usize| {
            let within = map.edges[from]
                .iter()
                .map(|edge| edge.to)
                .filter(|to| judge.territory.binary_search(to).is_ok());
            within.chain([from]).map(|to| Move::To(to as u32)).collect()
        };
        let home = Spread::from(map.start, &map.edges_in());
        let farthest =
            judge.territory.iter().map(|&vertex| u64::from(home.distance[vertex])).max().unwrap_or(0);
        let beat = formation::Beat { walk: formation::greedy_walk(map, &judge.territory), robots: 1 };
        let tour = beat.lap(map).last().map_or(1, |visit| visit.0);
        let robots = mission.robots as u64;
        let hunts = judge.walkway.is_some() && mission.objective == Objective::Capture;
        let horizon = if hunts { mission.attack_time } else { farthest + (tour * 3 / 2).div_ceil(robots) };
        Self {
            judge,
            moves: (0..map.size()).map(moves).collect(),
            homeward: home.before,
            keys: (0..map.size() as u64).map(|vertex| derive_seed(0, vertex) | 1).collect(),
            horizon: horizon.clamp(1, MOST_STEPS * map.stride() / robots),
            has_cycles: mission.method != Method::Plain,
            is_guided,
        }
    }

    fn depth(&self) -> u64 {
        (self.horizon * self.judge.mission.robots as u64 / self.judge.map.stride()).max(1)
    }

    fn iteration_work(&self) -> u64 {
        let walking = self.judge.walkway.as_ref().map_or(0, |walkway| walkway.cells() as u64 * 4);
        500 + self.depth() * 80 + self.judge.map.size() as u64 * 4 + walking * self.judge.mission.attack_time
    }

    fn mark(&self, team: &Team) -> Mark {
        let time = team.now();
        let part = |&(due, vertex): &Visit| {
            self.keys[vertex]
                .wrapping_mul(2 * (due - time) + 1)
                .rotate_left(31)
                .wrapping_mul(self.keys[vertex])
        };
        Mark { key: team.due.iter().map(part).fold(0, u64::wrapping_add), time, steps: team.steps.len() }
    }

    fn replay(&self, moves: &[Move]) -> Vec<Route> {
        let mut team = self.start();
        moves.iter().for_each(|&step| self.apply(&mut team, step));
        team.routes()
    }

    /// Below a half until every vertex is in the cycle, and 1 at the least idleness possible.
    fn idleness_score(&self, guarded: usize, idleness: u64) -> f64 {
        match self.judge.territory.len() {
            all if guarded < all => 0.5 * guarded as f64 / all as f64,
            _ => 0.5 + 0.5 * self.judge.least_idleness as f64 / idleness as f64,
        }
    }

    fn config(&self, seed: u64, budget: Budget, commits: bool) -> Config {
        let config = Config::new(seed, budget);
        let config =
            config.clone().trees(TREES).and_then(|config| config.exploration(EXPLORATION)).unwrap_or(config);
        let iterations = match budget {
            Budget::Iterations(iterations) => iterations,
            Budget::Time(time) => (time.as_secs_f64() * WORK_A_SECOND) as u64 / self.iteration_work(),
        };
        let every = (iterations / TREES as u64 / self.depth()).max(1);
        config.clone().commit_every(every).ok().filter(|_| commits).unwrap_or(config)
    }
}

impl Problem for Patrolling<'_> {
    type State = Team;
    type Action = Move;

    fn start(&self) -> Team {
        let mut team = Team {
            due: vec![(0, self.judge.map.start); self.judge.mission.robots],
            last_seen: vec![0; if self.is_guided { self.judge.map.size() } else { 0 }],
            ..Team::default()
        };
        team.marks.push(self.mark(&team));
        team
    }

    fn actions(&self, team: &Team, out: &mut Vec<Move>) {
        let (time, vertex) = team.due[team.turn];
        match team.cycle {
            Some(_) => {}
            None if time < self.horizon => out.extend(&self.moves[vertex]),
            None => out.push(Move::To(self.homeward[vertex] as u32)),
        }
    }

    fn apply(&self, team: &mut Team, step: Move) {
        let (Move::To(to) | Move::Loop(to)) = step;
        let (robot, to) = (team.turn, to as usize);
        let (time, from) = team.due[robot];
        team.steps.push(Step { robot, visit: (time, from) });
        team.due[robot] = (time + self.judge.map.step_time(from, to), to);
        if let Some(seen) = team.last_seen.get_mut(to) {
            *seen = team.due[robot].0 + self.horizon;
        }
        if let Some(next) = team.due[robot..].iter().position(|due| due.0 == time) {
            return team.turn += next;
        }
        team.turn = (0..team.due.len()).min_by_key(|&robot| team.due[robot].0).unwrap_or(0);
        let mark = self.mark(team);
        team.marks.push(mark);
        team.cycle = match step {
            Move::Loop(_) => team.echo(),
            Move::To(_) => {
                Some(team.marks[0]).filter(|home| mark.time >= self.horizon && home.key == mark.key)
            }
        };
    }

    fn score(&self, team: &Team) -> f64 {
        let (judge, Some(cycle)) = (self.judge, team.cycle) else { return 0.0 };
        let attack_time = judge.mission.attack_time;
        if let (Some(walkway), Objective::Capture) = (&judge.walkway, judge.mission.objective) {
            return walkway.capture(&team.routes(), attack_time);
        }
        let mut gaps = vec![Gaps::default(); judge.map.size()];
        for &Step { visit: (time, vertex), .. } in &team.steps[cycle.steps..] {
            gaps[vertex].add(time, time, attack_time);
        }
        let guards = gaps.into_iter().map(|gaps| gaps.close(team.now() - cycle.time, attack_time));
        if judge.mission.objective == Objective::Capture {
            return guards
                .zip(&judge.chances)
                .filter_map(|(guard, chance)| Some(guard?.capture * chance))
                .sum();
        }
        let (guarded, idleness) =
            guards.flatten().fold((0, 1), |sum, guard| (sum.0 + 1, guard.idleness.max(sum.1)));
        self.idleness_score(guarded, idleness)
    }

    fn rollout_weight(&self, team: &Team, step: Move) -> f64 {
        let (Move::To(to) | Move::Loop(to)) = step;
        team.last_seen.get(to as usize).map_or(1.0, |&seen| {
            let waited = (team.now() + self.horizon + 1).saturating_sub(seen) as f64;
            waited.powi(2) * self.judge.chances[to as usize]
        })
    }

    fn upper_bound(&self, _: &Team) -> f64 {
        let is_capture = self.judge.mission.objective == Objective::Capture;
        (if is_capture { self.judge.highest_capture } else { 1.0 }) - TOLERANCE
    }

    fn cyclic_arm(&self, team: &Team, step: Move) -> Option<Move> {
        let Move::To(to) = step else { return None };
        (self.has_cycles && team.echo().is_some()).then_some(Move::Loop(to))
    }
}

pub fn run(contest: &mut Contest<'_>, budget: Option<Budget>, stop: &Stop) {
    let problem = Patrolling::new(contest.judge, false);
    let budget = budget.unwrap_or(Budget::Iterations((USUAL_WORK / problem.iteration_work()).max(10)));
    let config = problem.config(contest.seed, budget, contest.judge.mission.method == Method::Iterative);
    search(&problem, &config, stop, |progress| {
        contest.advance(progress.spent);
        if let Some(best) = progress.new_best {
            contest.offer(NAME, problem.replay(&best.actions));
        }
    });
}

/// A short search with guided rollouts, for `hybrid` to start from.
pub fn propose(judge: &Judge<'_>, seed: u64, work: u64, stop: &Stop) -> Option<Vec<Route>> {
    let problem = Patrolling::new(judge, true);
    let config = problem.config(seed, Budget::Iterations(work / problem.iteration_work()), true);
    search(&problem, &config, stop, |_| {}).best.map(|best| problem.replay(&best.actions))
}
