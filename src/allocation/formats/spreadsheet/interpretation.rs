//! The account of how a sheet was understood, and the warnings about what it may mean instead.

use super::columns::{Columns, quoted, typed};
use super::headings::Meaning;
use super::{SheetOptions, clock, position};
use crate::allocation::model::instance::{Geometry, Workload, short};
use crate::input::phrases::{first_few, noun};
use crate::input::sheet::{Row, column_letters};

pub const PASSED_OVER: &str = "Passed over";

/// What the reading has to tell, gathered as it goes.
#[derive(Default)]
pub struct Account {
    pub warnings: Vec<String>,
    pub units: Vec<String>,
    pub fleet: Vec<String>,
    passed_over: Vec<(usize, &'static str)>,
}

impl Account {
    pub fn pass_over(&mut self, row: &Row, what: &'static str) {
        self.passed_over.push((row.line, what));
    }
}

pub fn lines_text(lines: &[usize]) -> String {
    format!("{} {}", noun("line", lines.len()), first_few(lines.iter().map(usize::to_string)))
}

/// The lines of the places that lie a continent away from where most are.
fn far_from_the_rest(workload: &Workload) -> Vec<usize> {
    const FAR_KM: f64 = 1000.0;
    const TIMES_FARTHER: f64 = 20.0;
    let size = workload.places.len();
    let mut by_latitude: Vec<usize> = (0..size).collect();
    let latitude = |place: usize| workload.places[place].at.unwrap_or_default()[1];
    by_latitude.sort_by(|&a, &b| latitude(a).total_cmp(&latitude(b)));
    let away: Vec<f64> = (0..size).map(|place| workload.distance(by_latitude[size / 2], place)).collect();
    let usual = crate::statistics::median(away.iter().copied());
    let is_stray = |&place: &usize| away[place] > FAR_KM.max(TIMES_FARTHER * usual);
    (0..size).filter(is_stray).map(|place| workload.places[place].line).collect()
}

/// Signs that the sheet means something other than what was read.
pub fn doubts(columns: &Columns<'_>, workload: &Workload, options: &SheetOptions) -> Vec<String> {
    let mut doubts = Vec::new();
    let points: Vec<[f64; 2]> = workload.places.iter().filter_map(|place| place.at).collect();
    if workload.geometry == Geometry::Plane
        && columns.unit(Meaning::X).is_none()
        && position::look_like_degrees(&points)
    {
        let [x, y] = [Meaning::X, Meaning::Y].map(|axis| typed(columns.heading(axis)));
        doubts.push(format!(
            "x and y look like degrees, but are read as a flat map; if they are degrees, call them longitude and latitude, or add --column longitude={x} --column latitude={y}"
        ));
    }
    let strays = if workload.geometry == Geometry::Globe { far_from_the_rest(workload) } else { Vec::new() };
    if !strays.is_empty() {
        doubts.push(format!(
            "{} far from the other places; are latitude and longitude swapped, or 0 for an address that was not found?",
            if strays == [columns.sheet.header.line] { "the depot is".to_owned() } else { format!("{}: this is", lines_text(&strays)) }
        ));
    }
    let lacks_windows =
        !(columns.has(Meaning::Window) || columns.has(Meaning::Ready) && columns.has(Meaning::Due));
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
        doubts.push(format!(
            "column {} holds times that the plan does not keep; if it should, add --column ready={name}, due={name} or window={name}",
            column_letters(index)
        ));
    }
    doubts
}

/// The account, by topic.
pub fn understood(
    columns: &Columns<'_>,
    workload: &Workload,
    account: &mut Account,
    other_worksheets: &[&str],
) -> Vec<(&'static str, String)> {
    let header = &columns.sheet.header;
    let used = (0..header.cells.len()).filter_map(|index| {
        let (meaning, heading) = (columns.meaning_at(index)?, header.cell(index));
        Some(if heading.eq_ignore_ascii_case(&meaning.to_string()) {
            meaning.to_string()
        } else {
            format!("{} as {meaning}", quoted(heading))
        })
    });
    let depot = &workload.places[0];
    let place = match depot.at.unwrap_or_default() {
        _ if depot.line != header.line => format!("line {}", depot.line),
        [east, north] if workload.geometry == Geometry::Globe => {
            format!("latitude {north}, longitude {east}")
        }
        [x, y] => format!("x {x}, y {y}"),
    };
    let depot = [
        Some(if depot.name.is_empty() { place } else { format!("{} on {place}", quoted(&depot.name)) }),
        (depot.ready > 0.0).then(|| format!("opens at {}", workload.time_text(depot.ready))),
        depot.due.map(|due| format!("closes at {}", workload.time_text(due))),
        (workload.loading > 0.0).then(|| {
            format!(
                "loading takes {}{}",
                short(workload.loading),
                if workload.has_clock { " minutes" } else { "" }
            )
        }),
    ];
    let unused: Vec<String> = columns
        .carried()
        .into_iter()
        .filter(|&index| !columns.is_used(index))
        .map(|index| match header.cell(index) {
            "" => format!("{} (no heading)", column_letters(index)),
            heading => quoted(heading),
        })
        .collect();
    account.passed_over.sort_unstable();
    let rows = account.passed_over.iter().map(|(line, what)| format!("line {line} ({what})"));
    let passed_over = [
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
        ("Units", account.units.join("; ")),
        ("Robots", account.fleet.join("; ")),
        (PASSED_OVER, passed_over.into_iter().flatten().collect::<Vec<_>>().join("; ")),
    ];
    topics.into_iter().filter(|(_, text)| !text.is_empty()).collect()
}
