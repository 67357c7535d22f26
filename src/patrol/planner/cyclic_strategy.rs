//! Cyclic strategies: the team is divided among closed walks, and the robots on each walk are evenly spaced
//! in time. Most techniques search for one of these. This module turns it into routes, with lead-ins that
//! take each robot from the start to its place.

use crate::patrol::model::map::Map;
use crate::patrol::model::paths::ShortestPathTree;
use crate::patrol::model::route::{Route, Visit};

/// A closed walk, and the number of robots that share it.
#[derive(Clone)]
pub struct Circuit {
    /// Each vertex has an edge to the next, and the last to the first. A single vertex means standing still.
    pub walk: Vec<usize>,
    pub robots: usize,
}

pub type CyclicStrategy = Vec<Circuit>;

impl Circuit {
    /// The visits of one lap from time 0, ending with the return to the first vertex.
    pub fn lap(&self, map: &Map) -> impl Iterator<Item = Visit> {
        let mut last = (0, self.walk[0]);
        let later = self.walk[1..].iter().chain(&self.walk[..1]).map(move |&vertex| {
            last = (last.0 + map.step_time(last.1, vertex), vertex);
            last
        });
        [(0, self.walk[0])].into_iter().chain(later)
    }
}

/// A closed walk from the start through all the patrollable vertices, by the nearest-neighbour heuristic.
pub fn greedy_walk(map: &Map, patrollable: &[usize]) -> Vec<usize> {
    let mut is_unvisited = vec![false; map.vertex_count()];
    patrollable.iter().for_each(|&vertex| is_unvisited[vertex] = vertex != map.start);
    let mut walk = vec![map.start];
    loop {
        let here = walk[walk.len() - 1];
        let adjacent =
            map.edges[here].iter().filter(|edge| is_unvisited[edge.to]).min_by_key(|edge| edge.cost);
        let path = match adjacent {
            Some(edge) => vec![edge.to],
            None => match ShortestPathTree::until(here, &map.edges, |vertex| is_unvisited[vertex]) {
                (tree, Some(goal)) => tree.path_to(goal),
                (tree, None) => {
                    walk.extend(tree.path_to(map.start));
                    walk.truncate((walk.len() - 1).max(1));
                    return walk;
                }
            },
        };
        path.iter().for_each(|&vertex| is_unvisited[vertex] = false);
        walk.extend(path);
    }
}

/// The routes of robots that set out from the map's start at time 0.
pub fn routes_from_start(strategy: &[Circuit], map: &Map) -> Vec<Route> {
    routes(strategy, map, &mut std::iter::repeat(vec![(0, map.start)]))
}

/// The routes of robots that first make the visits in `prefixes`, one list for each robot. Each then takes a
/// shortest path to the vertex at which it can join its circuit soonest, and waits there for its turn.
pub fn routes(strategy: &[Circuit], map: &Map, prefixes: &mut dyn Iterator<Item = Vec<Visit>>) -> Vec<Route> {
    let mut routes = Vec::new();
    let has_unit_edges = map.has_unit_edges();
    for circuit in strategy {
        let lap: Vec<Visit> = circuit.lap(map).collect();
        let (stops, length) = (lap.len() - 1, lap[lap.len() - 1].0);
        let mut first_phase = None;
        for (robot, mut visits) in (0..circuit.robots as u64).zip(&mut *prefixes) {
            let (prefix_end, here) = visits[visits.len() - 1];
            let tree = ShortestPathTree::new(here, &map.edges);
            let earliest = |stop: usize| prefix_end + u64::from(tree.distance[lap[stop].1]);
            // A robot's phase is how far into the lap it would have been at time 0. The first robot's phase
            // is chosen so that it need not wait, and the others are spaced evenly from it.
            let first_phase = *first_phase.get_or_insert_with(|| {
                let nearest = (0..stops).min_by_key(|&stop| earliest(stop)).unwrap_or(0);
                lap[nearest].0 + length - earliest(nearest) % length
            });
            let phase = first_phase + robot * length / circuit.robots as u64;
            let entry_time = |stop: usize| {
                earliest(stop) + (lap[stop].0 + length - (earliest(stop) + phase) % length) % length
            };
            let entry = (0..stops).min_by_key(|&stop| entry_time(stop)).unwrap_or(0);

            append_moves(&mut visits, map, tree.path_to(lap[entry].1));
            // On a map of unit edges a wait is written as a visit at every time unit, and otherwise as one
            // visit.
            let first_wait =
                if has_unit_edges { earliest(entry) + 1 } else { entry_time(entry).max(earliest(entry) + 1) };
            visits.extend((first_wait..=entry_time(entry)).map(|time| (time, lap[entry].1)));
            append_moves(&mut visits, map, (1..=stops).map(|ahead| lap[(entry + ahead) % stops].1));
            routes.push(Route::new(visits, entry_time(entry)));
        }
    }
    routes
}

/// Extends `visits` along `path`, without waiting.
fn append_moves(visits: &mut Vec<Visit>, map: &Map, path: impl IntoIterator<Item = usize>) {
    for vertex in path {
        let (time, here) = visits[visits.len() - 1];
        visits.push((time + map.step_time(here, vertex), vertex));
    }
}

/// Makes each robot's cycle, without its waits, a circuit of its own.
pub fn from_routes(routes: &[Route]) -> CyclicStrategy {
    let circuit = |route: &Route| {
        let mut walk: Vec<usize> = route.cycle().iter().map(|visit| visit.1).collect();
        walk.dedup();
        walk.truncate((walk.len() - 1).max(1));
        Circuit { walk, robots: 1 }
    };
    routes.iter().map(circuit).collect()
}
