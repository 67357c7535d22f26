//! Why an instance cannot be read.

use super::options::ColumnRole;
use super::tokens::quoted;
use crate::allocation::model::instance::Instance;
use crate::allocation::model::validation::InstanceError;
use crate::input::InputError;
use crate::input::phrases::first_few;

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// The file itself must be put right.
    #[error(transparent)]
    Input(#[from] InputError),
    /// Other `ReadOptions` could get the file read. The cause is kept as data, so that a front end can say
    /// how to give them.
    #[error("{}", InputError::new(file, *line, cause))]
    Options { file: String, line: Option<usize>, cause: OptionsError },
}

impl ReadError {
    pub fn options(file: &str, line: Option<usize>, cause: OptionsError) -> Self {
        Self::Options { file: file.to_owned(), line, cause }
    }
}

impl From<ReadError> for InputError {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Input(error) => error,
            ReadError::Options { file, line, cause } => Self::new(&file, line, cause),
        }
    }
}

/// An option for reading is needed, or one that was given does not fit the file.
#[derive(Debug, thiserror::Error)]
pub enum OptionsError {
    #[error("options for a spreadsheet were given, and this is none")]
    NotASpreadsheet,
    #[error("a worksheet was named, and this is not an .xlsx or .ods file")]
    NotAWorkbook,
    #[error(
        "the worksheets {} each hold places, and Treewright plans one",
        first_few(names.iter().map(|name| quoted(name)))
    )]
    SeveralWorksheets { names: Vec<String> },
    #[error("no row has the id or name {}, and it is not a place such as 52.37,4.89", quoted(name))]
    UnknownDepot { name: String },
    #[error("no row is called `depot`, and the first cannot be it, since it has a demand")]
    NoDepot { has_x_and_y: bool },
    #[error(
        "{} and {} could each be the {role}, and Treewright plans with one",
        quoted(first),
        quoted(second)
    )]
    AmbiguousColumn { role: ColumnRole, first: String, second: String },
    #[error("unknown column {}; did you mean `{known}`?", quoted(heading))]
    MisspeltHeading { heading: String, known: &'static str },
    #[error(
        "give the columns x and y, or else latitude and longitude; Treewright does not look addresses up"
    )]
    NoCoordinates,
    #[error("{}: {} is not a unit of time that Treewright knows", quoted(heading), quoted(unit))]
    UnknownTimeUnit { heading: String, unit: String },
}

/// Validates an instance that was read from `file`. An error about one place names that place's line.
pub fn validate_in(file: &str, instance: &Instance) -> Result<(), InputError> {
    instance.validate().map_err(|error| {
        let line = match error {
            InstanceError::Place { place, .. } => Some(instance.places[place].line),
            _ => None,
        };
        InputError::new(file, line, error)
    })
}
