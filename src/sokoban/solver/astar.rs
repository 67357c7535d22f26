//! A* over pushes. Its heuristic is the matching bound, which never overestimates, so it finds the fewest
//! pushes. With a weight on the heuristic it is weighted A*, which is quicker but not optimal.
//!
//! Positions are kept in a transposition table. Those with a box on a dead square, a freeze deadlock or a
//! bipartite deadlock are pruned.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::bitboard_level::BitboardLevel;
use super::limits::{Limits, Verdict};
use super::retrograde;
use crate::anytime::Stop;
use crate::sokoban::bitboards::interior::{Interior, for_width};
use crate::sokoban::bitboards::matching::Matching;
use crate::sokoban::bitboards::transposition_table::{Position, TranspositionTable};
use crate::sokoban::difficulty::rating::{self, Rating};
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::{Cell, Direction, Push};

/// What one run of A* found, and the measurements that a rating needs.
#[derive(Clone, Debug)]
pub struct AstarResult {
    pub verdict: Verdict,
    /// The number of positions expanded.
    pub nodes: u64,
    /// The number of positions stored, which is a better measure of the time taken.
    pub stored: usize,
    /// The matching bound of the start.
    pub start_bound: u32,
    /// A lower bound on the pushes of any solution. It is valid only if the weight was 1. After a search that
    /// gave up, it is at least the lone-box bound.
    pub least_pushes: u32,
}

impl AstarResult {
    const UNSOLVABLE: Self =
        Self { verdict: Verdict::Unsolvable, nodes: 0, stored: 0, start_bound: 0, least_pushes: 0 };

    /// The rating that follows from a run with weight 1, and the size of the retrograde table that was built
    /// for it. `None` for an unsolvable level.
    pub fn rate(&self, board: &Board, stop: &Stop) -> Option<(Rating, usize)> {
        let measured = match &self.verdict {
            Verdict::Unsolvable => return None,
            Verdict::GaveUp => None,
            Verdict::Solved(pushes) => {
                let table = retrograde::build(board, pushes.len() - 1, rating::RETROGRADE_WORDS, stop);
                // A table that was stopped part way would give other features than a full one, so they are
                // discarded.
                table
                    .solution_features(pushes, stop)
                    .filter(|_| !stop.is_due())
                    .map(|features| (features, table.size()))
            }
        };
        let (features, size) = measured.unzip();
        let boxes = board.boxes_off_goal() as u32;
        Some((
            Rating::new(self.nodes, self.least_pushes, self.start_bound, boxes, features),
            size.unwrap_or(0),
        ))
    }
}

/// Expands positions in the order of pushes made + `weight` × matching bound. A weight of 1 finds the fewest
/// pushes.
pub fn run(board: &Board, weight: u32, limits: Limits<'_>) -> AstarResult {
    if board.is_lost_outside() {
        return AstarResult::UNSOLVABLE;
    }
    let interior = Interior::of(board);
    for_width!(interior, search)(board, interior, weight, limits)
}

fn search<const N: usize>(board: &Board, interior: Interior, weight: u32, limits: Limits<'_>) -> AstarResult {
    Astar::<N>::run(board, interior, weight, limits)
}

/// The best known way to a position: the last push, the position before it, and the pushes so far.
#[derive(Clone, Copy)]
struct Arrival {
    parent: u32,
    pushes: u32,
    /// The matching bound on the pushes that are left.
    bound: u32,
    pushed_from: u16,
    direction: Direction,
    expanded: bool,
}

/// An entry of the open list, with the index of its position. The least cost comes first, then the least
/// bound, then the newest position.
type OpenEntry = (Reverse<(u32, u32)>, u32);

struct Astar<'a, const N: usize> {
    level: BitboardLevel<N>,
    matching: Matching,
    positions: TranspositionTable<N, Arrival>,
    open: BinaryHeap<OpenEntry>,
    weight: u32,
    limits: Limits<'a>,
}

