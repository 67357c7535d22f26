//! An order in which the goals can be filled, and the pushes that a box needs at each stage of it.
//!
//! At stage `k` the first `k` goals of the order hold boxes that stay there, and so count as walls.

use crate::sokoban::bitboards::lone_box::{LoneBoxDistances, Sides, directions};
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::rules::moves::{Cell, Direction};

const UNREACHABLE: u8 = u8::MAX;
/// In sums of distances, a cell from which a box cannot reach the goal counts as this far away.
const FAR: u8 = 60;

#[derive(Default)]
pub struct Packing {
    pub order: Vec<Cell>,
    /// For each stage, the cells from which a box can still reach a goal.
    pub live: Vec<WideBits>,
    /// For each stage and cell, the pushes to that stage's goal with the player on each side of the box.
    pushes: Vec<[u8; 4]>,
    /// For each stage and cell, the directions in which a push brings a box nearer to that stage's goal.
    onward: Vec<Sides>,
    cells: usize,
    distances: LoneBoxDistances,
}

impl Packing {
    /// Finds an order by emptying the goals one at a time. Each time it takes the box that is nearest to the
    /// rest of the floor, where a cell that the box cannot be pulled to counts as far away.
    pub fn find_order(&mut self, grid: &WideGrid, floor: WideBits, goals: WideBits) -> Option<Vec<Cell>> {
        let (mut packed, mut order) = (goals, Vec::new());
        let outside = floor & !goals;
        while !packed.is_empty() {
            let mut best = None;
            let region = largest_region(grid, floor & !packed);
            for goal in pullable(grid, packed, region).cells() {
                self.distances.prepare(grid, floor & !packed.without(goal));
                let (mut nearness, mut counted) = (0, goals);
                let last_sides = sides_in(grid, goal, region);
                self.distances.visit_pull_distances_by_side(
                    grid.width,
                    goal,
                    last_sides,
                    |cell, _, pushes| {
                        if !counted.has(cell) && outside.has(cell) {
                            counted.insert(cell);
                            nearness += u16::from(FAR).saturating_sub(pushes) as usize;
                        }
                    },
                );
                best = best.max(Some((nearness, goal)).filter(|_| nearness > 0));
            }
            let (_, goal) = best?;
            packed = packed.without(goal);
            order.push(goal);
        }
        order.reverse();
        Some(order)
    }

    /// Measures every stage of an order. `None` if some goal cannot be reached from outside the goals.
    pub fn measure(&mut self, grid: &WideGrid, floor: WideBits, order: &[Cell]) -> Option<()> {
        self.order.clear();
        self.order.extend(order);
        self.cells = grid.width * grid.height;
        self.pushes.clear();
        self.pushes.resize(order.len() * self.cells, [UNREACHABLE; 4]);
        self.onward.clear();
        self.onward.resize(order.len() * self.cells, 0);
        self.live.resize(order.len(), WideBits::EMPTY);
        let goals: WideBits = order.iter().copied().collect();
        let (mut free, mut live) = (floor & !goals, WideBits::EMPTY);
        let mut region = largest_region(grid, free);
        for (stage, &goal) in order.iter().enumerate().rev() {
            let last_sides = sides_in(grid, goal, region);
            free.insert(goal);
            region.insert(goal);
            if region != free {
                region = grid.flood(goal, free);
            }
            self.distances.prepare(grid, free);
            let (pushes, mut reached) = (&mut self.pushes[stage * self.cells..], WideBits::EMPTY);
            self.distances.visit_pull_distances_by_side(
                grid.width,
                goal,
                last_sides,
                |cell, sides, count| {
                    reached.insert(cell);
                    let count = u8::try_from(count).unwrap_or(UNREACHABLE);
                    directions(sides).for_each(|side| pushes[cell][side as usize] = count);
                },
            );
            if (reached & !goals).is_empty() {
                return None;
            }
            for (way, beside) in Direction::ALL.into_iter().zip(grid.beside(reached)) {
                let side = way.opposite() as usize;
                for cell in (reached & beside).cells() {
                    let [here, there] =
                        [cell, way.neighbour(cell, grid.width)].map(|cell| pushes[cell][side]);
                    let is_onward = there < here && here != UNREACHABLE;
                    self.onward[stage * self.cells + cell] |= Sides::from(is_onward) << way as u8;
                }
            }
            live = live | reached;
            self.live[stage] = live;
        }
        Some(())
    }

    /// The pushes from `cell` to the goal of a stage, with the player on one side of the box.
    #[inline(always)]
    pub fn pushes(&self, stage: usize, cell: Cell, side: Direction) -> u8 {
        self.pushes[stage * self.cells + cell][side as usize]
    }

    #[inline(always)]
    pub fn onward(&self, stage: usize, cell: Cell) -> Sides {
        self.onward[stage * self.cells + cell]
    }

    /// How much better it suits a box to wait for a later goal than to take this stage's, in pushes summed over
    /// the later stages.
    pub fn gain_by_waiting(&self, stage: usize, cell: Cell) -> i32 {
        let fewest =
            |stage: usize| i32::from(self.pushes[stage * self.cells + cell].into_iter().fold(FAR, u8::min));
        (stage + 1..self.order.len()).map(|later| fewest(stage) - fewest(later)).sum()
    }

    /// How much the order matters, from 0 to 1: the share of the packed boxes that could not have been the
    /// last to arrive, over all stages.
    pub fn strictness(&self, grid: &WideGrid, floor: WideBits) -> f64 {
        let (mut packed, mut buried, mut total) = (WideBits::EMPTY, 0, 0);
        for &goal in &self.order {
            packed.insert(goal);
            total += packed.count();
            buried += (packed & !pullable(grid, packed, floor & !packed)).count();
        }
        buried as f64 / total as f64
    }
}

fn pullable(grid: &WideGrid, boxes: WideBits, region: WideBits) -> WideBits {
    Direction::ALL.into_iter().fold(WideBits::EMPTY, |all, way| all | grid.pullable(boxes, region, way))
}

fn sides_in(grid: &WideGrid, cell: Cell, region: WideBits) -> Sides {
    let is_in = |side: &Direction| grid.neighbour(cell, *side).is_some_and(|next| region.has(next));
    Direction::ALL.into_iter().filter(is_in).fold(0, |sides, side| sides | 1 << side as u8)
}

fn largest_region(grid: &WideGrid, mut free: WideBits) -> WideBits {
    let mut largest = WideBits::EMPTY;
    while let Some(cell) = free.cells().next().filter(|_| free.count() > largest.count()) {
        let region = grid.flood(cell, free);
        free = free & !region;
        if region.count() > largest.count() {
            largest = region;
        }
    }
    largest
}
