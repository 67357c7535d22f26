//! The `warehouse` style: many boxes in several rooms, and a goal area that must be packed in a good order.
//!
//! Such a level has far too many positions for the reverse search that grows the small styles. So a whole level
//! is annealed, and each draft is judged by a lower bound and by a quick solver.
//!
//! - `spec` says what is asked for, and `aim` turns that into numbers to anneal towards.
//! - `goal_pattern` and `floor_plan` draw the goal area, the rooms and the doors.
//! - `draft` has the changes that the `annealer` tries, and `merit` and `raggedness` judge them.
//! - `packing` finds an order for the goals, and the `packer` solves a draft in that order, one `delivery`
//!   at a time.
//! - `grower` is the entry point. It races floor plans against each other, and has the winner `rated`.
//! - `cells` has the operations on sets of cells that these share.

mod aim;
mod annealer;
mod cells;
mod delivery;
mod draft;
mod floor_plan;
mod goal_pattern;
mod grower;
mod merit;
mod packer;
mod packing;
mod raggedness;
mod rated;
mod spec;
#[cfg(test)]
mod tests;

pub use self::grower::Grower;
pub use self::spec::{WarehouseSpec, reachable_difficulties};
