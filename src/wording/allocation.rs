//! What the program says about task allocation.

use super::Worded;
use crate::allocation::evaluation::check::{CheckReport, Rule};
use crate::allocation::formats::error::{OptionsError, ReadError};
use crate::allocation::formats::loaded::{Topic, Warning};
use crate::allocation::{Allocation, Error};
use crate::input::sheet::column_letters;
use crate::input::{InputError, single_line};

impl Worded for Error {}

impl Worded for ReadError {
    fn worded(&self) -> String {
        match self {
            Self::Input(error) => error.to_string(),
            Self::Options { file, line, cause } => InputError::new(file, *line, cause.worded()).to_string(),
        }
    }
}

impl Worded for OptionsError {
    fn worded(&self) -> String {
        match self {
            Self::NotASpreadsheet => {
                "--column, --ignore, --times, --depot and --sheet are for spreadsheets, and this is none"
                    .to_owned()
            }
            Self::NotAWorkbook => {
                "--sheet chooses among the worksheets of an .xlsx or .ods file, and this is neither"
                    .to_owned()
            }
            Self::SeveralWorksheets { names } => {
                format!(
                    "{self}; choose as in --sheet {}",
                    as_argument(names.first().map_or("", String::as_str))
                )
            }
            Self::UnknownDepot { .. } => format!("--depot: {self}"),
            Self::NoDepot { has_x_and_y } => {
                let place = if *has_x_and_y { "X,Y" } else { "LATITUDE,LONGITUDE" };
                format!("{self}; name a row with --depot NAME, or give a place with --depot {place}")
            }
            Self::AmbiguousColumn { role, first, second } => {
                let (first, second) = (as_argument(first), as_argument(second));
                format!("{self}; choose with --column {role}={first} or --column {role}={second}")
            }
            Self::MisspeltHeading { heading, .. } => {
                format!("{self} If it is something else, add --ignore {}", as_argument(heading))
            }
            Self::NoCoordinates => {
                format!("{self}. Under other headings, name them as in --column latitude=HEADING")
            }
            Self::UnknownTimeUnit { .. } => format!("{self}; name one with --times, such as --times minutes"),
        }
    }
}

impl Worded for Warning {
    fn worded(&self) -> String {
        match self {
            Self::RoundingDropped => {
                "the legs are too short to be rounded as this format usually is, so --rounding exact is used"
                    .to_owned()
            }
            Self::FractionsRounded => format!("{self}; --rounding exact keeps them"),
            Self::DepotGuessed { .. } => format!("{self}; --depot names another row or a place"),
            Self::LooksLikeDegrees { x_heading, y_heading } => {
                let (x, y) = (as_argument(x_heading), as_argument(y_heading));
                format!("{self}, or add --column longitude={x} --column latitude={y}")
            }
            Self::UnusedTimes { column, heading } => {
                let name = if heading.is_empty() { column_letters(*column) } else { as_argument(heading) };
                format!("{self}; if it should, add --column ready={name}, due={name} or window={name}")
            }
            Self::AmbiguousTimes { alternative, alternative_reading, .. } => {
                format!("{self}; if it means {alternative_reading}, add --times {alternative}")
            }
            Self::NoDemandColumn => format!("{self}; name one with --column demand=HEADING"),
            Self::NoCapacity => {
                "there is no capacity column and no --capacity, so a robot can carry everything".to_owned()
            }
            Self::DefaultSpeed { km_per_hour } => {
                format!("there is no speed column and no --speed, so robots travel at {km_per_hour} km/h")
            }
            Self::UnitSpeed { length_unit } => format!(
                "there is no speed column and no --speed, so robots travel 1 {length_unit} a minute; \
                 give the distance a minute with --speed, or add a column such as `speed (km/h)`"
            ),
            Self::Other(text) => text.clone(),
        }
    }
}

/// A heading or a worksheet's name as it must be typed after a flag: in quotes, unless it is one plain word.
fn as_argument(name: &str) -> String {
    let name = single_line(name);
    if name.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
        name
    } else {
        format!("\"{name}\"")
    }
}

/// The heading of one part of a spreadsheet's interpretation.
pub fn topic_heading(topic: Topic) -> &'static str {
    match topic {
        Topic::Columns => "Columns",
        Topic::Depot => "Depot",
        Topic::Units => "Units",
        Topic::Robots => "Robots",
        Topic::Skipped => "Passed over",
    }
}

/// A line for each task that the plan leaves out, with the task's line in its file and the reason.
pub fn unassigned_lines(plan: &Allocation) -> impl Iterator<Item = String> {
    plan.unassigned.iter().map(|unassigned| {
        let (line, label) =
            (plan.instance.places[unassigned.task].line, plan.instance.label(unassigned.task));
        format!("line {line}: {label} is left out; {}", unassigned.explanation)
    })
}

/// If a wrong cost would be right under another rounding, adds the flag for that to the cost's message.
pub fn add_rounding_hint(report: &mut CheckReport) {
    let wrong_cost = report.violations.iter_mut().find(|violation| violation.rule == Rule::Cost);
    if let Some((violation, rounding)) = wrong_cost.zip(report.matching_rounding) {
        violation.message += &format!("; it is right under --rounding {rounding}");
    }
}
