//! A second reading of the patrol rules, which works from the JSON alone, a time unit at a time.

use std::collections::HashMap;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

/// Where cycles take longer than this to repeat together, only so much of them is looked at.
const LONGEST_PERIOD: usize = 100_000;

/// The cost of each edge, by its two ends.
pub type Costs = HashMap<(usize, usize), usize>;

pub fn both_ways(edges: impl IntoIterator<Item = (usize, usize, usize)>) -> Costs {
    edges.into_iter().flat_map(|(a, b, cost)| [((a, b), cost), ((b, a), cost)]).collect()
}

pub fn grid(width: usize, height: usize) -> Costs {
    let across = (0..width * height).filter(|at| (at + 1) % width > 0).map(|at| (at, at + 1, 1));
    both_ways(across.chain((width..width * height).map(|at| (at - width, at, 1))))
}

pub fn ring(length: usize) -> Costs {
    both_ways((0..length).map(|at| (at, (at + 1) % length, 1)))
}

/// For each robot, its vertex at each time up to the end of its first cycle, and when that begins.
pub struct Timeline(Vec<(Vec<Option<usize>>, usize)>);

impl Timeline {
    /// Panics at an illegal move.
    pub fn of(plan: &Value, costs: &Costs, start: usize) -> Self {
        let robot = |route: &Value| {
            let visits: Vec<(usize, usize)> = serde_json::from_value(route["visits"].clone()).unwrap();
            let [cycle_start, period] =
                ["cycle_start", "period"].map(|field| route[field].as_u64().unwrap() as usize);
            assert_eq!(visits[0], (0, start));
            let mut places = Vec::new();
            for pair in visits.windows(2) {
                let [(left, from), (arrives, to)] = [pair[0], pair[1]];
                assert!(arrives > left && (from == to || costs[&(from, to)] == arrives - left), "{pair:?}");
                places.push(Some(from));
                places.resize(arrives, (from == to).then_some(from));
            }
            assert_eq!(visits.last(), Some(&(cycle_start + period, places[cycle_start].unwrap())));
            (places, cycle_start)
        };
        Self(plan["robots"].as_array().unwrap().iter().map(robot).collect())
    }

    fn is_guarded(&self, vertex: usize, time: usize) -> bool {
        self.0.iter().any(|(places, from)| {
            places[if time < *from { time } else { from + (time - from) % (places.len() - from) }]
                == Some(vertex)
        })
    }

    /// For each time of one whole repetition, how long it is until a robot is on the vertex.
    fn waits(&self, vertex: usize) -> Option<Vec<usize>> {
        let visitors = self.0.iter().filter(|(places, from)| places[*from..].contains(&Some(vertex)));
        let common = |a: usize, b: usize| {
            (a..LONGEST_PERIOD).step_by(a).find(|multiple| multiple % b == 0).unwrap_or(LONGEST_PERIOD)
        };
        let period = visitors.map(|(places, from)| places.len() - from).reduce(common)?;
        let settled = self.0.iter().map(|robot| robot.1).max()?;
        let mut wait = 0;
        let backward = (settled..settled + 2 * period).rev().map(|time| {
            wait = if self.is_guarded(vertex, time) { 0 } else { wait + 1 };
            wait
        });
        Some(backward.collect::<Vec<_>>().split_off(period))
    }

    pub fn worst_idleness(&self, vertices: usize) -> Option<u64> {
        let idleness = (0..vertices).map(|vertex| Some(*self.waits(vertex)?.iter().max()? as u64 + 1));
        idleness.collect::<Option<Vec<_>>>()?.into_iter().max()
    }

    pub fn stationary_capture(&self, weights: &[f64], attack_time: usize) -> f64 {
        let share = |waits: Vec<usize>| {
            waits.iter().filter(|&&wait| wait <= attack_time).count() as f64 / waits.len() as f64
        };
        let caught =
            weights.iter().enumerate().map(|(vertex, weight)| weight * self.waits(vertex).map_or(0.0, share));
        caught.sum::<f64>() / weights.iter().sum::<f64>()
    }

    /// The share of simulated walkers that is caught, on a graph of unit edges and even risk.
    pub fn simulated_walkers(&self, costs: &Costs, vertices: usize, attack_time: usize, count: usize) -> f64 {
        let mut neighbours = vec![Vec::new(); vertices];
        costs.keys().for_each(|&(from, to)| neighbours[from].push(to));
        neighbours.iter_mut().for_each(|list| list.sort_unstable());
        let degree = neighbours.iter().map(Vec::len).max().unwrap();
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        let is_caught = |_: &usize| {
            let mut vertex = rng.random_range(0..vertices);
            (0..=attack_time).any(|time| {
                let here = vertex;
                vertex = *neighbours[here].get(rng.random_range(0..degree)).unwrap_or(&here);
                self.is_guarded(here, time)
            })
        };
        (0..count).filter(is_caught).count() as f64 / count as f64
    }
}

/// The x and y of each waypoint of a Nav2 file, and the heading that its quaternion gives.
pub fn waypoints(yaml: &str) -> Vec<[f64; 3]> {
    let file: Value = serde_saphyr::from_str(yaml).unwrap();
    let waypoints = file["waypoints"].as_object().unwrap();
    let read = |index: usize| {
        let part =
            |field: &str, at: usize| waypoints[&format!("waypoint{index}")][field][at].as_f64().unwrap();
        [part("pose", 0), part("pose", 1), 2.0 * part("orientation", 3).atan2(part("orientation", 0))]
    };
    (0..waypoints.len()).map(read).collect()
}

/// Panics unless every waypoint and leg lies where `is_free`.
pub fn assert_free(waypoints: &[[f64; 3]], is_free: impl Fn(f64, f64) -> bool) {
    for leg in waypoints.windows(2) {
        for along in (0..=300).map(|step| f64::from(step) / 300.0) {
            let [x, y] = [0, 1].map(|axis| leg[0][axis] + (leg[1][axis] - leg[0][axis]) * along);
            assert!(is_free(x, y), "{leg:?}");
        }
    }
}
