//! The checker: applies the rules to routes from any source. Every plan passes here before it is shown.

use serde::Serialize;

use super::timetable::visits;
use crate::allocation::model::instance::{Instance, Rounding, number_text};
use crate::allocation::model::scaled::{FORBIDDEN_LEG, ScaledInstance};
use crate::allocation::model::validation::InstanceError;

/// A way in which routes can be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::Display)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
pub enum Rule {
    /// A route names a task that does not exist.
    Unknown,
    /// A task is served twice.
    Repeated,
    /// A task is in no route.
    Missing,
    /// A route uses a forbidden leg.
    Forbidden,
    /// A route's load is above the capacity.
    Capacity,
    /// Service begins after the task's window has closed.
    Window,
    /// A robot is back after the depot has closed.
    Deadline,
    /// There are more routes than robots.
    Robots,
    /// The stated cost is not the distance of the routes.
    Cost,
}

/// One case of a broken rule.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Violation {
    pub rule: Rule,
    /// The number of the route, counted from 1.
    pub route: Option<usize>,
    pub task: Option<usize>,
    pub message: String,
}

/// The cost that a solution file gives for its routes.
#[derive(Clone, Copy)]
pub struct StatedCost {
    pub value: f64,
    /// How far the true distance may be from it, given the number of decimals that the file writes.
    pub tolerance: f64,
}

/// Routes as a solution file states them, not yet checked.
#[derive(Default)]
pub struct ClaimedSolution {
    pub routes: Vec<Vec<usize>>,
    pub cost: Option<StatedCost>,
    pub rounding: Option<Rounding>,
}

/// The outcome of checking a solution. Its JSON is what the program prints.
#[derive(Serialize)]
pub struct CheckReport {
    pub valid: bool,
    pub distance: f64,
    pub stated_cost: Option<f64>,
    pub rounding: Rounding,
    pub robots_used: usize,
    pub violations: Vec<Violation>,
    /// If the stated cost is wrong, another rounding under which it would be right.
    #[serde(skip)]
    pub matching_rounding: Option<Rounding>,
}

/// Checks the routes of `solution` and its stated cost. `robots` is the most routes that it may have.
pub fn check_solution(
    instance: &Instance,
    solution: &ClaimedSolution,
    rounding: Rounding,
    robots: Option<usize>,
) -> Result<CheckReport, InstanceError> {
    let scaled = ScaledInstance::new(instance, rounding)?;
    let (distance, mut violations) = find_violations(&scaled, &solution.routes, robots);
    let is_stated = |distance: f64| {
        solution.cost.is_none_or(|cost| (cost.value - distance).abs() <= cost.tolerance + 1e-6)
    };
    let mut matching_rounding = None;
    if let Some(StatedCost { value: cost, .. }) = solution.cost.filter(|_| !is_stated(distance)) {
        let fits = |other: &&Rounding| {
            ScaledInstance::new(instance, **other)
                .is_ok_and(|scaled| is_stated(find_violations(&scaled, &solution.routes, None).0))
        };
        matching_rounding = Rounding::ALL.iter().find(fits).copied();
        let message =
            format!("the stated cost is {cost}, but under {rounding} rounding the routes come to {distance}");
        violations.push(Violation { rule: Rule::Cost, route: None, task: None, message });
    }
    let robots_used = solution.routes.iter().filter(|route| !route.is_empty()).count();
    Ok(CheckReport {
        valid: violations.is_empty(),
        distance,
        stated_cost: solution.cost.map(|cost| cost.value),
        rounding,
        robots_used,
        violations,
        matching_rounding,
    })
}

/// The total distance of the routes, and every rule that they break.
pub fn find_violations(
    scaled: &ScaledInstance<'_>,
    routes: &[Vec<usize>],
    robots: Option<usize>,
) -> (f64, Vec<Violation>) {
    let instance = scaled.instance;
    let time = |units| instance.time_text(scaled.time(units));
    let mut violations = Vec::new();
    let mut route_of_task = vec![None; instance.places.len()];
    let mut distance: i64 = 0;
    for (route, number) in routes.iter().zip(1..).filter(|(route, _)| !route.is_empty()) {
        let mut broken = |rule, task, what: String| {
            violations.push(Violation {
                rule,
                route: Some(number),
                task,
                message: format!("route {number}: {what}"),
            });
        };
        let (known, unknown): (Vec<usize>, Vec<usize>) =
            route.iter().partition(|task| (1..route_of_task.len()).contains(task));
        for task in unknown {
            broken(
                Rule::Unknown,
                Some(task),
                format!("there is no task {task}; they are numbered from 1 to {}", instance.task_count()),
            );
        }
        // After a forbidden leg the times mean nothing, so lateness is no longer reported.
        let (mut from, mut has_times) = (0, true);
        for visit in visits(scaled, &known) {
            let (task, leg) = (visit.task, scaled.leg(std::mem::replace(&mut from, visit.task), visit.task));
            if leg == FORBIDDEN_LEG {
                let to = if task == 0 { "the depot".to_owned() } else { instance.label(task) };
                broken(
                    Rule::Forbidden,
                    Some(task).filter(|&task| task > 0),
                    format!("its leg to {to} is forbidden"),
                );
                has_times = false;
            } else {
                distance = distance.saturating_add(leg);
            }
            let due = if has_times { scaled.places[task].due } else { i64::MAX };
            if task == 0 {
                if visit.arrives > due {
                    broken(
                        Rule::Deadline,
                        None,
                        format!(
                            "it is back at {}, after the depot closes at {}",
                            time(visit.arrives),
                            time(due)
                        ),
                    );
                }
                if visit.load > scaled.capacity {
                    let [load, most] =
                        [visit.load, scaled.capacity].map(|units| number_text(scaled.load(units)));
                    broken(
                        Rule::Capacity,
                        None,
                        format!("its load of {load} is above the capacity of {most}"),
                    );
                }
                continue;
            }
            if let Some(earlier) = route_of_task[task].replace(number) {
                broken(
                    Rule::Repeated,
                    Some(task),
                    format!("{} is served already, in route {earlier}", instance.label(task)),
                );
            }
            if visit.begins > due {
                let what = format!(
                    "{} begins at {}, after its window closes at {}",
                    instance.label(task),
                    time(visit.begins),
                    time(due)
                );
                broken(Rule::Window, Some(task), what);
            }
        }
    }
    violations.extend((1..route_of_task.len()).filter(|&task| route_of_task[task].is_none()).map(|task| {
        Violation {
            rule: Rule::Missing,
            route: None,
            task: Some(task),
            message: format!("{} is in no route", instance.label(task)),
        }
    }));
    let used = routes.iter().filter(|route| !route.is_empty()).count();
    violations.extend(robots.filter(|&robots| used > robots).map(|robots| Violation {
        rule: Rule::Robots,
        route: None,
        task: None,
        message: format!("there are {used} routes, and robots for only {robots}"),
    }));
    (scaled.distance(distance), violations)
}
