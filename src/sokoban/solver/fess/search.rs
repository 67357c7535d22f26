//! One feature-space search (FESS), forward or backward.
//!
//! Its moves are macro moves, which take one box anywhere that it can go. Each is queued in a cell of the
//! feature space, by two features of the position that it leads to: packing, which counts the boxes that are
//! on targets, and connectivity, which counts the separate areas of floor. The search takes a move from each
//! cell in turn, so a position that is best in any respect is soon expanded, however long the way to it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::packing::TargetPacking;
use crate::sokoban::rules::floor_graph::{BoxMotion, FloodFill, FloorGraph, FloorVertex, WALL};
use crate::sokoban::rules::macro_moves::{MacroMoves, MacroStep};
use crate::sokoban::rules::moves::Push;
use crate::sokoban::solver::deadlock::detector::DeadlockDetector;

/// The parent of a starting position.
const ROOT: u32 = u32::MAX;
/// A feature cell waits at most 2 to this power rounds for its turn.
const MAX_WAIT_EXPONENT: u32 = 8;
/// The most that going round filled targets adds to a box's distance. It keeps the distance finite where they
/// block the way.
const MAX_PACKING_DETOUR: u16 = 10;
/// How many of the latest children are searched for a duplicate. One that is missed is caught when it is
/// expanded.
const DUPLICATE_WINDOW: usize = 24;

/// A position's place in the feature space: its packing progress, and its number of separate areas of floor
/// (connectivity).
type Features = (u16, u16);

/// A move of the position that is being expanded, before it is ranked and queued.
#[derive(Clone, Copy)]
struct Child {
    features: Features,
    /// An estimate of the pushes that are left after the move.
    distance: u32,
    queued: QueuedMove,
}

/// A macro move: which box of which visited position moves where, and where the player ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct QueuedMove {
    /// The move with the lowest rank is taken first.
    rank: Reverse<u32>,
    parent: u32,
    /// How many moves on the path, this one included, no advisor recommended. FESS calls this the weight.
    unadvised_moves: u16,
    from: FloorVertex,
    to: FloorVertex,
    player: FloorVertex,
}

/// The queued moves that lead to positions with the same features.
#[derive(Default)]
struct FeatureCell {
    moves: BinaryHeap<QueuedMove>,
    /// The number of rounds since a move was last taken from this cell.
    rounds_waited: u32,
}

/// The result of one step of the search.
pub enum Expansion {
    /// A new position was reached, with this Zobrist key. The goal of a forward search is every box on a
    /// target, and that of a backward search is the level's start.
    Reached { key: u64, is_goal: bool },
    /// The move led to a position that had been visited already.
    Duplicate,
    /// No moves are left.
    Exhausted,
}

pub struct FessSearch<'a> {
    graph: &'a FloorGraph,
    pub motion: BoxMotion,
    /// What each unadvised move adds to a rank, in pushes of distance.
    unadvised_cost: u32,
    packing: TargetPacking<'a>,
    /// The boxes that the search starts from: the level's own going forward, and boxes on all the goals going
    /// backward.
    roots: Vec<FloorVertex>,
    start_key: u64,
    /// For each visited position, the move that led to it.
    arrivals: Vec<QueuedMove>,
    /// The boxes of each visited position, one position after another.
    all_boxes: Vec<FloorVertex>,
    /// The transposition table of this search: the index of each visited position, by its Zobrist key.
    pub visited: FxHashMap<u64, u32>,
    cells: BTreeMap<Features, FeatureCell>,
    /// The cells that have yet to give a move in this round. The next one is last.
    round: Vec<Features>,
    /// The number of moves in all the cells.
    queued: usize,
    // The position that is being expanded, and scratch space for expanding it.
    boxes: Vec<FloorVertex>,
    blocked: Vec<bool>,
    reach: FloodFill,
    corral_fill: FloodFill,
    macro_moves: MacroMoves,
    children: Vec<Child>,
    work: u64,
}

