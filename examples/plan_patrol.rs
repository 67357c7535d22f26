//! Plans two patrols: one round a ring, and one on a built-in map or a map file.
//!
//! `cargo run --release --example plan_patrol [MAP_FILE]`

use treewright::patrol::{Intruder, Map, Request};
use treewright::{Budget, Run};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let request = Request::new(Map::ring(15)?).robots(3).intruder(Intruder::Stationary).attack_time(4);
    let patrol = request.seed(7).budget(Budget::Iterations(10_000)).run()?;

    // Three robots, evenly spaced round the ring, pass every vertex once in five steps.
    assert_eq!(patrol.worst_idleness(), Some(5));
    assert_eq!(patrol.capture_probability(), 1.0);
    for &(time, vertex) in patrol.routes()[0].visits() {
        println!("time {time}: vertex {vertex} at {:?}", patrol.map().position(vertex));
    }

    // A map can suggest its own team and intruder, as the museum does.
    let map = match std::env::args_os().nth(1) {
        Some(path) => Map::read(path)?,
        None => Map::built_in("museum")?,
    };
    map.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    let patrol = Request::new(map).seed(7).budget(Budget::Iterations(100_000)).run()?;
    println!("{}: capture probability {:.3}", patrol.map().title(), patrol.capture_probability());
    for (route, robot) in patrol.routes().iter().zip(1..) {
        println!("robot {robot}: a lap of {} from time {}", route.period(), route.cycle_start());
    }
    Ok(())
}
