//! Gives each statement about the world a bit of the state, and grounds conditions to literals.
//!
//! Only fluents, which some action can change, get a bit. A static condition is evaluated here, once. A
//! condition with alternatives gets a derived atom, which equal conditions share.

use rustc_hash::FxHashMap;

use super::state::{DerivedAtom, Literal, negation};
use crate::story::model::formula::{Change, Condition, Predicate};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::{EntityId, EntityKind, Term};
use crate::story::model::world::World;

/// The arguments of a fact or a belief, padded with `NO_ENTITY`.
pub type Arguments = [u16; 4];
const NO_ENTITY: u16 = u16::MAX;

/// A statement about the world that takes one bit of the state.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Atom {
    Fact(usize, Arguments),
    /// An actor or item, and its place or holder.
    Location(EntityId, EntityId),
    /// An attribute, an entity and a level. There is a bit for each level, so that any comparison is one
    /// test.
    AtLeast(usize, EntityId, i32),
    /// The action with this index has happened.
    Happened(usize),
}

/// The positive literal of each atom that has a bit.
pub type AtomLiterals = FxHashMap<Atom, Literal>;

impl Atom {
    pub fn of_fact(domain: &LiftedDomain, fact: usize, ids: &[EntityId]) -> Self {
        let mut arguments = [NO_ENTITY; 4];
        arguments.iter_mut().zip(ids).for_each(|(argument, &id)| *argument = id as u16);
        if domain.facts[fact].mutual {
            arguments[ids.len() - 2..ids.len()].sort_unstable();
        }
        Self::Fact(fact, arguments)
    }
}

/// What a condition comes to, once its parameters are bound.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Truth {
    Never,
    Always,
    While(Literal),
}

impl Truth {
    fn of(value: bool) -> Self {
        if value { Self::Always } else { Self::Never }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Never => Self::Always,
            Self::Always => Self::Never,
            Self::While(literal) => Self::While(negation(literal)),
        }
    }

    /// The literals that must hold. `None` if it never does.
    pub fn literals(self) -> Option<Vec<Literal>> {
        match self {
            Self::Never => None,
            Self::Always => Some(Vec::new()),
            Self::While(literal) => Some(vec![literal]),
        }
    }
}

/// A simple condition with its parameters bound: the address of the condition, and the entity of each term.
type ConditionKey = (usize, Arguments, EntityId);

pub struct Atoms<'a> {
    domain: &'a LiftedDomain,
    start: World<'a>,
    pub places: Vec<EntityId>,
    /// For each fact, whether some effect makes it false, and whether some makes it true.
    fact_changes: Vec<[bool; 2]>,
    attribute_changes: Vec<bool>,
    pub literals: AtomLiterals,
    /// The value of each bit at the start. Derived atoms are left false.
    pub initial: Vec<bool>,
    /// For each bit, whether it depends on where an actor is.
    pub is_positional: Vec<bool>,
    pub derived: Vec<DerivedAtom>,
    derived_literals: FxHashMap<Vec<Vec<Literal>>, Literal>,
    grounded: FxHashMap<ConditionKey, Truth>,
    together: FxHashMap<(EntityId, EntityId), Truth>,
}

impl<'a> Atoms<'a> {
    pub fn new(domain: &'a LiftedDomain) -> Self {
        Self::changed_by(domain, &domain.actions.iter().map(|it| it.believability > 0.0).collect::<Vec<_>>())
    }

