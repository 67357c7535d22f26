//! A plan's times in seconds, at the robots' speed.
//!
//! Plans count time in whole units of cost. Where those are rounded lengths, as on a ROS map, an edge really
//! takes its exact length divided by the speed. That would shift robots that share a cycle out of their even
//! spacing, so each is given a starting delay that restores it.

use crate::patrol::model::map::Map;
use crate::patrol::model::route::Route;
use crate::patrol::plan::{Metrics, Seconds};

/// Times that differ by less than this share are the same but for rounding errors.
const TOLERANCE: f64 = 1e-9;

/// One robot's route in seconds.
pub struct TimedRoute {
    /// The time of each of the route's visits.
    pub seconds: Vec<f64>,
    pub lap: Lap,
}

/// One lap of a cycle, timed in seconds.
#[derive(Clone)]
pub struct Lap {
    /// Each visit as a time and a vertex. The last is to the same vertex as the first.
    pub visits: Vec<(f64, usize)>,
}

impl Lap {
    pub fn period(&self) -> f64 {
        self.visits[self.visits.len() - 1].0 - self.visits[0].0
    }

    pub fn is_as_long_as(&self, other: &Self) -> bool {
        is_nearly_equal(self.period(), other.period())
    }

    /// Whether the robot never leaves its vertex.
    pub fn is_stationary(&self) -> bool {
        self.visits.iter().all(|visit| visit.1 == self.visits[0].1)
    }

    #[cfg(feature = "app")]
    pub fn has_waits(&self) -> bool {
        !self.is_stationary() && self.visits.windows(2).any(|pair| pair[0].1 == pair[1].1)
    }

    /// The same lap, as driven by a robot that never pauses. A stationary robot keeps one wait, to have a
    /// period.
    pub fn without_waits(&self) -> Self {
        if self.is_stationary() {
            return Self { visits: vec![self.visits[0], self.visits[self.visits.len() - 1]] };
        }
        let mut visits = vec![self.visits[0]];
        for pair in self.visits.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            visits.push((visits[visits.len() - 1].0 + pair[1].0 - pair[0].0, pair[1].1));
        }
        Self { visits }
    }
}

fn is_nearly_equal(a: f64, b: f64) -> bool {
    (a - b).abs() <= TOLERANCE * a.max(b)
}

/// The idleness and the lap times of a plan in seconds, rounded to microseconds.
pub fn in_seconds(map: &Map, routes: &[Route], metrics: &Metrics, speed: f64) -> Seconds {
    let laps: Vec<Lap> = timed_routes(map, routes, speed).into_iter().map(|route| route.lap).collect();
    let idleness = if map.has_rounded_costs() {
        worst_idleness(&laps)
    } else {
        metrics.guarded_idleness as f64 * map.metres_per_cost / speed
    };
    let rounded = |seconds: f64| (seconds * 1e6).round() / 1e6;
    Seconds {
        worst_idleness_seconds: metrics.worst_idleness.map(|_| rounded(idleness)),
        guarded_idleness_seconds: rounded(idleness),
        period_seconds: laps.iter().map(|lap| rounded(lap.period())).collect(),
    }
}

