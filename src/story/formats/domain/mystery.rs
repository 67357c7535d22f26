//! Reads a domain's `[mystery]`, `[eliminations]` and `[notes]`, and expands the condition `ruled-out(x)`.

use super::conditions::variables;
use super::entries::each_entry;
use super::error::SyntaxError;
use super::formula::Scope;
use super::mistakes::all;
use super::node::{MAX_SECTION, Node, ReadResult, Value, read_each};
use super::syntax::Call;
use crate::story::model::formula::{Condition, Predicate};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::mystery::{Inference, MysteryRules};
use crate::story::model::term::{EntityKind, Term};

pub const RULED_OUT: &str = "ruled-out";
/// Each `ruled-out` becomes a copy of every elimination, so the two numbers are limited.
const MAX_ELIMINATION_CONDITIONS: usize = 1_000;
const MAX_USES: usize = 400;
/// The most that an elimination may have of further parameters and nested `some` together.
const MAX_UNKNOWNS: usize = 3;

/// They are read before anything that may use `ruled-out`.
pub fn read_eliminations(root: &Node, scope: &Scope<'_>) -> Vec<Inference> {
    let mut size = 0;
    let eliminations = each_entry(root, "eliminations", MAX_SECTION, |key, node| {
        let elimination = scope.elimination(key, node)?;
        let was_within = size <= MAX_ELIMINATION_CONDITIONS;
        size += elimination.when.iter().map(count_conditions).sum::<usize>();
        if was_within && size > MAX_ELIMINATION_CONDITIONS {
            return Err(node.limit_error(format!(
                "with this, the eliminations have more conditions than the limit of {MAX_ELIMINATION_CONDITIONS}"
            )));
        }
        Ok(elimination)
    });
    let mut uses = Vec::new();
    find_uses(root, &mut uses);
    let extra = uses.get(MAX_USES).filter(|_| !eliminations.is_empty() && !scope.declares(RULED_OUT));
    if let Some(extra) = extra {
        extra.note(format!("`{RULED_OUT}` is used more often than the limit of {MAX_USES}"));
    }
    if eliminations.len() < root.entries_of("eliminations").len() || extra.is_some() {
        root.mistakes().excuse(RULED_OUT);
    }
    if extra.is_some() || size > MAX_ELIMINATION_CONDITIONS { Vec::new() } else { eliminations }
}

fn count_conditions(condition: &Condition) -> usize {
    1 + condition.parts().map(count_conditions).sum::<usize>()
}

fn find_uses<'a>(node: &'a Node, uses: &mut Vec<&'a Node>) {
    for item in node.items() {
        match item.value {
            Value::Text(ref text) => uses.extend(text.to_lowercase().matches(RULED_OUT).map(|_| item)),
            Value::List(_) => find_uses(item, uses),
            _ => item.fields().iter().for_each(|(_, field)| find_uses(field, uses)),
        }
    }
}

/// Adds the mystery and the notes to a domain that has its actions.
pub fn read_mystery(root: &Node, scope: &Scope<'_>, domain: &mut LiftedDomain) {
    domain.mystery = root.get("mystery").and_then(|node| root.mistakes().note(scope.mystery(node, domain)));
    domain.notes = each_entry(root, "notes", MAX_SECTION, |key, node| scope.note(key, node));
}

