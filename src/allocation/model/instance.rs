//! The tasks as they were given, in the user's own units.

use jiff::SignedDuration;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

use crate::allocation::model::metric::Metric;
use crate::input::parse_by_name;
use crate::input::phrases::clock_text;

pub const MAX_TASKS: usize = 20_000;
/// For tasks with a matrix of distances, the depot included.
pub const MAX_MATRIX_SIZE: usize = 2_001;
pub const MAX_VALUE: f64 = 1e12;
/// Stands in a matrix for a leg that no route may use. JSON has no infinity.
pub const FORBIDDEN_DISTANCE: f64 = 1e30;
pub const MINUTES_PER_DAY: f64 = 1440.0;
const EARTH_RADIUS_KM: f64 = 6371.0088;

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Rounding {
    Dimacs,
    Exact,
    Nearest,
}
parse_by_name!(Rounding, "rounding");

/// A task, or the depot.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Place {
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// What its sheet calls it.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub id: String,
    /// x and y, or longitude and latitude.
    #[serde(rename = "at")]
    pub position: Option<[f64; 2]>,
    pub demand: f64,
    /// Service begins from `ready` to `due`. Robots leave the depot at its `ready`, and are back by its `due`.
    pub ready: f64,
    pub due: Option<f64>,
    pub service: f64,
    /// Where its file defines it.
    pub line: usize,
    /// Its row of the sheet, one cell for each of `Instance::columns`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Geometry {
    Plane,
    /// Distances are in kilometres, along great circles.
    Globe,
    Tsplib(Metric),
    /// From each place to each, row by row.
    Matrix(Vec<f64>),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Instance {
    pub title: String,
    pub capacity: Option<f64>,
    pub robots: Option<usize>,
    /// Distance in a unit of time.
    pub speed: f64,
    /// Times are minutes, shown as `HH:MM`.
    pub has_clock: bool,
    /// The date from whose beginning times are counted, if the file has dates.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_day: Option<String>,
    /// How long each robot stays at the depot before it can set out. The depot's own `service` is not
    /// used, since saved plans may hold one that their routes do not allow for.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub loading: f64,
    /// The headings of the sheet's columns that a schedule carries.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub columns: Vec<String>,
    /// What is usual for this kind of file.
    pub rounding: Rounding,
    pub geometry: Geometry,
    /// The depot comes first.
    pub places: Vec<Place>,
}

fn is_zero(value: &f64) -> bool {
    *value == 0.0
}

/// A fault, with the line of the place that has it.
pub type Fault = (Option<usize>, String);

