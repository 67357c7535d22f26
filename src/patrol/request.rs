//! What a caller asks for, and the settings that a plan stores once the defaults are filled in.
//! `planner/mod.rs` runs a request.

use std::ops::RangeInclusive;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::error::Error;
use super::model::map::Map;
use super::model::scenario::{Intruder, Objective, Scenario};
use crate::anytime::Budget;
use crate::input::{TimeLimit, parse_by_name};
use crate::random::random_seed;

const MAX_ROBOTS: usize = 256;
const MAX_ATTACK_TIME: u64 = 1_000_000_000;
/// In metres a second.
pub const SPEED_RANGE: RangeInclusive<f64> = 0.001..=1000.0;
const DEFAULT_SPEED: f64 = 0.5;
/// The default attack time is the time to travel this many edges of the map's median cost.
const DEFAULT_ATTACK_EDGES: u64 = 10;

/// The algorithm that plans a patrol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// A short tree search, then tour improvement, partitioning, annealing and beam search. It gives the best
    /// plans; the others are for study and comparison.
    Hybrid,
    /// The thesis's Monte Carlo tree search with useful cycles (MCTS-UC).
    Mcts,
    /// The same search, committing to one move at a time.
    Iterative,
    /// Monte Carlo tree search without useful cycles.
    Plain,
}
parse_by_name!(Method, "method");

/// A patrol to be planned. [`Run::run`](crate::Run::run) plans it, and reports any setting that is out of
/// range.
///
/// The team, the intruder, the attack time and the objective are those that the map suggests, unless they are
/// set here. Each method gives the default for when neither says.
#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) map: Arc<Map>,
    pub(crate) scenario: Scenario,
    pub(crate) method: Method,
    pub(crate) seed: u64,
    pub(crate) budget: Option<Budget>,
    pub(crate) speed: f64,
}

impl Request {
    /// A request to patrol `map`, with the program's defaults and a random seed.
    pub fn new(map: Map) -> Self {
        Self {
            map: Arc::new(map),
            scenario: Scenario::default(),
            method: Method::Hybrid,
            seed: random_seed(),
            budget: None,
            speed: DEFAULT_SPEED,
        }
    }

    /// The size of the team, from 1 to 256. The default is 1.
    #[must_use]
    pub fn robots(mut self, robots: usize) -> Self {
        self.scenario.robots = Some(robots);
        self
    }

    /// How the intruder behaves. The default is [`Intruder::Stationary`].
    #[must_use]
    pub fn intruder(mut self, intruder: Intruder) -> Self {
        self.scenario.intruder = Some(intruder);
        self
    }

    /// How long an intruder needs, in units of edge cost. The default is ten times the median edge cost.
    #[must_use]
    pub fn attack_time(mut self, attack_time: u64) -> Self {
        self.scenario.attack_time = Some(attack_time);
        self
    }

    /// What to plan for. The default is [`Objective::Capture`] if an intruder or an attack time is given or
    /// the map's risk weights differ, and otherwise [`Objective::Idleness`].
    #[must_use]
    pub fn objective(mut self, objective: Objective) -> Self {
        self.scenario.objective = Some(objective);
        self
    }

    /// The algorithm. The default is [`Method::Hybrid`].
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The same seed gives the same plan, unless the budget is a time.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// How long to search. An iteration is one rollout of a tree search, or about a microsecond's work of
    /// [`Method::Hybrid`]. The default is a fixed amount of work that takes a second or two.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget: Some(budget), ..self }
    }

    /// The robots' speed in metres a second, which turns a plan's times into seconds. The default is 0.5.
    #[must_use]
    pub fn speed(self, speed: f64) -> Self {
        Self { speed, ..self }
    }

    /// The settings that this request comes to, with the map's suggestions and the defaults filled in.
    pub(crate) fn settings(&self) -> Settings {
        let scenario = self.scenario.or(self.map.suggested);
        let has_threat = scenario.describes_intruder() || !self.map.has_uniform_risk();
        let (time, iterations) = self.budget.map(Budget::to_settings).unwrap_or_default();
        Settings {
            robots: scenario.robots.unwrap_or(1),
            intruder: scenario.intruder.unwrap_or(Intruder::Stationary),
            attack_time: scenario
                .attack_time
                .unwrap_or_else(|| DEFAULT_ATTACK_EDGES * self.map.median_edge_cost()),
            objective: scenario.objective.unwrap_or(if has_threat {
                Objective::Capture
            } else {
                Objective::Idleness
            }),
            method: self.method,
            time,
            iterations,
            speed: self.speed,
        }
    }

    /// The same map and seed with every setting given, so that none depends on the map any more.
    #[cfg(feature = "app")]
    #[must_use]
    pub(crate) fn with_settings(self, settings: &Settings) -> Self {
        let Settings { method, speed, .. } = *settings;
        Self { scenario: settings.scenario(), method, budget: settings.budget(), speed, ..self }
    }
}

/// Everything that shapes a plan, apart from the map and the seed. A plan stores it as `settings`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    pub robots: usize,
    pub intruder: Intruder,
    pub attack_time: u64,
    pub objective: Objective,
    pub method: Method,
    pub time: Option<TimeLimit>,
    pub iterations: Option<u64>,
    /// In metres a second.
    pub speed: f64,
}

impl Settings {
    pub fn scenario(&self) -> Scenario {
        Scenario {
            robots: Some(self.robots),
            intruder: Some(self.intruder),
            attack_time: Some(self.attack_time),
            objective: Some(self.objective),
        }
    }

    #[cfg(feature = "app")]
    pub fn budget(&self) -> Option<Budget> {
        Budget::from_settings(self.time, self.iterations)
    }

    /// Checks the limits that are the same on every map.
    pub fn check(&self) -> Result<(), Error> {
        if !(1..=MAX_ROBOTS).contains(&self.robots) {
            return Err(Error::RobotsOutOfRange { limit: MAX_ROBOTS });
        }
        if self.attack_time > MAX_ATTACK_TIME {
            return Err(Error::AttackTimeTooLong { limit: MAX_ATTACK_TIME });
        }
        if !SPEED_RANGE.contains(&self.speed) {
            return Err(Error::SpeedOutOfRange { min: *SPEED_RANGE.start(), max: *SPEED_RANGE.end() });
        }
        Ok(())
    }
}
