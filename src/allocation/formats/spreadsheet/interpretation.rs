//! The account of how a sheet was understood, and the warnings about what it may mean instead.

use super::columns::{Columns, quoted, typed};
use super::headings::ColumnRole;
use super::{SheetOptions, clock, position};
use crate::allocation::model::instance::{Geometry, Instance, number_text};
use crate::input::phrases::{first_few, noun};
use crate::input::sheet::{Row, column_letters};

pub const PASSED_OVER: &str = "Passed over";

/// What the reading has to tell, gathered as it goes.
#[derive(Default)]
pub struct Notes {
    pub warnings: Vec<String>,
    pub units: Vec<String>,
    pub robots: Vec<String>,
    skipped: Vec<(usize, &'static str)>,
}

impl Notes {
    pub fn skip_row(&mut self, row: &Row, what: &'static str) {
        self.skipped.push((row.line, what));
    }
}

pub fn lines_text(lines: &[usize]) -> String {
    format!("{} {}", noun("line", lines.len()), first_few(lines.iter().map(usize::to_string)))
}

/// The lines of the places that lie a continent away from where most are.
fn outlier_lines(instance: &Instance) -> Vec<usize> {
    const FAR_KM: f64 = 1000.0;
    const TIMES_FARTHER: f64 = 20.0;
    let size = instance.places.len();
    let mut by_latitude: Vec<usize> = (0..size).collect();
    let latitude = |place: usize| instance.places[place].position.unwrap_or_default()[1];
    by_latitude.sort_by(|&a, &b| latitude(a).total_cmp(&latitude(b)));
    let away: Vec<f64> = (0..size).map(|place| instance.distance(by_latitude[size / 2], place)).collect();
    let usual = crate::statistics::median(away.iter().copied());
    let is_outlier = |&place: &usize| away[place] > FAR_KM.max(TIMES_FARTHER * usual);
    (0..size).filter(is_outlier).map(|place| instance.places[place].line).collect()
}

/// Signs that the sheet means something other than what was read.
pub fn warnings(columns: &Columns<'_>, instance: &Instance, options: &SheetOptions) -> Vec<String> {
    let mut warnings = Vec::new();
    let points: Vec<[f64; 2]> = instance.places.iter().filter_map(|place| place.position).collect();
    if instance.geometry == Geometry::Plane
        && columns.unit(ColumnRole::X).is_none()
        && position::look_like_degrees(&points)
    {
        let [x, y] = [ColumnRole::X, ColumnRole::Y].map(|axis| typed(columns.heading(axis)));
        warnings.push(format!(
            "x and y look like degrees, but are read as a flat map; if they are degrees, call them longitude and latitude, or add --column longitude={x} --column latitude={y}"
        ));
    }
    let outliers = if instance.geometry == Geometry::Globe { outlier_lines(instance) } else { Vec::new() };
    if !outliers.is_empty() {
        warnings.push(format!(
            "{} far from the other places; are latitude and longitude swapped, or 0 for an address that was not found?",
            if outliers == [columns.sheet.header.line] { "the depot is".to_owned() } else { format!("{}: this is", lines_text(&outliers)) }
        ));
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
    if let Some(index) = (0..columns.sheet.header.cells.len()).find(holds_times).filter(|_| lacks_windows) {
        let name = Some(columns.sheet.header.cell(index))
            .filter(|name| !name.is_empty())
            .map_or(column_letters(index), typed);
        warnings.push(format!(
            "column {} holds times that the plan does not keep; if it should, add --column ready={name}, due={name} or window={name}",
            column_letters(index)
        ));
    }
    warnings
}

/// The account, by topic.
pub fn understood(
    columns: &Columns<'_>,
    instance: &Instance,
    notes: &mut Notes,
    other_worksheets: &[&str],
) -> Vec<(&'static str, String)> {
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
        ("Columns", used.collect::<Vec<_>>().join(", ")),
        ("Depot", depot.into_iter().flatten().collect::<Vec<_>>().join("; ")),
        ("Units", notes.units.join("; ")),
        ("Robots", notes.robots.join("; ")),
        (PASSED_OVER, skipped.into_iter().flatten().collect::<Vec<_>>().join("; ")),
    ];
    topics.into_iter().filter(|(_, text)| !text.is_empty()).collect()
}
