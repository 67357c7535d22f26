//! The grounder: it makes a ground action for every binding of every action's parameters.
//!
//! Only fluents, which some action can change, get a bit. A static condition is evaluated here, once, and an
//! action that it rules out is dropped.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::task::{
    DerivedAtom, GroundAction, GroundEffect, GroundGoal, GroundRule, GroundTask, Literal, State, negation,
    write_literal,
};
use crate::anytime::Stop;
use crate::story::model::event::Event;
use crate::story::model::formula::{Change, Condition, Effect, Param, Predicate};
use crate::story::model::lifted::{Action, LiftedDomain};
use crate::story::model::term::{EntityId, EntityKind, Term};
use crate::story::model::world::World;

/// A statement about the world that takes one bit of the state.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Atom {
    Fact(usize, Vec<EntityId>),
    /// An actor or item, and its place or holder.
    Location(EntityId, EntityId),
    /// An attribute, an entity and a level. There is a bit for each level, so that any comparison is one
    /// test.
    AtLeast(usize, EntityId, i32),
}

/// A formula in disjunctive normal form: it holds if all the literals of any one list do. `[[]]` is true and
/// `[]` is false.
type Alternatives = Vec<Vec<Literal>>;

/// A predicate, its terms with the parameters bound, and the entity that `here` refers to.
type ConditionKey = (Predicate, Vec<Term>, Option<EntityId>);

fn constant(value: bool) -> Alternatives {
    if value { vec![Vec::new()] } else { Vec::new() }
}

struct Grounder<'a> {
    domain: &'a LiftedDomain,
    start: World<'a>,
    /// The facts and the attributes that some effect changes.
    fluent_facts: FxHashSet<usize>,
    fluent_attributes: FxHashSet<usize>,
    atoms: FxHashMap<Atom, Literal>,
    /// The value of each bit at the start.
    initial: Vec<bool>,
    derived: Vec<DerivedAtom>,
    /// A cache of `condition`'s results for positive conditions, so that actions share derived atoms.
    grounded_conditions: FxHashMap<ConditionKey, Option<Vec<Literal>>>,
}

impl GroundTask {
    /// Grounds a domain. `goals` has the index and the wanted count of each goal. Returns `None` if `stop`
    /// falls due.
    pub fn ground(domain: &LiftedDomain, goals: &[(usize, usize)], stop: &Stop) -> Option<Self> {
        let changes = || {
            domain
                .actions
                .iter()
                .flat_map(|action| &action.conditional_effects)
                .flat_map(|it| &it.effects)
                .map(|effect| effect.change)
        };
        let mut grounder = Grounder {
            domain,
            start: World::new(domain),
            fluent_facts: changes()
                .filter_map(|change| if let Change::Fact(fact, _) = change { Some(fact) } else { None })
                .collect(),
            fluent_attributes: changes()
                .filter_map(|change| {
                    if let Change::Assign(it, _) | Change::Add(it, _) = change { Some(it) } else { None }
                })
                .collect(),
            atoms: FxHashMap::default(),
            initial: Vec::new(),
            derived: Vec::new(),
            grounded_conditions: FxHashMap::default(),
        };
        let mut actions = Vec::new();
        for (index, action) in
            domain.actions.iter().enumerate().filter(|(_, action)| action.believability > 0.0)
        {
            let events = domain
                .bindings(&[], &action.params)
                .into_iter()
                .map(|arguments| Event { action: index, arguments });
            for event in events {
                if stop.is_due() {
                    return None;
                }
                actions.extend(grounder.action(action, event));
            }
        }
        let goals =
            goals.iter().map(|&(goal, wanted)| grounder.goal(goal, wanted, stop)).collect::<Option<_>>()?;

        let bits = grounder.initial.len();
        let mut start = State::of(&vec![0; bits.div_ceil(64)]);
        (0..)
            .zip(&grounder.initial)
            .filter(|(_, set)| **set)
            .for_each(|(bit, _)| write_literal(&mut start.words, 2 * bit));
        let mut dependents = vec![Vec::new(); bits];
        for (index, derived) in (0..).zip(&grounder.derived) {
            start.derive(derived);
            let mut sources: Vec<u32> =
                derived.alternatives.iter().flatten().map(|literal| literal / 2).collect();
            sources.sort_unstable();
            sources.dedup();
            sources.into_iter().for_each(|bit| dependents[bit as usize].push(index));
        }
        Some(Self { bits, start, actions, derived: grounder.derived, dependents, goals })
    }
}

