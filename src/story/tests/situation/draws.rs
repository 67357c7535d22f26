//! What a draw gives: its constraints, its spread and its cast.

use std::collections::BTreeSet;

use super::fixtures::{TOWN, cast, drawn, entity, facts, pinning, state, town};
use crate::story::model::event::NamedEvent;
use crate::story::model::lifted::Pronouns;
use crate::story::model::world::World;
use crate::story::settings::{Method, Pins, RecentPlot, Settings};
use crate::story::situation::{attempts, choices};
use crate::story::tests::fixtures::{PICNIC, built_in, read, settings, story, toml_blocks};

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
    let harbour = read(&toml_blocks(include_str!("../../../../docs/situations.md"))).unwrap();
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

#[test]
fn an_actor_of_any_pronouns_takes_those_of_the_first_entry() {
    let draws = "[draws]
        name.from = [{ name = 'Ida', pronouns = 'she' }, { name = 'Tom', pronouns = 'he' }]
        intro.from = [{ intro = 'was a widow', pronouns = 'she' }, { intro = 'was a widower', pronouns = 'he' }]";
    let text =
        PICNIC.replace("Ann = { pronouns = \"she\",", "Ann = { pronouns = 'any', draws = ['name', 'intro'],");
    let domain = read(&(text + draws)).unwrap();
    let described = |seed| {
        let (drawn, _) = settings(Method::Hybrid).drawn(&domain.lifted, seed, 0).unwrap();
        let ann = &drawn.entities[drawn.find("Ann", None).unwrap()];
        format!("{} {:?} {}", ann.name, ann.pronouns, ann.intro)
    };
    let seen: BTreeSet<String> = (0..12).map(described).collect();
    assert!(seen.iter().eq(["Ida She was a widow", "Tom He was a widower"]), "{seen:?}");
}
