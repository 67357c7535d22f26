//! The result: a finished plan with its exact measures. Its fields are the JSON that the program prints and
//! the library stores.

use serde::{Deserialize, Serialize};

use super::model::map::Map;
use super::model::route::Route;
use super::request::Settings;
use crate::input::json;

/// The format version of plans and of JSON maps.
pub const VERSION: u32 = 1;

/// A plan: an endless route for each robot, and how well they guard the map together.
///
/// Times are in units of edge cost. Every measure is exact for the map's graph, not sampled.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Patrol {
    pub(crate) version: u32,
    pub(crate) title: String,
    pub(crate) seed: u64,
    #[serde(flatten)]
    pub(crate) metrics: Metrics,
    #[serde(flatten)]
    pub(crate) seconds: Seconds,
    pub(crate) unreachable: Vec<usize>,
    pub(crate) proved: bool,
    /// The name of the stage that found the routes.
    pub(crate) found_by: String,
    pub(crate) stages: Vec<Stage>,
    pub(crate) settings: Settings,
    #[serde(rename = "robots")]
    pub(crate) routes: Vec<Route>,
    pub(crate) map: Map,
}

impl Patrol {
    /// The probability that the intruder is caught before its attack time is over.
    pub fn capture_probability(&self) -> f64 {
        self.metrics.capture_probability
    }

    /// The longest time between two visits to a vertex, once every robot is in its cycle. `None` if some
    /// vertex is in no robot's cycle.
    pub fn worst_idleness(&self) -> Option<u64> {
        self.metrics.worst_idleness
    }

    /// The worst idleness in seconds, at the request's speed.
    pub fn worst_idleness_seconds(&self) -> Option<f64> {
        self.seconds.worst_idleness_seconds
    }

    /// Each robot's route.
    pub fn routes(&self) -> &[Route] {
        &self.routes
    }

    /// The map that was planned on. [`Map::position`] says where the vertices of a route are.
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// The vertices that no robot can reach from the start and return from. They count as unguarded.
    pub fn unreachable(&self) -> &[usize] {
        &self.unreachable
    }

    /// Whether the plan meets a bound that no plan on this graph can beat. `false` only means that no proof
    /// was found.
    pub fn is_proved_optimal(&self) -> bool {
        self.proved
    }

    /// The seed that gives this plan again.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The plan with its map and settings, in the format that the program saves and opens.
    pub fn to_json(&self) -> String {
        json::to_text(self)
    }

    /// The time at which the last robot enters its cycle.
    #[cfg(any(feature = "app", test))]
    pub(crate) fn all_in_cycle_at(&self) -> u64 {
        self.routes.iter().map(|route| route.cycle_start).max().unwrap_or(0)
    }
}

/// The exact measures by which plans are compared.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Metrics {
    pub capture_probability: f64,
    /// `None` if some vertex is in no cycle.
    pub worst_idleness: Option<u64>,
    /// The worst idleness among the vertices that are in some cycle.
    pub guarded_idleness: u64,
    /// The vertices that are in no cycle.
    pub unguarded: Vec<usize>,
}

/// A plan's times in seconds, at the speed in its settings.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Seconds {
    pub worst_idleness_seconds: Option<f64>,
    pub guarded_idleness_seconds: f64,
    /// How long each robot takes for one lap of its cycle.
    pub period_seconds: Vec<f64>,
}

/// The measures of the best plan that one technique found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stage {
    pub name: String,
    pub capture_probability: f64,
    pub worst_idleness: Option<u64>,
}

/// The names of the stages, as plans store them.
impl Stage {
    pub const GREEDY_TOUR: &str = "greedy tour";
    pub const TREE_SEARCH: &str = "tree search";
    pub const TOUR: &str = "tour";
    pub const PARTITION: &str = "partition";
    pub const ANNEALING: &str = "annealing";
    pub const TEAM_BEAM: &str = "beam";
    pub const ROBOT_BEAM: &str = "beam, robot by robot";
    pub const STANDING_STILL: &str = "standing still";
}
