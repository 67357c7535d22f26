//! What to do from a position: the next push, or that the position is lost. And where a box can be taken.

use rustc_hash::FxHashMap;

use crate::anytime::Stop;
use crate::sokoban::rules::board::{Board, Cell};
use crate::sokoban::rules::floor_graph::{BoxMotion, FloodFill, FloorGraph, WALL};
use crate::sokoban::rules::macro_moves::MacroMoves;
use crate::sokoban::rules::moves::{Direction, Push, Solution};
use crate::sokoban::rules::walks;
use crate::sokoban::solver::retrograde::{self, RetrogradeTable};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    Push(Push),
    Lost,
}

/// All that is known of one level's positions.
pub struct HintTable {
    graph: FloorGraph,
    /// Only a whole one.
    pub retrograde_table: Option<Box<dyn RetrogradeTable>>,
    known: FxHashMap<u64, Advice>,
}

impl HintTable {
    pub fn new(board: &Board) -> Self {
        Self { graph: FloorGraph::new(board), retrograde_table: None, known: FxHashMap::default() }
    }

    /// For `retrograde_table`. It gives up at about 100 MB, or a second's work.
    pub fn build_table(board: &Board, stop: &Stop) -> Box<dyn RetrogradeTable> {
        retrograde::build(board, usize::MAX, 2_000_000, stop)
    }

    fn analyse(&self, position: &Board) -> (FloodFill, Vec<bool>, u64) {
        let (boxes, mut reach) = (self.graph.boxes(position), FloodFill::new(&self.graph));
        let blocked = self.graph.blocked_by(&boxes);
        let lowest_reachable = reach.fill_from(&self.graph, self.graph.vertex(position.player()), &blocked);
        (reach, blocked, self.graph.zobrist_key(&boxes, lowest_reachable))
    }

    /// The same for positions that differ only by walking.
    pub fn key(&self, position: &Board) -> u64 {
        self.analyse(position).2
    }

    /// Remembers each push of a solution from `position`. What was known stays, so hints never go in circles.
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

    /// With an atlas, the push is one of a shortest solution.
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
        let distances = self.graph.distances(
            BoxMotion::Push,
            self.graph.goals.iter().copied(),
            &self.graph.blocked_by(&[]),
        );
        self.graph
            .floor()
            .filter(|&vertex| distances[usize::from(vertex)] == u16::MAX)
            .map(|vertex| self.graph.cell(vertex))
            .collect()
    }

    fn macro_moves_of(&self, position: &Board, from: Cell) -> Option<MacroMoves> {
        let vertex = Some(self.graph.vertex(from))
            .filter(|&vertex| vertex != WALL && position.squares()[from].has_box)?;
        let ((reach, mut blocked, _), mut macro_moves) =
            (self.analyse(position), MacroMoves::new(&self.graph));
        blocked[usize::from(vertex)] = false;
        macro_moves.generate(
            &self.graph,
            BoxMotion::Push,
            vertex,
            &blocked,
            |vertex| reach.has(vertex),
            |_| true,
        );
        Some(macro_moves)
    }

    /// Where the box on `from` can be pushed without moving another.
    pub fn destinations(&self, position: &Board, from: Cell) -> Vec<Cell> {
        self.macro_moves_of(position, from)
            .iter()
            .flat_map(|macro_moves| &macro_moves.steps)
            .map(|step| self.graph.cell(step.vertex))
            .filter(|&cell| cell != from)
            .collect()
    }

    /// The moves that take it there in the fewest pushes.
    pub fn moves_to(&self, position: &Board, from: Cell, to: Cell) -> Option<Vec<Direction>> {
        let macro_moves = self.macro_moves_of(position, from)?;
        let path =
            macro_moves.path_to(*macro_moves.steps.iter().find(|step| self.graph.cell(step.vertex) == to)?);
        walks::moves_for(
            position,
            &path.iter().map(|step| step.push(&self.graph, BoxMotion::Push)).collect::<Vec<_>>(),
        )
        .ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::seeded;
    use crate::sokoban::play::game::Game;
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

    #[test]
    fn a_box_can_be_carried_exactly_where_it_could_be_a_lone_goal() {
        for seed in 0..60 {
            let start = random_board(&mut seeded(seed, 3), 5, 5, 1);
            let find = |is_it: fn(&crate::sokoban::rules::board::Square) -> bool| {
                start.squares().iter().position(is_it).unwrap()
            };
            let (from, goal) = (find(|square| square.has_box), find(|square| square.goal));
            let mut game = Game::new(start.clone());
            let pushes = HintTable::new(&start)
                .moves_to(&start, from, goal)
                .map(|moves| (game.step_all(moves), game.pushes()).1);
            assert_eq!(pushes, brute_force_pushes(&start), "{:?}", start.rows());
        }
    }
}
