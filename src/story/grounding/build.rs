//! Fills in every parameter. What no action can change is decided here, once, and takes no bit.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{
    Derived, GroundAction, GroundEffect, GroundGoal, GroundRule, Literal, State, Task, negation, write,
};
use crate::anytime::Stop;
use crate::story::domain::{Action, Change, Condition, Domain, Effect, Id, Kind, Param, Term, Test};
use crate::story::world::{Event, World};

#[derive(Clone, PartialEq, Eq, Hash)]
enum Atom {
    Fact(usize, Vec<Id>),
    /// A thing, and its place or holder.
    Where(Id, Id),
    /// An attribute takes a bit for each level, so that any comparison is one test.
    AtLeast(usize, Id, i32),
}

/// Holds if all the literals of any one list do. `[[]]` is true and `[]` is false.
type Alternatives = Vec<Vec<Literal>>;

/// A test, its terms, and the subject that `here` refers to.
type TestKey = (Test, Vec<Term>, Option<Id>);

fn constant(value: bool) -> Alternatives {
    if value { vec![Vec::new()] } else { Vec::new() }
}

struct Builder<'a> {
    domain: &'a Domain,
    start: World<'a>,
    changing_facts: BTreeSet<usize>,
    changing_attributes: BTreeSet<usize>,
    atoms: FxHashMap<Atom, Literal>,
    /// The value of each bit at the start.
    initial: Vec<bool>,
    derived: Vec<Derived>,
    /// Each test as at most one literal.
    tests: FxHashMap<TestKey, Option<Vec<Literal>>>,
}

impl Task {
    /// `goals` are the domain's goals that are wanted, and how many times. `None` if `stop` falls due.
    pub fn ground(domain: &Domain, goals: &[(usize, usize)], stop: &Stop) -> Option<Self> {
        let changes = || {
            domain
                .actions
                .iter()
                .flat_map(|action| &action.consequences)
                .flat_map(|it| &it.effects)
                .map(|effect| effect.change)
        };
        let mut builder = Builder {
            domain,
            start: World::new(domain),
            changing_facts: changes()
                .filter_map(|change| if let Change::Fact(fact, _) = change { Some(fact) } else { None })
                .collect(),
            changing_attributes: changes()
                .filter_map(|change| {
                    if let Change::Assign(it, _) | Change::Add(it, _) = change { Some(it) } else { None }
                })
                .collect(),
            atoms: FxHashMap::default(),
            initial: Vec::new(),
            derived: Vec::new(),
            tests: FxHashMap::default(),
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
                actions.extend(builder.action(action, event));
            }
        }
        let goals =
            goals.iter().map(|&(goal, wanted)| builder.goal(goal, wanted, stop)).collect::<Option<_>>()?;

        let bits = builder.initial.len();
        let mut start = State::of(&vec![0; bits.div_ceil(64)]);
        (0..)
            .zip(&builder.initial)
            .filter(|(_, set)| **set)
            .for_each(|(bit, _)| write(&mut start.words, 2 * bit));
        let mut dependents = vec![Vec::new(); bits];
        for (index, derived) in (0..).zip(&builder.derived) {
            start.derive(derived);
            let sources: BTreeSet<u32> =
                derived.alternatives.iter().flatten().map(|literal| literal / 2).collect();
            sources.into_iter().for_each(|bit| dependents[bit as usize].push(index));
        }
        Some(Self { bits, start, actions, derived: builder.derived, dependents, goals })
    }
}

