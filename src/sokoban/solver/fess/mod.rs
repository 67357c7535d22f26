//! x

mod packing;
pub(crate) mod portfolio;
mod search;
