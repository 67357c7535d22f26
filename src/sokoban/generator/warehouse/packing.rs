//! An order in which the goals of each goal room can be filled, and the pushes that a box needs to each goal.
//!
//! A goal is known by its *rank*, which is its index in the order. When a box is on its way to a goal, the
//! earlier goals of that room hold boxes that stay there, and so count as walls.

use std::ops::Range;

use super::cells::largest_region;
use crate::sokoban::bitboards::lone_box::{LoneBoxDistances, Sides, directions};
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::rules::moves::{Cell, Direction};

const UNREACHABLE: u8 = u8::MAX;
/// In sums of distances, a cell from which a box cannot reach the goal counts as this far away.
const FAR: u8 = 60;

/// For each of the two goal rooms, the rank of the next goal to fill.
pub type Progress = [usize; 2];

#[derive(Clone, Default)]
pub struct Order {
    /// The goals of the first room, and then those of the second if there is one.
    pub goals: Vec<Cell>,
    in_first_room: usize,
}

impl Order {
    /// Finds an order by emptying each room's goals one at a time. Each time it takes the box that is nearest
    /// to the rest of the floor, where a cell that the box cannot be pulled to counts as far away.
    pub fn find(grid: &WideGrid, floor: WideBits, goals_by_room: &[WideBits]) -> Option<Self> {
        let (mut order, mut distances) = (Vec::new(), LoneBoxDistances::default());
        for &goals in goals_by_room.iter().rev() {
            let mut packed = goals;
            while !packed.is_empty() {
                let region = largest_region(grid, floor & !packed);
                let with_nearness = |goal: Cell| {
                    distances.prepare(grid, floor & !packed.without(goal));
                    let (mut nearness, mut counted) = (0, goals);
                    let sides = sides_in(grid, goal, region);
                    distances.visit_pull_distances_by_side(grid.width, goal, sides, |cell, _, pushes| {
                        if !counted.has(cell) {
                            counted.insert(cell);
                            nearness += usize::from(u16::from(FAR).saturating_sub(pushes));
                        }
                    });
                    (nearness, goal)
                };
                let nearest = pullable(grid, packed, region).cells().map(with_nearness).max();
                let (_, goal) = nearest.filter(|&(nearness, _)| nearness > 0)?;
                packed = packed.without(goal);
                order.push(goal);
            }
        }
        order.reverse();
        Some(Self { goals: order, in_first_room: goals_by_room.first()?.count() })
    }

    pub fn start(&self) -> Progress {
        [0, self.in_first_room]
    }

    /// For each room, the ranks of the goals that are still empty.
    pub fn empty_ranks(&self, progress: Progress) -> [Range<usize>; 2] {
        [progress[0]..self.in_first_room, progress[1]..self.goals.len()]
    }

    /// Each room that has an empty goal, and the rank of its next one.
    pub fn next_ranks(&self, progress: Progress) -> impl Iterator<Item = (usize, usize)> + use<> {
        self.empty_ranks(progress)
            .into_iter()
            .enumerate()
            .filter_map(|(room, mut ranks)| Some((room, ranks.next()?)))
    }

    /// How much the order matters, from 0 to 1: the share of the packed boxes that could not have been the
    /// last to arrive, as the goals fill up.
    pub fn strictness(&self, grid: &WideGrid, floor: WideBits) -> f64 {
        let (mut packed, mut buried, mut total) = (WideBits::EMPTY, 0, 0);
        for &goal in &self.goals {
            packed.insert(goal);
            total += packed.count();
            buried += (packed & !pullable(grid, packed, floor & !packed)).count();
        }
        buried as f64 / total as f64
    }
}

#[derive(Default)]
pub struct Packing {
    pub order: Order,
    /// For each rank, the cells from which a box can reach that goal or a later one of its room.
    live: Vec<WideBits>,
    /// For each rank and cell, the pushes to that goal with the player on each side of the box.
    pushes: Vec<[u8; 4]>,
    /// For each rank and cell, the directions in which a push brings a box nearer to that goal.
    onward: Vec<Sides>,
    cells: usize,
    distances: LoneBoxDistances,
}

