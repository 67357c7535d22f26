//! The finished plan, which is also the JSON document that the program prints and stores.

use serde::{Deserialize, Serialize};

use super::error::Error;
use super::evaluation::check::{Rule, find_violations};
use super::evaluation::timetable::Timetable;
use super::evaluation::unassigned::Unassigned;
use super::model::instance::{Instance, Rounding};
use super::model::scaled::ScaledInstance;
use super::request::Settings;
use crate::input::json;

/// The version of a plan's JSON format.
pub(crate) const VERSION: u32 = 1;

/// What one technique of the search achieved, so that its contribution can be measured.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Stage {
    pub name: String,
    pub distance: f64,
    pub unassigned: usize,
}

/// The names of the stages that a plan reports.
impl Stage {
    pub const CHEAPEST_INSERTION: &str = "cheapest insertion";
    pub const TREE_SEARCH: &str = "tree search";
    pub const RUIN_AND_RECREATE: &str = "ruin and recreate";
}

/// A plan: a route for each robot that is used. It has been checked against every time window, the capacity
/// and the limit on robots.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Allocation {
    pub(crate) version: u32,
    pub(crate) title: String,
    pub(crate) seed: u64,
    pub(crate) distance: f64,
    pub(crate) rounding: Rounding,
    pub(crate) routes: Vec<Vec<usize>>,
    pub(crate) unassigned: Vec<Unassigned>,
    pub(crate) robots_used: usize,
    pub(crate) departures: Vec<f64>,
    pub(crate) makespan: f64,
    pub(crate) proved: bool,
    pub(crate) stages: Vec<Stage>,
    pub(crate) settings: Settings,
    #[serde(rename = "workload")]
    pub(crate) instance: Instance,
}

impl Allocation {
    /// For each robot that is used, the tasks that it serves, in order. Tasks are numbered from 1. The depot,
    /// where every route begins and ends, is not listed.
    pub fn routes(&self) -> &[Vec<usize>] {
        &self.routes
    }

    /// When the robot of each route leaves the depot. It leaves as late as it can without being back later.
    pub fn departures(&self) -> &[f64] {
        &self.departures
    }

    /// The total distance of all routes.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The time at which the last robot is back at the depot.
    pub fn makespan(&self) -> f64 {
        self.makespan
    }

    /// The tasks that no route serves, each with the reason.
    pub fn unassigned(&self) -> &[Unassigned] {
        &self.unassigned
    }

    /// Whether the tree search has shown that no plan is shorter.
    pub fn is_proved_optimal(&self) -> bool {
        self.proved
    }

    /// The seed that the plan was made with.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// The depot and the tasks that the plan is for.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// The plan with its instance and settings, as JSON that [`Allocation::read`] and the program can open.
    pub fn to_json(&self) -> String {
        json::to_text(self)
    }

    /// Checks the routes and works out the plan's figures. This is the only way to make a plan. It fails if
    /// the routes break any rule other than that every task is served.
    pub(crate) fn checked(
        scaled: &ScaledInstance<'_>,
        settings: &Settings,
        seed: u64,
        mut routes: Vec<Vec<usize>>,
    ) -> Result<Self, Error> {
        routes.retain(|route| !route.is_empty());
        let (distance, violations) = find_violations(scaled, &routes, settings.robots);
        let mut unassigned = Vec::new();
        for violation in violations {
            let (Rule::Missing, Some(task)) = (violation.rule, violation.task) else {
                return Err(Error::FailedCheck { violation: violation.message });
            };
            unassigned.push(Unassigned::explain(scaled, task, routes.len(), settings.robots));
        }
        let timetables: Vec<Timetable> = routes.iter().map(|route| Timetable::of(scaled, route)).collect();
        let returns = timetables.iter().map(|timetable| timetable.return_to_depot().arrives);
        Ok(Self {
            version: VERSION,
            title: scaled.instance.title.clone(),
            seed,
            distance,
            rounding: settings.rounding,
            unassigned,
            robots_used: routes.len(),
            departures: timetables.iter().map(|timetable| timetable.departs).collect(),
            makespan: returns.fold(0.0, f64::max),
            routes,
            proved: false,
            stages: Vec::new(),
            settings: settings.clone(),
            instance: scaled.instance.clone(),
        })
    }

    /// The timetable of each route.
    pub(crate) fn timetables(&self) -> Vec<Timetable> {
        ScaledInstance::new(&self.instance, self.rounding)
            .map(|scaled| self.routes.iter().map(|route| Timetable::of(&scaled, route)).collect())
            .unwrap_or_default()
    }

    /// When the first robot leaves the depot.
    pub(crate) fn first_departure(&self) -> f64 {
        self.departures.iter().copied().reduce(f64::min).unwrap_or(self.instance.places[0].ready)
    }

    /// A task that would keep a robot out until the makespan even if the robot served nothing else. If there
    /// is one, more robots cannot make the plan finish sooner.
    pub(crate) fn makespan_bottleneck(&self) -> Option<usize> {
        let scaled = ScaledInstance::new(&self.instance, self.rounding).ok()?;
        let takes_as_long =
            |&task: &usize| Timetable::of(&scaled, &[task]).return_to_depot().arrives == self.makespan;
        self.routes.iter().flatten().copied().find(takes_as_long)
    }
}
