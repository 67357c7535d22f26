//! The domain language: its error messages, its limits, and the rewriting of a file.

use std::collections::BTreeMap;
use std::sync::Arc;

use rand::RngExt;

use super::fixtures::{PICNIC, built_in, read, settings, story};
use super::intentions::{BRIBE, RELIC, RUMOUR};
use crate::anytime::Run;
use crate::random::seeded;
use crate::story::formats::domain::built_in::BUILT_IN_DOMAINS;
use crate::story::formats::domain::write_settings::with_settings;
use crate::story::model::domain::Domain;
use crate::story::settings::{Method, Settings};
use crate::story::{Error, Request};

#[test]
fn each_mistake_in_a_domain_gets_its_line_and_the_nearest_name() {
    for (right, wrong, cause) in [
        (
            "believability = 0.9",
            "believabilty = 0.9",
            "there is no key `believabilty`; did you mean `believability`?",
        ),
        ("[goals]", "[gaols]", "did you mean `goals`?"),
        ("\"fed=2\"", "\"fedd=2\"", "there is no goal `fedd`; did you mean `fed`?"),
        ("at = \"home\", hunger", "at = \"hom\", hunger", "there is no place `hom`; did you mean `home`?"),
        ("unless = \"friends(", "unless = \"freinds(", "did you mean `friends`?"),
        ("{who} took {thing}", "{who} took {thnig}", "did you mean `thing`?"),
        ("{other.he}", "{other.hee}", "did you mean `he`?"),
        ("\"thing: food\"]\nwhen = \"t", "\"thing: fod\"]\nwhen = \"t", "did you mean `food`?"),
        ("not at(who, to)", "not at(to, who)", "`to` is of kind place, where `at` takes actor or item"),
        ("\"asleep(who)\"", "\"asleep(who, who)\"", "`asleep` takes 1 in its brackets, not 2"),
        ("hunger(other) > 0", "hunger(other)", "an attribute is followed by"),
        ("believability = 0.8", "believability = 8", "expected a number from 0 to 1"),
        ("hunger = 2 }", "hunger = 3 }", "expected a whole number from 0 to 2"),
        ("{who} slept.", "{who slept.", "a `{` has no `}`"),
        ("default-goals", "version = 4\ndefault-goals", "upgrade"),
        ("[items]", "[items", "]"),
        ("believability = 0.8", "believability = '0.8'", "from 0 to 1, without quotes"),
    ] {
        let line = PICNIC[..PICNIC.find(right).unwrap()].matches('\n').count() + 1;
        let error = read(&PICNIC.replacen(right, wrong, 1)).unwrap_err();
        assert!(error.line == Some(line) && error.cause.contains(cause), "{wrong}: {error}");
    }
}

#[test]
fn a_domain_that_would_ground_past_the_limit_is_refused_unground() {
    let crowd: String = (0..200).map(|number| format!("A{number} = {{ at = \"park\" }}\n")).collect();
    let text = PICNIC.replace("[items]", &format!("{crowd}[items]"));
    assert!(read(&text).unwrap_err().cause.contains("past the limit of 15000000"));

    let error = read(&format!("extends = 'crime'\ncast = 200\n[actors]\n{}", crowd.replace("park", "court")))
        .unwrap_err();
    assert!(
        error.file == "in.toml" && error.cause.starts_with("in the domain that it extends, crime"),
        "{error}"
    );
}

#[test]
fn only_the_cast_counts_towards_the_limit() {
    let crowd: String = (0..400).map(|number| format!("A{number} = {{ at = \"park\" }}\n")).collect();
    let domain =
        read(&format!("cast = 5\n{}", PICNIC.replace("[items]", &format!("{crowd}[items]")))).unwrap();
    let pins = BTreeMap::from([("cast".to_owned(), "400".to_owned())]);
    let request = Request::new(domain).settings(Settings { pins, ..settings(Method::Hybrid) });
    assert!(matches!(request.seed(1).run(), Err(Error::CastTooLarge { actors: 400 })));
}

#[test]
fn a_mutated_domain_is_refused_or_tells_a_story() {
    let mut told = 0;
    for seed in 0..1200 * crate::input::fuzz_factor() {
        let mut rng = seeded(seed, 0);
        let text = [PICNIC, BRIBE, RUMOUR, RELIC][seed as usize % 4];
        let mut words: Vec<&str> = text.split_inclusive(|letter: char| !letter.is_alphanumeric()).collect();
        let (at, from) = (rng.random_range(0..words.len()), rng.random_range(0..words.len()));
        let last = words[at].chars().last();
        words[at] = words[from..].iter().copied().find(|word| word.chars().last() == last).unwrap_or("");
        match read(&words.concat()) {
            Ok(domain) => {
                told += usize::from(
                    !story(&domain, &Settings { iterations: Some(12), ..settings(Method::Hybrid) }, seed)
                        .events
                        .is_empty(),
                )
            }
            Err(error) => assert!(error.line.is_some()),
        }
    }
    assert!(told > 50);
}

