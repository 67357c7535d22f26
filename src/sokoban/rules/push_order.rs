//! Reorders the pushes of a solution so that the player walks less.
//!
//! A solver that counts only pushes may switch between boxes for no reason. Each box keeps its own pushes in
//! their order, and a beam search looks for the best way to interleave the boxes.

use rustc_hash::FxHashMap;

use super::board::Board;
use super::moves::{Cell, Push};
use super::solution::Solution;
use super::walks::{UNREACHED, WalkDistances, solution_from_pushes};
use crate::anytime::Stop;

/// About how many squares the whole search may visit. The width of the beam is chosen to fit.
const REORDER_WORK: usize = 3_000_000;
const MAX_BEAM_WIDTH: usize = 200;

/// Sorts pushes by the box that they move. Returns each box's own pushes in order, and for each of `pushes`
/// the index of its box.
pub fn split_by_box(width: usize, pushes: &[Push]) -> (Vec<Vec<Push>>, Vec<usize>) {
    let mut pushes_by_box: Vec<Vec<Push>> = Vec::new();
    let mut box_at = FxHashMap::default();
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

/// A state of the beam search, in which some of the pushes have been made.
struct PartialOrder {
    /// How many of each box's pushes are made.
    done: Vec<usize>,
    player: Cell,
    moves: u32,
    /// The box that was pushed last, and the index of the previous state in its layer.
    parent_link: (usize, usize),
}

/// The same pushes, in an order that takes fewer moves if one is found. The beam always keeps the given order
/// too, so the result is never worse.
pub fn reorder_pushes(board: &Board, solution: Solution, stop: &Stop) -> Solution {
    reorder_pushes_within(board, solution, MAX_BEAM_WIDTH, stop)
}

/// The same with a beam that is no wider than `max_beam`, which is quicker and may leave a few more moves.
pub fn reorder_pushes_within(board: &Board, solution: Solution, max_beam: usize, stop: &Stop) -> Solution {
    let (width, pushes) = (board.width(), solution.push_list(board));
    let beam = (REORDER_WORK / (pushes.len() * board.squares().len())).min(max_beam);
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
    fn needless_changes_of_box_are_removed() {
        let board = board("#######|#@$  .#|# $  .#|#######");
        let zigzag = Solution::from_lurd(&board, "RldRuRldRuRldR").unwrap();
        assert_eq!(reorder_pushes(&board, zigzag, &Stop::default()).to_string(), "RRRllldRRR");
    }
}