impl<'a> FessSearch<'a> {
    pub fn new(
        graph: &'a FloorGraph,
        motion: BoxMotion,
        unadvised_cost: u32,
        start: &[FloorVertex],
        player: FloorVertex,
    ) -> Self {
        let (roots, targets) =
            if motion == BoxMotion::Push { (start, &graph.goals[..]) } else { (&graph.goals[..], start) };
        let (blocked, mut reach) = (graph.blocked_by(roots), FloodFill::new(graph));
        let start_key = graph.zobrist_key(start, reach.fill_from(graph, player, &graph.blocked_by(start)));
        reach.clear();
        let mut first = FeatureCell::default();
        // Going backward, the player may have finished in any area.
        for player in graph.floor().filter(|&vertex| {
            motion == BoxMotion::Pull && !blocked[usize::from(vertex)]
                || motion == BoxMotion::Push && vertex == player
        }) {
            if !reach.has(player) {
                reach.extend_from(graph, player, &blocked);
                first.moves.push(QueuedMove {
                    rank: Reverse(0),
                    parent: ROOT,
                    unadvised_moves: 0,
                    from: WALL,
                    to: WALL,
                    player,
                });
            }
        }
        Self {
            graph,
            motion,
            unadvised_cost,
            packing: TargetPacking::new(graph, motion, roots.to_vec(), targets.to_vec()),
            roots: roots.to_vec(),
            start_key,
            arrivals: Vec::new(),
            all_boxes: Vec::new(),
            visited: FxHashMap::default(),
            queued: first.moves.len(),
            cells: BTreeMap::from([((0, 0), first)]),
            round: Vec::new(),
            boxes: Vec::new(),
            blocked: graph.blocked_by(&[]),
            reach,
            corral_fill: FloodFill::new(graph),
            macro_moves: MacroMoves::new(graph),
            children: Vec::new(),
            work: 0,
        }
    }

    /// The work done so far. One unit is about the time that it takes to visit a vertex.
    pub fn work(&self) -> u64 {
        self.work + self.packing.work
    }

    /// An estimate of the memory in use.
    pub fn bytes(&self) -> usize {
        // Heaps and vectors allocate up to twice what they use. An entry of the hash map takes 17 bytes.
        2 * ((self.queued + self.arrivals.len()) * size_of::<QueuedMove>()
            + self.all_boxes.len() * size_of::<FloorVertex>())
            + self.visited.capacity() * 17
            + self.packing.bytes()
    }

    /// Takes the best move of the next cell in the round. Among cells with the same packing progress, the one
    /// with the fewest areas is in every round, the next in every second round, the next in every fourth, and
    /// so on.
    fn next_move(&mut self) -> Option<QueuedMove> {
        if self.round.is_empty() {
            self.cells.retain(|_, cell| !cell.moves.is_empty());
            let mut row = (u16::MAX, 0);
            for (&features, cell) in &mut self.cells {
                row = if row.0 == features.0 { (row.0, row.1 + 1) } else { (features.0, 0_u32) };
                cell.rounds_waited += 1;
                if cell.rounds_waited >= 1 << row.1.min(MAX_WAIT_EXPONENT) {
                    cell.rounds_waited = 0;
                    self.round.push(features);
                }
            }
            self.round.reverse();
            self.work += self.cells.len() as u64;
        }
        self.queued -= 1;
        self.cells.get_mut(&self.round.pop()?)?.moves.pop()
    }

    /// Sets `boxes` and `blocked` to the position `parent`, with its box on `from` moved to `to`.
    fn load_position(&mut self, parent: u32, from: FloorVertex, to: FloorVertex) {
        self.boxes.drain(..).for_each(|vertex| self.blocked[usize::from(vertex)] = false);
        let before = if parent == ROOT {
            &self.roots
        } else {
            &self.all_boxes[parent as usize * self.roots.len()..][..self.roots.len()]
        };
        self.boxes.extend(before.iter().map(|&vertex| if vertex == from { to } else { vertex }));
        self.boxes.iter().for_each(|&vertex| self.blocked[usize::from(vertex)] = true);
    }

    /// Makes the next queued move and, if the position is new, queues its moves.
    pub fn step(&mut self, deadlocks: &mut DeadlockDetector<'_>) -> Expansion {
        let Some(arrival) = (self.queued > 0).then(|| self.next_move()).flatten() else {
            return Expansion::Exhausted;
        };
        self.load_position(arrival.parent, arrival.from, arrival.to);
        let key = self
            .graph
            .zobrist_key(&self.boxes, self.reach.fill_from(self.graph, arrival.player, &self.blocked));
        self.work += 40 + self.reach.vertices.len() as u64;
        if self.visited.contains_key(&key) {
            return Expansion::Duplicate;
        }
        self.visited.insert(key, self.arrivals.len() as u32);
        self.arrivals.push(arrival);
        self.all_boxes.extend(&self.boxes);
        let before = deadlocks.work;
        self.expand(arrival, deadlocks);
        self.work += deadlocks.work - before;
        let is_goal = match self.motion {
            BoxMotion::Push => self.boxes.iter().all(|&vertex| self.packing.is_target(vertex)),
            BoxMotion::Pull => key == self.start_key,
        };
        Expansion::Reached { key, is_goal }
    }

