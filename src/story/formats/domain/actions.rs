//! Reads a domain's actions.

use super::formula::Scope;
use super::node::{Node, ReadResult, read_each};
use crate::input::look_up;
use crate::story::model::intention::Agency;
use crate::story::model::lifted::{Action, BelievabilityRule, ConditionalEffect, Recall};
use crate::story::model::term::EntityKind;

impl Scope<'_> {
    pub fn action(&self, name: &str, node: &Node) -> ReadResult<Action> {
        node.allow(&[
            "params",
            "when",
            "effects",
            "also",
            "believability",
            "rules",
            "say",
            "recall",
            "titles",
        ])?;
        let scope = self.with(node, "params")?;
        if !scope.params.first().is_some_and(|first| first.active_only || first.of.kind == EntityKind::Place)
        {
            return Err(node.get("params").unwrap_or(node).error(
                "the first of `params` must be the actor who acts (not `any`), or the place where it happens",
            ));
        }
        let say = scope.templates(node.require("say")?.items())?;
        if !say.always_apply() {
            return Err(node.require("say")?.error("`say` needs at least one wording with no `when`"));
        }
        let own = ConditionalEffect {
            effects: scope.effects(node.list("effects"))?,
            ..ConditionalEffect::default()
        };
        let further = read_each(node.list("also"), |node| {
            let inner = scope.with(node.allow(&["for", "when", "effects", "say"])?, "for")?;
            let (when, effects) =
                (inner.conditions(node.list("when"))?, inner.effects(node.require("effects")?.items())?);
            Ok(ConditionalEffect {
                params: inner.params[scope.params.len()..].to_vec(),
                when,
                effects,
                say: inner.templates(node.list("say"))?,
            })
        })?;
        let recall = |(fact, node): &(String, Node)| {
            let fact = look_up("fact", fact, self.domain.facts.iter().map(|fact| fact.name.as_str()))
                .map_err(|cause| node.error(cause))?;
            Ok(Recall { fact, templates: scope.templates(node.items())? })
        };
        Ok(Action {
            name: name.to_owned(),
            label: name.replace('-', " "),
            agency: Agency::Chosen,
            reasons: Vec::new(),
            preconditions: scope.conditions(node.list("when"))?,
            conditional_effects: [vec![own], further].concat(),
            believability: node.require("believability")?.number(0.0, 1.0)?,
            rules: read_each(node.list("rules"), |node| scope.rule(node))?,
            say,
            recalls: node.section("recall")?.iter().map(recall).collect::<ReadResult<_>>()?,
            titles: scope.templates(node.list("titles"))?,
            params: scope.params,
        })
    }

    fn rule(&self, node: &Node) -> ReadResult<BelievabilityRule> {
        let (key, conditions) =
            match (node.allow(&["when", "unless", "times", "why"])?.get("when"), node.get("unless")) {
                (Some(when), None) => ("when", when.items()),
                (None, Some(unless)) => ("unless", unless.items()),
                _ => return Err(node.error("a rule has either `when` or `unless`")),
            };
        let as_written =
            format!("{key} {}", read_each(conditions, |node| node.text().map(str::to_owned))?.join(" and "));
        Ok(BelievabilityRule {
            when: self.conditions(conditions)?,
            unless: key == "unless",
            times: node.require("times")?.number(0.0, 1000.0)?,
            why: node.text_or("why", &as_written)?,
        })
    }
}
