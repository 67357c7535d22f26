//! Finds entities for the parameters of a premise or a backstory, and makes its facts true of them.

use super::chance::Chance;
use crate::story::model::formula::{Change, Condition, Predicate};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::{Backstory, BackstorySchema};
use crate::story::model::term::{EntityId, Term};
use crate::story::model::world::World;

/// The entities tried in one search, before it starts again in another order.
const STEPS: usize = 400;
const RESTARTS: usize = 8;

/// The work that a draw may still do, in the units of `BackstorySchema::cost`. It bounds the time for any
/// domain. A choice that is pinned in full is tested even when none is left, so a saved draw always replays.
pub struct Effort(pub f64);

impl Effort {
    pub const FOR_A_DRAW: Self = Self(3e6);

    pub fn is_spent(&self) -> bool {
        self.0 <= 0.0
    }
}

/// The entities that a schema's facts name outright.
pub fn named_entities(schema: &BackstorySchema) -> impl Iterator<Item = EntityId> + '_ {
    let terms = schema.effects.iter().flat_map(|effect| &effect.terms);
    terms.filter_map(|term| if let Term::Entity(id) = term { Some(*id) } else { None })
}

/// A depth-first search for bindings, which tests each condition as soon as its parameters are bound.
pub struct Search<'a> {
    world: &'a World<'a>,
    schema: &'a BackstorySchema,
    /// For each parameter, the entities to try.
    candidates: Vec<Vec<EntityId>>,
    /// For each number of bound parameters, the conditions that need just so many.
    tests: Vec<Vec<&'a Condition>>,
    is_pinned: bool,
}

impl<'a> Search<'a> {
    /// `fixed` has the entities that are already chosen, and may be shorter than the parameters.
    pub fn new(world: &'a World<'a>, schema: &'a BackstorySchema, fixed: &[Option<EntityId>]) -> Self {
        let count = schema.params.len();
        let own = |index: usize| fixed.get(index).copied().flatten();
        let candidates = schema.params.iter().enumerate().map(|(index, param)| {
            let is_free = |id| own(index).map_or_else(|| !fixed.contains(&Some(id)), |own| own == id);
            let members = world.domain.members(&param.of).filter(|&id| is_free(id));
            members.filter(|&id| !param.active_only || world.out_because(id).is_none()).collect()
        });
        let mut tests = vec![Vec::new(); count + 1];
        for condition in &schema.when {
            // `some` means somebody other than the parameters, so it waits for them all.
            let has_variable = condition.contains(&|part| matches!(part.predicate, Predicate::Exists(..)));
            let needed = if has_variable { count } else { condition.params_needed() };
            tests[needed.min(count)].push(condition);
        }
        let is_pinned = (0..count).all(|index| own(index).is_some());
        Self { world, schema, candidates: candidates.collect(), tests, is_pinned }
    }

    /// A random binding. The entities in `favoured` are tried first.
    pub fn sample(
        mut self,
        chance: Chance,
        favoured: &[EntityId],
        effort: &mut Effort,
    ) -> Option<Vec<EntityId>> {
        for restart in 0..RESTARTS {
            for (index, candidates) in self.candidates.iter_mut().enumerate() {
                effort.0 -= candidates.len() as f64;
                *candidates = chance.at(restart).at(index).shuffle(candidates.iter().copied());
                candidates.sort_by_key(|id| !favoured.contains(id));
            }
            let (mut found, is_complete) = self.run(1, STEPS, effort);
            if is_complete || !found.is_empty() || effort.is_spent() {
                return found.pop();
            }
        }
        None
    }

    /// Up to `most` bindings, in the order of the candidates, and whether that is all of them.
    pub fn run(&self, most: usize, steps: usize, effort: &mut Effort) -> (Vec<Vec<EntityId>>, bool) {
        let mut found = Vec::new();
        let mut steps = steps + self.candidates.len();
        let is_possible = self.candidates.iter().all(|candidates| !candidates.is_empty())
            && named_entities(self.schema).all(|id| !self.world.domain.entities[id].absent);
        let is_complete = !is_possible
            || self.extend(&mut Vec::new(), &mut found, &mut |found| {
                steps = steps.saturating_sub(1);
                effort.0 -= self.schema.cost;
                self.is_pinned || found < most && steps > 0 && !effort.is_spent()
            });
        (found, is_complete)
    }

