//! Mysteries, judged as a reader would judge them: by the text and the JSON alone.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;
use serde_json::{Value, json};

use crate::common::deduction::{Reader, fact_of, strings};
use crate::common::{User, toml_blocks};

fn index(value: &Value) -> usize {
    value.as_u64().unwrap() as usize
}

fn scene_texts(story: &Value) -> Vec<&str> {
    story["scenes"].as_array().unwrap().iter().map(|scene| scene["text"].as_str().unwrap()).collect()
}

/// Checks that the clues are told, and that they leave only the culprit, late enough.
fn assert_fair(story: &Value, domain: &toml::Table) {
    let (reader, mystery, seed) = (Reader { domain, story }, &story["mystery"], &story["seed"]);
    let (scenes, reveal, text) =
        (scene_texts(story), index(&mystery["reveal"]), story["text"].as_str().unwrap());
    assert_eq!(scenes.join("\n\n"), text);
    let events_of = |scene: usize| ["start", "end"].map(|it| index(&story["scenes"][scene]["events"][it]));
    for clue in mystery["clues"].as_array().unwrap() {
        let (event, scene) = (&story["events"][index(&clue["event"])], index(&clue["scene"]));
        let [start, end] = events_of(scene);
        assert!(scene < reveal && (start..end).contains(&index(&clue["event"])), "{seed}: {clue}");
        assert!(event["told"] == true && reader.may_show(event, &fact_of(clue)), "{seed}: {clue}");
        let span = index(&event["span"]["start"])..index(&event["span"]["end"]);
        assert!(span.len() > 10 && span.end <= scenes[scene].chars().count(), "{seed}: {clue}");
    }

    let culprit = mystery["culprit"].as_str().unwrap();
    assert_eq!(reader.left(&reader.facts(events_of(reveal)[0], true)), [culprit], "{seed}");
    let start_of = |scene: usize| scenes[..scene].iter().map(|it| it.len() + 2).sum::<usize>();
    let early = (0..scenes.len()).rfind(|&scene| 3 * start_of(scene) < text.len()).unwrap();
    let told_by = |event: &Value| start_of(early) + index(&event["span"]["start"]) < text.len() / 3;
    let [start, end] = events_of(early);
    let count =
        (start..end).rfind(|&it| !story["events"][it]["span"].is_null() && told_by(&story["events"][it]));
    assert!(reader.left(&reader.facts(count.map_or(start, |last| last + 1), true)).len() >= 3, "{seed}");
    assert!(start_of(reveal) as f64 >= 0.6 * text.len() as f64, "{seed}");

    let eliminations = mystery["eliminations"].as_array().unwrap();
    assert_eq!(eliminations.len() + 1, strings(&mystery["suspects"]).len(), "{seed}");
    assert!(names(story, culprit).iter().any(|name| scenes[reveal].contains(name)), "{seed}");
}

/// The names of an actor, the longest first.
fn names(story: &Value, key: &str) -> Vec<String> {
    let member = story["cast"].as_array().unwrap().iter().find(|member| member["key"] == key).unwrap();
    let mut names = strings(&member["names"]);
    names.sort_by_key(|name| std::cmp::Reverse(name.len()));
    names
}

/// Whether no suspect is named more often than the culprit in these scenes.
fn is_most_mentioned(story: &Value, scenes: &[&str]) -> bool {
    let mentions = |key: &str| {
        let marked = names(story, key).iter().fold(scenes.join(" "), |text, name| text.replace(name, "\0"));
        marked.matches('\0').count()
    };
    let own = mentions(story["mystery"]["culprit"].as_str().unwrap());
    strings(&story["mystery"]["suspects"]).iter().all(|key| mentions(key) <= own)
}

#[test]
fn thirty_detective_stories_are_fair_and_cannot_be_guessed() {
    let tell = |seed| User::new().ok(&format!("story generate detective --seed {seed} --json")).json();
    let stories: Vec<Value> = (1..31).into_par_iter().map(tell).collect();
    let domain: toml::Table = stories[0]["domain_text"].as_str().unwrap().parse().unwrap();
    let (mut culprits, mut guessed) = (BTreeMap::new(), 0);
    for story in &stories {
        assert_fair(story, &domain);
        let (reader, mystery) = (Reader { domain: &domain, story }, &story["mystery"]);
        let culprit = mystery["culprit"].as_str().unwrap();
        let events = story["events"].as_array().unwrap();
        assert!(reader.meeting("culprit", &reader.facts(events.len(), false)).iter().eq([culprit]));
        assert!(reader.meeting("culprit", &reader.facts(events.len(), true)).is_empty(), "the crime is seen");
        assert!((3..=5).contains(&strings(&mystery["suspects"]).len()));
        *culprits.entry(culprit).or_insert(0) += 1;
        guessed += usize::from(is_most_mentioned(story, &scene_texts(story)[..index(&mystery["reveal"])]));
    }
    assert!(culprits.values().all(|&times| times <= 12) && guessed <= 14, "{culprits:?}, {guessed} guessed");
}