    /// Takes as static whatever the actions that are marked in `is_possible` do not change.
    pub fn changed_by(domain: &'a LiftedDomain, is_possible: &[bool]) -> Self {
        let actions = domain.actions.iter().zip(is_possible).filter(|(_, is_possible)| **is_possible);
        let mut fact_changes = vec![[false; 2]; domain.facts.len()];
        let mut attribute_changes = vec![false; domain.attributes.len()];
        for effect in actions.flat_map(|(it, _)| &it.conditional_effects).flat_map(|it| &it.effects) {
            match effect.change {
                Change::Fact(fact, value) => fact_changes[fact][usize::from(value)] = true,
                Change::Assign(attribute, _) | Change::Add(attribute, _) => {
                    attribute_changes[attribute] = true
                }
                _ => {}
            }
        }
        Self {
            domain,
            start: World::new(domain),
            places: domain.all(EntityKind::Place).collect(),
            fact_changes,
            attribute_changes,
            literals: FxHashMap::default(),
            initial: Vec::new(),
            is_positional: Vec::new(),
            derived: Vec::new(),
            derived_literals: FxHashMap::default(),
            grounded: FxHashMap::default(),
            together: FxHashMap::default(),
        }
    }

    fn new_bit(&mut self, set: bool, is_positional: bool) -> Literal {
        self.initial.push(set);
        self.is_positional.push(is_positional);
        2 * (self.initial.len() as u32 - 1)
    }

    /// The positive literal of an atom, which gets its bit when it is first met.
    pub fn literal(&mut self, atom: Atom) -> Literal {
        if let Some(&literal) = self.literals.get(&atom) {
            return literal;
        }
        let set = match atom {
            Atom::Fact(fact, ids) => {
                let ids: Vec<EntityId> =
                    ids.iter().filter(|&&id| id != NO_ENTITY).map(|&id| id.into()).collect();
                self.start.is_true(&Predicate::Fact(fact), &ids)
            }
            Atom::Location(thing, location) => self.start.location(thing) == Some(location),
            Atom::AtLeast(attribute, id, least) => self.domain.entities[id].values[attribute] >= least,
            Atom::Happened(_) => false,
        };
        let is_positional =
            matches!(atom, Atom::Location(id, _) if self.domain.entities[id].kind == EntityKind::Actor);
        let literal = self.new_bit(set, is_positional);
        self.literals.insert(atom, literal);
        literal
    }

    /// Holds if all the literals of any one list do.
    pub fn any_of(&mut self, mut alternatives: Vec<Vec<Literal>>) -> Truth {
        for all in &mut alternatives {
            all.sort_unstable();
            all.dedup();
        }
        alternatives.sort_unstable();
        alternatives.dedup();
        match alternatives.as_slice() {
            [] => return Truth::Never,
            [first, ..] if first.is_empty() => return Truth::Always,
            [only] if only.len() == 1 => return Truth::While(only[0]),
            _ => {}
        }
        if let Some(&literal) = self.derived_literals.get(&alternatives) {
            return Truth::While(literal);
        }
        let is_positional = alternatives.iter().flatten().any(|&it| self.is_positional[it as usize / 2]);
        let literal = self.new_bit(false, is_positional);
        self.derived_literals.insert(alternatives.clone(), literal);
        self.derived.push(DerivedAtom { literal, alternatives });
        Truth::While(literal)
    }

    fn predicate(&mut self, predicate: &Predicate, ids: &[EntityId]) -> Truth {
        let domain = self.domain;
        let atom = match *predicate {
            Predicate::Fact(fact) => {
                let is_true = self.start.is_true(predicate, ids);
                if !self.fact_changes[fact][usize::from(!is_true)] {
                    return Truth::of(is_true);
                }
                Atom::of_fact(domain, fact, ids)
            }
            Predicate::At => Atom::Location(ids[0], ids[1]),
            Predicate::Has => Atom::Location(ids[1], ids[0]),
            Predicate::AtLeast(it, least)
                if self.attribute_changes[it] && (1..=domain.attributes[it].max).contains(&least) =>
            {
                Atom::AtLeast(it, ids[0], least)
            }
            Predicate::Together if ids[0] != ids[1] => {
                return self.together(ids[0].min(ids[1]), ids[0].max(ids[1]));
            }
            _ => return Truth::of(self.start.is_true(predicate, ids)),
        };
        Truth::While(self.literal(atom))
    }

