//! Turns a layout into a level: replays its solution, tidies it, and has the solver rate it.

use crate::anytime::Stop;
use crate::sokoban::generator::model::layout::{Layout, Walls};
use crate::sokoban::model::level::Level;
use crate::sokoban::model::style::Style;
use crate::sokoban::rules::{push_order, walks};
use crate::sokoban::solver::astar;
use crate::sokoban::solver::limits::{Limits, Verdict};

const SOLVER_MEMORY: usize = 160 << 20;
/// The work of a position that A* stores, for each box, and that of a position in the retrograde table.
const STORED_COST: f64 = 1.1;
const TABLE_COST: f64 = 4.0;
/// The work of setting up the solver, and of reordering the pushes.
const BASE_COST: f64 = 3.0e4;

/// Expands at most `max_nodes`. `None` if the solution does not replay.
pub fn rated(layout: &Layout, max_nodes: u64, stop: &Stop, work: &mut f64) -> Option<Level> {
    let (board, mut solution) = layout.replayed(Walls::Trimmed)?;
    let attempt = astar::run(&board, 1, Limits { nodes: max_nodes, memory: SOLVER_MEMORY, stop });
    let (rating, table_positions) = attempt.rate(&board, stop)?;
    *work += BASE_COST
        + STORED_COST * (attempt.stored * layout.boxes.count()) as f64
        + TABLE_COST * table_positions as f64;
    if let Verdict::Solved(pushes) = &attempt.verdict
        && pushes.len() < solution.pushes()
    {
        solution = walks::solution_from_pushes(&board, pushes).ok()?;
    }
    Some(Level {
        optimal: solution.pushes() == attempt.least_pushes as usize,
        solution: Some(push_order::reorder_pushes(&board, solution, stop)),
        rating: Some(rating),
        style: Some(Style::Warehouse),
        ..Level::new(String::new(), board)
    })
}
