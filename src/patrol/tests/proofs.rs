//! Checks every claim that a plan is optimal against brute force, on small and awkward maps.

use std::collections::HashMap;

use rand::RngExt;

use super::helpers::{planned, random_map};
use crate::patrol::evaluation::random_walk::RandomWalk;
use crate::patrol::model::map::Vertex;
use crate::patrol::model::paths::patrollable_vertices;
use crate::patrol::model::scenario::Scenario;
use crate::patrol::planner::branch_and_bound::optimal_capture;
use crate::patrol::{Intruder, Map, Method, Objective, Patrol};
use crate::random::seeded;

/// Each robot's next vertex with the time until it arrives, and each vertex's age: the time since its last
/// visit.
type State = (Vec<(usize, u32)>, Vec<u64>);

/// The graph of everything that a team can do, a time unit at a time: each state, with the numbers of those
/// that can follow it. Ages stop growing at `max_age`, which keeps the graph finite.
fn every_state(map: &Map, robots: usize, max_age: u64) -> Vec<(State, Vec<usize>)> {
    let first = (vec![(map.start, 0); robots], vec![max_age; map.vertex_count()]);
    let (mut numbers, mut states) = (HashMap::from([(first.clone(), 0)]), vec![(first, Vec::new())]);
    let mut done = 0;
    while let Some(((team, ages), _)) = states.get(done).cloned() {
        let mut teams = vec![Vec::new()];
        for (vertex, left) in team {
            let setting_out = map.edges[vertex].iter().map(|edge| (edge.to, edge.cost - 1));
            let moves: Vec<_> =
                if left > 0 { vec![(vertex, left - 1)] } else { setting_out.chain([(vertex, 0)]).collect() };
            teams = teams
                .iter()
                .flat_map(|team| moves.iter().map(|&step| [&team[..], &[step]].concat()))
                .collect();
        }
        for mut team in teams {
            team.sort_unstable();
            let age = |vertex| if team.contains(&(vertex, 0)) { 0 } else { max_age.min(ages[vertex] + 1) };
            let state = (team.clone(), (0..map.vertex_count()).map(age).collect());
            let number = *numbers.entry(state.clone()).or_insert(states.len());
            states.extend((number == states.len()).then_some((state, Vec::new())));
            states[done].1.push(number);
        }
        done += 1;
    }
    states
}

/// Whether the team can go on for ever with a mean gain above 0. Bellman-Ford keeps improving only if so.
fn has_positive_cycle(states: &[(State, Vec<usize>)], gain: impl Fn(&[u64]) -> f64) -> bool {
    let gains: Vec<f64> = states.iter().map(|(state, _)| gain(&state.1)).collect();
    let mut most = vec![0.0; states.len()];
    (0..=states.len()).all(|_| {
        let mut has_grown = false;
        for (state, (_, onward)) in states.iter().enumerate() {
            for &next in onward {
                if most[state] + gains[next] > most[next] {
                    (most[next], has_grown) = (most[state] + gains[next], true);
                }
            }
        }
        has_grown
    })
}

/// Whether any plan at all, with waits and one-way trips, is better against the stationary intruder.
fn can_be_beaten(Patrol { map, settings, metrics, .. }: &Patrol) -> bool {
    if settings.objective == Objective::Capture {
        let (attack_probabilities, attack_time) = (map.attack_probabilities(), settings.attack_time);
        return has_positive_cycle(&every_state(map, settings.robots, attack_time + 1), |ages| {
            let guarded = ages.iter().zip(&attack_probabilities).filter(|pair| *pair.0 <= attack_time);
            guarded.map(|pair| pair.1).sum::<f64>() - metrics.capture_probability - 1e-7
        });
    }
    let states = every_state(map, settings.robots, metrics.guarded_idleness);
    let misses_a_vertex =
        states.iter().any(|((_, ages), _)| metrics.unguarded.iter().any(|&vertex| ages[vertex] == 0));
    misses_a_vertex
        || has_positive_cycle(&states, |ages| {
            let mut guarded = (0..map.vertex_count()).filter(|vertex| !metrics.unguarded.contains(vertex));
            if guarded.all(|vertex| ages[vertex] + 1 < metrics.guarded_idleness) {
                1.0
            } else {
                f64::NEG_INFINITY
            }
        })
}

