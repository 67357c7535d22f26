//! Works out when an action serves a want, by goal regression over the lifted actions.
//!
//! An action serves a want if it is the first step of a chain in which each step brings about a condition of
//! the next, and the last a part of what is wanted. Each of the shortest chains becomes a `Reason`: a plain
//! condition on the actor's beliefs, which the interpreter and the grounder test like any other. The chain is
//! a relaxed plan. The later steps' other conditions are taken on trust if some action could bring them
//! about, and must be believed now if not.

use rustc_hash::FxHashMap;

use super::formula::{Change, Condition, Effect, Predicate};
use super::intention::{Agency, Reason};
use super::lifted::{Action, LiftedDomain};
use super::partial_plan::{PartialPlan, may_achieve};
use super::term::{EntityKind, EntityType, Term};

/// The most actions that may follow the first in a chain.
pub const MAX_PLAN: usize = 3;
/// The most chains that are kept for one purpose.
const MAX_CHAINS: usize = 16;
/// The most partial plans that are extended for one purpose and one length of chain, and in all.
const MAX_EXPANSIONS: usize = 1_000;
const MAX_TOTAL_EXPANSIONS: usize = 100_000;
const ACTOR: Term = Term::Param(0);

/// A want that the file says an action serves.
pub struct Purpose {
    pub action: usize,
    pub want: usize,
    /// A term of the action for each of the want's parameters.
    pub arguments: Vec<Term>,
}

/// Whose acts a chain may count on, besides what happens by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Agents {
    OwnActs,
    /// Others' acts too, if they would have reasons of their own.
    Anybody,
}

/// Fills in the actions' reasons, and returns the indices of the purposes for which there is no chain.
pub fn add_reasons(domain: &mut LiftedDomain, purposes: &[Purpose]) -> Vec<usize> {
    let enables = enabling_graph(domain, purposes);
    let mut found: Vec<Vec<Reason>> = vec![Vec::new(); purposes.len()];
    let mut counts_on_others = vec![false; purposes.len()];
    let mut expansions_left = MAX_TOTAL_EXPANSIONS;
    // Another's act can be foreseen only once its own reasons are known, so each round reaches one person further.
    for agents in [Agents::OwnActs].into_iter().chain([Agents::Anybody; MAX_PLAN]) {
        for (index, purpose) in purposes.iter().enumerate() {
            let lengths = match (agents, found[index].first()) {
                (Agents::OwnActs, _) => 0..MAX_PLAN + 1,
                _ if counts_on_others[index] => continue,
                (Agents::Anybody, own) => 1..own.map_or(MAX_PLAN + 1, |reason| reason.plan.len()),
            };
            for length in lengths {
                let budget = MAX_EXPANSIONS.min(expansions_left);
                let mut search = ChainSearch::new(domain, purposes, purpose, agents, budget);
                search.run(&enables, length);
                expansions_left -= budget - search.expansions_left;
                if !search.reasons.is_empty() {
                    counts_on_others[index] = agents == Agents::Anybody;
                    found[index].append(&mut search.reasons);
                    break;
                }
            }
        }
        domain.actions.iter_mut().for_each(|action| action.reasons.clear());
        for (purpose, reasons) in purposes.iter().zip(&found) {
            domain.actions[purpose.action].reasons.extend(reasons.iter().cloned());
        }
    }
    (0..purposes.len()).filter(|&index| found[index].is_empty()).collect()
}

fn changes(action: &Action) -> impl Iterator<Item = &Change> {
    action.conditional_effects.iter().flat_map(|it| &it.effects).map(|effect| &effect.change)
}

/// The simple conditions that help a condition to hold or, if `to_hold` is false, to fail, without their terms.
fn simple_needs(domain: &LiftedDomain, condition: &Condition, to_hold: bool) -> Vec<Condition> {
    match &condition.predicate {
        Predicate::AnyOf(_) | Predicate::Exists(..) => {
            let to_hold = to_hold == (condition.positive || !refutes_cases(domain));
            condition.parts().flat_map(|part| simple_needs(domain, part, to_hold)).collect()
        }
        simple => vec![Condition::new(simple.clone(), [], condition.positive == to_hold)],
    }
}

fn may_meet(action: &Action, need: &Condition) -> bool {
    changes(action).any(|change| may_achieve(change, need))
}

/// Whether a chain may work towards `not some(...)` by ending one case of it, as a sleuth does who rules out one
/// suspect. Other domains do without, since more chains would change the reasons in their saved stories.
fn refutes_cases(domain: &LiftedDomain) -> bool {
    !domain.eliminations.is_empty()
}

