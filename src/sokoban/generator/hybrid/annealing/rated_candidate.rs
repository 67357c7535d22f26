//! A candidate level whose solution has been replayed and which the solver has rated. Only such a level can
//! go into a pack.

use crate::anytime::Stop;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::generator::model::layout::{Layout, Walls};
use crate::sokoban::generator::model::metrics::LevelMetrics;
use crate::sokoban::model::level::Level;
use crate::sokoban::model::style::Style;
use crate::sokoban::rules::board::Board;
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::rules::walks;
use crate::sokoban::solver::astar;
use crate::sokoban::solver::limits::{Limits, Verdict};

const SOLVER_MEMORY: usize = 160 << 20;
/// A rating also builds a retrograde table. That computes no lower bounds, so it stores this many positions
/// in the time that A* takes to store one.
const TABLE_POSITIONS_PER_ASTAR_POSITION: usize = 6;

#[derive(Clone, Debug)]
pub struct RatedCandidate {
    pub layout: Layout,
    pub style: Style,
    pub metrics: LevelMetrics,
    pub board: Board,
    pub solution: Solution,
    pub rating: Rating,
    /// What the rating cost, in positions stored by A*.
    pub solver_positions: usize,
}

impl RatedCandidate {
    /// Rates a layout, expanding at most `max_nodes`, and updates its metrics with what the solver proves.
    /// `None` if its solution does not replay.
    pub fn rate(
        layout: Layout,
        style: Style,
        mut metrics: LevelMetrics,
        max_nodes: u64,
        stop: &Stop,
    ) -> Option<Self> {
        let (board, mut solution) = layout.replayed(Walls::Trimmed)?;
        let attempt = astar::run(&board, 1, Limits { nodes: max_nodes, memory: SOLVER_MEMORY, stop });
        metrics.proved_pushes = metrics.proved_pushes.max(attempt.least_pushes);
        metrics.matching_bound = attempt.start_bound;
        let (mut rating, table_positions) = attempt.rate(&board, stop)?;
        if !rating.complete {
            // The reverse search may have proved more pushes than the solver did before it gave up.
            let boxes = board.boxes_off_goal() as u32;
            rating = Rating::new(attempt.nodes, metrics.proved_pushes, attempt.start_bound, boxes, None);
        }
        if let Verdict::Solved(pushes) = &attempt.verdict
            && pushes.len() < solution.pushes()
        {
            // The solution came from a beam search and was not the shortest. Its box changes and box lines
            // were then overstated as well, so they are scaled down with it.
            solution = walks::solution_from_pushes(&board, pushes).ok()?;
            let scaled = |count: u32| count * pushes.len() as u32 / metrics.pushes;
            let is_idle = |cell| pushes.iter().all(|push| push.from != layout.board_cell(&board, cell));
            metrics = LevelMetrics {
                pushes: pushes.len() as u32,
                box_changes: scaled(metrics.box_changes),
                box_lines: scaled(metrics.box_lines),
                idle_boxes: layout.boxes.cells().filter(|&cell| is_idle(cell)).count() as u32,
                ..metrics
            };
        }
        let solver_positions = attempt.stored + table_positions / TABLE_POSITIONS_PER_ASTAR_POSITION;
        Some(Self { layout, style, metrics, board, solution, rating, solver_positions })
    }

    pub fn to_level(&self) -> Level {
        Level {
            solution: Some(self.solution.clone()),
            optimal: self.solution.pushes() == self.metrics.proved_pushes as usize,
            rating: Some(self.rating),
            style: Some(self.style),
            ..Level::new(String::new(), self.board.clone())
        }
    }
}
