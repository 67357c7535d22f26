//! Files that extend a built-in domain, above all those that were written for an earlier version of it.

use std::fmt::Write;

use toml::{Table, Value};

use super::fixtures::{built_in, read, settings, story};
use crate::story::formats::domain::extension::released::ReleasedKeys;
use crate::story::model::domain::Domain;
use crate::story::model::formula::Param;
use crate::story::model::lifted::{Entity, LiftedDomain};
use crate::story::model::term::EntityKind;
use crate::story::settings::Method;

/// The built-in domains that have grown since version 1, each with a place of that version.
const GROWN: [(&str, &str); 2] = [("crime", "downtown"), ("fairy-tale", "mill")];

fn extended(name: &str, text: &str) -> Domain {
    read(&format!("extends = '{name}'\n{text}"))
        .unwrap_or_else(|error| panic!("{text}\n{:#?}", error.separated().take(5).collect::<Vec<_>>()))
}

fn entity<'a>(domain: &'a LiftedDomain, key: &str) -> &'a Entity {
    &domain.entities[domain.find(key, None).unwrap()]
}

fn drawn(domain: &Domain, seed: u64) -> LiftedDomain {
    settings(Method::Hybrid).drawn(&domain.lifted, seed, 0).unwrap().0
}

/// The keys that these sections of a built-in domain have gained since a version.
fn newer_keys(name: &str, version: i32, sections: &[&str]) -> Vec<String> {
    let table: Table = built_in(name).story_text.parse().unwrap();
    let released = ReleasedKeys::of(version, &[name]);
    let keys = sections.iter().filter_map(|section| table.get(*section)?.as_table()).flat_map(Table::keys);
    keys.filter(|key| sections.iter().all(|section| released.get(section, key).is_none())).cloned().collect()
}

/// How many texts a domain has, which falls if a part of it is dropped.
fn texts(domain: &Domain, sections: &[&str]) -> usize {
    fn count(value: &Value) -> usize {
        match value {
            Value::Array(items) => items.iter().map(count).sum(),
            Value::Table(table) => table.values().map(count).sum(),
            _ => usize::from(value.is_str()),
        }
    }
    let table: Table = domain.story_text.parse().unwrap();
    sections.iter().filter_map(|section| table.get(*section)).map(count).sum()
}

#[test]
fn the_built_in_domains_keep_their_version_1_keys() {
    let mut lost = Vec::new();
    for name in ["crime", "crime-large", "detective", "fairy-tale"] {
        let (domain, released) = (extended(name, ""), ReleasedKeys::of(1, &[name]));
        let (table, domain): (Table, _) = (domain.story_text.parse().unwrap(), &*domain.lifted);
        assert!(released.entries("actors").count() >= 5, "{name}");
        let kinds =
            |kinds: &[EntityKind]| kinds.iter().map(|kind| kind.name().to_owned()).collect::<Vec<_>>();
        let names = |params: &[Param]| params.iter().map(|param| param.name.clone()).collect::<Vec<_>>();
        for section in
            ["attributes", "facts", "places", "actors", "items", "backstory", "actions", "goals", "endings"]
        {
            for (key, old) in released.entries(section) {
                let is_kept = table[section].get(key).is_some_and(|_| match section {
                    "attributes" => domain
                        .attributes
                        .iter()
                        .any(|it| it.name == *key && kinds(it.kind.as_slice()) == *old),
                    "facts" => {
                        domain.facts.iter().any(|fact| fact.name == *key && kinds(&fact.kinds) == *old)
                    }
                    "actions" => names(&domain.actions[domain.action(key).unwrap()].params).starts_with(old),
                    "goals" => names(&domain.goals[domain.goal(key).unwrap()].params).starts_with(old),
                    "endings" => {
                        let params = table[section][key].get("for").map(Value::to_string).unwrap_or_default();
                        old.iter().all(|name| params.contains(&format!("\"{name}:")))
                    }
                    "backstory" => true,
                    _ => old.iter().all(|name| entity(domain, key).traits.contains(name)),
                });
                lost.extend((!is_kept).then(|| format!("{name}: {section}.{key} = {old:?}")));
            }
        }
    }
    assert!(lost.is_empty(), "{lost:#?}");
}

