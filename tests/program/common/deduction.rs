//! Elimination over a story's told facts, from nothing but its JSON and the TOML of its domain.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;
use toml::Table;

/// A fact's name, and then its arguments.
pub type Fact = Vec<String>;
type Binding = BTreeMap<String, String>;

fn items(value: Option<&toml::Value>) -> Vec<&toml::Value> {
    value.map_or(Vec::new(), |it| it.as_array().map_or(vec![it], |list| list.iter().collect()))
}

fn texts<'a>(table: &'a toml::Value, key: &str) -> Vec<&'a str> {
    items(table.get(key)).into_iter().map(|it| it.as_str().unwrap()).collect()
}

fn param_names(table: &toml::Value, key: &str) -> Vec<String> {
    texts(table, key).iter().map(|it| it.split(':').next().unwrap().trim().to_owned()).collect()
}

pub fn strings(list: &Value) -> Vec<String> {
    list.as_array().unwrap().iter().map(|it| it.as_str().unwrap().to_owned()).collect()
}

/// `name(a, b)` as a fact, with the parameters filled in.
fn filled(call: &str, binding: &Binding) -> Fact {
    let words = call.split(['(', ',', ')']).map(str::trim).filter(|word| !word.is_empty());
    let fill =
        |(at, word): (usize, &str)| binding.get(word).filter(|_| at > 0).map_or(word, |it| it).to_owned();
    words.enumerate().map(fill).collect()
}

/// Whether a fact fits a pattern, in which the words of `open` stand for anything.
fn fits(pattern: &Fact, fact: &Fact, open: &[String]) -> bool {
    let is_open = |word: &String| word == "_" || word.starts_with("any ") || open.contains(word);
    pattern.len() == fact.len() && pattern.iter().zip(fact).all(|(word, own)| word == own || is_open(word))
}

/// The two sides of the first `word` that stands outside all brackets.
fn split<'a>(text: &'a str, word: &str) -> Option<(&'a str, &'a str)> {
    let is_outside = |&at: &usize| text[..at].matches('(').count() == text[..at].matches(')').count();
    let at = text.match_indices(word).map(|it| it.0).find(is_outside)?;
    Some((&text[..at], &text[at + word.len()..]))
}

pub struct Reader<'a> {
    pub domain: &'a Table,
    pub story: &'a Value,
}

impl Reader<'_> {
    fn events(&self) -> &[Value] {
        self.story["events"].as_array().unwrap()
    }

    fn action(&self, event: &Value) -> (&toml::Value, Binding) {
        let action = &self.domain["actions"][event["action"].as_str().unwrap()];
        (action, param_names(action, "params").into_iter().zip(strings(&event["arguments"])).collect())
    }

    /// Whether an event's action has the fact among its effects, or among those of an `also`.
    pub fn may_show(&self, event: &Value, fact: &Fact) -> bool {
        let (action, binding) = self.action(event);
        items(action.get("also")).into_iter().chain([action]).any(|part| {
            let open = [param_names(part, "for"), vec!["here".to_owned()]].concat();
            texts(part, "effects").iter().any(|effect| fits(&filled(effect, &binding), fact, &open))
        })
    }

    /// The facts after the first `count` events, or after those of them that are told. Whether an `also` applied
    /// depends on the whole world, so that is taken from the story's clues, which the caller must have checked.
    pub fn facts(&self, count: usize, only_told: bool) -> BTreeSet<Fact> {
        let mut facts = BTreeSet::new();
        for (index, event) in self.events()[..count].iter().enumerate() {
            let (action, binding) = self.action(event);
            for effect in texts(action, "effects").into_iter().filter(|_| !only_told || event["told"] == true)
            {
                match effect.strip_prefix("not ") {
                    Some(undone) => facts.retain(|fact| !fits(&filled(undone, &binding), fact, &[])),
                    None => drop(facts.insert(filled(effect, &binding))),
                }
            }
            let clues = self.story["mystery"]["clues"].as_array().unwrap().iter();
            let of_an_also = clues.filter(|clue| clue["event"] == index && action.get("also").is_some());
            facts.extend(of_an_also.map(fact_of));
        }
        facts
    }

    /// The suspects of whom no elimination holds.
    pub fn left(&self, facts: &BTreeSet<Fact>) -> Vec<String> {
        let is_ruled_out = |suspect: &String| {
            self.domain["eliminations"].as_table().unwrap().values().any(|rule| {
                let params = param_names(rule, "for");
                let binding = Binding::from([(params[0].clone(), suspect.clone())]);
                self.some(&params[1..], &texts(rule, "when"), &binding, facts)
            })
        };
        strings(&self.story["mystery"]["suspects"]).into_iter().filter(|it| !is_ruled_out(it)).collect()
    }

    /// The actors who meet a condition of `[mystery]`.
    pub fn meeting(&self, key: &str, facts: &BTreeSet<Fact>) -> BTreeSet<String> {
        let rules = &self.domain["mystery"];
        let binding = |actor: &String| Binding::from([(param_names(rules, "for").remove(0), actor.clone())]);
        let actors = self.domain["actors"].as_table().unwrap().keys();
        actors.filter(|actor| self.some(&[], &texts(rules, key), &binding(actor), facts)).cloned().collect()
    }

    /// Whether the conditions hold with some further entities for `params`, each of which is in some fact.
    fn some(&self, params: &[String], when: &[&str], binding: &Binding, facts: &BTreeSet<Fact>) -> bool {
        let Some((first, rest)) = params.split_first() else {
            return when.iter().all(|text| self.holds(text, binding, facts));
        };
        let entities: BTreeSet<&String> = facts.iter().flat_map(|fact| &fact[1..]).collect();
        entities.into_iter().filter(|id| binding.values().all(|bound| bound != *id)).any(|id| {
            let mut binding = binding.clone();
            binding.insert(first.clone(), id.clone());
            self.some(rest, when, &binding, facts)
        })
    }

    fn holds(&self, text: &str, binding: &Binding, facts: &BTreeSet<Fact>) -> bool {
        let (text, holds) = (text.trim(), |part| self.holds(part, binding, facts));
        if let Some((one, other)) = split(text, " or ") {
            holds(one) || holds(other)
        } else if let Some((one, other)) = split(text, " and ") {
            holds(one) && holds(other)
        } else if let Some(negated) = text.strip_prefix("not ") {
            !holds(negated)
        } else if let Some(inside) = text.strip_prefix('(') {
            holds(&inside[..inside.len() - 1])
        } else if let Some((param, body)) = text.strip_prefix("some(").and_then(|it| it.split_once(',')) {
            let name = param.split(':').next().unwrap().to_owned();
            self.some(&[name], &[&body[..body.len() - 1]], binding, facts)
        } else {
            let pattern = filled(text, binding);
            // The reader is not told whom the seed gave a trait, and so applies such a rule to anybody.
            let is_trait = self.domain["traits"].get(&pattern[0]).is_some();
            assert!(is_trait || self.domain["facts"].get(&pattern[0]).is_some(), "`{text}` is no fact");
            is_trait || facts.iter().any(|fact| fits(&pattern, fact, &[]))
        }
    }
}

pub fn fact_of(clue: &Value) -> Fact {
    [vec![clue["fact"].as_str().unwrap().to_owned()], strings(&clue["arguments"])].concat()
}