impl<const N: usize> Astar<'_, N> {
    /// The number of expansions between checks of the stop. On very large boards `expand` also checks it for
    /// each child.
    const CLOCK_EVERY: u64 = if N <= 2 { 64 } else { 1 };

    fn run(board: &Board, interior: Interior, weight: u32, limits: Limits<'_>) -> AstarResult {
        let level = BitboardLevel::<N>::new(board, interior);
        let mut matching = Matching::default();
        matching.prepare(&level.grid, level.floor, level.goals);
        let Some(start_bound) =
            matching.bound(level.boxes.cells()).filter(|_| !level.has_freeze_deadlock(level.boxes))
        else {
            return AstarResult::UNSOLVABLE;
        };
        let mut search = Astar {
            level,
            matching,
            positions: TranspositionTable::new(),
            open: BinaryHeap::new(),
            weight,
            limits,
        };
        search.add_start(start_bound);
        let mut result =
            AstarResult { start_bound, least_pushes: start_bound.max(1), ..AstarResult::UNSOLVABLE };
        let max_positions =
            limits.memory / (TranspositionTable::<N, Arrival>::BYTES_EACH + size_of::<OpenEntry>());

        while let Some((_, index)) = search.open.pop() {
            let arrival = &mut search.positions[index as usize].data;
            if std::mem::replace(&mut arrival.expanded, true) {
                continue;
            }
            result.least_pushes = result.least_pushes.max(arrival.pushes + arrival.bound);
            if arrival.bound == 0 && arrival.pushes > 0 {
                result.verdict = Verdict::Solved(search.pushes_to(index as usize, interior));
                break;
            }
            let out_of_time = result.nodes.is_multiple_of(Self::CLOCK_EVERY) && limits.stop.is_due();
            let spent =
                out_of_time || result.nodes >= limits.nodes || search.positions.len() >= max_positions;
            if spent || search.expand(index as usize).is_none() {
                result.verdict = Verdict::GaveUp;
                if weight == 1 {
                    result.least_pushes = result.least_pushes.max(search.level.lone_box_bound().unwrap_or(0));
                }
                break;
            }
            result.nodes += 1;
        }
        AstarResult { stored: search.positions.len(), ..result }
    }

    fn add_start(&mut self, bound: u32) {
        let BitboardLevel { grid, floor, boxes, player, .. } = &self.level;
        let data = Arrival {
            parent: 0,
            pushes: 0,
            bound,
            pushed_from: 0,
            direction: Direction::Up,
            expanded: false,
        };
        let start = Position { boxes: *boxes, region: grid.flood(*player, *floor & !*boxes), data };
        let index = match self.positions.find(boxes, *player) {
            Err(vacancy) if bound > 0 => self.positions.insert(vacancy, start),
            // A level that starts with every box on a goal is solved by returning to that position, so the
            // table must not report it as seen.
            _ => self.positions.insert_hidden(start),
        };
        self.enqueue(index);
    }

    fn enqueue(&mut self, index: usize) {
        let Arrival { pushes, bound, .. } = self.positions[index].data;
        self.open
            .push((Reverse((pushes.saturating_add(bound.saturating_mul(self.weight)), bound)), index as u32));
    }

    /// Adds the positions one push away. `None` if time ran out part way.
    fn expand(&mut self, parent: usize) -> Option<()> {
        let Position { boxes, region, data } = self.positions[parent];
        let pushable = self.level.grid.pushable(boxes, region, self.level.live & !boxes);
        let mut matched = false;
        for direction in Direction::ALL {
            for from in pushable[direction as usize].cells() {
                if N > 8 && self.limits.stop.is_due() {
                    return None;
                }
                let to = direction.neighbour(from, self.level.grid.width);
                let moved = boxes.without(from).with(to);
                if self.level.has_freeze_deadlock(moved) {
                    continue;
                }
                let pushes = data.pushes + 1;
                let arrival = |bound| Arrival {
                    parent: parent as u32,
                    pushes,
                    bound,
                    pushed_from: from as u16,
                    direction,
                    expanded: false,
                };
                match self.positions.find(&moved, from) {
                    Ok(index) => {
                        let known = &mut self.positions[index].data;
                        if pushes < known.pushes && !known.expanded {
                            *known = arrival(known.bound);
                            self.enqueue(index);
                        }
                    }
                    Err(vacancy) => {
                        if !std::mem::replace(&mut matched, true) {
                            self.matching.bound(boxes.cells());
                        }
                        if let Some(bound) = self.matching.bound_after(from, to) {
                            let region = self.level.grid.flood(from, self.level.floor & !moved);
                            let index = self
                                .positions
                                .insert(vacancy, Position { boxes: moved, region, data: arrival(bound) });
                            self.enqueue(index);
                        }
                    }
                }
            }
        }
        Some(())
    }

    fn pushes_to(&self, mut index: usize, interior: Interior) -> Vec<Push> {
        let mut pushes = Vec::new();
        while index != 0 {
            let Arrival { parent, pushed_from, direction, .. } = self.positions[index].data;
            pushes.push(Push { from: interior.board_cell(Cell::from(pushed_from)), direction });
            index = parent as usize;
        }
        pushes.reverse();
        pushes
    }
}
