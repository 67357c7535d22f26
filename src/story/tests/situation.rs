//! The draw: its constraints, its spread, its pins and its errors.

use std::collections::{BTreeMap, BTreeSet};

use super::fixtures::{PICNIC, built_in, read, settings, story};
use crate::story::error::Error;
use crate::story::formats::domain::write_settings::with_settings;
use crate::story::model::domain::Domain;
use crate::story::model::event::NamedEvent;
use crate::story::model::lifted::{Entity, LiftedDomain, Pronouns};
use crate::story::model::term::EntityKind;
use crate::story::model::world::World;
use crate::story::settings::{Method, Pins, RecentPlot, Settings};
use crate::story::situation::{attempts, choices};

const TOWN: &str = r#"version = 2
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

fn town() -> Domain {
    read(TOWN).unwrap()
}

fn pinning(pins: &[(&str, &str)]) -> Settings {
    let pins = pins.iter().map(|&(key, value)| (key.to_owned(), value.to_owned())).collect();
    Settings { pins, ..settings(Method::Hybrid) }
}

fn drawn(domain: &Domain, settings: &Settings, seed: u64) -> (LiftedDomain, Pins) {
    settings.drawn(&domain.lifted, seed, 0).unwrap()
}

fn entity<'a>(domain: &'a LiftedDomain, key: &str) -> &'a Entity {
    &domain.entities[domain.find(key, None).unwrap()]
}

fn cast(domain: &LiftedDomain) -> Vec<&Entity> {
    domain.entities.iter().filter(|it| it.kind == EntityKind::Actor && !it.absent).collect()
}

/// All that a draw can change.
fn state(domain: &LiftedDomain) -> String {
    let LiftedDomain { entities, attributes, details, backstories, premise, default_goals, .. } = domain;
    format!("{:?}", (entities, attributes, details, backstories, premise, default_goals))
}

fn facts(domain: &LiftedDomain, name: &str) -> Vec<Vec<usize>> {
    let all = domain.backstories.iter().flat_map(|backstory| &backstory.facts);
    all.filter(|fact| domain.facts[fact.0].name == name).map(|fact| fact.1.clone()).collect()
}

#[test]
fn every_draw_keeps_the_domains_constraints() {
    let town = town();
    for seed in 0..300 {
        let (domain, pins) = drawn(&town, &pinning(&[]), seed);
        let cast = cast(&domain);
        assert_eq!(cast.len(), 5);
        assert!(["Hal", "Gus"].iter().all(|key| !entity(&domain, key).absent), "always, and the only law");
        let initials: BTreeSet<char> = cast.iter().flat_map(|it| it.name.chars().next()).collect();
        assert_eq!(initials.len(), 5, "{pins:?}");
        for actor in cast.iter().filter(|it| it.traits.contains(&"citizen".to_owned())) {
            let is_she = ["Nora", "Nell", "Ida", "Una", "Vera", "Wren"].contains(&actor.name.as_str());
            assert_eq!(is_she, actor.pronouns == Pronouns::She);
            assert!(actor.first_mention.starts_with(&format!("{} ", actor.name)));
            let trade = actor.details[2].as_deref();
            assert_eq!(trade == Some("baker"), actor.traits.contains(&"early".to_owned()));
            assert!(trade != Some("judge") || ["Bea", "Dan"].contains(&actor.key.as_str()));
            assert!(actor.intro != "added" || actor.values[0] >= 2);
            assert!(
                trade != Some("baker") || actor.intro.starts_with(&format!("baked for {} and", pins["town"]))
            );
        }
        let trades = domain.entities.iter().filter(|it| it.details[2].is_some());
        assert!((4..=5).contains(&trades.count()), "six actors share five entries");
        assert_eq!(entity(&domain, "home").name, format!("{}'s house", entity(&domain, "Ann").name));

        for backstory in &domain.backstories {
            let mut named = backstory.facts.iter().flat_map(|fact| &fact.1).chain(&backstory.binding);
            assert!(named.all(|&id| !domain.entities[id].absent));
        }
        for mut pair in facts(&domain, "owes") {
            pair.sort_unstable();
            assert!(facts(&domain, "friends").contains(&pair));
        }
        let roles = &domain.backstories[0].binding;
        let role = |index: usize| &domain.entities[roles[index]];
        match domain.premises[domain.premise.unwrap()].key.as_str() {
            "inheritance" => {
                assert!(
                    ["Bea", "Dan"].contains(&role(0).key.as_str())
                        && !["Bea", "Dan"].contains(&role(1).key.as_str())
                );
                assert!(role(1).traits.contains(&"heir".to_owned()) && role(1).values[0] >= 1);
                assert_eq!((role(2).start, domain.attributes[1].start), (Some(roles[0]), 3));
                assert_eq!(facts(&domain, "believes forged"), [[roles[1], roles[0]]]);
            }
            "feud" => assert_eq!(domain.entities[role(0).start.unwrap()].key, "court"),
            _ => assert!(cast.iter().all(|it| !it.traits.contains(&"heir".to_owned()))),
        }
        let will = domain.find("will", None).unwrap();
        assert!(!domain.entities[domain.start_of(will).unwrap()].absent);
    }
}