/// For each action, the actions of which it might bring about a condition, judged by names alone.
fn enabling_graph(domain: &LiftedDomain, purposes: &[Purpose]) -> Vec<Vec<usize>> {
    // Where somebody is, who is in the story and what they believe can matter to any action.
    let matters_to_all = |change: &Change| match *change {
        Change::Fact(fact, value) => domain.facts[fact].is_belief || domain.facts[fact].out && !value,
        _ => *change == Change::At,
    };
    // Many actions share a condition, so each is matched with an earlier action only once.
    let mut needed_by: FxHashMap<Condition, Vec<usize>> = FxHashMap::default();
    let count = if purposes.is_empty() { 0 } else { domain.actions.len() };
    for (index, later) in domain.actions[..count].iter().enumerate() {
        let wants = purposes.iter().filter(|it| it.action == index).map(|it| &domain.wants[it.want]);
        (later.preconditions.iter())
            .chain(later.conditional_effects.iter().flat_map(|it| &it.when))
            .chain(wants.flat_map(|want| &want.when))
            .flat_map(|it| simple_needs(domain, it, true))
            .for_each(|need| needed_by.entry(need).or_default().push(index));
    }
    let enabled_by = |earlier: &Action| {
        let mut is_enabled = vec![changes(earlier).any(matters_to_all); count];
        let met = needed_by.iter().filter(|(need, _)| may_meet(earlier, need));
        met.flat_map(|(_, later)| later).for_each(|&later| is_enabled[later] = true);
        (0..count).filter(|&later| is_enabled[later]).collect()
    };
    domain.actions.iter().map(enabled_by).collect()
}

/// An action in a chain, with a term for each parameter and for `here`.
#[derive(Clone)]
struct Arguments {
    terms: Vec<Term>,
    here: Term,
}

impl Arguments {
    fn term(&self, term: &Term) -> Term {
        match term {
            Term::Param(index) => self.terms[*index].clone(),
            Term::Here => self.here.clone(),
            _ => term.clone(),
        }
    }

    fn conditions(&self, conditions: &[Condition]) -> Vec<Condition> {
        conditions.iter().map(|it| it.with_terms(&|term| self.term(term))).collect()
    }

    fn effect(&self, effect: &Effect) -> Effect {
        Effect {
            change: effect.change.clone(),
            terms: effect.terms.iter().map(|term| self.term(term)).collect(),
        }
    }
}

/// A depth-first search for the chains of one length, from the want backwards.
struct ChainSearch<'a> {
    domain: &'a LiftedDomain,
    purposes: &'a [Purpose],
    purpose: &'a Purpose,
    agents: Agents,
    /// For each number of steps up to the chain's length, the actions that might come so many steps after the first.
    followers: Vec<Vec<usize>>,
    want_arguments: Vec<Term>,
    expansions_left: usize,
    reasons: Vec<Reason>,
}

impl<'a> ChainSearch<'a> {
    fn new(
        domain: &'a LiftedDomain,
        purposes: &'a [Purpose],
        purpose: &'a Purpose,
        agents: Agents,
        expansions_left: usize,
    ) -> Self {
        let (followers, want_arguments, reasons) = (Vec::new(), Vec::new(), Vec::new());
        Self { domain, purposes, purpose, agents, followers, want_arguments, expansions_left, reasons }
    }

    fn believed(&self, conditions: &[Condition]) -> Vec<Condition> {
        conditions.iter().map(|it| self.domain.believed(it, &ACTOR)).collect()
    }

    /// Finds the chains in which `length` actions follow the first.
    fn run(&mut self, enables: &[Vec<usize>], length: usize) {
        let next = |earlier: &Vec<usize>| {
            let mut is_next = vec![false; enables.len()];
            earlier.iter().flat_map(|&action| &enables[action]).for_each(|&action| is_next[action] = true);
            Some((0..enables.len()).filter(|&action| is_next[action]).collect())
        };
        self.followers =
            std::iter::successors(Some(vec![self.purpose.action]), next).take(length + 1).collect();
        let (action, want) =
            (&self.domain.actions[self.purpose.action], &self.domain.wants[self.purpose.want]);
        let (mut plan, mut terms) = (PartialPlan::new(self.domain, &action.params), Vec::new());
        let implied = plan.declare(&mut terms, &want.params);
        if terms.iter().zip(&self.purpose.arguments).any(|(own, given)| plan.unify(own, given).is_none()) {
            return;
        }
        let arguments = Arguments { terms, here: Term::Here };
        let until = arguments.conditions(&want.until);
        plan.conditions.extend(self.believed(&arguments.conditions(&want.when)));
        plan.conditions.extend(self.believed(&Condition::not_all(&until)));
        plan.conditions.extend(implied);
        let believed_possible = self.believed(&action.preconditions);
        plan.conditions.extend(believed_possible.into_iter().filter(|it| !action.preconditions.contains(it)));
        self.want_arguments = arguments.terms;
        self.regress(&plan, &until, length);
    }

