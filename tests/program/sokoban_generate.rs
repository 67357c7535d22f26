//! `sokoban generate`, checked against rules that share no code with it.

use crate::common::rules::Puzzle;
use crate::common::{User, column, numbers};

const SMALL: &str = "sokoban generate --count 5 --difficulty 8-45 --iterations 1500 --json";

#[test]
fn a_pack_rises_and_each_claim_of_fewest_pushes_is_true() {
    for seed in 1..=3 {
        let levels = User::new().ok(&format!("{SMALL} --seed {seed}")).levels();
        assert_eq!(levels.len(), 5);
        assert!(numbers(&levels, "difficulty").is_sorted_by(|a, b| a < b));
        assert!(numbers(&levels, "detour")[4] >= 10.0);
        for level in &levels {
            assert_eq!(Puzzle::replay(level), 0, "every box must have to move");
            assert_eq!(level["optimal"], true);
            assert_eq!(level["pushes"], Puzzle::of(level).fewest_pushes().unwrap());
        }
    }
}

#[test]
fn rate_gives_generated_levels_the_difficulty_that_they_came_with() {
    let user = User::new();
    let generated = user.ok(&format!("{SMALL} --seed 4 --out pack.slc")).levels();
    let rated = user.ok("sokoban rate pack.slc --json").levels();
    for field in ["title", "board", "pushes", "difficulty", "nodes", "detour"] {
        assert_eq!(column(&rated, field), column(&generated, field));
    }
}

#[test]
fn a_seed_gives_the_same_pack_on_any_number_of_threads() {
    for command in [SMALL, "sokoban generate --method mcts --count 5 --iterations 2000 --json"] {
        let run = |options: &str| User::new().ok(&format!("{command} {options}"));
        let one = run("--seed 9 --threads 1");
        assert_eq!(one.out, run("--seed 9 --threads 2").out);
        assert_eq!(one.out, run("--seed 9 --threads 5").out);
        assert_ne!(column(&one.levels(), "board"), column(&run("--seed 10").levels(), "board"));
    }
}

#[test]
fn a_random_seed_is_reported_with_a_command_that_remakes_the_pack() {
    let user = User::new();
    let first = user.ok(SMALL).json();
    let command = first["origin"]["command"].as_str().unwrap().strip_prefix("treewright").unwrap();
    assert!(command.contains(&format!("--seed {}", first["seed"])));
    assert_eq!(user.ok(&format!("{command} --json")).json()["levels"], first["levels"]);
}

#[test]
fn size_and_boxes_are_exactly_what_was_asked_for() {
    for (size, boxes, iterations) in
        [((6, 7), 2, 300), ((12, 9), 4, 1500), ((16, 16), 7, 3000), ((24, 5), 3, 1000)]
    {
        let request = format!("--size {}x{} --boxes {boxes} --iterations {iterations}", size.0, size.1);
        let levels =
            User::new().ok(&format!("sokoban generate --count 2 --seed 1 --json {request}")).levels();
        assert_eq!(levels.len(), 2);
        for level in &levels {
            let puzzle = Puzzle::of(level);
            assert_eq!((puzzle.size, puzzle.boxes.len(), Puzzle::replay(level)), (size, boxes, 0), "{level}");
        }
    }
}

#[test]
fn every_level_lies_in_the_band() {
    for (band, range) in [("easy", 0.0..=30.0), ("medium", 30.0..=50.0), ("20-22", 20.0..=22.0)] {
        let levels = User::new()
            .ok(&format!("sokoban generate --count 4 --seed 2 --iterations 1500 --json --difficulty {band}"))
            .levels();
        assert_eq!(numbers(&levels, "difficulty").iter().filter(|value| range.contains(*value)).count(), 4);
        assert_eq!(column(&levels, "difficulty_exact"), [true; 4]);
    }
}