impl Packing {
    /// Measures the ways to every goal. `None` if in this order one cannot be reached from outside the goals.
    pub fn measure(&mut self, grid: &WideGrid, floor: WideBits, order: Order) -> Option<()> {
        self.cells = grid.width * grid.height;
        self.pushes.clear();
        self.pushes.resize(order.goals.len() * self.cells, [UNREACHABLE; 4]);
        self.onward.clear();
        self.onward.resize(order.goals.len() * self.cells, 0);
        self.live.resize(order.goals.len(), WideBits::EMPTY);
        for ranks in order.empty_ranks(order.start()) {
            let goals: WideBits = order.goals[ranks.clone()].iter().copied().collect();
            let (mut free, mut live) = (floor & !goals, WideBits::EMPTY);
            let mut region = largest_region(grid, free);
            for rank in ranks.rev() {
                let goal = order.goals[rank];
                let last_sides = sides_in(grid, goal, region);
                free.insert(goal);
                region = if region.with(goal) == free { free } else { grid.flood(goal, free) };
                let reached = self.measure_goal(grid, free, rank, goal, last_sides);
                if (reached & !goals).is_empty() {
                    return None;
                }
                live = live | reached;
                self.live[rank] = live;
            }
        }
        self.order = order;
        Some(())
    }

    /// Fills the tables for one goal, and returns the cells from which it can be reached.
    fn measure_goal(
        &mut self,
        grid: &WideGrid,
        free: WideBits,
        rank: usize,
        goal: Cell,
        last_sides: Sides,
    ) -> WideBits {
        self.distances.prepare(grid, free);
        let (pushes, mut reached) = (&mut self.pushes[rank * self.cells..], WideBits::EMPTY);
        self.distances.visit_pull_distances_by_side(grid.width, goal, last_sides, |cell, sides, count| {
            reached.insert(cell);
            let count = u8::try_from(count).unwrap_or(UNREACHABLE);
            directions(sides).for_each(|side| pushes[cell][side as usize] = count);
        });
        for (way, beside) in Direction::ALL.into_iter().zip(grid.beside(reached)) {
            let side = way.opposite() as usize;
            for cell in (reached & beside).cells() {
                let [here, there] = [cell, way.neighbour(cell, grid.width)].map(|cell| pushes[cell][side]);
                let is_onward = there < here && here != UNREACHABLE;
                self.onward[rank * self.cells + cell] |= Sides::from(is_onward) << way as u8;
            }
        }
        reached
    }

    /// The cells from which a box can still reach an empty goal.
    pub fn live(&self, progress: Progress) -> WideBits {
        self.order.next_ranks(progress).fold(WideBits::EMPTY, |live, (_, rank)| live | self.live[rank])
    }

    pub fn live_at_start(&self) -> WideBits {
        self.live(self.order.start())
    }

    /// The pushes from `cell` to a goal, with the player on one side of the box.
    #[inline(always)]
    pub fn pushes(&self, rank: usize, cell: Cell, side: Direction) -> u8 {
        self.pushes[rank * self.cells + cell][side as usize]
    }

    #[inline(always)]
    pub fn onward(&self, rank: usize, cell: Cell) -> Sides {
        self.onward[rank * self.cells + cell]
    }

    /// How much better another empty goal would suit the box on `cell`, in pushes summed over those goals.
    pub fn gain_by_waiting(&self, progress: Progress, rank: usize, cell: Cell) -> i32 {
        let fewest =
            |rank: usize| i32::from(self.pushes[rank * self.cells + cell].into_iter().fold(FAR, u8::min));
        self.order.empty_ranks(progress).into_iter().flatten().map(|other| fewest(rank) - fewest(other)).sum()
    }
}

fn pullable(grid: &WideGrid, boxes: WideBits, region: WideBits) -> WideBits {
    Direction::ALL.into_iter().fold(WideBits::EMPTY, |all, way| all | grid.pullable(boxes, region, way))
}

fn sides_in(grid: &WideGrid, cell: Cell, region: WideBits) -> Sides {
    let is_in = |side: &Direction| grid.neighbour(cell, *side).is_some_and(|next| region.has(next));
    Direction::ALL.into_iter().filter(is_in).fold(0, |sides, side| sides | 1 << side as u8)
}
