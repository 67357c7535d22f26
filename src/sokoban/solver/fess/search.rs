//! A feature-space search (Shoham and Schaeffer, 2020) in one direction.
//!
//! A move takes one box anywhere that it can go. Each is filed under the position's features: its
//! progress at packing, and the number of separate areas of floor. The search goes round the files,
//! so a position that is best in any respect is soon taken up, however long the way to it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::packing::TargetPacking;
use crate::sokoban::rules::floor_graph::{BoxMotion, FloodFill, FloorGraph, FloorVertex, WALL};
use crate::sokoban::rules::macro_moves::{MacroMoves, MacroStep};
use crate::sokoban::rules::moves::Push;
use crate::sokoban::solver::deadlock::detector::DeadlockDetector;

const ROOT: u32 = u32::MAX;
/// A feature cell waits at most 2 to this power rounds for its turn.
const MAX_WAIT_EXPONENT: u32 = 8;
/// The most that going round filled targets adds to a box's distance. It keeps the distance finite where they block the way.
const MAX_PACKING_DETOUR: u16 = 10;
/// How many of the latest children are searched for a duplicate. One that is missed is caught when it is expanded.
const DUPLICATE_WINDOW: usize = 24;

/// A position's place in the feature space: its packing progress, and its number of separate areas of floor (connectivity).
type Features = (u16, u16);

/// A move of the position that is being expanded, before it is ranked and queued.
#[derive(Clone, Copy)]
struct Child {
    features: Features,
    /// An estimate of the pushes that are left after the move.
    distance: u32,
    queued: QueuedMove,
}

/// A box of a known position, and where it goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct QueuedMove {
    /// The lowest is taken first.
    rank: Reverse<u32>,
    parent: u32,
    /// The moves so far that were not the best of their kind.
    unadvised_moves: u16,
    from: FloorVertex,
    to: FloorVertex,
    player: FloorVertex,
}

#[derive(Default)]
struct FeatureCell {
    moves: BinaryHeap<QueuedMove>,
    /// Grows with each move taken, and the faster the less promising the file.
    rounds_waited: u32,
}

pub enum Expansion {
    /// A new position, with its key. Going forward the goal has every box on a target, and going
    /// backward it is the level's start.
    Reached {
        key: u64,
        is_goal: bool,
    },
    Duplicate,
    Exhausted,
}

pub struct FessSearch<'a> {
    graph: &'a FloorGraph,
    pub motion: BoxMotion,
    /// What a stray move counts for, against one push of distance.
    unadvised_cost: u32,
    packing: TargetPacking<'a>,
    roots: Vec<FloorVertex>,
    start_key: u64,
    /// For each position: the move to it, and its boxes, all in one list.
    arrivals: Vec<QueuedMove>,
    all_boxes: Vec<FloorVertex>,
    pub visited: FxHashMap<u64, u32>,
    cells: BTreeMap<Features, FeatureCell>,
    round: Vec<Features>,
    queued: usize,
    // The position in hand.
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

    /// In about the time that it takes to visit a spot.
    pub fn work(&self) -> u64 {
        self.work + self.packing.work
    }

    pub fn bytes(&self) -> usize {
        // Heaps and lists hold up to twice what they use.
        2 * ((self.queued + self.arrivals.len()) * size_of::<QueuedMove>()
            + self.all_boxes.len() * size_of::<FloorVertex>())
            + self.visited.capacity() * 17
            + self.packing.bytes()
    }

    /// Each round takes one move for each degree of progress, mostly from the file with the fewest areas.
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

    /// A spot in each area that the player cannot reach.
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

    fn expand(&mut self, arrival: QueuedMove, deadlocks: &mut DeadlockDetector<'_>) -> Option<()> {
        let mut frozen = if self.motion == BoxMotion::Push { self.boxes.clone() } else { Vec::new() };
        deadlocks.retain_frozen(&mut frozen).then_some(())?;
        let bound = self.packing.bound(&self.boxes, &frozen)?;
        let corrals = self.corrals();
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

    /// Adds each move of one box to `children`. Returns the progress of the position in hand, if the box can move.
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
            // Legs that leave the player on the same side come to the same position.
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

    /// The best move for packing and the best for opening the floor up are no strays.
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

    /// The pushes between the start or the goal, whichever this began from, and a known position,
    /// in the order of play.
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
        // The last haul came first. Played forward, a run of pulls is undone from its end.
        if self.motion == BoxMotion::Push {
            paths.reverse()
        } else {
            paths.iter_mut().for_each(|path| path.reverse())
        }
        paths.iter().flatten().map(|step| step.push(graph, self.motion)).collect()
    }
}
