//! Reading maps and saved plans, and exporting routes.
//!
//! - `read`: tells the formats apart, and has the built-in maps. Start here.
//! - `loaded_map`, `error`: what a reader returns.
//! - `floor_plan`, `json`, `patrolling_sim`, `ros`: one format of map each.
//! - `shapes`: lines, rings and grids, which need no file.
//! - `saved_plan`: reads a plan back, and checks it.
//! - `export`, `waypoints`: routes as CSV, and as waypoints for ROS's Nav2.

pub mod error;
#[cfg(feature = "app")]
pub mod export;
mod floor_plan;
pub mod json;
pub mod loaded_map;
mod patrolling_sim;
pub mod read;
pub mod ros;
pub mod saved_plan;
pub mod shapes;
#[cfg(feature = "app")]
pub mod waypoints;
