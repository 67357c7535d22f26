//! Generates packs of Sokoban levels. Every level comes with a solution that has been replayed, and with a
//! difficulty from 0 to 100.
//!
//! Describe the pack in a [`Request`], and [run](crate::Run) it:
//!
//! ```
//! use treewright::sokoban::generator::Request;
//! use treewright::{Budget, Run};
//!
//! let request = Request::new().seed(7).count(3).size(8, 7).boxes(2..=3).difficulty(10.0..=30.0);
//! let generated = request.budget(Budget::Iterations(300)).run()?;
//!
//! assert!(generated.shortfall().is_none());
//! assert_eq!(generated.pack().levels().count(), 3);
//! for level in generated.pack().levels() {
//!     assert!(level.difficulty().is_some_and(|difficulty| (10.0..=30.0).contains(&difficulty)));
//!     assert!(level.solution().is_some() && level.board().width() == 8);
//! }
//! # Ok::<(), treewright::sokoban::generator::Error>(())
//! ```

// Where to look:
//
// - `request`, `options` and `parameters` say what to generate, and `error` why a request is refused.
// - `run` is the entry point. It picks the method, names the levels (`titles`) and builds the `result`.
// - `thesis/` is the method `mcts`, and `hybrid/` is the default method.
// - `lessons/` makes the pack that teaches, and takes no request.
// - `found_levels` collects what either method finds, and works out the cause of a `shortfall` and
//   the `nearest` level that missed.
// - `model/` has the forms in which both methods hold a level.

pub(crate) mod error;
mod found_levels;
pub(crate) mod hybrid;
#[cfg(feature = "app")]
pub(crate) mod lessons;
pub(crate) mod model;
pub(crate) mod nearest;
pub(crate) mod options;
pub(crate) mod parameters;
pub(crate) mod request;
pub(crate) mod result;
mod run;
pub(crate) mod shortfall;
pub(crate) mod thesis;
mod titles;
pub(crate) mod warehouse;

pub use self::error::Error;
pub use self::options::Method;
pub use self::request::Request;
pub use self::result::{BestSoFar, GeneratedPack};
pub use self::shortfall::{Shortfall, ShortfallCause};
pub use crate::sokoban::model::style::Style;
