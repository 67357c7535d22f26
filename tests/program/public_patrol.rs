//! Patrols on patrolling_sim's maps. See "Public data" in `docs/development.md`.

use crate::common::patrols::{Costs, Timeline, assert_free, waypoints};
use crate::common::{User, public_data};

fn costs_of(graph: &str) -> Costs {
    let mut words = graph.split_whitespace().skip(6);
    let mut costs = Costs::new();
    while let Some(id) = words.next() {
        for _ in 0..words.nth(2).unwrap().parse().unwrap() {
            let [to, cost] = [0, 1].map(|skip| words.nth(skip).unwrap().parse::<usize>().unwrap());
            let known = costs.entry((id.parse().unwrap(), to)).or_insert(cost);
            *known = cost.min(*known);
        }
    }
    costs
}

#[test]
#[ignore = "needs TREEWRIGHT_DATA"]
fn each_graph_is_patrolled_as_tightly_as_its_shortest_tour_allows() {
    let user = User::new();
    for row in std::fs::read_to_string(public_data("patrol/shortest-tours.csv")).unwrap().lines().skip(1) {
        let cells: Vec<&str> = row.split(',').collect();
        let graph = std::fs::read_to_string(public_data(&format!("patrol/{}.graph", cells[0]))).unwrap();
        user.write("map.graph", &graph);
        for robots in [1, 4] {
            let plan = user
                .ok(&format!("patrol plan map.graph --robots {robots} --seed 1 --iterations 200000 --json"))
                .json();
            let idleness =
                Timeline::of(&plan, &costs_of(&graph), 0).worst_idleness(cells[1].parse().unwrap());
            assert_eq!(idleness, plan["worst_idleness"].as_u64());
            assert!(
                idleness.unwrap() <= cells[4].parse::<u64>().unwrap().div_ceil(robots),
                "{row}: {idleness:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs TREEWRIGHT_DATA"]
fn each_ros_map_exports_routes_in_free_space() {
    for (name, resolution) in [("cumberland", 0.075), ("example", 0.15), ("grid", 0.075)] {
        let user = User::new();
        for file in ["yaml", "pgm"].map(|extension| format!("{name}.{extension}")) {
            user.write(&file, std::fs::read(public_data(&format!("patrol/{file}"))).unwrap());
        }
        user.ok(&format!("patrol plan {name}.yaml --robots 2 --seed 1 --iterations 50000 --out route.yaml"));
        let image = image::open(user.home().join(format!("{name}.pgm"))).unwrap().into_luma8();
        for robot in 1..=2 {
            let route = waypoints(&user.read(&format!("route-{robot}.yaml")));
            assert!(route.len() > 50);
            assert_free(&route, |x, y| {
                image[((x / resolution) as u32, image.height() - 1 - (y / resolution) as u32)][0] > 206
            });
        }
    }
}
