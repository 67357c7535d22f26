//! The settings of the generate screen.

use crate::anytime::Budget;
use crate::input::TimeLimit;
use crate::sokoban::generator::Request;
use crate::store::Settings;
use crate::tui::widgets::{Field, Form, Values};

const FIELDS: [Field; 7] = [
    Field {
        label: "Difficulty",
        values: Values::Examples(&["any", "easy", "medium", "hard", "expert"]),
        help: "Any goes from easy to hard. Or type a range: 40-60.",
    },
    Field {
        label: "Levels",
        values: Values::Examples(&["1", "3", "5", "10", "20", "50", "100"]),
        help: "How many levels the pack has.",
    },
    Field {
        label: "Size",
        values: Values::Examples(&["auto", "7x7", "8x8", "9x9", "10x10", "12x10", "12x12", "16x12", "16x16"]),
        help: "With the outer wall. Or type one: 11x8.",
    },
    Field {
        label: "Boxes",
        values: Values::Examples(&["auto", "2", "3", "4", "5", "6", "8", "10"]),
        help: "Auto adds boxes as the pack climbs. Or type: 3-5.",
    },
    Field {
        label: "Method",
        values: Values::Words(&["hybrid", "mcts"]),
        help: "Hybrid hardens the tree search's rooms.",
    },
    Field::TIME,
    Field {
        label: "Seed",
        values: Values::Examples(&["auto"]),
        help: "Type a number to grow the same pack again.",
    },
];

pub fn new(settings: &Settings) -> Form {
    let usual = &settings.sokoban.generate;
    Form::new(
        &FIELDS,
        &[&usual.difficulty, &usual.count, &usual.size, &usual.boxes, &usual.method, &"auto", &"auto"],
    )
}

pub fn request(form: &Form, settings: &Settings) -> Result<Request, String> {
    let request = Request {
        difficulty: form.read(0)?,
        count: form.read(1)?,
        size: form.read_or_auto(2)?,
        boxes: form.read_or_auto(3)?,
        method: form.read(4)?,
        budget: form.read_or_auto::<TimeLimit>(5)?.map(|limit| Budget::Time(limit.0)),
        ..settings.sokoban.request(form.read_or_auto(6)?)
    };
    request.check().map(|()| request).map_err(|error| error.to_string())
}
