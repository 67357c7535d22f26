//! The search for one level, by simulated annealing over rooms. In the order in which they act:
//!
//! 1. `proposal` gets a first room from the thesis's tree search.
//! 2. `annealer` mutates the room and accepts or rejects each change, as `schedule` directs.
//! 3. `start_search` finds the best start in each room by pulling the boxes off their goals. In a crowded room it
//!    ends with a `beam` search.
//! 4. `selector` has the solver rate the most promising levels (`player`, `rated_candidate`), and keeps the best.
//! 5. `unused_floor` walls up what the best level does not need.
//!
//! `single_level` runs all of this for a level that is not part of a pack.

pub mod annealer;
mod beam;
mod player;
mod proposal;
pub mod rated_candidate;
mod schedule;
mod selector;
pub mod single_level;
mod start_search;
mod unused_floor;
