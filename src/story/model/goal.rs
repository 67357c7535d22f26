//! A goal, and how one that is asked for is spelled in flags and files.

use std::fmt;
use std::str::FromStr;

use super::formula::{Condition, Param};
use crate::input::{ValueError, serde_as_text};

/// Something that a story can be asked to bring about. It is met once for each set of entities of which
/// `when` holds.
#[derive(Clone, Debug)]
pub struct Goal {
    pub name: String,
    /// What the goal means, for the program to show.
    #[cfg_attr(not(feature = "app"), allow(dead_code))]
    pub about: String,
    pub params: Vec<Param>,
    pub when: Vec<Condition>,
    /// A medium or long story may take it up without being asked.
    pub subplot: bool,
}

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
