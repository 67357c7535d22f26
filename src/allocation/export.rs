//! A plan as a `.sol` file, as a schedule for a spreadsheet, or as JSON.

use super::Allocation;
use super::workload::short;
use crate::input::{json, sheet::as_text, words};

words!(Format, "format": Sol = "sol", Csv = "csv", Json = "json");

impl Format {
    pub const EXTENSIONS: &str = "sol, csv or json";
}

pub fn write(plan: &Allocation, format: Format) -> String {
    match format {
        Format::Json => json::to_text(plan),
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

/// Writing to memory cannot fail.
fn schedule(plan: &Allocation) -> Option<String> {
    let workload = &plan.workload;
    let name = |task: usize| match workload.places[task].name.as_str() {
        "" if task == 0 => "depot".to_owned(),
        name => as_text(name),
    };
    let mut sheet = csv::Writer::from_writer(Vec::new());
    sheet
        .write_record([
            "robot", "stop", "task", "name", "arrive", "start", "leave", "load", "distance", "note",
        ])
        .ok()?;
    for (timetable, robot) in plan.timetables().iter().zip(1..) {
        sheet
            .serialize((
                robot,
                0,
                0,
                name(0),
                "",
                "",
                workload.time_text(timetable.departs),
                0,
                0,
                "sets out",
            ))
            .ok()?;
        for (call, stop) in timetable.calls.iter().zip(1..) {
            let [arrives, begins, leaves] =
                [call.arrives, call.begins, call.leaves].map(|time| workload.time_text(time));
            let (begins, leaves, note) =
                if call.task == 0 { ("", "", "back") } else { (&*begins, &*leaves, "") };
            let (load, distance) = (short(call.load), short(call.distance));
            sheet
                .serialize((
                    robot,
                    stop,
                    call.task,
                    name(call.task),
                    &arrives,
                    begins,
                    leaves,
                    load,
                    distance,
                    note,
                ))
                .ok()?;
        }
    }
    for left in &plan.unassigned {
        sheet.serialize(("", "", left.task, name(left.task), "", "", "", "", "", &left.reason)).ok()?;
    }
    let text = String::from_utf8(sheet.into_inner().ok()?).ok()?;
    // Without the mark, Excel takes UTF-8 for a local code page.
    Some(if text.is_ascii() { text } else { format!("\u{feff}{text}") })
}
