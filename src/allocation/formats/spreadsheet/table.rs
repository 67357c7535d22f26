//! Makes an instance from a table: first the columns, then the depot, the windows, the places and the
//! robots.

use std::collections::HashMap;

use super::columns::Columns;
use super::depot::{self, Depot};
use super::interpretation::{self, Notes};
use super::robots::{self, SheetUnits};
use super::units::{Dimension, Unit};
use super::{clock, rows, windows};
use crate::allocation::formats::error::{ReadError, validate_in};
use crate::allocation::formats::loaded::{LoadedInstance, ReadReport};
use crate::allocation::formats::options::{ColumnRole, ReadOptions, TimeUnit};
use crate::allocation::formats::tokens::quoted;
use crate::allocation::model::instance::{Instance, Place, Rounding};
use crate::allocation::model::validation::InstanceError;
use crate::input::sheet::{Row, Sheet};
use crate::input::{InputError, printable, single_line, truncate};

/// Reads `sheet`, which errors call `file`. `other_worksheets` are only named in the report, as skipped.
pub fn read(
    file: &str,
    sheet: &Sheet,
    title: String,
    options: &ReadOptions,
    other_worksheets: &[&str],
) -> Result<LoadedInstance, ReadError> {
    let (sheet_options, mut notes) = (&options.sheet, Notes::default());
    let mut columns = Columns::assign(file, sheet, sheet_options, options.capacity.is_some())?;
    let geometry = columns.geometry()?;
    sheet.preamble.iter().for_each(|row| notes.skip_row(row, "above the header"));
    let mut body = &sheet.rows[..];
    if let Some((units, rest)) = body.split_first().filter(|(first, _)| rows::is_units(&columns, first)) {
        columns.take_units_from(units);
        notes.skip_row(units, "units");
        body = rest;
    }
    let mut rows = rows::places(&columns, body, &mut notes)?;
    if rows.is_empty() {
        return Err(InputError::new(file, None, InstanceError::NoTasks).into());
    }
    let depot = depot::take(&columns, &mut rows, sheet_options.depot.as_deref(), &mut notes)?;
    // A depot that is given by its coordinates gets an empty row, so that it is read like any other place.
    let no_row = Row { line: sheet.header.line, ..Row::default() };
    rows.insert(0, depot.row().unwrap_or(&no_row));

    let units = SheetUnits::of(&columns, &rows, &geometry)?;
    let service_unit = service_unit(&columns)?;
    // Whether the sheet is in real units, and not the abstract ones of a benchmark.
    let is_physical = units.speed.is_some() || service_unit.is_some();
    let times = windows::read(&columns, &rows, sheet_options.times, is_physical, &mut notes)?;
    let exported = columns.exported();
    let mut lines_of_ids = HashMap::new();
    let mut places = Vec::with_capacity(rows.len());
    for (&row, [ready, due]) in rows.iter().zip(times.windows) {
        let id = single_line(columns.cell(row, ColumnRole::Id).unwrap_or_default());
        if let Some(other) = lines_of_ids.insert(id.to_lowercase(), row.line).filter(|_| !id.is_empty()) {
            let (earlier, later) = (other.min(row.line), other.max(row.line));
            return Err(columns.error_at(
                later,
                format!("the id {} is repeated; line {earlier} has it too", truncate(&id, 40)),
            ));
        }
        places.push(Place {
            name: columns.cell(row, ColumnRole::Name).map_or(id.clone(), single_line),
            position: Some(match depot {
                Depot::At(at) if places.is_empty() => at,
                _ => columns.position(row, units.length)?,
            }),
            demand: columns.number_in(row, ColumnRole::Demand, units.load)?.unwrap_or(0.0),
            ready: ready.unwrap_or(0.0),
            due,
            service: service(&columns, row)?,
            line: row.line,
            id,
            cells: exported.iter().map(|&index| printable(row.cell(index))).collect(),
        });
    }
    let mut instance = Instance {
        has_clock: times.has_clock,
        first_day: times.first_day.map(|day| day.to_string()),
        geometry,
        columns: exported.iter().map(|&index| single_line(sheet.header.cell(index))).collect(),
        ..Instance::new(title, Rounding::Exact, places)
    };
    instance.take_depot_service_as_loading();
    robots::set_robots(&mut instance, (&columns, &rows), &units, options, &mut notes)?;
    validate_in(file, &instance)?;

    notes.units.extend(units.length.map(|unit| format!("distances are in {}", unit.symbol)));
    notes.units.extend(units.load.map(|unit| format!("loads are in {}", unit.symbol)));
    if columns.has(ColumnRole::Service) && (is_physical || instance.has_clock) {
        notes.units.push(format!("service is in {}", service_unit.map_or("minutes", |unit| unit.symbol)));
    }
    notes.warnings.extend(interpretation::warnings(&columns, &instance, sheet_options));
    let interpretation = interpretation::by_topic(&columns, &instance, &mut notes, other_worksheets);
    Ok(LoadedInstance { instance, report: ReadReport { warnings: notes.warnings, interpretation } })
}

fn has_minutes_and_seconds(columns: &Columns<'_>) -> bool {
    columns.get(ColumnRole::Service).is_some_and(|column| column.unit.eq_ignore_ascii_case("mm:ss"))
}

/// The unit that the service column's heading names. It fails if that is no unit of time.
fn service_unit(columns: &Columns<'_>) -> Result<Option<&'static Unit>, ReadError> {
    match (columns.unit(ColumnRole::Service), columns.get(ColumnRole::Service)) {
        (None, Some(column))
            if !column.unit.is_empty()
                && !has_minutes_and_seconds(columns)
                && TimeUnit::named(&column.unit) != Some(TimeUnit::Clock) =>
        {
            let heading = quoted(columns.heading(ColumnRole::Service));
            Err(columns
                .header_error(format!("{heading}: service times are in seconds, minutes, hours or H:MM")))
        }
        (unit, _) => Ok(unit),
    }
}

/// A row's service time. It is converted to minutes if it has a unit.
fn service(columns: &Columns<'_>, row: &Row) -> Result<f64, ReadError> {
    match columns.cell(row, ColumnRole::Service).and_then(clock::minutes) {
        Some(sixtieths) if has_minutes_and_seconds(columns) => Ok(sixtieths / 60.0),
        Some(minutes) => Ok(minutes),
        None => Ok(columns
            .number_in(row, ColumnRole::Service, Unit::named("min", &[Dimension::Time]))?
            .unwrap_or(0.0)),
    }
}
