//! `treewright patrol`, checked by a second reading of the rules.

use crate::common::User;
use crate::common::patrols::{Timeline, assert_free, both_ways, grid, ring, waypoints};
use serde_json::{Value, json};

const QUICKLY: &str = "--seed 1 --iterations 40000 --json";

fn plan(user: &User, line: &str) -> Value {
    user.ok(&format!("patrol plan {line} {QUICKLY}")).json()
}

fn capture(plan: &Value) -> f64 {
    plan["capture_probability"].as_f64().unwrap()
}

#[test]
fn even_spacing_is_found_wherever_it_catches_everything() {
    let user = User::new();
    for (length, robots, attack_time) in [(15, 3, 4), (8, 2, 3), (17, 4, 4), (31, 7, 4), (3, 3, 0), (2, 1, 1)]
    {
        let plan = plan(&user, &format!("ring:{length} --robots {robots} --attack-time {attack_time}"));
        assert_eq!((capture(&plan), &plan["proved"]), (1.0, &json!(true)));
        assert_eq!(
            Timeline::of(&plan, &ring(length), 0).stationary_capture(&vec![1.0; length], attack_time),
            1.0
        );
    }
    let plan = plan(&user, "grid:5x5 --attack-time 25");
    assert_eq!(Timeline::of(&plan, &grid(5, 5), 0).stationary_capture(&[1.0; 25], 25), 1.0);
}

#[test]
fn the_tree_search_alone_sends_two_robots_round_the_perimeter_opposite_each_other() {
    for seed in 1..=4 {
        let plan = User::new()
            .ok(&format!("patrol plan ring:8 --robots 2 --attack-time 3 --method mcts --json --seed {seed}"))
            .json();
        assert_eq!(Timeline::of(&plan, &ring(8), 0).worst_idleness(8), Some(4));
        assert_eq!([&plan["robots"][0]["period"], &plan["robots"][1]["period"]], [8, 8]);
    }
}

#[test]
fn every_methods_figures_match_a_recount_on_a_weighted_map_with_a_one_way_edge() {
    let user = User::new();
    let edges = [(0, 1, 2), (1, 2, 1), (2, 3, 4), (3, 0, 3), (2, 4, 7), (4, 5, 1), (5, 6, 2)];
    let weights = [1.0, 5.0, 1.0, 0.5, 2.0, 0.0, 9.0];
    let map = json!({"vertices": 7, "edges": edges, "one_way": [[6, 0, 5]], "weights": weights});
    user.write("map.json", map.to_string());
    let mut costs = both_ways(edges);
    costs.insert((6, 0), 5);
    for method in ["hybrid", "mcts", "iterative", "plain"] {
        for (robots, objective) in [(1, "capture"), (2, "idleness"), (3, "capture")] {
            let line = format!(
                "map.json --robots {robots} --start 2 --attack-time 6 --objective {objective} --method {method}"
            );
            let plan = user.ok(&format!("patrol plan {line} --seed 3 --iterations 3000 --json")).json();
            let timeline = Timeline::of(&plan, &costs, 2);
            assert_eq!(timeline.worst_idleness(7), plan["worst_idleness"].as_u64(), "{line}");
            assert!((timeline.stationary_capture(&weights, 6) - capture(&plan)).abs() < 1e-9, "{line}");
        }
    }
}

#[test]
fn simulated_walkers_are_caught_as_often_as_is_claimed() {
    let user = User::new();
    for method in ["hybrid", "mcts"] {
        let plan =
            plan(&user, &format!("grid:4x3 --robots 2 --intruder walker --attack-time 6 --method {method}"));
        let simulated = Timeline::of(&plan, &grid(4, 3), 0).simulated_walkers(&grid(4, 3), 12, 6, 100_000);
        assert!((simulated - capture(&plan)).abs() < 0.006, "{simulated} {plan}");
    }
    assert!((capture(&plan(&user, "line:21 --intruder walker --attack-time 9")) - 0.301432).abs() < 1e-6);
}

#[test]
fn a_seed_repeats_on_any_number_of_threads() {
    let user = User::new();
    for line in ["museum", "obstacles", "harbour"] {
        let [one, five] =
            [1, 5].map(|threads| plan(&user, &format!("{line} --threads {threads}"))["robots"].clone());
        assert_eq!(one, five);
    }
}

#[test]
fn a_saved_plan_reopens_exports_and_stands_for_its_map() {
    let user = User::new();
    let made = plan(&user, "harbour --robots 2 --start Crane --speed 2");
    let name = made["name"].as_str().unwrap();
    let shown = user.ok(&format!("library show {name} --json")).json();
    assert_eq!(
        [&shown["robots"], &shown["map"], &shown["worst_idleness"]],
        [&made["robots"], &made["map"], &made["worst_idleness"]]
    );
    assert_eq!(plan(&user, &format!("{name} --robots 1"))["robots"][0]["visits"][0], json!([0, 8]));

    let csv = user.ok(&format!("library export {name}")).out;
    let second: Vec<f64> =
        csv.lines().nth(2).unwrap().split(',').take(3).map(|cell| cell.parse().unwrap()).collect();
    assert!(csv.starts_with("robot,time,seconds,vertex,x,y,phase\n1,0,0.000,8,190.0000,70.0000,"));
    assert_eq!(second[2], second[1] * 10.0 / 2.0);

    user.ok(&format!("library export {name} --out route.yaml"));
    let route = waypoints(&user.read("route-2.yaml"));
    assert!(
        route
            .windows(2)
            .all(|leg| ((leg[1][1] - leg[0][1]).atan2(leg[1][0] - leg[0][0]) - leg[0][2]).sin().abs() < 1e-6)
    );
    user.run("patrol plan harbour --out route.yaml").complains(2, "route-1.yaml: it exists already");

    let mut forged = shown;
    forged["robots"][0]["visits"][1][0] = json!(1);
    user.write("forged.json", forged.to_string());
    user.run("patrol plan forged.json").complains(2, "forged.json: robot 1: no move leads from vertex 8");
}

