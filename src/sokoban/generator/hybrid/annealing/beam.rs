//! Continues the reverse search of a room that has too many positions. Only the few positions of each layer
//! whose boxes are farthest from the goals are expanded.

use std::ops::Range;

use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::lone_box::LoneBoxDistances;
use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::bitboards::pull_search::{Position, PullSearch};
use crate::sokoban::generator::model::room::Room;

/// The search ends after this many layers in which it found no better position.
const PATIENCE: usize = 8;
/// A box earns this many points times the square root of its distance from the goals. The root makes it
/// better to move every box a little than one box far.
const DISTANCE_WEIGHT: f64 = 10.0;
/// So many cells that the player can reach earn a point, because a player who is shut in can pull no further.
const REGION_CELLS_PER_POINT: i32 = 4;

#[derive(Default)]
pub struct Beam {
    /// The negated score and the index of each position of a layer.
    ranked: Vec<(i32, usize)>,
    /// For each cell, what a box on it adds to the score.
    distance_scores: Vec<i32>,
    lone_box: LoneBoxDistances,
    /// The matching bound over the distances of `lone_box`, which is tighter but dearer than the usual one.
    matching: Matching,
}

impl Beam {
    /// The positions of each layer that are expanded.
    pub const WIDTH: usize = 8;

    /// Adds layers until the score stops improving. Returns the index of the best position, as a range.
    pub fn run<const N: usize>(
        &mut self,
        positions: &mut PullSearch<N>,
        grid: &Grid<N>,
        room: &Room<N>,
    ) -> Range<usize> {
        self.score_distances(grid, room);
        let (mut best, mut best_depth) = ((i32::MAX, 0), positions.depth());
        loop {
            self.rank(positions);
            if self.ranked[0].0 < best.0 {
                (best, best_depth) = (self.ranked[0], positions.depth());
            }
            if positions.depth() >= (best_depth + PATIENCE).min(room.max_depth as usize) {
                break;
            }
            positions.expand(grid, self.ranked.iter().map(|&(_, index)| index));
            if !positions.close_layer() {
                break;
            }
        }
        best.1..best.1 + 1
    }

    /// A lower bound on the pushes from these boxes, in the room that was last searched.
    pub fn lone_box_bound<const N: usize>(&mut self, boxes: Bits<N>) -> Option<u32> {
        self.matching.bound(boxes.cells())
    }

    fn score_distances<const N: usize>(&mut self, grid: &Grid<N>, room: &Room<N>) {
        let cells = grid.width * grid.height;
        self.lone_box.prepare(grid, room.floor);
        self.matching.fill(cells, room.goals.cells(), |goal, visit| {
            self.lone_box.visit_pull_distances(grid.width, goal, visit)
        });
        let score = |cell| (DISTANCE_WEIGHT * f64::from(self.matching.nearest(cell)).sqrt()) as i32;
        self.distance_scores.clear();
        self.distance_scores.extend((0..cells).map(score));
    }

    /// Leaves the best positions of the deepest layer in `ranked`, the best first.
    fn rank<const N: usize>(&mut self, positions: &PullSearch<N>) {
        self.ranked.clear();
        self.ranked.extend(positions.layer(positions.depth()).map(|index| {
            let Position { boxes, region } = positions.position(index);
            let for_boxes: i32 = boxes.cells().map(|cell| self.distance_scores[cell]).sum();
            (-for_boxes - region.count() as i32 / REGION_CELLS_PER_POINT, index)
        }));
        if self.ranked.len() > Self::WIDTH {
            self.ranked.select_nth_unstable(Self::WIDTH);
            self.ranked.truncate(Self::WIDTH);
        }
        self.ranked.sort_unstable();
    }
}
