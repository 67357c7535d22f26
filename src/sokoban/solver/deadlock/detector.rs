//! x

use rustc_hash::FxHashMap;

use super::dead_squares::pushes_to_nearest_goal;
use crate::sokoban::rules::floor_graph::{FloodFill, FloorGraph};

pub struct DeadlockDetector<'a> {
    pub(super) graph: &'a FloorGraph,
    pub(super) is_goal: Vec<bool>,
    /// Cells from which a lone box can reach a goal.
    pub(super) is_live: Vec<bool>,
    /// Which sets of boxes, with the player's place, have been shown to be lost, and which not.
    pub(super) corral_cache: FxHashMap<u64, bool>,
    pub(super) immovable: Vec<bool>,
    pub(super) area: FloodFill,
    pub(super) barrier: FloodFill,
    pub(super) walk: FloodFill,
    /// Spots visited, for the caller's account of work.
    pub work: u64,
}

impl<'a> DeadlockDetector<'a> {
    pub fn new(graph: &'a FloorGraph) -> Self {
        let distances = pushes_to_nearest_goal(graph);
        Self {
            graph,
            is_goal: distances.iter().map(|&distance| distance == 0).collect(),
            is_live: distances.iter().map(|&distance| distance < u16::MAX).collect(),
            corral_cache: FxHashMap::default(),
            immovable: graph.blocked_by(&[]),
            area: FloodFill::new(graph),
            barrier: FloodFill::new(graph),
            walk: FloodFill::new(graph),
            work: 0,
        }
    }

    pub fn bytes(&self) -> usize {
        self.corral_cache.capacity() * 17
    }
}
