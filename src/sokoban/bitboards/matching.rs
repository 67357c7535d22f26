//! A lower bound on the pushes left: the cheapest assignment of boxes to goals (a minimum-cost bipartite
//! matching), each box pushed as if it were alone. The Hungarian method finds it in O(n³), and repairs it in
//! O(n²) after one box moves. Past `MAX_MATCHED_BOXES` each box simply takes its nearest goal.
//!
//! A position with no such assignment is a bipartite deadlock.

use super::bits::Bits;
use super::grid::Grid;
use crate::sokoban::rules::moves::Cell;

pub const MAX_MATCHED_BOXES: usize = 128;
const UNREACHABLE: u16 = u16::MAX;
/// The cost of giving a box a goal that it cannot reach. It is more than any whole assignment of reachable
/// goals.
const FORBIDDEN: i32 = 1 << 23;
const UNASSIGNED: usize = usize::MAX;

/// An optimal assignment and the dual values that prove it.
#[derive(Default)]
struct Assignment {
    box_cells: Vec<Cell>,
    box_price: Vec<i32>,
    goal_price: Vec<i32>,
    box_of_goal: Vec<usize>,
}

impl Assignment {
    fn copy_from(&mut self, other: &Self) {
        self.box_cells.clone_from(&other.box_cells);
        self.box_price.clone_from(&other.box_price);
        self.goal_price.clone_from(&other.goal_price);
        self.box_of_goal.clone_from(&other.box_of_goal);
    }
}

/// A goal's place in the search for an augmenting path.
#[derive(Clone, Copy)]
struct Label {
    distance: i32,
    previous_goal: usize,
    settled: bool,
}

/// Computes the bound for positions of one room. Call `prepare` or `fill` first.
#[derive(Default)]
pub struct Matching {
    /// The number of columns of `pushes`: one for each goal, or just one if `nearest_only`.
    columns: usize,
    /// A table with a row for each cell: the pushes from that cell to each column's goal.
    pushes: Vec<u16>,
    /// There are too many boxes to match, so each takes its nearest goal.
    nearest_only: bool,
    /// The assignment for the boxes that were last given to `bound`.
    base: Assignment,
    /// The assignment that is being computed.
    trial: Assignment,
    labels: Vec<Label>,
    queue: Vec<(Cell, u16)>,
}

impl Matching {
    /// Computes the push distances of a room, which `bound` needs. The buffers of an earlier room are reused.
    pub fn prepare<const N: usize>(&mut self, grid: &Grid<N>, floor: Bits<N>, goals: Bits<N>) {
        let mut queue = std::mem::take(&mut self.queue);
        let cells = grid.width * grid.height;
        if goals.count() > MAX_MATCHED_BOXES {
            self.fill(cells, [goals].into_iter(), |goals, visit| {
                grid.visit_pull_distances(floor, goals.cells(), &mut queue, visit)
            });
            self.nearest_only = true;
        } else {
            self.fill(cells, goals.cells(), |goal, visit| {
                grid.visit_pull_distances(floor, [goal].into_iter(), &mut queue, visit)
            });
        }
        self.queue = queue;
    }

    /// Like `prepare`, but the caller's `measure` reports the pushes from each cell to a goal.
    pub fn fill<Goal>(
        &mut self,
        cells: usize,
        goals: impl Iterator<Item = Goal> + Clone,
        mut measure: impl FnMut(Goal, &mut dyn FnMut(Cell, u16)),
    ) {
        let columns = goals.clone().count();
        (self.columns, self.nearest_only) = (columns, false);
        self.pushes.clear();
        self.pushes.resize(cells * columns, UNREACHABLE);
        for (column, goal) in goals.enumerate() {
            measure(goal, &mut |cell, pushes| self.pushes[cell * columns + column] = pushes);
        }
    }

    /// Pushes from `cell` to the nearest goal.
    pub fn nearest(&self, cell: Cell) -> u16 {
        self.pushes[cell * self.columns..][..self.columns].iter().copied().min().unwrap_or(UNREACHABLE)
    }

    /// The bound for these boxes, or `None` if they cannot all have a goal.
    pub fn bound(&mut self, boxes: impl Iterator<Item = Cell>) -> Option<u32> {
        let trial = &mut self.trial;
        trial.box_cells.clear();
        trial.box_cells.extend(boxes);
        if !self.nearest_only {
            for prices in [&mut trial.box_price, &mut trial.goal_price] {
                prices.clear();
                prices.resize(self.columns, 0);
            }
            trial.box_of_goal.clear();
            trial.box_of_goal.resize(self.columns, UNASSIGNED);
            (0..self.columns).for_each(|index| self.assign(index));
        }
        let bound = self.trial_cost();
        std::mem::swap(&mut self.base, &mut self.trial);
        bound
    }

