//! The planners, which search a ground task for a plot: a sequence of ground actions.
//!
//! A plot's score is the fraction of the goals that it meets, times the product of its events'
//! believabilities (thesis equations 5.1 and 5.4). The thesis's methods maximise that. `hybrid` and `exact`
//! first meet as much of the goals as they can, and then maximise it.
//!
//! - `dispatch` is the entry point, and `plot` has the types that all planners share.
//! - `mcts` and `baselines` are the thesis's methods.
//! - `hybrid` (tree search guided by the FF heuristic) and `exact` (A* with LM-cut) both work on the
//!   `delete_relaxation`, whose costs `relaxed_exploration` computes.
//!   `hybrid`'s searches are `guided` by a `relaxed_plan`, and take a whole `step` at a time.
//! - `steering` turns the settings into aims and preferences, and `story_task` grounds a domain for them.
//! - `replanner` runs `hybrid` from any state of one task, for a game.
//! - `postprocess` removes needless events from a plot and reorders the rest.

mod baselines;
pub mod delete_relaxation;
pub mod dispatch;
pub mod exact;
mod guided;
pub mod hybrid;
mod mcts;
pub mod plot;
pub mod postprocess;
mod relaxed_exploration;
mod relaxed_plan;
#[cfg(any(feature = "app", test))]
pub mod replanner;
pub mod steering;
pub mod step;
pub mod story_task;
