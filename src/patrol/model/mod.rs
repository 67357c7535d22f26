//! What a patrol is made of. Nothing here reads a file or searches.
//!
//! - `map`: the graph, with its edge costs and risk weights.
//! - `floor`: the tiles of a map that was drawn as a floor plan.
//! - `scenario`: the team, the intruder and the objective.
//! - `route`: one robot's endless route.
//! - `paths`: Dijkstra's algorithm and the distance matrix.
//! - `edit`: the changes that the program can make to a map.

#[cfg(feature = "app")]
mod edit;
pub mod floor;
pub mod map;
pub mod paths;
pub mod route;
pub mod scenario;