#[test]
fn an_older_file_may_define_every_name_that_its_base_has_gained() {
    const TOLD: [&str; 12] = [
        "actions",
        "goals",
        "endings",
        "backstory",
        "premises",
        "wants",
        "threads",
        "openings",
        "play",
        "parts",
        "outcomes",
        "notes",
    ];
    for (version, (name, place)) in [1, 2].into_iter().flat_map(|version| GROWN.map(|it| (version, it))) {
        let (base, released) = (built_in(name), ReleasedKeys::of(version, &[name]));
        let newer_keys = |sections: &[&str]| newer_keys(name, version, sections);
        let traits = base.lifted.entities.iter().flat_map(|entity| entity.traits.clone());
        let mut predicates = newer_keys(&["facts", "attributes", "counters", "traits", "details"]);
        predicates.extend(traits.filter(|it| !released.has_trait(it)));
        predicates.sort();
        predicates.dedup();
        let entities = newer_keys(&["places", "actors", "items", "details"]);
        let [actions, goals, backstories] = ["actions", "goals", "backstory"].map(|it| newer_keys(&[it]));
        let wants = if version == 2 { newer_keys(&["wants"]) } else { Vec::new() };

        // Each name becomes an item's trait, a fact of a place or an attribute of an item, in turn.
        for turn in 0..if version == 1 { 3 } else { 1 } {
            let mut text = format!("version = {version}\n");
            let own = |kind| predicates.iter().skip((kind + turn) % 3).step_by(3);
            writeln!(
                text,
                "facts.own-fact = []\nitems.own-item = {{ at = '{place}', traits = {:?} }}",
                own(0).collect::<Vec<_>>()
            )
            .unwrap();
            own(1).for_each(|it| writeln!(text, "facts.{it} = 'place'").unwrap());
            own(2).for_each(|it| writeln!(text, "attributes.{it} = {{ of = 'item', max = 3 }}").unwrap());
            let when: Vec<String> = (own(0).map(|it| format!("{it}(own-item)")))
                .chain(own(1).map(|it| format!("not {it}({place})")))
                .chain(own(2).map(|it| format!("{it}(own-item) < 2")))
                .collect();
            writeln!(text, "goals.own-goal.when = {when:?}").unwrap();
            let own_entities: Vec<_> =
                entities.iter().skip(turn).step_by(if version == 1 { 3 } else { 1 }).collect();
            own_entities
                .iter()
                .for_each(|it| writeln!(text, "items.{it} = {{ at = '{place}', name = 'mine' }}").unwrap());
            for it in &actions {
                writeln!(
                    text,
                    "actions.{it} = {{ params = 'own: place', believability = 0.5, say = 'Mine.' }}"
                )
                .unwrap();
            }
            goals.iter().for_each(|it| writeln!(text, "goals.{it}.when = 'own-fact()'").unwrap());
            backstories.iter().for_each(|it| writeln!(text, "backstory.{it}.facts = 'own-fact()'").unwrap());
            for it in &wants {
                writeln!(text, "wants.{it} = {{ for = 'own: actor', until = 'own-fact()', say = 'mine' }}")
                    .unwrap();
            }

            let domain = extended(name, &text);
            let own_texts =
                when.len() + 2 * actions.len() + goals.len() + backstories.len() + 3 * wants.len();
            assert_eq!(texts(&domain, &TOLD), texts(&base, &TOLD) + own_texts, "{name}");
            let (stored, domain) = (read(&domain.story_text).unwrap(), &domain.lifted);
            assert!(format!("{:?}", stored.lifted) == format!("{domain:?}"));
            assert!(own_entities.iter().all(|key| entity(domain, key).bare_name == "mine"));
            for action in actions.iter().map(|it| &domain.actions[domain.action(it).unwrap()]) {
                assert!(
                    action.params.len() == 1 && action.preconditions.is_empty() && action.reasons.is_empty()
                );
            }
            for (before, after) in base.lifted.actions.iter().zip(&domain.actions) {
                assert_eq!(before.reasons.len(), after.reasons.len(), "{}", before.name);
            }
        }
    }
}

#[test]
fn the_built_in_domains_keep_their_version_2_keys() {
    let listed: Table = include_str!("../../../stories/version-2-keys.toml").parse().unwrap();
    let mut lost = Vec::new();
    for (name, sections) in &listed {
        let domain = built_in(name);
        let table: Table = domain.story_text.parse().unwrap();
        let traits = domain.lifted.entities.iter().flat_map(|entity| &entity.traits);
        let traits: Vec<&String> = traits.chain(domain.lifted.drawn_traits.iter().map(|it| &it.0)).collect();
        for (section, entries) in sections.as_table().unwrap() {
            for (key, old) in entries.as_table().unwrap() {
                let is_kept = match section.as_str() {
                    "traits" => traits.contains(&key),
                    "actions" => domain.lifted.action(key).is_ok_and(|action| {
                        let params = domain.lifted.actions[action].params.iter();
                        params.map(|it| it.name.as_str()).eq(old
                            .as_array()
                            .unwrap()
                            .iter()
                            .flat_map(Value::as_str))
                    }),
                    _ => table[section].get(key).is_some(),
                };
                lost.extend((!is_kept).then(|| format!("{name}: {section}.{key} = {old}")));
            }
        }
    }
    assert!(listed.len() == 3 && lost.is_empty(), "{lost:#?}");
}