#[test]
fn the_thesis_method_gives_rising_scores_past_its_best() {
    let levels = User::new()
        .ok("sokoban generate --method mcts --size 9x9 --count 8 --seed 3 --iterations 4000 --json")
        .levels();
    let scores = numbers(&levels, "score");
    assert!(scores.len() == 8 && scores.is_sorted() && scores[7] >= 1.4, "{scores:?}");
    for (level, score) in levels.iter().zip(scores) {
        Puzzle::replay(level);
        // Boxes give 0.2 each, blocks at most 0.1, and congestion at most 0.04 for each box.
        let boxes = Puzzle::of(level).boxes.len() as f64;
        assert!((0.2 * boxes..=0.24 * boxes + 0.1).contains(&score), "{level}");
    }
}

#[test]
fn a_request_out_of_reach_says_what_to_loosen() {
    let user = User::new();
    user.run("sokoban generate --size 6x6 --boxes 9").complains(2, "ask for a larger size or fewer boxes");
    let generate =
        |options: &str| user.run(&format!("sokoban generate --seed 1 --iterations 1000 --json {options}"));
    assert!(
        generate("--size 6x6 --difficulty expert --count 2")
            .complains(1, "a larger --size")
            .levels()
            .is_empty()
    );
    assert!(
        generate("--boxes 9 --difficulty 0-3 --count 2").complains(1, "fewer --boxes").levels().is_empty()
    );
    assert!(
        generate("--method mcts --difficulty expert --count 2")
            .complains(1, "--method hybrid")
            .levels()
            .is_empty()
    );
    let few = generate("--size 5x5 --count 200").complains(1, "a lower --count").levels();
    assert!((1..200).contains(&few.len()));
}

#[test]
fn a_pack_goes_to_the_library_unless_a_file_is_named() {
    let user = User::new();
    let saved = user.ok(&format!("{SMALL} --title Mine")).json();
    assert_eq!(saved["name"], "mine");
    assert_eq!(user.ok("library show mine --json").json()["levels"], saved["levels"]);

    user.write("taken.sok", "precious");
    user.run(&format!("{SMALL} --out taken.sok")).complains(2, "--force");
    assert_eq!(user.read("taken.sok"), "precious");
    let written = user.ok(&format!("{SMALL} --out taken.sok --force")).levels();
    assert_eq!(
        column(&user.ok("sokoban convert taken.sok --json").levels(), "solution"),
        column(&written, "solution")
    );
    assert_eq!(user.ok("library").out.matches("saved").count(), 1);
}

#[test]
fn flags_override_the_users_file_which_overrides_the_defaults() {
    let user = User::new();
    user.write("config.toml", "[sokoban.generate]\ncount = 3\nboxes = 1\ndifficulty = 'easy'\n");
    let boxes = |options: &str| -> Vec<usize> {
        let levels =
            user.ok(&format!("sokoban generate --seed 1 --iterations 300 --json {options}")).levels();
        levels.iter().map(|level| Puzzle::of(level).boxes.len()).collect()
    };
    assert_eq!(boxes(""), [1, 1, 1]);
    assert_eq!(boxes("--boxes 2 --count 2"), [2, 2]);
}

#[test]
fn lessons_repeat_on_any_threads_and_refuse_the_flags_of_other_packs() {
    let user = User::new();
    for flag in ["--count 3", "--size 9x9", "--boxes 2", "--style wild", "--time 1s", "--seed 1 --shard 1/2"]
    {
        user.run(&format!("sokoban generate --lessons {flag}")).complains(2, "cannot be used with");
    }
    let levels = |threads: u32| {
        user.ok(&format!("sokoban generate --lessons --seed 5 --threads {threads} --json")).levels()
    };
    let lessons = levels(1);
    assert_eq!((lessons.len(), &lessons[0]["solution"]), (12, &"R".into()));
    assert_eq!(lessons[10]["idea"], "park");
    assert_eq!(levels(2), lessons);
}
