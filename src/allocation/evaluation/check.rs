//! The rules, applied to anyone's routes. Each of our own plans passes here before it is shown.

use serde::Serialize;

use crate::allocation::evaluation::timetable::calls;
use crate::allocation::model::instance::{Rounding, Workload, short};
use crate::allocation::model::scaled::{FORBIDDEN_LEG, Model};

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
pub struct Claim {
    pub routes: Vec<Vec<usize>>,
    /// The cost, and how far from it the truth may be, given its number of decimals.
    pub cost: Option<(f64, f64)>,
    pub rounding: Option<Rounding>,
}

#[derive(Serialize)]
pub struct Verdict {
    pub valid: bool,
    pub distance: f64,
    pub stated_cost: Option<f64>,
    pub rounding: Rounding,
    pub robots_used: usize,
    pub violations: Vec<Violation>,
}

pub fn check(
    workload: &Workload,
    claim: &Claim,
    rounding: Rounding,
    robots: Option<usize>,
) -> Result<Verdict, String> {
    let model = Model::new(workload, rounding)?;
    let (distance, mut violations) = broken_rules(&model, &claim.routes, robots);
    let is_stated =
        |distance: f64| claim.cost.is_none_or(|(cost, margin)| (cost - distance).abs() <= margin + 1e-6);
    if let Some((cost, _)) = claim.cost.filter(|_| !is_stated(distance)) {
        let fits = |other: &&Rounding| {
            Model::new(workload, **other)
                .is_ok_and(|model| is_stated(broken_rules(&model, &claim.routes, None).0))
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
    Ok(Verdict {
        valid: violations.is_empty(),
        distance,
        stated_cost: claim.cost.map(|cost| cost.0),
        rounding,
        robots_used,
        violations,
    })
}

/// The routes' distance, and each rule that they break.
pub fn broken_rules(
    model: &Model<'_>,
    routes: &[Vec<usize>],
    robots: Option<usize>,
) -> (f64, Vec<Violation>) {
    let workload = model.workload;
    let time = |units| workload.time_text(model.time(units));
    let mut violations = Vec::new();
    let mut server = vec![None; workload.places.len()];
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
            route.iter().partition(|task| (1..server.len()).contains(task));
        for task in unknown {
            broken(
                "unknown",
                Some(task),
                format!("there is no task {task}; they are numbered from 1 to {}", workload.tasks()),
            );
        }
        let (mut from, mut has_times) = (0, true);
        for call in calls(model, &known) {
            let (task, leg) = (call.task, model.leg(std::mem::replace(&mut from, call.task), call.task));
            if leg == FORBIDDEN_LEG {
                let to = if task == 0 { "the depot".to_owned() } else { workload.label(task) };
                broken(
                    "forbidden",
                    Some(task).filter(|&task| task > 0),
                    format!("its leg to {to} is forbidden"),
                );
                has_times = false;
            } else {
                distance = distance.saturating_add(leg);
            }
            let due = if has_times { model.needs[task].due } else { i64::MAX };
            if task == 0 {
                if call.arrives > due {
                    broken(
                        "deadline",
                        None,
                        format!(
                            "it is back at {}, after the depot closes at {}",
                            time(call.arrives),
                            time(due)
                        ),
                    );
                }
                if call.load > model.capacity {
                    let [load, most] = [call.load, model.capacity].map(|units| short(model.load(units)));
                    broken("capacity", None, format!("its load of {load} is above the capacity of {most}"));
                }
                continue;
            }
            if let Some(earlier) = server[task].replace(number) {
                broken(
                    "repeated",
                    Some(task),
                    format!("{} is served already, in route {earlier}", workload.label(task)),
                );
            }
            if call.begins > due {
                let what = format!(
                    "{} begins at {}, after its window closes at {}",
                    workload.label(task),
                    time(call.begins),
                    time(due)
                );
                broken("window", Some(task), what);
            }
        }
    }
    violations.extend((1..server.len()).filter(|&task| server[task].is_none()).map(|task| Violation {
        rule: "missing",
        route: None,
        task: Some(task),
        message: format!("{} is in no route", workload.label(task)),
    }));
    let used = routes.iter().filter(|route| !route.is_empty()).count();
    violations.extend(robots.filter(|&robots| used > robots).map(|robots| Violation {
        rule: "robots",
        route: None,
        task: None,
        message: format!("there are {used} routes, and robots for only {robots}"),
    }));
    (model.distance(distance), violations)
}

/// Whether a robot that serves nothing else is in time at a task, and back in time.
pub fn is_in_direct_reach(model: &Model<'_>, task: usize) -> bool {
    calls(model, &[task]).iter().all(|call| call.arrives <= model.needs[call.task].due)
}

/// Why no route at all could serve a task, if that is plain.
pub fn obstacle(model: &Model<'_>, task: usize) -> Option<String> {
    let need = model.needs[task];
    let time = |units| model.workload.time_text(model.time(units));
    if need.demand > model.capacity {
        let [demand, most] = [need.demand, model.capacity].map(|units| short(model.load(units)));
        return Some(format!("too heavy: its demand of {demand} is above a robot's capacity of {most}"));
    }
    let reach = (!is_in_direct_reach(model, task)).then(|| model.reach())?;
    let (arrives, way_home) = (reach.arrival[task], reach.way_home[task]);
    let returns = model.earliest_return(task);
    if arrives.max(way_home) >= FORBIDDEN_LEG {
        Some("cut off: every open way to it, or every way back, has a forbidden leg".to_owned())
    } else if arrives > need.due {
        Some(format!(
            "unreachable in its window: it closes at {}, and no robot can be there before {}",
            time(need.due),
            time(arrives)
        ))
    } else {
        (returns > model.needs[0].due).then(|| {
            format!(
                "no way back in time: no robot could return before {}, and the depot closes at {}",
                time(returns),
                time(model.needs[0].due)
            )
        })
    }
}
