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
use crate::sokoban::bitboards::transposition_table::{Position, TranspositionTable};
use crate::sokoban::difficulty::solution_features::{GridPosition, PushOutcome, SolutionFeatures};
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::{Cell, Direction, Push};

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
    /// Each position, with the pushes that it needs.
    positions: TranspositionTable<N, u32>,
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
        let (BitboardLevel { grid, floor, goals, .. }, mut positions) = (&level, TranspositionTable::new());
        let add = |positions: &mut TranspositionTable<N, u32>, boxes: Bits<N>, player: Cell, data: u32| {
            if let Err(vacancy) = positions.find(&boxes, player) {
                positions
                    .insert(vacancy, Position { boxes, region: grid.flood(player, *floor & !boxes), data });
            }
        };
        if !board.is_lost_outside() {
            let final_player_cells = grid.around(*goals) & *floor & !*goals;
            final_player_cells.cells().for_each(|player| add(&mut positions, *goals, player, 0));
        }
        let (mut next, mut depth) = (0, usize::MAX);
        while next < positions.len() {
            let Position { boxes, region, data: pushes } = positions[next];
            if pushes as usize >= max_depth
                || positions.len() * N > max_words
                || (next * N).is_multiple_of(256) && stop.is_due()
            {
                depth = pushes as usize;
                break;
            }
            for direction in Direction::ALL {
                for from in grid.pullable(boxes, region, direction).cells() {
                    let to = direction.neighbour(from, grid.width);
                    add(
                        &mut positions,
                        boxes.without(from).with(to),
                        direction.neighbour(to, grid.width),
                        pushes + 1,
                    );
                }
            }
            next += 1;
        }
        Self { level, interior, positions, depth }
    }

    fn grid_position(&self, boxes: Bits<N>, player: Cell) -> GridPosition<'_, N> {
        GridPosition { grid: &self.level.grid, floor: self.level.floor, boxes, player }
    }

    pub fn pushes_left(&self, boxes: &Bits<N>, player: Cell) -> Option<u32> {
        self.positions.find(boxes, player).ok().map(|index| self.positions[index].data)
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
