//! Freeze deadlocks: a box that is not on a goal can never move again.
//!
//! A box is blocked on an axis if it has a wall or a frozen box on either side, or dead squares on both. It
//! is frozen if it is blocked on both axes. Boxes can freeze one another, so both versions here start by
//! assuming that all are frozen, and release those that can move until nothing changes.

use super::detector::DeadlockDetector;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::rules::floor_graph::FloorVertex;

/// Freeze detection on bitboards, for A*. It tests all the boxes at once.
pub struct BitboardFreeze<const N: usize> {
    /// For each axis, horizontal first: the cells where a box has a wall on one side or dead squares on both.
    blocked_by_walls: [Bits<N>; 2],
}

impl<const N: usize> BitboardFreeze<N> {
    /// `live` is the floor without its dead squares.
    pub fn new(grid: &Grid<N>, floor: Bits<N>, live: Bits<N>) -> Self {
        let (open, useful) = (grid.beside(floor), grid.beside(live));
        let blocked = |axis: usize| !(open[axis] & open[axis + 2] & (useful[axis] | useful[axis + 2]));
        Self { blocked_by_walls: [blocked(0), blocked(1)] }
    }

    /// Whether one of `boxes` is frozen off its goal. A cluster costs at most one pass for each of its
    /// layers.
    #[inline(always)]
    pub fn is_deadlock(&self, grid: &Grid<N>, boxes: Bits<N>, goals: Bits<N>) -> bool {
        let [horizontal, vertical] = &self.blocked_by_walls;
        let mut frozen = boxes;
        loop {
            let [left, up, right, down] = grid.beside(frozen);
            let still = frozen & (*horizontal | left | right) & (*vertical | up | down);
            if (still & !goals).is_empty() {
                return false;
            }
            if still == frozen {
                return true;
            }
            frozen = still;
        }
    }
}

/// Freeze detection on the floor graph, for FESS.
impl DeadlockDetector<'_> {
    pub(super) fn is_blocked_on_both_axes(&self, vertex: FloorVertex, immovable: &[bool]) -> bool {
        let sides = self.graph.neighbours(vertex).map(usize::from);
        (0..2).all(|axis| {
            let (one, other) = (sides[axis], sides[axis + 2]);
            immovable[one] || immovable[other] || !self.is_live[one] && !self.is_live[other]
        })
    }

    /// A quick test of a box that has just moved to `vertex`, which treats every other box as frozen. If it
    /// is false, that box is not frozen.
    pub fn may_be_frozen(&self, vertex: FloorVertex, blocked: &[bool]) -> bool {
        self.is_blocked_on_both_axes(vertex, blocked)
    }

    /// Removes from `boxes` all that are not frozen. Returns false for a freeze deadlock, which is when one
    /// of those left is off its goal.
    pub fn retain_frozen(&mut self, boxes: &mut Vec<FloorVertex>) -> bool {
        let mut immovable = std::mem::take(&mut self.immovable);
        boxes.iter().for_each(|&vertex| immovable[usize::from(vertex)] = true);
        loop {
            let before = boxes.len();
            boxes.retain(|&vertex| {
                immovable[usize::from(vertex)] = self.is_blocked_on_both_axes(vertex, &immovable);
                immovable[usize::from(vertex)]
            });
            if boxes.len() == before {
                break;
            }
        }
        boxes.iter().for_each(|&vertex| immovable[usize::from(vertex)] = false);
        self.immovable = immovable;
        boxes.iter().all(|&vertex| self.is_goal[usize::from(vertex)])
    }
}
