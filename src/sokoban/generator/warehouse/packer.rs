//! A quick solver that works as a person does. Whenever a box has a clear run to the next goal of the packing
//! order, it is delivered there. Only when none has does the solver search, for the cheapest pushes that
//! clear a run.
//!
//! It is neither complete nor optimal. Its use is to show that a draft can be solved, and how much parking and
//! searching that takes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::delivery::{Delivery, RunFinder};
use super::draft::Draft;
use super::packing::{Packing, Progress};
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::transposition_table::{Position, TranspositionTable};
use crate::sokoban::generator::model::wide::resized;
use crate::sokoban::rules::moves::{Cell, Direction, Push};
use crate::sokoban::solver::deadlock::freeze::BitboardFreeze;

/// A push that delivers nothing costs 1, and this much more if it starts on another box or leads away from the
/// goal.
const BOX_CHANGE_COST: u32 = 1;
const BACKWARD_COST: u32 = 2;

/// A solution, and what it took to find it.
#[derive(Clone, Default)]
pub struct Packed {
    pub pushes: Vec<Push>,
    /// How often a box is moved and then left for another before it is delivered.
    pub parkings: u32,
    /// The deliveries that come after at least one parking since the delivery before.
    pub blocked_deliveries: u32,
    /// The parkings before the first delivery.
    pub opening_parkings: u32,
    /// The pushes outside deliveries that lead away from the goal.
    pub backward_pushes: u32,
    /// Those of them that come before the first delivery.
    pub opening_backward_pushes: u32,
    /// The positions expanded in which no box had a clear run.
    pub nodes: u32,
}

/// A trait, so that callers need not know the width of the bitboards.
pub trait Packer: Send {
    /// Solves a draft, expanding at most `max_nodes`. With fewer boxes than goals, it fills the first goals.
    fn solve(&mut self, draft: &Draft, packing: &Packing, max_nodes: u32) -> Option<Packed>;

    /// A measure of the time taken since the last call.
    fn take_steps(&mut self) -> usize;
}

pub fn packer(width: usize, height: usize) -> Box<dyn Packer> {
    match width * height {
        0..=128 => Box::new(BitboardPacker::<2>::new(width, height)),
        129..=256 => Box::new(BitboardPacker::<4>::new(width, height)),
        _ => Box::new(BitboardPacker::<8>::new(width, height)),
    }
}

/// How a position was reached.
#[derive(Clone, Copy)]
struct Arrival {
    parent: usize,
    progress: Progress,
    delivered: usize,
    cost: u32,
    /// Where the box that moved stood before, and where it stands now.
    from: Cell,
    to: Cell,
    /// The direction of a single push, or `None` for a delivery.
    direction: Option<Direction>,
    is_backward: bool,
}

struct BitboardPacker<const N: usize> {
    runs: RunFinder<N>,
    /// For each rank and one more, the goals of lower rank.
    goals_before: Vec<Bits<N>>,
    positions: TranspositionTable<N, Arrival>,
    /// For each number of boxes delivered, the positions to expand, cheapest first.
    open: Vec<BinaryHeap<Reverse<(u32, usize)>>>,
}

impl<const N: usize> BitboardPacker<N> {
    fn new(width: usize, height: usize) -> Self {
        let runs = RunFinder::new(Grid::new(width, height));
        Self { runs, goals_before: Vec::new(), positions: TranspositionTable::new(), open: Vec::new() }
    }

    /// Stores a position and returns its index, unless it is known already.
    fn add(&mut self, boxes: Bits<N>, player: Cell, data: Arrival) -> Option<usize> {
        let vacancy = self.positions.find(&boxes, player).err()?;
        let region = self.runs.flood(player, self.runs.floor & !boxes);
        Some(self.positions.insert(vacancy, Position { boxes, region, data }))
    }

    /// For each direction, the boxes not yet delivered that the player can push that way.
    fn pushable(&self, index: usize, packing: &Packing) -> [Bits<N>; 4] {
        let Position { boxes, region, data } = self.positions[index];
        let [first, second] = data.progress.map(|rank| self.goals_before[rank]);
        let delivered = first | second & !self.goals_before[packing.order.start()[1]];
        self.runs.grid.pushable(boxes & !delivered, region, self.runs.floor & !boxes)
    }

    fn find_delivery(&mut self, index: usize, packing: &Packing) -> Option<Delivery> {
        let Position { boxes, data, .. } = self.positions[index];
        self.runs.best_delivery(packing, data.progress, boxes, &self.pushable(index, packing))
    }