/// A user who has pasted the manual's blocks into `trifle.toml`.
fn with_trifle() -> User {
    let page = include_str!("../../docs/mysteries.md").split("## Reference").next().unwrap();
    let user = User::new();
    user.write("trifle.toml", toml_blocks(page));
    user
}

#[test]
fn the_manuals_mystery_is_fair_and_has_one_plot_from_every_side() {
    let user = with_trifle();
    let checked = user.ok("story check trifle.toml --json").json();
    assert_eq!(
        [&checked["warnings"], &checked["eliminations"]],
        [&json!([]), &json!(["too-short", "too-quiet"])]
    );
    let mut culprits = BTreeSet::new();
    for seed in 1..=8 {
        let story = user.ok(&format!("story generate trifle.toml --seed {seed} --json")).json();
        assert_fair(&story, &user.read("trifle.toml").parse().unwrap());
        let (mystery, scenes) = (&story["mystery"], scene_texts(&story));
        for elimination in mystery["eliminations"].as_array().unwrap() {
            assert!(
                scenes[index(&mystery["reveal"])]
                    .contains(elimination["text"].as_str().unwrap().trim_matches('"'))
            );
        }
        assert_eq!(scenes[index(&mystery["reveal"])].matches('"').count(), 4, "the reasons are one speech");
        let all = user.ok(&format!("story generate trifle.toml --seed {seed} --view all --json")).json();
        assert_eq!(all["mystery"]["culprit"], mystery["culprit"]);
        assert!(index(&all["mystery"]["reveal"]) < scene_texts(&all).len());
        let shown = user.ok(&format!("library show {} --json", story["name"].as_str().unwrap())).json();
        assert_eq!(shown["mystery"], *mystery);
        culprits.insert(mystery["culprit"].to_string());
    }
    assert_eq!(culprits.len(), 3);
}

#[test]
fn the_manuals_mystery_can_be_won_and_lost() {
    let user = with_trifle();
    let play = |wishes: &[&str]| {
        let (mut line, mut separator) = ("story play trifle.toml --seed 1 --json".to_owned(), " --choose ");
        for wish in wishes {
            let choices = strings(&user.ok(&line).json()["choices"]);
            let choice = choices.iter().position(|it| it.starts_with(wish));
            line += &format!("{separator}{}", choice.unwrap_or_else(|| panic!("{wish} in {choices:?}")));
            separator = ",";
        }
        user.ok(&line).json()
    };
    let guesses = ["Accuse Ada", "Accuse Ben", "Accuse Cy"].map(|accusation| play(&["Call", accusation]));
    let verdicts = guesses.each_ref().map(|game| game["outcome"]["text"].as_str().unwrap());
    assert_eq!(verdicts.iter().filter(|it| it.contains("wrong")).count(), 2, "{verdicts:?}");
    assert!(guesses.iter().all(|game| game["ended"] == true && game["mystery"]["eliminations"] == json!([])));

    let accusation = format!("Accuse {}", guesses[0]["mystery"]["culprit"].as_str().unwrap());
    let inquiry = ["Search", "Talk to Ada", "Talk to Ben", "Talk to Cy"];
    let unsolved = play(&inquiry);
    assert!(
        unsolved["mystery"].is_null() && unsolved["notebook"].as_array().unwrap().len() == 5,
        "{unsolved}"
    );
    // With nothing else left to do, everybody is called together without asking.
    let won = play(&[&inquiry[..], &[&accusation]].concat());
    assert_eq!(won["outcome"]["text"], "You proved it.");
}

#[test]
fn the_manuals_mystery_keeps_its_secret_from_the_innocent_and_is_proved_in_a_gamebook() {
    let user = with_trifle();
    for key in ["Ada", "Ben", "Cy"] {
        let story = user.ok(&format!("story generate trifle.toml --seed 1 --view {key} --json")).json();
        assert_eq!(story["text"].as_str().unwrap().contains("had eaten"), story["mystery"]["culprit"] == key);
    }
    assert!(
        user.ok("story generate trifle.toml --seed 1 --branches 1 --format ink")
            .out
            .contains("You proved it.")
    );
}

#[test]
fn a_clue_that_the_sleuth_misses_makes_the_mystery_unfair() {
    let user = with_trifle();
    let missed = r#"effects = "seen-short(who)", unnoticed = "sleuth(viewer)","#;
    user.write("trifle.toml", user.read("trifle.toml").replace(r#"effects = "seen-short(who)","#, missed));
    let story = user.run("story generate trifle.toml --seed 1 --json").complains(1, "no fair mystery").json();
    assert_eq!(
        (strings(&story["mystery"]["left"]).len(), &story["mystery"]["flaws"][0]),
        (2, &json!("undecided"))
    );
    assert!(user.ok("story check trifle.toml").err.contains("the mystery is not fair with the seeds 1 to 3"));
    let table =
        user.ok("bench story --parts mystery --domain trifle.toml --json").json()["tables"][0].clone();
    assert_eq!([&table["rows"][0][1], &table["rows"][1][1]], ["30", "0"]);
}

#[test]
fn a_story_without_a_mystery_says_so() {
    let story = User::with_domains().ok("story generate fair.toml --seed 1 --json").json();
    assert_eq!(story.get("mystery"), Some(&Value::Null));
}
