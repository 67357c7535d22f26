//! What is known of the targets: how far each cell is from them, and whether those that are filled
//! shut others off.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::rules::floor_graph::{BoxMotion, FloorGraph, FloorVertex};

const MAX_CACHE_BYTES: usize = 48 << 20;

/// The state of the targets with some of them filled.
pub struct PackingState {
    /// The filled ones, less those that would have to be emptied again to reach the rest.
    pub progress: u16,
    /// From each spot to the nearest empty target, round the filled ones.
    pub distances: Vec<u16>,
}

pub struct TargetPacking<'a> {
    graph: &'a FloorGraph,
    motion: BoxMotion,
    pub targets: Vec<FloorVertex>,
    sources: Vec<FloorVertex>,
    /// From each spot to the nearest target, on an empty floor.
    pub nearest: Vec<u16>,
    states: FxHashMap<u64, Rc<PackingState>>,
    /// One for each set of boxes that are frozen on goals, and so count as walls.
    matchings: FxHashMap<u64, Matching>,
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

    /// The least sum of distances from boxes to targets. `None` if they cannot all have one.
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

    /// `key` stands for the filled targets, which `filled` lists only if they have not been seen.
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
