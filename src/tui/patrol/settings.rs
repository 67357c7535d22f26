//! The settings of the patrol screen.

use crate::input::OrAuto;
use crate::patrol::{Intruder, Map, Method, Mission, Objective};
use crate::tui::widgets::{Field, Form, Values};

const OBJECTIVE: usize = 3;

pub fn form(map: &Map, mission: &Mission) -> Form {
    let count = |least, step| Values::Count { least, step, below: None };
    let fields = [
        Field { label: "Robots", values: count(1, 1), help: "They all start together." },
        Field {
            label: "Intruder",
            values: Values::Words(Intruder::NAMES),
            help: "One hides at any time; the other wanders from 0.",
        },
        Field { label: "Attack time", values: count(0, map.stride()), help: "How long an intruder needs." },
        Field {
            label: "Objective",
            values: Values::Words(Objective::NAMES),
            help: "Catch the most, or leave no place waiting long.",
        },
        Field { label: "Method", values: Values::Words(Method::NAMES), help: Field::METHOD_HELP },
        Field::TIME,
    ];
    let Mission { robots, intruder, attack_time, objective, method, time, .. } = mission;
    Form::new(&fields, &[robots, intruder, attack_time, objective, method, &OrAuto(*time)])
}

pub fn mission(form: &Form, earlier: &Mission) -> Result<Mission, String> {
    let (method, time) = (form.read(4)?, form.read_or_auto(5)?);
    let mission = Mission {
        robots: form.read(0)?,
        intruder: form.read(1)?,
        attack_time: form.read(2)?,
        objective: form.read(OBJECTIVE)?,
        method,
        time,
        iterations: earlier.iterations.filter(|_| time.is_none() && method == earlier.method),
        speed: earlier.speed,
    };
    mission.check().map(|()| mission)
}

/// Risk and intruders mean nothing to idleness, so whoever changes them wants capture.
pub fn aim_at_capture(form: &mut Form) {
    form.set(OBJECTIVE, Objective::Capture);
}
