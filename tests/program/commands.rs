//! Solving, rating, converting, the library and the rest of the command line.

use crate::common::rules::Puzzle;
use crate::common::{User, column};
use serde_json::json;

/// A level that is solvable, one with a box in a corner, one with a stray letter, and a longer one.
const MIXED: &str = "; One\n#####\n#@$.#\n#####\n\n; Stuck\n#####\n#$@.#\n#####\n\n; Typo\n#####\n#@x.#\n#####\n\n\
    ; Forêt\n#######\n#     #\n# $@. #\n#     #\n#######\n";

fn user_with_levels() -> User {
    let user = User::new();
    user.write("mixed.xsb", MIXED);
    user
}

#[test]
fn solve_gives_each_level_its_status() {
    let user = user_with_levels();
    let outcome = user
        .run("sokoban solve mixed.xsb --optimal --json")
        .complains(1, "mixed.xsb: line 13: level 3: 'x' in column 3");
    let levels = outcome.levels();
    assert_eq!(column(&levels, "status"), ["solved", "unsolvable", "invalid", "solved"]);
    for (field, value) in [
        ("title", json!("One")),
        ("solution", json!("R")),
        ("pushes", json!(1)),
        ("optimal", json!(true)),
        ("difficulty", json!(0.8)),
    ] {
        assert_eq!(levels[0][field], value);
    }
    Puzzle::replay(&levels[3]);
    assert!(levels[1]["solution"].is_null());

    assert_eq!(column(&user.ok("sokoban solve mixed.xsb --level 4 --json").levels(), "title"), ["Forêt"]);
    user.run("sokoban solve mixed.xsb --level 3").complains(2, "level 3: 'x' in column 3");
    user.run("sokoban solve mixed.xsb --level 5").complains(2, "there is no level 5");
}

#[test]
fn a_spent_budget_is_a_timeout_and_an_estimate() {
    let user = User::new();
    user.ok("library export old-growth --out hard.slc");
    let level =
        &user.run("sokoban solve hard.slc --level 1 --iterations 50 --json").with_status(1).levels()[0];
    assert_eq!(
        [&level["status"], &level["solution"], &level["difficulty_exact"]],
        [&json!("timeout"), &json!(null), &json!(false)]
    );
    let table = user.ok("sokoban rate hard.slc --level 1 --iterations 50").out;
    let row = table.lines().find(|row| row.contains("~easy") || row.contains("~medium")).unwrap_or_default();
    assert!(row.matches('+').count() == 1 && row.matches('~').count() == 2, "{table}");
}

#[test]
fn the_built_in_packs_replay_and_the_solver_confirms_their_par() {
    let user = User::new();
    for name in ["seedlings", "thicket", "old-growth"] {
        let shipped = user.ok(&format!("library show {name} --json")).levels();
        assert!(shipped.iter().all(|level| Puzzle::replay(level) == 0));
        user.ok(&format!("library export {name} --out {name}.slc"));
        let rated = user.ok(&format!("sokoban rate {name}.slc --json")).levels();
        for field in ["pushes", "optimal", "difficulty", "difficulty_exact", "detour", "nodes"] {
            assert_eq!(column(&rated, field), column(&shipped, field), "{name}: {field}");
        }
        // Without its checksum, the pack would be searched again each time that it is opened.
        let file =
            std::fs::read_to_string(format!("{}/levels/{name}.json", env!("CARGO_MANIFEST_DIR"))).unwrap();
        assert_eq!(user.ok(&format!("library export {name} --format json")).out, file);
    }
}

