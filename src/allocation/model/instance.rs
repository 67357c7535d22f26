//! An instance of the routing problem as it was given, in the user's own units.

use jiff::SignedDuration;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use super::metric::Metric;
use crate::input::phrases::clock_text;
use crate::input::{InputError, parse_by_name};

/// The most tasks that an instance may have.
pub const MAX_TASKS: usize = 20_000;
/// The most places, the depot included, that a matrix of distances may have.
pub const MAX_MATRIX_SIZE: usize = 2_001;
/// The largest demand, time, distance or coordinate.
pub const MAX_VALUE: f64 = 1e12;
/// Marks a leg in a matrix that no route may use. It is finite because JSON has no infinity.
pub const FORBIDDEN_DISTANCE: f64 = 1e30;
pub const MINUTES_PER_DAY: f64 = 1440.0;
const EARTH_RADIUS_KM: f64 = 6371.0088;

/// How the length of a leg, the way from one place to the next, is rounded. Published results for a
/// benchmark hold only under that benchmark's rounding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
#[non_exhaustive]
pub enum Rounding {
    /// Each leg is cut to one decimal, as in the DIMACS challenge and for Solomon's instances.
    Dimacs,
    /// Legs keep their full length.
    Exact,
    /// Each leg is rounded to the nearest whole number, as in TSPLIB.
    Nearest,
}
parse_by_name!(Rounding, "rounding");

/// A task, or the depot.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Place {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// The id that its row of a spreadsheet gives it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub id: String,
    /// x and y, or longitude and latitude.
    #[serde(rename = "at")]
    pub position: Option<[f64; 2]>,
    pub demand: f64,
    /// Service must begin between `ready` and `due`. Robots may leave the depot from its `ready`, and must
    /// be back by its `due`.
    pub ready: f64,
    pub due: Option<f64>,
    /// How long a robot stays at the task.
    pub service: f64,
    /// The line of the file that defines it, for messages.
    pub line: usize,
    /// Its row of the spreadsheet, with one cell for each of `Instance::columns`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<String>,
}

/// How the distance between two places is found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Geometry {
    /// Distances are straight lines between x and y.
    Plane,
    /// Distances are in kilometres, along great circles.
    Globe,
    /// Distances follow one of TSPLIB's other functions.
    Tsplib(Metric),
    /// The distance from each place to each other is given, row by row.
    Matrix(Vec<f64>),
}

/// A problem to be solved: a depot, the tasks, and the capacity and speed of the robots.
///
/// Get one from [`read`](Self::read), [`parse`](Self::parse), [`built_in`](Self::built_in) or
/// [`builder`](Self::builder). Times and distances are in the units of its source. Where a spreadsheet has
/// times of day, they are minutes after midnight, and between latitudes and longitudes distances are
/// kilometres.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    pub(crate) title: String,
    /// The greatest total demand that one robot can serve. `None` is no limit.
    pub(crate) capacity: Option<f64>,
    /// The number of robots that the file gives, if it gives one.
    pub(crate) robots: Option<usize>,
    /// The distance that a robot travels in one unit of time.
    pub(crate) speed: f64,
    /// Whether times are minutes after midnight, to be shown as `HH:MM`.
    pub(crate) has_clock: bool,
    /// The date from whose beginning times are counted, if the file has dates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) first_day: Option<String>,
    /// How long each robot stays at the depot before it can set out. The depot's own `service` is not
    /// used, since saved plans may hold one that their routes do not allow for.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub(crate) loading: f64,
    /// The headings of the spreadsheet's columns that an exported schedule repeats.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) columns: Vec<String>,
    /// The rounding that is usual for the file's format. A request may choose another.
    pub(crate) rounding: Rounding,
    pub(crate) geometry: Geometry,
    /// The depot, and then the tasks, so that a task's number is its index.
    pub(crate) places: Vec<Place>,
    /// The reader's warnings, for a caller of `Instance::read`. The program takes them from `LoadedInstance`.
    #[serde(skip)]
    pub(crate) warnings: Vec<InputError>,
}

fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

impl Instance {
    /// The name that the instance's file or builder gave it.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The number of tasks. They are numbered from 1 to this, and the depot is place 0.
    pub fn task_count(&self) -> usize {
        self.places.len().saturating_sub(1)
    }

    /// The name of a task or of the depot, if it has one.
    pub fn name(&self, place: usize) -> Option<&str> {
        Some(self.places.get(place)?.name.as_str()).filter(|name| !name.is_empty())
    }