    /// Tries each of `needs` as the condition that the step before brings about. `length` more steps are to
    /// come between the first step and this one.
    fn regress(&mut self, plan: &PartialPlan<'a>, needs: &[Condition], length: usize) {
        let domain = self.domain;
        for (index, need) in needs.iter().enumerate() {
            // A private fact can be brought about, or found out.
            let as_believed = domain.believed(need, &ACTOR);
            let simple = [need, &as_believed].map(|it| simple_needs(domain, it, true)).concat();
            let is_achieved_by =
                |&action: &usize| simple.iter().any(|it| may_meet(&domain.actions[action], it));
            // A later step is never there only to bring people together: anybody can walk.
            let is_about_places =
                need.positive && matches!(need.predicate, Predicate::At | Predicate::Together);
            let achievers: Vec<usize> =
                self.followers[length].iter().copied().filter(is_achieved_by).collect();
            if achievers.is_empty() || is_about_places && length > 0 && !plan.later_steps.is_empty() {
                continue;
            }
            let mut plan = plan.clone();
            let others = needs.iter().enumerate().filter(|(other, _)| *other != index);
            plan.conditions.extend(others.flat_map(|(_, other)| self.untrusted(other)));
            match &need.predicate {
                Predicate::AnyOf(alternatives) => {
                    alternatives.iter().for_each(|all| self.regress(&plan, all, length))
                }
                Predicate::Exists(of, body) if need.positive || refutes_cases(domain) => {
                    let variable = plan.new_variable(of);
                    let mut body: Vec<Condition> =
                        body.iter().map(|it| instantiated(it, &variable)).collect();
                    if !need.positive {
                        plan.conditions.extend(self.believed(&body));
                        body = Condition::not_all(&body);
                    }
                    self.regress(&plan, &body, length);
                }
                Predicate::Exists(..) => {}
                _ => {
                    plan.conditions.extend(self.believed(&Condition::not_all(std::slice::from_ref(need))));
                    for action in achievers {
                        if length == 0 {
                            self.finish(&plan, need);
                        } else {
                            self.add_later_step(plan.clone(), action, need, length);
                        }
                    }
                }
            }
        }
    }

    /// Each way in which one of the action's effects brings about `need`, with that effect's own conditions.
    fn links(
        &self,
        plan: &PartialPlan<'a>,
        action: &Action,
        arguments: &Arguments,
        need: &Condition,
    ) -> Vec<(PartialPlan<'a>, Vec<Condition>)> {
        let (domain, mut links) = (self.domain, Vec::new());
        let as_believed = domain.believed(need, &ACTOR);
        for conditional in &action.conditional_effects {
            for effect in &conditional.effects {
                let is_discovery = !conditional.is_perception
                    && matches!(effect.change, Change::Fact(fact, _) if domain.facts[fact].is_belief)
                    && effect.terms[0] == ACTOR;
                let need = if is_discovery { &as_believed } else { need };
                if !may_achieve(&effect.change, need) {
                    continue;
                }
                let (mut plan, mut arguments) = (plan.clone(), arguments.clone());
                let implied = plan.declare(&mut arguments.terms, &conditional.params);
                let (differences, mut when) =
                    implied.into_iter().partition::<Vec<_>, _>(|it| it.predicate == Predicate::Is);
                plan.conditions.extend(differences);
                when.extend(arguments.conditions(&conditional.when));
                // Somebody who looks for the truth cannot be asked to believe it beforehand.
                when.retain(|it| !is_discovery || domain.believed(it, &ACTOR) == *it);
                links.extend(
                    plan.linked(&arguments.effect(effect), need).into_iter().map(|plan| (plan, when.clone())),
                );
            }
        }
        links
    }

    /// Completes the chain with its first step.
    fn finish(&mut self, plan: &PartialPlan<'a>, need: &Condition) {
        let action = &self.domain.actions[self.purpose.action];
        let arguments =
            Arguments { terms: (0..action.params.len()).map(Term::Param).collect(), here: Term::Here };
        for (mut plan, when) in self.links(plan, action, &arguments, need) {
            plan.conditions.extend(self.believed(&when));
            let reason = plan.into_reason(self.purpose.want, &self.want_arguments);
            let is_known =
                |known: &Reason| known.when == reason.when && known.want_arguments == reason.want_arguments;
            if self.reasons.len() < MAX_CHAINS && !self.reasons.iter().any(is_known) {
                self.reasons.push(reason);
            }
        }
    }

