//! Estimates the size of the grounded domain by multiplying counts, so that a huge one is refused before any
//! time is spent on it. Absent actors count, because a story's settings can bring them back.

use super::node::Node;
use crate::input::InputError;
use crate::story::model::formula::{Change, Condition, Effect, Param, Predicate};
use crate::story::model::lifted::{Action, ConditionalEffect, LiftedDomain};
use crate::story::model::term::{EntityKind, EntityType, Term};

/// The limit on conditions and effects, summed over every binding of the parameters.
const MAX_GROUND_SIZE: f64 = 15e6;

/// A running total of the estimate.
pub struct GroundSize<'a> {
    pub domain: &'a LiftedDomain,
    pub total: f64,
}

impl GroundSize<'_> {
    /// Adds the size of what `node` declares, and fails at its line if that takes the total past the limit.
    pub fn add(&mut self, node: &Node, size: f64) -> Result<(), InputError> {
        let was_within_limit = self.total <= MAX_GROUND_SIZE;
        self.total += size;
        if was_within_limit && self.total > MAX_GROUND_SIZE {
            return Err(node.error(format!(
                "with this, the domain grounds to {:.0} conditions and effects, past the limit of {MAX_GROUND_SIZE}; use fewer parameters, or traits as their types",
                self.total
            )));
        }
        Ok(())
    }

    fn count(&self, of: &EntityType) -> f64 {
        let has_trait = |id: &usize| {
            of.with_trait.as_ref().is_none_or(|name| self.domain.entities[*id].traits.contains(name))
        };
        self.domain.all(of.kind).filter(has_trait).count().max(1) as f64
    }

    /// An upper bound on the number of ways to bind `params`.
    pub fn bindings(&self, params: &[Param]) -> f64 {
        params.iter().map(|param| self.count(&param.of)).product()
    }

    fn of_terms(&self, terms: &[Term]) -> f64 {
        let choices = |term: &Term| match term {
            Term::Any(of) => self.count(of),
            Term::Here => self.domain.all(EntityKind::Place).count() as f64,
            _ => 1.0,
        };
        terms.iter().map(choices).product()
    }

    /// A simple condition counts 1, and each further alternative of one with `any`, `here` or `together` a
    /// quarter.
    pub fn of_conditions(&self, conditions: &[Condition]) -> f64 {
        let places = |condition: &Condition| {
            if condition.predicate == Predicate::Together {
                self.domain.all(EntityKind::Place).count()
            } else {
                1
            }
        };
        1.0 + conditions
            .iter()
            .map(|condition| self.of_terms(&condition.terms) * places(condition) as f64 / 4.0 + 0.75)
            .sum::<f64>()
    }

    fn of_effect(&self, effect: &Effect) -> f64 {
        let levels = |attribute: usize| f64::from(self.domain.attributes[attribute].max + 1);
        self.of_terms(&effect.terms)
            * match effect.change {
                Change::Fact(..) | Change::Trait(_) => 1.0,
                Change::At | Change::Has => self.domain.entities.len() as f64 / 8.0 + 1.0,
                Change::Assign(attribute, _) => levels(attribute),
                Change::Add(attribute, _) => levels(attribute).powi(2),
            }
    }

    pub fn of_action(&self, action: &Action) -> f64 {
        let conditional = |it: &ConditionalEffect| {
            self.bindings(&it.params)
                * (self.of_conditions(&it.when)
                    + it.effects.iter().map(|effect| self.of_effect(effect)).sum::<f64>())
        };
        let rules: f64 = action.rules.iter().map(|rule| self.of_conditions(&rule.when)).sum();
        self.bindings(&action.params)
            * (self.of_conditions(&action.preconditions)
                + rules
                + action.conditional_effects.iter().map(conditional).sum::<f64>())
    }
}
