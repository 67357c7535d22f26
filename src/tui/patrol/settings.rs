//! The form of the patrol screen: its fields, and the settings that they spell.

use anyhow::{Error, Result};

use crate::input::OrAuto;
use crate::patrol::request::Settings;
use crate::patrol::{Intruder, Map, Method, Objective};
use crate::tui::widgets::{Field, Form, Values};

// The position of each field in the form.
const ROBOTS: usize = 0;
const INTRUDER: usize = 1;
const ATTACK_TIME: usize = 2;
const OBJECTIVE: usize = 3;
const METHOD: usize = 4;
const TIME: usize = 5;

pub fn form(map: &Map, settings: &Settings) -> Form {
    let count = |least, step| Values::Count { least, step, below: None };
    let fields = [
        Field { label: "Robots", values: count(1, 1), help: "They all start together." },
        Field {
            label: "Intruder",
            values: Values::Words(Intruder::NAMES),
            help: "One hides at any time; the other wanders from 0.",
        },
        Field {
            label: "Attack time",
            values: count(0, map.median_edge_cost()),
            help: "How long an intruder needs.",
        },
        Field {
            label: "Objective",
            values: Values::Words(Objective::NAMES),
            help: "Catch the most, or leave no place waiting long.",
        },
        Field { label: "Method", values: Values::Words(Method::NAMES), help: Field::METHOD_HELP },
        Field::TIME,
    ];
    let Settings { robots, intruder, attack_time, objective, method, time, .. } = settings;
    Form::new(&fields, &[robots, intruder, attack_time, objective, method, &OrAuto(*time)])
}

/// The settings in the form. The speed has no field, and comes from `earlier`. So does a budget of
/// iterations, unless a time is set or the method has changed, since each method counts them differently.
pub fn read(form: &Form, earlier: &Settings) -> Result<Settings> {
    let (method, time) =
        (form.read(METHOD).map_err(Error::msg)?, form.read_or_auto(TIME).map_err(Error::msg)?);
    let settings = Settings {
        robots: form.read(ROBOTS).map_err(Error::msg)?,
        intruder: form.read(INTRUDER).map_err(Error::msg)?,
        attack_time: form.read(ATTACK_TIME).map_err(Error::msg)?,
        objective: form.read(OBJECTIVE).map_err(Error::msg)?,
        method,
        time,
        iterations: earlier.iterations.filter(|_| time.is_none() && method == earlier.method),
        speed: earlier.speed,
    };
    settings.check()?;
    Ok(settings)
}

/// Called when the user changes a risk or the intruder. Idleness ignores both, so the change would otherwise
/// have no effect on the plan.
pub fn choose_capture_objective(form: &mut Form) {
    form.set(OBJECTIVE, Objective::Capture);
}
