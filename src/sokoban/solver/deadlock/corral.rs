//! Corral deadlocks and PI-corral pruning.
//!
//! A corral is an area of floor that the player cannot reach, and its barrier is the boxes that enclose it. A
//! small search of the barrier alone can prove that the corral will never open. A PI-corral is no deadlock,
//! but it shows that only the pushes of its barrier need be tried.

use rustc_hash::FxHashSet;

use super::detector::DeadlockDetector;
use crate::sokoban::rules::floor_graph::{BoxMotion, FloodFill, FloorVertex, WALL};

/// The search of one corral gives up after this many positions.
const MAX_CORRAL_POSITIONS: usize = 150;
/// A corral with more boxes than this is not searched.
const MAX_CORRAL_BOXES: usize = 14;
/// The cache of results is emptied when it reaches this size.
const MAX_CACHED_CORRALS: usize = 1_000_000;

impl DeadlockDetector<'_> {
    /// Adds a vertex that the player cannot reach to the corral. A box joins the barrier. Floor joins the
    /// area, together with the floor connected to it, and the boxes around that join the barrier.
    fn add_to_corral(&mut self, vertex: FloorVertex, blocked: &[bool]) {
        if blocked[usize::from(vertex)] {
            return self.barrier.add(vertex);
        }
        let known = self.area.vertices.len();
        self.area.extend_from(self.graph, vertex, blocked);
        let beside = self.area.vertices[known..].iter().flat_map(|&vertex| self.graph.neighbours(vertex));
        beside
            .filter(|&vertex| vertex != WALL && blocked[usize::from(vertex)])
            .for_each(|vertex| self.barrier.add(vertex));
    }

    fn begin_corral(&mut self, vertex: FloorVertex, blocked: &[bool]) {
        self.area.clear();
        self.barrier.clear();
        self.add_to_corral(vertex, blocked);
    }

    /// Whether the corral still needs a push: a box of its barrier is off its goal, or there is an empty goal
    /// inside.
    fn is_unfinished(&self) -> bool {
        let is_goal = |vertex: &FloorVertex| self.is_goal[usize::from(*vertex)];
        !self.barrier.vertices.iter().all(is_goal) || self.area.vertices.iter().any(is_goal)
    }

    /// If the corral at `vertex` is a PI-corral, returns the number of pushes into it and its barrier.
    ///
    /// In a PI-corral, every possible push of a barrier box goes inward (I), and the player can make each of
    /// them now (P). If the corral is unfinished, one of those pushes must be made at some time and harms
    /// nothing outside, so it may as well be made first.
    pub fn pi_corral(
        &mut self,
        vertex: FloorVertex,
        blocked: &[bool],
        reach: &FloodFill,
    ) -> Option<(usize, &[FloorVertex])> {
        self.begin_corral(vertex, blocked);
        let (mut checked, mut pushes) = (0, 0);
        while let Some(&barrier) = self.barrier.vertices.get(checked) {
            checked += 1;
            for direction in 0..4 {
                let [player_cell, to, _] = self.graph.box_move(BoxMotion::Push, barrier, direction);
                if player_cell == WALL
                    || !self.is_live[usize::from(to)]
                    || self.barrier.has(to)
                    || self.barrier.has(player_cell)
                    || self.area.has(player_cell)
                {
                    continue;
                }
                match (reach.has(player_cell), reach.has(to)) {
                    (true, true) => return None,
                    (true, false) => {
                        pushes += usize::from(!blocked[usize::from(to)]);
                        self.add_to_corral(to, blocked);
                    }
                    (false, _) => self.add_to_corral(player_cell, blocked),
                }
            }
        }
        self.is_unfinished().then_some((pushes, &self.barrier.vertices))
    }

    /// Whether the boxes around the corral at `vertex` cannot be solved even with every other box taken away.
    /// The answer is cached.
    pub fn is_corral_deadlock(&mut self, vertex: FloorVertex, blocked: &[bool], reach: &FloodFill) -> bool {
        self.begin_corral(vertex, blocked);
        // Include the boxes that touch the barrier, since they may be what holds it in place.
        for index in 0..self.barrier.vertices.len() {
            let beside = self.graph.neighbours(self.barrier.vertices[index]);
            beside
                .into_iter()
                .filter(|&next| next != WALL && blocked[usize::from(next)])
                .for_each(|next| self.barrier.add(next));
        }
        let boxes = self.barrier.vertices.clone();
        if boxes.len() > MAX_CORRAL_BOXES || boxes.iter().all(|&vertex| self.is_goal[usize::from(vertex)]) {
            return false;
        }
        let mut only_barrier = self.graph.blocked_by(&boxes);
        let key =
            self.graph.zobrist_key(&boxes, self.walk.fill_from(self.graph, reach.vertices[0], &only_barrier));
        self.work += self.walk.vertices.len() as u64;
        if let Some(&known) = self.corral_cache.get(&key) {
            return known;
        }
        boxes.iter().for_each(|&vertex| only_barrier[usize::from(vertex)] = false);
        let is_corral_deadlock = self.search_corral(boxes, reach.vertices[0], &mut only_barrier);
        if self.corral_cache.len() == MAX_CACHED_CORRALS {
            self.corral_cache.clear();
        }
        self.corral_cache.insert(key, is_corral_deadlock);
        is_corral_deadlock
    }

    /// A depth-first search of pushes of `boxes`, which returns true only if it proves a deadlock. A box that
    /// is pushed clear of the corral is removed. The search gives up if the player gets in, if the boxes
    /// reach goals, or if it grows too large.
    fn search_corral(&mut self, boxes: Vec<FloorVertex>, player: FloorVertex, blocked: &mut [bool]) -> bool {
        let (graph, mut seen) = (self.graph, FxHashSet::default());
        let (mut open, mut frozen) = (vec![(boxes, player)], Vec::new());
        while let Some((boxes, player)) = open.pop() {
            boxes.iter().for_each(|&vertex| blocked[usize::from(vertex)] = true);
            let is_new = seen.insert(graph.zobrist_key(&boxes, self.walk.fill_from(graph, player, blocked)));
            self.work += self.walk.vertices.len() as u64;
            let is_open = self.area.vertices.iter().any(|&vertex| self.walk.has(vertex))
                && self
                    .area
                    .vertices
                    .iter()
                    .all(|&vertex| self.walk.has(vertex) || blocked[usize::from(vertex)]);
            if is_open
                || seen.len() > MAX_CORRAL_POSITIONS
                || boxes.iter().all(|&vertex| self.is_goal[usize::from(vertex)])
            {
                return false;
            }
            for (index, direction) in (0..boxes.len())
                .flat_map(|index| (0..4).map(move |direction| (index, direction)))
                .filter(|_| is_new)
            {
                let [player_cell, to, end] = graph.box_move(BoxMotion::Push, boxes[index], direction);
                if self.walk.has(player_cell) && !blocked[usize::from(to)] && self.is_live[usize::from(to)] {
                    let mut moved = boxes.clone();
                    moved[index] = to;
                    frozen.clone_from(&moved);
                    if self.retain_frozen(&mut frozen) {
                        let is_near = |vertex: FloorVertex| self.area.has(vertex) || self.barrier.has(vertex);
                        if !is_near(to)
                            && !graph.neighbours(to).into_iter().any(|vertex| self.area.has(vertex))
                            && !self.is_blocked_on_both_axes(to, blocked)
                        {
                            moved.swap_remove(index);
                        }
                        open.push((moved, end));
                    }
                }
            }
            boxes.iter().for_each(|&vertex| blocked[usize::from(vertex)] = false);
        }
        true
    }
}
