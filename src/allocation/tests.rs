//! Both methods against brute force, the readers against damaged files, and the public interface.

use std::time::Duration;

use rand::RngExt;

use super::evaluation::check::check_solution;
use super::formats::built_in::BUILT_IN;
use super::formats::options::ReadOptions;
use super::formats::read::read_instance;
use super::formats::{export, solution};
use super::model::instance::{FORBIDDEN_DISTANCE, Geometry, Place};
use super::*;
use crate::anytime::{Budget, Run, Stop};
use crate::input::{InputError, Source, mutations};
use crate::random::seeded;

fn random_instance(seed: u64, tasks: usize) -> Instance {
    let mut rng = seeded(seed, 0);
    let mut whole = |most: u32| f64::from(rng.random_range(0..most));
    let depot = Place { position: Some([25.0, 25.0]), due: Some(260.0), ..Place::default() };
    let task = |_| {
        let ready = whole(120);
        let (at, due) = (Some([whole(50), whole(50)]), Some(ready + 40.0 + whole(60)));
        Place { position: at, demand: 1.0 + whole(9), ready, due, service: whole(15), ..Place::default() }
    };
    let places = [depot].into_iter().chain((0..tasks).map(task)).collect();
    let mut instance =
        Instance { capacity: Some(20.0), ..Instance::new("random".to_owned(), Rounding::Exact, places) };
    if seed.is_multiple_of(3) {
        let uphill = |cell: usize| {
            instance.distance(cell / (tasks + 1), cell % (tasks + 1)).ceil()
                + (cell / (tasks + 1) < cell % (tasks + 1)) as u8 as f64
        };
        instance.geometry = Geometry::Matrix((0..(tasks + 1).pow(2)).map(uphill).collect());
    }
    instance
}

/// Brute force: adds to `out` the number of robots, the makespan and the distance of every feasible way to
/// serve the tasks in `left`. It uses plain floats, and nothing of the solvers.
fn every_plan(
    instance: &Instance,
    left: &[usize],
    (at, time, load): (usize, f64, f64),
    so_far: [f64; 3],
    out: &mut Vec<[f64; 3]>,
) {
    let [robots, finish, distance] = so_far;
    let home = time + instance.distance(at, 0);
    if at > 0 && Some(home) <= instance.places[0].due {
        let so_far = [robots + 1.0, finish.max(home), distance + instance.distance(at, 0)];
        if left.is_empty() {
            out.push(so_far)
        } else {
            every_plan(instance, left, (0, 0.0, 0.0), so_far, out)
        }
    }
    for &task in left {
        let (place, leg) = (&instance.places[task], instance.distance(at, task));
        let begins = place.ready.max(time + leg);
        if Some(begins) <= place.due && Some(load + place.demand) <= instance.capacity {
            let rest: Vec<usize> = left.iter().copied().filter(|&other| other != task).collect();
            every_plan(
                instance,
                &rest,
                (task, begins + place.service, load + place.demand),
                [robots, finish, distance + leg],
                out,
            );
        }
    }
}

fn request(instance: &Instance, method: Method, objective: Objective, robots: Option<usize>) -> Request {
    let request = Request::new(instance.clone()).method(method).objective(objective).seed(1);
    match robots {
        Some(robots) => request.robots(robots),
        None => request,
    }
}

fn solved(request: &Request, iterations: u64) -> Allocation {
    request.clone().budget(Budget::Iterations(iterations)).run().unwrap()
}

#[test]
fn both_methods_find_the_brute_force_optimum() {
    for seed in 0..12 {
        let (instance, mut plans) = (random_instance(seed, 6), Vec::new());
        every_plan(&instance, &[1, 2, 3, 4, 5, 6], (0, 0.0, 0.0), [0.0; 3], &mut plans);
        let least = |key: &dyn Fn(&[f64; 3]) -> [f64; 2]| {
            plans.iter().map(key).min_by(|a, b| a.partial_cmp(b).unwrap()).unwrap()
        };
        let is = |found: [f64; 2], best: [f64; 2]| {
            assert!(
                (0..2).all(|part| (found[part] - best[part]).abs() < 1e-5),
                "seed {seed}: {found:?} {best:?}"
            )
        };
        let (shortest, smallest) = (least(&|plan| [0.0, plan[2]]), least(&|plan| [plan[0], plan[2]]));
        for bounding in [true, false] {
            let mcts = request(&instance, Method::Mcts, Objective::Distance, None).bounding(bounding);
            let free = solved(&mcts, 2_000_000);
            is([0.0, free.distance], shortest);
            let tight = solved(&mcts.robots(smallest[0] as usize), 2_000_000);
            is([tight.robots_used as f64, tight.distance], smallest);
            assert!(free.proved && tight.proved);
        }
        let hybrid = |objective| solved(&request(&instance, Method::Hybrid, objective, None), 4000);
        let [by_distance, by_fleet, by_finish] =
            [Objective::Distance, Objective::FleetSize, Objective::Makespan].map(hybrid);
        is([0.0, by_distance.distance], shortest);
        is([by_fleet.robots_used as f64, by_fleet.distance], smallest);
        is([by_finish.makespan, by_finish.distance], least(&|plan| [plan[1], plan[2]]));
    }
}

