//! The counts that describe a candidate level and its solution. The merit is computed from them.

use crate::sokoban::difficulty::solution_features::SolutionFeatures;

#[derive(Clone, Copy, Debug)]
pub struct LevelMetrics {
    /// The pushes of the solution that is known.
    pub pushes: u32,
    /// The pushes that every solution is proved to need. It is below `pushes` only after a beam search.
    pub proved_pushes: u32,
    /// The lower bound on pushes from matching each box to a goal of its own.
    pub matching_bound: u32,
    /// How often the solution switches from pushing one box to pushing another.
    pub box_changes: u32,
    /// The box lines of the solution: runs of pushes of one box in one direction.
    pub box_lines: u32,
    pub boxes: u32,
    /// The boxes that the solution never moves.
    pub idle_boxes: u32,
    /// The boxes that start on a goal.
    pub boxes_on_goals: u32,
    /// The positions that the reverse search met. All of them can be won.
    pub positions: u32,
    /// Whether the reverse search had to fall back on a beam, so that the solution may not be the shortest.
    pub used_beam: bool,
    /// What a player meets along the solution. `None` until it is measured, and after a beam search, since it needs
    /// a shortest solution.
    pub solution_features: Option<SolutionFeatures>,
    /// The pushes that repeat an earlier one, from the same cell in the same direction.
    pub repeated_pushes: u32,
    /// Whether the solution is known not to show the idea that the level should have.
    pub lacks_idea: bool,
    /// How many of a designer's locks the start breaks.
    pub broken_locks: u32,
    /// The merit that the room loses by its looks and size, and the start by its looks.
    pub room_penalty: f64,
    pub start_penalty: f64,
    /// The rows and columns by which the floor falls short of reaching all four sides of the grid.
    pub floor_span_missing: u32,
    /// The same for the cells on which the pushes take place.
    pub push_span_missing: u32,
}

impl LevelMetrics {
    pub fn boxes_off_goal(&self) -> u32 {
        self.boxes - self.boxes_on_goals
    }

    /// The pushes beyond the matching bound that every solution is proved to need.
    pub fn detour(&self) -> u32 {
        self.proved_pushes - self.matching_bound
    }
}
