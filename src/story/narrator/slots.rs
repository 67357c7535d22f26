//! The entities that a template's slots stand for.

use crate::story::model::term::{EntityId, Term};
use crate::story::model::world::{TraceStep, World};

/// For each parameter, its entity. A parameter may have several, which are then named together.
#[derive(Clone, Default)]
pub struct SlotValues {
    pub params: Vec<Vec<EntityId>>,
    pub here: Option<EntityId>,
}

impl SlotValues {
    /// Merges several bindings into one, parameter by parameter.
    pub fn of(bindings: &[Vec<EntityId>], here: Option<EntityId>) -> Self {
        let mut params = vec![Vec::new(); bindings.first().map_or(0, Vec::len)];
        for (param, id) in bindings.iter().flat_map(|binding| binding.iter().enumerate()) {
            if !params[param].contains(id) {
                params[param].push(*id);
            }
        }
        Self { params, here }
    }

    /// The values for a template of an event's own action. `before` is the world before the event.
    pub fn of_step(step: &TraceStep, before: &World<'_>) -> Self {
        Self::of(std::slice::from_ref(&step.event.arguments), before.here(&step.event.arguments))
    }

    pub fn ids(&self, term: &Term) -> Vec<EntityId> {
        match term {
            Term::Param(index) => self.params[*index].clone(),
            Term::Entity(id) => vec![*id],
            Term::Here | Term::Any(_) => self.here.into_iter().collect(),
        }
    }
}
