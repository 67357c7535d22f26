//! Makes actors believe what they do and see, by adding effects to the actions that change private facts.

use super::formula::{Change, Condition, Effect, Param, Predicate};
use super::lifted::{ConditionalEffect, LiftedDomain};
use super::term::{EntityKind, EntityType, Term};

/// The effects by which `believer` learns of the private facts that `effects` change.
fn beliefs(domain: &LiftedDomain, effects: &[Effect], believer: usize) -> Vec<Effect> {
    let belief = |effect: &Effect| {
        let Change::Fact(fact, value) = effect.change else { return None };
        let terms = [&[Term::Param(believer)], effect.terms.as_slice()].concat();
        Some(Effect { change: Change::Fact(domain.facts[fact].belief?, value), terms })
    };
    effects.iter().filter_map(belief).collect()
}

/// Adds to the `effects` of an action with these parameters. Its actor knows what it changes, and unless it is
/// `unseen`, so does everybody who is there.
pub fn add_perception(
    domain: &LiftedDomain,
    params: &[Param],
    effects: &mut Vec<ConditionalEffect>,
    unseen: bool,
) {
    let onlooker = Param {
        name: String::new(),
        of: EntityType { kind: EntityKind::Actor, with_trait: None },
        active_only: true,
    };
    let mut perceptions = Vec::new();
    for seen in effects.iter().filter(|it| !beliefs(domain, &it.effects, 0).is_empty()) {
        let named = params.len() + seen.params.len();
        let believers = params.iter().chain(&seen.params).chain([&onlooker]).enumerate();
        for (index, _) in
            believers.filter(|(index, it)| it.of.kind == EntityKind::Actor && (*index == 0 || !unseen))
        {
            let presence =
                if params[0].of.kind == EntityKind::Place { Predicate::At } else { Predicate::Together };
            let is_there = Condition::new(presence, [Term::Param(index), Term::Param(0)], true);
            perceptions.push(ConditionalEffect {
                is_perception: true,
                params: seen.params.iter().chain((index == named).then_some(&onlooker)).cloned().collect(),
                when: seen.when.iter().cloned().chain((index > 0).then_some(is_there)).collect(),
                effects: beliefs(domain, &seen.effects, index),
                ..ConditionalEffect::default()
            });
        }
    }
    // They come first but for the plain effects, so that a belief which the file sets in an `also` wins.
    effects.splice(1..1, perceptions);
}