/// An instance that breaks the triangle inequality: a random matrix with some legs forbidden, or points so
/// close together that rounding decides. The windows are tight, and service takes little or no time.
fn non_metric_instance(seed: u64) -> Instance {
    let mut rng = seeded(seed, 1);
    let mut whole = |most: u32| f64::from(rng.random_range(0..most));
    let size = 4 + seed as usize % 3;
    let place = |index: usize| {
        let (at, ready) = (Some([whole(40) / 10.0, whole(40) / 10.0]), (whole(9) - 5.0).max(0.0));
        let task = Place {
            position: at,
            demand: whole(4),
            ready,
            due: Some(ready + 2.0 + whole(9)),
            ..Place::default()
        };
        if index == 0 {
            Place { position: at, due: Some(6.0 + whole(12)), ..Place::default() }
        } else {
            Place { service: (whole(5) - 3.0).max(0.0), ..task }
        }
    };
    let places = (0..size).map(place).collect();
    let mut instance =
        Instance { capacity: Some(7.0), ..Instance::new("awkward".to_owned(), Rounding::Nearest, places) };
    if !seed.is_multiple_of(4) {
        let leg =
            |_| [0.0, 1.0, 1.0, 1.0, 2.0, 2.0, 3.0, 9.0, 9.0, 12.0, FORBIDDEN_DISTANCE][whole(11) as usize];
        instance.geometry = Geometry::Matrix((0..size * size).map(leg).collect());
    }
    instance
}

/// The same instance with a matrix of rounded legs, since `every_plan` does no rounding of its own.
fn with_whole_legs(instance: &Instance) -> Instance {
    let size = instance.places.len();
    let legs = (0..size * size).map(|cell| (instance.distance(cell / size, cell % size) + 0.5).floor());
    Instance { geometry: Geometry::Matrix(legs.collect()), ..instance.clone() }
}

#[test]
fn proofs_and_reasons_hold_where_a_detour_beats_the_direct_leg() {
    let (mut proofs, mut detours, mut reasons) = (0, 0, 0);
    let is_impossible = |reason| {
        use UnassignedReason::{NoIndirectRoute, NoRobotLeft, SearchEnded};
        !matches!(reason, NoIndirectRoute | NoRobotLeft | SearchEnded)
    };
    for seed in 0..400 {
        let instance = non_metric_instance(seed);
        let (rounded, tasks) = (with_whole_legs(&instance), instance.task_count());
        let robots = [None, Some(1), Some(2)][seed as usize / 4 % 3];
        let least = |served: &[usize], robots: Option<usize>| {
            let mut plans = Vec::new();
            every_plan(&rounded, served, (0, 0.0, 0.0), [0.0; 3], &mut plans);
            plans
                .iter()
                .filter(|plan| robots.is_none_or(|most| plan[0] <= most as f64))
                .map(|plan| plan[2])
                .reduce(f64::min)
        };
        let subsets =
            (1..1_usize << tasks).map(|set| (1..=tasks).filter(|task| set >> (task - 1) & 1 == 1).collect());
        let servable: Vec<Vec<usize>> =
            subsets.filter(|set: &Vec<usize>| least(set, None).is_some()).collect();
        let is_servable = |task: usize| servable.iter().any(|set| set.contains(&task));

        let mcts = request(&instance, Method::Mcts, Objective::Distance, robots);
        let plan = solved(&mcts, 100_000);
        let served = plan.routes.concat();
        for unassigned in plan.unassigned.iter().filter(|unassigned| is_impossible(unassigned.reason)) {
            assert!(!is_servable(unassigned.task), "seed {seed}: {unassigned:?}");
            reasons += 1;
        }
        if let Some(shortest) = least(&(1..=tasks).collect::<Vec<_>>(), robots) {
            assert_eq!((plan.distance, plan.proved), (shortest, true), "seed {seed}");
            // The default budget takes too long to spend on every case.
            for objective in [Objective::Distance, Objective::Makespan].into_iter().filter(|_| seed < 60) {
                let hybrid = solved(&request(&instance, Method::Hybrid, objective, robots), 20_000);
                assert_eq!(hybrid.unassigned, [], "seed {seed}");
                assert!(objective != Objective::Distance || hybrid.distance == shortest, "seed {seed}");
            }
            detours += usize::from(served.iter().any(|&task| least(&[task], None).is_none()));
        }
        if plan.proved {
            assert_eq!(Some(plan.distance), least(&served, robots), "seed {seed}");
            assert!(plan.unassigned.iter().all(|left| !is_servable(left.task)), "seed {seed}");
            proofs += 1;
        }

        // A claim of proof that is typed into a saved plan is kept exactly where it is true.
        let unfinished = Allocation { proved: true, ..solved(&mcts, 1) };
        let reopened = Allocation::parse(&unfinished.to_json()).unwrap();
        let is_best =
            plan.proved && (unfinished.distance, &unfinished.unassigned) == (plan.distance, &plan.unassigned);
        assert_eq!(reopened.proved, is_best, "seed {seed}");
    }
    assert!(proofs > 150 && detours > 50 && reasons > 50, "{proofs} {detours} {reasons}");
}

