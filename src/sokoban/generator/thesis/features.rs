//! The thesis's score of a level (equation 6.3), over all six features of its Table 6.1.
//!
//! Where the thesis leaves a choice: the board is the rectangle inside the outer wall, a box's own start and
//! goal do not count towards its congestion, and the congestion's weights are α = β = γ = 1.

use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::bitboards::interior::Interior;
use crate::sokoban::generator::model::wide::MAX_WORDS;
use crate::sokoban::generator::parameters::ScoreWeights;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::{Cell, Push};

/// A level in which each box is paired with the goal that the solution takes it to.
pub(super) struct PairedLevel<'a, const N: usize> {
    pub grid: &'a Grid<N>,
    pub floor: Bits<N>,
    /// The start and the goal of each box.
    pub endpoints: &'a [(Cell, Cell)],
}

/// The six features of any level, in the order of the fields of `ScoreWeights`. `pushes_by_box` is a
/// solution, split by box. `None` if the inside of the level spans more than 512 cells.
pub fn thesis_features(board: &Board, pushes_by_box: &[Vec<Push>]) -> Option<[f64; 6]> {
    let interior = Some(Interior::of(board)).filter(|interior| interior.words() <= MAX_WORDS)?;
    let start_and_goal = |pushes: &Vec<Push>| {
        let (first, last) = (pushes.first()?, pushes.last()?);
        Some((
            interior.grid_cell(first.from),
            interior.grid_cell(last.direction.neighbour(last.from, board.width())),
        ))
    };
    let level = PairedLevel::<MAX_WORDS> {
        grid: &Grid::new(interior.width, interior.height),
        floor: interior.cells(board, |_| true),
        endpoints: &pushes_by_box.iter().filter_map(start_and_goal).collect::<Vec<_>>(),
    };
    Some(PairedLevel::FEATURES.map(|feature| feature(&level)))
}

impl<const N: usize> PairedLevel<'_, N> {
    const FEATURES: [fn(&Self) -> f64; 6] = [
        Self::tile_mixing,
        Self::outside_uniform_blocks,
        |level| level.endpoints.len() as f64,
        Self::goal_distance,
        |level| level.congestion(|pieces, walls, _| pieces + walls),
        |level| level.congestion(|pieces, walls, area| pieces / (area - walls)),
    ];

    /// The weighted sum of the features over the divisor, or 0 if that is negative.
    pub fn score(&self, weights: &ScoreWeights) -> f64 {
        let ScoreWeights { tile_mixing, blocks, boxes, goal_distance, congestion_v1, congestion_v2, .. } =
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

    /// The share of the board that `cells` cover.
    fn share(&self, cells: Bits<N>) -> f64 {
        cells.count() as f64 / self.grid.all.count() as f64
    }

    /// The share of tiles that are floor next to a wall, or wall next to floor.
    fn tile_mixing(&self) -> f64 {
        self.share(self.floor & self.grid.around(self.walls()) | self.walls() & self.grid.around(self.floor))
    }

    /// The share of tiles that lie in no 3x3 block of only walls or only floor.
    fn outside_uniform_blocks(&self) -> f64 {
        1.0 - self.share(self.grid.in_blocks(self.floor) | self.grid.in_blocks(self.walls()))
    }

    fn coordinates(&self, cell: Cell) -> (usize, usize) {
        (cell % self.grid.width, cell / self.grid.width)
    }

    /// The mean Manhattan distance over every pairing of a box with a goal.
    fn goal_distance(&self) -> f64 {
        let pairs = self
            .endpoints
            .iter()
            .flat_map(|a| self.endpoints.iter().map(|b| (self.coordinates(a.0), self.coordinates(b.1))));
        let total: usize =
            pairs.map(|(start, goal)| start.0.abs_diff(goal.0) + start.1.abs_diff(goal.1)).sum();
        total as f64 / self.endpoints.len().pow(2) as f64
    }

    /// Each box's start and goal span a rectangle. This sums `term` over those rectangles, giving it the
    /// number of other boxes and goals in the rectangle, the number of walls, and the area.
    fn congestion(&self, term: fn(f64, f64, f64) -> f64) -> f64 {
        let starts: Bits<N> = self.endpoints.iter().map(|&(start, _)| start).collect();
        let goals: Bits<N> = self.endpoints.iter().map(|&(_, goal)| goal).collect();
        let terms = self.endpoints.iter().map(|&(start, goal)| {
            let rectangle = self.grid.rectangle(self.coordinates(start), self.coordinates(goal));
            let count = |cells: Bits<N>| (cells & rectangle).count() as f64;
            // The 2 is the box's own start and goal.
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
        let level = PairedLevel {
            grid: &grid,
            floor: grid.all.without(7).without(11),
            endpoints: &[(0, 15), (5, 9)],
        };
        assert_eq!(level.tile_mixing(), 6.0 / 16.0);
        assert_eq!(level.outside_uniform_blocks(), 4.0 / 16.0);
        assert_eq!(level.goal_distance(), (6.0 + 3.0 + 4.0 + 1.0) / 4.0);
        let none = ScoreWeights {
            tile_mixing: 0.0,
            blocks: 0.0,
            boxes: 0.0,
            goal_distance: 0.0,
            congestion_v1: 0.0,
            congestion_v2: 0.0,
            divisor: 1.0,
        };
        assert_eq!(level.score(&ScoreWeights { congestion_v1: 1.0, ..none }), 4.0);
        let published = ScoreWeights { blocks: 5.0, congestion_v2: 1.0, boxes: 10.0, divisor: 50.0, ..none };
        assert!((level.score(&published) - (5.0 * 0.25 + 2.0 / 14.0 + 20.0) / 50.0).abs() < 1e-12);
    }
}