impl Grounder<'_> {
    fn holds_at_start(&self, predicate: Predicate, ids: &[EntityId]) -> bool {
        self.start.holds(
            &[Condition {
                predicate,
                terms: ids.iter().map(|&id| Term::Entity(id)).collect(),
                positive: true,
            }],
            &[],
        )
    }

    fn new_bit(&mut self, set: bool) -> Literal {
        self.initial.push(set);
        2 * (self.initial.len() as u32 - 1)
    }

    /// The positive literal of an atom, which gets its bit when it is first met.
    fn atom(&mut self, atom: Atom) -> Literal {
        if let Some(&literal) = self.atoms.get(&atom) {
            return literal;
        }
        let literal = self.new_bit(match &atom {
            Atom::Fact(fact, ids) => self.holds_at_start(Predicate::Fact(*fact), ids),
            Atom::Location(thing, location) => self.start.location(*thing) == Some(*location),
            Atom::AtLeast(attribute, id, least) => self.domain.entities[*id].values[*attribute] >= *least,
        });
        self.atoms.insert(atom, literal);
        literal
    }

    fn ground_predicate(&mut self, predicate: &Predicate, ids: Vec<EntityId>) -> Alternatives {
        let domain = self.domain;
        let atom = match *predicate {
            Predicate::Fact(fact) if self.fluent_facts.contains(&fact) => {
                Atom::Fact(fact, domain.canonical(fact, ids))
            }
            Predicate::At => Atom::Location(ids[0], ids[1]),
            Predicate::Has => Atom::Location(ids[1], ids[0]),
            Predicate::AtLeast(it, least)
                if self.fluent_attributes.contains(&it)
                    && (1..=domain.attributes[it].max).contains(&least) =>
            {
                Atom::AtLeast(it, ids[0], least)
            }
            Predicate::Together if ids[0] != ids[1] => {
                return domain
                    .all(EntityKind::Place)
                    .map(|place| ids.iter().map(|&id| self.atom(Atom::Location(id, place))).collect())
                    .collect();
            }
            _ => return constant(self.holds_at_start(predicate.clone(), &ids)),
        };
        vec![vec![self.atom(atom)]]
    }

    /// Each place that `here` may mean, with the literals that hold when it does.
    fn places_of_here(
        &mut self,
        terms: &[Term],
        binding: &[EntityId],
    ) -> Vec<(Option<EntityId>, Vec<Literal>)> {
        let domain = self.domain;
        match binding.first().filter(|_| terms.contains(&Term::Here)) {
            None => vec![(None, Vec::new())],
            Some(&place) if domain.entities[place].kind == EntityKind::Place => {
                vec![(Some(place), Vec::new())]
            }
            Some(&actor) => domain
                .all(EntityKind::Place)
                .map(|place| (Some(place), vec![self.atom(Atom::Location(actor, place))]))
                .collect(),
        }
    }

    /// Grounds a condition to one literal, or to none if it always holds. `None` if it never holds.
    fn condition(&mut self, condition: &Condition, binding: &[EntityId]) -> Option<Vec<Literal>> {
        let resolve = |term: &Term| {
            if let Term::Param(index) = term { Term::Entity(binding[*index]) } else { term.clone() }
        };
        let subject = binding.first().copied().filter(|_| condition.terms.contains(&Term::Here));
        let key = (condition.predicate.clone(), condition.terms.iter().map(resolve).collect(), subject);
        let positive = match self.grounded_conditions.get(&key) {
            Some(known) => known.clone(),
            None => {
                let mut alternatives = Alternatives::new();
                for (here, located) in self.places_of_here(&condition.terms, binding) {
                    for ids in self.domain.expand(&condition.terms, binding, here) {
                        alternatives.extend(
                            self.ground_predicate(&condition.predicate, ids)
                                .into_iter()
                                .map(|rest| [located.as_slice(), &rest].concat()),
                        );
                    }
                }
                let literal = self.as_one_literal(alternatives);
                self.grounded_conditions.insert(key, literal.clone());
                literal
            }
        };
        match positive {
            _ if condition.positive => positive,
            None => Some(Vec::new()),
            Some(literals) => literals.first().map(|&literal| vec![negation(literal)]),
        }
    }

    /// Reduces a formula as `condition` returns it, with a new derived atom if it has several literals.
    fn as_one_literal(&mut self, mut alternatives: Alternatives) -> Option<Vec<Literal>> {
        if alternatives.iter().any(Vec::is_empty) {
            return Some(Vec::new());
        }
        if alternatives.iter().map(Vec::len).sum::<usize>() <= 1 {
            return alternatives.pop();
        }
        let literal = self.new_bit(false);
        self.derived.push(DerivedAtom { literal, alternatives });
        Some(vec![literal])
    }

    /// The literals that must all hold for `conditions`, and for the actors bound to `params` to be still in
    /// the story. `params` are the last of the binding. `None` if that can never be.
    fn conjunction(
        &mut self,
        params: &[Param],
        conditions: &[Condition],
        binding: &[EntityId],
    ) -> Option<Vec<Literal>> {
        let mut literals = Vec::new();
        for condition in conditions {
            literals.extend(self.condition(condition, binding)?);
        }
        let domain = self.domain;
        for (_, &id) in
            params.iter().zip(&binding[binding.len() - params.len()..]).filter(|(param, _)| param.active_only)
        {
            for fact in (0..domain.facts.len()).filter(|&fact| domain.facts[fact].out) {
                literals.extend(self.condition(
                    &Condition {
                        predicate: Predicate::Fact(fact),
                        terms: vec![Term::Entity(id)],
                        positive: false,
                    },
                    &[],
                )?);
            }
        }
        Some(literals)
    }

    /// `None` if the event can never happen.
    fn action(&mut self, action: &Action, event: Event) -> Option<GroundAction> {
        let binding = &event.arguments;
        let preconditions = self.conjunction(&action.params, &action.preconditions, binding)?;
        let (mut believability, mut rules) = (action.believability, Vec::new());
        for rule in &action.rules {
            match self.conjunction(&[], &rule.when, binding) {
                Some(when) if !when.is_empty() => {
                    rules.push(GroundRule { when, unless: rule.unless, times: rule.times })
                }
                always if always.is_some() != rule.unless => believability *= rule.times,
                _ => {}
            }
        }
        let mut effects: Vec<GroundEffect> = Vec::new();
        for conditional in &action.conditional_effects {
            for binding in self.domain.bindings(binding, &conditional.params) {
                let Some(when) = self.conjunction(&conditional.params, &conditional.when, &binding) else {
                    continue;
                };
                for (more, writes) in
                    conditional.effects.iter().flat_map(|effect| self.effect(effect, &binding))
                {
                    let when = [when.as_slice(), &more].concat();
                    match effects.last_mut() {
                        Some(last) if last.when == when => last.writes.extend(writes),
                        _ => effects.push(GroundEffect { when, writes }),
                    }
                }
            }
        }
        (believability > 0.0).then(|| GroundAction {
            event,
            is_travel: action.is_travel(),
            preconditions,
            believability,
            rules,
            effects,
        })
    }

    /// Grounds an effect to pairs of a condition and the literals that are written if it holds. There are
    /// several pairs where the result depends on the state, as it does for `here` and `+=`.
    fn effect(&mut self, effect: &Effect, binding: &[EntityId]) -> Vec<(Vec<Literal>, Vec<Literal>)> {
        let domain = self.domain;
        let mut parts = Vec::new();
        for (here, located) in self.places_of_here(&effect.terms, binding) {
            for ids in domain.expand(&effect.terms, binding, here) {
                let writes = match effect.change {
                    Change::Fact(fact, value) => {
                        vec![self.atom(Atom::Fact(fact, domain.canonical(fact, ids))) + u32::from(!value)]
                    }
                    Change::At => self.relocate(ids[0], ids[1]),
                    Change::Has => self.relocate(ids[1], ids[0]),
                    Change::Assign(attribute, value) => self.levels(attribute, ids[0], value),
                    Change::Add(attribute, amount) => {
                        for value in 0..=domain.attributes[attribute].max {
                            let is_exactly = self.levels(attribute, ids[0], value);
                            parts.push((
                                [located.clone(), is_exactly].concat(),
                                self.levels(attribute, ids[0], value + amount),
                            ));
                        }
                        continue;
                    }
                };
                parts.push((located.clone(), writes));
            }
        }
        parts
    }

    /// The literals that put a thing in one location and take it out of every other.
    fn relocate(&mut self, thing: EntityId, to: EntityId) -> Vec<Literal> {
        let domain = self.domain;
        let holders =
            domain.all(EntityKind::Actor).filter(|_| domain.entities[thing].kind == EntityKind::Item);
        domain
            .all(EntityKind::Place)
            .chain(holders)
            .map(|location| self.atom(Atom::Location(thing, location)) + u32::from(location != to))
            .collect()
    }

    /// The literals that say an attribute has this value.
    fn levels(&mut self, attribute: usize, id: EntityId, value: i32) -> Vec<Literal> {
        (1..=self.domain.attributes[attribute].max)
            .map(|least| self.atom(Atom::AtLeast(attribute, id, least)) + u32::from(value < least))
            .collect()
    }

    fn goal(&mut self, goal: usize, wanted: usize, stop: &Stop) -> Option<GroundGoal> {
        let goal = &self.domain.goals[goal];
        let mut instances: BTreeMap<Vec<EntityId>, Alternatives> = BTreeMap::new();
        for mut binding in self.domain.bindings(&[], &goal.params) {
            if stop.is_due() {
                return None;
            }
            if let Some(literals) = self.conjunction(&goal.params, &goal.when, &binding) {
                // Bindings of the same entities in another order are one instance.
                binding.sort_unstable();
                instances.entry(binding).or_default().push(literals);
            }
        }
        Some(GroundGoal { wanted, instances: instances.into_values().collect() })
    }
}
