//! Pins: the record of a draw, and the choices that a user fixes.

use std::collections::BTreeMap;

use super::fixtures::{drawn, entity, pinning, state, town};
use crate::story::formats::domain::write_settings::with_settings;
use crate::story::model::domain::Domain;
use crate::story::settings::{Pins, Settings};
use crate::story::situation::choices;
use crate::story::tests::fixtures::read;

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
