//! The thesis's score (equation 6.3), over all six features of its Table 6.1.
//!
//! The board is the rectangle inside the outer wall. A box's own start and goal do not count
//! towards its congestion, and α = β = γ = 1.

use serde::{Deserialize, Serialize};

use crate::sokoban::bits::Bits;
use crate::sokoban::grid::Grid;
use crate::sokoban::moves::Push;
use crate::sokoban::solver::Interior;
use crate::sokoban::{Board, Cell};

/// The score is the weighted sum of the features, over `divisor`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Weights {
    pub tile_mixing: f64,
    pub blocks: f64,
    pub boxes: f64,
    pub goal_distance: f64,
    pub congestion_v1: f64,
    pub congestion_v2: f64,
    pub divisor: f64,
}

/// A level with its boxes paired to their goals.
pub struct Measured<'a, const N: usize> {
    pub grid: &'a Grid<N>,
    pub floor: Bits<N>,
    /// Each box's start and goal.
    pub journeys: &'a [(Cell, Cell)],
}

/// The six features of any level that fits 512 squares, in the order of `Weights`. `tracks` are each box's pushes.
pub fn thesis_features(board: &Board, tracks: &[Vec<Push>]) -> Option<[f64; 6]> {
    let interior = Some(Interior::of(board)).filter(|interior| interior.words() <= 8)?;
    let journey = |track: &Vec<Push>| {
        let (first, last) = (track.first()?, track.last()?);
        Some((
            interior.grid_cell(first.from),
            interior.grid_cell(last.direction.from(last.from, board.width())),
        ))
    };
    let journeys = &tracks.iter().filter_map(journey).collect::<Vec<_>>();
    let level = Measured::<8> {
        grid: &Grid::new(interior.width, interior.height),
        floor: interior.cells(board, |_| true),
        journeys,
    };
    Some(Measured::FEATURES.map(|feature| feature(&level)))
}

impl<const N: usize> Measured<'_, N> {
    const FEATURES: [fn(&Self) -> f64; 6] = [
        Self::tile_mixing,
        Self::outside_uniform_blocks,
        |level| level.journeys.len() as f64,
        Self::goal_distance,
        |level| level.congestion(|pieces, walls, _| pieces + walls),
        |level| level.congestion(|pieces, walls, area| pieces / (area - walls)),
    ];

    pub fn score(&self, weights: &Weights) -> f64 {
        let Weights { tile_mixing, blocks, boxes, goal_distance, congestion_v1, congestion_v2, .. } =
            *weights;
        let terms = [tile_mixing, blocks, boxes, goal_distance, congestion_v1, congestion_v2]
            .into_iter()
            .zip(Self::FEATURES);
        let sum: f64 =
            terms.filter(|term| term.0 != 0.0).map(|(weight, feature)| weight * feature(self)).sum();
        (sum / weights.divisor).max(0.0)
    }

    fn walls(&self) -> Bits<N> {
        self.grid.all & !self.floor
    }

    fn share(&self, cells: Bits<N>) -> f64 {
        cells.count() as f64 / self.grid.all.count() as f64
    }

    /// The share of tiles next to one of the other kind.
    fn tile_mixing(&self) -> f64 {
        self.share(self.floor & self.grid.around(self.walls()) | self.walls() & self.grid.around(self.floor))
    }

    /// The share of tiles that lie in no 3x3 block of only walls or only floor.
    fn outside_uniform_blocks(&self) -> f64 {
        1.0 - self.share(self.grid.in_blocks(self.floor) | self.grid.in_blocks(self.walls()))
    }

    fn position(&self, cell: Cell) -> (usize, usize) {
        (cell % self.grid.width, cell / self.grid.width)
    }

    /// The mean Manhattan distance over every pairing of a box with a goal.
    fn goal_distance(&self) -> f64 {
        let pairs = self
            .journeys
            .iter()
            .flat_map(|a| self.journeys.iter().map(|b| (self.position(a.0), self.position(b.1))));
        let total: usize =
            pairs.map(|(start, goal)| start.0.abs_diff(goal.0) + start.1.abs_diff(goal.1)).sum();
        total as f64 / self.journeys.len().pow(2) as f64
    }

    /// Sums `term(other boxes and goals, walls, area)` over the rectangle of each journey.
    fn congestion(&self, term: fn(f64, f64, f64) -> f64) -> f64 {
        let starts: Bits<N> = self.journeys.iter().map(|journey| journey.0).collect();
        let goals: Bits<N> = self.journeys.iter().map(|journey| journey.1).collect();
        let terms = self.journeys.iter().map(|&(start, goal)| {
            let rectangle = self.grid.rectangle(self.position(start), self.position(goal));
            let count = |cells: Bits<N>| (cells & rectangle).count() as f64;
            term(count(starts) + count(goals) - 2.0, count(self.walls()), count(rectangle))
        });
        terms.sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// $ . . .     A 4x4 board with a wall in its last column's middle cells.
    /// . $ . #     The boxes go from (0,0) to (3,3), and from (1,1) to (1,2).
    /// . G . #
    /// . . . G
    #[test]
    fn each_feature_matches_a_count_on_paper() {
        let grid = Grid::<1>::new(4, 4);
        let level =
            Measured { grid: &grid, floor: grid.all.without(7).without(11), journeys: &[(0, 15), (5, 9)] };
        assert_eq!(level.tile_mixing(), 6.0 / 16.0);
        assert_eq!(level.outside_uniform_blocks(), 4.0 / 16.0);
        assert_eq!(level.goal_distance(), (6.0 + 3.0 + 4.0 + 1.0) / 4.0);
        let none = Weights {
            tile_mixing: 0.0,
            blocks: 0.0,
            boxes: 0.0,
            goal_distance: 0.0,
            congestion_v1: 0.0,
            congestion_v2: 0.0,
            divisor: 1.0,
        };
        assert_eq!(level.score(&Weights { congestion_v1: 1.0, ..none }), 4.0);
        let published = Weights { blocks: 5.0, congestion_v2: 1.0, boxes: 10.0, divisor: 50.0, ..none };
        assert!((level.score(&published) - (5.0 * 0.25 + 2.0 / 14.0 + 20.0) / 50.0).abs() < 1e-12);
    }
}
