//! Reading tasks and solutions.

pub mod export;
mod saved_plan;
mod solomon;
pub mod solution;
mod spreadsheet;
mod vrplib;

pub use self::spreadsheet::{ColumnChoice, PASSED_OVER, SheetOptions, TimeUnit, read_workbook};
use super::{Instance, Rounding};
use crate::input::{InputError, Source, head};

pub const DEFAULT_INSTANCE: &str = "mixed";
pub const BUILT_IN: [(&str, &str); 4] = [
    ("mixed", include_str!("../../../config/tasks/mixed.txt")),
    ("clustered", include_str!("../../../config/tasks/clustered.txt")),
    ("random", include_str!("../../../config/tasks/random.txt")),
    ("deliveries", include_str!("../../../config/tasks/deliveries.csv")),
];

/// Tasks as they were read.
#[derive(Clone)]
pub struct LoadedInstance {
    pub instance: Instance,
    pub warnings: Vec<String>,
    /// How a spreadsheet was understood, by topic.
    pub understood: Vec<(&'static str, String)>,
}

impl LoadedInstance {
    pub fn of(instance: Instance, warnings: Vec<String>) -> Self {
        Self { instance, warnings, understood: Vec::new() }
    }
}

/// What the command line says in place of the file.
#[derive(Clone, Default, PartialEq)]
pub struct ReadOptions {
    pub sheet: SheetOptions,
    pub rounding: Option<Rounding>,
    pub capacity: Option<f64>,
    /// In km/h for latitudes and longitudes, and otherwise in distance for a unit of time.
    pub speed: Option<f64>,
}

impl ReadOptions {
    /// For tasks that come from no spreadsheet.
    pub fn laid_on(&self, instance: &mut Instance) -> Result<(), String> {
        if self.sheet != SheetOptions::default() {
            return Err(
                "--column, --ignore, --times, --depot and --sheet are for spreadsheets, and this is none"
                    .to_owned(),
            );
        }
        let per_minute =
            if instance.geometry == crate::allocation::model::instance::Geometry::Globe { 60.0 } else { 1.0 };
        instance.capacity = self.capacity.or(instance.capacity);
        instance.speed = self.speed.map_or(instance.speed, |speed| speed / per_minute);
        Ok(())
    }
}

/// Tells the format from the content.
pub fn read(source: &Source, overrides: &ReadOptions) -> Result<LoadedInstance, InputError> {
    if source.text.trim().is_empty() {
        return Err(source.error("it is empty"));
    }
    let mut opening = source
        .text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .take(40)
        .map(|line| head(line.trim(), 40).to_uppercase());
    let is_vrplib = |line: &str| {
        line.split(':').next().is_some_and(|key| {
            ["DIMENSION", "EDGE_WEIGHT_TYPE"].contains(&key.trim()) || key.trim().ends_with("_SECTION")
        })
    };
    let mut loaded = match opening.find(|line| line == "VEHICLE" || line == "CUSTOMER" || is_vrplib(line)) {
        Some(line) if is_vrplib(&line) => vrplib::read(source, overrides)?,
        Some(_) => solomon::read(source)?,
        None => return spreadsheet::read_text(source, overrides),
    };
    overrides.laid_on(&mut loaded.instance).map_err(|cause| source.error(cause))?;
    loaded.instance.check().map_err(|(line, cause)| InputError::new(&source.name, line, cause))?;
    Ok(loaded)
}

/// The lines that are not blank, each with its number.
fn lines(source: &Source) -> impl Iterator<Item = (usize, &str)> {
    source.filled_lines().map(|(number, line)| (number, line.trim()))
}

fn number(word: &str) -> Result<f64, String> {
    word.parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
        .ok_or_else(|| format!("`{}` is not a number", head(word, 30)))
}

fn count(word: &str) -> Result<usize, String> {
    word.strip_suffix(".0")
        .unwrap_or(word)
        .parse()
        .map_err(|_| format!("`{}` is not a whole number", head(word, 30)))
}