#[test]
fn older_extensions_of_detective_still_tell_stories_that_meet_their_goals() {
    let nephew = "actors.Tom = { pronouns = 'he', traits = 'suspect', at = 'study' }
        backstory.nephew = { facts = 'heir(Tom, Edmund)', say = '{Tom} had expectations.' }";
    let diary = "facts.read = 'actor'
        actions.examine-body.believability = 0
        [actions.read-diary]
        params = ['sleuth: detective', 'killer: suspect']
        when = ['on-the-case(sleuth)', 'killed(killer, _)', 'not read(killer)']
        effects = ['read(killer)', 'proof(killer) += 1']
        believability = 1
        say = '{sleuth} read the diary of {killer}.'";
    let planted = "default-goals = ['framed', 'case-solved']
        goals.framed = { for = 'who: any suspect', when = 'planted(who)' }";
    for (version, (text, told)) in [1, 2].into_iter().cycle().zip([
        (nephew, ""),
        (diary, "read the diary"),
        (planted, "things"),
        ("actors.Marsh = { name = 'Father Lane', short = 'Lane' }\nactors.Vane.absent = true", "Lane"),
        ("actions.unmask.say = '{killer} was the one.'", "was the one"),
    ]) {
        let domain = extended("detective", &format!("version = {version}\n{text}"));
        let story = story(&domain, &settings(Method::Hybrid), 1);
        assert!(story.unmet.is_empty() && story.text.contains(told), "{text}\n{}", story.text);
    }
}

#[test]
fn a_file_of_version_3_or_with_its_sections_extends_the_newer_detective() {
    let base = built_in("detective");
    for text in ["version = 3", "version = 2\n[notes]"] {
        assert!(extended("detective", text).actions().eq(base.actions()), "{text}");
    }
}

#[test]
fn a_choice_or_a_sight_that_no_longer_reads_is_left_out() {
    let own = "version = 3
        [actions.mourn]
        params = 'griever: citizen'
        when = []
        effects = []
        also = []
        say = '{griever} wept.'";
    let domain = extended("crime", own);
    let mourn = &domain.lifted.actions[domain.lifted.action("mourn").unwrap()];
    assert!(mourn.params.len() == 1 && mourn.choice.is_empty());
}

#[test]
fn part_of_an_entry_adjusts_the_bases() {
    for (name, _) in GROWN {
        let base = built_in(name);
        let text: String = base.actions().map(|it| format!("actions.{it}.believability = 0.125\n")).collect();
        let domain = extended(name, &text);
        assert!(domain.actions().eq(base.actions()));
        assert!(domain.lifted.actions.iter().all(|action| action.believability == 0.125));
    }
}

#[test]
fn what_a_version_1_file_names_is_not_drawn_anew() {
    let domain = extended(
        "crime",
        "openings = 'Nothing ever happened in Millbrook.'
        actors.Bob.name = 'Robert'
        actors.Zed = { at = 'alices-house', traits = 'citizen' }
        backstory.debt.say = '{Bob} was in debt to {Charlie}.'",
    );
    for seed in 0..10 {
        let domain = drawn(&domain, seed);
        for (key, name) in [("Bob", "Robert"), ("Zed", "Zed"), ("Alice", "Alice"), ("Charlie", "Charlie")] {
            assert!(
                entity(&domain, key).first_mention.contains(name) && !entity(&domain, key).absent,
                "{key}"
            );
        }
        assert_eq!(entity(&domain, "alices-house").name, "Alice's house");
        assert!(domain.details.iter().all(|detail| detail.name != "town" || detail.value == "Millbrook"));
        let owes = domain.facts.iter().position(|fact| fact.name == "owes").unwrap();
        let debt = (owes, ["Bob", "Charlie"].map(|key| domain.find(key, None).unwrap()).into());
        assert!(domain.backstories.iter().any(|backstory| backstory.facts.contains(&debt)));
    }
    let newer = extended("crime", "version = 2\nactors.Bob.name = 'Robert'");
    assert!((0..10).all(|seed| entity(&drawn(&newer, seed), "Bob").name == "Robert"));
}

