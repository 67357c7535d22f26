//! What is asked of an allocation, and the finished plan that `--json` prints and the library stores.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Instance, Rounding, Timetable};
use crate::allocation::evaluation::check::{find_violations, is_directly_reachable, obstacle};
use crate::allocation::model::scaled::ScaledInstance;
use crate::input::{TimeLimit, parse_by_name};

pub const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Objective {
    Distance,
    #[strum(serialize = "fleet")]
    FleetSize,
    Makespan,
}
parse_by_name!(Objective, "objective");

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Method {
    Hybrid,
    Mcts,
}
parse_by_name!(Method, "method");

/// The most robots that may be used, or `free`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RobotLimit(pub Option<usize>);

impl FromStr for RobotLimit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().parse() {
            Ok(robots @ 1..) => Ok(Self(Some(robots))),
            _ if text.trim().eq_ignore_ascii_case("free") => Ok(Self(None)),
            _ => Err("expected a number of robots from 1, or `free`".to_owned()),
        }
    }
}

impl fmt::Display for RobotLimit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.map_or("free".to_owned(), |robots| robots.to_string()))
    }
}

/// Everything but the tasks and the seed that shapes a plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// `None` is as many as are useful.
    pub robots: Option<usize>,
    pub rounding: Rounding,
    pub objective: Objective,
    pub method: Method,
    /// Whether the tree search cuts branches that cannot win.
    pub bounding: bool,
    pub time: Option<TimeLimit>,
    pub iterations: Option<u64>,
}

impl Settings {
    pub fn usual(instance: &Instance, method: Method, objective: Objective) -> Self {
        let (robots, rounding) = (instance.robots, instance.rounding);
        Self { robots, rounding, objective, method, bounding: true, time: None, iterations: None }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Unassigned {
    pub task: usize,
    pub reason: String,
}

/// The plan as one technique left it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stage {
    pub name: String,
    pub distance: f64,
    pub unassigned: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Allocation {
    pub version: u32,
    pub title: String,
    pub seed: u64,
    pub distance: f64,
    pub rounding: Rounding,
    pub routes: Vec<Vec<usize>>,
    pub unassigned: Vec<Unassigned>,
    pub robots_used: usize,
    /// When each route's robot sets out.
    #[serde(default)]
    pub departures: Vec<f64>,
    /// When the last robot is back.
    pub makespan: f64,
    /// The tree search has shown that no plan is shorter.
    pub proved: bool,
    pub stages: Vec<Stage>,
    pub settings: Settings,
    #[serde(rename = "workload")]
    pub instance: Instance,
}

impl Allocation {
    /// Fails if the routes break any rule but that of serving every task.
    pub(super) fn checked(
        scaled: &ScaledInstance<'_>,
        settings: &Settings,
        seed: u64,
        mut routes: Vec<Vec<usize>>,
    ) -> Result<Self, String> {
        routes.retain(|route| !route.is_empty());
        let (distance, violations) = find_violations(scaled, &routes, settings.robots);
        let left_out = |violation: crate::allocation::evaluation::check::Violation| match (
            violation.rule,
            violation.task,
        ) {
            ("missing", Some(task)) => {
                let reason = obstacle(scaled, task).unwrap_or_else(|| match settings.robots {
                    _ if !is_directly_reachable(scaled, task) => {
                        "out of direct reach, and no way through other tasks was found in time".to_owned()
                    }
                    Some(1) if routes.len() == 1 => {
                        "no robot left: there is only one, and no route was found with room for it".to_owned()
                    }
                    Some(robots) if routes.len() >= robots => format!(
                        "no robot left: all {robots} are in use, and no route was found with room for it"
                    ),
                    _ => "the search ended before it was placed".to_owned(),
                });
                Ok(Unassigned { task, reason })
            }
            _ => Err(format!("the plan fails its check: {}", violation.message)),
        };
        let unassigned = violations.into_iter().map(left_out).collect::<Result<_, _>>()?;
        let timetables: Vec<Timetable> = routes.iter().map(|route| Timetable::of(scaled, route)).collect();
        Ok(Self {
            version: VERSION,
            title: scaled.instance.title.clone(),
            seed,
            distance,
            rounding: settings.rounding,
            unassigned,
            robots_used: routes.len(),
            departures: timetables.iter().map(|timetable| timetable.departs).collect(),
            makespan: timetables
                .iter()
                .map(|timetable| timetable.return_to_depot().arrives)
                .fold(0.0, f64::max),
            routes,
            proved: false,
            stages: Vec::new(),
            settings: settings.clone(),
            instance: scaled.instance.clone(),
        })
    }

    pub fn timetables(&self) -> Vec<Timetable> {
        let scaled = ScaledInstance::new(&self.instance, self.rounding);
        scaled
            .map(|scaled| self.routes.iter().map(|route| Timetable::of(&scaled, route)).collect())
            .unwrap_or_default()
    }

    /// When the first robot sets out.
    pub fn start(&self) -> f64 {
        self.departures.iter().copied().reduce(f64::min).unwrap_or(self.instance.places[0].ready)
    }

    /// A task that would keep a robot out until the plan's finish even if it had that robot to itself.
    pub fn makespan_bottleneck(&self) -> Option<usize> {
        let scaled = ScaledInstance::new(&self.instance, self.rounding).ok()?;
        let takes_as_long =
            |&task: &usize| Timetable::of(&scaled, &[task]).return_to_depot().arrives == self.makespan;
        self.routes.iter().flatten().copied().find(takes_as_long)
    }

    /// Each task that was left out, with its line and the reason.
    pub fn left_out(&self) -> impl Iterator<Item = String> {
        self.unassigned.iter().map(|Unassigned { task, reason }| {
            format!(
                "line {}: {} is left out; {reason}",
                self.instance.places[*task].line,
                self.instance.label(*task)
            )
        })
    }
}
