//! Solves a level and rates its difficulty.
//!
//! A* looks for a solution with the fewest pushes. If that is too costly, a feature-space search (FESS)
//! looks for any solution. Either can also prove that there is none.
//!
//! ```
//! use treewright::sokoban::solver::{Request, Status};
//! use treewright::sokoban::{Level, Pack};
//! use treewright::{Budget, Run};
//!
//! let pack = Pack::built_in("seedlings")?;
//! let level = pack.levels().last().ok_or("no level")?;
//! let request = Request::new(Level::from(level.board().clone()));
//! let outcome = request.budget(Budget::Iterations(50_000)).run()?;
//! assert_eq!(outcome.status(), Status::Solved);
//! assert_eq!(outcome.solution().map(|found| found.pushes()), level.solution().map(|best| best.pushes()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// request         the stages of a search; start here
// outcome, error  what it returns
// astar           the optimal search, on a `bitboard_level`
// fess            the search for any solution
// limits          what those two share
// deadlock        every kind of deadlock detection
// retrograde      the table of positions that can be won, for hints and ratings
// claims          recording and rechecking ratings and proofs
//
// The transposition table and the matching bound are in `bitboards`, since the generator uses them too.

pub(crate) mod astar;
pub(crate) mod bitboard_level;
pub(crate) mod claims;
pub(crate) mod deadlock;
mod error;
mod fess;
pub(crate) mod limits;
pub(crate) mod outcome;
mod request;
pub(crate) mod retrograde;
#[cfg(test)]
mod tests;

pub use self::error::Error;
pub use self::outcome::{Outcome, Status};
pub use self::request::{Optimality, Request};
