//! A quick solver that works as a person does. Whenever a box has a clear run to the next goal of the packing
//! order, it is *delivered* there. Only when none has does the solver search, for the cheapest pushes that
//! clear a run.
//!
//! It is neither complete nor optimal. Its use is to show that a draft can be solved, and how much parking and
//! searching that takes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::draft::Draft;
use super::packing::Packing;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::lone_box::directions;
use crate::sokoban::bitboards::transposition_table::{Position, TranspositionTable};
use crate::sokoban::generator::model::wide::resized;
use crate::sokoban::rules::moves::{Cell, Direction, Push};
use crate::sokoban::solver::deadlock::freeze::BitboardFreeze;

/// A push that delivers nothing costs 1, and this much more if it starts on another box or leads away from the
/// goal.
const BOX_CHANGE_COST: u32 = 1;
const BACKWARD_COST: u32 = 2;
/// A flood, with the handling of the position that it belongs to, takes as long as trying this many pushes.
const STEPS_PER_FLOODED_WORD: usize = 6;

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
    stage: usize,
    cost: u32,
    /// Where the box that moved stood before, and where it stands now.
    from: Cell,
    to: Cell,
    /// The direction of a single push, or `None` for a delivery.
    direction: Option<Direction>,
    is_backward: bool,
}

struct BitboardPacker<const N: usize> {
    grid: Grid<N>,
    floor: Bits<N>,
    /// For each stage, the goals that are filled.
    packed: Vec<Bits<N>>,
    positions: TranspositionTable<N, Arrival>,
    /// For each stage, the positions to expand, cheapest first.
    open: Vec<BinaryHeap<Reverse<(u32, usize)>>>,
    /// The pushes of the latest delivery, last first.
    run: Vec<Push>,
    /// In the search for a run: the floor without the other boxes, and for each direction the cells from which
    /// the box has been pushed that way.
    free: Bits<N>,
    tried: [Bits<N>; 4],
    /// A measure of the time taken, in pushes tried.
    steps: usize,
}

impl<const N: usize> BitboardPacker<N> {
    fn new(width: usize, height: usize) -> Self {
        Self {
            grid: Grid::new(width, height),
            floor: Bits::EMPTY,
            packed: Vec::new(),
            positions: TranspositionTable::new(),
            open: Vec::new(),
            run: Vec::new(),
            free: Bits::EMPTY,
            tried: [Bits::EMPTY; 4],
            steps: 0,
        }
    }

    #[inline(never)]
    fn flood(&mut self, start: Cell, free: Bits<N>) -> Bits<N> {
        self.steps += STEPS_PER_FLOODED_WORD * N;
        self.grid.flood(start, free)
    }

    /// Stores a position and returns its index, unless it is known already.
    fn add(&mut self, boxes: Bits<N>, player: Cell, data: Arrival) -> Option<usize> {
        let vacancy = self.positions.find(&boxes, player).err()?;
        let region = self.flood(player, self.floor & !boxes);
        Some(self.positions.insert(vacancy, Position { boxes, region, data }))
    }

    /// Finds the box that is to be delivered from a position, if any can be, and leaves its pushes in `run`.
    fn find_delivery(&mut self, index: usize, packing: &Packing) -> Option<Cell> {
        let Position { boxes, region, data: Arrival { stage, .. } } = self.positions[index];
        self.run.clear();
        let goal = packing.order[stage];
        if boxes.has(goal) {
            return Some(goal);
        }
        let pushable = self.grid.pushable(boxes & !self.packed[stage], region, self.floor & !boxes);
        let mut best: Option<(i32, Cell, Vec<Push>)> = None;
        for direction in Direction::ALL {
            for cell in pushable[direction as usize].cells() {
                if packing.onward(stage, cell) >> direction as u8 & 1 == 0 {
                    continue;
                }
                (self.free, self.tried) = (self.floor & !boxes.without(cell), [Bits::EMPTY; 4]);
                if self.find_run(packing, stage, Push { from: cell, direction }) {
                    let gain = packing.gain_by_waiting(stage, cell);
                    if best.as_ref().is_none_or(|best| gain < best.0) {
                        best = Some((gain, cell, self.run.clone()));
                    }
                    self.run.clear();
                }
            }
        }
        let (_, cell, run) = best?;
        self.run = run;
        Some(cell)
    }