#[test]
fn premises_roles_and_ties_are_spread_by_their_weights() {
    let town = town();
    let records: Vec<Pins> = (0..1600).map(|seed| drawn(&town, &pinning(&[]), seed).1).collect();
    // Each bound is about four standard deviations.
    let assert_share = |count: usize, total: usize, share: f64| {
        let (expected, spread) = (total as f64 * share, (total as f64 * share * (1.0 - share)).sqrt());
        assert!((count as f64 - expected).abs() < 4.0 * spread, "{count} of {total} for {share}");
    };
    let count = |key: &str, value: &str| {
        records.iter().filter(|it| it.get(key).is_some_and(|own| own == value)).count()
    };
    for (premise, share) in [("inheritance", 0.25), ("feud", 0.25), ("windfall", 0.5)] {
        assert_share(count("premise", premise), records.len(), share);
    }
    let repeats = records.windows(2).filter(|pair| pair[0]["premise"] == pair[1]["premise"]).count();
    // Independent draws would repeat a premise 37.5% of the time.
    assert!(repeats * 10 < records.len() * 3, "{repeats}");
    for actor in ["Ann", "Bea", "Cat", "Dan", "Eli", "Fox"] {
        assert_share(count("role.winner", actor), count("premise", "windfall"), 1.0 / 6.0);
    }
    assert_share(count("backstory.loan", "none"), records.len(), 0.5);
    assert_share(count("backstory.weather", "yes"), records.len(), 0.2);
    assert_share(count("Ann.at", "inn"), records.len(), 0.5);
    assert_share(count("Ann.trade", "clerk #3"), records.len(), 0.5);
    assert_share(count("town", "Coldby"), records.len(), 0.125);
}

#[test]
fn the_record_of_a_draw_gives_it_again_for_any_seed_and_in_any_letter_case() {
    let town = town();
    let mut steered = pinning(&[("Ann.name", "Zed {Quill}"), ("river", "the Nile"), ("cast", "6")]);
    steered.cast = BTreeMap::from([("Dan".to_owned(), None), ("Bea".to_owned(), Some("home".to_owned()))]);
    for seed in 0..120 {
        let asked = if seed % 3 == 0 { steered.clone() } else { pinning(&[]) };
        let (domain, pins) = asked.drawn(&town.lifted, seed, seed as usize % 7).unwrap();
        let again =
            Settings { pins: pins.clone(), ..asked.clone() }.drawn(&town.lifted, seed + 1000, 2).unwrap();
        assert_eq!((state(&again.0), &again.1), (state(&domain), &pins));
        if seed % 3 != 0 {
            let shouted =
                pins.iter().map(|(key, value)| (key.to_uppercase(), value.to_uppercase())).collect();
            assert_eq!(drawn(&town, &Settings { pins: shouted, ..asked }, 5).1, pins);
        }
    }
}

#[test]
fn any_part_of_a_record_can_be_pinned_under_another_seed() {
    let town = town();
    for seed in 0..60 {
        let (_, record) = drawn(&town, &pinning(&[]), seed);
        let step = 2 + seed as usize % 5;
        let pins: Pins = record.into_iter().skip(seed as usize % step).step_by(step).collect();
        let (_, result) = drawn(&town, &Settings { pins: pins.clone(), ..pinning(&[]) }, seed + 500);
        for (key, value) in pins.iter().filter(|(key, _)| !key.ends_with("variant")) {
            assert_eq!(&result[key], value, "{key} of {pins:?}");
        }
    }
}

