//! The cast of a learned domain.
//!
//! `candidate` has its types, and `selection` ranks the books' referents to fill it. `cooccurrence` counts
//! what each is seen doing, and `believability` turns those counts into factors from 0 to 1.

mod believability;
pub mod candidate;
mod cooccurrence;
pub mod selection;
