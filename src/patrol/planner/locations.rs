//! Where a robot can be at a whole time, for the beam search: on a vertex, or some way along an edge.
//!
//! These differ from the walker's cells in having a direction, since a robot must finish an edge that it has
//! begun while the walker may turn back.

use crate::patrol::evaluation::random_walk::RandomWalk;
use crate::patrol::model::map::Map;
use crate::patrol::model::route::EdgePosition;

/// The first locations are the map's vertices, with the same numbers. The points along edges follow.
pub struct LocationGraph {
    vertex_count: usize,
    /// For each location, the walker's cell in the same place.
    pub cell: Vec<usize>,
    /// For each location, where a robot there can be one time unit later.
    pub successors: Vec<Vec<u32>>,
}

impl LocationGraph {
    pub fn new(map: &Map, patrollable: &[usize], random_walk: &RandomWalk, attack_time: u64) -> Self {
        let mut cell: Vec<usize> = (0..map.vertex_count()).collect();
        let mut successors: Vec<Vec<u32>> =
            (0..map.vertex_count() as u32).map(|vertex| vec![vertex]).collect();
        for (from, to, cost) in map.arcs().filter(|arc| patrollable.binary_search(&arc.1).is_ok()) {
            let mut before = from;
            // No robot gets farther along an edge than the attack lasts.
            for elapsed in 1..u64::from(cost).min(attack_time + 1) {
                successors[before].push(cell.len() as u32);
                before = cell.len();
                cell.push(random_walk.cell_of(EdgePosition { from, to, elapsed, length: cost.into() }));
                successors.push(Vec::new());
            }
            successors[before].push(to as u32);
        }
        Self { vertex_count: map.vertex_count(), cell, successors }
    }

    /// The vertex that a location is on, or that its edge leads to.
    pub fn next_vertex(&self, mut location: u32) -> usize {
        while location as usize >= self.vertex_count {
            location = self.successors[location as usize][0];
        }
        location as usize
    }
}
