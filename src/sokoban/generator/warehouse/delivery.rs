//! Finds a box that has a clear run to the next goal of a packing order.
//!
//! A run is clear if it is as short as it would be with no other loose box. Pushing a box along one *delivers*
//! it.

use super::packing::{Packing, Progress};
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::lone_box::directions;
use crate::sokoban::rules::moves::{Cell, Direction, Push};

/// A flood, with the handling of the position that it belongs to, takes as long as trying this many pushes.
const STEPS_PER_FLOODED_WORD: usize = 6;

pub struct Delivery {
    pub from: Cell,
    /// The goal room that the box goes to.
    pub room: usize,
    /// The last push comes first. There is none if the box stands on its goal already.
    pub pushes: Vec<Push>,
}

pub struct RunFinder<const N: usize> {
    pub grid: Grid<N>,
    pub floor: Bits<N>,
    /// A measure of the time taken, in pushes tried.
    pub steps: usize,
    /// In the search for a run: the floor without the other boxes, for each direction the cells from which
    /// the box has been pushed that way, and the run once it is found.
    free: Bits<N>,
    tried: [Bits<N>; 4],
    run: Vec<Push>,
}

impl<const N: usize> RunFinder<N> {
    pub fn new(grid: Grid<N>) -> Self {
        Self {
            grid,
            floor: Bits::EMPTY,
            steps: 0,
            free: Bits::EMPTY,
            tried: [Bits::EMPTY; 4],
            run: Vec::new(),
        }
    }

    #[inline(never)]
    pub fn flood(&mut self, start: Cell, free: Bits<N>) -> Bits<N> {
        self.steps += STEPS_PER_FLOODED_WORD * N;
        self.grid.flood(start, free)
    }

    /// The delivery of the box that gains least by waiting. `pushable` has, for each direction, the loose boxes
    /// that the player can push that way.
    pub fn best_delivery(
        &mut self,
        packing: &Packing,
        progress: Progress,
        boxes: Bits<N>,
        pushable: &[Bits<N>; 4],
    ) -> Option<Delivery> {
        let mut best: Option<(i32, Delivery)> = None;
        for (room, rank) in packing.order.next_ranks(progress) {
            if boxes.has(packing.order.goals[rank]) {
                return Some(Delivery { from: packing.order.goals[rank], room, pushes: Vec::new() });
            }
            for direction in Direction::ALL {
                for from in pushable[direction as usize].cells() {
                    if packing.onward(rank, from) >> direction as u8 & 1 == 0 {
                        continue;
                    }
                    (self.free, self.tried) = (self.floor & !boxes.without(from), [Bits::EMPTY; 4]);
                    self.run.clear();
                    if self.find_run(packing, rank, Push { from, direction }) {
                        let gain = packing.gain_by_waiting(progress, rank, from);
                        if best.as_ref().is_none_or(|best| gain < best.0) {
                            best = Some((gain, Delivery { from, room, pushes: self.run.clone() }));
                        }
                    }
                }
            }
        }
        best.map(|(_, delivery)| delivery)
    }

    /// A depth-first search for a clear run that starts with a legal push.
    fn find_run(&mut self, packing: &Packing, rank: usize, push: Push) -> bool {
        let (width, last) = (self.grid.width, push.direction);
        let cell = last.neighbour(push.from, width);
        self.tried[last as usize].insert(push.from);
        self.steps += 1;
        let mut region = None;
        let arrives = packing.pushes(rank, cell, last.opposite()) == 0
            || directions(packing.onward(rank, cell)).any(|direction| {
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
                    && self.find_run(packing, rank, Push { from: cell, direction })
            });
        if arrives {
            self.run.push(push);
        }
        arrives
    }
}
