//! Parameters, conditions and effects: the logic of the domain language.

use super::term::{EntityType, Term};

/// A parameter of an action, a conditional effect, a goal or an ending.
#[derive(Clone, Debug)]
pub struct Param {
    pub name: String,
    pub of: EntityType,
    /// It may not stand for an actor whom an `out` fact has taken out of the story.
    pub active_only: bool,
}

/// What a condition asks of its terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Predicate {
    /// The fact with this index holds of them.
    Fact(usize),
    At,
    Has,
    /// They are two different things in the same place.
    Together,
    Is,
    Trait(String),
    /// The attribute with this index has at least this value. Every comparison is reduced to this one.
    AtLeast(usize, i32),
    /// All the conditions of at least one of these lists hold. It takes no terms.
    AnyOf(Vec<Vec<Condition>>),
    /// The conditions hold with some entity of the type as their innermost variable. It takes no terms.
    Exists(EntityType, Vec<Condition>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Condition {
    pub predicate: Predicate,
    pub terms: Vec<Term>,
    /// If true, the condition holds when the predicate does for some choice of its `Any` terms. If false, it
    /// holds when the predicate does for none.
    pub positive: bool,
}

/// What an effect does to its terms. The indices are those of facts and attributes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    Fact(usize, bool),
    At,
    Has,
    Assign(usize, i32),
    Add(usize, i32),
    /// Gives a trait, which only the draw can do.
    Trait(String),
}

#[derive(Clone, Debug)]
pub struct Effect {
    pub change: Change,
    pub terms: Vec<Term>,
}

impl Condition {
    pub fn new(predicate: Predicate, terms: impl Into<Vec<Term>>, positive: bool) -> Self {
        Self { predicate, terms: terms.into(), positive }
    }

    /// The conditions that say that all of some list of `alternatives` hold.
    pub fn any_of(mut alternatives: Vec<Vec<Self>>) -> Vec<Self> {
        match alternatives.len() {
            1 => alternatives.remove(0),
            _ if alternatives.iter().any(Vec::is_empty) => Vec::new(),
            _ => vec![Self::new(Predicate::AnyOf(alternatives), [], true)],
        }
    }

    /// The condition that `body` holds with some entity of a type in place of the parameter with this index.
    pub fn exists(of: &EntityType, param: usize, body: &[Self]) -> Self {
        let as_variable =
            |own: &Term, depth| if *own == Term::Param(param) { Term::Variable(depth) } else { own.clone() };
        let body = body.iter().map(|condition| condition.with_terms_at_depth(&as_variable)).collect();
        Self::new(Predicate::Exists(of.clone(), body), [], true)
    }

    /// The conditions that say that not all of `conditions` hold. The negation is pushed inwards, so an `AnyOf`
    /// is always positive.
    pub fn not_all(conditions: &[Self]) -> Vec<Self> {
        let negated = |condition: &Self| match &condition.predicate {
            Predicate::AnyOf(alternatives) => {
                alternatives.iter().flat_map(|all| Self::not_all(all)).collect()
            }
            _ => vec![Self { positive: !condition.positive, ..condition.clone() }],
        };
        Self::any_of(conditions.iter().map(negated).collect())
    }

    /// The conditions that are nested directly inside this one.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        let lists = match &self.predicate {
            Predicate::AnyOf(alternatives) => alternatives.as_slice(),
            Predicate::Exists(_, body) => std::slice::from_ref(body),
            _ => &[],
        };
        lists.iter().flatten()
    }

    /// Whether `test` accepts this condition or one nested in it.
    pub fn contains(&self, test: &dyn Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().any(|part| part.contains(test))
    }

    /// A copy in which `change` has been applied to every simple condition. It is also given the number of
    /// `Exists` around that condition, counted on from `depth`.
    pub fn mapped(&self, depth: usize, change: &dyn Fn(&Self, usize) -> Self) -> Self {
        let all = |conditions: &[Self], depth| conditions.iter().map(|it| it.mapped(depth, change)).collect();
        let predicate = match &self.predicate {
            Predicate::AnyOf(alternatives) => {
                Predicate::AnyOf(alternatives.iter().map(|it| all(it, depth)).collect())
            }
            Predicate::Exists(of, body) => Predicate::Exists(of.clone(), all(body, depth + 1)),
            _ => return change(self, depth),
        };
        Self::new(predicate, [], self.positive)
    }

    /// A copy in which `change` has been applied to every term and the number of `Exists` around it.
    pub fn with_terms_at_depth(&self, change: &dyn Fn(&Term, usize) -> Term) -> Self {
        self.mapped(0, &|it, depth| {
            let terms: Vec<Term> = it.terms.iter().map(|term| change(term, depth)).collect();
            Self::new(it.predicate.clone(), terms, it.positive)
        })
    }

    pub fn with_terms(&self, change: &dyn Fn(&Term) -> Term) -> Self {
        self.with_terms_at_depth(&|term, _| change(term))
    }

    /// How many parameters must be bound before it can be tested.
    pub fn params_needed(&self) -> usize {
        let of_term = |term: &Term| match term {
            Term::Param(index) => index + 1,
            Term::Here => 1,
            _ => 0,
        };
        self.terms.iter().map(of_term).chain(self.parts().map(Self::params_needed)).max().unwrap_or(0)
    }
}
