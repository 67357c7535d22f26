//! Reads routes for the checker, from a CVRPLIB `.sol` file or from the JSON of a plan.

use serde::Deserialize;

use super::tokens::{count, lines, number};
use crate::allocation::evaluation::check::{ClaimedSolution, StatedCost};
use crate::allocation::model::instance::{MAX_TASKS, Rounding};
use crate::allocation::plan::VERSION;
use crate::input::{InputError, Source, json, truncate};

/// A wrong solution may repeat tasks, so it may have more visits than any instance has tasks.
const MAX_VISITS: usize = 5 * MAX_TASKS;

pub fn read(source: &Source) -> Result<ClaimedSolution, InputError> {
    let too_many = format!("the routes hold more stops than the limit of {MAX_VISITS}");
    if source.text.trim_start().starts_with('{') {
        #[derive(Deserialize)]
        struct StatedPlan {
            routes: Vec<Vec<usize>>,
            distance: Option<f64>,
            rounding: Option<Rounding>,
        }
        let StatedPlan { routes, distance, rounding } = json::parse_versioned(source, VERSION)?;
        let fits = routes.iter().map(|route| route.len() + 1).sum::<usize>() <= MAX_VISITS;
        let cost = distance.map(|value| StatedCost { value, tolerance: tolerance(&value.to_string()) });
        return fits
            .then_some(ClaimedSolution { routes, cost, rounding })
            .ok_or_else(|| source.error(too_many));
    }
    let (mut solution, mut visits) = (ClaimedSolution::default(), 0);
    for (line, text) in lines(source) {
        let on_line = |cause| source.error_at(line, cause);
        let (key, rest) =
            text.split_at(text.find(|letter: char| !letter.is_alphabetic()).unwrap_or(text.len()));
        match (&*truncate(key, 20).to_lowercase(), rest.split_once(':')) {
            ("route", Some((_, tasks))) => {
                let route: Vec<usize> = tasks
                    .split_whitespace()
                    .take(MAX_VISITS)
                    .map(count)
                    .collect::<Result<_, _>>()
                    .map_err(on_line)?;
                visits += route.len() + 1;
                // Some solvers write the depot at both ends.
                let route =
                    route.strip_prefix(&[0]).and_then(|route| route.strip_suffix(&[0])).unwrap_or(&route);
                solution.routes.push(route.to_vec());
            }
            ("cost", _) => {
                let cost = rest.trim_start_matches([':', ' ', '\t']);
                solution.cost =
                    Some(StatedCost { value: number(cost).map_err(on_line)?, tolerance: tolerance(cost) });
            }
            ("route" | "", _) => {
                return Err(
                    source.error_at(line, "expected a line such as `Route #1: 5 3 7` or `Cost 827.3`")
                );
            }
            // Other lines say who found the solution, and how.
            _ => {}
        }
        if visits > MAX_VISITS {
            return Err(source.error_at(line, too_many));
        }
    }
    if solution.routes.is_empty() && solution.cost.is_none() {
        return Err(source.error("it holds no line such as `Route #1: 5 3 7`"));
    }
    Ok(solution)
}

/// How far a cost may be from its written form: half a unit of the last decimal.
fn tolerance(cost: &str) -> f64 {
    0.5 * 0.1_f64.powi(cost.split_once('.').map_or(0, |(_, decimals)| decimals.len().min(6) as i32))
}
