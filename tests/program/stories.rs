//! `treewright story`, as a script would use it.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::common::{User, column, toml_blocks};
use serde_json::{Value, json};

const QUICK: &str = "story generate murder.toml --iterations 96 --json";
const FAIR: &str = "story generate fair.toml --json";

fn events(story: &Value) -> &[Value] {
    story["events"].as_array().unwrap()
}

fn has_action(story: &Value, action: &str) -> bool {
    column(events(story), "action").contains(&action.into())
}

/// Follows a story of `murder.toml` with no help from its domain file. Returns the dead and the jailed killers.
fn follow_crime(story: &Value) -> (usize, usize) {
    let mut place = HashMap::from([
        ("Alice", "house"),
        ("Bob", "house"),
        ("Charlie", "court"),
        ("Sherlock", "downtown"),
        ("Lestrade", "station"),
    ]);
    let (mut dead, mut jailed, mut killers) = (HashSet::new(), HashSet::new(), HashSet::new());
    for event in events(story) {
        let names: Vec<&str> =
            event["arguments"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect();
        assert!(!dead.contains(names[0]) && !jailed.contains(names[0]), "{event}");
        match event["action"].as_str().unwrap() {
            "move" => assert_ne!(place.insert(names[0], names[1]), Some(names[1])),
            "kill" => {
                assert!(place[names[0]] == place[names[1]] && dead.insert(names[1]));
                killers.insert(names[0]);
            }
            "arrest" | "citizen-arrest" => {
                assert!(
                    place[names[0]] == place[names[1]] && !dead.contains(names[1]) && jailed.insert(names[1])
                );
                let causes =
                    event["because"].as_array().unwrap().iter().map(|cause| {
                        events(story)[cause.as_u64().unwrap() as usize]["action"].as_str().unwrap()
                    });
                assert!(
                    causes.into_iter().any(|cause| cause == "find-clues"),
                    "nobody arrests on no knowledge"
                );
            }
            "earthquake" => dead.extend(
                place
                    .iter()
                    .filter(|(who, at)| **at == names[0] && !jailed.contains(*who))
                    .map(|(who, _)| *who),
            ),
            _ => {}
        }
    }
    let product: f64 = crate::common::numbers(events(story), "believability").iter().product();
    assert!(
        (story["score"].as_f64().unwrap() - product * story["goal_fraction"].as_f64().unwrap()).abs() < 1e-12
    );
    (dead.len(), jailed.intersection(&killers).count())
}

#[test]
fn seeds_give_different_crimes_that_all_meet_the_goals() {
    let user = User::with_domains();
    let mut plots = HashSet::new();
    for seed in 1..=20 {
        let story = user.ok(&format!("{QUICK} --seed {seed}")).json();
        let (dead, arrested) = follow_crime(&story);
        assert!(dead >= 2 && arrested >= 1 && story["goal_fraction"] == 1.0);
        plots
            .insert(format!("{:?}", [column(events(&story), "action"), column(events(&story), "arguments")]));
    }
    assert!(plots.len() >= 6);
}

#[test]
fn the_edits_of_the_thesis_steer_the_story() {
    let user = User::with_domains();
    for seed in 1..=4 {
        let believing = |edits: &str| user.ok(&format!("{QUICK} --seed {seed} {edits}")).json();
        let quake = believing("--believe earthquake=0.9 --believe kill=0.1");
        assert!(has_action(&quake, "earthquake") && follow_crime(&quake).0 >= 2);
        assert!(!has_action(&believing("--goal dead=2 --believe earthquake=0.9 --believe kill=0.1"), "kill"));
        let (citizen, police) = (
            believing("--believe citizen-arrest=0.9 --believe arrest=0.1"),
            believing("--believe citizen-arrest=0.1 --believe arrest=0.9"),
        );
        assert!(has_action(&citizen, "citizen-arrest") && !has_action(&citizen, "arrest"));
        assert!(has_action(&police, "arrest") && !has_action(&police, "citizen-arrest"));
        assert!(!has_action(&believing("--believe arrest=0"), "arrest"));
        assert!(has_action(&believing("--believe play=1"), "play"));
        assert_eq!(follow_crime(&believing("--goal dead=3")).0, 3);
    }
}

#[test]
fn goals_out_of_reach_give_the_best_partial_story_and_are_named() {
    let user = User::with_domains();
    let story = user
        .run(&format!("{QUICK} --seed 1 --believe kill=0"))
        .complains(1, "goals not met: murderer-arrested (0 of 1)")
        .json();
    assert_eq!(
        (&story["unmet"], &story["goal_fraction"], follow_crime(&story).0),
        (&json!(["murderer-arrested"]), &json!(0.5), 2)
    );
    user.run(&format!("{QUICK} --seed 1 --goal dead=9")).complains(1, "dead (5 of 9)");
    user.run(&format!("{QUICK} --goal deed")).complains(2, "did you mean `dead`?");
    user.run(&format!("{QUICK} --believe kil=1")).complains(2, "did you mean `kill`?");
    user.run(&format!("{QUICK} --believe kill=2")).complains(2, "from 0 to 1");
    user.run("story generate crim").complains(2, "did you mean crime?");
}

#[test]
fn a_seed_gives_the_same_story_on_any_number_of_threads() {
    for method in ["hybrid", "iterative --bias rollout"] {
        let on = |threads| {
            User::with_domains()
                .run(&format!(
                    "story generate murder.toml --json --iterations 300 --seed 4 --method {method} --threads {threads}"
                ))
                .out
        };
        assert!(on(1) == on(2) && on(1) == on(5) && on(1).contains("\"events\""));
    }
}

#[test]
fn the_cast_and_the_length_can_be_chosen() {
    let user = User::with_domains();
    let story = user.ok(&format!("{QUICK} --seed 2 --without Lestrade --start Bob=court")).json();
    assert!(has_action(&story, "citizen-arrest") && !story["text"].as_str().unwrap().contains("Lestrade"));
    for domain in ["murder.toml", "crime", "detective", "fairy-tale"] {
        let told =
            |length| user.ok(&format!("story generate {domain} --json --seed 2 --length {length}")).json();
        let long = told("long");
        assert!(
            events(&long).len() > events(&told("short")).len() && long["subplots"] != json!([]),
            "{domain}"
        );
    }
}

#[test]
fn a_saved_story_is_regenerated_without_its_domain_file() {
    let user = User::with_domains();
    let first = user.ok(&format!("{QUICK} --seed 3 --believe mourn=0")).json();
    std::fs::remove_file(user.home().join("murder.toml")).unwrap();
    let again = |options: &str| {
        user.ok(&format!("story regenerate {} --json {options}", first["name"].as_str().unwrap())).json()
    };

    assert_eq!(again("--seed 3")["text"], first["text"]);
    let fresh = again("");
    assert!(fresh["seed"] != 3 && fresh["settings"]["believe"] == first["settings"]["believe"]);
    let branch = again("--from 2 --forbid --seed 1");
    let deed = |event: &Value| [event["action"].clone(), event["arguments"].clone()];
    assert!(events(&branch)[..2].iter().map(deed).eq(events(&first)[..2].iter().map(deed)));
    assert!(
        events(&branch).len() > 2
            && events(&branch)[2..].iter().all(|event| deed(event) != deed(&events(&first)[2]))
    );
}

#[test]
fn a_pin_holds_for_every_seed_and_a_whole_situation_can_be_pinned() {
    let user = User::with_domains();
    for seed in 1..=4 {
        let story =
            user.ok(&format!("{FAIR} --seed {seed} --pin premise=prize --pin Gardener.name=Q=Bert")).json();
        assert!(has_action(&story, "take-prize") && story["text"].as_str().unwrap().contains("Q=Bert"));
    }
    let first = user.ok(&format!("{FAIR} --seed 1")).json();
    let pins = first["situation"].as_object().unwrap().iter();
    let mut command = user.command(&format!("{FAIR} --seed 2"));
    command.args(pins.map(|(key, value)| format!("--pin={key}={}", value.as_str().unwrap())));
    let second: Value = serde_json::from_slice(&command.output().unwrap().stdout).unwrap();
    assert_eq!(second["situation"], first["situation"]);

    user.run(&format!("{FAIR} --pin premise")).complains(2, "NAME=VALUE");
    user.run(&format!("{FAIR} --pin premis=pie")).complains(2, "did you mean `premise`?");
    user.run(&format!("{FAIR} --pin premise=prise")).complains(2, "did you mean `prize`?");
    user.run(&format!("{FAIR} --pin premise=pie --pin role.glutton=cook")).complains(2, "glutton");
}

#[test]
fn regenerate_avoids_the_last_plot_and_keeps_the_pins_but_a_branch_keeps_the_whole_draw() {
    let user = User::with_domains();
    let again = |story: &Value, options: &str| {
        user.ok(&format!("story regenerate {} --json {options}", story["name"].as_str().unwrap())).json()
    };
    for seed in 1..=4 {
        let first = user.ok(&format!("{FAIR} --seed {seed} --pin village=Quod")).json();
        let second = again(&first, "--seed 10");
        assert_ne!(second["situation"]["premise"], first["situation"]["premise"]);
        assert_eq!(second["situation"]["village"], "Quod");
        assert_eq!(again(&second, "--seed 10")["text"], second["text"]);
        assert_eq!(again(&second, "--pin VILLAGE=Erat")["situation"]["village"], "Erat");

        let branch = again(&first, "--from 1 --seed 20");
        assert_eq!([&branch["situation"], &branch["scenes"][0]], [&first["situation"], &first["scenes"][0]]);
        assert_eq!(again(&branch, "--seed 20")["text"], branch["text"]);
        assert_eq!(again(&branch, "--seed 30")["settings"]["keep"], branch["settings"]["keep"]);
    }
}

#[test]
fn a_small_score_keeps_its_digits_and_an_open_thread_is_a_shortfall() {
    let user = User::with_domains();
    let line = "story generate fair.toml --seed 1 --pin premise=prize --believe enter-show=0.003";
    assert!(user.ok(line).out.contains("Seed 1; score 0.00150."));
    let thread = "[threads.envy]\nfor = 'who: actor'\nwhen = 'won(who)'\nabout = 'the envy of the village'";
    user.write("fair.toml", user.read("fair.toml") + thread);
    user.run(&format!("{line} --goal prize")).complains(1, "left unsettled: the envy of the village");
}

#[test]
fn the_benchmark_counts_the_plots_that_generate_makes_and_names_an_action_that_stays_out() {
    let user = User::with_domains();
    let idle = "[actions.idle]\nparams = 'who: young'\nwhen = 'grower(who)'\neffects = 'proud(who)'\nsay = '{who} idled.'";
    user.write("fair.toml", user.read("fair.toml") + idle + "\nbelievability = 0.5");
    let line = "bench story --parts variety,steering --domain fair.toml --first-seed 7 --seeds 2 --json";
    let tables = user.ok(line).json()["tables"].clone();
    let figure = |table: usize, column: usize, name: &str| {
        let rows = tables[table]["rows"].as_array().unwrap();
        rows.iter()
            .find(|row| row[column] == name)
            .map(|row| row[2 * column + 1].as_str().unwrap().to_owned())
    };
    let plots: HashSet<BTreeSet<String>> = (7..37)
        .map(|seed| user.ok(&format!("{FAIR} --seed {seed}")).json())
        .map(|story| {
            column(events(&story), "action").iter().filter(|it| *it != "walk").map(Value::to_string).collect()
        })
        .collect();
    assert_eq!(figure(0, 0, "Different sets of actions"), Some(plots.len().to_string()));
    assert_eq!(figure(0, 0, "Premises seen").unwrap(), "2");
    assert_eq!(figure(0, 0, "Stories with a want for every chosen act").unwrap(), "30");
    assert_eq!([figure(1, 1, "idle"), figure(1, 1, "cloudburst")], [Some("0".to_owned()), None]);
    user.run("bench story --domain fare").complains(2, "fare");
}

#[test]
fn each_export_holds_the_story_and_keeps_names_as_text() {
    let user = User::with_domains();
    user.write(
        "murder.toml",
        user.read("murder.toml").replace("Lestrade = {", "Lestrade = { name = 'Z*[[x]]<b>',"),
    );
    let story = user.ok(&format!("{QUICK} --seed 1 --believe citizen-arrest=0")).json();
    let export = |format: &str| {
        user.ok(&format!("library export {} --format {format}", story["name"].as_str().unwrap())).out
    };
    let words = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(words(&export("txt")).ends_with(&words(story["text"].as_str().unwrap())));
    assert!(export("md").starts_with("# ") && export("md").contains(r"\*\[\[x\]\]\<b\>"));

    let twee = export("twee");
    let data: Value =
        serde_json::from_str(twee.split(":: StoryData").nth(1).unwrap().split("\n:: ").next().unwrap())
            .unwrap();
    let ifid = data["ifid"].as_str().unwrap();
    assert!(
        ifid.len() == 36
            && ifid == ifid.to_uppercase()
            && &ifid[14..15] == "4"
            && "89AB".contains(&ifid[19..20])
    );
    let links: Vec<&str> = twee.split("[[").skip(1).map(|link| link.split("]]").next().unwrap()).collect();
    assert_eq!(links.len() + 1, story["scenes"].as_array().unwrap().len());
    assert!(links.iter().all(|link| twee.contains(&format!("\n:: {}\n", link.split("->").nth(1).unwrap()))));
}

#[test]
fn every_shipped_domain_checks_cleanly_and_has_a_current_sample() {
    let user = User::new();
    for name in ["crime", "crime-large", "detective", "fairy-tale"] {
        assert_eq!(user.ok(&format!("story check {name} --json")).json()["warnings"], json!([]), "{name}");
        let sample =
            std::fs::read_to_string(format!("{}/stories/samples/{name}.md", env!("CARGO_MANIFEST_DIR")))
                .unwrap();
        assert_eq!(
            user.ok(&format!("story generate {name} --seed 1 --format md")).out,
            sample,
            "remake it as stories/README.md says"
        );
    }
}

#[test]
fn the_manuals_domain_works_as_it_is_printed() {
    let page = include_str!("../../docs/domains.md").split("## Reference").next().unwrap();
    let user = User::new();
    user.write("bakery.toml", toml_blocks(page));
    assert_eq!(user.ok("story check bakery.toml").err, "");
    let story = user.ok("story generate bakery.toml --seed 1 --method exact --json").json();
    assert!(story["proved"] == true && has_action(&story, "bake"));
}

#[test]
fn exact_says_when_its_proof_holds_only_for_the_subplots() {
    let user = User::new();
    user.write(
        "chores.toml",
        "default-goals = 'fed'\nplaces.farm = {}\nactors.Ann.at = 'farm'\n[facts]\nfed = 'actor'\nrested = 'actor'
        [actions]
        eat = { params = 'who: actor', effects = 'fed(who)', believability = 0.8, say = '{who} ate.' }
        nap = { params = 'who: actor', effects = 'rested(who)', believability = 0.5, say = '{who} slept.' }
        [goals]
        fed.when = 'fed(Ann)'
        rested = { when = 'rested(Ann)', subplot = true }",
    );
    let line = "story generate chores.toml --method exact --seed 1 --length";
    assert!(
        user.ok(&format!("{line} short"))
            .out
            .contains("0.800, proved the best of the stories that meet the goals.")
    );
    assert!(
        user.ok(&format!("{line} medium"))
            .out
            .contains("meet the goals and the subplots that the seed chose (rested).")
    );
    let story = user.ok(&format!("{line} medium --json")).json();
    assert_eq!([&story["score"], &story["proved"]], [&json!(0.4), &json!(false)]);

    let name = story["name"].as_str().unwrap();
    let file = format!("library/story/{name}.json");
    let boast = user.read(&file).replace("\"proved\": false", "\"proved\": true").replace("0.4", "0.9");
    user.write(&file, boast);
    let shown = user.ok(&format!("library show {name} --json")).json();
    assert_eq!([&shown["score"], &shown["proved"]], [&json!(0.4), &json!(false)]);
}