#[test]
fn the_earliest_finish_puts_idle_robots_to_work_on_a_distant_cluster() {
    // Eight spokes of five tasks, far from the depot. The plan must be as quick as one robot for each
    // spoke.
    let task = |index: u32| {
        let (angle, radius) =
            (f64::from(index / 5) * std::f64::consts::FRAC_PI_4, f64::from(index % 5 + 1) * 4.0);
        Place {
            position: Some([200.0 + radius * angle.cos(), radius * angle.sin()]),
            service: 5.0,
            ..Place::default()
        }
    };
    let depot = Place { position: Some([0.0; 2]), ..Place::default() };
    let instance = Instance::new(
        "spokes".to_owned(),
        Rounding::Exact,
        [depot].into_iter().chain((0..40).map(task)).collect(),
    );
    let plan = solved(&request(&instance, Method::Hybrid, Objective::Makespan, Some(8)), 4000);
    assert!(plan.makespan <= 2.0 * 220.0 + 5.0 * 5.0, "{} with {} robots", plan.makespan, plan.robots_used);
}

#[test]
fn a_late_departure_keeps_every_window_and_could_be_no_later() {
    for seed in 0..30 {
        let instance = random_instance(seed, 8);
        let plan = solved(&request(&instance, Method::Hybrid, Objective::Distance, None), 200);
        for (route, &departs) in plan.routes.iter().zip(&plan.departures) {
            let back_after_leaving_at = |time: f64| {
                let mut stops = route.iter().chain(&[0]);
                let visit = |(from, time): (usize, f64), &task: &usize| {
                    let place = &instance.places[task];
                    let begins = place.ready.max(time + instance.distance(from, task));
                    (Some(begins - 1e-5) <= place.due).then_some((task, begins + place.service))
                };
                stops.try_fold((0, time), visit).map_or(f64::INFINITY, |(_, time)| time)
            };
            let soonest = back_after_leaving_at(0.0);
            assert!(back_after_leaving_at(departs) < soonest + 1e-5, "seed {seed}");
            assert!(back_after_leaving_at(departs + 0.01) > soonest + 1e-3, "seed {seed}");
        }
    }
}

#[test]
fn decomposition_gives_a_checked_plan_that_improves_and_reads_back() {
    let instance = random_instance(1, 600);
    for (robots, objective) in [
        (None, Objective::Distance),
        (None, Objective::FleetSize),
        (None, Objective::Makespan),
        (Some(100), Objective::Distance),
    ] {
        let plan = solved(&request(&instance, Method::Hybrid, objective, robots), 5000);
        let first = &plan.stages[0];
        assert_eq!(plan.unassigned.is_empty(), robots.is_none());
        assert!(
            objective != Objective::Distance
                || (plan.unassigned.len(), plan.distance) < (first.unassigned, first.distance)
        );
        assert_eq!(Allocation::parse(&plan.to_json()), Ok(plan));
    }
}