    /// A depth-first search for a way to the stage's goal that starts with a legal push, and is as short as if
    /// no other box were loose.
    fn find_run(&mut self, packing: &Packing, stage: usize, push: Push) -> bool {
        let (width, last) = (self.grid.width, push.direction);
        let cell = last.neighbour(push.from, width);
        self.tried[last as usize].insert(push.from);
        self.steps += 1;
        let mut region = None;
        let arrives = cell == packing.order[stage] && packing.pushes(stage, cell, last.opposite()) == 0
            || directions(packing.onward(stage, cell)).any(|direction| {
                let side = direction.opposite();
                let behind = side.neighbour(cell, width);
                let is_open = self.free.has(direction.neighbour(cell, width))
                    && self.free.has(behind)
                    && !self.tried[direction as usize].has(cell);
                // A flood is needed only if the player is not behind the box, or one corner away from there.
                is_open
                    && (last == direction
                        || last != side && self.free.has(side.neighbour(push.from, width))
                        || region
                            .get_or_insert_with(|| self.flood(push.from, self.free.without(cell)))
                            .has(behind))
                    && self.find_run(packing, stage, Push { from: cell, direction })
            });
        if arrives {
            self.run.push(push);
        }
        arrives
    }

    /// Makes the delivery in `run`. `None` if that leads to a known position.
    fn deliver(&mut self, parent: usize, from: Cell, to: Cell) -> Option<usize> {
        let Position { boxes, region, data } = self.positions[parent];
        let data =
            Arrival { parent, stage: data.stage + 1, from, to, direction: None, is_backward: false, ..data };
        match self.run.first() {
            Some(last) => self.add(boxes.without(from).with(to), last.from, data),
            None => Some(self.positions.insert_hidden(Position { boxes, region, data })),
        }
    }

    fn expand(&mut self, parent: usize, packing: &Packing, freeze: &BitboardFreeze<N>, goals: Bits<N>) {
        let Position { boxes, region, data: before } = self.positions[parent];
        let stage = before.stage;
        let pushable = self.grid.pushable(boxes & !self.packed[stage], region, self.floor & !boxes);
        for direction in Direction::ALL {
            for from in pushable[direction as usize].cells() {
                let to = direction.neighbour(from, self.grid.width);
                let moved = boxes.without(from).with(to);
                if !packing.live[stage].has(to) || freeze.is_deadlock(&self.grid, moved, goals) {
                    continue;
                }
                let [near, far] = [from, to].map(|cell| packing.pushes(stage, cell, direction.opposite()));
                let is_backward = far > near;
                let cost = before.cost
                    + 1
                    + BOX_CHANGE_COST * u32::from(from != before.to)
                    + BACKWARD_COST * u32::from(is_backward);
                let data = Arrival { parent, stage, cost, from, to, direction: Some(direction), is_backward };
                if let Some(index) = self.add(moved, from, data) {
                    self.open[stage].push(Reverse((cost, index)));
                }
            }
        }
    }

    /// The solution that ends at a position.
    fn trace(&mut self, mut index: usize, packing: &Packing, nodes: u32) -> Packed {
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
                self.find_delivery(parent, packing);
                packed.pushes.extend(&self.run);
                (packed.opening_parkings, packed.opening_backward_pushes) = (0, 0);
            }
            (index, next_from) = (parent, Some(from));
        }
        packed.pushes.reverse();
        packed
    }
}

impl<const N: usize> Packer for BitboardPacker<N> {
    fn solve(&mut self, draft: &Draft, packing: &Packing, max_nodes: u32) -> Option<Packed> {
        let stages = draft.boxes.count();
        self.floor = resized(draft.floor);
        self.packed.clear();
        let goals = packing.order.iter().fold(Bits::EMPTY, |packed, &goal| {
            self.packed.push(packed);
            packed.with(goal)
        });
        let freeze = BitboardFreeze::new(&self.grid, self.floor, resized(packing.live[0]));
        let boxes = resized(draft.boxes);
        if freeze.is_deadlock(&self.grid, boxes, goals) {
            return None;
        }
        self.positions.clear();
        self.open.resize(stages, BinaryHeap::new());
        self.open.iter_mut().for_each(BinaryHeap::clear);
        let (from, to) = (draft.player, draft.player);
        let start = Arrival { parent: 0, stage: 0, cost: 0, from, to, direction: None, is_backward: false };
        let mut next = self.add(boxes, draft.player, start);
        let (mut nodes, mut turn) = (0, 0);
        loop {
            while let Some(index) = next.take() {
                let stage = self.positions[index].data.stage;
                if stage == stages {
                    return Some(self.trace(index, packing, nodes));
                }
                match self.find_delivery(index, packing) {
                    Some(from) => next = self.deliver(index, from, packing.order[stage]),
                    None if nodes == max_nodes => return None,
                    None => {
                        nodes += 1;
                        self.expand(index, packing, &freeze, goals);
                    }
                }
            }
            // The latest stage may hide a deadlock, so every second position is from each stage in turn.
            let is_open = |stage: &usize| !self.open[*stage].is_empty();
            let stage = if nodes % 2 == 0 {
                (0..stages).rfind(is_open)?
            } else {
                turn = (turn + 1..stages).chain(0..=turn).find(is_open)?;
                turn
            };
            next = self.open[stage].pop().map(|Reverse((_, index))| index);
        }
    }

    fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.steps)
    }
}
