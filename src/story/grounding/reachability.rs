//! Reachability and relevance analysis, which finds the goals that no story from one situation can meet, and the
//! actions that none needs.
//!
//! Both analyses over-approximate. They may miss a problem, but what they report is certain.

use super::aim::{Aim, Reasons};
use super::atoms::{Atom, AtomLiterals};
use super::relaxed::{LiteralSet, may_happen, negations, reachable};
use super::schemas::forbid_impossible_actions;
use super::state::negation;
use super::task::{GroundAction, GroundTask};
use crate::anytime::Stop;
use crate::story::model::formula::{Condition, Predicate};
use crate::story::model::goal::Goal;
use crate::story::model::intention::{Agency, Thread};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::EntityId;

/// What a story can make of an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    Impossible,
    Needless,
    Needed,
}

/// What the stories from one situation can come to.
pub struct Reach {
    /// The domain, with its situation drawn.
    pub domain: LiftedDomain,
    /// For each goal, whether it may be met.
    pub goals: Vec<bool>,
    /// The same for each beat of the premise.
    pub beats: Vec<bool>,
    pub actions: Vec<Use>,
    /// The number of ground actions.
    pub events: usize,
    /// The number of ground effects and alternatives, which measures the time that the analysis took.
    pub work: usize,
    literals: AtomLiterals,
    reachable: LiteralSet,
}

impl Reach {
    pub fn of(mut domain: LiftedDomain) -> Self {
        let (goals, actions) = (domain.goals.len(), domain.actions.clone());
        domain.goals.extend(closing_goals(&domain));
        let outcomes: Vec<Goal> = domain.play.outcomes.iter().map(|it| it.goal.clone()).collect();
        domain.goals.extend(outcomes);
        let beats = domain.premise.map_or(0, |premise| domain.premises[premise].beats.len());
        let aims = (0..domain.goals.len()).map(|goal| Aim::Goal(goal, 1)).chain((0..beats).map(Aim::Beat));
        let reasons = if domain.reasons_are_optional { Reasons::Preferred } else { Reasons::Required };
        if !domain.wants.is_empty() {
            forbid_impossible_actions(&mut domain, reasons, &Stop::default());
        }
        let (task, literals) =
            GroundTask::ground_with_atoms(&domain, &aims.collect::<Vec<_>>(), reasons, &Stop::default())
                .expect("nobody asks it to stop");
        domain.goals.truncate(goals);
        domain.actions = actions;

        let reachable = reachable(&task);
        let possible: Vec<&GroundAction> =
            task.actions.iter().filter(|action| may_happen(action, &reachable)).collect();
        let relevant = relevant(&domain, &task, &possible);
        let mut actions = vec![Use::Impossible; domain.actions.len()];
        for action in possible {
            let its = if may_help(&domain, action, &relevant) { Use::Needed } else { Use::Needless };
            actions[action.event.action] = its.max(actions[action.event.action]);
        }
        let may_be_met =
            |goal: usize| task.goals[goal].instances.iter().flatten().any(|all| reachable.has_all(all));
        let effects = task.actions.iter().map(|it| it.effects.len());
        Self {
            goals: (0..goals).map(may_be_met).collect(),
            beats: (task.goals.len() - beats..task.goals.len()).map(may_be_met).collect(),
            actions,
            events: task.actions.len(),
            work: effects.chain(task.derived.iter().map(|it| it.alternatives.len())).sum(),
            domain,
            literals,
            reachable,
        }
    }

    /// Whether a simple statement may ever have this truth value. `None` if it has no bit, and so never changes.
    pub fn may_be(&self, predicate: &Predicate, ids: &[EntityId], value: bool) -> Option<bool> {
        let atom = match *predicate {
            Predicate::Fact(fact) => Atom::of_fact(&self.domain, fact, ids),
            Predicate::At => Atom::Location(ids[0], ids[1]),
            Predicate::Has => Atom::Location(ids[1], ids[0]),
            Predicate::AtLeast(attribute, least) => Atom::AtLeast(attribute, ids[0], least),
            _ => return None,
        };
        self.literals.get(&atom).map(|&literal| self.reachable.has(literal + u32::from(!value)))
    }
}

/// A goal for each thread, which is to close it.
fn closing_goals(domain: &LiftedDomain) -> Vec<Goal> {
    let goal = |thread: &Thread| Goal {
        name: String::new(),
        about: String::new(),
        params: thread.params.clone(),
        when: Condition::not_all(&thread.when),
        subplot: false,
    };
    domain.threads.iter().map(goal).collect()
}

/// Whether the action writes a relevant literal. One that serves a want, happens by itself or is only for a
/// player always counts.
fn may_help(domain: &LiftedDomain, action: &GroundAction, relevant: &LiteralSet) -> bool {
    action.agency == Agency::Automatic
        || domain.is_for_players(&domain.actions[action.event.action])
        || !domain.actions[action.event.action].reasons.is_empty()
        || action.effects.iter().flat_map(|effect| &effect.writes).any(|&literal| relevant.has(literal))
}

/// The literals that may help to meet a goal, or to meet it more believably, by backward chaining.
fn relevant(domain: &LiftedDomain, task: &GroundTask, possible: &[&GroundAction]) -> LiteralSet {
    let wanted = task.goals.iter().flat_map(|goal| &goal.instances).flatten().flatten().copied();
    LiteralSet::fixpoint(task, wanted, |set| {
        for action in possible {
            if !may_help(domain, action, set) {
                continue;
            }
            set.add(action.preconditions.iter().copied());
            if action.agency == Agency::Automatic {
                // To keep it from happening may be as useful as to bring it about.
                set.add(negations(&action.preconditions));
            }
            for rule in action.rules.iter().filter(|rule| rule.times != 1.0) {
                if rule.unless == (rule.times < 1.0) {
                    set.add(rule.when.iter().copied());
                } else {
                    set.add(negations(&rule.when));
                }
            }
            for effect in &action.effects {
                if effect.writes.iter().any(|&literal| set.has(literal)) {
                    set.add(effect.when.iter().copied());
                }
                // If this effect undoes a relevant literal, then whatever blocks the effect is relevant too.
                if set.has_a_negation(&effect.writes) {
                    set.add(negations(&effect.when));
                }
            }
        }
        for derived in &task.derived {
            if set.has(derived.literal) {
                set.add(derived.alternatives.iter().flatten().copied());
            }
            if set.has(negation(derived.literal)) {
                set.add(derived.alternatives.iter().flat_map(|alternative| negations(alternative)));
            }
        }
    })
}
