//! The grounder: it makes a ground action for every binding of every action's parameters that the static
//! conditions allow.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::aim::{Aim, Reasons};
use super::atoms::{Atom, AtomLiterals, Atoms, Truth};
use super::task::{GroundAction, GroundEffect, GroundGoal, GroundRule, GroundTask, Literal, negation};
use crate::anytime::Stop;
use crate::story::model::event::Event;
use crate::story::model::formula::{Change, Condition, Effect, Param};
use crate::story::model::lifted::{Action, LiftedDomain, Repeats};
use crate::story::model::term::{EntityId, EntityKind};

/// How believable the planner takes an act that serves no want to be, where such acts are allowed.
const WITHOUT_REASON: f64 = 0.01;

struct Grounder<'a> {
    domain: &'a LiftedDomain,
    atoms: Atoms<'a>,
    reasons: Reasons,
    /// A cache of `Atoms::is_active`.
    active: FxHashMap<EntityId, Option<Vec<Literal>>>,
}

impl GroundTask {
    /// Grounds a domain, with a goal for each of `aims`. Returns `None` if `stop` falls due.
    pub fn ground(domain: &LiftedDomain, aims: &[Aim], reasons: Reasons, stop: &Stop) -> Option<Self> {
        Self::ground_with_atoms(domain, aims, reasons, stop).map(|(task, _)| task)
    }

    /// The same, with what each bit stands for.
    pub(super) fn ground_with_atoms(
        domain: &LiftedDomain,
        aims: &[Aim],
        reasons: Reasons,
        stop: &Stop,
    ) -> Option<(Self, AtomLiterals)> {
        let mut grounder =
            Grounder { domain, atoms: Atoms::new(domain), reasons, active: FxHashMap::default() };
        let mut actions = Vec::new();
        for (index, action) in domain.actions.iter().enumerate().filter(|(_, it)| it.believability > 0.0) {
            let happened =
                aims.contains(&Aim::Happens(index)).then(|| grounder.atoms.literal(Atom::Happened(index)));
            for (arguments, preconditions) in grounder.matches(&[], &action.params, &action.preconditions) {
                if stop.is_due() {
                    return None;
                }
                let event = Event { action: index, arguments };
                if let Some(mut ground) = grounder.action(action, event, preconditions) {
                    ground.effects.extend(
                        happened.map(|literal| GroundEffect { when: Vec::new(), writes: vec![literal] }),
                    );
                    actions.push(ground);
                }
            }
        }
        let goals =
            aims.iter().map(|&aim| (!stop.is_due()).then(|| grounder.goal(aim))).collect::<Option<_>>()?;
        let Atoms { initial, is_positional, derived, literals, .. } = grounder.atoms;
        Some((Self::new(&initial, is_positional, derived, actions, goals), literals))
    }
}

impl<'a> Grounder<'a> {
    /// The extensions of `bound` by `params` for which `when` may hold, each with the literals that then do.
    fn matches(
        &mut self,
        bound: &[EntityId],
        params: &[Param],
        when: &'a [Condition],
    ) -> Vec<(Vec<EntityId>, Vec<Literal>)> {
        self.matches_with(bound, params, Repeats::Forbidden, when)
    }

    fn matches_with(
        &mut self,
        bound: &[EntityId],
        params: &[Param],
        repeats: Repeats,
        when: &'a [Condition],
    ) -> Vec<(Vec<EntityId>, Vec<Literal>)> {
        let Self { domain, atoms, active, .. } = self;
        let mut may_hold =
            |index: usize, binding: &[EntityId]| atoms.condition(&when[index], binding) != Truth::Never;
        let bindings = domain.bindings_where(bound, params, repeats, when, &mut may_hold);
        let with_literals = |binding: Vec<EntityId>| {
            let mut literals = atoms.all(when, &binding)?;
            for (_, &id) in params.iter().zip(&binding[bound.len()..]).filter(|(param, _)| param.active_only)
            {
                literals.extend(active.entry(id).or_insert_with(|| atoms.is_active(id)).as_ref()?);
            }
            Some((binding, literals))
        };
        bindings.into_iter().filter_map(with_literals).collect()
    }

    /// When the event's actor has a reason for it.
    fn has_reason(&mut self, action: &'a Action, arguments: &[EntityId]) -> Truth {
        let mut alternatives = Vec::new();
        for reason in &action.reasons {
            let matches = self.matches_with(arguments, &reason.params, Repeats::Allowed, &reason.when);
            alternatives.extend(matches.into_iter().map(|(_, literals)| literals));
        }
        if action.reasons.is_empty() { Truth::Always } else { self.atoms.any_of(alternatives) }
    }

