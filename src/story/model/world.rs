//! The interpreter: it executes events straight from the lifted domain, with no grounding.
//!
//! It is slow but simple, so every plot that a planner returns is checked by it. It also records causal
//! links, which say what each event depends on, for the narrator and the reader screen.

use rustc_hash::{FxHashMap, FxHashSet};

use super::event::Event;
use super::formula::{Change, Condition, Effect, Param, Predicate};
use super::goal::Goal;
use super::lifted::{Action, LiftedDomain, Repeats};
use super::term::{EntityId, EntityKind, Term};

/// What made something true: a backstory or an earlier event, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Provenance {
    Backstory(usize),
    Event(usize),
}

/// Records that one of an event's conditions holds because of `origin`.
#[derive(Clone, Debug)]
pub struct CausalLink {
    pub origin: Provenance,
    /// The condition is a rule's, so it made the event more believable rather than possible.
    pub motive: bool,
    /// The fact and its arguments. `None` if the condition is about locations or attributes.
    pub fact: Option<(usize, Vec<EntityId>)>,
}

/// A want that an actor has at some moment, and their plan to meet it.
#[derive(Clone, Debug, PartialEq)]
pub struct Intention {
    pub want: usize,
    /// The entity for each of the want's parameters.
    pub arguments: Vec<EntityId>,
    /// The actions that the actor expects to follow.
    pub plan: Vec<usize>,
}

/// An event that was executed, with what the interpreter found out about it.
#[derive(Clone, Debug)]
pub struct TraceStep {
    pub event: Event,
    /// Where it happened or, for a journey, where it led.
    pub place: EntityId,
    pub believability: f64,
    /// The indices of the believability rules that applied.
    pub rules: Vec<usize>,
    pub causal_links: Vec<CausalLink>,
    /// The want that it serves. A journey has that of the act which it leads to.
    pub intention: Option<Intention>,
    /// For each of the action's conditional effects, the bindings for which it changed something, or had
    /// only something to say.
    pub affected: Vec<Vec<Vec<EntityId>>>,
}

/// A value, and what last changed it.
type Traced<T> = (T, Option<Provenance>);

/// The state of a story world at one moment.
#[derive(Clone)]
pub struct World<'a> {
    pub domain: &'a LiftedDomain,
    facts: FxHashMap<(usize, Vec<EntityId>), Traced<bool>>,
    /// For each entity, its place or holder.
    location: Vec<Traced<Option<EntityId>>>,
    values: Vec<Vec<Traced<i32>>>,
    /// How many events have been executed.
    events: usize,
}

impl<'a> World<'a> {
    pub fn new(domain: &'a LiftedDomain) -> Self {
        let told = domain.present_backstories().flat_map(|(index, story)| {
            story.facts.iter().map(move |fact| (fact.clone(), (true, Some(Provenance::Backstory(index)))))
        });
        Self {
            domain,
            facts: told.collect(),
            location: (0..domain.entities.len()).map(|id| (domain.start_of(id), None)).collect(),
            values: domain
                .entities
                .iter()
                .map(|entity| entity.values.iter().map(|&value| (value, None)).collect())
                .collect(),
            events: 0,
        }
    }

    /// The start, as it is known to somebody who has been told no backstory.
    pub fn without_facts(domain: &'a LiftedDomain) -> Self {
        Self { facts: FxHashMap::default(), ..Self::new(domain) }
    }

    /// Makes a fact true, as if by the event `time`.
    pub fn learn_fact(&mut self, fact: usize, ids: Vec<EntityId>, time: usize) {
        let held = self.facts.entry((fact, self.domain.canonical(fact, ids))).or_default();
        if !held.0 {
            *held = (true, Some(Provenance::Event(time)));
        }
    }

