//! The positions of a level that can still be won, with the pushes that each needs. They are found
//! by pulling the boxes away from their goals, breadth first.

use super::bitboard_level::{Interior, Puzzle, for_width};
use crate::anytime::Stop;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::bitboards::transposition_table::{Position, Positions};
use crate::sokoban::difficulty::solution_features::{Leads, Trail, Walker};
use crate::sokoban::rules::board::{Board, Cell};
use crate::sokoban::rules::moves::{Direction, Push};

pub trait Atlas: Send {
    fn size(&self) -> usize;

    /// Whether it holds every position that can be won.
    fn is_whole(&self) -> bool;

    /// Each push that leads to a position of the atlas, with the pushes still needed after it.
    fn winning_pushes(&self, position: &Board) -> Vec<(u32, Push)>;

    /// `None` if it was stopped.
    fn trail(&self, shortest: &[Push], stop: &Stop) -> Option<Trail>;
}

/// Charts the positions up to `deepest` pushes from the end, or as many as fit in `words` words of boxes.
pub fn chart(board: &Board, deepest: usize, words: usize, stop: &Stop) -> Box<dyn Atlas> {
    let interior = Interior::of(board);
    for_width!(interior, draw_up)(board, interior, deepest, words, stop)
}

struct Chart<const N: usize> {
    puzzle: Puzzle<N>,
    interior: Interior,
    positions: Positions<N, u32>,
    /// Every position that needs this many pushes or fewer is there.
    depth: usize,
}

fn draw_up<const N: usize>(
    board: &Board,
    interior: Interior,
    deepest: usize,
    words: usize,
    stop: &Stop,
) -> Box<dyn Atlas> {
    let puzzle = Puzzle::<N>::new(board, interior);
    let (Puzzle { grid, floor, goals, .. }, mut positions) = (&puzzle, Positions::new());
    let add = |positions: &mut Positions<N, u32>, boxes: Bits<N>, player: Cell, data: u32| {
        if let Err(vacancy) = positions.find(&boxes, player) {
            positions.insert(vacancy, Position { boxes, region: grid.flood(player, *floor & !boxes), data });
        }
    };
    if !board.is_lost_outside() {
        let last_stances = grid.around(*goals) & *floor & !*goals;
        last_stances.cells().for_each(|player| add(&mut positions, *goals, player, 0));
    }
    let (mut next, mut depth) = (0, usize::MAX);
    while next < positions.len() {
        let Position { boxes, region, data: pushes } = positions[next];
        if pushes as usize >= deepest
            || positions.len() * N > words
            || (next * N).is_multiple_of(256) && stop.is_due()
        {
            depth = pushes as usize;
            break;
        }
        for direction in Direction::ALL {
            for from in grid.pullable(boxes, region, direction).cells() {
                let to = direction.from(from, grid.width);
                add(&mut positions, boxes.without(from).with(to), direction.from(to, grid.width), pushes + 1);
            }
        }
        next += 1;
    }
    Box::new(Chart { puzzle, interior, positions, depth })
}

impl<const N: usize> Chart<N> {
    fn walker(&self, boxes: Bits<N>, player: Cell) -> Walker<'_, N> {
        Walker { grid: &self.puzzle.grid, floor: self.puzzle.floor, boxes, player }
    }

    fn pushes_left(&self, boxes: &Bits<N>, player: Cell) -> Option<u32> {
        self.positions.find(boxes, player).ok().map(|index| self.positions[index].data)
    }
}

impl<const N: usize> Atlas for Chart<N> {
    fn size(&self) -> usize {
        self.positions.len()
    }

    fn is_whole(&self) -> bool {
        self.depth == usize::MAX
    }

    fn winning_pushes(&self, position: &Board) -> Vec<(u32, Push)> {
        let boxes = self.interior.cells(position, |square| square.has_box);
        let on_board = |push: Push| Push { from: self.interior.board_cell(push.from), ..push };
        let walker = self.walker(boxes, self.interior.grid_cell(position.player()));
        walker
            .pushes()
            .filter_map(|(push, boxes)| Some((self.pushes_left(&boxes, push.from)?, on_board(push))))
            .collect()
    }

    fn trail(&self, shortest: &[Push], stop: &Stop) -> Option<Trail> {
        let (Puzzle { grid, floor, goals, boxes, player, .. }, mut matching) =
            (&self.puzzle, Matching::default());
        let pushes: Vec<Push> =
            shortest.iter().map(|&push| Push { from: self.interior.grid_cell(push.from), ..push }).collect();
        matching.prepare(grid, *floor, *goals);
        self.walker(*boxes, *player).follow(&pushes, &mut matching, |push, boxes, left| {
            // Beyond the chart, each box's own next push is taken to be right.
            let is_its_next = || {
                left.len() - 1 > self.depth
                    && left.iter().find(|later| later.from == push.from) == Some(&push)
            };
            (N <= 8 || !stop.is_due()).then(|| match self.pushes_left(boxes, push.from) {
                Some(needed) if needed as usize >= left.len() => Leads::LongerWay,
                None if !is_its_next() => Leads::Nowhere,
                _ => Leads::ShortestWay,
            })
        })
    }
}
