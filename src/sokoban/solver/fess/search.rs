//! A feature-space search (Shoham and Schaeffer, 2020) in one direction.
//!
//! A move takes one box anywhere that it can go. Each is filed under the position's features: its
//! progress at packing, and the number of separate areas of floor. The search goes round the files,
//! so a position that is best in any respect is soon taken up, however long the way to it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use rustc_hash::FxHashMap;

use super::packing::Packing;
use crate::sokoban::rules::floor_graph::{Maze, Reach, Spot, WALL, Way};
use crate::sokoban::rules::macro_moves::{Hauler, Leg};
use crate::sokoban::rules::moves::Push;
use crate::sokoban::solver::deadlock::corral::Pruner;

const ROOT: u32 = u32::MAX;

/// A box of a known position, and where it goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Move {
    /// The lowest is taken first.
    rank: Reverse<u32>,
    parent: u32,
    /// The moves so far that were not the best of their kind.
    strays: u16,
    from: Spot,
    to: Spot,
    player: Spot,
}

#[derive(Default)]
struct File {
    moves: BinaryHeap<Move>,
    /// Grows with each move taken, and the faster the less promising the file.
    waited: u32,
}

pub enum Step {
    /// A new position, with its key. Going forward the goal has every box on a target, and going
    /// backward it is the level's start.
    Reached {
        key: u64,
        is_goal: bool,
    },
    Nothing,
    Exhausted,
}

pub struct Explorer<'a> {
    maze: &'a Maze,
    pub way: Way,
    /// What a stray move counts for, against one push of distance.
    stray_price: u32,
    packing: Packing<'a>,
    roots: Vec<Spot>,
    start_key: u64,
    /// For each position: the move to it, and its boxes, all in one list.
    arrivals: Vec<Move>,
    all_boxes: Vec<Spot>,
    pub known: FxHashMap<u64, u32>,
    files: BTreeMap<(u16, u16), File>,
    agenda: Vec<(u16, u16)>,
    waiting: usize,
    // The position in hand.
    boxes: Vec<Spot>,
    blocked: Vec<bool>,
    reach: Reach,
    elsewhere: Reach,
    hauler: Hauler,
    offspring: Vec<((u16, u16), u32, Move)>,
    work: u64,
}

impl<'a> Explorer<'a> {
    pub fn new(maze: &'a Maze, way: Way, stray_price: u32, start: &[Spot], player: Spot) -> Self {
        let (roots, targets) =
            if way == Way::Forward { (start, &maze.goals[..]) } else { (&maze.goals[..], start) };
        let (blocked, mut reach) = (maze.blocked_by(roots), Reach::on(maze));
        let start_key = maze.key(start, reach.flood(maze, player, &maze.blocked_by(start)));
        reach.clear();
        let mut first = File::default();
        // Going backward, the player may have finished in any area.
        for player in maze.floor().filter(|&spot| {
            way == Way::Backward && !blocked[usize::from(spot)] || way == Way::Forward && spot == player
        }) {
            if !reach.has(player) {
                reach.spread(maze, player, &blocked);
                first.moves.push(Move {
                    rank: Reverse(0),
                    parent: ROOT,
                    strays: 0,
                    from: WALL,
                    to: WALL,
                    player,
                });
            }
        }
        Self {
            maze,
            way,
            stray_price,
            packing: Packing::new(maze, way, roots.to_vec(), targets.to_vec()),
            roots: roots.to_vec(),
            start_key,
            arrivals: Vec::new(),
            all_boxes: Vec::new(),
            known: FxHashMap::default(),
            waiting: first.moves.len(),
            files: BTreeMap::from([((0, 0), first)]),
            agenda: Vec::new(),
            boxes: Vec::new(),
            blocked: maze.blocked_by(&[]),
            reach,
            elsewhere: Reach::on(maze),
            hauler: Hauler::on(maze),
            offspring: Vec::new(),
            work: 0,
        }
    }

    /// In about the time that it takes to visit a spot.
    pub fn work(&self) -> u64 {
        self.work + self.packing.work
    }

    pub fn bytes(&self) -> usize {
        // Heaps and lists hold up to twice what they use.
        2 * ((self.waiting + self.arrivals.len()) * size_of::<Move>()
            + self.all_boxes.len() * size_of::<Spot>())
            + self.known.capacity() * 17
            + self.packing.bytes()
    }

    /// Each round takes one move for each degree of progress, mostly from the file with the fewest areas.
    fn next_move(&mut self) -> Option<Move> {
        if self.agenda.is_empty() {
            self.files.retain(|_, file| !file.moves.is_empty());
            let mut row = (u16::MAX, 0);
            for (&features, file) in &mut self.files {
                row = if row.0 == features.0 { (row.0, row.1 + 1) } else { (features.0, 0_u32) };
                file.waited += 1;
                if file.waited >= 1 << row.1.min(8) {
                    file.waited = 0;
                    self.agenda.push(features);
                }
            }
            self.agenda.reverse();
            self.work += self.files.len() as u64;
        }
        self.waiting -= 1;
        self.files.get_mut(&self.agenda.pop()?)?.moves.pop()
    }

