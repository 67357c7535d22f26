//! Plans endless patrols for a team of robots on a graph (thesis chapter 3).
//!
//! Make a [`Map`], describe the team and the intruder in a [`Request`], and run it. The [`Patrol`] that comes
//! back has a [`Route`] for each robot, and says exactly how well they guard the map.
//!
//! ```
//! use treewright::patrol::{Intruder, Map, Request};
//! use treewright::{Budget, Run};
//!
//! let request = Request::new(Map::ring(15)?).robots(3).intruder(Intruder::Stationary).attack_time(4);
//! let patrol = request.seed(7).budget(Budget::Iterations(10_000)).run()?;
//!
//! // Three robots, evenly spaced round the ring, pass every vertex once in five steps.
//! assert_eq!(patrol.worst_idleness(), Some(5));
//! assert_eq!(patrol.capture_probability(), 1.0);
//! for &(time, vertex) in patrol.routes()[0].visits() {
//!     println!("time {time}: vertex {vertex} at {:?}", patrol.map().position(vertex));
//! }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Where to look. Each part imports only from those above it.
//
// - `model/`: the map, a route, the scenario, and shortest paths.
// - `error.rs`, `request.rs`, `plan.rs`: what can go wrong, what is asked for, and the result.
// - `evaluation/`: a plan's exact idleness and capture probability, and the bounds that prove it optimal.
// - `planner/`: the tree search, and the techniques that improve on it.
// - `formats/`: the readers of maps and saved plans, and the exports.

pub(crate) mod error;
pub(crate) mod evaluation;
pub(crate) mod formats;
pub(crate) mod model;
pub(crate) mod plan;
pub(crate) mod planner;
pub(crate) mod request;
#[cfg(test)]
mod tests;

pub use self::error::Error;
pub use self::model::map::Map;
pub use self::model::route::Route;
pub use self::model::scenario::{Intruder, Objective};
pub use self::plan::Patrol;
pub use self::request::{Method, Request};
