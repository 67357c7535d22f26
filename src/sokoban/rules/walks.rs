//! The walking between pushes: shortest paths, and an order of the pushes that walks less.

use std::collections::BTreeMap;

use super::board::{Board, Cell};
use super::moves::{Direction, MovesError, Push, Solution};
use crate::anytime::Stop;

/// Squares that reordering may visit in all. It sets how many orders are followed at once.
const REORDER_WORK: usize = 3_000_000;
const MAX_BEAM_WIDTH: usize = 200;
const UNREACHED: u32 = u32::MAX;

/// Steps from one cell to the others, by breadth-first search.
struct WalkDistances {
    width: usize,
    steps: Vec<u32>,
    queue: Vec<Cell>,
}

impl WalkDistances {
    fn new(board: &Board) -> Self {
        Self { width: board.width(), steps: vec![UNREACHED; board.squares().len()], queue: Vec::new() }
    }

    /// Measures from `start`, to every cell or only as far as `until`.
    fn measure(&mut self, start: Cell, until: Option<Cell>, is_free: impl Fn(Cell) -> bool) {
        self.queue.drain(..).for_each(|cell| self.steps[cell] = UNREACHED);
        self.steps[start] = 0;
        self.queue.push(start);
        let mut next = 0;
        while let Some(&cell) = self.queue.get(next).filter(|&&cell| Some(cell) != until) {
            next += 1;
            for neighbour in Direction::ALL.map(|direction| direction.neighbour(cell, self.width)) {
                if self.steps[neighbour] == UNREACHED && is_free(neighbour) {
                    self.steps[neighbour] = self.steps[cell] + 1;
                    self.queue.push(neighbour);
                }
            }
        }
    }

    /// A shortest walk for the player of `board`, which turns only when it must.
    fn path(&mut self, board: &Board, target: Cell) -> Option<Vec<Direction>> {
        if !board.is_free(target) {
            return None;
        }
        self.measure(target, Some(board.player()), |cell| board.is_free(cell));
        let mut path: Vec<Direction> = Vec::new();
        let mut cell = board.player();
        while cell != target {
            let nearer =
                |direction: &Direction| self.steps[direction.neighbour(cell, self.width)] < self.steps[cell];
            let direction = path.last().copied().into_iter().chain(Direction::ALL).find(nearer)?;
            path.push(direction);
            cell = direction.neighbour(cell, self.width);
        }
        Some(path)
    }
}

/// A shortest walk to `target` that pushes nothing.
pub fn walk_to(board: &Board, target: Cell) -> Option<Vec<Direction>> {
    WalkDistances::new(board).path(board, target)
}

/// The pushes as a solution that has been replayed.
pub fn solution_from_pushes(board: &Board, pushes: &[Push]) -> Result<Solution, MovesError> {
    Solution::replay(board, moves_for(board, pushes)?)
}

/// Makes the pushes in this order, with shortest walks between them.
pub fn moves_for(board: &Board, pushes: &[Push]) -> Result<Vec<Direction>, MovesError> {
    let mut walks = WalkDistances::new(board);
    let mut played = board.clone();
    let mut directions = Vec::new();
    for push in pushes {
        let player_cell = push.direction.opposite().neighbour(push.from, board.width());
        let walk = walks.path(&played, player_cell).ok_or(MovesError::Blocked(directions.len() + 1))?;
        for direction in walk.into_iter().chain([push.direction]) {
            played.step(direction);
            directions.push(direction);
        }
    }
    Ok(directions)
}

/// Each box's own pushes, in order, and for each push of the whole list its box.
pub fn split_by_box(width: usize, pushes: &[Push]) -> (Vec<Vec<Push>>, Vec<usize>) {
    let mut pushes_by_box: Vec<Vec<Push>> = Vec::new();
    let mut box_at = BTreeMap::new();
    let order = pushes.iter().map(|&push| {
        let box_index = box_at.remove(&push.from).unwrap_or_else(|| {
            pushes_by_box.push(Vec::new());
            pushes_by_box.len() - 1
        });
        pushes_by_box[box_index].push(push);
        box_at.insert(push.direction.neighbour(push.from, width), box_index);
        box_index
    });
    let order = order.collect();
    (pushes_by_box, order)
}