    fn set_up(&mut self, parent: u32, from: Spot, to: Spot) {
        self.boxes.drain(..).for_each(|spot| self.blocked[usize::from(spot)] = false);
        let before = if parent == ROOT {
            &self.roots
        } else {
            &self.all_boxes[parent as usize * self.roots.len()..][..self.roots.len()]
        };
        self.boxes.extend(before.iter().map(|&spot| if spot == from { to } else { spot }));
        self.boxes.iter().for_each(|&spot| self.blocked[usize::from(spot)] = true);
    }

    pub fn step(&mut self, pruner: &mut Pruner<'_>) -> Step {
        let Some(arrival) = (self.waiting > 0).then(|| self.next_move()).flatten() else {
            return Step::Exhausted;
        };
        self.set_up(arrival.parent, arrival.from, arrival.to);
        let key = self.maze.key(&self.boxes, self.reach.flood(self.maze, arrival.player, &self.blocked));
        self.work += 40 + self.reach.spots.len() as u64;
        if self.known.contains_key(&key) {
            return Step::Nothing;
        }
        self.known.insert(key, self.arrivals.len() as u32);
        self.arrivals.push(arrival);
        self.all_boxes.extend(&self.boxes);
        let before = pruner.work;
        self.expand(arrival, pruner);
        self.work += pruner.work - before;
        let is_goal = match self.way {
            Way::Forward => self.boxes.iter().all(|&spot| self.packing.is_target(spot)),
            Way::Backward => key == self.start_key,
        };
        Step::Reached { key, is_goal }
    }

    /// A spot in each area that the player cannot reach.
    fn corrals(&mut self) -> Vec<Spot> {
        self.elsewhere.clear();
        let mut corrals = Vec::new();
        for spot in self.boxes.iter().flat_map(|&spot| self.maze.around(spot)) {
            if !self.blocked[usize::from(spot)] && !self.reach.has(spot) && !self.elsewhere.has(spot) {
                self.elsewhere.spread(self.maze, spot, &self.blocked);
                corrals.push(spot);
            }
        }
        self.work += 2 * self.maze.size() as u64;
        corrals
    }

    fn expand(&mut self, arrival: Move, pruner: &mut Pruner<'_>) -> Option<()> {
        let mut frozen = if self.way == Way::Forward { self.boxes.clone() } else { Vec::new() };
        pruner.keep_frozen(&mut frozen).then_some(())?;
        let bound = self.packing.bound(&self.boxes, &frozen)?;
        let corrals = self.corrals();
        let mut movable = (usize::MAX, self.boxes.clone());
        if self.way == Way::Forward {
            for &corral in &corrals {
                if let Some((pushes, fence)) = pruner
                    .inward_fence(corral, &self.blocked, &self.reach)
                    .filter(|found| found.0 < movable.0)
                {
                    movable = (pushes, fence.to_vec());
                }
            }
            let sides = self.maze.around(arrival.to);
            let near = sides.into_iter().chain((0..4).map(|side| self.maze.step(sides[side], side + 1)));
            self.elsewhere.clear();
            for spot in near.filter(|&spot| !self.blocked[usize::from(spot)] && !self.reach.has(spot)) {
                if !self.elsewhere.has(spot) {
                    self.elsewhere.spread(self.maze, spot, &self.blocked);
                    (!pruner.is_sealed(spot, &self.blocked, &self.reach)).then_some(())?;
                }
            }
        }
        self.offspring.clear();
        let areas = corrals.len() + 1;
        let progress =
            movable.1.into_iter().filter_map(|from| self.list_moves(from, areas, bound, pruner)).last()?;
        self.file_offspring(arrival, (progress, areas as u16));
        Some(())
    }

    fn haul(&mut self, from: Spot) {
        let (reach, nearest) = (&self.reach, &self.packing.nearest);
        self.hauler.haul(
            self.maze,
            self.way,
            from,
            &self.blocked,
            |spot| reach.has(spot),
            |spot| nearest[usize::from(spot)] < u16::MAX,
        );
    }

