//! What is known about the positions of one level, for hints: the next push from a position, or that it is
//! lost.
//!
//! For most levels a complete retrograde table answers for every position. Otherwise the answers come from
//! solutions that the caller finds and adds.

use rustc_hash::FxHashMap;

use crate::anytime::Stop;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::floor_graph::{FloodFill, FloorGraph};
use crate::sokoban::rules::moves::{Cell, Push};
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::solver::deadlock::dead_squares::dead_cells;
use crate::sokoban::solver::retrograde::{self, RetrogradeTable};

/// The words of boxes that a retrograde table for hints may hold: about 100 MB, or a second of work.
const MAX_TABLE_WORDS: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    Push(Push),
    /// The position can no longer be won.
    Lost,
}

/// All that is known of one level's positions.
pub struct HintTable {
    graph: FloorGraph,
    /// Set only to a complete table, because a position that is missing from it is taken to be lost.
    pub retrograde_table: Option<Box<dyn RetrogradeTable>>,
    /// What has been learned from solutions and failed searches, by the key of the position.
    known: FxHashMap<u64, Advice>,
}

impl HintTable {
    pub fn new(board: &Board) -> Self {
        Self { graph: FloorGraph::new(board), retrograde_table: None, known: FxHashMap::default() }
    }

    /// Builds a table for `retrograde_table`. It is incomplete if the level is too large.
    pub fn build_table(board: &Board, stop: &Stop) -> Box<dyn RetrogradeTable> {
        retrograde::build(board, usize::MAX, MAX_TABLE_WORDS, stop)
    }

    /// The Zobrist key of a position, which is the same for positions that differ only by walking.
    pub fn key(&self, position: &Board) -> u64 {
        let (graph, boxes) = (&self.graph, self.graph.boxes(position));
        let lowest_reachable = FloodFill::new(graph).fill_from(
            graph,
            graph.vertex(position.player()),
            &graph.blocked_by(&boxes),
        );
        graph.zobrist_key(&boxes, lowest_reachable)
    }

    /// Remembers each push of a solution from `position`. Advice that was known already is kept, so that
    /// following the hints never leads in a circle.
    pub fn learn(&mut self, position: &Board, solution: &Solution) {
        let (mut board, mut pushes) = (position.clone(), Vec::new());
        for step in solution.steps() {
            let push = Push {
                from: step.direction.neighbour(board.player(), board.width()),
                direction: step.direction,
            };
            pushes.extend(step.pushes.then(|| (self.key(&board), push)));
            board.step(step.direction);
        }
        for (key, push) in pushes.into_iter().rev() {
            self.known.entry(key).or_insert(Advice::Push(push));
        }
    }

    pub fn learn_deadlock(&mut self, position: &Board) {
        self.known.insert(self.key(position), Advice::Lost);
    }

    /// `None` if nothing is known of the position. With a retrograde table, the push begins a shortest
    /// solution.
    pub fn advice(&self, position: &Board) -> Option<Advice> {
        let known = self.known.get(&self.key(position)).copied();
        let Some(retrograde_table) = &self.retrograde_table else { return known };
        let winning = retrograde_table
            .winning_pushes(position)
            .into_iter()
            .map(|(left, push)| (left, Advice::Push(push)));
        Some(
            winning
                .min_by_key(|&(left, advice)| (left, Some(advice) != known))
                .map_or(Advice::Lost, |(_, advice)| advice),
        )
    }

    /// The cells from which no box can reach any goal.
    pub fn dead_squares(&self) -> Vec<Cell> {
        dead_cells(&self.graph)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::seeded;
    use crate::sokoban::play::game::Game;
    use crate::sokoban::rules::walks;
    use crate::sokoban::testing::{board, brute_force_pushes, random_board};

    #[test]
    fn following_the_advice_takes_the_fewest_pushes_and_lost_means_unsolvable() {
        for seed in 0..300 {
            let start = random_board(&mut seeded(seed, 2), 5, 5, 1 + seed as usize % 3);
            let table = HintTable {
                retrograde_table: Some(HintTable::build_table(&start, &Stop::default())),
                ..HintTable::new(&start)
            };
            let mut game = Game::new(start.clone());
            while let Some(Advice::Push(push)) = table.advice(game.board()).filter(|_| !game.is_solved()) {
                assert!(game.step_all(walks::moves_for(game.board(), &[push]).unwrap()) > 0);
            }
            assert_eq!(
                game.is_solved().then(|| game.pushes()),
                brute_force_pushes(&start),
                "{:?}",
                start.rows()
            );
        }
    }

    #[test]
    fn a_box_outside_the_walls_and_off_its_goal_loses_the_level() {
        let start = board("########|#@$.#$.#|########");
        let table = HintTable {
            retrograde_table: Some(HintTable::build_table(&start, &Stop::default())),
            ..HintTable::new(&start)
        };
        assert_eq!(table.advice(&start), Some(Advice::Lost));
    }
}
