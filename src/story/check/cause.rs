//! Explains why a goal or an action is out of reach, by a breadth-first search backwards: from a condition that
//! never holds, to the events that would bring it about, to the conditions that block those.
//!
//! Of the ways to fill in the parameters it follows those that lack least, since what they lack is the
//! likeliest to be the writer's mistake.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::formula_text::{filled_in, spelled_out};
use super::outlook::{Need, Outlook};
use crate::story::formats::domain::formula::Scope;
use crate::story::model::domain::Domain;
use crate::story::model::formula::{Change, Condition, Effect, Param, Predicate};
use crate::story::model::intention::Reason;
use crate::story::model::lifted::{ConditionalEffect, Repeats};
use crate::story::model::term::{EntityId, EntityKind, EntityType, Term};
use crate::story::model::written::WrittenCondition;
use crate::story::situation::attempts;

/// How many events, and how many needs, are followed from one condition.
const MAX_BRANCHES: usize = 8;
/// How many ways to fill in one reason are compared.
const MAX_REASON_BINDINGS: usize = 60;
/// What it counts that an entity is of the wrong sort, where any other lack counts 1.
const MISCAST: usize = 3;
/// Stands in a list of entities where any will do.
const ANY: EntityId = EntityId::MAX;

/// A goal or an action, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Goal(usize),
    Action(usize),
}

#[derive(Clone, Debug)]
pub enum Obstacle {
    /// A condition never holds.
    Condition {
        /// The condition, with the entities for which it matters.
        text: String,
        written: Option<WrittenCondition>,
        /// The want that the action would serve, if that is all that needs the condition.
        want: Option<usize>,
    },
    ZeroBelievability,
    /// A rule with this reason always multiplies the believability by 0.
    Rule(String),
    /// There are too few entities of this type for the parameters.
    TooFew(EntityType),
}

/// How a chain ends. The earlier ones explain more.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Root {
    /// Nothing could remove the last obstacle, in any situation.
    Fixed,
    /// Nothing could remove it in this situation, but another draw might.
    Drawn,
    /// The search ended in a circle, or ran out of budget.
    #[default]
    NotFound,
}

/// Why a subject is out of reach.
#[derive(Clone, Debug, Default)]
pub struct Cause {
    /// The subject with its obstacle, then an action that would remove that obstacle with its own, and so on.
    pub chain: Vec<(Subject, Obstacle)>,
    pub root: Root,
    /// The most that any event of the chain lacks.
    pub lack: usize,
}

impl Cause {
    /// Orders causes, with the one that explains most first. Where the root is in doubt, that is the longest.
    pub fn rank(&self) -> impl Ord + use<> {
        let links = self.chain.len() as isize;
        (self.chain.is_empty(), self.root, self.lack, if self.root == Root::Fixed { links } else { -links })
    }
}

/// Conditions that must all hold, which a file gives as one text.
struct Clause {
    written: WrittenCondition,
    conditions: Vec<Condition>,
}

/// The items of `when` of each action, goal and want.
pub struct Clauses {
    actions: Vec<Vec<Clause>>,
    goals: Vec<Vec<Clause>>,
    wants: Vec<Vec<Clause>>,
}

impl Clauses {
    pub fn of(Domain { lifted, written, .. }: &Domain) -> Self {
        let parse = |(params, texts): (&Vec<Param>, &Vec<WrittenCondition>)| {
            let scope = Scope { domain: lifted, params: params.clone() };
            let clause = |written: &WrittenCondition| {
                Some(Clause { conditions: scope.condition(&written.text).ok()?, written: written.clone() })
            };
            texts.iter().filter_map(clause).collect()
        };
        Self {
            actions: lifted.actions.iter().map(|it| &it.params).zip(&written.actions).map(parse).collect(),
            goals: lifted.goals.iter().map(|it| &it.params).zip(&written.goals).map(parse).collect(),
            wants: lifted.wants.iter().map(|it| &it.params).zip(&written.wants).map(parse).collect(),
        }
    }
}

/// An obstacle, and the needs of which any one would bring its removal nearer.
type Block = (Obstacle, Vec<Need>);

/// A subject with its parameters filled in, and what blocks it.
struct Candidate {
    subject: Subject,
    binding: Vec<EntityId>,
    blocks: Vec<Block>,
}

fn lack(blocks: &[Block]) -> usize {
    let is_of_sort = |need: &Need| matches!(need.predicate, Predicate::Trait(_) | Predicate::Is);
    let weight =
        |(_, needs): &Block| if !needs.is_empty() && needs.iter().all(is_of_sort) { MISCAST } else { 1 };
    blocks.iter().map(weight).sum()
}

