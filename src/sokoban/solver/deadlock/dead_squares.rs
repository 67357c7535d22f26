//! Dead squares, or simple deadlocks: cells from which a box cannot reach any goal even on an empty floor.

use crate::sokoban::rules::floor_graph::{BoxMotion, FloorGraph};
use crate::sokoban::rules::moves::Cell;

/// For each vertex, the pushes that take a lone box from it to the nearest goal. It is `u16::MAX` on a dead
/// square.
pub fn pushes_to_nearest_goal(graph: &FloorGraph) -> Vec<u16> {
    graph.distances(BoxMotion::Push, graph.goals.iter().copied(), &graph.blocked_by(&[]))
}

/// The dead squares, as cells of the board.
pub fn dead_cells(graph: &FloorGraph) -> Vec<Cell> {
    let distances = pushes_to_nearest_goal(graph);
    graph
        .floor()
        .filter(|&vertex| distances[usize::from(vertex)] == u16::MAX)
        .map(|vertex| graph.cell(vertex))
        .collect()
}
