//! The error of a request to the solver.

/// Why a request cannot be run. At present every request can be: a [`Level`](crate::sokoban::Level) is always
/// valid, and a search that finds nothing says so in its [`Status`](super::Status).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {}
