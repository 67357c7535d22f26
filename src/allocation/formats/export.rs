//! Writes a plan as a CVRPLIB `.sol` file, as a CSV schedule for a spreadsheet, or as JSON.

use crate::allocation::model::instance::{Instance, number_text};
use crate::allocation::plan::Allocation;
use crate::input::parse_by_name;
use crate::input::sheet::as_text;

/// A format that a plan can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Format {
    Sol,
    Csv,
    Json,
}
parse_by_name!(Format, "format");

impl Format {
    pub const EXTENSIONS: &str = "sol, csv or json";
}

pub fn write(plan: &Allocation, format: Format) -> String {
    match format {
        Format::Json => plan.to_json(),
        Format::Csv => schedule(plan).unwrap_or_default(),
        Format::Sol => {
            let line = |(route, number): (&Vec<usize>, usize)| {
                format!(
                    "Route #{number}: {}\n",
                    route.iter().map(usize::to_string).collect::<Vec<_>>().join(" ")
                )
            };
            plan.routes.iter().zip(1..).map(line).chain([format!("Cost {}\n", plan.distance)]).collect()
        }
    }
}

const SCHEDULE_HEADINGS: [&str; 10] =
    ["robot", "stop", "task", "name", "arrive", "start", "leave", "load", "distance", "note"];

/// The schedule's own headings, and then those of the instance's spreadsheet. They are made unique, so that
/// a program can find a column by its name.
fn headings(instance: &Instance) -> Vec<String> {
    let mut headings: Vec<String> = SCHEDULE_HEADINGS.map(str::to_owned).into();
    for heading in &instance.columns {
        let mut heading = if heading.is_empty() { "unnamed".to_owned() } else { as_text(heading) };
        while headings.iter().any(|earlier| earlier.eq_ignore_ascii_case(&heading)) {
            heading += " (sheet)";
        }
        headings.push(heading);
    }
    headings
}

/// The CSV schedule, with a row for each departure, visit and unassigned task. It is never `None` in
/// practice, since writing to memory cannot fail.
fn schedule(plan: &Allocation) -> Option<String> {
    let instance = &plan.instance;
    let mut sheet = csv::Writer::from_writer(Vec::new());
    sheet.write_record(headings(instance)).ok()?;
    let mut row = |stop: Option<[usize; 2]>,
                   task: usize,
                   times: [Option<f64>; 3],
                   sums: Option<[f64; 2]>,
                   note: &str| {
        let place = &instance.places[task];
        let name = if place.name.is_empty() && task == 0 { "depot" } else { &place.name };
        let cells = (0..instance.columns.len())
            .map(|index| as_text(place.cells.get(index).map_or("", String::as_str)));
        let record =
            stop.map_or_else(Default::default, |stop| stop.map(|number| number.to_string())).into_iter();
        let record = record
            .chain([task.to_string(), as_text(name)])
            .chain(times.map(|time| time.map_or(String::new(), |time| instance.time_text(time))))
            .chain(sums.map_or_else(Default::default, |sums| sums.map(number_text)))
            .chain([note.to_owned()])
            .chain(cells);
        sheet.write_record(record).ok()
    };
    for (timetable, robot) in plan.timetables().iter().zip(1..) {
        let starts_loading = Some(timetable.departs - instance.loading).filter(|_| instance.loading > 0.0);
        row(
            Some([robot, 0]),
            0,
            [None, starts_loading, Some(timetable.departs)],
            Some([0.0; 2]),
            "sets out",
        )?;
        for (visit, stop) in timetable.visits.iter().zip(1..) {
            let (times, note) = match visit.task {
                0 => ([Some(visit.arrives), None, None], "back"),
                _ => ([visit.arrives, visit.begins, visit.leaves].map(Some), ""),
            };
            row(Some([robot, stop]), visit.task, times, Some([visit.load, visit.distance]), note)?;
        }
    }
    for unassigned in &plan.unassigned {
        row(None, unassigned.task, [None; 3], None, &unassigned.explanation)?;
    }
    let text = String::from_utf8(sheet.into_inner().ok()?).ok()?;
    // Without a byte order mark, Excel takes UTF-8 for a local code page.
    Some(if text.is_ascii() { text } else { format!("\u{feff}{text}") })
}