    /// One vertex of each corral, which is an area of floor that the player cannot reach.
    fn corrals(&mut self) -> Vec<FloorVertex> {
        self.corral_fill.clear();
        let mut corrals = Vec::new();
        for vertex in self.boxes.iter().flat_map(|&vertex| self.graph.neighbours(vertex)) {
            if !self.blocked[usize::from(vertex)] && !self.reach.has(vertex) && !self.corral_fill.has(vertex)
            {
                self.corral_fill.extend_from(self.graph, vertex, &self.blocked);
                corrals.push(vertex);
            }
        }
        self.work += 2 * self.graph.size() as u64;
        corrals
    }

    /// Queues the moves of the loaded position. `None` if it is a deadlock or has no moves.
    fn expand(&mut self, arrival: QueuedMove, deadlocks: &mut DeadlockDetector<'_>) -> Option<()> {
        let mut frozen = if self.motion == BoxMotion::Push { self.boxes.clone() } else { Vec::new() };
        deadlocks.retain_frozen(&mut frozen).then_some(())?;
        let bound = self.packing.bound(&self.boxes, &frozen)?;
        let corrals = self.corrals();
        // The boxes whose moves are tried: all of them, or only the barrier of the PI-corral with the fewest
        // pushes.
        let mut movable = (usize::MAX, self.boxes.clone());
        if self.motion == BoxMotion::Push {
            for &corral in &corrals {
                if let Some((pushes, barrier)) = deadlocks
                    .pi_corral(corral, &self.blocked, &self.reach)
                    .filter(|found| found.0 < movable.0)
                {
                    movable = (pushes, barrier.to_vec());
                }
            }
            // Only the corrals next to the box that has just moved are searched for a deadlock.
            let sides = self.graph.neighbours(arrival.to);
            let near =
                sides.into_iter().chain((0..4).map(|side| self.graph.neighbour(sides[side], side + 1)));
            self.corral_fill.clear();
            for vertex in near.filter(|&vertex| !self.blocked[usize::from(vertex)] && !self.reach.has(vertex))
            {
                if !self.corral_fill.has(vertex) {
                    self.corral_fill.extend_from(self.graph, vertex, &self.blocked);
                    (!deadlocks.is_corral_deadlock(vertex, &self.blocked, &self.reach)).then_some(())?;
                }
            }
        }
        self.children.clear();
        let areas = corrals.len() + 1;
        let progress =
            movable.1.into_iter().filter_map(|from| self.list_moves(from, areas, bound, deadlocks)).last()?;
        self.queue_children(arrival, (progress, areas as u16));
        Some(())
    }

    fn generate_macro_moves(&mut self, from: FloorVertex) {
        let (reach, nearest) = (&self.reach, &self.packing.nearest);
        self.macro_moves.generate(
            self.graph,
            self.motion,
            from,
            &self.blocked,
            |vertex| reach.has(vertex),
            |vertex| nearest[usize::from(vertex)] < u16::MAX,
        );
    }

