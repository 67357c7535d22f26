//! The fast solver: searches forward and backward take turns, until one arrives or two meet. Its
//! solutions need not be the shortest. Nothing is pruned without proof, so a search that runs dry
//! shows that there is none.

mod packing;
mod search;

use self::search::Explorer;
use self::search::Step;
use super::astar::{Limits, Verdict};
use super::deadlock::corral::Pruner;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::floor_graph::{Maze, Way};

/// The work that one of `Limits::nodes` stands for.
const WORK_PER_NODE: u64 = 400;
const TURN: u64 = 50_000;

/// Each search's direction and its price for a stray move. Some levels yield to following the
/// advice, and others to following the distance.
pub const TEAM: [(Way, u32); 4] =
    [(Way::Forward, 1000), (Way::Backward, 1000), (Way::Forward, 3), (Way::Backward, 3)];
/// Boxes × squares. Beyond this, one position takes too long to expand.
const LARGEST: usize = 400_000;

pub fn suits(board: &Board) -> bool {
    !board.all_goals_filled() && board.box_count().saturating_mul(board.squares().len()) <= LARGEST
}

/// The level must suit, and any box outside its walls must be on a goal.
pub fn run(board: &Board, limits: Limits<'_>) -> Verdict {
    run_team(board, &TEAM, limits)
}

pub fn run_team(board: &Board, team: &[(Way, u32)], limits: Limits<'_>) -> Verdict {
    let maze = Maze::of(board);
    let (boxes, player) = (maze.boxes(board), maze.spot(board.player()));
    let mut pruner = Pruner::new(&maze);
    let mut explorers: Vec<_> =
        team.iter().map(|&(way, price)| Explorer::new(&maze, way, price, &boxes, player)).collect();
    for turn in 0.. {
        let (index, share) = (turn % explorers.len(), (turn / explorers.len() + 1) as u64 * TURN);
        let bytes = explorers.iter().map(Explorer::bytes).sum::<usize>() + pruner.bytes();
        if limits.stop.is_due() || bytes > limits.memory || turn as u64 * TURN / WORK_PER_NODE > limits.nodes
        {
            break;
        }
        while explorers[index].work() < share {
            let (key, is_goal) = match explorers[index].step(&mut pruner) {
                Step::Reached { key, is_goal } => (key, is_goal),
                Step::Nothing => continue,
                Step::Exhausted => return Verdict::Unsolvable,
            };
            let way = explorers[index].way;
            let met = explorers.iter().position(|other| other.way != way && other.known.contains_key(&key));
            if is_goal || met.is_some() {
                let mut halves: Vec<usize> = [index].into_iter().chain(met.filter(|_| !is_goal)).collect();
                halves.sort_by_key(|&half| explorers[half].way == Way::Backward);
                let pushes = |half: usize| {
                    let position = explorers[half].known[&key];
                    explorers[half].pushes(position)
                };
                return Verdict::Solved(halves.into_iter().flat_map(pushes).collect());
            }
        }
    }
    Verdict::GaveUp
}