    /// Puts an action that brings about `need` before the steps that the plan has.
    fn add_later_step(&mut self, mut plan: PartialPlan<'a>, index: usize, need: &Condition, length: usize) {
        let action = &self.domain.actions[index];
        let is_foreseeable = action.agency != Agency::Chance && !plan.later_steps.contains(&index);
        if !is_foreseeable || self.expansions_left == 0 || self.reasons.len() == MAX_CHAINS {
            return;
        }
        self.expansions_left -= 1;
        plan.later_steps.push(index);
        let mut terms = Vec::new();
        let (differences, mut needs) = plan
            .declare(&mut terms, &action.params)
            .into_iter()
            .partition::<Vec<_>, _>(|it| it.predicate == Predicate::Is);
        plan.conditions.extend(differences);
        let agent = terms[0].clone();
        let here = if action.params[0].of.kind == EntityKind::Place {
            agent.clone()
        } else {
            let here = plan.new_variable(&EntityType { kind: EntityKind::Place, with_trait: None });
            let mut conditions =
                action.preconditions.iter().chain(action.conditional_effects.iter().flat_map(|it| &it.when));
            if conditions.any(|it| it.contains(&|part| part.terms.contains(&Term::Here))) {
                needs.push(Condition::new(Predicate::At, [agent.clone(), here.clone()], true));
            }
            here
        };
        let arguments = Arguments { terms, here };
        needs.extend(arguments.conditions(&action.preconditions));

        let is_chosen = action.agency == Agency::Chosen;
        let mut own = plan.clone();
        if !is_chosen || own.unify(&agent, &ACTOR).is_some() {
            for (plan, when) in self.links(&own, action, &arguments, need) {
                self.regress(&plan, &[needs.as_slice(), &when].concat(), length - 1);
            }
        }
        if is_chosen && self.agents == Agents::Anybody {
            plan.conditions.push(Condition::new(Predicate::Is, [agent, ACTOR], false));
            for (plan, when) in self.links(&plan, action, &arguments, need) {
                if self.purposes.iter().all(|purpose| purpose.action != index) {
                    self.regress(&plan, &[needs.as_slice(), &when].concat(), length - 1);
                }
                for reason in &action.reasons {
                    let (mut plan, mut arguments) = (plan.clone(), arguments.clone());
                    arguments.terms.extend(reason.params.iter().map(|param| plan.new_variable(&param.of)));
                    // That the other's want is still unmet is nothing to bring about.
                    let mut motives = arguments.conditions(&reason.when);
                    motives.retain(|it| it.positive || it.predicate == Predicate::Is);
                    self.regress(&plan, &[needs.as_slice(), &when, &motives].concat(), length - 1);
                }
            }
        }
    }

    /// What the actor must believe now of a later step's condition that the chain does not bring about. That is
    /// nothing if it could come about in some other way. A private fact has to come about by an action that
    /// serves the same want, or a plan could rest on what its actor has no idea of.
    fn untrusted(&self, condition: &Condition) -> Vec<Condition> {
        let domain = self.domain;
        let could_come_about = |it: &Condition| {
            let is_private =
                matches!(it.predicate, Predicate::Fact(fact) if domain.facts[fact].belief.is_some());
            let shares_the_want = |index: usize| {
                self.purposes.iter().any(|other| other.action == index && other.want == self.purpose.want)
            };
            domain.actions.iter().enumerate().any(|(index, action)| {
                changes(action).any(|change| may_achieve(change, it))
                    && (!is_private || shares_the_want(index))
            })
        };
        let all = |conditions: &Vec<Condition>| conditions.iter().flat_map(|it| self.untrusted(it)).collect();
        let could_change =
            |it: &Condition| could_come_about(&Condition { positive: !it.positive, ..it.clone() });
        match &condition.predicate {
            Predicate::AnyOf(alternatives) => Condition::any_of(alternatives.iter().map(all).collect()),
            Predicate::Exists(of, body) if condition.positive => {
                vec![Condition::new(Predicate::Exists(of.clone(), all(body)), [], true)]
            }
            Predicate::Exists(..) if condition.contains(&could_change) => Vec::new(),
            _ if could_come_about(condition) => Vec::new(),
            _ => vec![domain.believed(condition, &ACTOR)],
        }
    }
}

/// The body of a `some`, with `term` for its variable.
fn instantiated(condition: &Condition, term: &Term) -> Condition {
    condition.with_terms_at_depth(&|own, depth| {
        if *own == Term::Variable(depth) { term.clone() } else { own.clone() }
    })
}
