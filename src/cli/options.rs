//! Options that several commands share.

use crate::anytime::Budget;
use crate::input::TimeLimit;

#[derive(clap::Args, Default, PartialEq)]
pub struct BudgetOptions {
    /// Limit by time, such as 2.5s or 1m. The result then depends on the machine
    #[arg(long, conflicts_with = "iterations")]
    pub time: Option<TimeLimit>,
    /// Limit by work, so that the result repeats
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub iterations: Option<u64>,
}

impl BudgetOptions {
    pub fn budget(&self) -> Option<Budget> {
        Budget::from_settings(self.time, self.iterations)
    }
}

#[derive(Debug, thiserror::Error)]
#[error("levels count from 1")]
pub struct LevelNumberError;

/// Reads `--level`.
pub fn level_number(text: &str) -> Result<usize, LevelNumberError> {
    text.parse().ok().filter(|&number| number > 0).ok_or(LevelNumberError)
}
