//! Opens a saved plan. Anyone can edit the file, so its routes are checked and its figures worked out again.

use std::path::Path;

use serde::Deserialize;

use crate::allocation::model::instance::{Instance, Rounding};
use crate::allocation::model::scaled::ScaledInstance;
use crate::allocation::plan::{Allocation, Stage, VERSION};
use crate::allocation::request::Settings;
use crate::allocation::solver::is_proved_shortest;
use crate::input::{InputError, Source, json, printable, single_line};

/// The fields of an `Allocation` as a file has them, before they are checked.
#[derive(Deserialize)]
#[expect(dead_code, reason = "a figure that is worked out again must still be there, and of the right type")]
struct SavedPlan {
    version: u32,
    title: String,
    seed: u64,
    distance: f64,
    rounding: Rounding,
    routes: Vec<Vec<usize>>,
    unassigned: Vec<SavedUnassigned>,
    robots_used: usize,
    #[serde(default)]
    departures: Vec<f64>,
    makespan: f64,
    proved: bool,
    stages: Vec<Stage>,
    settings: Settings,
    #[serde(rename = "workload")]
    instance: Instance,
}

#[derive(Deserialize)]
#[expect(dead_code, reason = "the unassigned tasks are worked out again from the routes")]
struct SavedUnassigned {
    task: usize,
    reason: String,
}

impl Allocation {
    /// Opens a file that holds the JSON of [`to_json`](Self::to_json). The routes are checked, the figures
    /// are worked out again, and a claim that the plan is the shortest is kept only if it can be proved
    /// again.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::from_source(&Source::read(path.as_ref())?)
    }

    /// Like [`read`](Self::read), for JSON that is already in memory.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        Self::from_source(&Source::from_bytes("plan", text.as_bytes())?)
    }

    pub(crate) fn from_source(source: &Source) -> Result<Self, InputError> {
        if json::version_of(&source.text).is_none() && json::has_field(&source.text, "vehicles") {
            return Err(
                source.error("VROOM's JSON is not supported; give the tasks as a spreadsheet or in VRPLIB")
            );
        }
        let SavedPlan { title, seed, routes, proved, stages, settings, mut instance, .. } =
            json::parse_versioned(source, VERSION)?;
        make_printable(&mut instance);
        instance.validate().map_err(|cause| source.error(cause))?;
        let scaled =
            ScaledInstance::new(&instance, settings.rounding).map_err(|cause| source.error(cause))?;
        let checked = Self::checked(&scaled, &settings, seed, routes).map_err(|cause| source.error(cause))?;
        let proved = proved && is_proved_shortest(&scaled, &checked);
        Ok(Self { title: single_line(&title), proved, stages, ..checked })
    }
}

/// Replaces the control characters in the instance's texts, so that none reaches a terminal.
fn make_printable(instance: &mut Instance) {
    instance.title = single_line(&instance.title);
    instance.columns.iter_mut().for_each(|heading| *heading = single_line(heading));
    for place in &mut instance.places {
        (place.name, place.id) = (single_line(&place.name), single_line(&place.id));
        place.cells.iter_mut().for_each(|cell| *cell = printable(cell));
    }
}
