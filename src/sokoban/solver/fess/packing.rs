//! The packing feature of FESS: how many targets are filled without blocking the way to the others. Also the
//! distances from cells to targets, which rank the moves.
//!
//! The targets are where a search wants the boxes: the goals going forward, and the boxes' starting cells
//! going backward.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::rules::floor_graph::{BoxMotion, FloorGraph, FloorVertex};

/// The caches are emptied when they pass this size.
const MAX_CACHE_BYTES: usize = 48 << 20;

/// What follows from one set of filled targets.
pub struct PackingState {
    /// The number of filled targets, less the number of empty ones that they cut off from every source.
    pub progress: u16,
    /// For each vertex, the distance to the nearest empty target, going around the filled ones.
    pub distances: Vec<u16>,
}

pub struct TargetPacking<'a> {
    graph: &'a FloorGraph,
    motion: BoxMotion,
    pub targets: Vec<FloorVertex>,
    /// Where the boxes stand when the search begins.
    sources: Vec<FloorVertex>,
    /// For each vertex, the distance to the nearest target on an empty floor.
    pub nearest: Vec<u16>,
    /// A cache, by the Zobrist key of the filled targets.
    states: FxHashMap<u64, Rc<PackingState>>,
    /// A cache with a matching for each set of boxes that are frozen on goals. Such boxes count as walls,
    /// which changes the distances.
    matchings: FxHashMap<u64, Matching>,
    /// The work done so far, in the units of `FessSearch::work`.
    pub work: u64,
}

impl<'a> TargetPacking<'a> {
    pub fn new(
        graph: &'a FloorGraph,
        motion: BoxMotion,
        sources: Vec<FloorVertex>,
        targets: Vec<FloorVertex>,
    ) -> Self {
        let nearest = graph.distances(motion, targets.iter().copied(), &graph.blocked_by(&[]));
        Self {
            graph,
            motion,
            targets,
            sources,
            nearest,
            states: FxHashMap::default(),
            matchings: FxHashMap::default(),
            work: 0,
        }
    }

    pub fn is_target(&self, vertex: FloorVertex) -> bool {
        self.nearest[usize::from(vertex)] == 0
    }

    pub fn bytes(&self) -> usize {
        (self.states.len() + self.matchings.len() * self.targets.len()) * (2 * self.graph.size() + 64)
    }

    fn evict_if_full(&mut self) {
        if self.bytes() > MAX_CACHE_BYTES {
            self.states.clear();
            self.matchings.clear();
        }
    }

    /// The matching bound: the least total distance from the boxes to targets of their own. `None` for a
    /// bipartite deadlock.
    pub fn bound(&mut self, boxes: &[FloorVertex], frozen: &[FloorVertex]) -> Option<u32> {
        self.evict_if_full();
        let (graph, motion, targets) = (self.graph, self.motion, &self.targets);
        self.work += boxes.len().pow(2) as u64 * 2;
        let matching = self.matchings.entry(graph.zobrist_key(frozen, 0)).or_insert_with(|| {
            self.work += (graph.size() * targets.len() * 2) as u64;
            let (blocked, mut matching) = (graph.blocked_by(frozen), Matching::default());
            matching.fill(graph.size(), targets.iter(), |&target, visit| {
                graph
                    .distances(motion, [target].into_iter(), &blocked)
                    .into_iter()
                    .enumerate()
                    .for_each(|(vertex, distance)| visit(vertex, distance));
            });
            matching
        });
        matching.bound(boxes.iter().map(|&vertex| vertex.into()))
    }

    /// The state for a set of filled targets. `key` is the set's Zobrist key, and `filled` is called to list
    /// the set only if it is not in the cache.
    pub fn state(&mut self, key: u64, filled: impl FnOnce() -> Vec<FloorVertex>) -> Rc<PackingState> {
        if let Some(known) = self.states.get(&key) {
            return Rc::clone(known);
        }
        let (graph, filled) = (self.graph, filled());
        let blocked = graph.blocked_by(&filled);
        let empty = || self.targets.iter().copied().filter(|&target| !blocked[usize::from(target)]);
        let back = if self.motion == BoxMotion::Push { BoxMotion::Pull } else { BoxMotion::Push };
        let from_sources = graph.distances(
            back,
            self.sources.iter().copied().filter(|&source| !blocked[usize::from(source)]),
            &blocked,
        );
        let unreachable = empty().filter(|&target| from_sources[usize::from(target)] == u16::MAX).count();
        let progress = filled.len().saturating_sub(unreachable) as u16;
        let state =
            Rc::new(PackingState { progress, distances: graph.distances(self.motion, empty(), &blocked) });
        self.work += 4 * graph.size() as u64;
        self.states.insert(key, Rc::clone(&state));
        state
    }
}
