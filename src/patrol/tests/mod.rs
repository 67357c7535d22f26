//! Plans on random maps against simulation, and readers against damaged files.

use rand::RngExt;

use super::format::{self, BUILT_IN, Coarsening};
use super::map::Vertex;
use super::*;
use crate::anytime::Stop;
use crate::input::{Source, json, mutations};
use crate::random::seeded;

mod proofs;

fn random_map(seed: u64) -> Map {
    let mut rng = seeded(seed, 0);
    let size = rng.random_range(1..12);
    let vertex =
        |index: usize| Vertex { risk: rng.random_range(1..5).into(), ..Vertex::at([index as f64, 0.0]) };
    let mut map = Map::without_edges("random".to_owned(), (0..size).map(vertex).collect());
    let longest = if seed.is_multiple_of(2) { 1 } else { 6 };
    for _ in 0..size * 3 / 2 {
        let connect = if rng.random_bool(0.8) { Map::join } else { Map::lead };
        connect(
            &mut map,
            rng.random_range(0..size),
            rng.random_range(0..size),
            rng.random_range(1..=longest),
        );
    }
    map
}

fn planned(map: &Map, wishes: Wishes, method: Method, iterations: u64) -> Patrol {
    let mission = Mission { iterations: Some(iterations), ..wishes.mission(map, method, 1.0) };
    plan::plan(map, &mission, 1, &Stop::default(), &mut |_, _| {}).unwrap()
}

#[test]
fn on_random_maps_simulation_agrees_and_a_stored_plan_reads_back() {
    const INTRUDERS: u64 = 6000;
    for seed in 0..96 {
        let (map, mut rng) = (random_map(seed), seeded(seed, 1));
        let wishes = Wishes {
            robots: Some(rng.random_range(1..4)),
            intruder: Some(Intruder::ALL[rng.random_range(0..2)]),
            attack_time: Some(rng.random_range(0..9)),
            objective: Some(Objective::ALL[usize::from(seed % 5 == 0)]),
        };
        let method = if seed % 3 == 0 { Method::ALL[rng.random_range(1..4)] } else { Method::Hybrid };
        let patrol = planned(&map, wishes, method, if method == Method::Hybrid { 10_000 } else { 500 });
        let intrusions = Intrusions::new(&patrol, seed).unwrap();
        let caught = (0..INTRUDERS).filter(|&number| intrusions.fate(&patrol, number).caught).count();
        assert!(
            (caught as f64 / INTRUDERS as f64 - patrol.figures.capture_probability).abs() < 0.025,
            "seed {seed}"
        );

        let read = Patrol::read(&Source::embedded("plan.json", &json::to_text(&patrol))).unwrap();
        assert_eq!(
            (&read.robots, &read.map.vertices, read.proved),
            (&patrol.robots, &map.vertices, patrol.proved)
        );
        assert!((read.figures.capture_probability - patrol.figures.capture_probability).abs() < 1e-12);
    }
}

#[test]
fn robots_far_apart_keep_to_their_own_rooms() {
    let text = r#"{"vertices": 6, "edges": [[0,1],[1,2],[2,0],[2,3,50],[3,4],[4,5],[5,3]], "robots": 2}"#;
    let site = format::json::read(&Source::embedded("rooms.json", text)).unwrap();
    let patrol = planned(&site.map, site.suggested, Method::Hybrid, 20_000);
    assert_eq!((patrol.figures.worst_idleness, patrol.found_by.as_str()), (Some(3), "partition"));
}

#[test]
fn a_search_that_is_stopped_at_once_still_gives_a_legal_plan() {
    let (map, stop) = (format::shape("grid:6x6").unwrap().unwrap(), Stop::default());
    stop.request();
    for &method in Method::ALL {
        let patrol =
            plan::plan(&map, &Wishes::default().mission(&map, method, 1.0), 1, &stop, &mut |_, _| {})
                .unwrap();
        assert_eq!(patrol.robots[0].check(&map), Ok(()));
    }
}

#[test]
fn a_mutated_map_or_plan_is_read_or_refused_and_never_panics() {
    let plan = json::to_text(&planned(&random_map(3), Wishes::default(), Method::Hybrid, 100));
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.pgm"), format!("P2 12 9 255 {}", "254 ".repeat(12 * 9))).unwrap();
    let samples = [
        ("a.txt", "#####\n#@.9#\n# # #\n#####"),
        ("a.graph", "2 9 9 0.1 0 0\n0 1 1 1 1 E 5\n1 6 1 1 0 W 5"),
        (
            "a.yaml",
            "image: a.pgm\nresolution: 0.1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.6\nfree_thresh: 0.2",
        ),
        ("plan.json", &plan),
    ];
    for (name, text) in samples.into_iter().chain(BUILT_IN) {
        let name = folder.path().join(name).display().to_string();
        let open = |text: &str| {
            let source = Source::embedded(&name, text);
            let how = Coarsening { cell: None, clearance: 0.1, grey_is_free: false, start: None };
            if json::has_field(text, "map") {
                Patrol::read(&source).map(drop)
            } else {
                format::read(&source, how).map(drop)
            }
        };
        assert_eq!(open(text), Ok(()));
        let errors: Vec<_> = mutations(text, 300).filter_map(|text| open(&text).err()).collect();
        assert!(errors.len() > 30 && errors.iter().all(|error| error.file == name), "{name}");
    }
}
