//! The task allocation screens.

mod field;
mod shelf;
mod timeline;
mod watch;

pub use self::shelf::AllocationShelf;
pub use self::watch::Watch;
