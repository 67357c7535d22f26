//! Maps and plans that several tests share.

use rand::RngExt;

use crate::anytime::{Budget, Run};
use crate::patrol::model::map::Vertex;
use crate::patrol::model::scenario::Scenario;
use crate::patrol::{Map, Method, Patrol, Request};
use crate::random::seeded;

/// Up to 11 vertices, not always connected, with some one-way edges. Even seeds give edges of cost 1.
pub fn random_map(seed: u64) -> Map {
    let mut rng = seeded(seed, 0);
    let size = rng.random_range(1..12);
    let vertex =
        |index: usize| Vertex { risk: rng.random_range(1..5).into(), ..Vertex::at([index as f64, 0.0]) };
    let mut map = Map::without_edges("random".to_owned(), (0..size).map(vertex).collect());
    let longest = if seed.is_multiple_of(2) { 1 } else { 6 };
    for _ in 0..size * 3 / 2 {
        let connect = if rng.random_bool(0.8) { Map::add_edge } else { Map::add_arc };
        connect(
            &mut map,
            rng.random_range(0..size),
            rng.random_range(0..size),
            rng.random_range(1..=longest),
        );
    }
    map
}

pub fn planned(map: &Map, scenario: Scenario, method: Method, iterations: u64) -> Patrol {
    let request = Request { scenario, ..Request::new(map.clone()) };
    request.method(method).seed(1).budget(Budget::Iterations(iterations)).run().unwrap()
}
