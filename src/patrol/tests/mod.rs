//! Tests of the whole domain: plans on random maps against simulation, readers against damaged files, and the
//! public interface.

use rand::RngExt;

use self::helpers::{planned, random_map};
use super::evaluation::simulation::IntruderSimulation;
use super::formats::read::{BUILT_IN, read};
use super::formats::ros::options::Coarsening;
use super::formats::saved_plan;
use super::model::scenario::Scenario;
use super::{Error, Intruder, Map, Method, Objective, Request};
use crate::anytime::{Budget, Run, Stop};
use crate::input::{InputError, Source, mutations};
use crate::random::seeded;

mod helpers;
mod proofs;

#[test]
fn on_random_maps_simulation_agrees_and_a_stored_plan_reads_back() {
    const INTRUDERS: u64 = 6000;
    for seed in 0..96 {
        let (map, mut rng) = (random_map(seed), seeded(seed, 1));
        let scenario = Scenario {
            robots: Some(rng.random_range(1..4)),
            intruder: Some(Intruder::ALL[rng.random_range(0..2)]),
            attack_time: Some(rng.random_range(0..9)),
            objective: Some(Objective::ALL[usize::from(seed % 5 == 0)]),
        };
        let method = if seed % 3 == 0 { Method::ALL[rng.random_range(1..4)] } else { Method::Hybrid };
        let patrol = planned(&map, scenario, method, if method == Method::Hybrid { 10_000 } else { 500 });
        let simulation = IntruderSimulation::new(&patrol, seed).unwrap();
        let caught = (0..INTRUDERS).filter(|&number| simulation.attack(&patrol, number).caught).count();
        assert!(
            (caught as f64 / INTRUDERS as f64 - patrol.metrics.capture_probability).abs() < 0.025,
            "seed {seed}"
        );

        let read = saved_plan::read(&Source::embedded("plan.json", &patrol.to_json())).unwrap();
        assert_eq!(
            (&read.routes, &read.map.vertices, read.proved),
            (&patrol.routes, &map.vertices, patrol.proved)
        );
        assert!((read.metrics.capture_probability - patrol.metrics.capture_probability).abs() < 1e-12);
    }
}

#[test]
fn robots_far_apart_keep_to_their_own_rooms() {
    let text = r#"{"vertices": 6, "edges": [[0,1],[1,2],[2,0],[2,3,50],[3,4],[4,5],[5,3]], "robots": 2}"#;
    let patrol = planned(&Map::parse(text).unwrap(), Scenario::default(), Method::Hybrid, 20_000);
    assert_eq!((patrol.metrics.worst_idleness, patrol.found_by.as_str()), (Some(3), "partition"));
}

#[test]
fn a_search_that_is_stopped_at_once_still_gives_a_legal_plan() {
    let (map, stop) = (Map::grid(6, 6).unwrap(), Stop::default());
    stop.request();
    for &method in Method::ALL {
        let patrol = Request::new(map.clone()).method(method).run_with(&stop, &mut |_| {}).unwrap();
        assert_eq!(patrol.routes[0].check(&map), Ok(()));
    }
}

#[test]
fn a_mutated_map_or_plan_is_read_or_refused_and_never_panics() {
    let plan = planned(&random_map(3), Scenario::default(), Method::Hybrid, 100).to_json();
    let samples = [
        ("a.txt", "#####\n#@.9#\n# # #\n#####"),
        ("a.graph", "2 9 9 0.1 0 0\n0 1 1 1 1 E 5\n1 6 1 1 0 W 5"),
        (
            "a.yaml",
            "image: open_floor.pgm\nresolution: 0.1\norigin: [0, 0, 0]\nnegate: 0\noccupied_thresh: 0.6\nfree_thresh: 0.2",
        ),
        ("plan.json", &plan),
    ];
    for (name, text) in samples.into_iter().chain(BUILT_IN) {
        // A ROS map finds its image beside itself.
        let name = format!("{}/src/patrol/tests/{name}", env!("CARGO_MANIFEST_DIR"));
        let open = |text: &str| {
            let coarsening = Coarsening { clearance: 0.1, ..Coarsening::default() };
            read(&Source::embedded(&name, text), coarsening).map(drop).map_err(InputError::from)
        };
        assert_eq!(open(text), Ok(()));
        let errors: Vec<_> = mutations(text, 300).filter_map(|text| open(&text).err()).collect();
        assert!(errors.len() > 30 && errors.iter().all(|error| error.file == name), "{name}");
    }
}

#[test]
fn a_map_passes_on_its_suggestions_and_its_warnings() {
    for (name, _) in BUILT_IN {
        assert!(Map::built_in(name).unwrap().suggested.robots.is_some(), "{name}");
    }
    let lab = Request::new(Map::built_in("lab").unwrap());
    assert_eq!((lab.settings().robots, lab.settings().attack_time), (3, 15));
    assert_eq!(lab.robots(2).settings().robots, 2);

    let map = Map::parse(r#"{"vertices": [[0, 0], [9, 0]], "edges": [[0, 1]]}"#).unwrap();
    assert_eq!(map.warnings()[0].cause, "an edge with no stated cost costs 1, whatever its length");
}

#[test]
fn bad_arguments_give_errors_and_an_empty_budget_gives_a_plan() {
    for map in [Map::line(0), Map::ring(0), Map::grid(0, 3), Map::grid(usize::MAX, 2), Map::built_in("lap")] {
        assert!(map.is_err());
    }
    let request = || Request::new(Map::ring(5).unwrap());
    assert!(matches!(request().robots(0).run(), Err(Error::RobotsOutOfRange { .. })));
    assert!(matches!(request().attack_time(u64::MAX).run(), Err(Error::AttackTimeTooLong { .. })));
    assert!(matches!(request().speed(f64::NAN).run(), Err(Error::SpeedOutOfRange { .. })));
    for &method in Method::ALL {
        for budget in [Budget::Iterations(0), Budget::Time(std::time::Duration::ZERO)] {
            assert_eq!(request().robots(2).method(method).budget(budget).run().unwrap().routes().len(), 2);
        }
    }
}
