//! The fast solver: searches forward and backward take turns, until one arrives or two meet. Its
//! solutions need not be the shortest. Nothing is pruned without proof, so a search that runs dry
//! shows that there is none.

use super::search::{Expansion, FessSearch};
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::floor_graph::{BoxMotion, FloorGraph};
use crate::sokoban::solver::deadlock::detector::DeadlockDetector;
use crate::sokoban::solver::limits::{Limits, Verdict};

/// The work that one of `Limits::nodes` stands for.
const WORK_PER_NODE: u64 = 400;
const WORK_PER_TURN: u64 = 50_000;

/// Each search's direction and its price for a stray move. Some levels yield to following the
/// advice, and others to following the distance.
pub const PORTFOLIO: [(BoxMotion, u32); 4] =
    [(BoxMotion::Push, 1000), (BoxMotion::Pull, 1000), (BoxMotion::Push, 3), (BoxMotion::Pull, 3)];
/// Boxes × squares. Beyond this, one position takes too long to expand.
const MAX_BOXES_TIMES_SQUARES: usize = 400_000;

pub fn is_applicable(board: &Board) -> bool {
    !board.all_goals_filled()
        && board.box_count().saturating_mul(board.squares().len()) <= MAX_BOXES_TIMES_SQUARES
}

/// The level must suit, and any box outside its walls must be on a goal.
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
