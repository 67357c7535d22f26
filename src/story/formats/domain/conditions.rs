//! Parses conditions, with `or`, `and`, `not`, `some`, `believes` and comparisons.

use super::error::SyntaxError;
use super::formula::Scope;
use super::node::{Node, ReadResult, read_each};
use super::syntax::{is_simple, nested_call, operation, operator, split_at_word, split_call, unbracketed};
use crate::story::model::formula::{Condition, Predicate};
use crate::story::model::term::Term;

/// The most pairs of brackets in one condition, which bounds both its depth and its size.
const MAX_BRACKETS: usize = 60;
/// The most times that `some` may be nested, since each multiplies the work of a test.
const MAX_VARIABLES: usize = 2;
const COMPARISONS: &[&str] = &[">=", "<=", "==", "!=", ">", "<"];

/// One side of a comparison.
enum Operand {
    Number(i32),
    /// An attribute, whose it is, and its highest value.
    Attribute(usize, Vec<Term>, i32),
}

impl Operand {
    /// The conditions that say that it is, or is not, at least `least`.
    fn at_least(&self, least: i32, positive: bool) -> Vec<Condition> {
        match self {
            Self::Number(number) if (*number >= least) == positive => Vec::new(),
            Self::Number(_) => Condition::any_of(Vec::new()),
            Self::Attribute(attribute, terms, _) => {
                vec![Condition::new(Predicate::AtLeast(*attribute, least), terms.clone(), positive)]
            }
        }
    }

    /// The conditions that say that `self >= other + margin`.
    fn exceeds(&self, other: &Self, margin: i32) -> Vec<Condition> {
        match (self, other) {
            (_, Self::Number(number)) => self.at_least(number + margin, true),
            (Self::Number(number), _) => other.at_least(number - margin + 1, false),
            (_, Self::Attribute(.., max)) => {
                let above =
                    |level| [self.at_least(level + margin, true), other.at_least(level + 1, false)].concat();
                Condition::any_of((0..=*max).map(above).collect())
            }
        }
    }
}

/// How deep `some` is nested in a condition.
pub fn variables(condition: &Condition) -> usize {
    usize::from(matches!(condition.predicate, Predicate::Exists(..)))
        + condition.parts().map(variables).max().unwrap_or(0)
}

