//! What is asked of an allocation, and the finished plan that `--json` prints and the library stores.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::{Rounding, Timetable, Workload};
use crate::allocation::evaluation::check::{broken_rules, is_in_direct_reach, obstacle};
use crate::allocation::model::scaled::Model;
use crate::input::{TimeLimit, parse_by_name};

pub const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Objective {
    Distance,
    Fleet,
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
pub struct Fleet(pub Option<usize>);

impl FromStr for Fleet {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().parse() {
            Ok(robots @ 1..) => Ok(Self(Some(robots))),
            _ if text.trim().eq_ignore_ascii_case("free") => Ok(Self(None)),
            _ => Err("expected a number of robots from 1, or `free`".to_owned()),
        }
    }
}

impl fmt::Display for Fleet {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.map_or("free".to_owned(), |robots| robots.to_string()))
    }
}

/// Everything but the tasks and the seed that shapes a plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Order {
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

impl Order {
    pub fn usual(workload: &Workload, method: Method, objective: Objective) -> Self {
        let (robots, rounding) = (workload.robots, workload.rounding);
        Self { robots, rounding, objective, method, bounding: true, time: None, iterations: None }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct LeftOut {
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
    pub unassigned: Vec<LeftOut>,
    pub robots_used: usize,
    /// When each route's robot sets out.
    #[serde(default)]
    pub departures: Vec<f64>,
    /// When the last robot is back.
    pub makespan: f64,
    /// The tree search has shown that no plan is shorter.
    pub proved: bool,
    pub stages: Vec<Stage>,
    pub settings: Order,
    pub workload: Workload,
}

impl Allocation {
    /// Fails if the routes break any rule but that of serving every task.
    pub(super) fn checked(
        model: &Model<'_>,
        order: &Order,
        seed: u64,
        mut routes: Vec<Vec<usize>>,
    ) -> Result<Self, String> {
        routes.retain(|route| !route.is_empty());
        let (distance, violations) = broken_rules(model, &routes, order.robots);
        let left_out = |violation: crate::allocation::evaluation::check::Violation| match (
            violation.rule,
            violation.task,
        ) {
            ("missing", Some(task)) => {
                let reason = obstacle(model, task).unwrap_or_else(|| match order.robots {
                    _ if !is_in_direct_reach(model, task) => {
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
                Ok(LeftOut { task, reason })
            }
            _ => Err(format!("the plan fails its check: {}", violation.message)),
        };
        let unassigned = violations.into_iter().map(left_out).collect::<Result<_, _>>()?;
        let timetables: Vec<Timetable> = routes.iter().map(|route| Timetable::of(model, route)).collect();
        Ok(Self {
            version: VERSION,
            title: model.workload.title.clone(),
            seed,
            distance,
            rounding: order.rounding,
            unassigned,
            robots_used: routes.len(),
            departures: timetables.iter().map(|timetable| timetable.departs).collect(),
            makespan: timetables.iter().map(|timetable| timetable.homecoming().arrives).fold(0.0, f64::max),
            routes,
            proved: false,
            stages: Vec::new(),
            settings: order.clone(),
            workload: model.workload.clone(),
        })
    }

    pub fn timetables(&self) -> Vec<Timetable> {
        let model = Model::new(&self.workload, self.rounding);
        model
            .map(|model| self.routes.iter().map(|route| Timetable::of(&model, route)).collect())
            .unwrap_or_default()
    }

    /// When the first robot sets out.
    pub fn start(&self) -> f64 {
        self.departures.iter().copied().reduce(f64::min).unwrap_or(self.workload.places[0].ready)
    }

    /// A task that would keep a robot out until the plan's finish even if it had that robot to itself.
    pub fn task_that_sets_the_finish(&self) -> Option<usize> {
        let model = Model::new(&self.workload, self.rounding).ok()?;
        let takes_as_long =
            |&task: &usize| Timetable::of(&model, &[task]).homecoming().arrives == self.makespan;
        self.routes.iter().flatten().copied().find(takes_as_long)
    }

    /// Each task that was left out, with its line and the reason.
    pub fn left_out(&self) -> impl Iterator<Item = String> {
        self.unassigned.iter().map(|LeftOut { task, reason }| {
            format!(
                "line {}: {} is left out; {reason}",
                self.workload.places[*task].line,
                self.workload.label(*task)
            )
        })
    }
}