pub struct CauseSearch<'a> {
    pub outlook: &'a Outlook<'a>,
    pub clauses: &'a Clauses,
    /// How many more bindings may be tested.
    pub budget: usize,
}

impl CauseSearch<'_> {
    /// The shortest chain to a fixed root or, if none is found, the best other chain that was followed.
    pub fn run(mut self, subject: Subject) -> Cause {
        let domain = self.outlook.domain;
        let params = match subject {
            Subject::Goal(goal) => &domain.goals[goal].params,
            Subject::Action(action) => &domain.actions[action].params,
        };
        let bindings = domain.bindings_where(&[], params, Repeats::Forbidden, &[], &mut |_, _| true);
        if bindings.is_empty() {
            let is_short = |param: &&Param| {
                domain.members(&param.of).count() < params.iter().filter(|other| other.of == param.of).count()
            };
            let of = params.iter().find(is_short).or(params.last()).map(|param| param.of.clone());
            let chain = of.map(|of| (subject, Obstacle::TooFew(of))).into_iter().collect();
            return Cause { chain, root: Root::NotFound, lack: usize::MAX };
        }
        // Half of the budget is kept for the rest of the chain.
        let step = bindings.len().div_ceil(self.budget.div_ceil(2).max(1));
        let first = bindings
            .into_iter()
            .step_by(step)
            .map(|binding| self.candidate(subject, binding, None, Vec::new()));
        let mut queue = VecDeque::from([(Cause::default(), first.collect::<Vec<_>>())]);
        let (mut seen, mut best) = (FxHashSet::default(), Cause::default());

        while let Some((so_far, mut candidates)) = queue.pop_front() {
            candidates
                .retain(|it| !it.blocks.is_empty() && !seen.contains(&(it.subject, it.binding.clone())));
            let least = candidates.iter().map(|it| lack(&it.blocks)).min().unwrap_or(0);
            let nearest = candidates.into_iter().filter(|it| lack(&it.blocks) == least);
            let (mut taken, mut taken_of) = (0, FxHashMap::<Subject, usize>::default());
            for candidate in nearest {
                // Many ways to fill in one action must not crowd out the other actions.
                let of_subject = taken_of.entry(candidate.subject).or_default();
                if taken >= MAX_BRANCHES && *of_subject > 0 {
                    continue;
                }
                (taken, *of_subject) = (taken + 1, *of_subject + 1);
                seen.insert((candidate.subject, candidate.binding));
                for (obstacle, needs) in candidate.blocks {
                    let mut cause = Cause { lack: so_far.lack.max(least), ..so_far.clone() };
                    let is_condition = matches!(obstacle, Obstacle::Condition { .. });
                    cause.chain.push((candidate.subject, obstacle));
                    match self.achievers(&needs) {
                        Some(achievers) => queue.push_back((cause.clone(), achievers)),
                        None if is_condition && self.may_be_drawn_otherwise(&needs) => {
                            cause.root = Root::Drawn
                        }
                        None => return Cause { root: Root::Fixed, ..cause },
                    }
                    if cause.rank() < best.rank() {
                        best = cause;
                    }
                }
            }
        }
        best
    }

    /// A condition has no needs if it asks for some entity of a type that has none in this situation.
    fn may_be_drawn_otherwise(&self, needs: &[Need]) -> bool {
        attempts(self.outlook.domain) > 0
            && (needs.is_empty() || needs.iter().any(|need| self.depends_on_draw(need)))
    }

    /// Whether another situation might meet a need that nothing meets in this one: from the start, or because
    /// other entities have the traits that an action asks for.
    fn depends_on_draw(&self, need: &Need) -> bool {
        let domain = self.outlook.domain;
        let is_drawn = |name: &String| domain.drawn_traits.iter().any(|(own, _)| own == name);
        let may_stand_for = |params: &[&Param], term: &Term, id: EntityId| match *term {
            _ if id == ANY => true,
            Term::Param(index) => {
                let (of, entity) = (&params[index].of, &domain.entities[id]);
                of.kind == entity.kind
                    && of.with_trait.iter().all(|it| is_drawn(it) || entity.traits.contains(it))
            }
            Term::Entity(own) => own == id,
            _ => true,
        };
        let may_meet = |params: Vec<&Param>, effect: &Effect| {
            let fits = |ids: &Vec<EntityId>| {
                effect.terms.iter().zip(ids).all(|(it, &id)| may_stand_for(&params, it, id))
            };
            self.targets(effect, need).iter().any(fits)
        };
        // What is drawn for some entities may be drawn for others, or left false.
        let is_given =
            |effect: &Effect| !self.targets(effect, &Need { value: true, ..need.clone() }).is_empty();
        let premises = domain.premises.iter().map(|premise| &premise.backstory);
        let mut schemas = premises.chain(domain.situation.backstories.iter().filter(|it| !it.is_certain()));
        let mut parts =
            domain.actions.iter().flat_map(|it| it.conditional_effects.iter().map(move |part| (it, part)));
        matches!(&need.predicate, Predicate::Trait(name) if is_drawn(name))
            || schemas.any(|schema| schema.effects.iter().any(is_given))
            || parts.any(|(action, part)| {
                part.effects.iter().any(|it| may_meet(action.params.iter().chain(&part.params).collect(), it))
            })
    }

    /// The events that would meet one of `needs`, as far as the budget goes. `None` if there are none at all.
    fn achievers(&mut self, needs: &[Need]) -> Option<Vec<Candidate>> {
        let domain = self.outlook.domain;
        let (mut candidates, mut needs_followed) = (Vec::new(), 0);
        for need in needs {
            let mut is_followed = false;
            for (index, action) in domain.actions.iter().enumerate() {
                for part in &action.conditional_effects {
                    let targets =
                        |effect| self.targets(effect, need).into_iter().map(move |ids| (effect, ids));
                    for (effect, ids) in part.effects.iter().flat_map(targets).collect::<Vec<_>>() {
                        let params = [action.params.as_slice(), &part.params].concat();
                        for binding in self.bindings_for(&params, effect, &ids) {
                            if self.budget == 0 || needs_followed == MAX_BRANCHES {
                                return Some(candidates);
                            }
                            let here = effect
                                .terms
                                .iter()
                                .zip(&ids)
                                .find(|(term, id)| **term == Term::Here && **id != ANY);
                            let presence = here.map(|(_, &place)| self.being_at(binding[0], place));
                            let further = presence.into_iter().collect();
                            candidates.push(self.candidate(
                                Subject::Action(index),
                                binding,
                                Some(part),
                                further,
                            ));
                            is_followed = true;
                        }
                    }
                }
            }
            needs_followed += usize::from(is_followed);
        }
        (needs_followed > 0).then_some(candidates)
    }

    /// The condition that the first parameter, which is `first`, is or is at `place`.
    fn being_at(&self, first: EntityId, place: EntityId) -> Condition {
        let is_place = self.outlook.domain.entities[first].kind == EntityKind::Place;
        Condition::new(
            if is_place { Predicate::Is } else { Predicate::At },
            [first, place].map(Term::Entity),
            true,
        )
    }

    /// The ways in which `effect` could meet `need`, each as the entities that its terms must stand for.
    fn targets(&self, effect: &Effect, need: &Need) -> Vec<Vec<EntityId>> {
        let ids = need.ids.clone();
        // The thing that must leave where it is.
        let leaver = match need.predicate {
            Predicate::At if !need.value => Some(ids[0]),
            Predicate::Has if !need.value => Some(ids[1]),
            _ => None,
        };
        match (&effect.change, &need.predicate, leaver) {
            (Change::At, _, Some(thing)) => vec![vec![thing, ANY]],
            (Change::Has, _, Some(thing)) => vec![vec![ANY, thing]],
            (Change::At, Predicate::At, _) | (Change::Has, Predicate::Has, _) => vec![ids],
            (&Change::Fact(fact, value), &Predicate::Fact(needed), _)
                if (fact, value) == (needed, need.value) =>
            {
                let swapped = self.outlook.domain.facts[fact].mutual.then(|| vec![ids[1], ids[0]]);
                [ids].into_iter().chain(swapped).collect()
            }
            (
                &Change::Assign(attribute, _) | &Change::Add(attribute, _),
                &Predicate::AtLeast(needed, least),
                _,
            ) if attribute == needed => {
                let rises = match effect.change {
                    Change::Assign(_, value) => value >= least,
                    _ => matches!(effect.change, Change::Add(_, 1..)),
                };
                let is_in_range = (1..=self.outlook.domain.attributes[attribute].max).contains(&least);
                if rises == need.value && is_in_range { vec![ids] } else { Vec::new() }
            }
            _ => Vec::new(),
        }
    }

    /// The bindings of `params` for which the terms of `effect` stand for `ids`.
    fn bindings_for(&self, params: &[Param], effect: &Effect, ids: &[EntityId]) -> Vec<Vec<EntityId>> {
        let domain = self.outlook.domain;
        let fixed = effect.terms.iter().zip(ids).filter(|(term, id)| **term != Term::Here && **id != ANY);
        let equalities: Vec<Condition> = fixed
            .map(|(term, &id)| Condition::new(Predicate::Is, [term.clone(), Term::Entity(id)], true))
            .collect();
        let mut is_met = |index: usize, binding: &[EntityId]| {
            domain.expand(&equalities[index].terms, binding, None).iter().any(|pair| pair[0] == pair[1])
        };
        domain.bindings_where(&[], params, Repeats::Forbidden, &equalities, &mut is_met)
    }

    /// What blocks a subject with this binding. For an action, `part` is the effect that is wanted of it, whose
    /// parameters end the binding, and `further` has any other conditions for that effect.
    fn candidate(
        &mut self,
        subject: Subject,
        binding: Vec<EntityId>,
        part: Option<&ConditionalEffect>,
        mut further: Vec<Condition>,
    ) -> Candidate {
        self.budget = self.budget.saturating_sub(1);
        let domain = self.outlook.domain;
        let (params, clauses) = match subject {
            Subject::Goal(goal) => (&domain.goals[goal].params, &self.clauses.goals[goal]),
            Subject::Action(action) => (&domain.actions[action].params, &self.clauses.actions[action]),
        };
        let active = params.iter().enumerate().filter(|(_, param)| param.active_only);
        further.extend(active.flat_map(|(index, _)| domain.is_active(&Term::Param(index))));
        further.extend(part.into_iter().flat_map(|part| part.when.iter().cloned()));
        let mut blocks = self.blocked_clauses(clauses, params, &binding, None);
        blocks.extend(self.blocked_conditions(&further, &binding, None));

        if let Subject::Action(action) = subject {
            let (action, arguments) = (&domain.actions[action], &binding[..params.len()]);
            if action.believability == 0.0 {
                blocks.insert(0, (Obstacle::ZeroBelievability, Vec::new()));
            }
            for ban in action.rules.iter().filter(|rule| rule.times == 0.0) {
                let escape = if ban.unless { ban.when.clone() } else { Condition::not_all(&ban.when) };
                let needs = self.outlook.of_all(&escape, arguments).err();
                blocks.extend(needs.map(|needs| (Obstacle::Rule(ban.why.clone()), needs)));
            }
            if blocks.is_empty() && !domain.reasons_are_optional {
                let each = action.reasons.iter().flat_map(|reason| self.blocked_reason(reason, arguments));
                blocks = each.min_by_key(|blocks| lack(blocks)).unwrap_or_default();
            }
        }
        Candidate { subject, binding, blocks }
    }

    /// What blocks a reason, with the binding for which that is least. `None` if there is no binding.
    fn blocked_reason(&mut self, reason: &Reason, arguments: &[EntityId]) -> Option<Vec<Block>> {
        let (domain, want) = (self.outlook.domain, Some(reason.want));
        // Bindings that are wrong by their very entities would crowd out the others.
        let mut is_of_sort = |index: usize, binding: &[EntityId]| {
            reason.when[index].predicate != Predicate::Is
                || self.outlook.of_all(&reason.when[index..=index], binding).is_ok()
        };
        let mut bindings =
            domain.bindings_where(arguments, &reason.params, Repeats::Allowed, &reason.when, &mut is_of_sort);
        bindings.truncate(MAX_REASON_BINDINGS);
        self.budget = self.budget.saturating_sub(bindings.len());
        let lacking = |binding: &&Vec<EntityId>| {
            reason.when.chunks(1).filter(|condition| self.outlook.of_all(condition, binding).is_err()).count()
        };
        let binding = bindings.iter().min_by_key(lacking)?;
        let blocks = self.blocked_conditions(&reason.when, binding, want);
        let params = &domain.wants[reason.want].params;
        let written =
            (domain.expand(&reason.want_arguments, binding, None).first().filter(|_| !blocks.is_empty()))
                .map(|ids| self.blocked_clauses(&self.clauses.wants[reason.want], params, ids, want));
        Some(written.filter(|written| !written.is_empty()).unwrap_or(blocks))
    }

    fn blocked_clauses(
        &self,
        clauses: &[Clause],
        params: &[Param],
        binding: &[EntityId],
        want: Option<usize>,
    ) -> Vec<Block> {
        let block = |Clause { written, conditions }: &Clause| {
            let needs = self.outlook.of_all(conditions, binding).err()?;
            let text = filled_in(self.outlook.domain, &written.text, params, binding);
            Some((Obstacle::Condition { text, written: Some(written.clone()), want }, needs))
        };
        clauses.iter().filter_map(block).collect()
    }

    fn blocked_conditions(
        &self,
        conditions: &[Condition],
        binding: &[EntityId],
        want: Option<usize>,
    ) -> Vec<Block> {
        let block = |condition: &[Condition]| {
            let needs = self.outlook.of_all(condition, binding).err()?;
            let text = spelled_out(self.outlook.domain, condition, binding);
            Some((Obstacle::Condition { text, written: None, want }, needs))
        };
        conditions.chunks(1).filter_map(block).collect()
    }
}
