//! Monte Carlo tree search (UCT) for deterministic problems. It knows no domain.
//!
//! A domain implements [`Problem`]; [`search`] supplies selection, expansion, rollout and
//! back-propagation. Selection maximises UCB1, `mean + C·√(ln N / n)`, whose usual constant
//! assumes scores between 0 and 1. The result is the best complete action sequence that any
//! rollout met, so a score must depend on the state alone.
//!
//! With a work budget, a seed gives the same result on any number of threads: the number of
//! trees is a setting, and trees exchange their best score only between rounds.

mod arena;
mod config;
mod history;
mod problem;
mod root_parallel;
#[cfg(test)]
mod tests;
mod tree;

pub use crate::anytime::{Budget, Stop};
pub use config::{Bias, Config, ConfigError};
pub use problem::{Problem, Solution};
pub use root_parallel::{Outcome, Progress, search};
