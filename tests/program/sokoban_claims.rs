//! Each proof and lower limit that a Sokoban command prints is true, wherever it came from.

use serde_json::{Value, json};

use crate::common::rules::Puzzle;
use crate::common::{User, column};

const CLAIMS: [&str; 6] = ["pushes", "optimal", "difficulty", "difficulty_exact", "detour", "nodes"];

fn claims(levels: &[Value]) -> [Vec<Value>; 6] {
    CLAIMS.map(|field| column(levels, field))
}

#[test]
fn a_proof_or_rating_that_was_typed_into_a_file_is_not_repeated() {
    let user = User::new();
    user.write("a.xsb", "#######\n#     #\n#@$ . #\n#     #\n#######\n");
    user.ok("sokoban solve a.xsb --out solved.json");
    user.ok("sokoban solve a.xsb --out solved.jsonl");
    user.ok("library import solved.json");
    let truth = &user.ok("sokoban rate a.xsb --json").levels()[0];
    for (file, name) in
        [("solved.json", "solved.json"), ("solved.jsonl", "solved.jsonl"), ("library/sokoban/a.json", "a")]
    {
        let saved: Value = serde_json::from_str(&user.read(file)).unwrap();
        for (field, value) in
            [("solution", json!("RurrdLulldRR")), ("difficulty", json!(88.8)), ("detour", json!(40))]
        {
            let mut edited = saved.clone();
            let level = if file.ends_with("jsonl") { &mut edited } else { &mut edited["levels"][0] };
            level[field] = value;
            user.write(file, edited.to_string());
            let shown = &user.ok(&format!("sokoban convert {name} --json")).levels()[0];
            assert_eq!(shown["optimal"], field != "solution", "{file}: {field}");
            assert_eq!([&shown["difficulty"], &shown["detour"]], [&truth["difficulty"], &truth["detour"]]);
            let rated = &user.ok(&format!("sokoban rate {name} --iterations 1 --json")).levels()[0];
            assert_eq!([&rated["optimal"], &rated["difficulty"]], [&shown["optimal"], &truth["difficulty"]]);
        }
    }
}

#[test]
fn true_claims_without_a_checksum_are_proved_again() {
    let user = User::new();
    let mut pack = user.ok("library show thicket --json").json();
    pack.as_object_mut().unwrap().remove("checksum").unwrap();
    pack["levels"].as_array_mut().unwrap().truncate(17);
    user.write("old.json", pack.to_string());
    user.ok("library import old.json");
    for command in
        ["library show thicket-2", "sokoban convert old.json", "sokoban rate old.json --iterations 5"]
    {
        let levels = user.ok(&format!("{command} --json")).levels();
        assert_eq!(claims(&levels), claims(pack["levels"].as_array().unwrap()), "{command}");
    }
}

/// Holds the lower limits of unfinished ratings against the `full` ones. Returns how many were compared.
pub fn check_lower_limits(partial: &[Value], full: &[Value]) -> usize {
    let pairs = partial.iter().zip(full).filter(|(_, full)| full["difficulty_exact"] == true);
    let unfinished = pairs.filter(|(level, full)| {
        assert!(level["difficulty_exact"] == false || level["difficulty"] == full["difficulty"], "{level}");
        level["difficulty_exact"] == false
    });
    let check = |(level, full): &(&Value, &Value)| {
        for (limit, value) in
            [("difficulty_at_least", "difficulty"), ("detour", "detour"), ("nodes", "nodes")]
        {
            assert!(level[limit].as_f64().unwrap() <= full[value].as_f64().unwrap(), "{limit}: {level}");
        }
    };
    unfinished.inspect(check).count()
}

#[test]
fn rate_never_weakens_a_lower_limit_and_none_passes_the_full_rating() {
    let user = User::new();
    user.ok("library export thicket --out a.slc");
    let first = user.ok("sokoban rate a.slc --iterations 200 --out a.json --json").levels();
    assert_eq!(check_lower_limits(&first, &user.ok("library show thicket --json").levels()), 20);
    assert_eq!(user.ok("sokoban rate a.json --iterations 5 --json").levels(), first);
}

