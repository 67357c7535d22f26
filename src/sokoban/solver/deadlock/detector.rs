//! The state that the deadlock checks on the floor graph share. The checks themselves are in `freeze` and
//! `corral`.

use rustc_hash::FxHashMap;

use super::dead_squares::pushes_to_nearest_goal;
use crate::sokoban::rules::floor_graph::{FloodFill, FloorGraph};

pub struct DeadlockDetector<'a> {
    pub(super) graph: &'a FloorGraph,
    pub(super) is_goal: Vec<bool>,
    /// For each vertex, whether a lone box can reach a goal from it. The others are dead squares.
    pub(super) is_live: Vec<bool>,
    /// The results of earlier corral searches, by the Zobrist key of the corral's boxes and the player. True
    /// means deadlock.
    pub(super) corral_cache: FxHashMap<u64, bool>,
    /// Scratch space for `retain_frozen`. Between calls it is true only for `WALL`.
    pub(super) immovable: Vec<bool>,
    /// The floor of the corral that is being examined.
    pub(super) area: FloodFill,
    /// The boxes that enclose that corral.
    pub(super) barrier: FloodFill,
    /// Scratch space for where the player can walk.
    pub(super) walk: FloodFill,
    /// The number of vertices visited, which the caller counts against its budget.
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

    /// The memory of the cache, at 16 bytes for an entry and one for the hash map's control byte.
    pub fn bytes(&self) -> usize {
        self.corral_cache.capacity() * 17
    }
}
