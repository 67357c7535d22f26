//! A story world played straight from the domain's own conditions, with no grounding. It is slow
//! and plain, checks every plot that a planner offers, and remembers what caused what.

use std::collections::{BTreeMap, BTreeSet};

use super::domain::{Change, Condition, Domain, Effect, Goal, Id, Kind, Param, Test};

/// An action with an entity for each parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Event {
    pub action: usize,
    pub arguments: Vec<Id>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Backstory(usize),
    Event(usize),
}

/// Something that an event rests on.
#[derive(Clone, Debug)]
pub struct Reason {
    pub origin: Origin,
    /// It made the event more believable, rather than possible.
    pub motive: bool,
    /// The fact and its arguments, unless it is a matter of whereabouts or attributes.
    pub fact: Option<(usize, Vec<Id>)>,
}

/// An event as it came about.
#[derive(Clone, Debug)]
pub struct Happening {
    pub event: Event,
    /// Where it happened or, for a journey, where it led.
    pub place: Id,
    pub believability: f64,
    /// The rules that applied.
    pub rules: Vec<usize>,
    pub reasons: Vec<Reason>,
    /// For each of the action's consequences, the bindings for which it changed something.
    pub affected: Vec<Vec<Vec<Id>>>,
}

/// A value, and what last changed it.
type Traced<T> = (T, Option<Origin>);

#[derive(Clone)]
pub struct World<'a> {
    pub domain: &'a Domain,
    facts: BTreeMap<(usize, Vec<Id>), Traced<bool>>,
    /// For each entity, its place or holder.
    whereabouts: Vec<Traced<Option<Id>>>,
    values: Vec<Vec<Traced<i32>>>,
    events: usize,
}

impl<'a> World<'a> {
    pub fn new(domain: &'a Domain) -> Self {
        let told = domain.live_backstories().flat_map(|(index, story)| {
            story.facts.iter().map(move |fact| (fact.clone(), (true, Some(Origin::Backstory(index)))))
        });
        Self {
            domain,
            facts: told.collect(),
            whereabouts: (0..domain.entities.len()).map(|id| (domain.start_of(id), None)).collect(),
            values: domain
                .entities
                .iter()
                .map(|entity| entity.values.iter().map(|&value| (value, None)).collect())
                .collect(),
            events: 0,
        }
    }

    /// All that holds, without what caused it: two worlds with one state have the same futures.
    #[cfg(test)]
    pub(super) fn state(&self) -> impl Ord + use<> {
        let facts: Vec<_> =
            self.facts.iter().filter(|(_, held)| held.0).map(|(fact, _)| fact.clone()).collect();
        let places: Vec<_> = self.whereabouts.iter().map(|place| place.0).collect();
        (facts, places, self.values.iter().flatten().map(|value| value.0).collect::<Vec<_>>())
    }

    /// An actor's place; an item's place or holder.
    pub fn whereabouts(&self, id: Id) -> Option<Id> {
        self.whereabouts[id].0
    }

