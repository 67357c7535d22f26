//! The ideas that a level can demand of its player, and sets of them. `ideas` recognises them.

use std::ops::{BitAnd, BitOr};

use serde::{Deserialize, Serialize};
use strum::EnumString;

/// Something that a player must see in order to solve a level. Its key in files is its name in kebab case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, EnumString, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Idea {
    /// A box changes direction.
    Turn,
    /// A box stops just short of a dead square that looks nearer to a goal.
    StopShort,
    /// The player takes a long way round to another side of a box.
    GoRound,
    /// Some goals cannot be reached once the others are filled.
    Order,
    /// A box is pushed onto a goal and off it again.
    PastGoal,
    /// A box's first push takes it farther from the goals.
    PushAway,
    /// A box that starts on a goal is pushed off the goals.
    OffGoal,
    /// A box does not end on the goal that seems meant for it.
    RightGoal,
    /// A box is left touching another, with neither on a goal.
    SideBySide,
    /// Several boxes move before any reaches a goal.
    MakeRoom,
    /// A box is pushed aside, and waits there while another is brought to a goal.
    Park,
    /// A goal that could be filled stays empty, because the player must still pass it.
    KeepOpen,
    /// A box comes back the way that it went.
    TurnRound,
}

impl Idea {
    /// Every idea, from the simplest to the deepest.
    pub const ALL: [Self; 13] = [
        Self::Turn,
        Self::StopShort,
        Self::GoRound,
        Self::Order,
        Self::PastGoal,
        Self::PushAway,
        Self::OffGoal,
        Self::RightGoal,
        Self::SideBySide,
        Self::MakeRoom,
        Self::Park,
        Self::KeepOpen,
        Self::TurnRound,
    ];

    /// The fewest boxes of a level that is built round the idea.
    pub fn min_boxes(self) -> usize {
        match self {
            Self::Turn | Self::StopShort | Self::GoRound | Self::PushAway | Self::TurnRound => 1,
            Self::Order | Self::PastGoal | Self::OffGoal | Self::RightGoal => 2,
            Self::Park | Self::KeepOpen => 2,
            Self::SideBySide | Self::MakeRoom => 3,
        }
    }
}

/// A set of ideas.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Ideas(u16);

impl Ideas {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self((1 << Idea::ALL.len()) - 1);

    pub fn only(idea: Idea) -> Self {
        Self(1 << idea as u16)
    }

    pub fn has(self, idea: Idea) -> bool {
        self & Self::only(idea) != Self::NONE
    }

    pub fn with(self, idea: Idea) -> Self {
        self | Self::only(idea)
    }

    pub fn without(self, idea: Idea) -> Self {
        self.except(Self::only(idea))
    }

    pub fn except(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    pub fn count(self) -> usize {
        self.0.count_ones() as usize
    }

    /// The ideas from the simplest to the deepest.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Idea> {
        Idea::ALL.into_iter().filter(move |&idea| self.has(idea))
    }

    /// The idea that says most about a level that demands all of these. A long level demands the common ideas
    /// almost by chance, so the rare ones come first, and those that every level has come last.
    pub fn most_telling(self) -> Option<Idea> {
        const RAREST: [Idea; 3] = [Idea::KeepOpen, Idea::OffGoal, Idea::RightGoal];
        RAREST.into_iter().find(|&idea| self.has(idea)).or(self.deepest())
    }

    pub fn deepest(self) -> Option<Idea> {
        self.iter().next_back()
    }
}

impl BitAnd for Ideas {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Ideas {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<Idea> for Ideas {
    fn from_iter<I: IntoIterator<Item = Idea>>(ideas: I) -> Self {
        ideas.into_iter().fold(Self::NONE, Self::with)
    }
}

impl std::fmt::Debug for Ideas {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}
