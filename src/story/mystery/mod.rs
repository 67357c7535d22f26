//! What a reader is given of a mystery beside its prose. `docs/mysteries.md` describes it for writers.
//!
//! - `summary` says who did it, where each clue was told, and whether that was fair.
//! - `notes` keeps the notebook.

#[cfg(any(feature = "app", test))]
mod notes;
mod summary;

#[cfg(any(feature = "app", test))]
pub use self::notes::{Note, notebook};
#[cfg(any(feature = "app", test))]
pub use self::summary::as_stored;
pub use self::summary::summary;
