//! Reads a domain's actions.

use super::formula::Scope;
use super::node::{Node, ReadResult, read_each};
use crate::story::model::english::capitalised;
use crate::story::model::formula::Param;
use crate::story::model::intention::Agency;
use crate::story::model::lifted::{Action, BelievabilityRule, ConditionalEffect, Recall};
use crate::story::model::perception::add_perception;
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
            "label",
            "serves",
            "chosen",
            "automatic",
            "unseen",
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
            let (when, effects) = (
                inner.conditions(node.list("when"))?,
                inner.effects(if node.get("say").is_some() {
                    node.list("effects")
                } else {
                    node.require("effects")?.items()
                })?,
            );
            Ok(ConditionalEffect {
                is_perception: false,
                params: inner.params[scope.params.len()..].to_vec(),
                when,
                effects,
                say: inner.templates(node.list("say"))?,
            })
        })?;
        let recall = |(fact, node): &(String, Node)| {
            let fact = self.domain.fact(fact).map_err(|cause| node.error(cause))?;
            Ok(Recall { fact, templates: scope.templates(node.items())? })
        };
        let agency = read_agency(node, &scope.params[0])?;
        let mut conditional_effects = [vec![own], further].concat();
        add_perception(self.domain, &scope.params, &mut conditional_effects, node.flag("unseen")?);
        let mut recalls: Vec<Recall> =
            node.section("recall")?.iter().map(recall).collect::<ReadResult<_>>()?;
        // What recalls a private fact also recalls the belief in it.
        recalls.extend(
            recalls
                .clone()
                .into_iter()
                .filter_map(|it| Some(Recall { fact: self.domain.facts[it.fact].belief?, ..it })),
        );
        Ok(Action {
            name: name.to_owned(),
            label: node.text_or("label", &capitalised(&name.replace(['-', '_'], " ")))?,
            agency,
            reasons: Vec::new(),
            preconditions: scope.conditions(node.list("when"))?,
            conditional_effects,
            believability: match node.get("believability") {
                None if agency == Agency::Automatic => 1.0,
                _ => node.require("believability")?.number(0.0, 1.0)?,
            },
            rules: read_each(node.list("rules"), |node| scope.rule(node))?,
            say,
            recalls,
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

fn read_agency(action: &Node, first: &Param) -> ReadResult<Agency> {
    let is_chosen =
        first.of.kind == EntityKind::Actor && (action.get("chosen").is_none() || action.flag("chosen")?);
    let agency = match (action.flag("automatic")?, is_chosen) {
        (true, _) => Agency::Automatic,
        (false, true) => Agency::Chosen,
        (false, false) => Agency::Chance,
    };
    match action.get("serves") {
        Some(serves) if agency != Agency::Chosen => {
            Err(serves.error("only an action that an actor chooses can serve a want"))
        }
        _ => Ok(agency),
    }
}
