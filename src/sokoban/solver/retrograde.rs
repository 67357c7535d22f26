//! The retrograde table: the positions of a level that can still be won, each with the fewest pushes that it
//! needs.
//!
//! It is built by retrograde analysis, as an endgame tablebase is: a breadth-first search pulls the boxes
//! away from their goals. Hints are looked up in it, and the rating uses it to tell good pushes from bad.

use super::bitboard_level::BitboardLevel;
use crate::anytime::Stop;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::interior::{Interior, for_width};
use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::bitboards::pull_search::PullSearch;
use crate::sokoban::difficulty::solution_features::{GridPosition, PushOutcome, SolutionFeatures};
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::{Cell, Push};

/// The words of positions that are expanded between two looks at the size of the table and at the stop.
const WORDS_PER_CHECK: usize = 256;

/// A trait, so that callers need not know the width of the bitboards.
pub trait RetrogradeTable: Send {
    /// The number of positions in the table.
    fn size(&self) -> usize;

    /// Whether it holds every position that can be won.
    fn is_complete(&self) -> bool;

    /// Each push that leads to a position in the table, with the number of pushes still needed after it.
    fn winning_pushes(&self, position: &Board) -> Vec<(u32, Push)>;

    /// Measures a shortest solution of the level. `None` if it was stopped.
    fn solution_features(&self, shortest: &[Push], stop: &Stop) -> Option<SolutionFeatures>;
}

/// Builds the table of positions up to `max_depth` pushes from the end. It ends early if it is stopped, or
/// once their boxes fill `max_words` words.
pub fn build(board: &Board, max_depth: usize, max_words: usize, stop: &Stop) -> Box<dyn RetrogradeTable> {
    let interior = Interior::of(board);
    for_width!(interior, build_for_width)(board, interior, max_depth, max_words, stop)
}

pub struct BitboardTable<const N: usize> {
    level: BitboardLevel<N>,
    interior: Interior,
    positions: PullSearch<N>,
    /// Every position that needs this many pushes or fewer is in the table. It is `usize::MAX` if the table
    /// is complete.
    pub depth: usize,
}

fn build_for_width<const N: usize>(
    board: &Board,
    interior: Interior,
    max_depth: usize,
    max_words: usize,
    stop: &Stop,
) -> Box<dyn RetrogradeTable> {
    Box::new(BitboardTable::<N>::new(board, interior, max_depth, max_words, stop))
}

impl<const N: usize> BitboardTable<N> {
    /// The table that [`build`] makes, for a caller that knows the width.
    pub fn new(board: &Board, interior: Interior, max_depth: usize, max_words: usize, stop: &Stop) -> Self {
        let level = BitboardLevel::<N>::new(board, interior);
        let (BitboardLevel { grid, floor, goals, .. }, mut positions) = (&level, PullSearch::new());
        if !board.is_lost_outside() {
            positions.start(grid, *floor, *goals, 0);
        }
        positions.max_positions = max_words / N + 1;
        let stride = WORDS_PER_CHECK.div_ceil(N);
        let depth = 'search: loop {
            let layer = positions.layer(positions.depth());
            for first in layer.clone().step_by(stride) {
                if positions.depth() >= max_depth || stop.is_due() {
                    break 'search positions.depth();
                }
                positions.expand(grid, first..layer.end.min(first + stride));
                if positions.len() >= positions.max_positions {
                    break 'search positions.depth();
                }
            }
            if !positions.close_layer() {
                break usize::MAX;
            }
        };
        Self { level, interior, positions, depth }
    }

    fn grid_position(&self, boxes: Bits<N>, player: Cell) -> GridPosition<'_, N> {
        GridPosition { grid: &self.level.grid, floor: self.level.floor, boxes, player }
    }

    pub fn pushes_left(&self, boxes: &Bits<N>, player: Cell) -> Option<u32> {
        self.positions.find(*boxes, player).map(|index| self.positions.depth_of(index) as u32)
    }
}

impl<const N: usize> RetrogradeTable for BitboardTable<N> {
    fn size(&self) -> usize {
        self.positions.len()
    }

    fn is_complete(&self) -> bool {
        self.depth == usize::MAX
    }

    fn winning_pushes(&self, position: &Board) -> Vec<(u32, Push)> {
        let boxes = self.interior.cells(position, |square| square.has_box);
        let on_board = |push: Push| Push { from: self.interior.board_cell(push.from), ..push };
        let grid_position = self.grid_position(boxes, self.interior.grid_cell(position.player()));
        grid_position
            .pushes()
            .filter_map(|(push, boxes)| Some((self.pushes_left(&boxes, push.from)?, on_board(push))))
            .collect()
    }

    fn solution_features(&self, shortest: &[Push], stop: &Stop) -> Option<SolutionFeatures> {
        let (BitboardLevel { grid, floor, goals, boxes, player, .. }, mut matching) =
            (&self.level, Matching::default());
        let pushes: Vec<Push> =
            shortest.iter().map(|&push| Push { from: self.interior.grid_cell(push.from), ..push }).collect();
        matching.prepare(grid, *floor, *goals);
        self.grid_position(*boxes, *player).measure_solution(&pushes, &mut matching, |push, boxes, left| {
            // Where the table does not reach, a push is taken to be optimal if it is the next push of that
            // box in the solution.
            let is_its_next = || {
                left.len() - 1 > self.depth
                    && left.iter().find(|later| later.from == push.from) == Some(&push)
            };
            (N <= 8 || !stop.is_due()).then(|| match self.pushes_left(boxes, push.from) {
                Some(needed) if needed as usize >= left.len() => PushOutcome::Suboptimal,
                None if !is_its_next() => PushOutcome::Losing,
                _ => PushOutcome::Optimal,
            })
        })
    }
}
