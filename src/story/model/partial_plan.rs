//! A plan whose steps still have variables for arguments, and the unification of an effect with a condition.
//! `regression` builds such plans backwards from a want.

use super::formula::{Change, Condition, Effect, Param, Predicate};
use super::intention::Reason;
use super::lifted::LiftedDomain;
use super::term::{EntityKind, EntityType, Term};

/// Whether an effect of this kind can make a simple condition of this kind hold, whatever their arguments.
pub fn may_achieve(change: &Change, condition: &Condition) -> bool {
    match (change, &condition.predicate) {
        (Change::Fact(changed, value), Predicate::Fact(fact)) => {
            changed == fact && *value == condition.positive
        }
        (Change::At, Predicate::At | Predicate::Together) => true,
        (Change::At, Predicate::Has) | (Change::Has, Predicate::At | Predicate::Together) => {
            !condition.positive
        }
        (Change::Has, Predicate::Has) => true,
        (Change::Assign(changed, value), Predicate::AtLeast(attribute, least)) => {
            changed == attribute && (value >= least) == condition.positive
        }
        (Change::Add(changed, amount), Predicate::AtLeast(attribute, _)) => {
            changed == attribute && *amount != 0 && (*amount > 0) == condition.positive
        }
        _ => false,
    }
}

#[derive(Clone)]
pub struct PartialPlan<'a> {
    domain: &'a LiftedDomain,
    /// The type of each variable, and the term that it has been unified with. `Term::Param` refers to these.
    variables: Vec<(EntityType, Option<Term>)>,
    /// The first so many variables are the parameters of the plan's first step, and are never replaced.
    fixed: usize,
    /// What must hold now for the plan to make sense.
    pub conditions: Vec<Condition>,
    /// The actions after the first step, from the last backwards.
    pub later_steps: Vec<usize>,
}

impl<'a> PartialPlan<'a> {
    /// An empty plan whose first step will have these parameters.
    pub fn new(domain: &'a LiftedDomain, params: &[Param]) -> Self {
        let variables = params.iter().map(|param| (param.of.clone(), None)).collect();
        Self { domain, variables, fixed: params.len(), conditions: Vec::new(), later_steps: Vec::new() }
    }

    pub fn new_variable(&mut self, of: &EntityType) -> Term {
        self.variables.push((of.clone(), None));
        Term::Param(self.variables.len() - 1)
    }

    /// Extends `terms` with a new variable for each of `params`. Returns the conditions that the parameters
    /// imply: that they all differ, and that actors are still in the story.
    pub fn declare(&mut self, terms: &mut Vec<Term>, params: &[Param]) -> Vec<Condition> {
        let mut implied = Vec::new();
        for param in params {
            let term = self.new_variable(&param.of);
            let rivals = terms.iter().filter(|other| self.kind(other) == param.of.kind);
            implied.extend(
                rivals.map(|other| Condition::new(Predicate::Is, [term.clone(), other.clone()], false)),
            );
            if param.active_only {
                implied.extend(self.domain.is_active(&term));
            }
            terms.push(term);
        }
        implied
    }

    pub fn resolved(&self, term: &Term) -> Term {
        match term {
            Term::Param(index) => {
                self.variables[*index].1.as_ref().map_or(term.clone(), |it| self.resolved(it))
            }
            _ => term.clone(),
        }
    }

    pub fn kind(&self, term: &Term) -> EntityKind {
        match term {
            Term::Param(index) => self.variables[*index].0.kind,
            Term::Entity(id) => self.domain.entities[*id].kind,
            Term::Any(of) => of.kind,
            Term::Here | Term::Variable(_) => EntityKind::Place,
        }
    }

    /// Requires that a term is of a type. `None` if it cannot be.
    fn restrict(&mut self, term: &Term, of: &EntityType) -> Option<()> {
        if let Some(name) = &of.with_trait {
            self.conditions.push(Condition::new(Predicate::Trait(name.clone()), [term.clone()], true));
        }
        (self.kind(term) == of.kind).then_some(())
    }

    /// Makes two terms stand for the same entity. `None` if they cannot.
    pub fn unify(&mut self, one: &Term, other: &Term) -> Option<()> {
        let (one, other) = (self.resolved(one), self.resolved(other));
        let free = |term: &Term| {
            if let Term::Param(index) = *term { (index >= self.fixed).then_some(index) } else { None }
        };
        match (&one, &other, free(&one), free(&other)) {
            _ if one == other => Some(()),
            (Term::Any(of), term, ..) | (term, Term::Any(of), ..) => self.restrict(term, of),
            (_, term, Some(index), _) | (term, _, _, Some(index)) => {
                self.variables[index].1 = Some(term.clone());
                self.restrict(term, &self.variables[index].0.clone())
            }
            (Term::Param(_), Term::Param(_), ..) | (Term::Entity(_), Term::Entity(_), ..) => None,
            _ => {
                let is_possible = self.kind(&one) == self.kind(&other);
                self.conditions.push(Condition::new(Predicate::Is, [one, other], true));
                is_possible.then_some(())
            }
        }
    }

