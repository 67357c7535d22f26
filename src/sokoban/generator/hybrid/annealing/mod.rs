//! The simulated annealing of one level.

pub mod annealer;
pub mod lone_box;
pub mod proposal;
pub mod rated_candidate;
pub mod reverse_bfs;
pub mod schedule;
pub mod selector;
pub mod unused_floor;
