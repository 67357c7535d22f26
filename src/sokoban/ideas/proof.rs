//! Checks that an idea is true of a level, and no accident of one solution, by searching for a solution that
//! avoids it. An idea counts only if that search runs out of positions before it runs out of work.

use rustc_hash::FxHashSet;

use super::history::History;
use super::reader::{Reader, inner_goals};
use crate::anytime::Stop;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::interior::{Interior, for_width};
use crate::sokoban::model::idea::{Idea, Ideas};
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::moves::{Direction, Push};
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::solver::bitboard_level::BitboardLevel;
use crate::sokoban::solver::retrograde::BitboardTable;

/// The most words of boxes in the retrograde table.
const MAX_TABLE_WORDS: usize = 400_000;
/// The work of the search for one idea. A push costs the words of a bitboard and the boxes that have moved.
const MAX_WORK: usize = 200_000;
/// On wider bitboards than this, only what the room itself shows is reported.
const MAX_WORDS: usize = 32;
/// A longer solution than this is not read.
const MAX_PUSHES: usize = 2_000;

/// The solutions that must all show an idea.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Among {
    Shortest,
    All,
}

/// The ideas that no shortest solution of the level avoids, as far as bounded work can prove it. `solution`
/// need not be a shortest one.
pub fn demanded(board: &Board, solution: &Solution, stop: &Stop) -> Ideas {
    unavoidable(board, Some(solution), Ideas::ALL, Among::Shortest, stop)
}

/// The idea that the level turns on.
pub fn main_idea(board: &Board, solution: &Solution, stop: &Stop) -> Option<Idea> {
    demanded(board, solution, stop).most_telling()
}

/// The idea to tell a player who has come to `position`. It is the level's own, `label`, unless the player is
/// past that. A mere change of direction is not worth telling.
#[cfg(feature = "app")]
pub fn idea_ahead(position: &Board, label: Option<Idea>, stop: &Stop) -> Option<Idea> {
    let ahead = unavoidable(position, None, Ideas::ALL, Among::Shortest, stop);
    label.filter(|&label| ahead.has(label)).or(ahead.without(Idea::Turn).most_telling())
}

/// Those of `wanted` that are proved to be shown by every solution `among` those of the level. One `solution`
/// saves work. Without one, the result means nothing if the level cannot be solved.
pub fn unavoidable(
    board: &Board,
    solution: Option<&Solution>,
    wanted: Ideas,
    among: Among,
    stop: &Stop,
) -> Ideas {
    let interior = Interior::of(board);
    for_width!(interior, unavoidable_for_width)(board, interior, solution, wanted, among, stop)
}

fn unavoidable_for_width<const N: usize>(
    board: &Board,
    interior: Interior,
    solution: Option<&Solution>,
    wanted: Ideas,
    among: Among,
    stop: &Stop,
) -> Ideas {
    let level = BitboardLevel::<N>::new(board, interior);
    let BitboardLevel { ref grid, floor, goals, boxes, player, .. } = level;
    // An empty goal must be filled, so the room alone proves this idea.
    let has_order = !inner_goals(grid, floor, goals, boxes).is_empty();
    let mut proved = if has_order { wanted & Ideas::only(Idea::Order) } else { Ideas::NONE };
    if N > MAX_WORDS {
        return proved;
    }

    let (reader, start) = (Reader::new(grid, floor, goals, boxes), History::new(goals, boxes, player));
    let mut candidates = wanted.without(Idea::Order);
    if let Some(solution) = solution.filter(|solution| solution.pushes() <= MAX_PUSHES) {
        let on_grid = |push: Push| Push { from: interior.grid_cell(push.from), ..push };
        let pushes: Vec<Push> = solution.push_list(board).into_iter().map(on_grid).collect();
        candidates = reader.read(&mut start.clone(), &pushes, candidates);
    }
    if candidates == Ideas::NONE {
        return proved;
    }
    let max_depth = solution.filter(|_| among == Among::Shortest).map_or(usize::MAX, Solution::pushes);
    let table = BitboardTable::<N>::new(board, interior, max_depth, MAX_TABLE_WORDS, stop);
    let search = Avoidance { level: &level, reader: &reader, table: &table, among, stop };
    for idea in candidates.iter().rev() {
        if search.is_impossible(&start, idea) {
            proved = proved.with(idea);
        }
    }
    proved
}

/// A depth-first search for a solution that never shows an idea.
struct Avoidance<'a, const N: usize> {
    level: &'a BitboardLevel<N>,
    reader: &'a Reader<'a, N>,
    table: &'a BitboardTable<N>,
    among: Among,
    stop: &'a Stop,
}

impl<const N: usize> Avoidance<'_, N> {
    fn is_impossible(&self, start: &History<N>, idea: Idea) -> bool {
        let BitboardLevel { grid, floor, goals, .. } = self.level;
        let (mut pending, mut seen, mut work) = (vec![start.clone()], FxHashSet::default(), 0);
        let mut pushes = Vec::new();
        while let Some(history) = pending.pop() {
            let region = grid.flood(history.player, *floor & !history.boxes);
            if !seen.insert((history.boxes.hash(), region.cells().next(), history.memory(idea))) {
                continue;
            }
            if seen.len().is_multiple_of(64) && self.stop.is_due() {
                return false;
            }
            self.list_pushes(history.boxes, region, &mut pushes);
            for &(_, push) in &pushes {
                work += N + history.tracks.len();
                if work > MAX_WORK {
                    return false;
                }
                let mut next = history.clone();
                if self.reader.play(&mut next, push, Ideas::only(idea)) == Ideas::NONE {
                    if next.boxes == *goals {
                        return false;
                    }
                    pending.push(next);
                }
            }
        }
        true
    }

    /// Lists the pushes that may be part of a solution that counts, each with the pushes that are left after
    /// it if the table knows. The most promising is last.
    fn list_pushes(&self, boxes: Bits<N>, region: Bits<N>, pushes: &mut Vec<(u32, Push)>) {
        const UNKNOWN: u32 = u32::MAX;
        let BitboardLevel { grid, live, .. } = self.level;
        pushes.clear();
        for (direction, pushable) in
            Direction::ALL.into_iter().zip(grid.pushable(boxes, region, *live & !boxes))
        {
            for from in pushable.cells() {
                let moved = boxes.without(from).with(direction.neighbour(from, grid.width));
                let may_win = || self.table.depth < usize::MAX && !self.level.has_freeze_deadlock(moved);
                let left = self.table.pushes_left(&moved, from).or_else(|| may_win().then_some(UNKNOWN));
                pushes.extend(left.map(|left| (left, Push { from, direction })));
            }
        }
        pushes.sort_by_key(|&(left, _)| std::cmp::Reverse(left));
        // The table's last layer may be unfinished, so only an earlier one rules out the pushes it lacks.
        if let Some(&(fewest, _)) = pushes.last()
            && self.among == Among::Shortest
            && fewest as usize <= self.table.depth
        {
            pushes.retain(|&(left, _)| left == fewest);
        }
    }
}
