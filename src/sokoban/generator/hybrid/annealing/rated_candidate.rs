//! A candidate that has been replayed and rated by the solver, so that it can be handed out.

use crate::anytime::Stop;
use crate::sokoban::generator::hybrid::annealing::reverse_bfs::Traits;
use crate::sokoban::generator::model::layout::{Layout, Walls};
use crate::sokoban::grid::Grid;
use crate::sokoban::solver::astar::{self, Limits, Verdict};
use crate::sokoban::{Board, Level, Rating, Solution, route};

const SOLVER_MEMORY: usize = 160 << 20;
/// The atlas needs no bound, so it takes in this many positions while the solver stores one.
const CHARTED_PER_STORED: usize = 6;

#[derive(Clone, Debug)]
pub struct Specimen<const N: usize> {
    pub layout: Layout<N>,
    pub traits: Traits,
    pub board: Board,
    pub solution: Solution,
    pub rating: Rating,
    /// Positions that the solver stored.
    pub solver_work: usize,
}

impl<const N: usize> Specimen<N> {
    /// Rates a layout, expanding at most `nodes` positions. `None` if it does not replay.
    pub fn measure(
        grid: &Grid<N>,
        layout: Layout<N>,
        mut traits: Traits,
        nodes: u64,
        stop: &Stop,
    ) -> Option<Self> {
        let (board, mut solution) = layout.replayed(grid, Walls::Trimmed)?;
        let attempt = astar::run(&board, 1, Limits { nodes, memory: SOLVER_MEMORY, stop });
        traits.least_pushes = traits.least_pushes.max(attempt.least_pushes);
        traits.matching_bound = attempt.start_bound;
        let (mut rating, charted) = attempt.rate(&board, stop)?;
        if !rating.complete {
            // The survey may have proved more pushes than the solver did.
            rating = Rating::new(attempt.nodes, traits.least_pushes, attempt.start_bound, None);
        }
        if let Verdict::Solved(pushes) = &attempt.verdict
            && pushes.len() < solution.pushes()
        {
            // The beam's way was not the shortest, so it overstated the interest as well.
            solution = route::connect(&board, pushes).ok()?;
            let scale = |count: u32| count * pushes.len() as u32 / traits.pushes;
            let unmoved = |cell| pushes.iter().all(|push| push.from != layout.board_cell(grid, &board, cell));
            let idle_boxes = layout.boxes.cells().filter(|&cell| unmoved(cell)).count() as u32;
            traits = Traits {
                pushes: pushes.len() as u32,
                box_changes: scale(traits.box_changes),
                lines: scale(traits.lines),
                idle_boxes,
                ..traits
            };
        }
        Some(Self {
            layout,
            traits,
            board,
            solution,
            rating,
            solver_work: attempt.stored + charted / CHARTED_PER_STORED,
        })
    }

    pub fn to_level(&self) -> Level {
        Level {
            solution: Some(self.solution.clone()),
            optimal: self.solution.pushes() == self.traits.least_pushes as usize,
            rating: Some(self.rating),
            ..Level::new(String::new(), self.board.clone())
        }
    }
}