    /// Adds each macro move of the box on `from` to `children`. Returns the packing progress of the loaded
    /// position, or `None` if that box cannot move.
    fn list_moves(
        &mut self,
        from: FloorVertex,
        areas: usize,
        bound: u32,
        deadlocks: &mut DeadlockDetector<'_>,
    ) -> Option<u16> {
        let (graph, motion) = (self.graph, self.motion);
        let can_move = |direction| {
            let [player_cell, to, end] = graph.box_move(motion, from, direction);
            self.reach.has(player_cell)
                && !self.blocked[usize::from(to)]
                && (end == from || !self.blocked[usize::from(end)])
                && self.packing.nearest[usize::from(to)] < u16::MAX
        };
        (0..4).any(can_move).then_some(())?;
        self.blocked[usize::from(from)] = false;
        self.generate_macro_moves(from);
        self.work += (3 * self.reach.vertices.len() + 12 * self.macro_moves.steps.len()) as u64;

        let packed: Vec<FloorVertex> = self
            .boxes
            .iter()
            .copied()
            .filter(|&vertex| vertex != from && self.packing.is_target(vertex))
            .collect();
        let key = graph.zobrist_key(&packed, WALL);
        let without = self.packing.state(key, || packed.clone());
        let progress_on = |packing: &mut TargetPacking<'_>, vertex: FloorVertex| {
            if packing.is_target(vertex) {
                packing
                    .state(key ^ graph.zobrist_box_key(vertex), || [&packed[..], &[vertex]].concat())
                    .progress
            } else {
                without.progress
            }
        };
        let distance_of = |packing: &TargetPacking<'_>, vertex: FloorVertex| {
            i64::from(
                without.distances[usize::from(vertex)]
                    .min(packing.nearest[usize::from(vertex)].saturating_add(MAX_PACKING_DETOUR)),
            )
        };
        let other_areas = areas - self.macro_moves.areas_around(graph, from);
        let (first, mut frozen) = (self.children.len(), Vec::new());
        for index in 0..self.macro_moves.steps.len() {
            let step = self.macro_moves.steps[index];
            // Steps that leave the box on the same vertex and the player in the same area lead to the same
            // position.
            let player = graph.neighbour(step.vertex, self.macro_moves.area_after(graph, motion, step));
            if self.children[first..]
                .iter()
                .rev()
                .take(DUPLICATE_WINDOW)
                .any(|other| (other.queued.to, other.queued.player) == (step.vertex, player))
            {
                continue;
            }
            if motion == BoxMotion::Push
                && !self.packing.is_target(step.vertex)
                && deadlocks.may_be_frozen(step.vertex, &self.blocked)
            {
                frozen.clear();
                frozen.extend(
                    self.boxes.iter().map(|&vertex| if vertex == from { step.vertex } else { vertex }),
                );
                if !deadlocks.retain_frozen(&mut frozen) {
                    continue;
                }
            }
            let features = (
                progress_on(&mut self.packing, step.vertex),
                (other_areas + self.macro_moves.areas_around(graph, step.vertex)) as u16,
            );
            let distance = (i64::from(bound) + distance_of(&self.packing, step.vertex)
                - distance_of(&self.packing, from))
            .max(0) as u32;
            let parent = self.arrivals.len() as u32 - 1;
            let queued =
                QueuedMove { rank: Reverse(0), parent, unadvised_moves: 0, from, to: step.vertex, player };
            self.children.push(Child { features, distance, queued });
        }
        self.blocked[usize::from(from)] = true;
        Some(progress_on(&mut self.packing, from))
    }

    /// Queues each child in its feature cell. Moves that an advisor recommends (packing, connectivity) add no
    /// weight, so FESS tries them first. Nor do the moves of a position that has only one or two.
    fn queue_children(&mut self, arrival: QueuedMove, (progress, areas): Features) {
        let best = |improves: &dyn Fn(Features) -> bool| {
            let improving = self.children.iter().enumerate().filter(|(_, child)| improves(child.features));
            improving
                .min_by_key(|(_, Child { features, distance, .. })| {
                    (Reverse(features.0), features.1, *distance)
                })
                .map(|(index, _)| index)
        };
        let advised = [
            best(&|(new_progress, new_areas)| new_progress > progress && new_areas <= areas),
            best(&|(new_progress, _)| new_progress > progress),
            best(&|(new_progress, new_areas)| new_progress >= progress && new_areas < areas),
        ];
        let is_forced = self.children.len() <= 2;
        for (index, &Child { features, distance, queued }) in self.children.iter().enumerate() {
            let unadvised_moves = arrival
                .unadvised_moves
                .saturating_add(u16::from(!is_forced && !advised.contains(&Some(index))));
            let rank = Reverse(distance.saturating_add(self.unadvised_cost * u32::from(unadvised_moves)));
            self.cells.entry(features).or_default().moves.push(QueuedMove {
                rank,
                unadvised_moves,
                ..queued
            });
        }
        self.queued += self.children.len();
        self.work += 10 * self.children.len() as u64;
    }

    /// The pushes that join a visited position to where this search began, in the order in which a player
    /// makes them.
    pub fn pushes(&mut self, mut position: u32) -> Vec<Push> {
        let (graph, mut paths) = (self.graph, Vec::new());
        while let Some(&QueuedMove { parent, from, to, player, .. }) =
            self.arrivals.get(position as usize).filter(|arrival| arrival.parent != ROOT)
        {
            self.load_position(parent, WALL, WALL);
            self.reach.fill_from(graph, self.arrivals[parent as usize].player, &self.blocked);
            self.blocked[usize::from(from)] = false;
            self.generate_macro_moves(from);
            let is_last_step = |step: &&MacroStep| {
                step.vertex == to
                    && graph.neighbour(to, self.macro_moves.area_after(graph, self.motion, **step)) == player
            };
            paths.extend(
                self.macro_moves.steps.iter().find(is_last_step).map(|&step| self.macro_moves.path_to(step)),
            );
            position = parent;
        }
        // The paths were collected from the last to the first. That is already the order of play for pulls,
        // but each run of pulls is undone from its end.
        if self.motion == BoxMotion::Push {
            paths.reverse()
        } else {
            paths.iter_mut().for_each(|path| path.reverse())
        }
        paths.iter().flatten().map(|step| step.push(graph, self.motion)).collect()
    }
}
