//! Runs a portfolio of FESS searches in turn, some forward and some backward, until one reaches its goal or
//! two of opposite directions reach the same position.
//!
//! Nothing is pruned without proof, so if any one search runs out of moves, the level has no solution.

use super::search::{Expansion, FessSearch};
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::floor_graph::{BoxMotion, FloorGraph};
use crate::sokoban::solver::deadlock::detector::DeadlockDetector;
use crate::sokoban::solver::limits::{Limits, Verdict};

/// The units of `FessSearch::work` that count as one of `Limits::nodes`.
const WORK_PER_NODE: u64 = 400;
/// The work that a search does before the next one has its turn.
const WORK_PER_TURN: u64 = 50_000;

/// Each search's direction, and its cost for a move that no advisor recommends. A high cost follows the
/// advisors, and a low one follows the distance to the goals. Each solves levels that the other does not.
pub const PORTFOLIO: [(BoxMotion, u32); 4] =
    [(BoxMotion::Push, 1000), (BoxMotion::Pull, 1000), (BoxMotion::Push, 3), (BoxMotion::Pull, 3)];
/// On a larger level, expanding even one position takes too long.
const MAX_BOXES_TIMES_SQUARES: usize = 400_000;

/// Whether FESS can be used. It cannot solve a level that starts with every box on a goal.
pub fn is_applicable(board: &Board) -> bool {
    !board.all_goals_filled()
        && board.box_count().saturating_mul(board.squares().len()) <= MAX_BOXES_TIMES_SQUARES
}

/// `is_applicable` must hold for the board, and `Board::is_lost_outside` must not.
pub fn run(board: &Board, limits: Limits<'_>) -> Verdict {
    run_portfolio(board, &PORTFOLIO, limits)
}

pub fn run_portfolio(board: &Board, portfolio: &[(BoxMotion, u32)], limits: Limits<'_>) -> Verdict {
    let graph = FloorGraph::new(board);
    let (boxes, player) = (graph.boxes(board), graph.vertex(board.player()));
    let mut deadlocks = DeadlockDetector::new(&graph);
    let mut searches: Vec<_> = portfolio
        .iter()
        .map(|&(motion, unadvised_cost)| FessSearch::new(&graph, motion, unadvised_cost, &boxes, player))
        .collect();
    for turn in 0.. {
        let (index, share) = (turn % searches.len(), (turn / searches.len() + 1) as u64 * WORK_PER_TURN);
        let bytes = searches.iter().map(FessSearch::bytes).sum::<usize>() + deadlocks.bytes();
        if limits.stop.is_due()
            || bytes > limits.memory
            || turn as u64 * WORK_PER_TURN / WORK_PER_NODE > limits.nodes
        {
            break;
        }
        while searches[index].work() < share {
            let (key, is_goal) = match searches[index].step(&mut deadlocks) {
                Expansion::Reached { key, is_goal } => (key, is_goal),
                Expansion::Duplicate => continue,
                Expansion::Exhausted => return Verdict::Unsolvable,
            };
            let motion = searches[index].motion;
            let met =
                searches.iter().position(|other| other.motion != motion && other.visited.contains_key(&key));
            if is_goal || met.is_some() {
                let mut meeting_searches: Vec<usize> =
                    [index].into_iter().chain(met.filter(|_| !is_goal)).collect();
                meeting_searches.sort_by_key(|&search| searches[search].motion == BoxMotion::Pull);
                let pushes = |search: usize| {
                    let position = searches[search].visited[&key];
                    searches[search].pushes(position)
                };
                return Verdict::Solved(meeting_searches.into_iter().flat_map(pushes).collect());
            }
        }
    }
    Verdict::GaveUp
}
