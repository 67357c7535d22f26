//! What a reader returns: the instance, and a report of what the reader had to guess.

use super::options::TimeUnit;
use super::tokens::quoted;
use crate::allocation::model::instance::Instance;
use crate::input::sheet::column_letters;

#[derive(Clone)]
pub struct LoadedInstance {
    pub instance: Instance,
    pub report: ReadReport,
}

impl LoadedInstance {
    /// For a format that leaves nothing to interpret.
    pub fn new(instance: Instance, warnings: Vec<Warning>) -> Self {
        Self { instance, report: ReadReport { warnings, interpretation: Vec::new() } }
    }
}

#[derive(Clone, Default)]
pub struct ReadReport {
    pub warnings: Vec<Warning>,
    /// How a spreadsheet was interpreted, topic by topic. It is empty for other formats.
    pub interpretation: Vec<(Topic, String)>,
}

/// A part of a spreadsheet's interpretation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// Which column has which role.
    Columns,
    Depot,
    Units,
    /// The robots' capacity and speed.
    Robots,
    /// The columns, rows and worksheets that were not used.
    Skipped,
}

/// A sign that a file may mean something other than what was read. Where one of the `ReadOptions` would
/// settle the doubt, the warning has a variant of its own, so that a front end can say how to give the
/// option.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Warning {
    #[error("the legs are too short to be rounded as this format usually is, so exact rounding is used")]
    RoundingDropped,
    #[error("the legs have fractions, which are rounded away")]
    FractionsRounded,
    /// `label` is what messages call the row. It is `None` if the row was taken only because it is the first.
    #[error(
        "line {line}: no row is called `depot`, so {} is taken for it",
        label.as_deref().unwrap_or("this first one")
    )]
    DepotGuessed { line: usize, label: Option<String> },
    #[error(
        "x and y look like degrees, but are read as a flat map; if they are degrees, call them longitude and latitude"
    )]
    LooksLikeDegrees { x_heading: String, y_heading: String },
    /// `column` is counted from 0.
    #[error("column {} holds times that the plan does not keep", column_letters(*column))]
    UnusedTimes { column: usize, heading: String },
    /// A number in a window, what it is taken to mean, and what it would mean in the `alternative` unit.
    #[error("a time such as {} is read as {read_as}", quoted(example))]
    AmbiguousTimes { example: String, read_as: String, alternative: TimeUnit, alternative_reading: String },
    #[error("there is a capacity but no demand column, so every load is 0")]
    NoDemandColumn,
    #[error("there is no capacity column, so a robot can carry everything")]
    NoCapacity,
    #[error("there is no speed column, so robots travel at {km_per_hour} km/h")]
    DefaultSpeed { km_per_hour: f64 },
    #[error("there is no speed column, so robots travel 1 {length_unit} a minute")]
    UnitSpeed { length_unit: &'static str },
    /// Something that only a change to the file can settle.
    #[error("{0}")]
    Other(String),
}
