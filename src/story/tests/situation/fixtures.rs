//! A domain that uses everything that can be drawn, and ways to look at a draw.

use crate::story::model::domain::Domain;
use crate::story::model::lifted::{Entity, LiftedDomain};
use crate::story::model::term::EntityKind;
use crate::story::settings::{Method, Pins, Settings};
use crate::story::tests::fixtures::{read, settings};

pub const TOWN: &str = r#"version = 2
cast = 5
default-goals = "paid"
[traits]
heir = "actor"
[details]
town = "Millbrook"
river = "the river"
trade = { of = "actor", default = "neighbour" }
[attributes]
anger = { of = "actor", max = 3 }
[counters]
day = { max = 5, start = 1 }
[facts]
owes = ["actor", "actor"]
paid = "actor"
friends = { of = ["actor", "actor"], mutual = true }
forged = { of = "actor", private = true }
storm = []
[draws.town]
from = [{ town = "{Ash|Cold}{ford|by}", river = "the {Lode|Wend}" }, { town = "{Old |}Sarum" }]
[draws.name]
from = [
  { name = "Nora Pike", short = "Nora", pronouns = "she" },
  { name = "Nell Reed", short = "Nell", pronouns = "she" },
  { name = "Ida {Moss|Marsh}", short = "Ida", pronouns = "she" },
  { name = "Una Frost", short = "Una", pronouns = "she" },
  { name = "Vera Holt", short = "Vera", pronouns = "she" },
  { name = "Wren Cole", short = "Wren", pronouns = "she" },
  { name = "Tom Hale", short = "Tom", pronouns = "he" },
  { name = "Tom Yates", short = "Tom", pronouns = "he" },
  { name = "Sam Orr", short = "Sam", pronouns = "he" },
  { name = "Rex Dunn", short = "Rex", pronouns = "he" },
  { name = "Joe Birch", short = "Joe", pronouns = "he" },
  { name = "Max Webb", short = "Max", pronouns = "he" },
]
[draws.trade]
from = [
  { trade = "baker", intro = "baked for {town} and {slept badly|kept {his} {own |}counsel}", traits = "early" },
  { trade = "clerk", intro = "added", anger = 2 },
  { trade = "clerk", intro = "copied", weight = 3 },
  { trade = "judge", intro = "was {trade} of {town}", for = "old" },
  { trade = "{tin|gold}smith" },
]
[draws.home]
from = { name = "{Ann's} house", intro = "smelt of {Ann.trade.a}" }
[places]
home = { draws = "home" }
inn = { name = "the inn" }
court = { name = "the court", intro = "was cold" }
[actors]
Ann = { pronouns = "she", at = ["home", "inn"], traits = "citizen", draws = ["name", "trade"] }
Bea = { pronouns = "she", at = ["inn", "court"], traits = ["citizen", "old"], draws = ["name", "trade"] }
Cat = { pronouns = "she", at = "inn", traits = "citizen", draws = ["name", "trade"] }
Dan = { pronouns = "he", at = "inn", traits = ["citizen", "old"], draws = ["name", "trade"] }
Eli = { pronouns = "he", at = "home", traits = "citizen", draws = ["name", "trade"] }
Fox = { pronouns = "he", at = "court", traits = "citizen", draws = ["name", "trade"] }
Gus = { pronouns = "he", at = "court", traits = "law" }
Hal = { pronouns = "he", at = "inn", always = true }
[items]
keys = { at = ["Cat", "court"] }
will = { at = "Eli" }
[premises.inheritance]
about = "A will is about to be changed"
for = ["elder: old", "heir: citizen", "paper: item"]
when = "not old(heir)"
facts = ["heir(heir)", "has(elder, paper)", "anger(heir) += 1", "day() = 3", "believes(heir, forged(elder))"]
say = "{elder} sent for the lawyer."
[premises.feud]
for = ["one: citizen", "other: citizen"]
when = "together(one, other)"
facts = "at(one, court)"
say = "{one} and {other} fell out."
goals = "rich"
[premises.windfall]
weight = 2
for = "winner: citizen"
say = "{winner} won."
[backstory.friendship]
for = ["a: citizen", "b: citizen"]
facts = "friends(a, b)"
[backstory.loan]
for = ["debtor: citizen", "lender: citizen"]
when = "friends(debtor, lender)"
chance = 0.5
facts = "owes(debtor, lender)"
[backstory.weather]
chance = 0.2
facts = "storm()"
[backstory.school]
facts = "friends(Hal, Fox)"
[actions.pay]
params = "who: citizen"
effects = "paid(who)"
believability = 0.9
say = "{who} paid."
[actions.fine]
params = ["who: law", "other: heir"]
effects = "paid(other)"
believability = 0.5
say = "{who} fined {other}."
[goals]
paid = { for = "who: actor", when = "paid(who)" }
rich = { when = "not paid(Eli)" }
"#;

pub fn town() -> Domain {
    read(TOWN).unwrap()
}

pub fn pinning(pins: &[(&str, &str)]) -> Settings {
    let pins = pins.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect();
    Settings { pins, ..settings(Method::Hybrid) }
}

pub fn drawn(domain: &Domain, settings: &Settings, seed: u64) -> (LiftedDomain, Pins) {
    settings.drawn(&domain.lifted, seed, 0).unwrap()
}

pub fn entity<'a>(domain: &'a LiftedDomain, key: &str) -> &'a Entity {
    &domain.entities[domain.find(key, None).unwrap()]
}

pub fn cast(domain: &LiftedDomain) -> Vec<&Entity> {
    domain.entities.iter().filter(|it| it.kind == EntityKind::Actor && !it.absent).collect()
}

/// All that a draw can change.
pub fn state(domain: &LiftedDomain) -> String {
    let LiftedDomain { entities, attributes, details, backstories, premise, default_goals, .. } = domain;
    format!("{:?}", (entities, attributes, details, backstories, premise, default_goals))
}

pub fn facts(domain: &LiftedDomain, name: &str) -> Vec<Vec<usize>> {
    let all = domain.backstories.iter().flat_map(|backstory| &backstory.facts);
    all.filter(|fact| domain.facts[fact.0].name == name).map(|fact| fact.1.clone()).collect()
}
