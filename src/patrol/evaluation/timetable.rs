//! A plan in seconds, at the mission's speed.
//!
//! Plans count whole units of cost. Where costs are rounded lengths, as on a coarsened image, a leg
//! truly takes its length over the speed. Robots that share a cycle then keep their planned shares
//! of a lap apart, by setting out at different times.

use super::{Map, Route};

/// Times that differ by less than this share are the same but for rounding errors.
const TOLERANCE: f64 = 1e-9;

/// One robot's route in seconds.
pub struct Timing {
    /// The time of each of the route's visits.
    pub seconds: Vec<f64>,
    pub lap: Lap,
}

/// A cycle that is repeated for ever.
#[derive(Clone)]
pub struct Lap {
    /// The visits of one lap, with the first again at the end.
    pub visits: Vec<(f64, usize)>,
}

impl Lap {
    pub fn period(&self) -> f64 {
        self.visits[self.visits.len() - 1].0 - self.visits[0].0
    }

    pub fn is_as_long_as(&self, other: &Self) -> bool {
        is_same(self.period(), other.period())
    }

    /// Whether the robot never leaves its vertex.
    pub fn is_post(&self) -> bool {
        self.visits.iter().all(|visit| visit.1 == self.visits[0].1)
    }

    pub fn has_waits(&self) -> bool {
        !self.is_post() && self.visits.windows(2).any(|pair| pair[0].1 == pair[1].1)
    }

    pub fn without_waits(&self) -> Self {
        if self.is_post() {
            return Self { visits: vec![self.visits[0], self.visits[self.visits.len() - 1]] };
        }
        let mut visits = vec![self.visits[0]];
        for pair in self.visits.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            visits.push((visits[visits.len() - 1].0 + pair[1].0 - pair[0].0, pair[1].1));
        }
        Self { visits }
    }
}

fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= TOLERANCE * a.max(b)
}

pub fn timings(map: &Map, routes: &[Route], speed: f64) -> Vec<Timing> {
    let leg_metres = map.leg_metres();
    let as_driven = |route: &Route| {
        let mut metres = 0.0;
        let later = route.visits.windows(2).map(|pair| {
            let [(left, from), (arrives, to)] = [pair[0], pair[1]];
            metres +=
                if from == to { (arrives - left) as f64 * map.metres_per_cost } else { leg_metres(from, to) };
            metres / speed
        });
        timing(route, [0.0].into_iter().chain(later).collect())
    };
    let timings: Vec<Timing> = routes.iter().map(as_driven).collect();
    if !map.has_rounded_costs() {
        return timings;
    }
    // The plan reaches a reference visit of the cycle after so many periods. Delay the robot until
    // it takes as many true laps to get there.
    let delay = |(route, Timing { lap, .. }): (&Route, &Timing)| {
        let reference =
            least_rotation(&route.cycle()[1..].iter().map(|visit| visit.1).collect::<Vec<_>>()) + 1;
        route.cycle()[reference].0 as f64 / route.period as f64 * lap.period() - lap.visits[reference].0
    };
    let delays: Vec<f64> = routes.iter().zip(&timings).map(delay).collect();
    let delayed = |robot: usize| {
        let mates = (0..routes.len()).filter(|&mate| timings[mate].lap.is_as_long_as(&timings[robot].lap));
        let delay = delays[robot] - mates.map(|mate| delays[mate]).fold(f64::INFINITY, f64::min);
        timing(&routes[robot], timings[robot].seconds.iter().map(|second| second + delay).collect())
    };
    (0..routes.len()).map(delayed).collect()
}

fn timing(route: &Route, seconds: Vec<f64>) -> Timing {
    let lead_in = route.visits.len() - route.cycle().len();
    let visits = seconds[lead_in..].iter().zip(route.cycle()).map(|(&second, visit)| (second, visit.1));
    Timing { lap: Lap { visits: visits.collect() }, seconds }
}

/// Where the lexicographically least rotation begins. Robots that enter one cycle at different
/// places agree on this visit.
fn least_rotation(cycle: &[usize]) -> usize {
    let (mut best, mut rival, mut matched) = (0, 1, 0);
    while rival < cycle.len() && matched < cycle.len() {
        let [a, b] = [best, rival].map(|first| cycle[(first + matched) % cycle.len()]);
        (best, rival, matched) = match a.cmp(&b) {
            std::cmp::Ordering::Equal => (best, rival, matched + 1),
            std::cmp::Ordering::Less => (best, rival + matched + 1, 0),
            std::cmp::Ordering::Greater => {
                let next = rival.max(best + matched + 1);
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
pub fn worst_idleness<'a>(laps: impl IntoIterator<Item = &'a Lap>) -> f64 {
    let mut periods: Vec<f64> = Vec::new();
    let mut stays = Vec::new();
    for lap in laps {
        let group = periods.iter().position(|&period| is_same(period, lap.period())).unwrap_or_else(|| {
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
