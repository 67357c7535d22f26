//! Files that are built to exhaust a reader are refused by name, with 1 GB of address space.

use crate::common::User;

#[test]
fn bombs_are_refused_with_status_2_and_the_files_name() {
    let entities: String =
        (1..10).map(|n| format!("<!ENTITY e{n} \"{}\">", format!("&e{};", n - 1).repeat(10))).collect();
    let aliases: String =
        (1..10).map(|n| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(10))).collect();
    let deep = |open: &str| open.repeat(200_000);
    let ros = "resolution: 0.1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.6\nfree_thresh: 0.2\n";
    let user = User::new();
    user.write("vast.pgm", "P5\n900000 900000\n255\n");
    for (command, name, text) in [
        ("sokoban convert", "runs.sok", "99999999999#\n#@$.#\n5#".to_owned()),
        ("sokoban convert", "groups.sok", "999(999(999(999(#))))\n#@$.#\n5#".to_owned()),
        ("sokoban convert", "nested.sok", format!("{}#{}\n#@$.#\n5#", deep("2("), deep(")"))),
        ("sokoban convert", "laughs.slc", format!("<!DOCTYPE a [<!ENTITY e0 \"#\">{entities}]><SokobanLevels><LevelCollection><Level><L>&e9;</L></Level></LevelCollection></SokobanLevels>")),
        ("sokoban convert", "nested.slc", format!("<SokobanLevels>{}", deep("<a>"))),
        ("sokoban convert", "nested.json", format!("{{\"levels\": {}", deep("["))),
        ("sokoban fit", "nested.jsonl", format!("{{\"x\": {}", deep("["))),
        ("story check", "nested.toml", format!("a = {}", deep("["))),
        ("story regenerate", "story.json", format!("{{\"version\": 1, \"events\": {}", deep("["))),
        ("patrol plan", "count.graph", "4000000000\n10\n10\n1\n0\n0\n0\n1\n1\n0\n".to_owned()),
        ("patrol plan", "map.json", format!("{{\"edges\": {}", deep("["))),
        ("patrol plan", "aliases.yaml", format!("a0: &a0 [1]\n{aliases}image: *a9\n{ros}")),
        ("patrol plan", "nested.yaml", format!("image: {}", deep("["))),
        ("patrol plan", "vast.yaml", format!("image: vast.pgm\n{ros}")),
        ("allocation solve", "count.vrp", "DIMENSION : 4000000000\nCAPACITY : 9\nNODE_COORD_SECTION\n1 0 0\n".to_owned()),
        ("allocation solve", "matrix.vrp", "DIMENSION : 19000\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT : FULL_MATRIX\nEDGE_WEIGHT_SECTION\n0 1\n".to_owned()),
        ("allocation solve", "rows.csv", format!("x,y\n{}", "1,2\n".repeat(200_000))),
        ("allocation solve", "columns.csv", format!("x,y{}\n1,2", deep(",z"))),
        ("config #", "config.toml", format!("a = [{}]", "1,".repeat(10_000_000))),
        ("config #", "config.toml", format!("a = {}", deep("{a="))),
    ] {
        user.write(name, text);
        user.run_after("ulimit -v 1048576", &format!("--threads 2 {command} {name}")).complains(2, name.split('.').next().unwrap());
    }
}
