//! Reads a domain's actions.

use super::formula::Scope;
use super::mistakes::all;
use super::node::{Node, ReadResult, read_each};
use super::sight::SIGHT_KEYS;
use crate::story::model::english::capitalised;
use crate::story::model::formula::Param;
use crate::story::model::intention::Agency;
use crate::story::model::lifted::{Action, BelievabilityRule, ConditionalEffect, Recall};
use crate::story::model::perception::add_perception;
use crate::story::model::template::Wordings;
use crate::story::model::term::EntityKind;

const ACTION_KEYS: [&str; 16] = [
    "params",
    "when",
    "effects",
    "also",
    "believability",
    "rules",
    "say",
    "choice",
    "opening",
    "recall",
    "titles",
    "label",
    "serves",
    "chosen",
    "automatic",
    "unseen",
];

impl Scope<'_> {
    pub fn action(&self, name: &str, node: &Node) -> ReadResult<Action> {
        node.allow(&[&ACTION_KEYS[..], &SIGHT_KEYS].concat())?;
        let scope = self.with(node, "params")?;
        if !scope.params.first().is_some_and(|first| first.active_only || first.of.kind == EntityKind::Place)
        {
            return Err(node.get("params").unwrap_or(node).error(
                "the first of `params` must be the actor who acts (not `any`), or the place where it happens",
            ));
        }
        let recall = |(fact, node): &(String, Node)| {
            let fact = self.domain.fact(fact);
            let (fact, templates) =
                all!(fact.map_err(|cause| node.error(cause)), scope.templates(node.items()))?;
            Ok(Recall { fact, templates })
        };
        let believability = match node.get("believability") {
            None if node.flag("automatic") != Ok(false) => Ok(1.0),
            _ => node.require("believability").and_then(|number| number.number(0.0, 1.0)),
        };
        let (
            label,
            agency,
            unseen,
            preconditions,
            effects,
            further,
            believability,
            rules,
            say,
            mut recalls,
            titles,
            (sight, choice, opening),
        ) = all!(
            node.text_or("label", &capitalised(&name.replace(['-', '_'], " "))),
            read_agency(node, &scope.params[0]),
            node.flag("unseen"),
            scope.conditions(node.list("when")),
            scope.effects(node.list("effects")),
            read_each(node.list("also"), |node| scope.conditional_effect(node)),
            believability,
            read_each(node.list("rules"), |node| scope.rule(node)),
            node.require("say").and_then(|say| scope.wordings_for_any_event(say)),
            node.section("recall").and_then(|facts| read_each(facts, recall)),
            scope.templates(node.list("titles")),
            all!(
                scope.sight(node),
                scope.templates(node.list("choice")),
                scope.templates(node.list("opening"))
            ),
        )?;
        let mut conditional_effects =
            [vec![ConditionalEffect { effects, ..ConditionalEffect::default() }], further].concat();
        add_perception(self.domain, &scope.params, &mut conditional_effects, unseen);
        // What recalls a private fact also recalls the belief in it.
        recalls.extend(
            recalls
                .clone()
                .into_iter()
                .filter_map(|it| Some(Recall { fact: self.domain.facts[it.fact].belief?, ..it })),
        );
        Ok(Action {
            name: name.to_owned(),
            label,
            agency,
            reasons: Vec::new(),
            preconditions,
            conditional_effects,
            believability,
            rules,
            say,
            sight,
            is_unseen: unseen,
            choice,
            opening,
            recalls,
            titles,
            params: scope.params,
        })
    }

    pub fn wordings_for_any_event(&self, say: &Node) -> ReadResult<Wordings> {
        let wordings = Some(self.templates(say.items())?).filter(Wordings::always_apply);
        wordings.ok_or_else(|| say.error("`say` needs at least one wording with no `when`"))
    }

    fn conditional_effect(&self, node: &Node) -> ReadResult<ConditionalEffect> {
        let inner =
            self.with(node.allow(&[["for", "when", "effects", "say"], SIGHT_KEYS].concat())?, "for")?;
        let (when, effects, say, sight) = all!(
            inner.conditions(node.list("when")),
            node.require(if node.get("say").is_some() { "say" } else { "effects" })
                .and_then(|_| inner.effects(node.list("effects"))),
            inner.templates(node.list("say")),
            inner.sight(node),
        )?;
        let params = inner.params[self.params.len()..].to_vec();
        Ok(ConditionalEffect { is_perception: false, params, when, effects, say, sight })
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
        let (when, times, why) = all!(
            self.conditions(conditions),
            node.require("times").and_then(|times| times.number(0.0, 1000.0)),
            node.text_or("why", &as_written),
        )?;
        Ok(BelievabilityRule { when, unless: key == "unless", times, why })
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
