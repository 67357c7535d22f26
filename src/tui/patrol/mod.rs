//! The patrol screens.

mod chart;
mod painter;
mod scene;
mod settings;
mod shelf;
mod watch;

pub use self::shelf::PatrolShelf;
pub use self::watch::Watch;
