//! What is known of the targets: how far each cell is from them, and whether those that are filled
//! shut others off.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::rules::floor_graph::{Maze, Spot, Way};

const MOST_BYTES: usize = 48 << 20;

/// The state of the targets with some of them filled.
pub struct Filling {
    /// The filled ones, less those that would have to be emptied again to reach the rest.
    pub progress: u16,
    /// From each spot to the nearest empty target, round the filled ones.
    pub distances: Vec<u16>,
}

pub struct Packing<'a> {
    maze: &'a Maze,
    way: Way,
    pub targets: Vec<Spot>,
    sources: Vec<Spot>,
    /// From each spot to the nearest target, on an empty floor.
    pub nearest: Vec<u16>,
    fillings: FxHashMap<u64, Rc<Filling>>,
    /// One for each set of boxes that are frozen on goals, and so count as walls.
    matchings: FxHashMap<u64, Matching>,
    pub work: u64,
}

impl<'a> Packing<'a> {
    pub fn new(maze: &'a Maze, way: Way, sources: Vec<Spot>, targets: Vec<Spot>) -> Self {
        let nearest = maze.distances(way, targets.iter().copied(), &maze.blocked_by(&[]));
        Self {
            maze,
            way,
            targets,
            sources,
            nearest,
            fillings: FxHashMap::default(),
            matchings: FxHashMap::default(),
            work: 0,
        }
    }

    pub fn is_target(&self, spot: Spot) -> bool {
        self.nearest[usize::from(spot)] == 0
    }

    pub fn bytes(&self) -> usize {
        (self.fillings.len() + self.matchings.len() * self.targets.len()) * (2 * self.maze.size() + 64)
    }

    fn make_room(&mut self) {
        if self.bytes() > MOST_BYTES {
            self.fillings.clear();
            self.matchings.clear();
        }
    }

    /// The least sum of distances from boxes to targets. `None` if they cannot all have one.
    pub fn bound(&mut self, boxes: &[Spot], frozen: &[Spot]) -> Option<u32> {
        self.make_room();
        let (maze, way, targets) = (self.maze, self.way, &self.targets);
        self.work += boxes.len().pow(2) as u64 * 2;
        let matching = self.matchings.entry(maze.key(frozen, 0)).or_insert_with(|| {
            self.work += (maze.size() * targets.len() * 2) as u64;
            let (blocked, mut matching) = (maze.blocked_by(frozen), Matching::default());
            matching.fill(maze.size(), targets.iter(), |&target, visit| {
                maze.distances(way, [target].into_iter(), &blocked)
                    .into_iter()
                    .enumerate()
                    .for_each(|(spot, distance)| visit(spot, distance));
            });
            matching
        });
        matching.bound(boxes.iter().map(|&spot| spot.into()))
    }

    /// `key` stands for the filled targets, which `filled` lists only if they have not been seen.
    pub fn filling(&mut self, key: u64, filled: impl FnOnce() -> Vec<Spot>) -> Rc<Filling> {
        if let Some(known) = self.fillings.get(&key) {
            return Rc::clone(known);
        }
        let (maze, filled) = (self.maze, filled());
        let blocked = maze.blocked_by(&filled);
        let empty = || self.targets.iter().copied().filter(|&target| !blocked[usize::from(target)]);
        let back = if self.way == Way::Forward { Way::Backward } else { Way::Forward };
        let supplied = maze.distances(
            back,
            self.sources.iter().copied().filter(|&source| !blocked[usize::from(source)]),
            &blocked,
        );
        let shut_off = empty().filter(|&target| supplied[usize::from(target)] == u16::MAX).count();
        let progress = filled.len().saturating_sub(shut_off) as u16;
        let filling = Rc::new(Filling { progress, distances: maze.distances(self.way, empty(), &blocked) });
        self.work += 4 * maze.size() as u64;
        self.fillings.insert(key, Rc::clone(&filling));
        filling
    }
}
