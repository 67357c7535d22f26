//! Bounds that no plan can beat. A plan that meets the bound of its objective is proved optimal.

use crate::patrol::model::map::Map;
use crate::patrol::model::paths::{ShortestPathTree, UNREACHABLE};
use crate::patrol::model::scenario::Intruder;
use crate::patrol::request::Settings;

pub struct Bounds {
    /// An upper bound on the capture probability.
    pub capture: f64,
    /// A lower bound on the worst idleness of the patrollable vertices.
    pub idleness: u64,
    /// A lower bound on the length of a closed walk through all the patrollable vertices.
    pub tour_length: u64,
    /// How many vertices a robot can get to, with or without a way back. The planners use only those with a
    /// way back, but a robot could stay on one of the others for good, so a proof must allow for them.
    pub reachable_count: usize,
}

impl Bounds {
    pub fn new(map: &Map, settings: &Settings, patrollable: &[usize], attack_probabilities: &[f64]) -> Self {
        let min_cost = map.arcs().map(|(.., cost)| u64::from(cost)).min().unwrap_or(1);
        let (vertices, robots) = (patrollable.len() as u64, settings.robots as u64);
        let tour_length = min_tour_edges(map, patrollable) * min_cost;
        let idleness = match robots {
            _ if robots >= vertices => 1,
            // Between two visits to the vertex that waits longest, a lone robot passes all the others.
            1 => tour_length,
            _ => (vertices * min_cost).div_ceil(robots),
        };
        // A visit catches the intruders of `attack_time + 1` arrival times, and a robot makes at most one
        // visit in `min_cost`. At best, the team spends that capacity on the riskiest vertices.
        let guarded_at_once = robots as f64 * ((settings.attack_time + 1) as f64 / min_cost as f64).max(1.0);
        let distances = ShortestPathTree::new(map.start, &map.edges).distance;
        let reachable =
            attack_probabilities.iter().zip(distances).filter(|(_, distance)| *distance != UNREACHABLE);
        let mut riskiest: Vec<f64> = reachable.map(|(&probability, _)| probability).collect();
        riskiest.sort_by(|a, b| b.total_cmp(a));
        let caught = |(rank, probability): (usize, &f64)| {
            probability * (guarded_at_once - rank as f64).clamp(0.0, 1.0)
        };
        let capture = match settings.intruder {
            Intruder::Stationary => riskiest.iter().enumerate().map(caught).sum(),
            Intruder::Walker => 1.0,
        };
        Self { capture, idleness, tour_length, reachable_count: riskiest.len() }
    }
}

/// The fewest edges in a closed walk through `vertices`. It takes one to enter each vertex. On a bipartite
/// graph, such as a grid, the walk alternates between the two sides, so it takes twice the larger side.
fn min_tour_edges(map: &Map, vertices: &[usize]) -> u64 {
    let mut unit_edges = map.edges.clone();
    unit_edges.iter_mut().flatten().for_each(|edge| edge.cost = 1);
    let hops = ShortestPathTree::new(map.start, &unit_edges).distance;
    let is_bipartite =
        map.arcs().all(|(from, to, _)| hops[from] == UNREACHABLE || hops[from] % 2 != hops[to] % 2);
    let odd = vertices.iter().filter(|&&vertex| hops[vertex] % 2 == 1).count();
    (if is_bipartite { 2 * odd.max(vertices.len() - odd) } else { vertices.len() }) as u64
}
