//! Entities by id, kind and type, and the terms that stand for them in conditions, effects and templates.

use crate::input::{ValueError, look_up};

/// An actor, item or place: its index in `LiftedDomain::entities`.
pub type EntityId = usize;

/// The three kinds of thing in a story world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum EntityKind {
    Actor,
    Item,
    Place,
}

const KINDS: [(&str, EntityKind); 3] =
    [("actor", EntityKind::Actor), ("item", EntityKind::Item), ("place", EntityKind::Place)];

impl EntityKind {
    #[cfg(feature = "app")]
    pub const ALL: [Self; 3] = [Self::Actor, Self::Item, Self::Place];

    pub fn named(name: &str) -> Result<Self, ValueError> {
        look_up("kind", name, KINDS.map(|(name, _)| name)).map(|index| KINDS[index].1)
    }

    pub fn name(self) -> &'static str {
        KINDS[self as usize].0
    }
}

/// The entities that a parameter may stand for: all of one kind, or only those with a trait.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct EntityType {
    pub kind: EntityKind,
    pub with_trait: Option<String>,
}

impl EntityType {
    /// The trait or the kind, as a file gives it.
    #[cfg(any(feature = "app", test))]
    pub fn name(&self) -> &str {
        self.with_trait.as_deref().unwrap_or(self.kind.name())
    }
}

/// An argument of a condition, an effect or a template's slot.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// The parameter with this index.
    Param(usize),
    Entity(EntityId),
    /// The place where the first parameter is.
    Here,
    /// Any entity of the type, written `_` or `any TYPE`.
    Any(EntityType),
    /// The variable of an enclosing `some`, counted from the innermost. A binding holds these at its end.
    Variable(usize),
}
