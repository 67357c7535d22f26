//! Reads a plan that was saved as JSON. Its routes are checked and its measures computed anew, so that an
//! edited file cannot mislead.

use serde::Deserialize;

use super::json::{self, Document};
use crate::input::json::parse_versioned;
use crate::input::{InputError, Source, single_line};
use crate::patrol::evaluation::evaluator::PlanEvaluator;
use crate::patrol::model::route::Route;
use crate::patrol::plan::{Metrics, Patrol, Stage, VERSION};
use crate::patrol::request::Settings;

/// A saved plan without its map. The fields that begin with `_` must be well formed, but are not believed.
#[derive(Deserialize)]
struct SavedPlan {
    version: u32,
    title: String,
    seed: u64,
    #[serde(flatten)]
    _metrics: Metrics,
    #[serde(rename = "unreachable")]
    _unreachable: Vec<usize>,
    proved: bool,
    found_by: String,
    stages: Vec<Stage>,
    settings: Settings,
    #[serde(rename = "robots")]
    routes: Vec<Route>,
}

/// The map of a saved plan. It is read in a pass of its own, because it borrows from the text.
#[derive(Deserialize)]
struct SavedMap<'a> {
    #[serde(borrow)]
    map: Document<'a>,
}

pub fn read(source: &Source) -> Result<Patrol, InputError> {
    let SavedPlan { version, title, seed, proved, found_by, stages, settings, routes, .. } =
        parse_versioned(source, VERSION)?;
    let map = json::build(parse_versioned::<SavedMap<'_>>(source, VERSION)?.map, source)?.map;
    let evaluator = PlanEvaluator::new(&map, &settings, seed).map_err(|cause| source.error(cause))?;
    if routes.len() != settings.robots {
        return Err(source.error(format!("it has {} routes for {} robots", routes.len(), settings.robots)));
    }
    for (route, number) in routes.iter().zip(1..) {
        route.check(&map).map_err(|cause| source.error(format!("robot {number}: {cause}")))?;
    }
    let metrics = evaluator
        .metrics(&routes)
        .ok_or_else(|| source.error("its cycles take too long to repeat together"))?;
    let patrol = evaluator.patrol(routes, metrics, &single_line(&found_by));
    Ok(Patrol { version, title: single_line(&title), proved: proved && patrol.proved, stages, ..patrol })
}
