//! Lets a player choose a box and then a cell: finds where the box can be pushed to, and the moves that take
//! it there.

use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::floor_graph::{BoxMotion, FloodFill, FloorGraph, WALL};
use crate::sokoban::rules::macro_moves::MacroMoves;
use crate::sokoban::rules::moves::{Cell, Direction};
use crate::sokoban::rules::walks;

/// Finds the macro moves of one box in any position of one level.
pub struct BoxPaths {
    graph: FloorGraph,
}

impl BoxPaths {
    pub fn new(board: &Board) -> Self {
        Self { graph: FloorGraph::new(board) }
    }

    /// `None` if there is no box inside the walls on `from`.
    fn macro_moves(&self, position: &Board, from: Cell) -> Option<MacroMoves> {
        let graph = &self.graph;
        let vertex =
            Some(graph.vertex(from)).filter(|&vertex| vertex != WALL && position.squares()[from].has_box)?;
        let (mut blocked, mut reach) = (graph.blocked_by(&graph.boxes(position)), FloodFill::new(graph));
        reach.fill_from(graph, graph.vertex(position.player()), &blocked);
        blocked[usize::from(vertex)] = false;
        let mut moves = MacroMoves::new(graph);
        moves.generate(graph, BoxMotion::Push, vertex, &blocked, |vertex| reach.has(vertex), |_| true);
        Some(moves)
    }

    /// The cells that the box on `from` can be pushed to without moving another box.
    pub fn destinations(&self, position: &Board, from: Cell) -> Vec<Cell> {
        let steps = self.macro_moves(position, from).map_or(Vec::new(), |moves| moves.steps);
        steps.iter().map(|step| self.graph.cell(step.vertex)).filter(|&cell| cell != from).collect()
    }

    /// The player's moves that take the box on `from` to `to` in the fewest pushes.
    pub fn moves_to(&self, position: &Board, from: Cell, to: Cell) -> Option<Vec<Direction>> {
        let moves = self.macro_moves(position, from)?;
        let path = moves.path_to(*moves.steps.iter().find(|step| self.graph.cell(step.vertex) == to)?);
        let pushes: Vec<_> = path.iter().map(|step| step.push(&self.graph, BoxMotion::Push)).collect();
        walks::moves_for(position, &pushes).ok()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::seeded;
    use crate::sokoban::play::game::Game;
    use crate::sokoban::rules::board::Square;
    use crate::sokoban::testing::{brute_force_pushes, random_board};

    #[test]
    fn a_box_can_be_pushed_exactly_where_it_could_be_a_lone_goal() {
        for seed in 0..60 {
            let start = random_board(&mut seeded(seed, 3), 5, 5, 1);
            let find = |is_it: fn(&Square) -> bool| start.squares().iter().position(is_it).unwrap();
            let (from, goal) = (find(|square| square.has_box), find(|square| square.goal));
            let mut game = Game::new(start.clone());
            let pushes = BoxPaths::new(&start)
                .moves_to(&start, from, goal)
                .map(|moves| (game.step_all(moves), game.pushes()).1);
            assert_eq!(pushes, brute_force_pushes(&start), "{:?}", start.rows());
        }
    }
}
