//! Reports how a sheet was interpreted, and warns where it may mean something else.

use super::columns::Columns;
use super::{clock, degrees};
use crate::allocation::formats::loaded::{Topic, Warning};
use crate::allocation::formats::options::{ColumnRole, SheetOptions};
use crate::allocation::formats::tokens::quoted;
use crate::allocation::model::instance::{Geometry, Instance, number_text};
use crate::input::phrases::{first_few, noun};
use crate::input::sheet::{Row, column_letters};

/// What the reader has to report, gathered while it reads.
#[derive(Default)]
pub struct Notes {
    pub warnings: Vec<Warning>,
    /// Phrases for the report about the units, and below about the robots.
    pub units: Vec<String>,
    pub robots: Vec<String>,
    /// The line of each row that was skipped, and what the row is.
    skipped: Vec<(usize, &'static str)>,
    /// Whether a row that is wider than the header has been warned of. One such warning is enough.
    pub has_wide_row: bool,
}

impl Notes {
    /// Adds a warning that no option can settle.
    pub fn warn(&mut self, text: String) {
        self.warnings.push(Warning::Other(text));
    }

    pub fn skip_row(&mut self, row: &Row, what: &'static str) {
        self.skipped.push((row.line, what));
    }
}

/// A list of lines for a message, such as `lines 3, 5`.
pub fn lines_text(lines: &[usize]) -> String {
    format!("{} {}", noun("line", lines.len()), first_few(lines.iter().map(usize::to_string)))
}

/// The lines of the places that are implausibly far from the median place, as a wrong coordinate would be.
fn outlier_lines(instance: &Instance) -> Vec<usize> {
    const FAR_KM: f64 = 1000.0;
    const TIMES_FARTHER: f64 = 20.0;
    let size = instance.places.len();
    let mut by_latitude: Vec<usize> = (0..size).collect();
    let latitude = |place: usize| instance.places[place].position.unwrap_or_default()[1];
    by_latitude.sort_by(|&a, &b| latitude(a).total_cmp(&latitude(b)));
    let distances: Vec<f64> =
        (0..size).map(|place| instance.distance(by_latitude[size / 2], place)).collect();
    let median = crate::statistics::median(distances.iter().copied());
    let is_outlier = |&place: &usize| distances[place] > FAR_KM.max(TIMES_FARTHER * median);
    (0..size).filter(is_outlier).map(|place| instance.places[place].line).collect()
}

/// Warnings about the finished instance: signs that the sheet means something other than what was read.
pub fn warnings(columns: &Columns<'_>, instance: &Instance, options: &SheetOptions) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let points: Vec<[f64; 2]> = instance.places.iter().filter_map(|place| place.position).collect();
    if instance.geometry == Geometry::Plane
        && columns.unit(ColumnRole::X).is_none()
        && degrees::look_like_degrees(&points)
    {
        let [x_heading, y_heading] =
            [ColumnRole::X, ColumnRole::Y].map(|axis| columns.heading(axis).to_owned());
        warnings.push(Warning::LooksLikeDegrees { x_heading, y_heading });
    }
    let outliers = if instance.geometry == Geometry::Globe { outlier_lines(instance) } else { Vec::new() };
    if !outliers.is_empty() {
        let subject = if outliers == [columns.sheet.header.line] {
            "the depot is".to_owned()
        } else {
            format!("{}: this is", lines_text(&outliers))
        };
        warnings.push(Warning::Other(format!(
            "{subject} far from the other places; are latitude and longitude swapped, or 0 for an address that was not found?"
        )));
    }
    let lacks_windows =
        !(columns.has(ColumnRole::Window) || columns.has(ColumnRole::Ready) && columns.has(ColumnRole::Due));
    let holds_times = |&index: &usize| {
        let is_time = |cell: &&str| {
            cell.split(['-', '–']).next().and_then(|start| clock::minutes(start.trim())).is_some()
        };
        let heading = columns.sheet.header.cell(index);
        !columns.is_used(index)
            && !heading.starts_with('#')
            && options.ignored.is_empty()
            && columns.cells_at(index).iter().any(is_time)
    };
    if let Some(column) = (0..columns.sheet.header.cells.len()).find(holds_times).filter(|_| lacks_windows) {
        warnings.push(Warning::UnusedTimes { column, heading: columns.sheet.header.cell(column).to_owned() });
    }
    warnings
}

/// How the sheet was interpreted, as a text for each topic that has anything to report.
pub fn by_topic(
    columns: &Columns<'_>,
    instance: &Instance,
    notes: &mut Notes,
    other_worksheets: &[&str],
) -> Vec<(Topic, String)> {
    let header = &columns.sheet.header;
    let used = (0..header.cells.len()).filter_map(|index| {
        let (role, heading) = (columns.role_at(index)?, header.cell(index));
        Some(if heading.eq_ignore_ascii_case(&role.to_string()) {
            role.to_string()
        } else {
            format!("{} as {role}", quoted(heading))
        })
    });
    let depot = &instance.places[0];
    let place = match depot.position.unwrap_or_default() {
        _ if depot.line != header.line => format!("line {}", depot.line),
        [east, north] if instance.geometry == Geometry::Globe => {
            format!("latitude {north}, longitude {east}")
        }
        [x, y] => format!("x {x}, y {y}"),
    };
    let depot = [
        Some(if depot.name.is_empty() { place } else { format!("{} on {place}", quoted(&depot.name)) }),
        (depot.ready > 0.0).then(|| format!("opens at {}", instance.time_text(depot.ready))),
        depot.due.map(|due| format!("closes at {}", instance.time_text(due))),
        (instance.loading > 0.0).then(|| {
            format!(
                "loading takes {}{}",
                number_text(instance.loading),
                if instance.has_clock { " minutes" } else { "" }
            )
        }),
    ];
    let unused: Vec<String> = columns
        .exported()
        .into_iter()
        .filter(|&index| !columns.is_used(index))
        .map(|index| match header.cell(index) {
            "" => format!("{} (no heading)", column_letters(index)),
            heading => quoted(heading),
        })
        .collect();
    notes.skipped.sort_unstable();
    let rows = notes.skipped.iter().map(|(line, what)| format!("line {line} ({what})"));
    let skipped = [
        (!unused.is_empty()).then(|| format!("{} {}", noun("column", unused.len()), unused.join(", "))),
        (rows.len() > 0).then(|| first_few(rows)),
        (!other_worksheets.is_empty()).then(|| {
            format!(
                "{} {}",
                noun("worksheet", other_worksheets.len()),
                first_few(other_worksheets.iter().map(|name| quoted(name)))
            )
        }),
    ];
    let topics = [
        (Topic::Columns, used.collect::<Vec<_>>().join(", ")),
        (Topic::Depot, depot.into_iter().flatten().collect::<Vec<_>>().join("; ")),
        (Topic::Units, notes.units.join("; ")),
        (Topic::Robots, notes.robots.join("; ")),
        (Topic::Skipped, skipped.into_iter().flatten().collect::<Vec<_>>().join("; ")),
    ];
    topics.into_iter().filter(|(_, text)| !text.is_empty()).collect()
}
