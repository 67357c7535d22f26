//! An event is an action with its arguments. It has one form for computing and one for storing.

use serde::{Deserialize, Serialize};

use super::lifted::LiftedDomain;
use super::term::EntityId;
use crate::input::ValueError;

/// An action, by its index in the domain, with an entity for each parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Event {
    pub action: usize,
    pub arguments: Vec<EntityId>,
}

/// An event by the names of its action and arguments, as JSON stores it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct NamedEvent {
    pub action: String,
    pub arguments: Vec<String>,
}

impl NamedEvent {
    pub fn of(domain: &LiftedDomain, event: &Event) -> Self {
        Self {
            action: domain.actions[event.action].name.clone(),
            arguments: event.arguments.iter().map(|&id| domain.entities[id].key.clone()).collect(),
        }
    }

    pub fn resolve(&self, domain: &LiftedDomain) -> Result<Event, ValueError> {
        Ok(Event {
            action: domain.action(&self.action)?,
            arguments: self.arguments.iter().map(|key| domain.find(key, None)).collect::<Result<_, _>>()?,
        })
    }
}

/// Looks up the names of each event in `domain`.
pub fn resolve_events(named: &[NamedEvent], domain: &LiftedDomain) -> Result<Vec<Event>, ValueError> {
    named.iter().map(|event| event.resolve(domain)).collect()
}