impl Builder<'_> {
    fn holds_at_start(&self, test: Test, ids: &[Id]) -> bool {
        self.start.holds(
            &[Condition { test, terms: ids.iter().map(|&id| Term::Entity(id)).collect(), positive: true }],
            &[],
        )
    }

    fn new_bit(&mut self, set: bool) -> Literal {
        self.initial.push(set);
        2 * (self.initial.len() as u32 - 1)
    }

    fn atom(&mut self, atom: Atom) -> Literal {
        if let Some(&literal) = self.atoms.get(&atom) {
            return literal;
        }
        let literal = self.new_bit(match &atom {
            Atom::Fact(fact, ids) => self.holds_at_start(Test::Fact(*fact), ids),
            Atom::Where(thing, spot) => self.start.whereabouts(*thing) == Some(*spot),
            Atom::AtLeast(attribute, id, least) => self.domain.entities[*id].values[*attribute] >= *least,
        });
        self.atoms.insert(atom, literal);
        literal
    }

    fn test(&mut self, test: &Test, ids: Vec<Id>) -> Alternatives {
        let domain = self.domain;
        let atom = match *test {
            Test::Fact(fact) if self.changing_facts.contains(&fact) => {
                Atom::Fact(fact, domain.canonical(fact, ids))
            }
            Test::At => Atom::Where(ids[0], ids[1]),
            Test::Has => Atom::Where(ids[1], ids[0]),
            Test::AtLeast(it, least)
                if self.changing_attributes.contains(&it)
                    && (1..=domain.attributes[it].max).contains(&least) =>
            {
                Atom::AtLeast(it, ids[0], least)
            }
            Test::Together if ids[0] != ids[1] => {
                return domain
                    .all(Kind::Place)
                    .map(|place| ids.iter().map(|&id| self.atom(Atom::Where(id, place))).collect())
                    .collect();
            }
            _ => return constant(self.holds_at_start(test.clone(), &ids)),
        };
        vec![vec![self.atom(atom)]]
    }

    /// Each place that `here` may be, with the literals that make it so.
    fn heres(&mut self, terms: &[Term], binding: &[Id]) -> Vec<(Option<Id>, Vec<Literal>)> {
        let domain = self.domain;
        match binding.first().filter(|_| terms.contains(&Term::Here)) {
            None => vec![(None, Vec::new())],
            Some(&place) if domain.entities[place].kind == Kind::Place => vec![(Some(place), Vec::new())],
            Some(&actor) => domain
                .all(Kind::Place)
                .map(|place| (Some(place), vec![self.atom(Atom::Where(actor, place))]))
                .collect(),
        }
    }

    /// `None` if it never holds; otherwise no literal or one.
    fn condition(&mut self, condition: &Condition, binding: &[Id]) -> Option<Vec<Literal>> {
        let resolve = |term: &Term| {
            if let Term::Param(index) = term { Term::Entity(binding[*index]) } else { term.clone() }
        };
        let subject = binding.first().copied().filter(|_| condition.terms.contains(&Term::Here));
        let key = (condition.test.clone(), condition.terms.iter().map(resolve).collect(), subject);
        let positive = match self.tests.get(&key) {
            Some(known) => known.clone(),
            None => {
                let mut alternatives = Alternatives::new();
                for (here, located) in self.heres(&condition.terms, binding) {
                    for ids in self.domain.expand(&condition.terms, binding, here) {
                        alternatives.extend(
                            self.test(&condition.test, ids)
                                .into_iter()
                                .map(|rest| [located.as_slice(), &rest].concat()),
                        );
                    }
                }
                let literal = self.as_one_literal(alternatives);
                self.tests.insert(key, literal.clone());
                literal
            }
        };
        match positive {
            _ if condition.positive => positive,
            None => Some(Vec::new()),
            Some(literals) => literals.first().map(|&literal| vec![negation(literal)]),
        }
    }

    fn as_one_literal(&mut self, mut alternatives: Alternatives) -> Option<Vec<Literal>> {
        if alternatives.iter().any(Vec::is_empty) {
            return Some(Vec::new());
        }
        if alternatives.iter().map(Vec::len).sum::<usize>() <= 1 {
            return alternatives.pop();
        }
        let literal = self.new_bit(false);
        self.derived.push(Derived { literal, alternatives });
        Some(vec![literal])
    }

    /// The literals of `conditions`, and of the last `params` of the binding being in play.
    fn all(&mut self, params: &[Param], conditions: &[Condition], binding: &[Id]) -> Option<Vec<Literal>> {
        let mut literals = Vec::new();
        for condition in conditions {
            literals.extend(self.condition(condition, binding)?);
        }
        let domain = self.domain;
        for (_, &id) in
            params.iter().zip(&binding[binding.len() - params.len()..]).filter(|(param, _)| param.in_play)
        {
            for fact in (0..domain.facts.len()).filter(|&fact| domain.facts[fact].out) {
                literals.extend(self.condition(
                    &Condition { test: Test::Fact(fact), terms: vec![Term::Entity(id)], positive: false },
                    &[],
                )?);
            }
        }
        Some(literals)
    }

    fn action(&mut self, action: &Action, event: Event) -> Option<GroundAction> {
        let binding = &event.arguments;
        let when = self.all(&action.params, &action.when, binding)?;
        let (mut believability, mut rules) = (action.believability, Vec::new());
        for rule in &action.rules {
            match self.all(&[], &rule.when, binding) {
                Some(when) if !when.is_empty() => {
                    rules.push(GroundRule { when, unless: rule.unless, times: rule.times })
                }
                always if always.is_some() != rule.unless => believability *= rule.times,
                _ => {}
            }
        }
        let mut effects: Vec<GroundEffect> = Vec::new();
        for consequence in &action.consequences {
            for binding in self.domain.bindings(binding, &consequence.params) {
                let Some(when) = self.all(&consequence.params, &consequence.when, &binding) else { continue };
                for (more, writes) in
                    consequence.effects.iter().flat_map(|effect| self.effect(effect, &binding))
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
            when,
            believability,
            rules,
            effects,
        })
    }

    /// The writes of an effect, each list with the further literals that it depends on.
    fn effect(&mut self, effect: &Effect, binding: &[Id]) -> Vec<(Vec<Literal>, Vec<Literal>)> {
        let domain = self.domain;
        let mut parts = Vec::new();
        for (here, located) in self.heres(&effect.terms, binding) {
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

    fn relocate(&mut self, thing: Id, to: Id) -> Vec<Literal> {
        let domain = self.domain;
        let holders = domain.all(Kind::Actor).filter(|_| domain.entities[thing].kind == Kind::Item);
        domain
            .all(Kind::Place)
            .chain(holders)
            .map(|spot| self.atom(Atom::Where(thing, spot)) + u32::from(spot != to))
            .collect()
    }

    /// The literals that say an attribute has this value.
    fn levels(&mut self, attribute: usize, id: Id, value: i32) -> Vec<Literal> {
        (1..=self.domain.attributes[attribute].max)
            .map(|least| self.atom(Atom::AtLeast(attribute, id, least)) + u32::from(value < least))
            .collect()
    }

    fn goal(&mut self, goal: usize, wanted: usize, stop: &Stop) -> Option<GroundGoal> {
        let goal = &self.domain.goals[goal];
        let mut instances: BTreeMap<BTreeSet<Id>, Alternatives> = BTreeMap::new();
        for binding in self.domain.bindings(&[], &goal.params) {
            if stop.is_due() {
                return None;
            }
            if let Some(literals) = self.all(&goal.params, &goal.when, &binding) {
                instances.entry(binding.into_iter().collect()).or_default().push(literals);
            }
        }
        Some(GroundGoal { wanted, instances: instances.into_values().collect() })
    }
}
