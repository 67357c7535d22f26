//! Deadlock detection: proofs that a position can no longer be won. No check here ever rejects a position
//! that can be.
//!
//! - Simple deadlock, a box on a dead square: `dead_squares` on the floor graph, and `Grid::live_cells` on
//!   bitboards.
//! - Freeze deadlock, a box off its goal that can never move again: `freeze`.
//! - Corral deadlock, an area that the player can never open, and PI-corral pruning: `corral`.
//! - Bipartite deadlock, where the boxes cannot each have a goal of their own: `bitboards::matching` finds it
//!   while it computes its bound.
//!
//! A* uses all but the corral checks. FESS uses all of them, the first three through the `DeadlockDetector`
//! in `detector`.

mod corral;
pub(crate) mod dead_squares;
pub(crate) mod detector;
pub(crate) mod freeze;
