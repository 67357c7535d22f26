//! `story play` without a terminal, and `--view`, as a script would use them.

use serde_json::{Value, json};

use crate::common::{User, column};

const FERRY: &str = "story play ferry.toml --seed 1";

#[test]
fn json_gives_the_game_so_far_and_saves_nothing() {
    let user = User::with_domains();
    let after = |choices: &str| user.ok(&format!("{FERRY} --json --choose={choices}")).json();
    let (start, later, end) = (after(""), after("1"), after("1,0,2"));
    assert_eq!(start, user.ok(&format!("{FERRY} --json")).json());
    assert_eq!(
        [&start["ended"], &start["outcome"], &start["turns"]],
        [&json!(false), &json!(null), &json!([])]
    );
    assert_eq!([&start["player"], &start["parts"][0]["key"]], ["Ida", "Ida"]);
    assert_eq!(later["turns"][0]["text"], start["choices"][1]);
    assert!(later["text"].as_str().unwrap().contains("ou loaded"));
    assert!(end["text"].as_str().unwrap().starts_with(later["text"].as_str().unwrap()));
    assert_eq!(
        [&end["ended"], &end["choices"], &end["outcome"]["good"]],
        [&json!(true), &json!([]), &json!(false)]
    );
    assert_eq!(column(end["turns"].as_array().unwrap(), "choice"), [1, 0, 2]);
    assert!(!user.home().join("library").exists());
}

#[test]
fn a_printed_game_can_be_carried_on() {
    let user = User::with_domains();
    user.write("printed.json", user.ok(&format!("{FERRY} --json --choose 1")).out);
    user.ok(&format!("{FERRY} --choose 1 --out written.json"));
    let whole = user.ok(&format!("{FERRY} --json --choose 1,0,2")).json();
    for file in ["printed.json", "written.json"] {
        assert_eq!(user.ok(&format!("story play {file} --json --choose 0,2")).json(), whole);
    }
    user.run("story play printed.json --seed 2").complains(2, "only --choose");
}

#[test]
fn text_has_the_numbered_options_and_then_the_verdict() {
    let user = User::with_domains();
    let text = user.ok(&format!("{FERRY} --choose 0,0")).out;
    assert!(text.contains("  0  MILLER shall have it\n  1  SMITH shall have it\n"), "{text}");
    assert!(text.contains("Seed 1, as Ida; choices 0,0."), "{text}");
    let text = user.ok(&format!("{FERRY} --choose 0,0,0 --out game.md")).out;
    assert!(
        text.contains("The cargo went to its owner.") && text.ends_with("Written to game.md.\n"),
        "{text}"
    );
    assert!(
        user.read("game.md").starts_with("# ") && user.read("game.md").contains("MILLER took the cargo.")
    );
}

#[test]
fn a_wrong_choice_is_named() {
    let user = User::with_domains();
    let refuses = |flags: &str, words: &str| {
        assert_eq!(user.run(&format!("{FERRY} --json {flags}")).complains(2, words).out, "")
    };
    refuses("--choose 0,2", "choice 2 of 2 is 2, but the options there are 0 to 1");
    refuses("--choose 0,0,0,0,0", "choice 4 of 5 comes after the end");
    refuses("--choose 0,,1", "not the number of an option");
    refuses("--choose -1", "`-1` is not the number of an option");
    refuses("--as Idda", "did you mean `Ida`?");
    refuses("--goal deliverd", "did you mean `delivered`?");
}

#[test]
fn the_same_seed_with_a_view_retells_the_same_plot() {
    let user = User::with_domains();
    let whole = user.ok("story generate fair.toml --seed 1 --pin premise=pie --out all.json --json").json();
    let seen = user.ok("story regenerate all.json --seed 1 --view cook --json").json();
    let actions = |story: &Value| column(story["events"].as_array().unwrap(), "action");
    assert_eq!(actions(&seen), actions(&whole));
    let tells_the_theft = |story: &Value| story["text"].as_str().unwrap().contains("ate the whole");
    assert!(tells_the_theft(&whole) && !tells_the_theft(&seen));
    assert_eq!(
        user.ok("story generate fair.toml --seed 1 --pin premise=pie --view cook --json").json()["text"],
        seen["text"]
    );
}

#[test]
fn a_mystery_has_a_line_before_its_reveal() {
    let user = User::new();
    let story = user.ok("story generate detective --seed 1 --json").json();
    let reveal = story["mystery"]["reveal"].as_u64().unwrap() as usize;
    for (format, rule) in [("txt", "* * *"), ("md", "---")] {
        let text =
            user.ok(&format!("library export {} --format {format}", story["name"].as_str().unwrap())).out;
        assert_eq!(text.split("\n\n").position(|block| block == rule), Some(1 + reveal));
    }
}

#[test]
fn the_benchmark_plays_every_game_to_its_end() {
    let tables =
        User::with_domains().ok("bench story --parts play --domain ferry.toml --seeds 2 --json").json();
    let rows = tables["tables"][0]["rows"].as_array().unwrap();
    let figure = |name: &str| rows.iter().find(|row| row[0] == name).unwrap()[1].as_str().unwrap();
    assert_eq!([figure("Games"), figure("Games that end"), figure("Choices: median")], ["12", "100%", "3"]);
    assert_eq!(figure("Different sequences of actions on one seed: least"), "1");
}
