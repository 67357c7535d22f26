//! `sokoban generate --style`, and the nearest level after a shortfall.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::common::rules::Puzzle;
use crate::common::{User, column};

const SMALL: &str = "sokoban generate --count 4 --difficulty 8-45 --iterations 1500";
const OUT_OF_REACH: &str =
    "sokoban generate --size 6x6 --difficulty expert --count 2 --seed 1 --iterations 1000";

/// Each floor square's column and row, and whether it is a goal.
type Room = BTreeSet<(i32, i32, bool)>;

/// The room under each of the eight symmetries, with the identity first.
fn orientations(level: &Value) -> Vec<Room> {
    let mut room = Puzzle::of(level).room();
    let mut all = Vec::new();
    for turn in 0..8 {
        let left = room.iter().map(|square| square.0).min().unwrap();
        let top = room.iter().map(|square| square.1).min().unwrap();
        all.push(room.iter().map(|&(x, y, is_goal)| (x - left, y - top, is_goal)).collect());
        let moved =
            |&(x, y, is_goal): &(i32, i32, bool)| if turn == 3 { (-x, y, is_goal) } else { (-y, x, is_goal) };
        room = room.iter().map(moved).collect();
    }
    all
}

#[test]
fn a_symmetric_levels_room_and_goals_are_exactly_symmetric() {
    for options in ["--seed 1", "--seed 2 --size 9x8", "--seed 3 --size 8x8 --boxes 3"] {
        let levels = User::new().ok(&format!("{SMALL} --style symmetric --json {options}")).levels();
        assert_eq!(column(&levels, "style"), ["symmetric"; 4]);
        for level in &levels {
            Puzzle::replay(level);
            let rooms = orientations(level);
            assert!(rooms[1..].contains(&rooms[0]), "{level}");
        }
    }
}

#[test]
fn each_level_names_its_style_and_keeps_it_in_the_library() {
    let user = User::new();
    for style in ["compact", "wild"] {
        let pack = user.ok(&format!("{SMALL} --seed 1 --style {style} --title {style} --json")).json();
        assert!(pack["origin"]["command"].as_str().unwrap().contains(&format!("--style {style}")));
        assert_eq!(column(&user.ok(&format!("library show {style} --json")).levels(), "style"), [style; 4]);
    }
    let table = user.ok(&format!("{SMALL} --seed 1 --out mixed.json")).out;
    assert!(table.contains("Style") && table.lines().all(|line| line.len() <= 80), "{table}");
    let styles = column(&user.ok("sokoban convert mixed.json --json").levels(), "style");
    let styles: BTreeSet<&str> = styles.iter().map(|style| style.as_str().unwrap()).collect();
    assert!(
        styles.len() > 1 && styles.is_subset(&["compact", "symmetric", "warehouse", "wild"].into()),
        "{styles:?}"
    );
}

#[test]
fn the_settings_give_a_style_which_the_flag_overrides() {
    let user = User::new();
    user.write("config.toml", "[sokoban.generate]\nstyle = 'compact'\n");
    let styles =
        |options: &str| column(&user.ok(&format!("{SMALL} --seed 1 --json {options}")).levels(), "style");
    assert_eq!(styles(""), ["compact"; 4]);
    assert_eq!(styles("--style Wild"), ["wild"; 4]);
    user.run("sokoban generate --style tidy").complains(2, "mixed, compact, symmetric, warehouse or wild");
    user.write("config.toml", "[sokoban.generate]\nstyle = 'tidy'\n");
    user.run(SMALL).complains(2, "line 2: sokoban.generate.style");
}

#[test]
fn the_thesis_method_makes_only_wild_levels() {
    let user = User::new();
    user.write("config.toml", "[sokoban.generate]\nstyle = 'symmetric'\n");
    let mcts = "sokoban generate --method mcts --count 2 --seed 1 --iterations 500 --json";
    user.run(&format!("{mcts} --style compact")).complains(2, "only wild levels");
    let pack = user.ok(mcts);
    assert_eq!(column(&pack.levels(), "style"), ["wild"; 2]);
    assert_eq!(user.ok(&format!("{mcts} --style wild")).levels(), pack.levels());
    let command = pack.json()["origin"]["command"].as_str().unwrap().replacen("treewright", "", 1);
    assert_eq!(user.ok(&format!("{command} --json")).levels(), pack.levels());
}

