//! Tells an action that is only rare from one that is impossible, where it needs traits that the seed deals out.
//! A domain with dozens of such traits has more combinations than a check can draw.

use crate::story::model::formula::{Change, Condition, Predicate};
use crate::story::model::lifted::{Action, LiftedDomain, Repeats};
use crate::story::model::world::World;

/// What conditions ask about traits, which no event changes. All else that they ask is left out.
fn trait_conditions(conditions: &[Condition]) -> Vec<Condition> {
    let is_about_more = |it: &Condition| {
        !matches!(it.predicate, Predicate::Trait(_) | Predicate::AnyOf(_) | Predicate::Exists(..))
    };
    let relaxed = |condition: &Condition| match &condition.predicate {
        Predicate::Exists(of, body) if condition.positive => {
            Some(Condition::new(Predicate::Exists(of.clone(), trait_conditions(body)), [], true))
        }
        _ => (!condition.contains(&is_about_more)).then(|| condition.clone()),
    };
    conditions.iter().filter_map(relaxed).collect()
}

fn add_needed_traits<'a>(condition: &'a Condition, traits: &mut Vec<&'a String>) {
    match &condition.predicate {
        _ if !condition.positive => return,
        Predicate::Trait(name) => traits.push(name),
        Predicate::Exists(of, _) => traits.extend(&of.with_trait),
        _ => {}
    }
    condition.parts().for_each(|part| add_needed_traits(part, traits));
}

fn is_dealt(domain: &LiftedDomain, name: &String) -> bool {
    let premises = domain.premises.iter().map(|premise| &premise.backstory);
    let mut effects = premises.chain(&domain.situation.backstories).flat_map(|it| &it.effects);
    let mut entries = domain.situation.draws.iter().flat_map(|draw| &draw.entries);
    effects.any(|effect| matches!(&effect.change, Change::Trait(given) if given == name))
        || entries.any(|entry| entry.traits.contains(name))
}

/// Whether the action needs a trait that the seed deals out, and none that nobody can have. `domain` is undrawn.
pub fn needs_dealt_traits(domain: &LiftedDomain, action: &Action) -> bool {
    let conditions = trait_conditions(&action.preconditions);
    let mut traits: Vec<&String> = action.params.iter().flat_map(|param| &param.of.with_trait).collect();
    conditions.iter().for_each(|condition| add_needed_traits(condition, &mut traits));
    traits.retain(|name| !domain.entities.iter().any(|entity| entity.traits.contains(name)));
    !traits.is_empty() && traits.iter().all(|name| is_dealt(domain, name))
}

/// Whether some entities of a drawn situation have all the traits that the action needs.
pub fn has_its_traits(drawn: &LiftedDomain, action: &Action) -> bool {
    let (world, conditions) = (World::new(drawn), trait_conditions(&action.preconditions));
    let mut holds = |index: usize, binding: &[_]| world.holds(&conditions[index..=index], binding);
    !drawn.bindings_where(&[], &action.params, Repeats::Forbidden, &conditions, &mut holds).is_empty()
}
