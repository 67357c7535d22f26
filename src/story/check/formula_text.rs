//! Writes a condition in the domain language, with entities in place of its parameters.

use crate::story::model::formula::{Condition, Param, Predicate};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::{EntityId, Term};

/// The text of a condition as it was written, with each parameter replaced by its entity.
pub fn filled_in(domain: &LiftedDomain, text: &str, params: &[Param], binding: &[EntityId]) -> String {
    let fill = |piece: &str| {
        let Some(argument) = piece.strip_suffix([',', ')']) else { return piece.to_owned() };
        let name = argument.trim();
        let bound = params.iter().zip(binding).find(|(param, _)| param.name.eq_ignore_ascii_case(name));
        bound.map_or_else(|| piece.to_owned(), |(_, &id)| piece.replacen(name, &domain.entities[id].key, 1))
    };
    text.split_inclusive(['(', ',', ')']).map(fill).collect()
}

/// The text of conditions that no file gives in this form.
pub fn spelled_out(domain: &LiftedDomain, conditions: &[Condition], binding: &[EntityId]) -> String {
    Speller { domain, binding, depth: 0 }.all(conditions)
}

struct Speller<'a> {
    domain: &'a LiftedDomain,
    binding: &'a [EntityId],
    /// How many `some` enclose the condition.
    depth: usize,
}

impl Speller<'_> {
    fn all(&self, conditions: &[Condition]) -> String {
        conditions.iter().map(|condition| self.condition(condition)).collect::<Vec<_>>().join(" and ")
    }

    fn term(&self, term: &Term) -> String {
        match term {
            Term::Param(index) => self.domain.entities[self.binding[*index]].key.clone(),
            Term::Entity(id) => self.domain.entities[*id].key.clone(),
            Term::Here => "here".to_owned(),
            Term::Any(of) => of.with_trait.as_ref().map_or("_".to_owned(), |name| format!("any {name}")),
            Term::Variable(depth) => format!("x{}", self.depth - depth),
        }
    }

    fn condition(&self, condition: &Condition) -> String {
        let terms: Vec<String> = condition.terms.iter().map(|term| self.term(term)).collect();
        let call = |name: &str| format!("{name}({})", terms.join(", "));
        let text = match &condition.predicate {
            Predicate::Fact(fact) => match self.domain.facts.iter().find(|it| it.belief == Some(*fact)) {
                Some(believed) => {
                    format!("believes({}, {}({}))", terms[0], believed.name, terms[1..].join(", "))
                }
                None => call(&self.domain.facts[*fact].name),
            },
            Predicate::At => call("at"),
            Predicate::Has => call("has"),
            Predicate::Together => call("together"),
            Predicate::Is => call("is"),
            Predicate::Trait(name) => call(name),
            Predicate::AtLeast(attribute, least) => {
                let attribute = &self.domain.attributes[*attribute];
                let owner = if attribute.kind.is_some() { terms[0].as_str() } else { "" };
                return format!(
                    "{}({owner}) {} {least}",
                    attribute.name,
                    if condition.positive { ">=" } else { "<" }
                );
            }
            Predicate::AnyOf(lists) => {
                format!("({})", lists.iter().map(|all| self.all(all)).collect::<Vec<_>>().join(" or "))
            }
            Predicate::Exists(of, body) => {
                let inner = Self { depth: self.depth + 1, ..*self };
                format!("some(x{}: {}, {})", inner.depth, of.name(), inner.all(body))
            }
        };
        if condition.positive { text } else { format!("not {text}") }
    }
}
