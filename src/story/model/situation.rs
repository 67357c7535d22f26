//! What a domain leaves for the seed to draw: its premises, backstories and details.

use super::formula::Condition;
use super::goal_spec::GoalSpec;
use super::template::Wordings;
use super::term::{EntityId, EntityKind};

/// Facts that hold at the start. They are told only if the plot uses them.
#[derive(Clone, Debug)]
pub struct Backstory {
    /// The entities that were drawn for its parameters, which its wordings refer to.
    pub binding: Vec<EntityId>,
    pub facts: Vec<(usize, Vec<EntityId>)>,
    pub say: Wordings,
    pub recall: Wordings,
}

/// A kind of plot. The one that is drawn for a story is also its first backstory, which has its roles and its
/// opening.
#[derive(Clone, Debug)]
pub struct Premise {
    pub key: String,
    pub titles: Wordings,
    /// Conditions on its roles, each of which the planner tries to make true by the end.
    pub beats: Vec<Vec<Condition>>,
    pub goals: Vec<GoalSpec>,
}

/// A few words that wordings can use, such as the name of the town or an actor's trade.
#[derive(Clone, Debug)]
pub struct Detail {
    pub name: String,
    /// The kind of entity that has it. `None` if it belongs to the story as a whole.
    pub kind: Option<EntityKind>,
    /// The story's own value, or else the value of an entity that has none.
    pub value: String,
}
