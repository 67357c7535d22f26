//! Estimates the size of the grounded domain by multiplying counts, so that a huge one is refused before any
//! time is spent on it.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::node::{Node, ReadResult};
use crate::story::error::Error;
use crate::story::model::formula::{Change, Condition, Effect, Param, Predicate};
use crate::story::model::intention::Reason;
use crate::story::model::lifted::{Action, ConditionalEffect, LiftedDomain};
use crate::story::model::situation::BackstorySchema;
use crate::story::model::term::{EntityKind, EntityType, Term};

/// The limit on conditions and effects, summed over every binding of the parameters.
const MAX_GROUND_SIZE: f64 = 15e6;
/// The same for a story whose cast has been made larger than the file says. It is higher, since the estimate
/// counts many events that a drawn situation rules out.
const MAX_DRAWN_SIZE: f64 = 80e6;

/// Refuses a domain of which some situation may be too large to ground, at the entry that takes it past the
/// limit. `domain` must have every entry of `root`.
pub(super) fn check_size(root: &Node, domain: &LiftedDomain) -> ReadResult<()> {
    GroundSize::before_draw(domain).excess().map_or(Ok(()), |(section, index, total)| {
        Err(root.entries_of(section)[index].1.limit_error(format!(
            "with this, the domain grounds to {total:.0} conditions and effects, past the limit of {MAX_GROUND_SIZE}; use fewer parameters, or traits as their types"
        )))
    })
}

/// Refuses a drawn domain whose cast has grown past what the file allowed for, and is too large to ground.
pub fn check_cast(drawn: &LiftedDomain) -> Result<(), Error> {
    let actors = drawn.all(EntityKind::Actor).filter(|&id| !drawn.entities[id].absent).count();
    let size = GroundSize { is_drawn: true, ..GroundSize::before_draw(drawn) };
    size.excess().map_or(Ok(()), |_| Err(Error::CastTooLarge { actors }))
}

pub struct GroundSize<'a> {
    domain: &'a LiftedDomain,
    /// The cast and the traits are those of one story.
    is_drawn: bool,
    counts: RefCell<FxHashMap<EntityType, f64>>,
}

impl<'a> GroundSize<'a> {
    pub fn before_draw(domain: &'a LiftedDomain) -> Self {
        Self { domain, is_drawn: false, counts: RefCell::default() }
    }

    /// The section and index of the entry that takes the total past the limit, and the total with it.
    fn excess(&self) -> Option<(&'static str, usize, f64)> {
        let LiftedDomain { actions, goals, endings, wants, threads, eliminations, notes, .. } = self.domain;
        let outcomes = self.domain.play.outcomes.iter().map(|it| &it.goal);
        let sections: [(_, Vec<f64>); 8] = [
            ("eliminations", eliminations.iter().map(|it| self.of_match(&it.params, &it.when)).collect()),
            ("notes", notes.iter().map(|it| self.of_match(&it.params, &it.when)).collect()),
            ("outcomes", outcomes.map(|it| self.of_match(&it.params, &it.when)).collect()),
            ("actions", actions.iter().map(|action| self.of_action(action)).collect()),
            ("goals", goals.iter().map(|it| self.of_match(&it.params, &it.when)).collect()),
            ("endings", endings.iter().map(|it| self.of_match(&it.params, &it.when)).collect()),
            ("wants", wants.iter().map(|it| self.of_match(&it.params, &it.until)).collect()),
            ("threads", threads.iter().map(|it| self.of_match(&it.params, &it.when)).collect()),
        ];
        let mut total = 0.0;
        sections.into_iter().find_map(|(section, sizes)| {
            let index = sizes.iter().position(|size| {
                total += size;
                total > if self.is_drawn { MAX_DRAWN_SIZE } else { MAX_GROUND_SIZE }
            })?;
            Some((section, index, total))
        })
    }

    fn count(&self, of: &EntityType) -> f64 {
        if let Some(&count) = self.counts.borrow().get(of) {
            return count;
        }
        let count = if self.is_drawn { self.domain.members(of).count() } else { self.most_drawn(of) };
        *self.counts.borrow_mut().entry(of.clone()).or_insert(count.max(1) as f64)
    }

