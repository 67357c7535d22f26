//! The form of the generate screen, and the request that its fields describe.

use anyhow::{Error, Result};

use crate::anytime::Budget;
use crate::input::TimeLimit;
use crate::sokoban::generator::request::Request;
use crate::store::Settings;
use crate::tui::widgets::{Field, Form, Values};
use crate::wording::Worded;

// The index of each field in `FIELDS`.
const DIFFICULTY: usize = 0;
const COUNT: usize = 1;
const SIZE: usize = 2;
const BOXES: usize = 3;
const METHOD: usize = 4;
const TIME: usize = 5;
const SEED: usize = 6;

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
    let defaults = &settings.sokoban.generate;
    Form::new(
        &FIELDS,
        &[
            &defaults.difficulty,
            &defaults.count,
            &defaults.size,
            &defaults.boxes,
            &defaults.method,
            &"auto",
            &"auto",
        ],
    )
}

/// The error is a sentence for the user: a field cannot be read, or the generator would refuse the request.
pub fn request(form: &Form, settings: &Settings) -> Result<Request> {
    let request = Request {
        difficulty: form.read(DIFFICULTY)?,
        count: form.read(COUNT)?,
        size: form.read_or_auto(SIZE)?,
        boxes: form.read_or_auto(BOXES)?,
        method: form.read(METHOD)?,
        budget: form.read_or_auto(TIME)?.map(|TimeLimit(time)| Budget::Time(time)),
        ..settings.sokoban.generator_request(form.read_or_auto(SEED)?)
    };
    request.check().map_err(|error| Error::msg(error.worded()))?;
    Ok(request)
}