    /// `None` if the event can never happen.
    fn action(
        &mut self,
        action: &'a Action,
        event: Event,
        mut preconditions: Vec<Literal>,
    ) -> Option<GroundAction> {
        let binding = &event.arguments;
        let (mut believability, mut rules) = (action.believability, Vec::new());
        let mut add_rule = |when: Option<Vec<Literal>>, unless: bool, times: f64| match when {
            Some(when) if !when.is_empty() => rules.push(GroundRule { when, unless, times }),
            always if always.is_some() != unless => believability *= times,
            _ => {}
        };
        for rule in &action.rules {
            add_rule(self.atoms.all(&rule.when, binding), rule.unless, rule.times);
        }
        let reason = self.has_reason(action, binding).literals();
        match self.reasons {
            Reasons::Required => preconditions.extend(reason?),
            Reasons::Preferred => add_rule(reason, true, WITHOUT_REASON),
        }
        if believability == 0.0 {
            return None;
        }
        let mut effects: Vec<GroundEffect> = Vec::new();
        for conditional in &action.conditional_effects {
            for (binding, mut when) in self.matches(binding, &conditional.params, &conditional.when) {
                if when.iter().any(|&literal| preconditions.contains(&negation(literal))) {
                    continue;
                }
                when.retain(|literal| !preconditions.contains(literal));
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
        Some(GroundAction {
            event,
            is_travel: action.is_travel(),
            is_plain_journey: action.is_plain_journey(),
            agency: action.agency,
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
        for (here, located) in self.atoms.places_of_here(&effect.terms, binding) {
            for ids in domain.expand(&effect.terms, binding, here) {
                let writes = match effect.change {
                    Change::Fact(fact, value) => {
                        vec![self.atoms.literal(Atom::of_fact(domain, fact, &ids)) + u32::from(!value)]
                    }
                    Change::At => self.relocate(ids[0], ids[1]),
                    Change::Has => self.relocate(ids[1], ids[0]),
                    Change::Assign(attribute, value) => self.levels(attribute, ids[0], value),
                    Change::Add(attribute, amount) => {
                        for value in 0..=domain.attributes[attribute].max {
                            let mut is_exactly = self.levels(attribute, ids[0], value);
                            is_exactly.extend(located);
                            parts.push((is_exactly, self.levels(attribute, ids[0], value + amount)));
                        }
                        continue;
                    }
                    Change::Trait(_) => continue,
                };
                parts.push((located.into_iter().collect(), writes));
            }
        }
        parts
    }

    /// The literals that put a thing in one location and take it out of every other.
    fn relocate(&mut self, thing: EntityId, to: EntityId) -> Vec<Literal> {
        let entities = &self.domain.entities;
        let can_hold = |id: &EntityId| match entities[*id].kind {
            EntityKind::Place => true,
            EntityKind::Actor => {
                entities[thing].kind == EntityKind::Item && (!entities[*id].absent || *id == to)
            }
            EntityKind::Item => false,
        };
        let locations = (0..entities.len()).filter(can_hold);
        locations.map(|at| self.atoms.literal(Atom::Location(thing, at)) + u32::from(at != to)).collect()
    }

    /// The literals that say an attribute has this value.
    fn levels(&mut self, attribute: usize, id: EntityId, value: i32) -> Vec<Literal> {
        (1..=self.domain.attributes[attribute].max)
            .map(|least| self.atoms.literal(Atom::AtLeast(attribute, id, least)) + u32::from(value < least))
            .collect()
    }

    /// The alternatives of each set of entities that could meet a goal.
    fn instances(&mut self, goal: usize) -> Vec<Vec<Vec<Literal>>> {
        let goal = &self.domain.goals[goal];
        let mut instances: BTreeMap<Vec<EntityId>, Vec<Vec<Literal>>> = BTreeMap::new();
        for (mut binding, literals) in self.matches(&[], &goal.params, &goal.when) {
            // Bindings of the same entities in another order are one instance.
            binding.sort_unstable();
            instances.entry(binding).or_default().push(literals);
        }
        instances.into_values().collect()
    }

    /// The literals that say that no thread which has to be settled is open. `None` if one always is.
    fn closure(&mut self) -> Option<Vec<Literal>> {
        let mut closed = Vec::new();
        for thread in self.domain.threads.iter().filter(|thread| thread.say.is_empty()) {
            for (_, open) in self.matches(&[], &thread.params, &thread.when) {
                closed.extend(
                    self.atoms.any_of(open.iter().map(|&it| vec![negation(it)]).collect()).literals()?,
                );
            }
        }
        Some(closed)
    }

    fn goal(&mut self, aim: Aim) -> GroundGoal {
        let domain = self.domain;
        let once = |literals: Option<Vec<Literal>>| (1, vec![literals.into_iter().collect()]);
        let (wanted, instances) = match aim {
            Aim::Goal(goal, count) | Aim::PremiseGoal(goal, count) | Aim::AtMost(goal, count) => {
                (count, self.instances(goal))
            }
            Aim::Subplot(goal) => (1, self.instances(goal)),
            Aim::Closure => once(self.closure()),
            Aim::Happens(action) => once(Some(vec![self.atoms.literal(Atom::Happened(action))])),
            Aim::Beat(beat) => once(domain.premise.and_then(|premise| {
                self.atoms.all(&domain.premises[premise].beats[beat], &domain.backstories[0].binding)
            })),
        };
        GroundGoal { aim, wanted, instances, weight: 1.0 }
    }
}
