//! An allocation request as the watch screen handles it: its form, and how its plan is measured and saved.

use anyhow::{Result, anyhow};

use crate::allocation::request::{RobotLimit, Settings};
use crate::allocation::{Allocation, Method, Objective, Request, Rounding};
use crate::input::OrAuto;
use crate::store::{Store, StoreError};
use crate::tui::watch::Watchable;
use crate::tui::widgets::{Field, Form, Values};
use crate::wording::Worded;

// The position of each field in the form.
const ROBOTS: usize = 0;
const OBJECTIVE: usize = 1;
const ROUNDING: usize = 2;
const METHOD: usize = 3;
const TIME: usize = 4;

const FIELDS: [Field; 5] = [
    Field {
        label: "Most robots",
        values: Values::Count { least: 1, step: 1, below: Some("free") },
        help: "Backspace lifts the limit.",
    },
    Field {
        label: "Objective",
        values: Values::Words(Objective::NAMES),
        help: "Least distance, fewest robots or earliest finish.",
    },
    Field {
        label: "Rounding",
        values: Values::Words(Rounding::NAMES),
        help: "Of each leg: to one decimal, none, or to whole units.",
    },
    Field { label: "Method", values: Values::Words(Method::NAMES), help: Field::METHOD_HELP },
    Field::TIME,
];

impl Watchable for Request {
    type Plan = Allocation;

    fn of_plan(plan: &Allocation) -> Self {
        Self::new(plan.instance.clone()).settings(plan.settings.clone()).seed(plan.seed)
    }

    fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
    }

    fn form(&self) -> Form {
        let Settings { robots, objective, rounding, method, time, .. } = &self.settings;
        Form::new(&FIELDS, &[&RobotLimit(*robots), objective, rounding, method, &OrAuto(*time)])
    }

    fn with_form(&self, form: &Form) -> Result<Self> {
        let earlier = &self.settings;
        let (method, time) = (form.read(METHOD)?, form.read_or_auto(TIME)?);
        let request = self.clone().settings(Settings {
            robots: form.read::<RobotLimit>(ROBOTS)?.0,
            objective: form.read(OBJECTIVE)?,
            rounding: form.read(ROUNDING)?,
            method,
            time,
            // A count of iterations means something else to the other method.
            iterations: earlier.iterations.filter(|_| time.is_none() && method == earlier.method),
            bounding: earlier.bounding,
        });
        request.validate().map_err(|error| anyhow!(error.worded()))?;
        Ok(request)
    }

    fn differs_from(&self, saved: &Self) -> bool {
        self.settings != saved.settings
    }

    fn measure(plan: &Allocation) -> f64 {
        plan.distance()
    }

    fn save(plan: &Allocation, store: &Store) -> Result<String, StoreError> {
        store.save_allocation(plan)
    }
}
