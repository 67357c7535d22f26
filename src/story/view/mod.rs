//! Points of view: what one actor knows of a plot, and from when. `docs/views.md` describes it for writers.
//!
//! - `viewer` finds the actor from whose side a story is told.
//! - `source` names the things that can be told, and `witness` decides who notices each as it happens.
//! - `knowledge` follows one actor through a plot, and `discovery` finds what they learn after the fact.
//! - `sightings` says where they last saw each person and thing.

mod discovery;
mod knowledge;
#[cfg(any(feature = "app", test))]
mod sightings;
mod source;
mod viewer;
mod witness;

pub use self::discovery::Discovery;
pub use self::knowledge::Knowledge;
pub use self::source::Source;
pub use self::viewer::{ALL, default_viewer, find_actor, viewer};