impl Scope<'_> {
    fn mystery(&self, node: &Node, domain: &LiftedDomain) -> ReadResult<MysteryRules> {
        let inner = self.with(node.allow(&["sleuth", "for", "suspect", "culprit", "reveal"])?, "for")?;
        let param = match inner.params.as_slice() {
            [only] if only.of.kind == EntityKind::Actor => only.clone(),
            _ => return Err(node.get("for").unwrap_or(node).error("`for` must be one actor, the suspect")),
        };
        let actions = |reveal: &Node| match reveal.items() {
            [] => Err(reveal.error("`reveal` needs at least one action")),
            names => read_each(names, |name| name.parsed(|name| domain.action(name))),
        };
        let (sleuth, suspect, culprit, reveals) = all!(
            node.require("sleuth").and_then(|sleuth| self.part_actors(sleuth, "sleuth")),
            inner.conditions(node.list("suspect")),
            node.require("culprit").and_then(|culprit| inner.conditions(culprit.items())),
            node.require("reveal").and_then(actions),
        )?;
        Ok(MysteryRules { sleuth, param, suspect, culprit, reveals })
    }

    fn elimination(&self, key: &str, node: &Node) -> ReadResult<Inference> {
        let inner = self.with(node.allow(&["for", "when", "say"])?, "for")?;
        if !inner.params.first().is_some_and(|first| first.of.kind == EntityKind::Actor) {
            let list = node.get("for").unwrap_or(node);
            return Err(list.error("the first of `for` must be the actor who is ruled out"));
        }
        let (when, say) = all!(
            node.require("when").and_then(|when| inner.conditions(when.items())),
            node.require("say").and_then(|say| inner.with_viewer().wordings_for_any_event(say)),
        )?;
        if when.iter().any(|it| it.contains(&|part| part.terms.contains(&Term::Here))) {
            return Err(node.require("when")?.error("an elimination holds everywhere, so it has no `here`"));
        }
        if inner.params.len() - 1 + when.iter().map(variables).max().unwrap_or(0) > MAX_UNKNOWNS {
            return Err(node.error(format!(
                "besides the suspect, an elimination has at most {MAX_UNKNOWNS} parameters and nested `some` together"
            )));
        }
        Ok(Inference { key: key.to_owned(), params: inner.params, when, say })
    }

    fn note(&self, key: &str, node: &Node) -> ReadResult<Inference> {
        let inner = self.with(node.allow(&["for", "when", "say"])?, "for")?;
        let viewed = inner.with_viewer();
        let (when, say) = all!(
            node.require("when").and_then(|when| viewed.conditions(when.items())),
            node.require("say").and_then(|say| viewed.templates(say.items())),
        )?;
        Ok(Inference { key: key.to_owned(), params: inner.params, when, say })
    }

    /// Whether the call is the language's own `ruled-out`. A fact, attribute or trait of that name hides it.
    pub fn is_ruled_out(&self, call: &Call<'_>) -> bool {
        call.name.eq_ignore_ascii_case(RULED_OUT)
            && !self.domain.eliminations.is_empty()
            && !self.declares(RULED_OUT)
    }

    /// The conditions that say that some elimination holds of the call's argument.
    pub fn ruled_out(&self, call: &Call<'_>) -> Result<Vec<Condition>, SyntaxError> {
        if !call.rest.is_empty() {
            return Err(SyntaxError::TrailingText(call.rest.to_owned()));
        }
        let each_rule = self.domain.eliminations.iter().map(|rule| self.holds_of_first(rule));
        let of_first = Condition::any_of(each_rule.collect());
        let conditions = match self.terms(call, &[&[EntityKind::Actor]])?.remove(0) {
            Term::Any(of) => vec![Condition::exists(&of, 0, &of_first)],
            term => of_first
                .iter()
                .map(|it| it.with_terms(&|own| if *own == Term::Param(0) { &term } else { own }.clone()))
                .collect(),
        };
        Ok(if call.positive { conditions } else { Condition::not_all(&conditions) })
    }

    /// An elimination as conditions on its first parameter alone.
    fn holds_of_first(&self, rule: &Inference) -> Vec<Condition> {
        let scope = Scope { domain: self.domain, params: rule.params.clone() };
        let mut conditions = rule.when.clone();
        for (index, param) in rule.params.iter().enumerate().skip(1).rev() {
            // What does not need this parameter is tested once, outside its `some`.
            let (mut body, outer): (Vec<_>, _) =
                conditions.into_iter().partition(|it| it.params_needed() > index);
            body.extend(scope.implied_by_param(index));
            conditions = outer;
            conditions.push(Condition::exists(&param.of, index, &body));
        }
        let of_type = rule.params[0].of.with_trait.clone().map(Predicate::Trait);
        conditions.extend(of_type.map(|it| Condition::new(it, [Term::Param(0)], true)));
        conditions.extend(scope.implied_by_param(0));
        conditions
    }
}