    /// Each way in which `effect` makes `need` hold, as the plan with their arguments unified.
    pub fn linked(&self, effect: &Effect, need: &Condition) -> Vec<Self> {
        if !may_achieve(&effect.change, need) {
            return Vec::new();
        }
        let unified = |pairs: &[(&Term, &Term)]| {
            let mut plan = self.clone();
            pairs.iter().try_for_each(|(one, other)| plan.unify(one, other)).map(|()| plan)
        };
        let (changed, needed) = (&effect.terms, &need.terms);
        let in_order: Vec<(&Term, &Term)> = changed.iter().zip(needed).collect();
        let moved = || &changed[usize::from(effect.change == Change::Has)];
        let ways = match (&need.predicate, need.positive) {
            (&Predicate::Fact(fact), _) if self.domain.facts[fact].mutual => {
                let (mut swapped, last) = (in_order.clone(), in_order.len() - 1);
                (swapped[last - 1].1, swapped[last].1) = (in_order[last].1, in_order[last - 1].1);
                vec![unified(&in_order), unified(&swapped)]
            }
            (Predicate::Together, positive) => {
                let joins = |mover: usize| {
                    let mut plan = unified(&[(moved(), &needed[mover])])?;
                    if positive {
                        let terms = [needed[1 - mover].clone(), changed[1].clone()];
                        plan.conditions.push(Condition::new(Predicate::At, terms, true));
                    }
                    Some(plan)
                };
                vec![joins(0), joins(1)]
            }
            (Predicate::At, false) => vec![unified(&[(moved(), &needed[0])])],
            (Predicate::Has, false) => vec![unified(&[(moved(), &needed[1])])],
            _ => vec![unified(&in_order)],
        };
        ways.into_iter().flatten().filter(Self::is_consistent).collect()
    }

    /// Whether no two terms that must differ have been unified, and no term needs a trait that it cannot have.
    fn is_consistent(&self) -> bool {
        let is_drawn = |name: &String| self.domain.drawn_traits.iter().any(|(drawn, _)| drawn == name);
        self.conditions.iter().all(|it| match (&it.predicate, it.positive) {
            (Predicate::Is, false) => {
                matches!(it.terms[0], Term::Any(_))
                    || self.resolved(&it.terms[0]) != self.resolved(&it.terms[1])
            }
            (Predicate::Trait(name), true) if !is_drawn(name) => {
                let mut holders =
                    self.domain.entities.iter().enumerate().filter(|(_, it)| it.traits.contains(name));
                match self.resolved(&it.terms[0]) {
                    Term::Entity(id) => holders.any(|(holder, _)| holder == id),
                    Term::Param(index) => self.variables[index].0.with_trait.as_ref().is_none_or(|own| {
                        is_drawn(own) || holders.any(|(_, holder)| holder.traits.contains(own))
                    }),
                    _ => true,
                }
            }
            _ => true,
        })
    }

    /// The finished plan as a reason for its first step. Variables that were unified away, or that nothing but
    /// `Is` conditions speak of, are dropped.
    pub fn into_reason(self, want: usize, want_arguments: &[Term]) -> Reason {
        let resolved = |condition: &Condition| condition.with_terms(&|term| self.resolved(term));
        let mut conditions: Vec<Condition> = Vec::new();
        for condition in self.conditions.iter().map(resolved) {
            if !conditions.contains(&condition) {
                conditions.push(condition);
            }
        }
        let arguments: Vec<Term> = want_arguments.iter().map(|term| self.resolved(term)).collect();
        let mentions = |condition: &Condition, term: &Term| condition.contains(&|it| it.terms.contains(term));
        let is_incidental = |condition: &Condition| match condition.predicate {
            Predicate::Fact(fact) => self.domain.facts[fact].out && !condition.positive,
            _ => condition.predicate == Predicate::Is && !condition.positive,
        };
        let (used, unused): (Vec<usize>, Vec<usize>) = (0..self.variables.len()).partition(|&index| {
            let term = Term::Param(index);
            index < self.fixed
                || arguments.contains(&term)
                || conditions.iter().any(|it| !is_incidental(it) && mentions(it, &term))
        });
        conditions.retain(|it| !unused.iter().any(|&index| mentions(it, &Term::Param(index))));
        let renumbered = |term: &Term| match term {
            Term::Param(index) => Term::Param(used.partition_point(|earlier| earlier < index)),
            _ => term.clone(),
        };
        let param = |&index: &usize| Param {
            name: String::new(),
            of: self.variables[index].0.clone(),
            active_only: false,
        };
        Reason {
            want,
            params: used[self.fixed..].iter().map(param).collect(),
            when: conditions.iter().map(|it| it.with_terms(&renumbered)).collect(),
            want_arguments: arguments.iter().map(renumbered).collect(),
            plan: self.later_steps.iter().rev().copied().collect(),
        }
    }
}