#[test]
fn a_mutated_file_is_solved_or_refused_and_never_panics() {
    let instance = random_instance(3, 3);
    let plan = solved(&request(&instance, Method::Hybrid, Objective::Distance, None), 10).to_json();
    let vrplib = "DIMENSION : 3\nCAPACITY : 9\nEDGE_WEIGHT_FORMAT : LOWER_ROW\nEDGE_WEIGHT_SECTION\n1 2\n3\nDEMAND_SECTION\n1 0\n2 4\n3 5\n\
        TIME_WINDOW_SECTION\n1 0 90\n2 1 50\n3 2 60\nDEPOT_SECTION\n1\n-1\nEOF";
    let samples = [
        ("a.vrp", vrplib),
        ("a.sol", "Route #1: 1 3\nRoute #2: 2\nCost 80.5"),
        ("a.json", &plan),
        (
            "a.csv",
            "Jobs\nid,type,gps,weight (kg),date,window,service,capacity (t),speed\nD,depot,\"52.3, 4.8\",0,2/3/2027,22:00-06:00,5 min,1,30\n\
             7,stop,52°20'N 4°50'E,\"1,5\",2027-03-02,2027-03-02T23:00:00+01:00/2027-03-03 1am,0:10\nTotal,,,1.5",
        ),
        ("a.tsp", "TYPE: TSP\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 10.5 3\n2 11 4.2\n3 9 3\nEOF"),
        BUILT_IN[0],
        BUILT_IN[3],
    ];
    let mut usable = 0;
    for (name, text) in samples {
        for source in mutations(text, 400).map(|text| Source::embedded(name, &text)) {
            usable += usize::from(
                Allocation::from_source(&source)
                    .is_ok_and(|plan| !export::write(&plan, export::Format::Csv).is_empty()),
            );
            usable += usize::from(
                solution::read(&source)
                    .is_ok_and(|claim| check_solution(&instance, &claim, Rounding::Exact, None).is_ok()),
            );
            match read_instance(&source, &ReadOptions::default()) {
                Ok(loaded) => {
                    let request = request(&loaded.instance, Method::Hybrid, Objective::Makespan, None)
                        .budget(Budget::Iterations(20));
                    assert!(request.run().is_ok() || request.validate().is_err(), "{}", source.text);
                    usable += 1;
                }
                Err(error) => assert_eq!(InputError::from(error).file, name),
            }
        }
    }
    assert!(usable > 200);
}

#[test]
fn every_built_in_instance_opens_and_a_parsed_one_keeps_its_warnings() {
    for (name, _) in BUILT_IN {
        assert!(Instance::built_in(name).unwrap().warnings().is_empty(), "{name}");
    }
    assert!(Instance::built_in("nowhere").is_err());
    let instance = Instance::parse("name,x,y,demand\r\ndepot,0,0,0\r\nShop,3,4,2\r\n").unwrap();
    assert_eq!(
        (instance.name(1), instance.position(1), instance.position(2)),
        (Some("Shop"), Some([3.0, 4.0]), None)
    );
    let warnings: Vec<String> = instance.warnings().iter().map(InputError::to_string).collect();
    assert_eq!(warnings, ["tasks: there is no capacity column, so a robot can carry everything"]);
}

#[test]
fn bad_arguments_are_errors_and_any_budget_gives_a_plan() {
    let builder = Instance::builder([0.0; 2]);
    assert_eq!(builder.clone().build(), Err(InstanceError::NoTasks));
    let at = Task::at([1.0; 2]);
    for task in [Task::at([f64::NAN, 0.0]), at.clone().demand(-1.0), at.clone().window(5.0, 2.0)] {
        assert!(matches!(builder.clone().task(task).build(), Err(InstanceError::Place { place: 1, .. })));
    }
    let request = Request::new(builder.task(at).build().unwrap());
    assert_eq!(request.clone().robots(0).run(), Err(Error::NoRobots));
    let mcts = request.clone().method(Method::Mcts);
    assert_eq!(mcts.clone().objective(Objective::Makespan).run(), Err(Error::UnsupportedObjective));
    for budget in [Budget::Iterations(0), Budget::Time(Duration::ZERO)] {
        assert_eq!(request.clone().budget(budget).run().unwrap().routes(), [[1]]);
        assert!(mcts.clone().budget(budget).run().is_ok());
    }
}

#[test]
fn a_search_that_is_stopped_at_once_reports_its_stages_and_shows_no_empty_plan() {
    let stop = Stop::default();
    stop.request();
    let request = request(&random_instance(1, 8), Method::Hybrid, Objective::Makespan, None);
    let mut observe = |progress: crate::Progress<'_, Allocation>| {
        assert!(progress.new_best().is_none_or(|plan| !plan.routes.is_empty()));
    };
    let plan = request.run_with(&stop, &mut observe).unwrap();
    let names: Vec<&str> = plan.stages.iter().map(|stage| &*stage.name).collect();
    assert_eq!((names[0], names[names.len() - 1]), ("cheapest insertion", "ruin and recreate"));
    assert_eq!(plan.stages[0].unassigned, 8);
}
