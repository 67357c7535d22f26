//! What the caller may say about a file, to settle a doubt or to override what the file says.

use std::str::FromStr;

use crate::allocation::model::instance::Rounding;
use crate::input::{ValueError, parse_by_name};

/// Options for reading an instance. Each one that is given takes the place of what the file says.
#[derive(Clone, Default, PartialEq)]
pub struct ReadOptions {
    pub sheet: SheetOptions,
    /// The rounding that the caller will plan with. If it is given, the reader does not question the format's
    /// usual rounding.
    pub rounding: Option<Rounding>,
    pub capacity: Option<f64>,
    /// In km/h for latitudes and longitudes, and otherwise in distance per unit of time.
    pub speed: Option<f64>,
}

/// The options that apply only to spreadsheets.
#[derive(Clone, Default, PartialEq)]
pub struct SheetOptions {
    pub columns: Vec<ColumnChoice>,
    /// The headings of columns to plan without.
    pub ignored: Vec<String>,
    /// What plain numbers in the time windows mean.
    pub times: Option<TimeUnit>,
    /// The id or name of the depot's row, or the depot's coordinates.
    pub depot: Option<String>,
    pub worksheet: Option<String>,
}

/// Gives a role to the column with some heading. It is written as `demand=weight`.
#[derive(Clone, PartialEq)]
pub struct ColumnChoice {
    pub role: ColumnRole,
    pub heading: String,
}

impl FromStr for ColumnChoice {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let (role, heading) = text
            .split_once('=')
            .ok_or_else(|| ValueError::expected("MEANING=HEADING, such as demand=weight"))?;
        Ok(Self { role: role.parse()?, heading: heading.trim().to_owned() })
    }
}

/// What a column of a spreadsheet can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum ColumnRole {
    Id,
    Name,
    /// What kind of row it is, such as `depot` or `delivery`.
    #[strum(serialize = "type")]
    RowType,
    IsDepot,
    X,
    Y,
    Latitude,
    Longitude,
    /// Latitude and longitude in one cell.
    #[strum(serialize = "coordinates")]
    Position,
    Demand,
    DemandUnit,
    Date,
    /// Both ends of the time window in one cell.
    Window,
    Ready,
    Due,
    Service,
    Capacity,
    Robots,
    Speed,
    DepotLatitude,
    DepotLongitude,
}
parse_by_name!(ColumnRole, "column");

/// What a plain number in a time window means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum TimeUnit {
    /// A time of day without its colon, such as `0845` or `8.45`.
    Clock,
    Minutes,
    Hours,
    Seconds,
    Days,
}
parse_by_name!(TimeUnit, "way to read times");