    /// The most entities of a type that one draw can give. Absent actors count, because a story's settings can
    /// bring them back.
    fn most_drawn(&self, of: &EntityType) -> usize {
        let LiftedDomain { entities, situation, premises, .. } = self.domain;
        let cast =
            situation.cast.filter(|_| of.kind == EntityKind::Actor).map(|it| it.max(situation.always.len()));
        let of_kind = self.domain.all(of.kind).count().min(cast.unwrap_or(usize::MAX));
        let Some(name) = &of.with_trait else { return of_kind };
        let gifts = |backstory: &BackstorySchema| {
            backstory
                .effects
                .iter()
                .filter(|it| matches!(&it.change, Change::Trait(given) if given == name))
                .count()
        };
        let by_entries = situation.draws.iter().enumerate().map(|(index, draw)| {
            let takers = situation.takers.iter().filter(|(_, taken)| *taken == index).count();
            let givers = draw.entries.iter().filter(|entry| entry.traits.contains(name)).count();
            // Entries are shared only when there are more takers than entries.
            takers.min(givers * takers.div_ceil(draw.entries.len().max(1)))
        });
        let holders = self.domain.all(of.kind).filter(|&id| entities[id].traits.contains(name)).count()
            + by_entries.sum::<usize>()
            + premises.iter().map(|premise| gifts(&premise.backstory)).max().unwrap_or(0)
            + situation.backstories.iter().map(gifts).sum::<usize>();
        holders.min(of_kind)
    }

    fn of_kind(&self, kind: EntityKind) -> f64 {
        self.count(&EntityType { kind, with_trait: None })
    }

    /// An upper bound on the number of ways to bind `params`.
    fn bindings(&self, params: &[Param]) -> f64 {
        params.iter().map(|param| self.count(&param.of)).product()
    }

    fn of_terms(&self, terms: &[Term]) -> f64 {
        let choices = |term: &Term| match term {
            Term::Any(of) => self.count(of),
            Term::Here => self.of_kind(EntityKind::Place),
            _ => 1.0,
        };
        terms.iter().map(choices).product()
    }

    /// A simple condition counts 1, and each further alternative of one with `any`, `here` or `together` a
    /// quarter.
    fn of_condition(&self, condition: &Condition) -> f64 {
        let parts = || condition.parts().map(|part| self.of_condition(part)).sum::<f64>();
        match &condition.predicate {
            Predicate::AnyOf(_) => parts(),
            Predicate::Exists(of, _) => self.count(of) * parts(),
            Predicate::Together => {
                self.of_terms(&condition.terms) * self.of_kind(EntityKind::Place) / 4.0 + 0.75
            }
            _ => self.of_terms(&condition.terms) / 4.0 + 0.75,
        }
    }

    pub fn of_conditions(&self, conditions: &[Condition]) -> f64 {
        1.0 + conditions.iter().map(|condition| self.of_condition(condition)).sum::<f64>()
    }

    fn of_match(&self, params: &[Param], when: &[Condition]) -> f64 {
        self.bindings(params) * self.of_conditions(when)
    }

    fn of_effect(&self, effect: &Effect) -> f64 {
        let levels = |attribute: usize| f64::from(self.domain.attributes[attribute].max + 1);
        let entities =
            || [EntityKind::Actor, EntityKind::Item, EntityKind::Place].map(|kind| self.of_kind(kind));
        self.of_terms(&effect.terms)
            * match effect.change {
                Change::Fact(..) | Change::Trait(_) => 1.0,
                Change::At | Change::Has => entities().iter().sum::<f64>() / 8.0 + 1.0,
                Change::Assign(attribute, _) => levels(attribute),
                Change::Add(attribute, _) => levels(attribute).powi(2),
            }
    }

    /// A reason's conditions tie its parameters closely to each other, so only the one with most choices counts.
    fn of_reason(&self, reason: &Reason) -> f64 {
        let choices = reason.params.iter().map(|param| self.count(&param.of)).fold(1.0, f64::max);
        choices * reason.when.len() as f64
    }

    fn of_action(&self, action: &Action) -> f64 {
        if self.is_drawn && action.believability == 0.0 {
            return 0.0;
        }
        let conditional = |it: &ConditionalEffect| {
            let effects: f64 = it.effects.iter().map(|effect| self.of_effect(effect)).sum();
            self.bindings(&it.params) * (self.of_conditions(&it.when) + effects)
        };
        self.bindings(&action.params)
            * (self.of_conditions(&action.preconditions)
                + action.rules.iter().map(|rule| self.of_conditions(&rule.when)).sum::<f64>()
                + action.reasons.iter().map(|reason| self.of_reason(reason)).sum::<f64>()
                + action.conditional_effects.iter().map(conditional).sum::<f64>())
    }
}