    /// Returns false if `may_go_on`, which is told how many are found, cut the search short.
    fn extend(
        &self,
        binding: &mut Vec<EntityId>,
        found: &mut Vec<Vec<EntityId>>,
        may_go_on: &mut dyn FnMut(usize) -> bool,
    ) -> bool {
        if !may_go_on(found.len()) {
            return false;
        }
        if !self.tests[binding.len()]
            .iter()
            .all(|&test| self.world.holds(std::slice::from_ref(test), binding))
        {
            return true;
        }
        let Some(candidates) = self.candidates.get(binding.len()) else {
            found.push(binding.clone());
            return true;
        };
        candidates.iter().all(|&id| {
            binding.contains(&id) || {
                binding.push(id);
                let is_complete = self.extend(binding, found, may_go_on);
                binding.pop();
                is_complete
            }
        })
    }
}

fn arguments(domain: &LiftedDomain, terms: &[Term], binding: &[EntityId]) -> Vec<EntityId> {
    let here = binding.first().map(|&first| domain.start_of(first).unwrap_or(first));
    domain.expand(terms, binding, here).concat()
}

/// The backstory that a schema gives for a binding.
pub fn ground_facts(domain: &LiftedDomain, schema: &BackstorySchema, binding: Vec<EntityId>) -> Backstory {
    let facts = schema.effects.iter().filter_map(|effect| {
        let Change::Fact(fact, _) = effect.change else { return None };
        Some((fact, domain.canonical(fact, arguments(domain, &effect.terms, &binding))))
    });
    Backstory {
        facts: facts.collect(),
        binding,
        say: schema.say.clone(),
        recall: schema.recall.clone(),
        sight: schema.sight.clone(),
    }
}

/// Adds a backstory to the domain, and sets the starts, attributes and traits that it gives. The actors in
/// `placed` stay where they are.
pub fn establish(
    domain: &mut LiftedDomain,
    schema: &BackstorySchema,
    binding: Vec<EntityId>,
    placed: &[EntityId],
) {
    let grounded: Vec<Vec<EntityId>> =
        schema.effects.iter().map(|effect| arguments(domain, &effect.terms, &binding)).collect();
    let backstory = ground_facts(domain, schema, binding);
    domain.backstories.push(backstory);
    for (effect, ids) in schema.effects.iter().zip(grounded) {
        match &effect.change {
            Change::At if !placed.contains(&ids[0]) => domain.entities[ids[0]].start = Some(ids[1]),
            Change::Has => domain.entities[ids[1]].start = Some(ids[0]),
            Change::Trait(name) => domain.entities[ids[0]].add_trait(name),
            &Change::Assign(attribute, value) => {
                set_value(domain, attribute, ids.first().copied(), |_| value)
            }
            &Change::Add(attribute, amount) => {
                set_value(domain, attribute, ids.first().copied(), |old| old + amount)
            }
            Change::At | Change::Fact(..) => {}
        }
    }
}

/// Establishes a backstory for every binding that meets its conditions in the situation so far.
pub fn establish_for_every(domain: &mut LiftedDomain, schema: &BackstorySchema, placed: &[EntityId]) {
    if named_entities(schema).all(|id| !domain.entities[id].absent) {
        for binding in World::new(domain).matches(&[], &schema.params, &schema.when) {
            establish(domain, schema, binding, placed);
        }
    }
}

/// Changes the starting value of an entity's attribute, or of a counter.
fn set_value(domain: &mut LiftedDomain, attribute: usize, of: Option<EntityId>, change: impl Fn(i32) -> i32) {
    let of = of.filter(|_| domain.attributes[attribute].kind.is_some());
    let old = of.map_or(domain.attributes[attribute].start, |id| domain.entities[id].values[attribute]);
    let value = change(old).clamp(0, domain.attributes[attribute].max);
    match of {
        Some(id) => domain.entities[id].values[attribute] = value,
        None => {
            domain.attributes[attribute].start = value;
            domain.entities.iter_mut().for_each(|entity| entity.values[attribute] = value);
        }
    }
}