#[test]
fn convert_reads_any_encoding_and_standard_input_and_keeps_the_good_levels() {
    let user = user_with_levels();
    user.write(
        "WINDOWS.SOK",
        MIXED.replace('\n', "\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>(),
    );
    let clean = user.run("sokoban convert mixed.xsb --json").complains(1, "line 13").levels();
    assert_eq!(column(&clean, "title"), ["One", "Stuck", "Forêt"]);
    assert_eq!(user.run("sokoban convert WINDOWS.SOK --json").levels(), clean);
    assert_eq!(user.run_with_input("sokoban convert - --json", MIXED).levels(), clean);

    user.run("sokoban convert mixed.xsb --out mixed.xsb --force").complains(1, "line 13");
    assert!(user.read("mixed.xsb").contains("; Typo\n\n#####\n#@x.#\n#####\n\n; Forêt"));
}

#[test]
fn bad_usage_and_input_end_with_status_2_and_the_cause() {
    let user = user_with_levels();
    user.write("picture.sok", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    for (line, cause) in [
        ("sokoban solve picture.sok", "picture.sok: it is a binary file"),
        ("sokoban solve seedlngs", "did you mean seedlings?"),
        ("sokoban rate .", "it is a folder"),
        ("sokoban convert mixed.xsb --out a.doc", "the extension must be"),
        ("sokoban convert mixed.xsb --out nowhere/a.sok", "its folder does not exist"),
        ("sokoban generate --size 3x3", "from 5 to 24"),
        ("sokoban generate --count 0", "from 1 to 10000"),
        ("sokoban generate --time 0s", "above zero"),
        ("sokoban generate --difficulty tough", "easy, medium, hard, expert"),
        ("sokoban play", "needs a terminal"),
        ("", "needs a terminal"),
    ] {
        assert_eq!(user.run(line).complains(2, cause).out, "", "{line}");
    }
    user.write("config.toml", "\nthread = 2");
    user.run("library")
        .complains(2, "config.toml: line 2: there is no setting `thread` here; did you mean `threads`?");
    assert!(user.ok("config --defaults").out.contains("threads = 0"));
}

#[test]
fn control_characters_in_a_title_never_reach_the_terminal() {
    let user = User::new();
    user.write("a.xsb", "; \u{1b}]0;x\u{7}\u{9b}title\n#####\n#@$.#\n#####\n\n#####\n#@\u{1b}.#\n#####\n");
    for line in ["sokoban solve a.xsb", "sokoban convert a.xsb", "sokoban rate a.xsb --json"] {
        let outcome = user.run(line);
        assert!(
            outcome.out.contains("title")
                && !(outcome.out + &outcome.err).contains(['\u{1b}', '\u{7}', '\u{9b}'])
        );
    }
}

#[test]
fn the_library_imports_lists_exports_and_removes() {
    let user = user_with_levels();
    // A built-in task set has the plain name.
    assert!(user.run("library import mixed.xsb").with_status(1).out.contains("as mixed-2."));
    let items = user.ok("library list --json").json();
    let imported = items["items"].as_array().unwrap().iter().find(|item| item["name"] == "mixed-2");
    assert_eq!(imported.unwrap()["levels"], json!(3));
    assert!(user.ok("library export mixed-2").out.contains("; Forêt\n\n#######"));
    user.ok("library remove mixed-2");
    user.run("library show mixed-2").complains(2, "no such name");
}

#[test]
fn a_damaged_pack_is_set_aside_and_a_newer_one_left_alone() {
    let user = User::new();
    std::fs::create_dir_all(user.home().join("library/sokoban")).unwrap();
    user.write("library/sokoban/torn.json", "{\"version\": 1, \"levels\": [");
    user.write("library/sokoban/future.json", "{\"version\": 99}");
    assert!(
        user.run("library")
            .complains(1, "the damaged file is now")
            .complains(1, "format version 99")
            .out
            .contains("seedlings")
    );
    assert_eq!(user.read("library/sokoban/torn.damaged-1"), "{\"version\": 1, \"levels\": [");
    assert_eq!(user.read("library/sokoban/future.json"), "{\"version\": 99}");
}

#[test]
fn what_config_prints_is_a_settings_file_that_means_the_same() {
    let user = User::new();
    let changed = user.ok("config --threads 3 --ascii --json").json();
    user.write("config.toml", user.ok("config --threads 3 --ascii").out);
    assert_eq!(user.ok("config --json").json()["settings"], changed["settings"]);
    assert_eq!(changed["settings"]["threads"], 3);
}

#[test]
fn a_closed_pipe_ends_a_command_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output = User::new().command("library export thicket").stdout(writer).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_man_page_has_every_command_and_each_has_an_example() {
    let page = User::new().ok("man").out;
    let commands: Vec<&str> = page.split("\n.SH \"TREEWRIGHT ").skip(1).collect();
    assert!(page.contains(".TH treewright") && commands.len() > 30);
    commands.iter().for_each(|command| assert!(command.contains("Example"), "{command}"));
}

#[test]
fn completions_name_the_commands() {
    assert!(User::new().ok("completions bash").out.contains("sokoban"));
}

#[test]
fn the_benchmark_reports_the_pack_that_generate_makes() {
    let user = User::new();
    let table = &user.ok("bench sokoban --parts pack --seed 5 --seeds 1 --iterations 2000 --json").json()["tables"]
        [0];
    let mut pushes = crate::common::numbers(
        &user.ok("sokoban generate --seed 5 --iterations 2000 --json").levels()[15..],
        "pushes",
    );
    pushes.sort_by(f64::total_cmp);
    assert_eq!([&table["columns"][5], &table["rows"][0][5]], ["Pushes", &pushes[2].to_string()]);
}
