//! Tasks in a spreadsheet: named columns in any order, and a row for each place. The reader also gives an
//! account of how it understood the sheet, so that no guess is silent.

mod calendar;
mod clock;
mod columns;
mod depot;
mod files;
mod headings;
mod interpretation;
mod position;
mod robots;
mod rows;
mod time_unit;
mod units;
mod windows;

use std::collections::HashMap;
use std::str::FromStr;

use self::columns::{Columns, quoted};
use self::depot::Depot;
pub use self::files::{read_text, read_workbook};
use self::headings::Meaning;
pub use self::interpretation::PASSED_OVER;
use self::interpretation::{Account, doubts, understood};
use self::robots::Scales;
pub use self::time_unit::TimeUnit;
use self::units::{Dimension, Unit};
use super::{Overrides, Reading};
use crate::allocation::model::instance::{Fault, Place, Rounding, Workload};
use crate::input::sheet::{Row, Sheet};
use crate::input::{head, printable, single_line};

/// What the user says about a sheet.
#[derive(Clone, Default, PartialEq)]
pub struct SheetOptions {
    pub columns: Vec<ColumnChoice>,
    pub ignored: Vec<String>,
    pub times: Option<TimeUnit>,
    pub depot: Option<String>,
    pub worksheet: Option<String>,
}

/// `demand=weight`.
#[derive(Clone, PartialEq)]
pub struct ColumnChoice {
    meaning: Meaning,
    heading: String,
}

impl FromStr for ColumnChoice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (meaning, heading) =
            text.split_once('=').ok_or("expected MEANING=HEADING, such as demand=weight")?;
        Ok(Self { meaning: meaning.parse()?, heading: heading.trim().to_owned() })
    }
}

fn read(
    sheet: &Sheet,
    title: String,
    overrides: &Overrides,
    other_worksheets: &[&str],
) -> Result<Reading, Fault> {
    let (options, mut account) = (&overrides.sheet, Account::default());
    let mut columns = Columns::assign(sheet, options, overrides.capacity.is_some())?;
    let geometry = columns.geometry()?;
    sheet.preamble.iter().for_each(|row| account.pass_over(row, "above the header"));
    let mut body = &sheet.rows[..];
    if let Some((units, rest)) = body.split_first().filter(|(first, _)| rows::is_units(&columns, first)) {
        columns.take_units_from(units);
        account.pass_over(units, "units");
        body = rest;
    }
    let mut rows = rows::places(&columns, body, &mut account)?;
    if rows.is_empty() {
        return Err((None, "it holds no task".to_owned()));
    }
    let depot = depot::take(&columns, &mut rows, options.depot.as_deref(), &mut account)?;
    let no_row = Row { line: sheet.header.line, ..Row::default() };
    rows.insert(0, depot.row().unwrap_or(&no_row));

    let scales = Scales::of(&columns, &rows, &geometry)?;
    let service_unit = service_unit(&columns)?;
    let is_physical = scales.speed.is_some() || service_unit.is_some();
    let times = windows::read(&columns, &rows, options.times, is_physical, &mut account)?;
    let carried = columns.carried();
    let mut lines_of_ids = HashMap::new();
    let mut places = Vec::with_capacity(rows.len());
    for (&row, [ready, due]) in rows.iter().zip(times.windows) {
        let id = single_line(columns.cell(row, Meaning::Id).unwrap_or_default());
        if let Some(other) = lines_of_ids.insert(id.to_lowercase(), row.line).filter(|_| !id.is_empty()) {
            let (earlier, later) = (other.min(row.line), other.max(row.line));
            return Err((
                Some(later),
                format!("the id {} is repeated; line {earlier} has it too", head(&id, 40)),
            ));
        }
        places.push(Place {
            name: columns.cell(row, Meaning::Name).map_or(id.clone(), single_line),
            at: Some(match depot {
                Depot::At(at) if places.is_empty() => at,
                _ => columns.position(row, scales.length)?,
            }),
            demand: columns.number_in(row, Meaning::Demand, scales.load)?.unwrap_or(0.0),
            ready: ready.unwrap_or(0.0),
            due,
            service: service(&columns, row)?,
            line: row.line,
            id,
            cells: carried.iter().map(|&index| printable(row.cell(index))).collect(),
        });
    }
    let mut workload = Workload {
        has_clock: times.has_clock,
        first_day: times.first_day.map(|day| day.to_string()),
        geometry,
        columns: carried.iter().map(|&index| single_line(sheet.header.cell(index))).collect(),
        ..Workload::new(title, Rounding::Exact, places)
    };
    workload.load_at_depot();
    robots::equip(&mut workload, (&columns, &rows), &scales, overrides, &mut account)?;
    workload.check()?;

    account.units.extend(scales.length.map(|unit| format!("distances are in {}", unit.symbol)));
    account.units.extend(scales.load.map(|unit| format!("loads are in {}", unit.symbol)));
    if columns.has(Meaning::Service) && (is_physical || workload.has_clock) {
        account.units.push(format!("service is in {}", service_unit.map_or("minutes", |unit| unit.symbol)));
    }
    account.warnings.extend(doubts(&columns, &workload, options));
    Ok(Reading {
        understood: understood(&columns, &workload, &mut account, other_worksheets),
        warnings: account.warnings,
        workload,
    })
}

fn has_minutes_and_seconds(columns: &Columns<'_>) -> bool {
    columns.get(Meaning::Service).is_some_and(|column| column.unit.eq_ignore_ascii_case("mm:ss"))
}

fn service_unit(columns: &Columns<'_>) -> Result<Option<&'static Unit>, Fault> {
    match (columns.unit(Meaning::Service), columns.get(Meaning::Service)) {
        (None, Some(column))
            if !column.unit.is_empty()
                && !has_minutes_and_seconds(columns)
                && TimeUnit::named(&column.unit) != Some(TimeUnit::Clock) =>
        {
            let heading = quoted(columns.heading(Meaning::Service));
            Err(columns
                .header_fault(format!("{heading}: service times are in seconds, minutes, hours or H:MM")))
        }
        (unit, _) => Ok(unit),
    }
}

/// In minutes, where it has a unit.
fn service(columns: &Columns<'_>, row: &Row) -> Result<f64, Fault> {
    match columns.cell(row, Meaning::Service).and_then(clock::minutes) {
        Some(sixtieths) if has_minutes_and_seconds(columns) => Ok(sixtieths / 60.0),
        Some(minutes) => Ok(minutes),
        None => Ok(columns
            .number_in(row, Meaning::Service, Unit::named("min", &[Dimension::Time]))?
            .unwrap_or(0.0)),
    }
}
