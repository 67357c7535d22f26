//! Monte Carlo tree search for deterministic problems. It knows no domain.
//!
//! A domain implements [`Problem`]; [`search`] supplies selection, expansion, rollout and
//! back-propagation. Selection maximises UCB1, `mean + C·√(ln N / n)`, whose usual constant
//! assumes scores between 0 and 1. The result is the best complete action sequence that any
//! rollout met, so a score must depend on the state alone.
//!
//! With a work budget, a seed gives the same result on any number of threads: the number of
//! trees is a setting, and trees exchange their best score only between rounds.

mod arena;
mod budget;
mod config;
mod cooling;
mod crew;
mod forest;
mod history;
mod problem;
mod seed;
#[cfg(test)]
mod tests;
mod tree;

pub use budget::{Budget, Stop};
pub use config::{Bias, Config, ConfigError};
pub use forest::{Outcome, Progress, search};
pub use problem::{Problem, Solution};

pub(crate) use budget::Meter;
pub(crate) use cooling::Cooling;
pub(crate) use crew::Crew;
pub(crate) use seed::{Rng, derive_seed, random_seed, seeded};
