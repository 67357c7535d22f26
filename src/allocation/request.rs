//! What is asked of an allocation. `solver/mod.rs` implements `Run` for the request.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::model::instance::{Instance, Rounding};
use crate::anytime::Budget;
use crate::input::{TimeLimit, ValueError, parse_by_name};
use crate::random::random_seed;

/// What to minimise. Serving as many tasks as possible always comes first, and distance breaks ties.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Objective {
    /// The total distance of all routes.
    Distance,
    /// The number of robots that are used.
    #[strum(serialize = "fleet")]
    FleetSize,
    /// The time at which the last robot is back at the depot.
    Makespan,
}
parse_by_name!(Objective, "objective");

/// How to search for a plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// A short tree search, and then simulated annealing with ruin and recreate.
    Hybrid,
    /// The thesis's Monte Carlo tree search alone. It minimises only distance, and can prove a small plan
    /// the shortest.
    Mcts,
}
parse_by_name!(Method, "method");

/// A request for an allocation. [`Run`](crate::Run) runs it.
#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) instance: Arc<Instance>,
    pub(crate) settings: Settings,
    pub(crate) seed: u64,
}

impl Request {
    /// Asks for the least distance by [`Method::Hybrid`], with a random seed and a budget that grows with the
    /// number of tasks. The limit on robots and the rounding are those of the instance.
    pub fn new(instance: Instance) -> Self {
        let settings = Settings {
            robots: instance.robots,
            rounding: instance.rounding,
            objective: Objective::Distance,
            method: Method::Hybrid,
            bounding: true,
            time: None,
            iterations: None,
        };
        Self { instance: Arc::new(instance), settings, seed: random_seed() }
    }

    /// The most robots that the plan may use. It may use fewer.
    #[must_use]
    pub fn robots(mut self, robots: usize) -> Self {
        self.settings.robots = Some(robots);
        self
    }

    /// Lets the plan use as many robots as are useful, whatever the instance's file says.
    #[must_use]
    pub fn unlimited_robots(mut self) -> Self {
        self.settings.robots = None;
        self
    }

    /// What to minimise.
    #[must_use]
    pub fn objective(mut self, objective: Objective) -> Self {
        self.settings.objective = objective;
        self
    }

    /// How to search.
    #[must_use]
    pub fn method(mut self, method: Method) -> Self {
        self.settings.method = method;
        self
    }

    /// How the length of each leg is rounded, in place of what is usual for the instance's format.
    #[must_use]
    pub fn rounding(mut self, rounding: Rounding) -> Self {
        self.settings.rounding = rounding;
        self
    }

    /// The same seed gives the same plan, unless the budget is a time.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// How long to search. An iteration is one step of ruin and recreate, or one rollout of
    /// [`Method::Mcts`].
    #[must_use]
    pub fn budget(mut self, budget: Budget) -> Self {
        (self.settings.time, self.settings.iterations) = budget.to_settings();
        self
    }

    /// Whether [`Method::Mcts`] cuts off branches that cannot win. It is turned off only for comparison.
    #[must_use]
    pub(crate) fn bounding(mut self, bounding: bool) -> Self {
        self.settings.bounding = bounding;
        self
    }

    /// Replaces every setting, for instance by those that a saved plan was made with.
    #[must_use]
    pub(crate) fn settings(self, settings: Settings) -> Self {
        Self { settings, ..self }
    }
}

/// Everything that shapes a plan, apart from the instance and the seed. A saved plan stores it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    /// The most robots that may be used. `None` allows as many as are useful.
    pub robots: Option<usize>,
    pub rounding: Rounding,
    pub objective: Objective,
    pub method: Method,
    /// Whether the tree search cuts off branches that cannot win.
    pub bounding: bool,
    pub time: Option<TimeLimit>,
    pub iterations: Option<u64>,
}

impl Settings {
    /// `None` leaves the budget to the method.
    pub fn budget(&self) -> Option<Budget> {
        Budget::from_settings(self.time, self.iterations)
    }
}

/// The most robots that may be used, as a person writes it: a number, or `free` for no limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct RobotLimit(pub Option<usize>);

impl FromStr for RobotLimit {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        match text.trim().parse() {
            Ok(robots @ 1..) => Ok(Self(Some(robots))),
            _ if text.trim().eq_ignore_ascii_case("free") => Ok(Self(None)),
            _ => Err(ValueError::expected("a number of robots from 1, or `free`")),
        }
    }
}

impl fmt::Display for RobotLimit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.map_or("free".to_owned(), |robots| robots.to_string()))
    }
}
