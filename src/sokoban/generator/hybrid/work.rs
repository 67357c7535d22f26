//! The unit of work of the `hybrid` method, and what each operation costs in it.
//!
//! Effort is counted, not timed, so that a seed gives the same levels on any machine. One unit takes about
//! 80 ns. Changing a cost changes the levels that every seed gives.

/// The work that one iteration of a request's budget stands for.
pub const WORK_PER_ITERATION: f64 = 1000.0;
/// Every level gets at least this much work, however small the budget is.
pub const MIN_WORK: f64 = 3.0e4;
/// The speed that is assumed under a time limit until it has been measured. It is low, to be safe.
pub const ASSUMED_WORK_PER_SECOND: f64 = 2.0e6;
/// A level's work is done in this many equal rounds. Progress is reported after each.
pub const ROUNDS: u32 = 40;

/// Drawing a neighbour of a room, for each word of the bitboards.
pub const MUTATION_COST: f64 = 4.0;
/// Setting up a reverse search, however few positions it meets.
pub const REVERSE_SEARCH_COST: f64 = 100.0;
/// One position of a reverse search on one-word bitboards.
const POSITION_COST: f64 = 0.55;
/// Examining one of the pushes that are on offer along a solution.
pub const CHOICE_COST: f64 = 1.0;
/// One iteration of the tree search that proposes a room.
pub const PROPOSAL_ITERATION_COST: f64 = 150.0;
/// Setting up the solver to rate a candidate.
pub const RATING_COST: f64 = 300.0;
/// A position that the solver stores costs this much for each box, and no less than with three boxes.
const SOLVER_COST_PER_BOX: f64 = 1.5;
const SOLVER_MIN_BOXES: u32 = 3;
/// The part of the cost of a position that does not grow with the bitboards, measured in words.
const OVERHEAD_WORDS: f64 = 0.5;

/// The share of a level's work that is done after each round. The last is 1.
pub fn round_shares() -> impl Iterator<Item = f64> {
    (1..=ROUNDS).map(|round| f64::from(round) / f64::from(ROUNDS))
}

/// The cost of a reverse search that met `positions` on bitboards of `words` words.
pub fn reverse_search_cost(positions: usize, words: usize) -> f64 {
    (REVERSE_SEARCH_COST + POSITION_COST * positions as f64) * (words as f64 + OVERHEAD_WORDS)
        / (1.0 + OVERHEAD_WORDS)
}

/// The cost of one position that the solver stores.
pub fn solver_position_cost(boxes: u32) -> f64 {
    SOLVER_COST_PER_BOX * f64::from(boxes.max(SOLVER_MIN_BOXES))
}