    fn together(&mut self, one: EntityId, other: EntityId) -> Truth {
        if let Some(&truth) = self.together.get(&(one, other)) {
            return truth;
        }
        let places = self.domain.all(EntityKind::Place);
        let both_at = |place| {
            vec![self.literal(Atom::Location(one, place)), self.literal(Atom::Location(other, place))]
        };
        let alternatives = places.map(both_at).collect();
        let truth = self.any_of(alternatives);
        self.together.insert((one, other), truth);
        truth
    }

    /// Each place that `here` may mean, with the literal that holds when it does.
    pub fn places_of_here(
        &mut self,
        terms: &[Term],
        binding: &[EntityId],
    ) -> Vec<(Option<EntityId>, Option<Literal>)> {
        match binding.first().filter(|_| terms.contains(&Term::Here)) {
            None => vec![(None, None)],
            Some(&place) if self.domain.entities[place].kind == EntityKind::Place => {
                vec![(Some(place), None)]
            }
            Some(&actor) => (self.places.clone().into_iter())
                .map(|place| (Some(place), Some(self.literal(Atom::Location(actor, place)))))
                .collect(),
        }
    }

    /// Grounds a simple condition as if it were positive. The result is cached by the condition's address,
    /// which is why conditions must live as long as the domain.
    fn simple(&mut self, condition: &'a Condition, binding: &[EntityId]) -> Truth {
        let (mut arguments, mut subject) = ([NO_ENTITY; 4], 0);
        for (argument, term) in arguments.iter_mut().zip(&condition.terms) {
            match *term {
                Term::Param(index) => *argument = binding[index] as u16,
                Term::Variable(depth) => *argument = binding[binding.len() - 1 - depth] as u16,
                Term::Here => subject = binding[0],
                _ => {}
            }
        }
        let key = (std::ptr::from_ref(condition).addr(), arguments, subject);
        if let Some(&truth) = self.grounded.get(&key) {
            return truth;
        }
        let mut alternatives = Vec::new();
        for (here, located) in self.places_of_here(&condition.terms, binding) {
            for ids in self.domain.expand(&condition.terms, binding, here) {
                if let Some(mut literals) = self.predicate(&condition.predicate, &ids).literals() {
                    literals.extend(located);
                    alternatives.push(literals);
                }
            }
        }
        let truth = self.any_of(alternatives);
        self.grounded.insert(key, truth);
        truth
    }

    pub fn condition(&mut self, condition: &'a Condition, binding: &[EntityId]) -> Truth {
        let domain = self.domain;
        let truth = match &condition.predicate {
            Predicate::AnyOf(alternatives) => {
                let alternatives = alternatives.iter().filter_map(|all| self.all(all, binding)).collect();
                self.any_of(alternatives)
            }
            Predicate::Exists(of, body) => {
                let alternatives =
                    domain.members(of).filter_map(|id| self.all(body, &[binding, &[id]].concat())).collect();
                self.any_of(alternatives)
            }
            _ => self.simple(condition, binding),
        };
        if condition.positive { truth } else { truth.negated() }
    }

    /// The literals that must hold for all of `conditions` to. `None` if that can never be.
    pub fn all(&mut self, conditions: &'a [Condition], binding: &[EntityId]) -> Option<Vec<Literal>> {
        let mut literals = Vec::with_capacity(conditions.len());
        for condition in conditions {
            match self.condition(condition, binding) {
                Truth::Never => return None,
                Truth::Always => {}
                Truth::While(literal) => literals.push(literal),
            }
        }
        Some(literals)
    }

    /// The literals that say that an actor is still in the story. `None` if they never are.
    pub fn is_active(&mut self, actor: EntityId) -> Option<Vec<Literal>> {
        let mut literals = Vec::new();
        for (fact, _) in self.domain.facts.iter().enumerate().filter(|(_, fact)| fact.out) {
            literals.extend(self.predicate(&Predicate::Fact(fact), &[actor]).negated().literals()?);
        }
        Some(literals)
    }
}