/// A tiny map that may have one-way edges, uneven costs, vertices out of reach, and risks of 0.
fn awkward_map(seed: u64) -> Map {
    let mut rng = seeded(seed, 2);
    let size = rng.random_range(1..=4);
    let vertex = |index: usize| Vertex {
        risk: if index + 1 == size { 2.0 } else { rng.random_range(0..3).into() },
        ..Vertex::at([index as f64, 0.0])
    };
    let mut map = Map::without_edges("awkward".to_owned(), (0..size).map(vertex).collect());
    let least = rng.random_range(1..=2);
    for _ in 0..size * 2 {
        let connect = if rng.random_bool(0.5) { Map::add_edge } else { Map::add_arc };
        connect(
            &mut map,
            rng.random_range(0..size),
            rng.random_range(0..size),
            rng.random_range(least..=least + 1),
        );
    }
    map
}

#[test]
fn no_plan_at_all_beats_one_that_is_called_proved() {
    let mut proved = [0; 2];
    for seed in 0..400 {
        let (map, mut rng) = (awkward_map(seed), seeded(seed, 3));
        let scenario = Scenario {
            robots: Some(rng.random_range(1..=3)),
            attack_time: Some(rng.random_range(0..4)),
            objective: Some(Objective::ALL[seed as usize % 2]),
            intruder: None,
        };
        let patrol = planned(&map, scenario, Method::Hybrid, 300);
        assert!(!(patrol.proved && can_be_beaten(&patrol)), "seed {seed}: {patrol:?}");
        proved[seed as usize % 2] += usize::from(patrol.proved && map.vertex_count() > patrol.routes.len());
    }
    assert!(proved.iter().all(|&count| count > 15), "{proved:?}");
}

#[test]
fn a_plan_is_not_proved_while_a_one_way_trip_would_do_better() {
    let text = r#"{"vertices": 2, "one_way": [[0, 1]], "weights": [1, 9], "robots": 2, "attack_time": 2}"#;
    let map = Map::parse(text).unwrap();
    for &objective in Objective::ALL {
        let patrol = planned(
            &map,
            Scenario { objective: Some(objective), ..Scenario::default() },
            Method::Hybrid,
            300,
        );
        assert!(can_be_beaten(&patrol) && !patrol.proved, "{patrol:?}");
    }
}

fn against_a_walker(map: &Map, attack_time: u64) -> Patrol {
    let scenario =
        Scenario { intruder: Some(Intruder::Walker), attack_time: Some(attack_time), ..Scenario::default() };
    planned(map, scenario, Method::Hybrid, 30_000)
}

#[test]
fn the_beam_and_branch_and_bound_find_the_best_of_all_walks() {
    const MOVES: u64 = 6;
    fn best(map: &Map, allowed: &[usize], random_walk: &RandomWalk, walk: &mut Vec<usize>) -> f64 {
        if walk.len() as u64 > MOVES {
            return random_walk.propagate(1, |_, time| walk[time as usize], MOVES).1;
        }
        let here = walk[walk.len() - 1];
        let after = |next: usize| {
            walk.push(next);
            (best(map, allowed, random_walk, walk), walk.pop()).0
        };
        let onward = map.edges[here].iter().map(|edge| edge.to).filter(|to| allowed.contains(to));
        onward.chain([here]).map(after).fold(0.0, f64::max)
    }
    for map in (0..20).map(|seed| random_map(seed * 2)) {
        let random_walk = RandomWalk::new(&map, MOVES).unwrap();
        let [returning, anywhere] = [patrollable_vertices(&map), (0..map.vertex_count()).collect()]
            .map(|allowed| best(&map, &allowed, &random_walk, &mut vec![0]));
        let patrol = against_a_walker(&map, MOVES);
        assert!((patrol.metrics.capture_probability - returning).abs() < 1e-6);
        assert!(!patrol.proved || anywhere < patrol.metrics.capture_probability + 1e-9);
        assert!((optimal_capture(&map, MOVES, 0.0).unwrap() - anywhere).abs() < 1e-9);
    }
}

/// `treewright bench patrol --parts proof` also checks attack times 24 and 29, which take longer.
#[test]
fn plans_on_the_corridor_of_the_thesis_are_the_best_possible() {
    let map = Map::line(21).unwrap();
    for attack_time in [9, 14, 19] {
        let found = against_a_walker(&map, attack_time).metrics.capture_probability;
        let best = optimal_capture(&map, attack_time, found - 0.001).unwrap();
        assert!((best - found).abs() < 1e-9, "{attack_time}: {found} {best}");
    }
}
