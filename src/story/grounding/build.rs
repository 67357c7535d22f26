//! The grounder: it makes a ground action for every binding of every action's parameters that could
//! ever happen.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::aim::{Aim, Reasons};
use super::atoms::{Atom, AtomLiterals, Atoms, Truth};
use super::relaxed::{LiteralSet, may_happen};
use super::state::{Literal, negation};
use super::task::{GroundAction, GroundEffect, GroundGoal, GroundRule, GroundTask};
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
    /// A cache of `relocate`.
    relocations: FxHashMap<(EntityId, EntityId), Vec<Literal>>,
}

/// How much of an event has been grounded.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Preconditions,
    Reasons,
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
        let mut grounder = Grounder {
            domain,
            atoms: Atoms::new(domain),
            reasons,
            active: FxHashMap::default(),
            relocations: FxHashMap::default(),
        };
        let mut actions = grounder.reachable_actions(stop)?;
        for action in actions.iter_mut().filter(|it| aims.contains(&Aim::Happens(it.event.action))) {
            let happened = grounder.atoms.literal(Atom::Happened(action.event.action));
            action.effects.push(GroundEffect { when: Vec::new(), writes: vec![happened] });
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

    /// The events that may happen, in the order of their actions and arguments. Most events of a large domain
    /// never can, so each is grounded in stages, as the delete relaxation reaches what the stage before needs:
    /// first its preconditions, then its rules and reasons, and then its effects.
    fn reachable_actions(&mut self, stop: &Stop) -> Option<Vec<GroundAction>> {
        let mut waiting: Vec<(Stage, GroundAction)> = Vec::new();
        for (index, action) in self.domain.actions.iter().enumerate().filter(|(_, it)| it.believability > 0.0)
        {
            if stop.is_due() {
                return None;
            }
            let matches = self.matches(&[], &action.params, &action.preconditions).into_iter();
            waiting.extend(matches.map(|(arguments, preconditions)| {
                let ground = GroundAction {
                    event: Event { action: index, arguments },
                    is_travel: action.is_travel(),
                    is_plain_journey: action.is_plain_journey(),
                    agency: action.agency,
                    preconditions,
                    believability: action.believability,
                    rules: Vec::new(),
                    effects: Vec::new(),
                };
                (Stage::Preconditions, ground)
            }));
        }
        let (mut actions, mut reached) = (Vec::new(), LiteralSet::default());
        // The effects whose conditions are not reached yet, by the index of the action and their own.
        let mut dormant: Vec<(usize, usize)> = Vec::new();
        loop {
            reached.cover(&self.atoms.initial, &self.atoms.derived);
            reached.derive(&self.atoms.derived);
            for (mut stage, mut action) in std::mem::take(&mut waiting) {
                if stage == Stage::Preconditions && reached.has_all(&action.preconditions) {
                    self.add_rules_and_reasons(&mut action);
                    reached.cover(&self.atoms.initial, &self.atoms.derived);
                    stage = Stage::Reasons;
                }
                if stage == Stage::Reasons && action.believability > 0.0 && may_happen(&action, &reached) {
                    if stop.is_due() {
                        return None;
                    }
                    self.add_effects(&mut action);
                    dormant.extend((0..action.effects.len()).map(|effect| (actions.len(), effect)));
                    actions.push(action);
                } else if action.believability > 0.0 {
                    waiting.push((stage, action));
                }
            }
            reached.cover(&self.atoms.initial, &self.atoms.derived);
            dormant.retain(|&(action, effect)| !reached.fire(&actions[action].effects[effect]));
            if !reached.take_growth() {
                break;
            }
        }
        actions
            .sort_by(|a, b| (a.event.action, &a.event.arguments).cmp(&(b.event.action, &b.event.arguments)));
        Some(actions)
    }

    /// Leaves a believability of 0 if the event can never happen.
    fn add_rules_and_reasons(&mut self, ground: &mut GroundAction) {
        let GroundAction { event, preconditions, believability, rules, .. } = ground;
        let action = &self.domain.actions[event.action];
        let mut add_rule = |when: Option<Vec<Literal>>, unless: bool, times: f64| match when {
            Some(when) if !when.is_empty() => rules.push(GroundRule { when, unless, times }),
            always if always.is_some() != unless => *believability *= times,
            _ => {}
        };
        for rule in &action.rules {
            add_rule(self.atoms.all(&rule.when, &event.arguments), rule.unless, rule.times);
        }
        match (self.reasons, self.has_reason(action, &event.arguments).literals()) {
            (Reasons::Required, Some(reason)) => preconditions.extend(reason),
            (Reasons::Required, None) => *believability = 0.0,
            (Reasons::Preferred, reason) => add_rule(reason, true, WITHOUT_REASON),
        }
    }

    fn add_effects(&mut self, ground: &mut GroundAction) {
        let GroundAction { event, preconditions, effects, .. } = ground;
        for conditional in &self.domain.actions[event.action].conditional_effects {
            // One that has only something to say changes nothing.
            if conditional.effects.is_empty() {
                continue;
            }
            for (binding, mut when) in self.matches(&event.arguments, &conditional.params, &conditional.when)
            {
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
        let Self { domain, atoms, relocations, .. } = self;
        let entities = &domain.entities;
        let can_hold = |id: &EntityId| match entities[*id].kind {
            EntityKind::Place => true,
            EntityKind::Actor => {
                entities[thing].kind == EntityKind::Item && (!entities[*id].absent || *id == to)
            }
            EntityKind::Item => false,
        };
        let literal = |at| atoms.literal(Atom::Location(thing, at)) + u32::from(at != to);
        let literals = || (0..entities.len()).filter(can_hold).map(literal).collect();
        relocations.entry((thing, to)).or_insert_with(literals).clone()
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