    /// `None` if the delivery leads to a known position.
    fn deliver(&mut self, parent: usize, packing: &Packing, delivery: &Delivery) -> Option<usize> {
        let Position { boxes, region, data: Arrival { mut progress, delivered, cost, .. } } =
            self.positions[parent];
        let (from, to) = (delivery.from, packing.order.goals[progress[delivery.room]]);
        progress[delivery.room] += 1;
        let delivered = delivered + 1;
        let data =
            Arrival { parent, progress, delivered, cost, from, to, direction: None, is_backward: false };
        match delivery.pushes.first() {
            Some(last) => self.add(boxes.without(from).with(to), last.from, data),
            None => Some(self.positions.insert_hidden(Position { boxes, region, data })),
        }
    }

    fn expand(&mut self, parent: usize, packing: &Packing, freeze: &BitboardFreeze<N>, goals: Bits<N>) {
        let Position { boxes, data: before, .. } = self.positions[parent];
        let (pushable, live) = (self.pushable(parent, packing), packing.live(before.progress));
        for direction in Direction::ALL {
            for from in pushable[direction as usize].cells() {
                let to = direction.neighbour(from, self.runs.grid.width);
                let moved = boxes.without(from).with(to);
                if !live.has(to) || freeze.is_deadlock(&self.runs.grid, moved, goals) {
                    continue;
                }
                let [near, far] = [from, to].map(|cell| {
                    let ranks = packing.order.next_ranks(before.progress);
                    ranks.map(|(_, rank)| packing.pushes(rank, cell, direction.opposite())).min()
                });
                let is_backward = far > near;
                let cost = before.cost
                    + 1
                    + BOX_CHANGE_COST * u32::from(from != before.to)
                    + BACKWARD_COST * u32::from(is_backward);
                let data =
                    Arrival { parent, cost, from, to, direction: Some(direction), is_backward, ..before };
                if let Some(index) = self.add(moved, from, data) {
                    self.open[before.delivered].push(Reverse((cost, index)));
                }
            }
        }
    }

    /// The solution that ends at a position. It is read backwards, so each delivery starts the counts of the
    /// opening afresh.
    fn trace(&mut self, mut index: usize, packing: &Packing, nodes: u32) -> Option<Packed> {
        let mut packed = Packed { nodes, ..Packed::default() };
        let mut next_from = None;
        while index != 0 {
            let Arrival { parent, from, to, direction, is_backward, .. } = self.positions[index].data;
            if let Some(direction) = direction {
                packed.pushes.push(Push { from, direction });
                packed.backward_pushes += u32::from(is_backward);
                packed.opening_backward_pushes += u32::from(is_backward);
                if next_from != Some(to) {
                    packed.parkings += 1;
                    packed.blocked_deliveries += u32::from(packed.opening_parkings == 0);
                    packed.opening_parkings += 1;
                }
            } else {
                packed.pushes.extend(self.find_delivery(parent, packing)?.pushes);
                (packed.opening_parkings, packed.opening_backward_pushes) = (0, 0);
            }
            (index, next_from) = (parent, Some(from));
        }
        packed.pushes.reverse();
        Some(packed)
    }
}

impl<const N: usize> Packer for BitboardPacker<N> {
    fn solve(&mut self, draft: &Draft, packing: &Packing, max_nodes: u32) -> Option<Packed> {
        let (boxes, count, mut goals) = (resized(draft.boxes), draft.boxes.count(), Bits::EMPTY);
        self.runs.floor = resized(draft.floor);
        self.goals_before = vec![goals];
        for &goal in &packing.order.goals {
            goals.insert(goal);
            self.goals_before.push(goals);
        }
        let freeze = BitboardFreeze::new(&self.runs.grid, self.runs.floor, resized(packing.live_at_start()));
        if freeze.is_deadlock(&self.runs.grid, boxes, goals) {
            return None;
        }
        self.positions.clear();
        self.open.resize(count, BinaryHeap::new());
        self.open.iter_mut().for_each(BinaryHeap::clear);
        let (progress, from, to) = (packing.order.start(), draft.player, draft.player);
        let start = Arrival {
            parent: 0,
            progress,
            delivered: 0,
            cost: 0,
            from,
            to,
            direction: None,
            is_backward: false,
        };
        let mut next = self.add(boxes, draft.player, start);
        let (mut nodes, mut turn) = (0, 0);
        loop {
            while let Some(index) = next.take() {
                if self.positions[index].data.delivered == count {
                    return self.trace(index, packing, nodes);
                }
                match self.find_delivery(index, packing) {
                    Some(delivery) => next = self.deliver(index, packing, &delivery),
                    None if nodes == max_nodes => return None,
                    None => {
                        nodes += 1;
                        self.expand(index, packing, &freeze, goals);
                    }
                }
            }
            // The furthest positions may all be deadlocks, so they get only every second turn.
            let is_open = |delivered: &usize| !self.open[*delivered].is_empty();
            let delivered = if nodes % 2 == 0 {
                (0..count).rfind(is_open)?
            } else {
                turn = (turn + 1..count).chain(0..=turn).find(is_open)?;
                turn
            };
            next = self.open[delivered].pop().map(|Reverse((_, index))| index);
        }
    }

    fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.runs.steps)
    }
}
