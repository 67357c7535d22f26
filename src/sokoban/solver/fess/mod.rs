//! FESS, the feature-space search of Shoham and Schaeffer (2020). It solves much larger levels than A* can,
//! but its solutions need not be the shortest.
//!
//! - `portfolio`: the entry point, which runs several searches in turn.
//! - `search`: one search, forward or backward.
//! - `packing`: the packing feature, and the distances that rank moves.

mod packing;
pub(crate) mod portfolio;
mod search;
