//! What a domain says about being played: its parts, what a game aims at, and how it can come out.

use super::goal::{Goal, GoalSpec};
use super::template::Wordings;
use super::term::{EntityId, EntityType};

#[derive(Clone, Debug, Default)]
pub struct PlayRules {
    /// The first is the one that is played unless another is asked for.
    pub parts: Vec<PartRule>,
    /// The trait that the played actor is given.
    pub player_trait: Option<String>,
    /// If there are any, a game aims at these in place of the default goals.
    pub goals: Vec<GoalSpec>,
    /// A line about how the game stands, such as the time that is left. Its parameter is the player.
    pub status: Wordings,
    pub outcomes: Vec<OutcomeRule>,
}

/// A part that a player can take.
#[derive(Clone, Debug)]
pub struct PartRule {
    pub key: String,
    pub actors: PartActors,
    /// What the part is, for somebody who is choosing one.
    pub about: String,
}

#[derive(Clone, Debug)]
pub enum PartActors {
    One(EntityId),
    /// Whoever has a trait, which the draw may have given.
    Each(EntityType),
}

/// A way for a game to come out. The first parameter of its goal is the player.
#[derive(Clone, Debug)]
pub struct OutcomeRule {
    pub goal: Goal,
    pub say: Wordings,
    pub is_good: bool,
    /// The game ends as soon as it holds. Otherwise it is tested only when the story is over.
    pub is_final: bool,
}
