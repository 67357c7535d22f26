//! The Story tab: the domain, the length, and how the search is run.

use std::time::Duration;

use super::tab::{Change, Edit, Tab, View, cycled};
use crate::input::TimeLimit;
use crate::story::settings::Bias;
use crate::story::{Length, Method};
use crate::tui::story::studio::list::{Row, Value};

/// The label and the help of each row.
const ROWS: [(&str, &str); 5] = [
    ("Domain", "The world that the story is set in."),
    ("Length", "A longer story takes up subplots."),
    ("Method", "Hybrid is quick; exact seeks a proof of the best."),
    ("Bias", "How a tree search uses what it has learned."),
    ("Budget", "Auto is fixed work, so a seed repeats."),
];
const BIASES: [Option<Bias>; 4] = [None, Some(Bias::None), Some(Bias::Selection), Some(Bias::Rollout)];
/// The choices of the Budget row. `None` is the method's default amount of work.
const SECONDS: [Option<u64>; 5] = [None, Some(1), Some(3), Some(10), Some(30)];

pub struct Options;

impl Tab for Options {
    fn name(&self) -> &'static str {
        "Story"
    }

    fn shows_chart(&self) -> bool {
        true
    }

    fn rows(&self, view: View<'_>) -> Vec<Row> {
        let or_auto = |value: Option<String>| value.unwrap_or_else(|| "auto".to_owned());
        let values = [
            view.next_domain.unwrap_or(view.domain.name()).to_owned(),
            view.settings.length.to_string(),
            view.settings.method.to_string(),
            or_auto(view.settings.bias.map(|it| it.to_string())),
            or_auto(view.settings.time.map(|it| it.to_string())),
        ];
        let row = |((label, help), value): ((&str, &str), _)| Row {
            group: String::new(),
            label: label.to_owned(),
            value: Value::Text(value),
            is_marked: false,
            is_set: false,
            help: help.to_owned(),
        };
        ROWS.into_iter().zip(values).map(row).collect()
    }

    fn change(&self, row: usize, change: Change, view: View<'_>) -> Edit {
        let Change::Step(by) = change else { return Edit::None };
        let limits = SECONDS.map(|seconds| seconds.map(|seconds| TimeLimit(Duration::from_secs(seconds))));
        match row {
            0 => Edit::Domain(by),
            1 => view.edited(|it| it.length = cycled(Length::ALL, &it.length, by)),
            2 => view.edited(|it| it.method = cycled(Method::ALL, &it.method, by)),
            3 => view.edited(|it| it.bias = cycled(&BIASES, &it.bias, by)),
            _ => view.edited(|it| it.time = cycled(&limits, &it.time, by)),
        }
    }
}
