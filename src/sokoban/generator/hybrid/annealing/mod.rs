//! The search for one level, by simulated annealing over rooms. In the order in which they act:
//!
//! 1. `proposal` gets a first room from the thesis's tree search.
//! 2. `annealer` mutates the room and accepts or rejects each change, as `schedule` directs.
//! 3. `reverse_bfs` finds the best start in each room by pulling the boxes off their goals. In a crowded room
//!    it uses the lower bound in `bitboards::lone_box`.
//! 4. `selector` has the solver rate the most promising levels (`rated_candidate`), and keeps the best.
//! 5. `unused_floor` walls up what the best level does not need.
//!
//! `single_level` runs all of this for a level that is not part of a pack.

pub mod annealer;
mod proposal;
mod rated_candidate;
mod reverse_bfs;
mod schedule;
mod selector;
pub mod single_level;
mod unused_floor;
