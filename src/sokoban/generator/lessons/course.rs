//! The lessons, in the order in which they build on each other.

use crate::sokoban::ideas::{Idea, Ideas};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lesson {
    /// One push, which the first key makes.
    FirstPush,
    /// Two boxes start in a row, and cannot be pushed together.
    TwoBoxes,
    /// No solution avoids the idea.
    Of(Idea),
}

impl Lesson {
    pub const COURSE: [Self; 12] = [
        Self::FirstPush,
        Self::Of(Idea::Turn),
        Self::Of(Idea::StopShort),
        Self::Of(Idea::GoRound),
        Self::TwoBoxes,
        Self::Of(Idea::Order),
        Self::Of(Idea::PushAway),
        Self::Of(Idea::PastGoal),
        Self::Of(Idea::OffGoal),
        Self::Of(Idea::KeepOpen),
        Self::Of(Idea::Park),
        Self::Of(Idea::TurnRound),
    ];

    pub fn idea(self) -> Option<Idea> {
        if let Self::Of(idea) = self { Some(idea) } else { None }
    }

    pub fn boxes(self) -> usize {
        match self {
            Self::FirstPush => 1,
            // With one box, turning round would be the lesson on pushing away over again.
            Self::TwoBoxes | Self::Of(Idea::TurnRound) => 2,
            Self::Of(idea) => idea.min_boxes(),
        }
    }

    /// The first lesson is best as a corridor, in which no key can be wrong.
    pub fn allows_dead_ends(self) -> bool {
        self == Self::FirstPush
    }

    /// The ideas of the lessons before this one.
    pub fn taught_before(self) -> Ideas {
        Self::COURSE.into_iter().take_while(|&lesson| lesson != self).filter_map(Self::idea).collect()
    }
}