#[test]
fn an_actor_of_the_file_has_no_namesake_in_the_base() {
    let domain = extended("crime", "actors.David = { at = 'court', traits = 'citizen' }");
    for seed in 0..10 {
        let domain = drawn(&domain, seed);
        let davids: Vec<_> =
            domain.entities.iter().filter(|it| it.name == "David").map(|it| &it.key).collect();
        assert_eq!(davids, ["David"]);
        assert_eq!(entity(&domain, "David-2").kind, EntityKind::Actor);
    }
}

#[test]
fn an_attribute_may_be_named_like_a_newer_key() {
    for (name, _) in GROWN {
        for (attribute, kind) in
            [("always", "actor"), ("draws", "actor"), ("plural", "item"), ("weight", "actor")]
        {
            let domain = extended(name, &format!("attributes.{attribute} = {{ of = '{kind}', max = 9 }}"));
            let domain = drawn(&domain, 0);
            let index = domain.attributes.iter().position(|it| it.name == attribute).unwrap();
            assert!(domain.entities.iter().all(|entity| entity.values[index] == 0), "{name}: {attribute}");
        }
    }
}

#[test]
fn version_1_extensions_still_tell_stories_that_meet_their_goals() {
    let crowd: String =
        (0..25).map(|it| format!("actors.A{it} = {{ at = 'court', traits = 'citizen' }}\n")).collect();
    let large =
        include_str!("../../../tests/fixtures/crime-large-version-1.toml").replace("extends = \"crime\"", "");
    let poison = "default-goals = ['poisoning', 'dead']
        facts.poisoned = ['actor', 'item']
        items.knife = { at = 'court', traits = 'toxin' }
        goals.poisoning = { for = 'who: any actor', when = 'poisoned(who, _)' }
        [actions.poison]
        params = ['who: citizen', 'other: citizen', 'dose: toxin']
        when = ['has(who, dose)', 'together(who, other)']
        effects = ['poisoned(other, dose)', 'dead(other)']
        believability = 0.9
        say = '{who} poisoned {other}.'";
    let duel = "[actions.kill]
        params = ['a: citizen', 'b: citizen']
        when = 'together(a, b)'
        effects = ['dead(b)', 'killed(a, b)', 'trace(here, a)']
        also = []
        rules = []
        say = '{a} shot {b} in a duel.'
        recall.killed = 'After the duel'
        titles = 'The duel'";
    let dragon = "default-goals = ['theft', 'dead', 'wedding']
        places.cave = {}
        actors.Dragon = { at = 'cave', traits = 'villain', pronouns = 'it' }
        actors.Ivan = { at = 'mill', traits = 'youth', pronouns = 'he' }
        actors.Giant.absent = true
        backstory.cave.facts = 'lair(Dragon, cave)'";
    let bases = ["crime", "crime", "crime", "crime", "fairy-tale", "fairy-tale"];
    for (base, text) in bases.into_iter().zip([&crowd, &large, poison, duel, dragon, "title = 'Mine'"]) {
        let story = story(&extended(base, text), &settings(Method::Hybrid), 1);
        assert!(story.unmet.is_empty(), "{text}\n{:?}", story.unmet);
    }
}

#[test]
fn a_mistake_of_the_extension_is_still_reported() {
    let error = read("extends = 'crime'\n[actions.kill]\nparams = ['a: actor']").unwrap_err();
    assert!(error.separated().any(|it| it.cause.starts_with("in the domain that it extends")));
    let errors: Vec<_> =
        read("extends = 'crime'\nactors.Bob.at = 'nowhere'").unwrap_err().separated().collect();
    assert!(errors.len() == 1 && errors[0].line == Some(2), "{errors:#?}");
}

#[test]
fn a_version_1_file_that_replaces_the_cast_gets_none_of_the_newer_actors() {
    let own =
        ["Ada", "Ben", "Cal"].map(|key| format!("{key} = {{ traits = 'citizen', at = 'court' }}\n")).concat();
    let left_out = ["Alice", "Bob", "Charlie"].map(|key| format!("{key}.absent = true\n")).concat();
    let domain = read(&format!("extends = 'crime'\n[actors]\n{left_out}{own}")).unwrap();
    for seed in 0..3 {
        let story = story(&domain, &settings(Method::Hybrid), seed);
        let is_its_own = |key: &str| ["Ada", "Ben", "Cal", "Sherlock", "Lestrade"].contains(&key);
        assert!(story.unmet.is_empty() && story.cast.iter().all(|it| is_its_own(&it.key)), "{}", story.text);
    }
}

#[test]
fn a_misspelt_key_of_the_base_gets_the_nearest_name() {
    let error = read("version = 2\nextends = 'crime'\n[actions.earthquak]\nbelievability = 0").unwrap_err();
    assert!(error.line == Some(3) && error.cause.contains("did you mean `earthquake`?"), "{error}");
}