    /// The bound if one of the boxes last given to `bound` were moved.
    pub fn bound_after(&mut self, from: Cell, to: Cell) -> Option<u32> {
        self.trial.copy_from(&self.base);
        let moved = self.trial.box_cells.iter().position(|&cell| cell == from)?;
        self.trial.box_cells[moved] = to;
        if let Some(owner) = self.trial.box_of_goal.iter_mut().find(|owner| **owner == moved) {
            *owner = UNASSIGNED;
            self.assign(moved);
        }
        self.trial_cost()
    }

    fn trial_cost(&self) -> Option<u32> {
        let Assignment { box_cells, box_of_goal, .. } = &self.trial;
        let reachable = |index: usize| Some(self.pushes[index]).filter(|&n| n != UNREACHABLE).map(u32::from);
        if self.nearest_only {
            return box_cells.iter().map(|&cell| reachable(cell)).sum();
        }
        let pairs = box_of_goal.iter().enumerate();
        pairs.map(|(goal, &owner)| reachable(box_cells[owner] * self.columns + goal)).sum()
    }

    /// Gives an unassigned box a goal along the cheapest augmenting path (Dijkstra on prices).
    fn assign(&mut self, new_box: usize) {
        let Assignment { box_cells, box_price, goal_price, box_of_goal } = &mut self.trial;
        self.labels.clear();
        self.labels
            .resize(self.columns, Label { distance: i32::MAX, previous_goal: UNASSIGNED, settled: false });
        let (mut owner, mut goal, mut distance) = (new_box, UNASSIGNED, 0);
        while owner != UNASSIGNED {
            let row = &self.pushes[box_cells[owner] * self.columns..][..self.columns];
            let offset = distance - box_price[owner];
            let mut closest = (i32::MAX, 0);
            for (index, label) in self.labels.iter_mut().enumerate().filter(|(_, label)| !label.settled) {
                let cost = if row[index] == UNREACHABLE { FORBIDDEN } else { row[index].into() };
                let through = offset + cost - goal_price[index];
                if through < label.distance {
                    (label.distance, label.previous_goal) = (through, goal);
                }
                if label.distance < closest.0 {
                    closest = (label.distance, index);
                }
            }
            (distance, goal) = closest;
            self.labels[goal].settled = true;
            owner = box_of_goal[goal];
        }
        box_price[new_box] += distance;
        for (index, label) in
            self.labels.iter().enumerate().filter(|(at, label)| label.settled && *at != goal)
        {
            box_price[box_of_goal[index]] += distance - label.distance;
            goal_price[index] -= distance - label.distance;
        }
        while goal != UNASSIGNED {
            let previous = self.labels[goal].previous_goal;
            box_of_goal[goal] = box_of_goal.get(previous).copied().unwrap_or(new_box);
            goal = previous;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::seq::SliceRandom;

    use super::*;
    use crate::random::seeded;

    fn cheapest_permutation(matching: &Matching, boxes: &[Cell], taken: u32) -> Option<u32> {
        let Some((first, rest)) = boxes.split_first() else { return Some(0) };
        let costs = (0..matching.columns).filter(|goal| taken >> goal & 1 == 0).filter_map(|goal| {
            let pushes =
                Some(matching.pushes[first * matching.columns + goal]).filter(|&n| n != UNREACHABLE)?;
            Some(u32::from(pushes) + cheapest_permutation(matching, rest, taken | 1 << goal)?)
        });
        costs.min()
    }

    #[test]
    fn full_and_repaired_bounds_equal_the_cheapest_permutation() {
        let grid = Grid::<1>::new(8, 8);
        let mut matching = Matching::default();
        let mut finite = 0;
        for seed in 0..400 {
            let mut rng = seeded(seed, 0);
            let mut cells: Vec<Cell> = (0..64).collect();
            cells.shuffle(&mut rng);
            let (floor, goals) =
                (cells[..58].iter().copied().collect(), cells[..5].iter().copied().collect());
            matching.prepare(&grid, floor, goals);
            let mut boxes: Vec<Cell> = grid.live_cells(floor, goals).cells().collect();
            boxes.shuffle(&mut rng);
            let (spare, boxes) = (boxes[boxes.len() - 1], &mut boxes[..5]);
            assert_eq!(matching.bound(boxes.iter().copied()), cheapest_permutation(&matching, boxes, 0));
            let repaired = matching.bound_after(std::mem::replace(&mut boxes[2], spare), spare);
            assert_eq!(repaired, cheapest_permutation(&matching, boxes, 0));
            finite += usize::from(repaired.is_some());
        }
        assert!((50..400).contains(&finite), "both kinds of case must occur: {finite}");
    }
}