    /// Adds each move of one box to `offspring`. Returns the progress of the position in hand, if the box can move.
    fn list_moves(&mut self, from: Spot, areas: usize, bound: u32, pruner: &mut Pruner<'_>) -> Option<u16> {
        let (maze, way) = (self.maze, self.way);
        let can_shove = |direction| {
            let [stance, to, end] = maze.shove(way, from, direction);
            self.reach.has(stance)
                && !self.blocked[usize::from(to)]
                && (end == from || !self.blocked[usize::from(end)])
                && self.packing.nearest[usize::from(to)] < u16::MAX
        };
        (0..4).any(can_shove).then_some(())?;
        self.blocked[usize::from(from)] = false;
        self.haul(from);
        self.work += (3 * self.reach.spots.len() + 12 * self.hauler.legs.len()) as u64;

        let packed: Vec<Spot> =
            self.boxes.iter().copied().filter(|&spot| spot != from && self.packing.is_target(spot)).collect();
        let key = maze.key(&packed, WALL);
        let without = self.packing.filling(key, || packed.clone());
        let progress_on = |packing: &mut Packing<'_>, spot: Spot| {
            if packing.is_target(spot) {
                packing.filling(key ^ maze.box_key(spot), || [&packed[..], &[spot]].concat()).progress
            } else {
                without.progress
            }
        };
        let away = |packing: &Packing<'_>, spot: Spot| {
            i64::from(
                without.distances[usize::from(spot)]
                    .min(packing.nearest[usize::from(spot)].saturating_add(10)),
            )
        };
        let other_areas = areas - self.hauler.areas_round(maze, from);
        let (first, mut frozen) = (self.offspring.len(), Vec::new());
        for index in 0..self.hauler.legs.len() {
            let leg = self.hauler.legs[index];
            // Legs that leave the player on the same side come to the same position.
            let player = maze.step(leg.spot, self.hauler.area_after(maze, way, leg));
            if self.offspring[first..]
                .iter()
                .rev()
                .take(24)
                .any(|other| (other.2.to, other.2.player) == (leg.spot, player))
            {
                continue;
            }
            if way == Way::Forward
                && !self.packing.is_target(leg.spot)
                && pruner.may_be_frozen(leg.spot, &self.blocked)
            {
                frozen.clear();
                frozen.extend(self.boxes.iter().map(|&spot| if spot == from { leg.spot } else { spot }));
                if !pruner.keep_frozen(&mut frozen) {
                    continue;
                }
            }
            let features = (
                progress_on(&mut self.packing, leg.spot),
                (other_areas + self.hauler.areas_round(maze, leg.spot)) as u16,
            );
            let distance =
                (i64::from(bound) + away(&self.packing, leg.spot) - away(&self.packing, from)).max(0) as u32;
            let parent = self.arrivals.len() as u32 - 1;
            self.offspring.push((
                features,
                distance,
                Move { rank: Reverse(0), parent, strays: 0, from, to: leg.spot, player },
            ));
        }
        self.blocked[usize::from(from)] = true;
        Some(progress_on(&mut self.packing, from))
    }

    /// The best move for packing and the best for opening the floor up are no strays.
    fn file_offspring(&mut self, arrival: Move, (progress, areas): (u16, u16)) {
        let best = |improves: &dyn Fn((u16, u16)) -> bool| {
            let improving = self.offspring.iter().enumerate().filter(|(_, child)| improves(child.0));
            improving
                .min_by_key(|(_, (features, distance, _))| (Reverse(features.0), features.1, *distance))
                .map(|(index, _)| index)
        };
        let advised = [
            best(&|child| child.0 > progress && child.1 <= areas),
            best(&|child| child.0 > progress),
            best(&|child| child.0 >= progress && child.1 < areas),
        ];
        let is_forced = self.offspring.len() <= 2;
        for (index, &(features, distance, child)) in self.offspring.iter().enumerate() {
            let strays =
                arrival.strays.saturating_add(u16::from(!is_forced && !advised.contains(&Some(index))));
            let rank = Reverse(distance.saturating_add(self.stray_price * u32::from(strays)));
            self.files.entry(features).or_default().moves.push(Move { rank, strays, ..child });
        }
        self.waiting += self.offspring.len();
        self.work += 10 * self.offspring.len() as u64;
    }

    /// The pushes between the start or the goal, whichever this began from, and a known position,
    /// in the order of play.
    pub fn pushes(&mut self, mut position: u32) -> Vec<Push> {
        let (maze, mut hauls) = (self.maze, Vec::new());
        while let Some(&Move { parent, from, to, player, .. }) =
            self.arrivals.get(position as usize).filter(|arrival| arrival.parent != ROOT)
        {
            self.set_up(parent, WALL, WALL);
            self.reach.flood(maze, self.arrivals[parent as usize].player, &self.blocked);
            self.blocked[usize::from(from)] = false;
            self.haul(from);
            let is_it = |leg: &&Leg| {
                leg.spot == to && maze.step(to, self.hauler.area_after(maze, self.way, **leg)) == player
            };
            hauls.extend(self.hauler.legs.iter().find(is_it).map(|&leg| self.hauler.trail(leg)));
            position = parent;
        }
        // The last haul came first. Played forward, a run of pulls is undone from its end.
        if self.way == Way::Forward {
            hauls.reverse()
        } else {
            hauls.iter_mut().for_each(|haul| haul.reverse())
        }
        hauls.iter().flatten().map(|leg| leg.push(maze, self.way)).collect()
    }
}
