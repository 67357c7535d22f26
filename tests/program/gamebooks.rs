//! `story generate --branches`, checked on the graph that `--json` prints.

use std::collections::{BTreeSet, HashSet};

use serde_json::Value;

use crate::common::{User, column};

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// A way through: the labels of its real choices, and its verdict.
type Way = (Vec<String>, String);

fn ways_from(passages: &[Value], index: usize, chosen: &[String]) -> Vec<Way> {
    let links = list(&passages[index]["links"]);
    if links.is_empty() {
        return vec![(chosen.to_vec(), passages[index]["verdict"].to_string())];
    }
    let follow = |link: &Value| {
        let label = (links.len() > 1).then(|| link["label"].as_str().unwrap().to_owned());
        let chosen: Vec<String> = chosen.iter().cloned().chain(label).collect();
        ways_from(passages, link["to"].as_u64().unwrap() as usize, &chosen)
    };
    links.iter().flat_map(follow).collect()
}

/// Checks what holds of every gamebook, and returns its ways.
fn sound_ways(book: &Value) -> Vec<Way> {
    let passages = list(&book["passages"]);
    let mut entrances = vec![0; passages.len()];
    for (index, passage) in passages.iter().enumerate() {
        let targets: Vec<usize> =
            list(&passage["links"]).iter().map(|it| it["to"].as_u64().unwrap() as usize).collect();
        assert!(targets.iter().all(|&to| to > index), "a cycle");
        assert_eq!(targets.iter().collect::<HashSet<_>>().len(), targets.len(), "two links to one passage");
        assert!(targets.is_empty() || passage["verdict"].is_null());
        targets.into_iter().for_each(|to| entrances[to] += 1);
    }
    assert!(entrances[1..].iter().all(|&count| count > 0), "a passage cannot be reached");
    for passage in passages {
        if let [only] = list(&passage["links"]) {
            assert!(entrances[only["to"].as_u64().unwrap() as usize] > 1, "two passages that should be one");
        }
    }
    assert_eq!(passages.iter().map(Value::to_string).collect::<HashSet<_>>().len(), passages.len());
    let ways = ways_from(passages, 0, &[]);
    assert_eq!(book["ways"], ways.len());
    ways
}

/// Every way to play `ferry.toml`, found with `story play`.
fn games_after(user: &User, choices: &str) -> Vec<Way> {
    let game = user.ok(&format!("story play ferry.toml --seed 1 --json --choose={choices}")).json();
    if game["ended"] == true {
        let texts = column(list(&game["turns"]), "text");
        return vec![(
            texts.iter().map(|it| it.as_str().unwrap().to_owned()).collect(),
            game["outcome"].to_string(),
        )];
    }
    let comma = if choices.is_empty() { "" } else { "," };
    (0..list(&game["choices"]).len())
        .flat_map(|next| games_after(user, &format!("{choices}{comma}{next}")))
        .collect()
}

#[test]
fn a_book_of_all_the_ways_has_exactly_the_games_that_can_be_played_and_joins_them() {
    let user = User::with_domains();
    let book = user.run("story generate ferry.toml --seed 1 --branches 19 --json");
    let book = book.complains(1, "found 18 of 19 ways").json();
    assert_eq!(BTreeSet::from_iter(sound_ways(&book)), BTreeSet::from_iter(games_after(&user, "")));
    let verdicts = column(list(&book["passages"]), "verdict");
    assert_eq!(
        verdicts.iter().filter(|verdict| !verdict.is_null()).count(),
        3,
        "each ending is written once"
    );
}

#[test]
fn one_way_is_the_sensible_one_and_a_second_brings_the_whole_last_decision() {
    let user = User::with_domains();
    let ways = |count: u32| {
        sound_ways(&user.ok(&format!("story generate ferry.toml --seed 1 --branches {count} --json")).json())
    };
    assert_eq!(ways(1), [(Vec::new(), r#"{"good":true,"text":"The cargo went to its owner."}"#.to_owned())]);
    assert_eq!(ways(2).into_iter().map(|(_, verdict)| verdict).collect::<HashSet<_>>().len(), 3);
}

#[test]
fn each_built_in_domain_gives_a_book_with_several_choices_on_a_way() {
    let user = User::new();
    for domain in ["crime", "detective", "fairy-tale"] {
        let book = user.ok(&format!("story generate {domain} --seed 1 --branches 8 --json")).json();
        let ways = sound_ways(&book);
        assert!(ways.len() >= 8 && ways.iter().any(|(choices, _)| choices.len() >= 3), "{domain}");
        assert!(ways.iter().any(|(_, verdict)| verdict.contains("\"good\":true")) || domain != "detective");
    }
}

#[test]
fn a_seed_gives_the_same_file_on_any_number_of_threads() {
    let user = User::with_domains();
    let line = "story generate murder.toml --seed 2 --branches 12";
    assert!(user.ok(&format!("{line} --threads 1 --out book.ink")).out.contains("Written to book.ink."));
    assert_eq!(user.ok(&format!("{line} --threads 3 --format ink")).out, user.read("book.ink"));
    assert!(!user.home().join("library/story").exists());
}

#[test]
fn a_saved_story_can_be_made_into_a_book() {
    let user = User::with_domains();
    user.ok("story generate ferry.toml --seed 1 --out story.json");
    let book =
        |line: &str| user.ok(&format!("story {line} --seed 1 --branches 4 --as ferrier --json")).json();
    assert_eq!(book("regenerate story.json"), book("generate ferry.toml"));
    user.run("story regenerate story.json --from 1 --branches 4 --json").complains(2, "cannot be used with");
}

#[test]
fn flags_that_conflict_or_do_nothing_are_refused() {
    let user = User::with_domains();
    let refuses = |flags: &str, words: &str| {
        user.run(&format!("story generate ferry.toml {flags}")).complains(2, words)
    };
    refuses("--branches 0 --json", "1..=1000");
    refuses("--branches 1001 --json", "1..=1000");
    refuses("--branches 2", "add --out FILE.twee");
    refuses("--branches 2 --out book.md", "twee, ink or json");
    refuses("--branches 2 --json --view all", "cannot be used with");
    refuses("--branches 2 --json --method exact", "cannot be used with");
    refuses("--branches 2 --json --as ferier", "did you mean `ferrier`?");
    refuses("--as ferrier", "add --branches");
    refuses("--view Idda", "did you mean `Ida`?");
}
