//! A mystery as it stands at its reveal: the suspects, the culprit, and what the told facts rule out.

use super::told::ToldWorlds;
use crate::story::model::formula::{Condition, Predicate};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::EntityId;
use crate::story::model::trace::Trace;

/// The first event that is one of the mystery's reveals.
pub fn reveal_event(trace: &Trace<'_>) -> Option<usize> {
    let reveals = &trace.last().domain.mystery.as_ref()?.reveals;
    trace.steps.iter().position(|step| reveals.contains(&step.event.action))
}

pub struct Case<'a> {
    domain: &'a LiftedDomain,
    /// The index of the reveal's event, which is also the time until which clues count.
    pub reveal: usize,
    pub sleuth: EntityId,
    /// There is at least one. Those whom the reveal names come first.
    pub culprits: Vec<EntityId>,
    /// The culprits are among them.
    pub suspects: Vec<EntityId>,
    pub told: ToldWorlds<'a>,
}

/// An elimination that holds at the reveal.
pub struct RuledOut {
    pub rule: usize,
    /// The suspect, the rule's other entities, and the sleuth.
    pub binding: Vec<EntityId>,
    /// The time from which it has held.
    pub since: usize,
}

/// A fact, its arguments, and the time at which it was told.
pub type ToldFact = (usize, Vec<EntityId>, usize);

impl<'a> Case<'a> {
    /// `None` if the plot has no reveal, no sleuth or no culprit. Nothing after the reveal makes a difference.
    pub fn of(trace: &Trace<'a>) -> Option<Self> {
        let (domain, reveal) = (trace.last().domain, reveal_event(trace)?);
        let rules = domain.mystery.as_ref()?;
        let sleuth = *domain.actors_for(&rules.sleuth).first()?;
        // The reveal may put somebody out of the story, or be what makes a condition hold.
        let meeting = |when: &[Condition]| {
            let worlds = trace.worlds[reveal..=reveal + 1].iter();
            let found = worlds.flat_map(|it| it.matches(&[], std::slice::from_ref(&rules.param), when));
            let mut ids: Vec<EntityId> = found.flatten().collect();
            ids.sort_unstable();
            ids.dedup();
            ids
        };
        let (mut culprits, of_suspicion) = (meeting(&rules.culprit), meeting(&rules.suspect));
        let is_suspect = |id: &EntityId| culprits.contains(id) || of_suspicion.contains(id) && *id != sleuth;
        let suspects = (0..domain.entities.len()).filter(is_suspect).collect();
        culprits.sort_by_key(|id| !trace.steps[reveal].event.arguments.contains(id));
        culprits.first()?;
        Some(Self { domain, reveal, sleuth, culprits, suspects, told: ToldWorlds::of(trace, sleuth) })
    }

    /// The suspects whom nothing rules out at a time.
    pub fn left(&self, time: usize) -> Vec<EntityId> {
        let instances = self.domain.eliminations.iter().flat_map(|rule| self.told.instances(rule, time));
        let ruled_out: Vec<EntityId> = instances.map(|binding| binding[0]).collect();
        self.suspects.iter().copied().filter(|id| !ruled_out.contains(id)).collect()
    }

    /// The first rule that holds of each innocent at the reveal, in the order in which they came to hold.
    pub fn ruled_out(&self) -> Vec<RuledOut> {
        let mut found: Vec<RuledOut> = Vec::new();
        for (rule, elimination) in self.domain.eliminations.iter().enumerate() {
            for binding in self.told.instances(elimination, self.reveal) {
                let is_innocent = self.suspects.contains(&binding[0]) && !self.culprits.contains(&binding[0]);
                if is_innocent && found.iter().all(|earlier| earlier.binding[0] != binding[0]) {
                    let fails = |&time: &usize| !self.told.at(time).holds(&elimination.when, &binding);
                    let since = (0..self.reveal).rfind(fails).map_or(0, |time| time + 1);
                    found.push(RuledOut { rule, binding, since });
                }
            }
        }
        found.sort_by_key(|it| it.since);
        found
    }

    /// The told facts that hold at the reveal and that some elimination asks about, in the order of their telling.
    pub fn clues(&self) -> Vec<ToldFact> {
        let is_asked_about = |fact: usize| {
            let mut conditions = self.domain.eliminations.iter().flat_map(|rule| &rule.when);
            conditions.any(|it| it.contains(&|part| part.predicate == Predicate::Fact(fact)))
        };
        let told_at = |time| {
            let facts = self.told.at(self.reveal).facts_made_by(time).into_iter();
            facts.map(move |(fact, ids)| (fact, ids, time))
        };
        (0..=self.reveal).flat_map(told_at).filter(|(fact, ..)| is_asked_about(*fact)).collect()
    }
}