#[test]
fn a_pin_disturbs_little_else() {
    let town = town();
    for seed in 0..40 {
        let (_, before) = drawn(&town, &pinning(&[]), seed);
        let changed = |key: &str, value: &str| -> Vec<String> {
            let (_, after) = drawn(&town, &pinning(&[(key, value)]), seed);
            before.keys().filter(|key| after.get(*key) != before.get(*key)).cloned().collect()
        };
        for key in ["premise", "town", "backstory.loan", "backstory.weather"] {
            assert_eq!(changed(key, &before[key]), [""; 0], "{key}");
        }
        let actor = before["cast"].split(", ").next().unwrap();
        let key = format!("{actor}.name");
        assert_eq!(changed(&key, "Zed"), [key.as_str()]);
        assert!(changed("backstory.weather", "yes").len() <= 1);
        assert!(changed("premise", "feud").iter().all(|key| !key.contains("name") && !key.contains("trade")));
    }
}

#[test]
fn a_pin_may_be_an_entry_or_the_users_own_text() {
    let pins = [
        ("ann.NAME", "{town} {a|b}"),
        ("Bea.name", "ida marsh"),
        ("Cat.trade", "diver"),
        ("town", "Old Sarum"),
    ];
    let (domain, _) = drawn(&town(), &pinning(&pins), 1);
    assert_eq!(entity(&domain, "home").name, "{town} {a|b}'s house");
    assert_eq!((&*entity(&domain, "Bea").first_mention, &*entity(&domain, "Bea").name), ("Ida Marsh", "Ida"));
    assert_eq!(
        (entity(&domain, "Cat").details[2].as_deref(), &*entity(&domain, "Cat").intro),
        (Some("diver"), "")
    );
    assert_eq!((domain.detail(0, None), domain.detail(1, None)), ("Old Sarum", "the river"));
    assert!(["Ann", "Bea", "Cat"].iter().all(|key| !entity(&domain, key).absent));
}

#[test]
fn attempts_go_through_every_premise_and_grow_more_generous() {
    let town = town();
    assert_eq!(attempts(&town.lifted), 3);
    let mut avoiding = pinning(&[]);
    let recent = |key: &str| RecentPlot { premise: Some(key.to_owned()), actions: Vec::new() };
    avoiding.avoid = vec![recent("feud"), recent("windfall"), recent("feud")];
    for seed in 0..30 {
        let at = |settings: &Settings, attempt| settings.drawn(&town.lifted, seed, attempt).unwrap().1;
        let premises =
            |settings: &Settings| [0, 1, 2].map(|attempt| at(settings, attempt)["premise"].clone());
        assert_eq!(BTreeSet::from(premises(&pinning(&[]))).len(), 3);
        assert_eq!(premises(&avoiding), ["inheritance", "windfall", "feud"]);
        let (first, late) = (at(&avoiding, 0), at(&avoiding, 90));
        assert!(["town", "Ann.name", "Fox.trade"].iter().all(|key| first[*key] == late[*key]));
        assert!(late["backstory.weather"] == "yes" && late["backstory.loan"] != "none");
    }
}

#[test]
fn the_settings_shape_the_cast() {
    let town = town();
    for seed in 0..40 {
        let mut asked = pinning(&[]);
        asked.cast = [("Bea", None), ("Dan", None), ("Ann", Some("home".to_owned()))]
            .map(|(key, at)| (key.to_owned(), at))
            .into();
        asked.keep = vec![NamedEvent { action: "pay".to_owned(), arguments: vec!["Fox".to_owned()] }];
        asked.goals = vec!["rich".parse().unwrap()];
        let (domain, pins) = drawn(&town, &asked, seed);
        assert_ne!(pins["premise"], "inheritance");
        assert!(["Ann", "Fox", "Eli", "Hal"].iter().all(|key| !entity(&domain, key).absent));
        assert!(entity(&domain, "Bea").absent && entity(&domain, "Dan").absent);
        assert_eq!(entity(&domain, "Ann").start, domain.find("home", None).ok());

        let size = |settings: &Settings| cast(&drawn(&town, settings, seed).0).len();
        assert_eq!(size(&Settings { goals: vec!["paid=3".parse().unwrap()], ..pinning(&[]) }), 7);
        assert_eq!([size(&pinning(&[("cast", "3")])), size(&pinning(&[("cast", "99")]))], [3, 8]);
        assert_eq!(drawn(&town, &pinning(&[("role.heir", "Cat")]), seed).1["premise"], "inheritance");
    }
    let citizens = ["Ann", "Bea", "Cat", "Dan", "Eli", "Fox"].map(|key| (key.to_owned(), None));
    let (domain, pins) = drawn(&town, &Settings { cast: citizens.into(), ..pinning(&[]) }, 0);
    assert_eq!((domain.premise, pins["premise"].as_str(), domain.backstories.len()), (None, "none", 0));
}