    /// Applies an effect that took place in the world `before`, as if by the event `time`.
    pub fn learn_effect(&mut self, effect: &Effect, binding: &[EntityId], before: &World<'_>, time: usize) {
        // A number grows from what is known of it.
        let known = matches!(effect.change, Change::Add(..)).then(|| self.clone());
        self.events = time;
        self.apply_effect(effect, binding, known.as_ref().unwrap_or(before));
    }

    /// Everything that holds, without its causes. Two worlds with the same state allow the same events.
    #[cfg(test)]
    pub fn state(&self) -> impl Ord + use<> {
        let mut facts: Vec<_> =
            self.facts.iter().filter(|(_, held)| held.0).map(|(fact, _)| fact.clone()).collect();
        facts.sort_unstable();
        let places: Vec<_> = self.location.iter().map(|place| place.0).collect();
        (facts, places, self.values.iter().flatten().map(|value| value.0).collect::<Vec<_>>())
    }

    /// An actor's place; an item's place or holder.
    pub fn location(&self, id: EntityId) -> Option<EntityId> {
        self.location[id].0
    }

    /// The name of the fact that has put an actor out of the story.
    pub fn out_because(&self, id: EntityId) -> Option<&'a str> {
        let mut facts = self.domain.facts.iter().enumerate();
        facts
            .find(|(index, fact)| fact.out && self.is_true(&Predicate::Fact(*index), &[id]))
            .map(|(_, fact)| fact.name.as_str())
    }

    /// What made a fact true. `None` if it does not hold.
    pub fn origin(&self, fact: usize, ids: &[EntityId]) -> Option<Provenance> {
        self.facts.get(&(fact, self.domain.canonical(fact, ids.to_vec()))).filter(|held| held.0)?.1
    }

    /// The facts that hold because of the event with this index, in order.
    pub fn facts_made_by(&self, event: usize) -> Vec<(usize, Vec<EntityId>)> {
        let made = self.facts.iter().filter(|(_, held)| **held == (true, Some(Provenance::Event(event))));
        let mut facts: Vec<_> = made.map(|(fact, _)| fact.clone()).collect();
        facts.sort_unstable();
        facts
    }

    /// The place that `here` means for a binding: its first entity, or where that is.
    pub fn here(&self, binding: &[EntityId]) -> Option<EntityId> {
        let &first = binding.first()?;
        if self.domain.entities[first].kind == EntityKind::Place { Some(first) } else { self.location(first) }
    }

    /// Whether a simple predicate holds of these entities.
    pub fn is_true(&self, predicate: &Predicate, ids: &[EntityId]) -> bool {
        let in_a_place =
            |id: EntityId| self.location(id).filter(|&at| self.domain.entities[at].kind == EntityKind::Place);
        match predicate {
            Predicate::Fact(fact) => self
                .facts
                .get(&(*fact, self.domain.canonical(*fact, ids.to_vec())))
                .is_some_and(|held| held.0),
            Predicate::At => self.location(ids[0]) == Some(ids[1]),
            Predicate::Has => self.location(ids[1]) == Some(ids[0]),
            Predicate::Together => {
                ids[0] != ids[1] && in_a_place(ids[0]).is_some() && in_a_place(ids[0]) == in_a_place(ids[1])
            }
            Predicate::Is => ids[0] == ids[1],
            Predicate::Trait(name) => self.domain.entities[ids[0]].traits.contains(name),
            Predicate::AtLeast(attribute, least) => self.values[ids[0]][*attribute].0 >= *least,
            Predicate::AnyOf(_) | Predicate::Exists(..) => unreachable!("`is_met` takes these apart"),
        }
    }

    /// Every list of entities that the condition's terms may stand for.
    fn choices(&self, condition: &Condition, binding: &[EntityId]) -> Vec<Vec<EntityId>> {
        self.domain.expand(&condition.terms, binding, self.here(binding))
    }

    /// For a compound condition, the first list of its parts that holds, with the binding that it holds for.
    fn satisfied_parts<'c>(
        &self,
        predicate: &'c Predicate,
        binding: &[EntityId],
    ) -> Option<(&'c [Condition], Vec<EntityId>)> {
        match predicate {
            Predicate::AnyOf(alternatives) => alternatives
                .iter()
                .find(|all| self.holds(all, binding))
                .map(|all| (&all[..], binding.to_vec())),
            Predicate::Exists(of, body) => {
                let mut inner = self.domain.members(of).map(|id| [binding, &[id]].concat());
                inner.find(|inner| self.holds(body, inner)).map(|inner| (&body[..], inner))
            }
            _ => None,
        }
    }

    fn is_met(&self, condition: &Condition, binding: &[EntityId]) -> bool {
        let is_true = match &condition.predicate {
            compound @ (Predicate::AnyOf(_) | Predicate::Exists(..)) => {
                self.satisfied_parts(compound, binding).is_some()
            }
            simple => self.choices(condition, binding).iter().any(|ids| self.is_true(simple, ids)),
        };
        is_true == condition.positive
    }

    pub fn holds(&self, conditions: &[Condition], binding: &[EntityId]) -> bool {
        conditions.iter().all(|condition| self.is_met(condition, binding))
    }

    /// The extensions of `bound` by `params` that meet `when`. Actors who are out of the story are skipped,
    /// unless the parameter allows them.
    pub fn matches(&self, bound: &[EntityId], params: &[Param], when: &[Condition]) -> Vec<Vec<EntityId>> {
        let active_only = |binding: &[EntityId]| {
            params
                .iter()
                .zip(&binding[bound.len()..])
                .all(|(param, &id)| !param.active_only || self.out_because(id).is_none())
        };
        let mut is_met = |index: usize, binding: &[EntityId]| self.is_met(&when[index], binding);
        let mut bindings = self.domain.bindings_where(bound, params, Repeats::Forbidden, when, &mut is_met);
        bindings.retain(|binding| active_only(binding));
        bindings
    }

    /// The first of the action's reasons that holds for these arguments, and the links to what made it hold.
    fn intention(&self, action: &Action, arguments: &[EntityId]) -> Option<(Intention, Vec<CausalLink>)> {
        action.reasons.iter().find_map(|reason| {
            let mut is_met = |index: usize, binding: &[EntityId]| self.is_met(&reason.when[index], binding);
            let bindings = self.domain.bindings_where(
                arguments,
                &reason.params,
                Repeats::Allowed,
                &reason.when,
                &mut is_met,
            );
            // Of several ways to fill in the want, the one that concerns the event's own people is the likeliest.
            let strangers =
                |binding: &&Vec<EntityId>| binding.iter().filter(|id| !arguments.contains(id)).count();
            let binding = bindings.iter().min_by_key(strangers)?;
            let arguments = self.domain.expand(&reason.want_arguments, binding, self.here(binding)).concat();
            let intention = Intention { want: reason.want, arguments, plan: reason.plan.clone() };
            Some((intention, self.causal_links(&reason.when, binding, true)))
        })
    }

    /// How many times a goal is met. The same entities in another order count once.
    pub fn count(&self, goal: &Goal) -> usize {
        let mut bindings = self.matches(&[], &goal.params, &goal.when);
        bindings.iter_mut().for_each(|binding| binding.sort_unstable());
        bindings.into_iter().collect::<FxHashSet<_>>().len()
    }

    /// A link to whatever made each of these conditions hold. What has been so from the start gets none,
    /// unless it is a backstory.
    pub fn causal_links(
        &self,
        conditions: &[Condition],
        binding: &[EntityId],
        motive: bool,
    ) -> Vec<CausalLink> {
        let mut causal_links = Vec::new();
        for condition in conditions {
            if matches!(condition.predicate, Predicate::AnyOf(_) | Predicate::Exists(..)) {
                if let Some((parts, binding)) = self.satisfied_parts(&condition.predicate, binding) {
                    causal_links.extend(self.causal_links(parts, &binding, motive));
                }
                continue;
            }
            let Some(ids) = self
                .choices(condition, binding)
                .into_iter()
                .find(|ids| self.is_true(&condition.predicate, ids) == condition.positive)
            else {
                continue;
            };
            let moved = |ids: &[EntityId]| ids.iter().map(|&id| self.location[id].1).collect();
            let mut origins: Vec<Option<Provenance>> = match condition.predicate {
                Predicate::Fact(fact) => vec![
                    self.facts.get(&(fact, self.domain.canonical(fact, ids.clone()))).and_then(|held| held.1),
                ],
                Predicate::At if condition.positive => moved(&ids[..1]),
                Predicate::Has if condition.positive => moved(&ids[1..]),
                Predicate::Together if condition.positive => moved(&ids),
                Predicate::AtLeast(attribute, _) => vec![self.values[ids[0]][attribute].1],
                _ => Vec::new(),
            };
            let fact = if let (Predicate::Fact(fact), true) = (&condition.predicate, condition.positive) {
                Some((*fact, ids))
            } else {
                None
            };
            causal_links.extend(origins.drain(..).flatten().map(|origin| CausalLink {
                origin,
                motive,
                fact: fact.clone(),
            }));
            if condition.positive && condition.terms.contains(&Term::Here) {
                causal_links.extend(self.location[binding[0]].1.map(|origin| CausalLink {
                    origin,
                    motive,
                    fact: None,
                }));
            }
        }
        causal_links
    }

    /// Executes an event. Returns `None`, with nothing changed, if it cannot happen in this world.
    pub fn execute(&mut self, event: &Event) -> Option<TraceStep> {
        let (action, binding) = (&self.domain.actions[event.action], event.arguments.as_slice());
        let fits = |(param, &id): (&Param, &EntityId)| {
            self.domain.members(&param.of).any(|member| member == id)
                && !(param.active_only && self.out_because(id).is_some())
        };
        let all_different = (0..binding.len()).all(|index| !binding[..index].contains(&binding[index]));
        if !(binding.len() == action.params.len()
            && all_different
            && action.params.iter().zip(binding).all(fits)
            && self.holds(&action.preconditions, binding))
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
        let mut causal_links = self.causal_links(&action.preconditions, binding, false);
        for rule in action
            .rules
            .iter()
            .filter(|rule| rule.rewards_its_conditions() && self.holds(&rule.when, binding))
        {
            causal_links.extend(self.causal_links(&rule.when, binding, true));
        }

        let (intention, motives) = self.intention(action, binding).unzip();
        causal_links.extend(motives.into_iter().flatten());

        // Every condition sees the world as it was before the event.
        let before = self.clone();
        let mut affected = Vec::new();
        for conditional in &action.conditional_effects {
            let mut bindings = before.matches(binding, &conditional.params, &conditional.when);
            bindings.retain(|binding| {
                conditional.effects.iter().fold(conditional.effects.is_empty(), |changed, effect| {
                    self.apply_effect(effect, binding, &before) | changed
                })
            });
            causal_links.extend(
                bindings
                    .iter()
                    .filter(|_| !conditional.is_perception)
                    .flat_map(|binding| before.causal_links(&conditional.when, binding, false)),
            );
            affected.push(bindings);
        }
        self.events += 1;
        Some(TraceStep {
            event: event.clone(),
            place,
            believability,
            rules,
            causal_links,
            intention,
            affected,
        })
    }

    /// Returns whether the effect changed anything.
    fn apply_effect(&mut self, effect: &Effect, binding: &[EntityId], before: &World<'_>) -> bool {
        fn set<T: PartialEq>(slot: &mut Traced<T>, value: T, event: usize) -> bool {
            let changes = slot.0 != value;
            if changes {
                *slot = (value, Some(Provenance::Event(event)));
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
                Change::Trait(_) => false,
                Change::At => set(&mut self.location[ids[0]], Some(ids[1]), event),
                Change::Has => set(&mut self.location[ids[1]], Some(ids[0]), event),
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
