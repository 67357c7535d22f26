//! A patrol request as the watch screen handles it: its form, and how its plan is measured and saved.

use anyhow::Result;

use crate::input::OrAuto;
use crate::patrol::request::Settings;
use crate::patrol::{Intruder, Map, Method, Objective, Patrol, Request};
use crate::store::{Store, StoreError};
use crate::tui::watch::Watchable;
use crate::tui::widgets::{Field, Form, Values};

// The position of each field in the form.
const ROBOTS: usize = 0;
const INTRUDER: usize = 1;
const ATTACK_TIME: usize = 2;
const OBJECTIVE: usize = 3;
const METHOD: usize = 4;
const TIME: usize = 5;

impl Watchable for Request {
    type Plan = Patrol;

    fn of_plan(patrol: &Patrol) -> Self {
        Self::new(patrol.map.clone()).seed(patrol.seed).with_settings(&patrol.settings)
    }

    fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
    }

    fn form(&self) -> Form {
        form(&self.map, &self.settings())
    }

    fn with_form(&self, form: &Form) -> Result<Self> {
        Ok(self.clone().with_settings(&read_settings(form, &self.settings())?))
    }

    fn differs_from(&self, saved: &Self) -> bool {
        self.map != saved.map || self.settings() != saved.settings()
    }

    /// Painting does not plan again while the form is invalid, so the plan may be for an earlier map.
    fn outdates(&self, patrol: &Patrol) -> bool {
        patrol.map != *self.map
    }

    fn measure(patrol: &Patrol) -> f64 {
        patrol.capture_probability()
    }

    fn save(patrol: &Patrol, store: &Store) -> Result<String, StoreError> {
        store.save_patrol(patrol)
    }
}

fn form(map: &Map, settings: &Settings) -> Form {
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
pub fn read_settings(form: &Form, earlier: &Settings) -> Result<Settings> {
    let (method, time) = (form.read(METHOD)?, form.read_or_auto(TIME)?);
    let settings = Settings {
        robots: form.read(ROBOTS)?,
        intruder: form.read(INTRUDER)?,
        attack_time: form.read(ATTACK_TIME)?,
        objective: form.read(OBJECTIVE)?,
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
