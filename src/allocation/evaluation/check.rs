//! The rules, applied to anyone's routes. Each of our own plans passes here before it is shown.

use serde::Serialize;

use crate::allocation::evaluation::timetable::visits;
use crate::allocation::model::instance::{Instance, Rounding, number_text};
use crate::allocation::model::scaled::{FORBIDDEN_LEG, ScaledInstance};

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Violation {
    /// `unknown`, `repeated`, `missing`, `forbidden`, `capacity`, `window`, `deadline`, `robots` or `cost`.
    pub rule: &'static str,
    /// Counted from 1.
    pub route: Option<usize>,
    pub task: Option<usize>,
    pub message: String,
}

/// Routes as a file states them.
#[derive(Default)]
pub struct ClaimedSolution {
    pub routes: Vec<Vec<usize>>,
    /// The cost, and how far from it the truth may be, given its number of decimals.
    pub cost: Option<(f64, f64)>,
    pub rounding: Option<Rounding>,
}

#[derive(Serialize)]
pub struct CheckReport {
    pub valid: bool,
    pub distance: f64,
    pub stated_cost: Option<f64>,
    pub rounding: Rounding,
    pub robots_used: usize,
    pub violations: Vec<Violation>,
}

pub fn check(
    instance: &Instance,
    claim: &ClaimedSolution,
    rounding: Rounding,
    robots: Option<usize>,
) -> Result<CheckReport, String> {
    let scaled = ScaledInstance::new(instance, rounding)?;
    let (distance, mut violations) = find_violations(&scaled, &claim.routes, robots);
    let is_stated =
        |distance: f64| claim.cost.is_none_or(|(cost, margin)| (cost - distance).abs() <= margin + 1e-6);
    if let Some((cost, _)) = claim.cost.filter(|_| !is_stated(distance)) {
        let fits = |other: &&Rounding| {
            ScaledInstance::new(instance, **other)
                .is_ok_and(|scaled| is_stated(find_violations(&scaled, &claim.routes, None).0))
        };
        let hint = Rounding::ALL
            .iter()
            .find(fits)
            .map_or(String::new(), |other| format!("; it is right under --rounding {other}"));
        let message = format!(
            "the stated cost is {cost}, but under {rounding} rounding the routes come to {distance}{hint}"
        );
        violations.push(Violation { rule: "cost", route: None, task: None, message });
    }
    let robots_used = claim.routes.iter().filter(|route| !route.is_empty()).count();
    Ok(CheckReport {
        valid: violations.is_empty(),
        distance,
        stated_cost: claim.cost.map(|cost| cost.0),
        rounding,
        robots_used,
        violations,
    })
}

/// The routes' distance, and each rule that they break.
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
                "unknown",
                Some(task),
                format!("there is no task {task}; they are numbered from 1 to {}", instance.task_count()),
            );
        }
        let (mut from, mut has_times) = (0, true);
        for visit in visits(scaled, &known) {
            let (task, leg) = (visit.task, scaled.leg(std::mem::replace(&mut from, visit.task), visit.task));
            if leg == FORBIDDEN_LEG {
                let to = if task == 0 { "the depot".to_owned() } else { instance.label(task) };
                broken(
                    "forbidden",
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
                        "deadline",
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
                    broken("capacity", None, format!("its load of {load} is above the capacity of {most}"));
                }
                continue;
            }
            if let Some(earlier) = route_of_task[task].replace(number) {
                broken(
                    "repeated",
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
                broken("window", Some(task), what);
            }
        }
    }
    violations.extend((1..route_of_task.len()).filter(|&task| route_of_task[task].is_none()).map(|task| {
        Violation {
            rule: "missing",
            route: None,
            task: Some(task),
            message: format!("{} is in no route", instance.label(task)),
        }
    }));
    let used = routes.iter().filter(|route| !route.is_empty()).count();
    violations.extend(robots.filter(|&robots| used > robots).map(|robots| Violation {
        rule: "robots",
        route: None,
        task: None,
        message: format!("there are {used} routes, and robots for only {robots}"),
    }));
    (scaled.distance(distance), violations)
}

/// Whether a robot that serves nothing else is in time at a task, and back in time.
pub fn is_directly_reachable(scaled: &ScaledInstance<'_>, task: usize) -> bool {
    visits(scaled, &[task]).iter().all(|visit| visit.arrives <= scaled.places[visit.task].due)
}

/// Why no route at all could serve a task, if that is plain.
pub fn obstacle(scaled: &ScaledInstance<'_>, task: usize) -> Option<String> {
    let data = scaled.places[task];
    let time = |units| scaled.instance.time_text(scaled.time(units));
    if data.demand > scaled.capacity {
        let [demand, most] = [data.demand, scaled.capacity].map(|units| number_text(scaled.load(units)));
        return Some(format!("too heavy: its demand of {demand} is above a robot's capacity of {most}"));
    }
    let earliest_times = (!is_directly_reachable(scaled, task)).then(|| scaled.earliest_times())?;
    let (arrives, return_time) = (earliest_times.arrival[task], earliest_times.return_time[task]);
    let returns = scaled.earliest_return(task);
    if arrives.max(return_time) >= FORBIDDEN_LEG {
        Some("cut off: every open way to it, or every way back, has a forbidden leg".to_owned())
    } else if arrives > data.due {
        Some(format!(
            "unreachable in its window: it closes at {}, and no robot can be there before {}",
            time(data.due),
            time(arrives)
        ))
    } else {
        (returns > scaled.places[0].due).then(|| {
            format!(
                "no way back in time: no robot could return before {}, and the depot closes at {}",
                time(returns),
                time(scaled.places[0].due)
            )
        })
    }
}