impl Scope<'_> {
    pub fn conditions(&self, nodes: &[Node]) -> ReadResult<Vec<Condition>> {
        Ok(read_each(nodes, |node| node.parsed(|text| self.condition(text)))?.concat())
    }

    /// Parses a text to conditions that must all hold.
    pub fn condition(&self, text: &str) -> Result<Vec<Condition>, SyntaxError> {
        self.nested_condition(text, 0)
    }

    /// `depth` counts the `some` that are written around the text. Those that `ruled-out` brings do not count.
    fn nested_condition(&self, text: &str, depth: usize) -> Result<Vec<Condition>, SyntaxError> {
        if is_simple(text) {
            return self.simple_condition(text);
        }
        match (text.matches('(').count(), text.matches(')').count()) {
            (opened, closed) if opened != closed => return Err(SyntaxError::UnbalancedBrackets),
            (opened, _) if opened > MAX_BRACKETS => return Err(SyntaxError::TooManyBrackets(MAX_BRACKETS)),
            _ => {}
        }
        let each = |parts: Vec<&str>| {
            parts.iter().map(|part| self.nested_condition(part, depth)).collect::<Result<Vec<_>, _>>()
        };
        let (alternatives, all) = (split_at_word(text, "or"), split_at_word(text, "and"));
        let negated = text.get(..3).filter(|word| word.eq_ignore_ascii_case("not")).map(|_| text[3..].trim());
        if alternatives.len() > 1 {
            each(alternatives).map(Condition::any_of)
        } else if all.len() > 1 {
            each(all).map(|all| all.concat())
        } else if let Some(inside) = unbracketed(text) {
            self.nested_condition(inside, depth)
        } else if let Some(inside) = negated.and_then(unbracketed) {
            self.nested_condition(inside, depth).map(|all| Condition::not_all(&all))
        } else if let Some((positive, param, body)) = nested_call(text, "some") {
            Ok(vec![Condition { positive, ..self.existential(param, body, depth)? }])
        } else if let Some((positive, believer, claim)) = nested_call(text, "believes") {
            let (fact, terms) = self.belief(believer, claim)?;
            Ok(vec![Condition::new(Predicate::Fact(fact), terms, positive)])
        } else {
            self.simple_condition(text)
        }
    }

    /// Parses `some(param, body)`, inside `depth` others.
    fn existential(&self, param: &str, body: &str, depth: usize) -> Result<Condition, SyntaxError> {
        let (mut inner, index) = (self.clone(), self.params.len());
        inner.declare(param)?;
        if depth == MAX_VARIABLES {
            return Err(SyntaxError::TooManyVariables(MAX_VARIABLES));
        }
        let body = [inner.nested_condition(body, depth + 1)?, inner.implied_by_param(index)].concat();
        Ok(Condition::exists(&inner.params[index].of, index, &body))
    }

    /// What goes without saying of a parameter: it differs from those before it and, unless it is declared with
    /// `any`, is still in the story.
    pub fn implied_by_param(&self, index: usize) -> Vec<Condition> {
        let (param, term) = (&self.params[index], Term::Param(index));
        let rivals = (0..index).filter(|&other| self.params[other].of.kind == param.of.kind);
        let differs = |other| Condition::new(Predicate::Is, [term.clone(), Term::Param(other)], false);
        let is_active = if param.active_only { self.domain.is_active(&term) } else { Vec::new() };
        rivals.map(differs).chain(is_active).collect()
    }

    /// Parses one call, or a comparison.
    fn simple_condition(&self, text: &str) -> Result<Vec<Condition>, SyntaxError> {
        let call = split_call(text)?;
        if self.is_ruled_out(&call) {
            return self.ruled_out(&call);
        }
        let (predicate, terms) = self.resolve(&call)?;
        if !matches!(predicate, Predicate::AtLeast(..)) {
            return Ok(vec![Condition::new(predicate, terms, call.positive)]);
        }
        let left = self.operand(predicate, terms)?;
        let (comparison, right) = operator(call.rest, COMPARISONS)?;
        let right = if right.contains('(') {
            let other = split_call(right)?;
            if !other.rest.is_empty() || !other.positive {
                return Err(SyntaxError::MissingOperator { operators: COMPARISONS });
            }
            self.resolve(&other).and_then(|(predicate, terms)| self.operand(predicate, terms))?
        } else {
            Operand::Number(operation(call.rest, COMPARISONS)?.1)
        };
        let conditions = match comparison {
            ">=" => left.exceeds(&right, 0),
            ">" => left.exceeds(&right, 1),
            "<=" => right.exceeds(&left, 0),
            "<" => right.exceeds(&left, 1),
            "==" => [left.exceeds(&right, 0), right.exceeds(&left, 0)].concat(),
            _ => Condition::any_of(vec![left.exceeds(&right, 1), right.exceeds(&left, 1)]),
        };
        Ok(if call.positive { conditions } else { Condition::not_all(&conditions) })
    }

    fn operand(&self, predicate: Predicate, terms: Vec<Term>) -> Result<Operand, SyntaxError> {
        match predicate {
            _ if terms.iter().any(|term| matches!(term, Term::Any(_))) => {
                Err(SyntaxError::QuantifiedComparison)
            }
            Predicate::AtLeast(it, _) => Ok(Operand::Attribute(it, terms, self.domain.attributes[it].max)),
            _ => Err(SyntaxError::MissingOperator { operators: COMPARISONS }),
        }
    }
}