    /// The name of the fact that has put an actor out of the story.
    pub fn out_because(&self, id: Id) -> Option<&'a str> {
        let mut facts = self.domain.facts.iter().enumerate();
        facts
            .find(|(index, fact)| fact.out && self.test(&Test::Fact(*index), &[id]))
            .map(|(_, fact)| fact.name.as_str())
    }

    pub(super) fn here(&self, binding: &[Id]) -> Option<Id> {
        let &first = binding.first()?;
        if self.domain.entities[first].kind == Kind::Place { Some(first) } else { self.whereabouts(first) }
    }

    fn test(&self, test: &Test, ids: &[Id]) -> bool {
        let in_a_place =
            |id: Id| self.whereabouts(id).filter(|&at| self.domain.entities[at].kind == Kind::Place);
        match test {
            Test::Fact(fact) => self
                .facts
                .get(&(*fact, self.domain.canonical(*fact, ids.to_vec())))
                .is_some_and(|held| held.0),
            Test::At => self.whereabouts(ids[0]) == Some(ids[1]),
            Test::Has => self.whereabouts(ids[1]) == Some(ids[0]),
            Test::Together => {
                ids[0] != ids[1] && in_a_place(ids[0]).is_some() && in_a_place(ids[0]) == in_a_place(ids[1])
            }
            Test::Is => ids[0] == ids[1],
            Test::Trait(name) => self.domain.entities[ids[0]].traits.contains(name),
            Test::AtLeast(attribute, least) => self.values[ids[0]][*attribute].0 >= *least,
        }
    }

    fn choices(&self, condition: &Condition, binding: &[Id]) -> Vec<Vec<Id>> {
        self.domain.expand(&condition.terms, binding, self.here(binding))
    }

    pub(super) fn holds(&self, conditions: &[Condition], binding: &[Id]) -> bool {
        conditions
            .iter()
            .all(|it| self.choices(it, binding).iter().any(|ids| self.test(&it.test, ids)) == it.positive)
    }

    /// The extensions of `bound` that meet `when`, with no actor who is out where that matters.
    pub(super) fn matches(&self, bound: &[Id], params: &[Param], when: &[Condition]) -> Vec<Vec<Id>> {
        let in_play = |binding: &[Id]| {
            params
                .iter()
                .zip(&binding[bound.len()..])
                .all(|(param, &id)| !param.in_play || self.out_because(id).is_none())
        };
        self.domain
            .bindings(bound, params)
            .into_iter()
            .filter(|binding| in_play(binding) && self.holds(when, binding))
            .collect()
    }

    /// How many times a goal is met. The same entities in another order count once.
    pub(super) fn count(&self, goal: &Goal) -> usize {
        let groups = self.matches(&[], &goal.params, &goal.when).into_iter().map(BTreeSet::from_iter);
        groups.collect::<BTreeSet<_>>().len()
    }

    /// What made these conditions hold.
    fn reasons(&self, conditions: &[Condition], binding: &[Id], motive: bool) -> Vec<Reason> {
        let mut reasons = Vec::new();
        for condition in conditions {
            let Some(ids) = self
                .choices(condition, binding)
                .into_iter()
                .find(|ids| self.test(&condition.test, ids) == condition.positive)
            else {
                continue;
            };
            let moved = |ids: &[Id]| ids.iter().map(|&id| self.whereabouts[id].1).collect();
            let mut origins: Vec<Option<Origin>> = match condition.test {
                Test::Fact(fact) => vec![
                    self.facts.get(&(fact, self.domain.canonical(fact, ids.clone()))).and_then(|held| held.1),
                ],
                Test::At if condition.positive => moved(&ids[..1]),
                Test::Has if condition.positive => moved(&ids[1..]),
                Test::Together if condition.positive => moved(&ids),
                Test::AtLeast(attribute, _) => vec![self.values[ids[0]][attribute].1],
                _ => Vec::new(),
            };
            let fact = if let (Test::Fact(fact), true) = (&condition.test, condition.positive) {
                Some((*fact, ids))
            } else {
                None
            };
            reasons.extend(origins.drain(..).flatten().map(|origin| Reason {
                origin,
                motive,
                fact: fact.clone(),
            }));
            if condition.positive && condition.terms.contains(&super::domain::Term::Here) {
                reasons.extend(self.whereabouts[binding[0]].1.map(|origin| Reason {
                    origin,
                    motive,
                    fact: None,
                }));
            }
        }
        reasons
    }

    /// Plays an event. `None`, with nothing changed, if it cannot happen now.
    pub(super) fn play(&mut self, event: &Event) -> Option<Happening> {
        let (action, binding) = (&self.domain.actions[event.action], event.arguments.as_slice());
        let fits = |(param, &id): (&Param, &Id)| {
            self.domain.members(&param.of).any(|member| member == id)
                && !(param.in_play && self.out_because(id).is_some())
        };
        let all_different = binding.iter().collect::<BTreeSet<_>>().len() == binding.len();
        if !(binding.len() == action.params.len()
            && all_different
            && action.params.iter().zip(binding).all(fits)
            && self.holds(&action.when, binding))
        {
            return None;
        }
        let rules: Vec<usize> = (0..action.rules.len())
            .filter(|&index| self.holds(&action.rules[index].when, binding) != action.rules[index].unless)
            .collect();
        let believability = rules
            .iter()
            .fold(action.believability, |product, &index| product * action.rules[index].times)
            .min(1.0);
        let place = if action.is_travel() { binding[1] } else { self.here(binding)? };
        if believability == 0.0 {
            return None;
        }
        let mut reasons = self.reasons(&action.when, binding, false);
        for rule in action
            .rules
            .iter()
            .filter(|rule| rule.favours_its_conditions() && self.holds(&rule.when, binding))
        {
            reasons.extend(self.reasons(&rule.when, binding, true));
        }

        // Every condition sees the world as it was before the event.
        let before = self.clone();
        let mut affected = Vec::new();
        for consequence in &action.consequences {
            let mut bindings = before.matches(binding, &consequence.params, &consequence.when);
            bindings.retain(|binding| {
                consequence
                    .effects
                    .iter()
                    .fold(false, |changed, effect| self.bring_about(effect, binding, &before) | changed)
            });
            reasons.extend(
                bindings.iter().flat_map(|binding| before.reasons(&consequence.when, binding, false)),
            );
            affected.push(bindings);
        }
        self.events += 1;
        Some(Happening { event: event.clone(), place, believability, rules, reasons, affected })
    }

    /// True if it changed anything.
    fn bring_about(&mut self, effect: &Effect, binding: &[Id], before: &Self) -> bool {
        fn set<T: PartialEq>(slot: &mut Traced<T>, value: T, event: usize) -> bool {
            let changes = slot.0 != value;
            if changes {
                *slot = (value, Some(Origin::Event(event)));
            }
            changes
        }
        let (domain, event) = (self.domain, self.events);
        let mut changed = false;
        for ids in domain.expand(&effect.terms, binding, before.here(binding)) {
            let within = |attribute: usize, value: i32| value.clamp(0, domain.attributes[attribute].max);
            changed |= match effect.change {
                Change::Fact(fact, value) => {
                    set(self.facts.entry((fact, domain.canonical(fact, ids))).or_default(), value, event)
                }
                Change::At => set(&mut self.whereabouts[ids[0]], Some(ids[1]), event),
                Change::Has => set(&mut self.whereabouts[ids[1]], Some(ids[0]), event),
                Change::Assign(attribute, value) => {
                    set(&mut self.values[ids[0]][attribute], within(attribute, value), event)
                }
                Change::Add(attribute, amount) => set(
                    &mut self.values[ids[0]][attribute],
                    within(attribute, before.values[ids[0]][attribute].0 + amount),
                    event,
                ),
            };
        }
        changed
    }
}

/// A plot played through: each happening, and the world before each and after the last.
pub struct Chronicle<'a> {
    pub happenings: Vec<Happening>,
    pub worlds: Vec<World<'a>>,
}

impl<'a> Chronicle<'a> {
    /// Fails with the index of the first event that cannot happen.
    pub fn play(domain: &'a Domain, events: &[Event]) -> Result<Self, usize> {
        let mut world = World::new(domain);
        let mut chronicle = Self { happenings: Vec::new(), worlds: vec![world.clone()] };
        for (index, event) in events.iter().enumerate() {
            chronicle.happenings.push(world.play(event).ok_or(index)?);
            chronicle.worlds.push(world.clone());
        }
        Ok(chronicle)
    }

    pub fn last(&self) -> &World<'a> {
        &self.worlds[self.happenings.len()]
    }
}
