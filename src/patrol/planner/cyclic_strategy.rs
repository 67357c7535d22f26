//! Teams as closed walks, each with its robots evenly spaced, and the routes that get them there.

use crate::patrol::paths::Spread;
use crate::patrol::route::Visit;
use crate::patrol::{Map, Route};

#[derive(Clone)]
pub struct Beat {
    /// Each vertex leads to the next, and the last to the first. A lone vertex is a post.
    pub walk: Vec<usize>,
    pub robots: usize,
}

pub type Formation = Vec<Beat>;

impl Beat {
    /// The visits of one lap from time 0, with the first again at the end.
    pub fn lap(&self, map: &Map) -> impl Iterator<Item = Visit> {
        let mut last = (0, self.walk[0]);
        let onward = self.walk[1..].iter().chain(&self.walk[..1]).map(move |&vertex| {
            last = (last.0 + map.step_time(last.1, vertex), vertex);
            last
        });
        [(0, self.walk[0])].into_iter().chain(onward)
    }
}

/// A closed walk that always makes for the nearest vertex not yet seen.
pub fn greedy_walk(map: &Map, territory: &[usize]) -> Vec<usize> {
    let mut is_wanted = vec![false; map.size()];
    territory.iter().for_each(|&vertex| is_wanted[vertex] = vertex != map.start);
    let mut walk = vec![map.start];
    loop {
        let here = walk[walk.len() - 1];
        let beside = map.edges[here].iter().filter(|edge| is_wanted[edge.to]).min_by_key(|edge| edge.cost);
        let path = match beside {
            Some(edge) => vec![edge.to],
            None => match Spread::until(here, &map.edges, |vertex| is_wanted[vertex]) {
                (spread, Some(goal)) => spread.path_to(goal),
                (spread, None) => {
                    walk.extend(spread.path_to(map.start));
                    walk.truncate((walk.len() - 1).max(1));
                    return walk;
                }
            },
        };
        path.iter().for_each(|&vertex| is_wanted[vertex] = false);
        walk.extend(path);
    }
}

pub fn from_the_start(formation: &[Beat], map: &Map) -> Vec<Route> {
    routes(formation, map, std::iter::repeat(vec![(0, map.start)]))
}

/// Each robot carries on from its opening, and falls in with its place on a beat as soon as it can.
pub fn routes(formation: &[Beat], map: &Map, mut openings: impl Iterator<Item = Vec<Visit>>) -> Vec<Route> {
    let mut routes = Vec::new();
    let steps_are_units = map.has_unit_edges();
    for beat in formation {
        let lap: Vec<Visit> = beat.lap(map).collect();
        let (stops, length) = (lap.len() - 1, lap[lap.len() - 1].0);
        let mut first_phase = None;
        for (robot, mut visits) in (0..beat.robots as u64).zip(&mut openings) {
            let (free_at, here) = visits[visits.len() - 1];
            let spread = Spread::from(here, &map.edges);
            let earliest = |stop: usize| free_at + u64::from(spread.distance[lap[stop].1]);
            // The phase is how far into the lap the robot would be at time 0. The first never waits.
            let first_phase = *first_phase.get_or_insert_with(|| {
                let nearest = (0..stops).min_by_key(|&stop| earliest(stop)).unwrap_or(0);
                lap[nearest].0 + length - earliest(nearest) % length
            });
            let phase = first_phase + robot * length / beat.robots as u64;
            let due = |stop: usize| {
                earliest(stop) + (lap[stop].0 + length - (earliest(stop) + phase) % length) % length
            };
            let entry = (0..stops).min_by_key(|&stop| due(stop)).unwrap_or(0);

            follow(&mut visits, map, spread.path_to(lap[entry].1));
            let first_wait =
                if steps_are_units { earliest(entry) + 1 } else { due(entry).max(earliest(entry) + 1) };
            visits.extend((first_wait..=due(entry)).map(|time| (time, lap[entry].1)));
            follow(&mut visits, map, (1..=stops).map(|ahead| lap[(entry + ahead) % stops].1));
            routes.push(Route::closing(visits, due(entry)));
        }
    }
    routes
}

fn follow(visits: &mut Vec<Visit>, map: &Map, path: impl IntoIterator<Item = usize>) {
    for vertex in path {
        let (time, here) = visits[visits.len() - 1];
        visits.push((time + map.step_time(here, vertex), vertex));
    }
}

/// Each robot's cycle as a beat of its own, without its waits.
pub fn of_routes(routes: &[Route]) -> Formation {
    let beat = |route: &Route| {
        let mut walk: Vec<usize> = route.cycle().iter().map(|visit| visit.1).collect();
        walk.dedup();
        walk.truncate((walk.len() - 1).max(1));
        Beat { walk, robots: 1 }
    };
    routes.iter().map(beat).collect()
}
