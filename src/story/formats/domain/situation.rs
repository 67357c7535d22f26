//! Reads what a domain leaves for the seed to draw: its cast, starts, premises, backstories and pins.

use std::sync::Arc;

use super::draws::{MAX_WEIGHT, read_draws};
use super::entities::{MAX_ENTITIES, entity_nodes, read_starts, unless_attribute};
use super::entries::each_entry;
use super::error::SyntaxError;
use super::formula::Scope;
use super::mistakes::all;
use super::node::{MAX_SECTION, Node, ReadResult, Value, read_each};
use super::sight::SIGHT_KEYS;
use super::size::GroundSize;
use crate::story::error::Error;
use crate::story::model::formula::{Change, Effect};
use crate::story::model::goal::GoalSpec;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::{BackstorySchema, Premise, Situation};
use crate::story::model::term::Term;
use crate::story::situation::{Demands, Pinned, draw, ground_facts, is_none, is_plot_key};

const MAX_PARAMS: usize = 16;
/// The limit on the conditions of all premises and backstories, counted over every `_` and `some`.
const MAX_COST: f64 = 1e6;
/// The most ways to bind the parameters of a backstory that holds for every binding.
const MAX_BINDINGS: f64 = 1e5;
const MAX_PINS: usize = 10_000;
const BACKSTORY_KEYS: [&str; 5] = ["for", "when", "facts", "say", "recall"];

/// Adds all that can be drawn to a domain that has its goals.
pub fn read_situation(root: &Node, scope: &Scope<'_>, domain: &mut LiftedDomain) -> ReadResult<()> {
    let mut situation = Situation::default();
    let mut cost = 0.0;
    let mut schema = |key: &str, node: &Node, own_keys: &[&str]| {
        let schema =
            scope.backstory(key, node.allow(&[&BACKSTORY_KEYS[..], &SIGHT_KEYS, own_keys].concat())?)?;
        cost += schema.cost;
        if cost > MAX_COST && cost - schema.cost <= MAX_COST {
            return Err(node.error(format!(
                "with this, the premises and backstories test more conditions than the limit of {MAX_COST}"
            )));
        }
        Ok(schema)
    };
    let premises = each_entry(root, "premises", MAX_SECTION, |key, node| {
        let backstory = schema(key, node, &["about", "weight", "titles", "beats", "goals"]);
        read_premise(key, node, backstory, scope, domain)
    });
    domain.premises = premises;
    situation.backstories = each_entry(root, "backstory", MAX_SECTION, |key, node| {
        node.require("facts").and_then(|_| schema(key, node, &["chance", "every"]))
    });
    // Until a situation is drawn, the domain has the backstories that every story has.
    let certain = situation.backstories.iter().filter(|schema| schema.is_certain());
    domain.backstories = certain.map(|schema| ground_facts(scope.domain, schema, Vec::new())).collect();

    for (id, node) in entity_nodes(root, domain) {
        let (key, kind) = (&domain.entities[id].key, domain.entities[id].kind);
        let starts = read_starts(node, kind, domain)?;
        let own = |key: &str| unless_attribute(node, key, kind, domain);
        if is_plot_key(key) && (starts.len() > 1 || own("draws").is_some()) {
            node.note(SyntaxError::ReservedName(key.clone()));
        }
        situation.starts.extend((starts.len() > 1).then_some((id, starts)));
        if own("always").is_some() && root.mistakes().note(node.flag("always")) == Some(true) {
            situation.always.push(id);
        }
    }
    let pins = pin_nodes(root.section("pins")?, "");
    (situation.cast, (situation.draws, situation.takers), situation.pins) = all!(
        root.get("cast").map(|size| size.whole(1, MAX_ENTITIES as i32).map(|size| size as usize)).transpose(),
        read_draws(root, domain),
        pins.iter().map(|(key, node)| Ok((key.clone(), pin_value(node)?))).collect::<ReadResult<Vec<_>>>(),
    )?;
    domain.situation = Arc::new(situation);
    if root.mistakes().any() || domain.goals.is_empty() { Ok(()) } else { check_pins(&pins, domain) }
}