#[test]
fn a_domain_means_the_same_with_its_base_and_its_edits_written_in() {
    let large = built_in("crime-large");
    assert!(!large.source.text.contains("extends"));
    assert_eq!(format!("{:?}", read(&large.source.text).unwrap().lifted), format!("{:?}", large.lifted));

    let edits = Settings {
        goals: vec!["dead=3".parse().unwrap()],
        believe: BTreeMap::from([("kill".to_owned(), 0.5)]),
        cast: BTreeMap::from([("Bob".to_owned(), None), ("Rosa".to_owned(), Some("bar".to_owned()))]),
        ..settings(Method::Hybrid)
    };
    let saved = read(&with_settings(&large.source, &edits).unwrap()).unwrap();
    let mut expected = (*large.lifted).clone();
    let [bob, rosa, bar] = ["Bob", "Rosa", "bar"].map(|key| expected.find(key, None).unwrap());
    (expected.entities[bob].absent, expected.entities[rosa].start) = (true, Some(bar));
    expected.actions[large.lifted.action("kill").unwrap()].believability = 0.5;
    let always = &mut Arc::make_mut(&mut expected.situation).always;
    always.insert(always.partition_point(|&id| id < rosa), rosa);
    expected.default_goals = edits.goals;
    assert!(format!("{:?}", saved.lifted) == format!("{expected:?}"));
}

#[test]
fn every_built_in_domain_is_valid() {
    for (name, _) in BUILT_IN_DOMAINS {
        assert!(Domain::built_in(name).unwrap().goals().count() > 0, "{name}");
    }
    assert!(Domain::built_in("crim").unwrap_err().to_string().contains("did you mean `crime`?"));
}

#[test]
fn independent_mistakes_are_all_reported_in_order_and_none_twice() {
    let mistakes = [
        ("\"fed=2\"", "\"fedd=2\""),
        ("params = [\"who: actor\", \"to", "parms = [\"who: actor\", \"to"),
        ("{who} went", "{woh} went"),
        ("{who} ran", "{who ran"),
        ("\"thing: food\"]\nwhen = \"t", "\"thing: fod\"]\nwhen = \"t"),
        ("not friends(who, _)", "not fiends(who, _)"),
        ("believability = 0.3", "believability = 3"),
        ("{who} slept.", "{who.hee} slept."),
        ("[goals]", "[gaols]"),
        ("friends(one, other)", "friends(one)"),
    ];
    let text = mistakes.iter().fold(PICNIC.to_owned(), |text, (right, wrong)| text.replacen(right, wrong, 1));
    let lines = mistakes.map(|(right, _)| PICNIC[..PICNIC.find(right).unwrap()].matches('\n').count() + 1);
    let errors: Vec<_> = read(&text).unwrap_err().separated().collect();
    assert_eq!(errors.iter().flat_map(|error| error.line).collect::<Vec<_>>(), lines, "{errors:#?}");
}

#[test]
fn an_entry_that_fails_is_not_missed_elsewhere() {
    for (right, wrong) in [
        ("hunger(who) < 1", "hunger(who)"),
        ("[goals]", "[aims]"),
        ("crumbs = \"place\"", "crumbs = \"plaec\""),
        ("max = 2", "max = 0"),
        ("apple = { at = \"home\"", "apple = { at = \"hom\""),
        ("Ann = { pronouns = \"she\"", "Ann = { pronouns = \"sh\""),
    ] {
        let errors: Vec<_> = read(&PICNIC.replacen(right, wrong, 1)).unwrap_err().separated().collect();
        assert_eq!(errors.len(), 1, "{errors:#?}");
    }
}

#[test]
fn the_list_of_mistakes_stops_at_fifty() {
    let goals: String = (0..400).map(|number| format!("g{number} = {{ when = 'x()' }}\n")).collect();
    let errors: Vec<_> = read(&format!("{PICNIC}{goals}")).unwrap_err().separated().collect();
    assert_eq!(errors.len(), 51);
    assert_eq!(errors[50].to_string(), "in.toml: there are more mistakes than these 50");
}
