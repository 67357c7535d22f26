//! The form of the generate screen, and the request that its fields describe.

use anyhow::{Error, Result};

use crate::anytime::Budget;
use crate::input::TimeLimit;
use crate::sokoban::generator::Style;
use crate::sokoban::generator::request::Request;
use crate::store::Settings;
use crate::tui::widgets::{Field, Form, Values};
use crate::wording::Worded;

// The index of each field in `FIELDS`.
const DIFFICULTY: usize = 0;
const COUNT: usize = 1;
const SIZE: usize = 2;
const BOXES: usize = 3;
const STYLE: usize = 4;
const METHOD: usize = 5;
const TIME: usize = 6;
const SEED: usize = 7;

const FIELDS: [Field; 8] = [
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
    // Its help describes the style that is chosen, and is set by `describe_style`.
    Field {
        label: "Style",
        values: Values::Words(&["mixed", "compact", "symmetric", "warehouse", "wild"]),
        help: "",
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
    let mut form = Form::new(
        &FIELDS,
        &[
            &defaults.difficulty,
            &defaults.count,
            &defaults.size,
            &defaults.boxes,
            &defaults.style,
            &defaults.method,
            &"auto",
            &"auto",
        ],
    );
    describe_style(&mut form);
    form
}

pub fn style(form: &Form) -> Style {
    form.read(STYLE).unwrap_or_default()
}

/// What a style is, in words that fit the two lines of a field's help.
pub fn style_description(style: Style) -> &'static str {
    match style {
        Style::Mixed => "Each level differs from the last in look and idea.",
        Style::Compact => "Small rooms, each built round one idea.",
        Style::Symmetric => "Room and goals are exactly mirrored or turned.",
        Style::Warehouse => "8 to 20 boxes to pack in the right order.",
        Style::Wild => "Difficulty at any price, whatever the look.",
    }
}

pub fn describe_style(form: &mut Form) {
    form.set_help(STYLE, style_description(style(form)));
}

/// The error is a sentence for the user: a field cannot be read, or the generator would refuse the request.
pub fn request(form: &Form, settings: &Settings) -> Result<Request> {
    let request = Request {
        difficulty: form.read(DIFFICULTY)?,
        count: form.read(COUNT)?,
        size: form.read_or_auto(SIZE)?,
        boxes: form.read_or_auto(BOXES)?,
        style: form.read(STYLE)?,
        method: form.read(METHOD)?,
        budget: form.read_or_auto(TIME)?.map(|TimeLimit(time)| Budget::Time(time)),
        ..settings.sokoban.generator_request(form.read_or_auto(SEED)?)
    };
    request.check().map_err(|error| Error::msg(error.worded()))?;
    Ok(request)
}