#[test]
fn vertices_out_of_reach_are_named_and_unguarded() {
    let user = User::new();
    user.write("shut.txt", "; a cupboard\r\n\r\n  ######  \r\n  #@ #3#\r\n  ######\r\n");
    let run = user
        .run(&format!("patrol plan shut.txt --attack-time 5 {QUICKLY}"))
        .complains(1, "vertex 2 (row 2, column 7)");
    let plan = run.json();
    assert_eq!(
        (capture(&plan), &plan["worst_idleness"], &plan["unreachable"]),
        (0.4, &Value::Null, &json!([2]))
    );
}

/// Two rooms of 3 by 4 m, with a door of 0.5 m that lies between the cells' centres.
fn is_free(x: usize, y: usize) -> bool {
    (1..60).contains(&x) && (1..40).contains(&y) && (x != 30 || (3..8).contains(&y))
}

fn rooms(user: &User, free: u8, wall: u8, more: &str) {
    let pixels = (0..41 * 61).map(|pixel| if is_free(pixel % 61, pixel / 61) { free } else { wall });
    user.write(
        "rooms.pgm",
        b"P5\n# a comment\n61 41\n255\n".iter().copied().chain(pixels).collect::<Vec<_>>(),
    );
    user.write("rooms.yaml", format!("image: rooms.pgm\nresolution: 0.1\noccupied_thresh: 0.65\n{more}"));
}

#[test]
fn a_ros_map_is_turned_by_its_origin_and_patrolled_through_a_narrow_door() {
    let user = User::new();
    let (sin, cos) = 0.5_f64.sin_cos();
    for (free, wall, mode) in
        [(254, 0, "negate: 0"), (0, 255, "negate: true"), (0, 100, "negate: 0\nmode: raw")]
    {
        rooms(&user, free, wall, &format!("origin: [-3, 2, 0.5]\nfree_thresh: 0.196\n{mode}"));
        assert!(plan(&user, "rooms.yaml --cell 1.5 --out route.yaml --force")["worst_idleness"].is_u64());
        let pixel = |x: f64, y: f64| {
            [(x + 3.0) * cos + (y - 2.0) * sin, (y - 2.0) * cos - (x + 3.0) * sin]
                .map(|metres| (metres * 10.0) as usize)
        };
        let route = waypoints(&user.read("route.yaml"));
        assert_free(&route, |x, y| is_free(pixel(x, y)[0], 40 - pixel(x, y)[1]));
        assert!(
            route.iter().any(|at| pixel(at[0], at[1])[0] < 15)
                && route.iter().any(|at| pixel(at[0], at[1])[0] > 45)
        );
    }
    rooms(&user, 205, 0, "origin: [0, 0, 0]\nfree_thresh: 0.25\nnegate: 0");
    user.run(&format!("patrol plan rooms.yaml {QUICKLY}")).complains(0, "usually means unknown");
    user.run(&format!("patrol plan rooms.yaml --clearance 0.4 {QUICKLY}"))
        .complains(0, "unreachable free space");
}

#[test]
fn bad_maps_are_refused_with_file_line_and_cause() {
    let user = User::new();
    let ros = "resolution: 0.1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.6\nfree_thresh: 0.2\n";
    user.write("vast.pgm", "P5\n900000 900000\n255\n");
    let cases = [
        (
            "a.yaml",
            format!("{ros}image: gone.pgm"),
            "a.yaml: line 6: the image gone.pgm: there is no such file",
        ),
        ("b.yaml", format!("{ros}image: vast.pgm"), "it is 900000x900000, and the limit"),
        ("c.yaml", "image: x.pgm\nresolution: fine\n".to_owned(), "c.yaml: line 2: this is not a ROS map"),
        (
            "a.graph",
            "2 9 9 0.1 0 0\n0 1 1 1\n7 E 5\n".to_owned(),
            "a.graph: line 3: vertex 0 has an unknown neighbour",
        ),
        (
            "b.graph",
            "99999999999 9 9 0.1 0 0".to_owned(),
            "b.graph: line 1: the map has 99999999999 vertices",
        ),
        ("c.graph", "2 9 9 0.1 0 0\n0 1 1 1\n1 E".to_owned(), "c.graph: line 3: the file ends"),
        (
            "a.json",
            "{\"vertices\": 3,\n\"edges\": [[0, 1],\n[1, 3]]}".to_owned(),
            "a.json: line 3: there is no vertex 3",
        ),
        (
            "b.json",
            "{\"vertices\": 3,\n\"egdes\": []}".to_owned(),
            "b.json: line 2: the JSON is not as expected: unknown field `egdes`",
        ),
        (
            "c.json",
            "{\"vertices\": 2, \"weights\": [0, 0]}".to_owned(),
            "c.json: every vertex has a risk weight of 0",
        ),
        ("a.txt", "###\n#x#\n".to_owned(), "a.txt: line 2: 'x' in column 2"),
        ("b.txt", "###\n".to_owned(), "b.txt: the map has no vertex"),
    ];
    for (name, text, words) in cases {
        user.write(name, text);
        user.run(&format!("patrol plan {name}")).complains(2, words);
    }
    user.run("patrol plan grid:9000x9000").complains(2, "the limit is 10000");
    user.run("patrol plan ring:5 --start 5").complains(2, "numbered from 0 to 4");
    user.run("patrol plan ring:5 --robots 0").complains(2, "from 1 to 256 robots");
    user.run("patrol plan musuem").complains(2, "did you mean museum?");
}