/// Some of the pushes, made in some order.
struct PartialOrder {
    /// How many of each box's pushes are made.
    done: Vec<usize>,
    player: Cell,
    moves: u32,
    /// The box pushed last, and the partial order of the layer before.
    parent_link: (usize, usize),
}

/// The same pushes for each box, interleaved so that the player walks less. A beam search over
/// the interleavings, which always keeps the given one, so the result is never worse.
pub fn reorder_pushes(board: &Board, solution: Solution, stop: &Stop) -> Solution {
    let (width, pushes) = (board.width(), solution.push_list(board));
    let beam = (REORDER_WORK / (pushes.len() * board.squares().len())).min(MAX_BEAM_WIDTH);
    if beam == 0 {
        return solution;
    }
    let (pushes_by_box, given_order) = split_by_box(width, &pushes);
    let mut empty: Vec<bool> = (0..board.squares().len()).map(|cell| board.is_free(cell)).collect();
    pushes_by_box.iter().for_each(|own| empty[own[0].from] = true);
    let mut free = empty.clone();
    let mut walks = WalkDistances::new(board);
    let mut given = vec![0; pushes_by_box.len()];
    let start = PartialOrder { done: given.clone(), player: board.player(), moves: 0, parent_link: (0, 0) };
    let mut layers = vec![vec![start]];

    for (depth, &given_box) in given_order.iter().enumerate() {
        if stop.is_due() {
            return solution;
        }
        let mut next = Vec::new();
        for (index, partial) in layers[depth].iter().enumerate() {
            free.copy_from_slice(&empty);
            for (own, &done) in pushes_by_box.iter().zip(&partial.done) {
                let last = done.checked_sub(1).map(|last| own[last]);
                free[last.map_or(own[0].from, |push| push.direction.neighbour(push.from, width))] = false;
            }
            walks.measure(partial.player, None, |cell| free[cell]);
            for (number, own) in pushes_by_box.iter().enumerate() {
                let Some(push) = own.get(partial.done[number]) else { continue };
                let walk = walks.steps[push.direction.opposite().neighbour(push.from, width)];
                if walk != UNREACHED && free[push.direction.neighbour(push.from, width)] {
                    let mut done = partial.done.clone();
                    done[number] += 1;
                    next.push(PartialOrder {
                        done,
                        player: push.from,
                        moves: partial.moves + walk + 1,
                        parent_link: (number, index),
                    });
                }
            }
        }
        given[given_box] += 1;
        next.sort_by(|a, b| (&a.done, a.player, a.moves).cmp(&(&b.done, b.player, b.moves)));
        next.dedup_by(|a, b| a.done == b.done && a.player == b.player);
        next.sort_by_key(|partial| (partial.done != given, partial.moves));
        next.truncate(beam + pushes_by_box.len());
        layers.push(next);
    }

    let mut reordered = Vec::new();
    let mut index = 0;
    for layer in layers[1..].iter().rev() {
        let PartialOrder { done, parent_link: (box_index, parent), .. } = &layer[index];
        reordered.push(pushes_by_box[*box_index][done[*box_index] - 1]);
        index = *parent;
    }
    reordered.reverse();
    solution_from_pushes(board, &reordered)
        .ok()
        .filter(|shorter| shorter.cost() < solution.cost())
        .unwrap_or(solution)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::testing::board;

    #[test]
    fn a_walk_goes_round_boxes_and_never_through_them() {
        let board = board("#######|#@$ #.#|#   ###|#######");
        let cell = |x: usize, y: usize| y * 7 + x;
        let path = [Direction::Down, Direction::Right, Direction::Right, Direction::Up];
        assert_eq!(walk_to(&board, cell(3, 1)).unwrap(), path);
        assert_eq!([cell(2, 1), cell(5, 1), cell(0, 0)].map(|to| walk_to(&board, to)), [None, None, None]);
    }

    #[test]
    fn needless_changes_of_box_are_removed() {
        let board = board("#######|#@$  .#|# $  .#|#######");
        let zigzag = Solution::from_lurd(&board, "RldRuRldRuRldR").unwrap();
        assert_eq!(reorder_pushes(&board, zigzag, &Stop::default()).to_string(), "RRRllldRRR");
    }
}
