//! A* over pushes, guided by the matching bound and pruned by dead squares and frozen boxes.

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

#[derive(Clone, Debug)]
pub struct AstarResult {
    pub verdict: Verdict,
    /// Positions expanded.
    pub nodes: u64,
    /// Positions stored, which is the better measure of the time taken.
    pub stored: usize,
    /// The matching bound of the start.
    pub start_bound: u32,
    /// Pushes that any solution needs. It means nothing after a greedy search.
    pub least_pushes: u32,
}

impl AstarResult {
    const UNSOLVABLE: Self =
        Self { verdict: Verdict::Unsolvable, nodes: 0, stored: 0, start_bound: 0, least_pushes: 0 };

    /// The difficulty that an optimal search showed, and the positions that were charted for it.
    pub fn rate(&self, board: &Board, stop: &Stop) -> Option<(Rating, usize)> {
        let measured = match &self.verdict {
            Verdict::Unsolvable => return None,
            Verdict::GaveUp => None,
            Verdict::Solved(pushes) => {
                let table = retrograde::build(board, pushes.len() - 1, rating::RETROGRADE_WORDS, stop);
                // An atlas that was stopped part way gives another trail than a full run does.
                table
                    .solution_features(pushes, stop)
                    .filter(|_| !stop.is_due())
                    .map(|features| (features, table.size()))
            }
        };
        let (features, size) = measured.unzip();
        Some((Rating::new(self.nodes, self.least_pushes, self.start_bound, features), size.unwrap_or(0)))
    }
}

/// Searches in the order of pushes made + `weight` × bound. A greed of 1 finds the fewest pushes.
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

/// How a position was reached.
#[derive(Clone, Copy)]
struct Arrival {
    parent: u32,
    pushes: u32,
    bound: u32,
    pushed_from: u16,
    direction: Direction,
    expanded: bool,
}

/// The least cost first, then the least bound, then the newest position.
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
    /// Expansions between looks at the clock. A wide board looks for each new position too.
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
            // A level that starts solved is solved by coming back to its start.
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
