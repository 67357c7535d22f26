//! Reckons the size of the grounded domain by multiplying, so that a huge one is refused at once.
//! Absent actors count, since steering can bring them back.

use super::node::Node;
use super::{Action, Change, Condition, Consequence, Domain, Effect, Kind, Param, Term, Test, Type};
use crate::input::InputError;

/// Conditions and effects, summed over every way to fill in the parameters.
const MAX_GROUND_SIZE: f64 = 15e6;

pub struct Size<'a> {
    pub domain: &'a Domain,
    pub total: f64,
}

impl Size<'_> {
    pub fn add(&mut self, node: &Node, size: f64) -> Result<(), InputError> {
        self.total += size;
        if self.total > MAX_GROUND_SIZE {
            return Err(node.error(format!(
                "with this, the domain grounds to {:.0} conditions and effects, past the limit of {MAX_GROUND_SIZE}; use fewer parameters, or traits as their types",
                self.total
            )));
        }
        Ok(())
    }

    fn count(&self, of: &Type) -> f64 {
        let has_trait = |id: &usize| {
            of.with_trait.as_ref().is_none_or(|name| self.domain.entities[*id].traits.contains(name))
        };
        self.domain.all(of.kind).filter(has_trait).count().max(1) as f64
    }

    pub fn bindings(&self, params: &[Param]) -> f64 {
        params.iter().map(|param| self.count(&param.of)).product()
    }

    fn of_terms(&self, terms: &[Term]) -> f64 {
        let choices = |term: &Term| match term {
            Term::Any(of) => self.count(of),
            Term::Here => self.domain.all(Kind::Place).count() as f64,
            _ => 1.0,
        };
        terms.iter().map(choices).product()
    }

    pub fn of_conditions(&self, conditions: &[Condition]) -> f64 {
        let places = |condition: &Condition| {
            if condition.test == Test::Together { self.domain.all(Kind::Place).count() } else { 1 }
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
                Change::Fact(..) => 1.0,
                Change::At | Change::Has => self.domain.entities.len() as f64 / 8.0 + 1.0,
                Change::Assign(attribute, _) => levels(attribute),
                Change::Add(attribute, _) => levels(attribute).powi(2),
            }
    }

    pub fn of_action(&self, action: &Action) -> f64 {
        let consequence = |it: &Consequence| {
            self.bindings(&it.params)
                * (self.of_conditions(&it.when)
                    + it.effects.iter().map(|effect| self.of_effect(effect)).sum::<f64>())
        };
        let rules: f64 = action.rules.iter().map(|rule| self.of_conditions(&rule.when)).sum();
        self.bindings(&action.params)
            * (self.of_conditions(&action.when)
                + rules
                + action.consequences.iter().map(consequence).sum::<f64>())
    }
}
