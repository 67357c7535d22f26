//! Other people's level files. Run with `TREEWRIGHT_DATA=folder cargo test -- --ignored`.

use crate::common::rules::Puzzle;
use crate::common::{User, column, numbers, public_data};
use crate::sokoban_claims::check_lower_limits;

const LEVEL_FILES: [(&str, usize); 8] = [
    ("microban1.txt", 155),
    ("sasquatch1.txt", 50),
    ("sasquatch2.txt", 50),
    ("sasquatch3.txt", 50),
    ("Microban_III.slc", 101),
    ("YASGen.sok", 28),
    ("boxoban_hard_000.txt", 1000),
    ("human_plays.jsonl", 221),
];

fn user_with(name: &str) -> std::io::Result<User> {
    let user = User::new();
    user.write(name, std::fs::read(public_data(&format!("sokoban/{name}")))?);
    Ok(user)
}

#[test]
#[ignore = "needs TREEWRIGHT_DATA"]
fn every_file_loads_whole_and_survives_each_format() {
    for (name, count) in LEVEL_FILES {
        let user = user_with(name).unwrap();
        let original = user.ok(&format!("sokoban convert {name} --json"));
        assert_eq!((original.levels().len(), original.err.as_str()), (count, ""), "{name}");
        // Only boards have these symbols, so equal counts show that none was dropped.
        let boards = serde_json::to_string(&column(&original.levels(), "board")).unwrap();
        assert_eq!(boards.matches(['$', '*']).count(), user.read(name).matches(['$', '*']).count(), "{name}");

        for format in ["xsb", "txt", "sok", "slc", "json"] {
            user.ok(&format!("sokoban convert {name} --out copy.{format}"));
            let copy = user.ok(&format!("sokoban convert copy.{format} --json"));
            for field in
                ["title", "author", "board", "notes"].into_iter().take(if format == "slc" { 3 } else { 4 })
            {
                assert_eq!(
                    column(&copy.levels(), field),
                    column(&original.levels(), field),
                    "{name} as {format}"
                );
            }
            for field in ["title", "author", "email", "url", "notes"] {
                assert_eq!(copy.json()[field], original.json()[field], "{name} as {format}");
            }
        }
    }
}

#[test]
#[ignore = "needs TREEWRIGHT_DATA"]
fn optimal_pushes_and_bounds_agree_with_the_microban_table() {
    let user = user_with("microban1.txt").unwrap();
    let levels = user.run("sokoban solve microban1.txt --optimal --iterations 400000 --json").levels();
    let table = std::fs::read_to_string(public_data("sokoban/microban1_optimal_pushes.tsv")).unwrap();
    assert!(!column(&levels, "status").contains(&"unsolvable".into()));
    let finished: Vec<_> =
        levels.iter().zip(table.lines().skip(1)).filter(|(level, _)| level["status"] == "solved").collect();
    assert!(finished.len() >= 150, "{}", finished.len());
    for (level, row) in finished {
        let cells: Vec<u64> = row.split_whitespace().map(|cell| cell.parse().unwrap()).collect();
        Puzzle::replay(level);
        assert_eq!([&level["pushes"], &level["detour"]], [cells[4], cells[4] - cells[3]], "{row}");
    }
}

#[test]
#[ignore = "needs TREEWRIGHT_DATA"]
fn no_lower_limit_on_microban_passes_the_full_rating() {
    let user = user_with("microban1.txt").unwrap();
    let rate =
        |nodes: u32| user.ok(&format!("sokoban rate microban1.txt --iterations {nodes} --json")).levels();
    let full = rate(400_000);
    for (nodes, unfinished) in [(1, 150), (10, 130), (100, 70), (1000, 20), (10_000, 3)] {
        assert!(check_lower_limits(&rate(nodes), &full) >= unfinished, "{nodes}");
    }
}

#[test]
#[ignore = "needs TREEWRIGHT_DATA"]
fn the_fast_solver_calls_no_published_level_unsolvable() {
    for name in ["Microban_III.slc", "sasquatch1.txt"] {
        let levels =
            user_with(name).unwrap().run(&format!("sokoban solve {name} --iterations 10000 --json")).levels();
        assert!(!column(&levels, "status").contains(&"unsolvable".into()), "{name}");
        let replayed: Vec<_> =
            levels.iter().filter(|level| level["status"] == "solved").map(Puzzle::replay).collect();
        assert!(replayed.len() > 5, "{name}");
    }
}

#[test]
#[ignore = "needs TREEWRIGHT_DATA"]
fn the_weights_in_use_are_the_fit_to_players() {
    let fit = user_with("human_plays.jsonl").unwrap().ok("sokoban fit human_plays.jsonl --json").json();
    assert!(fit["models"][3]["cross_validated"].as_f64() > Some(0.63), "{fit}");
    let whole_formula = fit["features"].as_array().unwrap().iter().find(|it| it["feature"] == "difficulty");
    assert!(whole_formula.unwrap()["failure"].as_f64() > Some(0.635), "{fit}");
    for index in 0..3 {
        assert!(
            (fit["weights"][index].as_f64().unwrap() - fit["weights_in_use"][index].as_f64().unwrap()).abs()
                < 0.15,
            "{fit}"
        );
    }
}

/// The default budget would take minutes on Sasquatch. A small one only lowers its estimates.
#[test]
#[ignore = "needs TREEWRIGHT_DATA"]
fn median_difficulty_rises_from_microban_to_sasquatch() {
    let medians = ["microban1.txt", "Microban_III.slc", "sasquatch1.txt"].map(|name| {
        let levels =
            user_with(name).unwrap().ok(&format!("sokoban rate {name} --iterations 30000 --json")).levels();
        let mut difficulties = numbers(&levels, "difficulty");
        difficulties.sort_by(f64::total_cmp);
        f64::midpoint(difficulties[(levels.len() - 1) / 2], difficulties[levels.len() / 2])
    });
    assert!(medians[0] < medians[1] && medians[1] + 20.0 < medians[2], "{medians:?}");
}