#[test]
fn a_premise_gives_its_goals_to_a_story_that_has_none() {
    let town = read(&TOWN.replace(r#"default-goals = "paid""#, "default-goals = []")).unwrap();
    let goal = |settings: &Settings| drawn(&town, settings, 0).0.default_goals[0].goal.clone();
    assert_eq!(goal(&pinning(&[("premise", "feud")])), "rich");
    assert_eq!(goal(&pinning(&[("premise", "windfall")])), "paid");
    assert_eq!(
        goal(&Settings { goals: vec!["paid".parse().unwrap()], ..pinning(&[("premise", "feud")]) }),
        "paid"
    );
}

#[test]
fn a_domain_with_nothing_to_draw_stays_as_it_is() {
    let picnic = read(PICNIC).unwrap();
    let (domain, pins) = pinning(&[]).drawn(&picnic.lifted, 9, 4).unwrap();
    assert_eq!(format!("{domain:?}"), format!("{:?}", picnic.lifted));
    assert!(pins.is_empty() && attempts(&domain) == 0 && choices(&picnic.lifted, &domain, &pins).is_empty());
}

#[test]
fn items_take_their_number_from_the_file_or_from_their_name() {
    let items = r#"[items]
keys = { at = "home" }
bunch = { name = "keys", a = "a bunch of keys", at = "home" }
gallows = { a = "a gallows", at = "home" }
fish = { plural = true, at = "home", intro = "were fresh" }
darts = { plural = false, at = "home" }"#;
    let domain = read(&PICNIC.replace("[items]", items)).unwrap();
    let forms = ["keys", "bunch", "gallows", "fish", "darts"].map(|key| entity(&domain.lifted, key));
    assert_eq!(
        forms.map(|it| (it.first_mention.as_str(), it.pronouns == Pronouns::They)),
        [
            ("some keys", true),
            ("a bunch of keys", true),
            ("a gallows", false),
            ("some fish", true),
            ("a darts", false)
        ]
    );
}

#[test]
fn a_bad_pin_is_an_error_that_names_what_would_do() {
    let town = town();
    let error = |pins: &[(&str, &str)]| pinning(pins).drawn(&town.lifted, 3, 0).unwrap_err();
    let long = "x".repeat(1001);
    for (pins, expected) in [
        (&[("premis", "feud")][..], "did you mean `premise`?"),
        (&[("Ann.trad", "x")], "did you mean `Ann.trade`?"),
        (&[("role.hair", "Ann")], "did you mean `role.heir`?"),
        (&[("premise", "fued")], "did you mean `feud`?"),
        (&[("role.heir", "Anne")], "did you mean `Ann`?"),
        (&[("Ann.at", "cort")], "did you mean `court`?"),
        (&[("cast", "0")], "a number of actors from 1 up"),
        (&[("cast", "Ann, inn")], "there is no actor `inn`"),
        (&[("backstory.loan", "Ann")], "a key for each of: debtor, lender"),
        (&[("backstory.weather", "maybe")], "`yes` or `none`"),
        (&[("Ann.trade.variant", "x")], "numbers from 1 up"),
        (&[("Ann.name", " ")], "a text of 1 to 1000 characters"),
        (&[("river", &long)], "a text of 0 to 1000 characters"),
        (&[("Ann.name", "Gus")], "`Ann` and `Gus` cannot both be called Gus"),
        (&[("premise", "feud"), ("role.heir", "Ann")], "`role.heir=Ann`; try `premise=inheritance`"),
        (&[("role.heir", "Bea")], "`role.heir=Bea`; try `role.heir="),
        (&[("role.elder", "inn")], "`role.elder=inn`; try `role.elder="),
        (
            &[("premise", "inheritance"), ("cast", "Ann, Cat")],
            "no situation was found with `premise=inheritance`",
        ),
        (&[("backstory.loan", "Ann, Ann")], "`backstory.loan=Ann, Ann`; try `backstory.loan="),
        (&[("backstory.friendship", "none"), ("backstory.loan", "yes")], "try `backstory.loan=none`"),
    ] {
        assert!(error(pins).to_string().contains(expected), "{pins:?}: {}", error(pins));
    }
    assert!(matches!(error(&[("role.heir", "Bea")]), Error::ImpossiblePin { .. }));
}

#[test]
fn a_mistake_in_what_is_drawn_is_reported_at_its_line() {
    for (right, wrong, expected) in [
        ("cast = 5", "cast = 0", "a whole number from 1 to 500"),
        ("heir = \"actor\"", "heir = \"actors\"", "did you mean `actor`?"),
        ("river = \"the river\"", "intro = \"x\"\nriver = \"y\"", "`intro` is a word of the language"),
        ("for = \"old\"", "for = \"olde\"", "did you mean `old`?"),
        ("weight = 3", "weight = -1", "a number from 0 to"),
        ("intro = \"added\"", "intro = \"{twon}\"", "did you mean `town`?"),
        ("intro = \"added\"", "intro = \"{Fox}\"", "is drawn later than this entry"),
        ("intro = \"added\"", "intro = \"{his.a}\"", "should look like `{his}`"),
        (
            "{ town = \"{Old |}Sarum\" }",
            "{ name = \"Sarum\" }",
            "for the story as a whole, which has no `name`",
        ),
        (
            "from = { name = \"{Ann's} house\", intro = \"smelt of {Ann.trade.a}\" }",
            "from = []",
            "from 1 to 2000 entries",
        ),
        ("inn = { name = \"the inn\" }", "inn = { draws = \"hom\" }", "did you mean `home`?"),
        ("will = { at = \"Eli\" }", "will = { at = [] }", "at least one place"),
        ("facts = \"storm()\"", "facts = \"not storm()\"", "takes no `not`"),
        ("facts = \"at(one, court)\"", "facts = \"old(one)\"", "only if [traits] declares it"),
        ("chance = 0.2", "chance = 2", "a number from 0 to 1"),
        ("goals = \"rich\"", "goals = \"ritch\"", "did you mean `rich`?"),
        ("[premises.windfall]", "[premises.none]", "`none` is a word of the language"),
        ("[traits]", "pins.premise = \"fued\"\n[traits]", "did you mean `feud`?"),
        ("[traits]", "pins.role.heir = \"Bea\"\n[traits]", "no situation was found with `role.heir=Bea`"),
    ] {
        let line = 1 + TOWN[..TOWN.find(right).unwrap()].matches('\n').count();
        let error = read(&TOWN.replacen(right, wrong, 1)).unwrap_err();
        assert!(error.cause.contains(expected) && error.line == Some(line), "{wrong}: {error}");
    }
    let shared = read(&TOWN.replace("will = { at", "will = { draws = \"home\", at")).unwrap_err();
    assert!(shared.to_string().contains("not for several of these"), "{shared}");
}

#[test]
fn a_saved_domain_keeps_its_pins_and_settings_override_them() {
    let town = town();
    let (domain, pins) = drawn(&town, &pinning(&[("role.heir", "Cat"), ("Ann.name", "Zed \"{Q}\"")]), 4);
    let save = |domain: &Domain, settings: &Settings| {
        read(&with_settings(&domain.source, settings).unwrap()).unwrap()
    };
    let saved = save(&town, &Settings { pins, ..pinning(&[]) });
    assert_eq!(state(&drawn(&saved, &pinning(&[]), 77).0), state(&domain));

    let mut moved = pinning(&[]);
    let other_start = if entity(&domain, "Ann").start == Some(0) { "inn" } else { "home" };
    moved.cast = [("Cat".to_owned(), None), ("Ann".to_owned(), Some(other_start.to_owned()))].into();
    moved.pins.insert("premise".to_owned(), "windfall".to_owned());
    let (after, _) = drawn(&save(&saved, &moved), &pinning(&[]), 0);
    assert!(entity(&after, "Cat").absent && !entity(&after, "Ann").absent);
    assert_eq!(entity(&after, "Ann").start, after.find(other_start, None).ok());

    let changed = pinning(&[("PREMISE", "windfall"), ("town", "Ely")]);
    for (_, pins) in [drawn(&saved, &changed, 0), drawn(&save(&saved, &changed), &pinning(&[]), 0)] {
        assert_eq!([&pins["premise"], &pins["town"], &pins["Ann.name"]], ["windfall", "Ely", "Zed \"{Q}\""]);
    }
}

#[test]
fn every_option_of_a_choice_can_be_pinned() {
    let town = town();
    for seed in 0..4 {
        let (domain, pins) = drawn(&town, &pinning(&[("premise", "inheritance")]), seed);
        let choices = choices(&town.lifted, &domain, &pins);
        assert_eq!([&choices[0].label, &choices[0].shown], ["Premise", "A will is about to be changed"]);
        assert_eq!(
            [&choices[2].label, &choices[2].shown],
            ["Heir", &entity(&domain, &pins["role.heir"]).name]
        );
        let trade = format!("{}: trade", choices[2].shown);
        assert!(
            choices.iter().any(|it| it.label == trade && it.is_text)
                && choices.iter().any(|it| it.label == "Loan")
        );
        for choice in choices.iter().filter(|choice| choice.key != "cast") {
            for (value, _) in &choice.options {
                let (_, result) = drawn(&town, &pinning(&[(&choice.key, value)]), seed);
                assert_eq!(&result[&choice.key], value);
            }
        }
    }
}

/// The last backstory always fits, so it is missing only if the draw has run out of effort before it.
#[test]
fn a_draw_that_cannot_succeed_gives_up_quickly() {
    let actors: String = (0..400).map(|index| format!("a{index} = {{ at = \"home\" }}\n")).collect();
    let roles = r#"for = ["a: actor", "b: actor", "c: actor", "d: actor", "e: actor", "f: actor"]"#;
    let never = format!("{roles}\nwhen = \"tied(a, f)\"\nfacts = \"tied(a, b)\"");
    let backstories_after = |hopeless: usize| {
        let sections: String = (0..hopeless)
            .map(|it| format!("[premises.p{it}]\n{never}\n[backstory.b{it}]\n{never}\n"))
            .collect();
        let text = format!(
            "[facts]\ntied = [\"actor\", \"actor\"]\n[places]\nhome = {{}}\n[actors]\n{actors}{sections}\
             [backstory.last]\nfor = \"who: actor\"\nchance = 0.999\nfacts = \"tied(a2, who)\"\n\
             [actions.tie]\nparams = \"who: actor\"\neffects = \"tied(who, a0)\"\nbelievability = 1\nsay = \"x\"\n\
             [goals.tied]\nwhen = \"tied(a1, a0)\""
        );
        let (result, _) = drawn(&read(&text).unwrap(), &pinning(&[]), 0);
        assert!(result.premise.is_none());
        result.backstories.len()
    };
    assert_eq!([1, 200].map(backstories_after), [1, 0]);
}

#[test]
fn the_draws_of_the_built_in_domains_replay_and_have_every_premise() {
    for name in ["crime", "crime-large", "detective", "fairy-tale"] {
        let original = built_in(name);
        let mut premises = BTreeSet::new();
        for attempt in 0..attempts(&original.lifted).max(1) {
            let (domain, pins) = pinning(&[]).drawn(&original.lifted, 1, attempt).unwrap();
            assert_eq!(state(&drawn(&original, &Settings { pins, ..pinning(&[]) }, 2).0), state(&domain));
            premises.extend(domain.premise);
        }
        let weighted = original.lifted.premises.iter().filter(|premise| premise.weight > 0.0);
        assert_eq!(premises.len(), weighted.count(), "{name}");
    }
}

#[test]
fn the_manuals_example_gives_different_stories_that_meet_the_goal() {
    let blocks = include_str!("../../../docs/situations.md").split("```toml\n").skip(1);
    let harbour = read(&blocks.filter_map(|block| block.split("```").next()).collect::<String>()).unwrap();
    let stories: Vec<_> = (0..8).map(|seed| story(&harbour, &pinning(&[]), seed)).collect();
    assert!(stories.iter().all(|story| story.unmet_goals().is_empty() && !story.text().contains("Ann")));
    assert_eq!(stories.iter().map(|story| story.text()).collect::<BTreeSet<_>>().len(), 8);
    assert!(
        ["sank it", "diary"].iter().all(|words| stories.iter().any(|story| story.text().contains(words)))
    );
}

#[test]
fn a_backstory_with_every_holds_for_all_whom_it_fits() {
    let neighbours =
        "[backstory.neighbours]\nfor = ['one: actor', 'other: actor']\nwhen = 'together(one, other)'\n";
    let text = format!("{}{neighbours}every = true\nfacts = 'friends(one, other)'\n", PICNIC);
    let (domain, pins) = settings(Method::Hybrid).drawn(&read(&text).unwrap().lifted, 1, 0).unwrap();
    // Bo and Cy are both in the park, beside the old friends Ann and Bo.
    assert_eq!((World::new(&domain).count(&domain.goals[1]), pins.len()), (2, 0));
    assert!(read(&format!("{text}chance = 0.5")).unwrap_err().cause.contains("has no `chance`"));
}