/// Times each route as a robot would really drive it.
pub fn timed_routes(map: &Map, routes: &[Route], speed: f64) -> Vec<TimedRoute> {
    let leg_metres = map.leg_metres();
    let as_driven = |route: &Route| {
        let mut metres = 0.0;
        let later = route.visits.windows(2).map(|pair| {
            let [(left, from), (arrives, to)] = [pair[0], pair[1]];
            metres +=
                if from == to { (arrives - left) as f64 * map.metres_per_cost } else { leg_metres(from, to) };
            metres / speed
        });
        timed_route(route, [0.0].into_iter().chain(later).collect())
    };
    let timed_routes: Vec<TimedRoute> = routes.iter().map(as_driven).collect();
    if !map.has_rounded_costs() {
        return timed_routes;
    }
    // Pick a reference visit that all robots on one cycle agree on. In the plan, a robot reaches it after
    // some number of laps, usually fractional. Its delay makes it take that same number of real laps.
    let delay = |(route, TimedRoute { lap, .. }): (&Route, &TimedRoute)| {
        let reference =
            least_rotation(&route.cycle()[1..].iter().map(|visit| visit.1).collect::<Vec<_>>()) + 1;
        route.cycle()[reference].0 as f64 / route.period as f64 * lap.period() - lap.visits[reference].0
    };
    let delays: Vec<f64> = routes.iter().zip(&timed_routes).map(delay).collect();
    // Only the differences between robots with equal laps matter, so the earliest of them starts at once.
    let delayed = |robot: usize| {
        let peers =
            (0..routes.len()).filter(|&peer| timed_routes[peer].lap.is_as_long_as(&timed_routes[robot].lap));
        let delay = delays[robot] - peers.map(|peer| delays[peer]).fold(f64::INFINITY, f64::min);
        timed_route(&routes[robot], timed_routes[robot].seconds.iter().map(|second| second + delay).collect())
    };
    (0..routes.len()).map(delayed).collect()
}

fn timed_route(route: &Route, seconds: Vec<f64>) -> TimedRoute {
    let lead_in = route.visits.len() - route.cycle().len();
    let visits = seconds[lead_in..].iter().zip(route.cycle()).map(|(&second, visit)| (second, visit.1));
    TimedRoute { lap: Lap { visits: visits.collect() }, seconds }
}

/// Where the lexicographically least rotation begins. Robots that enter one cycle at different
/// places agree on this visit.
fn least_rotation(cycle: &[usize]) -> usize {
    let (mut best, mut candidate, mut matched) = (0, 1, 0);
    while candidate < cycle.len() && matched < cycle.len() {
        let [a, b] = [best, candidate].map(|first| cycle[(first + matched) % cycle.len()]);
        (best, candidate, matched) = match a.cmp(&b) {
            std::cmp::Ordering::Equal => (best, candidate, matched + 1),
            std::cmp::Ordering::Less => (best, candidate + matched + 1, 0),
            std::cmp::Ordering::Greater => {
                let next = candidate.max(best + matched + 1);
                (next, next + 1, 0)
            }
        };
    }
    best
}

/// The longest time for which a vertex of these laps goes without a robot.
///
/// Robots whose laps differ in length drift, and sooner or later pass a vertex together. So each
/// vertex is credited only with the best of the groups whose laps are equal.
pub fn worst_idleness(laps: &[Lap]) -> f64 {
    let mut periods: Vec<f64> = Vec::new();
    let mut stays = Vec::new();
    for lap in laps {
        let group =
            periods.iter().position(|&period| is_nearly_equal(period, lap.period())).unwrap_or_else(|| {
                periods.push(lap.period());
                periods.len() - 1
            });
        stays.extend(lap.visits.windows(2).map(|pair| {
            let [(arrives, vertex), (then, next)] = [pair[0], pair[1]];
            let first = arrives.rem_euclid(periods[group]);
            (vertex, group, first, if next == vertex { first + then - arrives } else { first })
        }));
    }
    stays.sort_unstable_by(|a, b| (a.0, a.1).cmp(&(b.0, b.1)).then(a.2.total_cmp(&b.2)));
    let longest_gap = |stays: &[(usize, usize, f64, f64)]| {
        let mut left = stays.iter().map(|stay| stay.3).fold(0.0, f64::max) - periods[stays[0].1];
        stays.iter().fold(0.0, |longest: f64, &(.., first, last)| {
            let gap = first - left;
            left = left.max(last);
            longest.max(gap)
        })
    };
    let of_vertex = |stays: &[_]| {
        stays.chunk_by(|a: &(_, usize, _, _), b| a.1 == b.1).map(longest_gap).fold(f64::INFINITY, f64::min)
    };
    stays.chunk_by(|a, b| a.0 == b.0).map(of_vertex).fold(0.0, f64::max)
}
