//! What `Run` promises, for every request, through the public items alone.

use std::time::Duration;

use treewright::sokoban::{Level, Pack, generator, solver};
use treewright::{Budget, Run, Stop, allocation, patrol, story};

/// Far more than any test may take, so a search that ends has obeyed its `Stop`.
const ENDLESS: Budget = Budget::Time(Duration::from_secs(24 * 3600));

/// `request` makes the request with a budget, and `text` gives all that a caller can see of the output.
fn keeps_the_promises<R: Run<Output: Send> + Sync>(
    request: impl Fn(Budget) -> R,
    iterations: u64,
    text: impl Fn(R::Output) -> String,
) {
    let usual = request(Budget::Iterations(iterations));
    let mut shares = Vec::new();
    let observed = usual.run_with(&Stop::default(), &mut |progress| {
        shares.push(progress.spent());
        progress.new_best();
    });
    assert!(!shares.is_empty() && shares.iter().all(|share| (0.0..=1.0).contains(share)), "{shares:?}");

    // Neither an observer nor the number of threads changes the result.
    let expected = text(observed.expect("the request is valid"));
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads can start");
        assert_eq!(text(pool.install(|| usual.run()).expect("the request is valid")), expected);
    }

    // The first report requests the stop, and the second search is stopped before it starts.
    let stop = Stop::default();
    for _ in 0..2 {
        assert!(request(ENDLESS).run_with(&stop, &mut |_| stop.request()).is_ok());
    }
    for nothing in [Budget::Iterations(0), Budget::Time(Duration::ZERO)] {
        assert!(request(nothing).run().is_ok(), "{nothing:?}");
    }
}

#[test]
fn a_request_for_levels_keeps_the_promises() {
    let request = |budget| generator::Request::new().seed(1).count(3).size(8, 7).budget(budget);
    keeps_the_promises(request, 200, |generated| generated.pack().to_json());
}

#[test]
fn a_request_for_a_solution_keeps_the_promises() {
    let pack = Pack::built_in("thicket").unwrap();
    let level = Level::from(pack.levels().last().unwrap().board().clone());
    let request = |budget| solver::Request::new(level.clone()).budget(budget);
    keeps_the_promises(request, 20_000, |outcome| format!("{outcome:?}"));
}

#[test]
fn a_request_for_a_story_keeps_the_promises() {
    let domain = story::Domain::built_in("fairy-tale").unwrap();
    let request = |budget| story::Request::new(domain.clone()).seed(1).budget(budget);
    keeps_the_promises(request, 50, |story| story.to_json());
}

#[test]
fn a_request_for_a_patrol_keeps_the_promises() {
    let map = patrol::Map::built_in("museum").unwrap();
    let request = |budget| patrol::Request::new(map.clone()).seed(1).budget(budget);
    keeps_the_promises(request, 20_000, |patrol| patrol.to_json());
}

#[test]
fn a_request_for_an_allocation_keeps_the_promises() {
    let instance = allocation::Instance::built_in("mixed").unwrap();
    let request = |budget| allocation::Request::new(instance.clone()).seed(1).budget(budget);
    keeps_the_promises(request, 2000, |plan| plan.to_json());
}

#[test]
fn an_impossible_request_gives_an_error_that_a_caller_can_match() {
    let crowded = generator::Request::new().size(5, 5).boxes(9..=9).run();
    assert!(matches!(crowded, Err(generator::Error::TooManyBoxes { boxes: 9, capacity: 3, .. })));
    let misspelt = story::Request::new(story::Domain::built_in("crime").unwrap()).goal("ded", 1).run();
    assert!(matches!(misspelt, Err(story::Error::UnknownName(_))));
    let nobody = patrol::Request::new(patrol::Map::ring(5).unwrap()).robots(0).run();
    assert!(matches!(nobody, Err(patrol::Error::RobotsOutOfRange { .. })));
    let nobody = allocation::Request::new(allocation::Instance::built_in("mixed").unwrap()).robots(0).run();
    assert!(matches!(nobody, Err(allocation::Error::NoRobots)));
}