impl Instance {
    pub fn new(title: String, rounding: Rounding, places: Vec<Place>) -> Self {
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
        }
    }

    /// Takes the service time that a file gives the depot for the time to load.
    pub fn take_depot_service_as_loading(&mut self) {
        self.loading = self.places.first_mut().map_or(0.0, |depot| std::mem::take(&mut depot.service));
    }

    pub fn task_count(&self) -> usize {
        self.places.len() - 1
    }

    /// Unrounded.
    pub fn distance(&self, from: usize, to: usize) -> f64 {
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

    /// With a space before it, where the unit is known.
    pub fn distance_unit(&self) -> &'static str {
        if self.geometry == Geometry::Globe { " km" } else { "" }
    }

    /// A task by its number, and by its name and id where those say more.
    pub fn label(&self, task: usize) -> String {
        let (Place { name, id, .. }, number) = (&self.places[task], task.to_string());
        let says_more = |text: &String| !text.is_empty() && *text != number;
        match (says_more(name), says_more(id) && id != name) {
            (true, true) => format!("task {task} ({name}, id {id})"),
            (true, false) => format!("task {task} ({name})"),
            (false, _) => format!("task {task}"),
        }
    }

    /// A date and time, a time of day or a plain number, as the file had them. Without a date, the hours
    /// go on past 24.
    pub fn time_text(&self, time: f64) -> String {
        let seconds = (time * 60.0).round();
        let days = (seconds / 60.0 / MINUTES_PER_DAY).floor().min(1e9);
        let first_day = self.first_day.as_ref().and_then(|day| day.parse::<Date>().ok());
        match first_day.and_then(|day| day.checked_add(SignedDuration::from_hours(days as i64 * 24)).ok()) {
            _ if !self.has_clock => number_text(time),
            Some(day) => format!("{day} {}", clock_text(seconds - days * MINUTES_PER_DAY * 60.0)),
            None => clock_text(seconds),
        }
    }

    /// A short form for screens and summaries: to the nearest minute, with `+1d` for the next day.
    pub fn short_time_text(&self, time: f64) -> String {
        let (days, time_of_day) = ((time.round() / MINUTES_PER_DAY).floor(), time.round() % MINUTES_PER_DAY);
        match (self.has_clock, days > 0.0) {
            (false, _) => number_text((time * 10.0).round() / 10.0),
            (true, false) => clock_text(time_of_day * 60.0),
            (true, true) => format!("{} +{days}d", clock_text(time_of_day * 60.0)),
        }
    }

    pub fn check(&self) -> Result<(), Fault> {
        let size = self.places.len();
        let is_amount = |value: &f64| (0.0..=MAX_VALUE).contains(value);
        let whole = |cause: String| Err((None, cause));
        match &self.geometry {
            _ if size < 2 => return whole("it holds no task".to_owned()),
            _ if size > MAX_TASKS + 1 => {
                return whole(format!("it has more tasks than the limit of {MAX_TASKS}"));
            }
            _ if !(1e-6..=1e6).contains(&self.speed) => {
                return whole("the speed must be above 0, and at most 1e6".to_owned());
            }
            _ if !self.capacity.iter().all(is_amount) => {
                return whole(format!("the capacity must be from 0 to {MAX_VALUE:e}"));
            }
            _ if !is_amount(&self.loading) => {
                return whole(format!("the depot's service time must be from 0 to {MAX_VALUE:e}"));
            }
            _ if self.robots == Some(0) => return whole("it has no robot".to_owned()),
            Geometry::Matrix(matrix)
                if matrix.len() != size * size
                    || !matrix.iter().all(|leg| is_amount(leg) || *leg == FORBIDDEN_DISTANCE) =>
            {
                return whole(format!(
                    "the matrix must hold {size}x{size} distances from 0 to {MAX_VALUE:e}"
                ));
            }
            _ => {}
        }
        for (index, place) in self.places.iter().enumerate() {
            let fault = |cause: String| {
                let who = if index == 0 { "the depot".to_owned() } else { self.label(index) };
                Err((Some(place.line), format!("{who}: {cause}")))
            };
            let amounts =
                [("demand", place.demand), ("opening time", place.ready), ("service time", place.service)];
            if let Some((what, value)) = amounts
                .into_iter()
                .chain(place.due.map(|due| ("closing time", due)))
                .find(|pair| !is_amount(&pair.1))
            {
                return fault(format!("its {what} is {value:?}, and must be from 0 to {MAX_VALUE:e}"));
            }
            if let Some(due) = place.due.filter(|&due| due < place.ready) {
                let (opens, closes) = (self.time_text(place.ready), self.time_text(due));
                let cure = if self.has_clock {
                    "; for the next day, add a date or write 25:00 for 01:00"
                } else {
                    ""
                };
                return fault(format!(
                    "its window is reversed: it opens at {opens} and closes at {closes}{cure}"
                ));
            }
            match (place.position, &self.geometry) {
                (Some([x, y]), _) if !is_amount(&x.abs()) || !is_amount(&y.abs()) => {
                    return fault(format!("its coordinates must be within {MAX_VALUE:e}"));
                }
                (Some([east, north]), Geometry::Globe) if east.abs() > 180.0 || north.abs() > 90.0 => {
                    return fault("latitude runs from -90 to 90, and longitude from -180 to 180".to_owned());
                }
                (None, Geometry::Plane | Geometry::Globe | Geometry::Tsplib(_)) => {
                    return fault("it has no coordinates".to_owned());
                }
                _ if index == 0 && place.demand > 0.0 => {
                    return fault("it has a demand, which only a task can have".to_owned());
                }
                _ => {}
            }
        }
        Ok(())
    }
}

/// At most three decimals, and no zeros after the last.
pub fn number_text(value: f64) -> String {
    ((value * 1e3).round() / 1e3 + 0.0).to_string()
}