/// With this many boxes the generator follows a beam, and proves what it can by other means than the solver.
#[test]
fn the_claims_of_crowded_levels_hold_and_survive_a_small_rating() {
    let user = User::new();
    let request = "sokoban generate --count 6 --size 8x7 --boxes 7 --seed 1 --iterations 300 --json";
    let levels = user.ok(&format!("{request} --out a.json")).levels();
    user.ok("sokoban convert a.json --out a.slc");
    // Brute force takes too long on seven boxes, so the optimal solver, which is tested against it, judges.
    let full = user.ok("sokoban rate a.slc --json").levels();
    assert_eq!(column(&full, "optimal"), [true; 6]);
    for (level, full) in levels.iter().zip(&full) {
        Puzzle::replay(level);
        assert!(level["optimal"] == false || level["pushes"] == full["pushes"], "{level}");
    }
    assert!(check_lower_limits(&levels, &full) > 0);
    let again = user.ok("sokoban rate a.json --iterations 1 --json").levels();
    assert_eq!(claims(&again), claims(&levels));
}

#[test]
fn a_level_that_only_an_estimate_puts_in_its_band_is_reported_as_such() {
    let request =
        "sokoban generate --style wild --count 1 --boxes 12 --seed 1 --iterations 1000 --json --difficulty";
    let level = &User::new().ok(&format!("{request} 5-100")).levels()[0];
    assert!(
        level["difficulty_exact"] == false && level["difficulty_at_least"].as_f64() >= Some(5.0),
        "{level}"
    );
    let outcome = User::new().run(&format!("{request} 30-100")).complains(
        1,
        "made 1 of 1 levels, 1 of them in the band only by an estimate (~): the solver could not finish",
    );
    let level = &outcome.levels()[0];
    assert!(level["difficulty"].as_f64() >= Some(30.0) && level["difficulty_at_least"].as_f64() < Some(30.0));
}

/// The fixture was rated with `--iterations 3000` by a release in which length counted for little.
#[test]
fn ratings_that_were_stored_on_the_first_scale_open_on_the_present_one() {
    let (user, text) = (User::new(), include_str!("../fixtures/first-scale.json"));
    let stored: Value = serde_json::from_str(text).unwrap();
    let stored = stored["levels"].as_array().unwrap();
    user.write("old.json", text);
    let shown = user.ok("sokoban convert old.json --out new.json --json").levels();
    for field in ["title", "board", "solution", "optimal", "difficulty_exact", "detour", "nodes"] {
        assert_eq!(column(&shown, field), column(stored, field), "{field}");
    }
    let rose = |level: usize, field: &str| shown[level][field].as_f64() > stored[level][field].as_f64();
    assert_eq!(
        [rose(0, "difficulty"), rose(1, "difficulty"), rose(2, "difficulty_at_least")],
        [false, true, true]
    );

    user.ok("sokoban convert old.json --out boards.slc");
    let fresh = user.ok("sokoban rate boards.slc --iterations 3000 --json").levels();
    for field in ["difficulty", "difficulty_at_least"] {
        assert_eq!(column(&shown, field), column(&fresh, field), "{field}");
    }
    assert_eq!(user.ok("sokoban convert new.json --json").levels(), shown);
}

/// The box cannot turn down to its goal until the player has pushed it on into the room and got behind it.
#[test]
fn an_unfinished_rating_proves_the_detour_of_a_single_box() {
    let user = User::new();
    let rows =
        ["##########", "###  #   #", "###  #   #", "#@$      #", "### ##   #", "###.######", "##########"];
    user.write("a.xsb", rows.join("\n"));
    let rate = |nodes: u32| user.ok(&format!("sokoban rate a.xsb --iterations {nodes} --json")).levels();
    let (early, full) = (rate(1), rate(1000));
    assert_eq!(check_lower_limits(&early, &full), 1);
    assert!(early[0]["detour"].as_u64() > Some(0), "{}", early[0]);
}