/// Tiny rooms are so few that these requests meet built-in ones.
#[test]
fn no_generated_level_has_the_room_of_a_built_in_one() {
    let user = User::new();
    let mut built_in = BTreeSet::new();
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/levels")).unwrap() {
        let pack: Value =
            serde_json::from_slice(&std::fs::read(file.unwrap().path()).unwrap()).unwrap_or_default();
        built_in.extend(pack["levels"].as_array().into_iter().flatten().flat_map(orientations));
    }
    assert!(built_in.len() > 300);
    for options in [
        "--count 40 --difficulty 0-12 --style wild",
        "--count 40 --difficulty 0-12",
        "--count 20 --size 5x5",
        "--count 10 --size 5x5 --method mcts",
    ] {
        let levels =
            user.run(&format!("sokoban generate --seed 1 --iterations 1000 --json {options}")).levels();
        assert!(!levels.is_empty(), "{options}");
        for level in levels {
            assert!(!built_in.contains(&orientations(&level)[0]), "{level}");
        }
    }
}

#[test]
fn a_request_that_falls_short_offers_its_nearest_level_apart_from_the_others() {
    let user = User::new();
    let pack = user.run(&format!("{OUT_OF_REACH} --json")).complains(1, "made 0 of 2").json();
    let nearest = &pack["nearest"];
    assert!(pack["levels"].as_array().unwrap().is_empty() && nearest["difficulty"].as_f64().unwrap() < 70.0);
    assert_eq!([&nearest["title"], &nearest["miss"]], ["Nearest miss", "too_easy"]);
    assert_eq!((Puzzle::replay(nearest), Puzzle::of(nearest).size), (0, (6, 6)));
    let kept = user.ok(&format!("library show {} --json", nearest["name"].as_str().unwrap())).levels();
    assert_eq!(column(&kept, "board"), [nearest["board"].clone()]);

    let rows: Vec<&str> =
        nearest["board"].as_array().unwrap().iter().map(|row| row.as_str().unwrap()).collect();
    let plain = user.run(&format!("{OUT_OF_REACH} --out none.sok")).with_status(1).out;
    assert!(plain.contains(&rows.join("\n")) && plain.contains("too easy"), "{plain}");
    assert!(!user.home().join("none.sok").exists());
    let name = plain.split_once("treewright sokoban play ").unwrap().1;
    assert_eq!(user.ok(&format!("library show {name} --json")).levels(), kept);

    let piped = user.run(&format!("{OUT_OF_REACH} --format xsb")).complains(1, "treewright sokoban play ");
    assert_eq!(piped.out, "");
    let shard = user.run(&format!("{OUT_OF_REACH} --shard 1/2")).with_status(1).out;
    assert!(shard.contains(&format!("play {}", nearest["id"].as_str().unwrap())), "{shard}");
    assert!(user.ok(&format!("{SMALL} --seed 1 --json")).json().get("nearest").is_none());
}

#[test]
fn the_measure_of_looks_tells_two_kinds_of_level_apart_and_refuses_too_few() {
    let user = User::new();
    let corridors = (1..=8).map(|length| {
        let wall = "#".repeat(length + 5);
        format!("{wall}\n#@${}.#\n{wall}\n\n", " ".repeat(length))
    });
    user.write("corridors.xsb", corridors.collect::<String>().repeat(2));
    let report = user.ok("bench sokoban --levels corridors.xsb --hand-made seedlings --json").json();
    assert_eq!(
        report["tables"][0]["rows"][0],
        serde_json::json!(["Given levels", "8", "Hand-made", "20", "1.000"])
    );
    user.write("one.xsb", "#####\n#@$.#\n#####\n");
    user.run("bench sokoban --levels one.xsb --hand-made seedlings").complains(2, "there are 1");
}
