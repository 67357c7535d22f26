//! A goal that is asked for, and how it is spelled in flags and files.

use std::fmt;
use std::str::FromStr;

use crate::input::{ValueError, serde_as_text};

/// A goal's name and how many times it is to be met, written `dead=2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GoalSpec {
    pub goal: String,
    pub count: usize,
}

impl GoalSpec {
    pub const MAX_COUNT: usize = 99;
}

impl FromStr for GoalSpec {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let (goal, count) = text.split_once('=').unwrap_or((text, "1"));
        let count = count.trim().parse().ok().filter(|count| (1..=Self::MAX_COUNT).contains(count));
        count.map(|count| Self { goal: goal.trim().to_owned(), count }).ok_or_else(|| {
            ValueError::expected(format!("NAME or NAME=COUNT, with a count from 1 to {}", Self::MAX_COUNT))
        })
    }
}

impl fmt::Display for GoalSpec {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.count == 1 {
            self.goal.fmt(formatter)
        } else {
            write!(formatter, "{}={}", self.goal, self.count)
        }
    }
}

serde_as_text!(GoalSpec);