    /// The coordinates of a task or of the depot: x and y, or longitude and latitude. An instance that gives
    /// only a matrix of distances has none.
    pub fn position(&self, place: usize) -> Option<[f64; 2]> {
        self.places.get(place)?.position
    }

    /// What the reader had to guess or found suspicious in a file that could still be read.
    pub fn warnings(&self) -> &[InputError] {
        &self.warnings
    }

    /// An instance on a flat map, with a speed of 1 and no limit on capacity or robots. It is not
    /// validated.
    pub(crate) fn new(title: String, rounding: Rounding, places: Vec<Place>) -> Self {
        Self {
            title,
            capacity: None,
            robots: None,
            speed: 1.0,
            has_clock: false,
            first_day: None,
            loading: 0.0,
            columns: Vec::new(),
            rounding,
            geometry: Geometry::Plane,
            places,
            warnings: Vec::new(),
        }
    }

    /// Moves the service time that a file gives the depot into `loading`, since that is what it means.
    pub(crate) fn take_depot_service_as_loading(&mut self) {
        self.loading = self.places.first_mut().map_or(0.0, |depot| std::mem::take(&mut depot.service));
    }

    /// The distance from one place to another, before rounding.
    pub(crate) fn distance(&self, from: usize, to: usize) -> f64 {
        let at = |place: usize| self.places[place].position.unwrap_or_default();
        match &self.geometry {
            _ if from == to => 0.0,
            Geometry::Matrix(matrix) => matrix[from * self.places.len() + to],
            Geometry::Plane => ((at(from)[0] - at(to)[0]).powi(2) + (at(from)[1] - at(to)[1]).powi(2)).sqrt(),
            Geometry::Tsplib(metric) => metric.distance(at(from), at(to)),
            Geometry::Globe => {
                let [a, b] = [from, to].map(|place| at(place).map(f64::to_radians));
                let half = |axis: usize| ((a[axis] - b[axis]).abs() / 2.0).sin().powi(2);
                2.0 * EARTH_RADIUS_KM * (half(1) + a[1].cos() * b[1].cos() * half(0)).sqrt().min(1.0).asin()
            }
        }
    }

    /// The unit to write after a distance, with a space before it. It is empty if the unit is not known.
    pub(crate) fn distance_unit(&self) -> &'static str {
        if self.geometry == Geometry::Globe { " km" } else { "" }
    }

    /// What messages call a task: its number, with its name and id where those add something.
    pub(crate) fn label(&self, task: usize) -> String {
        let (Place { name, id, .. }, number) = (&self.places[task], task.to_string());
        let says_more = |text: &String| !text.is_empty() && *text != number;
        match (says_more(name), says_more(id) && id != name) {
            (true, true) => format!("task {task} ({name}, id {id})"),
            (true, false) => format!("task {task} ({name})"),
            (false, _) => format!("task {task}"),
        }
    }

    /// A time in the form that the file used: a date and time, a time of day or a plain number. Without a
    /// date, the hours of the next day are counted on past 24.
    pub(crate) fn time_text(&self, time: f64) -> String {
        let seconds = (time * 60.0).round();
        let days = (seconds / 60.0 / MINUTES_PER_DAY).floor().min(1e9);
        let first_day = self.first_day.as_ref().and_then(|day| day.parse::<Date>().ok());
        match first_day.and_then(|day| day.checked_add(SignedDuration::from_hours(days as i64 * 24)).ok()) {
            _ if !self.has_clock => number_text(time),
            Some(day) => format!("{day} {}", clock_text(seconds - days * MINUTES_PER_DAY * 60.0)),
            None => clock_text(seconds),
        }
    }

    /// A time in a short form for screens and summaries: to the nearest minute, with `+1d` for the next
    /// day.
    pub(crate) fn short_time_text(&self, time: f64) -> String {
        let (days, time_of_day) = ((time.round() / MINUTES_PER_DAY).floor(), time.round() % MINUTES_PER_DAY);
        match (self.has_clock, days > 0.0) {
            (false, _) => number_text((time * 10.0).round() / 10.0),
            (true, false) => clock_text(time_of_day * 60.0),
            (true, true) => format!("{} +{days}d", clock_text(time_of_day * 60.0)),
        }
    }
}

/// A number with at most three decimals and no trailing zeros.
pub fn number_text(value: f64) -> String {
    ((value * 1e3).round() / 1e3 + 0.0).to_string()
}