fn read_premise(
    key: &str,
    node: &Node,
    backstory: ReadResult<BackstorySchema>,
    scope: &Scope<'_>,
    domain: &LiftedDomain,
) -> ReadResult<Premise> {
    if is_none(key) {
        return Err(node.error(SyntaxError::ReservedName(key.to_owned())));
    }
    let inner = scope.with(node, "for")?;
    let goal = |text: &str| {
        let spec: GoalSpec = text.parse()?;
        domain.goal(&spec.goal).map(|goal| GoalSpec { goal: domain.goals[goal].name.clone(), ..spec })
    };
    let (backstory, about, weight, titles, beats, mut goals) = all!(
        backstory,
        node.text_or("about", ""),
        node.get("weight").map_or(Ok(1.0), |weight| weight.number(0.0, MAX_WEIGHT)),
        inner.templates(node.list("titles")),
        read_each(node.list("beats"), |beat| inner.conditions(beat.items())),
        read_each(node.list("goals"), |node| node.parsed(goal)),
    )?;
    let mut seen = std::collections::HashSet::new();
    goals.retain(|spec| seen.insert(spec.goal.clone()));
    Ok(Premise { key: key.to_owned(), about, weight, backstory, titles, beats, goals })
}

impl Scope<'_> {
    fn backstory(&self, key: &str, node: &Node) -> ReadResult<BackstorySchema> {
        if node.list("for").len() > MAX_PARAMS {
            return Err(node.error(format!("a premise or a backstory has {MAX_PARAMS} parameters at most")));
        }
        let inner = self.with(node, "for")?;
        let (when, chance, effects, say, recall, sight) = all!(
            inner.conditions(node.list("when")),
            node.get("chance").map_or(Ok(1.0), |chance| chance.number(0.0, 1.0)),
            read_each(node.list("facts"), |node| node.parsed(|text| inner.starting_fact(text))),
            inner.templates(node.list("say")),
            inner.templates(node.list("recall")),
            inner.sight(node),
        )?;
        let cost = GroundSize::before_draw(self.domain).of_conditions(&when);
        let is_for_every = node.flag("every")?;
        let bindings: f64 =
            inner.params.iter().map(|it| self.domain.all(it.of.kind).count() as f64).product();
        if is_for_every && (chance < 1.0 || bindings > MAX_BINDINGS) {
            return Err(node.error(format!(
                "a backstory with `every` has no `chance`, and at most {MAX_BINDINGS} ways to fill in its `for`"
            )));
        }
        let cost = if is_for_every { cost * bindings } else { cost };
        Ok(BackstorySchema {
            key: key.to_owned(),
            params: inner.params,
            when,
            cost,
            chance,
            is_for_every,
            effects,
            say,
            recall,
            sight,
        })
    }

    fn starting_fact(&self, text: &str) -> Result<Effect, SyntaxError> {
        let effect = self.effect(text)?;
        let kind = |term: &Term| match *term {
            Term::Param(index) => Some(self.params[index].of.kind),
            Term::Entity(id) => Some(self.domain.entities[id].kind),
            _ => None,
        };
        let is_declared = |name: &String| {
            self.domain.drawn_traits.iter().any(|it| it.0 == *name && Some(it.1) == kind(&effect.terms[0]))
        };
        match &effect.change {
            Change::Fact(_, false) => Err(SyntaxError::NotAFact),
            Change::Trait(name) if !is_declared(name) => Err(SyntaxError::UndeclaredTrait(name.clone())),
            _ => Ok(effect),
        }
    }
}

/// The pins of a table. TOML reads a key with dots, unless it is in quotes, as tables inside each other.
fn pin_nodes<'a>(table: &'a [(String, Node)], prefix: &str) -> Vec<(String, &'a Node)> {
    let pins = |(key, node): &'a (String, Node)| {
        if node.is_table() {
            pin_nodes(node.fields(), &format!("{prefix}{key}."))
        } else {
            vec![(format!("{prefix}{key}"), node)]
        }
    };
    table.iter().flat_map(pins).collect()
}

fn pin_value(node: &Node) -> ReadResult<String> {
    let item = |node: &Node| match node.value {
        Value::Number(number) => Ok(number.to_string()),
        _ => node.text().map(str::to_owned),
    };
    Ok(read_each(node.items(), item)?.join(", "))
}

/// Reports each pin that cannot be read, and then any that no situation fits.
fn check_pins(nodes: &[(String, &Node)], domain: &LiftedDomain) -> ReadResult<()> {
    let Some((_, first)) = nodes.first() else { return Ok(()) };
    if nodes.len() > MAX_PINS {
        return Err(first.error(format!("there are more pins than the limit of {MAX_PINS}")));
    }
    for ((key, value), (_, node)) in domain.situation.pins.iter().zip(nodes) {
        Pinned::read(domain, [(key, value)]).map_err(|cause| node.error(cause))?;
    }
    let Err(error) = draw(domain, &mut domain.clone(), &Demands::default(), 0, 0) else { return Ok(()) };
    let blamed = nodes.iter().find(|(own, _)| {
        matches!(&error, Error::InvalidPin { key, .. } | Error::ImpossiblePin { key, .. } if key.eq_ignore_ascii_case(own))
    });
    Err(blamed.map_or(first, |(_, node)| node).error(error))
}
