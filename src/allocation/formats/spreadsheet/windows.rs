//! Reads the time window of each row, as minutes after the midnight that begins the sheet's first day.

use jiff::civil::Date;

use super::calendar::{Calendar, Window, WrittenWindow, resolve_midnight};
use super::clock::{self, Timestamp};
use super::columns::Columns;
use super::interpretation::{Notes, lines_text};
use super::time_unit::{self, PlainTime};
use crate::allocation::formats::error::{OptionsError, ReadError};
use crate::allocation::formats::loaded::Warning;
use crate::allocation::formats::options::{ColumnRole, TimeUnit};
use crate::allocation::formats::tokens::quoted;
use crate::allocation::model::instance::number_text;
use crate::input::phrases::clock_text;
use crate::input::sheet::Row;

/// What people write for a window with no limit.
const NO_LIMIT: [&str; 9] = ["any", "anytime", "any time", "all day", "none", "n/a", "na", "null", "inf"];

/// The time windows of a sheet, and how its times are to be shown.
pub struct Windows {
    /// The window of each row, the depot's first.
    pub windows: Vec<Window>,
    pub has_clock: bool,
    pub first_day: Option<Date>,
}

/// One end of a window, as its cell has it.
struct WindowEnd<'a> {
    row: &'a Row,
    role: ColumnRole,
    text: &'a str,
    value: TimeValue,
}

#[derive(Clone, Copy)]
enum TimeValue {
    /// A date, a time of day, or both.
    Timestamp(Timestamp),
    /// A plain number, whose unit is yet to be found.
    Number(f64),
}

fn value_of(columns: &Columns<'_>, text: &str) -> Option<TimeValue> {
    clock::timestamp(text)
        .map(TimeValue::Timestamp)
        .or_else(|| columns.sheet.number(text).ok().map(TimeValue::Number))
}

/// Splits a cell into the two ends of a window, as in `09:00-12:00`, `9 am to 5 pm` or `[0, 120]`. A cell
/// such as `before 10:00` has only one.
fn split_window<'a>(columns: &Columns<'_>, cell: &'a str) -> Option<[Option<&'a str>; 2]> {
    const LONGEST: usize = 130;
    let cell = Some(cell.trim_matches(['(', ')', '[', ']'])).filter(|cell| cell.len() <= LONGEST)?;
    let is_end = |text: &&str| value_of(columns, text).is_some();
    match cell.split_once(' ').map(|(word, rest)| (word.to_lowercase(), rest.trim())) {
        Some((word, end)) if is_end(&end) && ["before", "by", "until"].contains(&&*word) => {
            return Some([None, Some(end)]);
        }
        Some((word, end)) if is_end(&end) && ["after", "from"].contains(&&*word) => {
            return Some([Some(end), None]);
        }
        _ => {}
    }
    let separators = [" - ", "–", "—", " to ", " TO ", " To ", "~", "..", "-", "/", ", ", ","];
    let cuts = separators.into_iter().flat_map(|separator| cell.match_indices(separator));
    cuts.map(|(at, separator)| [cell[..at].trim(), cell[at + separator.len()..].trim()])
        .find(|ends| ends.iter().all(is_end))
        .map(|ends| ends.map(Some))
}

/// The opening and the close of a row's window, from its two columns or else from its `window` column.
fn ends_of<'a>(columns: &Columns<'_>, row: &'a Row) -> Result<[Option<WindowEnd<'a>>; 2], ReadError> {
    let cell = |role| columns.cell(row, role).filter(|cell| !NO_LIMIT.contains(&&*cell.to_lowercase()));
    let mut texts = [ColumnRole::Ready, ColumnRole::Due].map(|role| cell(role).map(|text| (role, text)));
    if let Some(window) = cell(ColumnRole::Window) {
        let ends = split_window(columns, window).ok_or_else(|| {
            let what = if window.matches(':').count() >= 4 && window.contains([';', ',', '&', '|', '\n']) {
                "holds several windows, and Treewright plans for one a task"
            } else {
                "is not a window such as 09:00-12:00"
            };
            columns.cell_error(row, ColumnRole::Window, format!("{} {what}", quoted(window)))
        })?;
        texts = [0, 1].map(|side| texts[side].or(ends[side].map(|text| (ColumnRole::Window, text))));
    }
    let end = |(role, text): (ColumnRole, &'a str)| -> Result<_, ReadError> {
        let value = value_of(columns, text).ok_or_else(|| match columns.sheet.number(text) {
            Err(cause) if crate::input::sheet::decimal(text).is_some() => {
                columns.cell_error(row, role, cause)
            }
            _ => columns.cell_error(
                row,
                role,
                format!("{} is not a number, a time of day such as 09:30, or a date", quoted(text)),
            ),
        })?;
        Ok(WindowEnd { row, role, text, value })
    };
    let mut ends = [texts[0].map(end).transpose()?, texts[1].map(end).transpose()?];
    if let [Some(opens @ WindowEnd { role: ColumnRole::Window, .. }), Some(closes)] = &mut ends
        && let Some(minutes) = clock::opening_by_shared_half(opens.text, closes.text)
    {
        opens.value = TimeValue::Timestamp(Timestamp { minutes: Some(minutes), ..Timestamp::default() });
    }
    Ok(ends)
}

/// The unit that a column's heading names, or else the heading of the window's other end.
fn stated_unit(columns: &Columns<'_>, role: ColumnRole) -> Result<Option<TimeUnit>, ReadError> {
    let unit_of = |role| columns.get(role).map(|column| &*column.unit).filter(|unit| !unit.is_empty());
    match unit_of(role) {
        Some(unit) => TimeUnit::named(unit).map(Some).ok_or_else(|| {
            let cause = OptionsError::UnknownTimeUnit {
                heading: columns.heading(role).to_owned(),
                unit: unit.to_owned(),
            };
            columns.options_error(Some(columns.sheet.header.line), cause)
        }),
        None => Ok([ColumnRole::Ready, ColumnRole::Due]
            .into_iter()
            .find_map(|other| TimeUnit::named(unit_of(other)?))),
    }
}

/// Guesses the unit of plain numbers that no heading or option explains. If other cells hold times of day,
/// a plain number could be hours or minutes, so the answer is `None` unless it is plainly a time of day
/// too.
fn guessed_unit(
    ends: &[[Option<WindowEnd<'_>>; 2]],
    is_physical: bool,
    notes: &mut Notes,
) -> Option<TimeUnit> {
    let (mut times, mut has_timestamps) = (Vec::new(), false);
    for (side, end) in ends.iter().flat_map(|ends| ends.iter().enumerate()) {
        match end {
            Some(WindowEnd { text, value: TimeValue::Number(value), .. }) => {
                times.push(PlainTime { text, value: *value, is_opening: side == 0 })
            }
            other => has_timestamps |= other.is_some(),
        }
    }
    let guess = time_unit::guess(&times, is_physical);
    if has_timestamps {
        return (guess.unit == TimeUnit::Clock && guess.alternative.is_none()).then_some(TimeUnit::Clock);
    }
    let example = times.iter().max_by(|a, b| {
        (a.value.fract(), a.value)
            .partial_cmp(&(b.value.fract(), b.value))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    if let Some((alternative, example)) = guess.alternative.zip(example) {
        let reading = |unit: TimeUnit| match unit.read(example.value) {
            Some(Timestamp { day, minutes: Some(minutes), .. }) if unit != TimeUnit::Minutes => {
                let day = day.and_then(|day| day[0]).map_or(String::new(), |day| format!(" on {day}"));
                format!("the time {}{day}", clock_text(minutes * 60.0))
            }
            _ => format!("{} minutes", number_text(example.value)),
        };
        notes.warnings.push(Warning::AmbiguousTimes {
            example: example.text.to_owned(),
            read_as: reading(guess.unit),
            alternative,
            alternative_reading: reading(alternative),
        });
    }
    Some(guess.unit)
}

/// Reads the windows of `rows`, of which the first is the depot's. `asked` is the unit that the caller
/// gives for plain numbers, and `is_physical` says that the sheet is in real units.
pub fn read(
    columns: &Columns<'_>,
    rows: &[&Row],
    asked: Option<TimeUnit>,
    is_physical: bool,
    notes: &mut Notes,
) -> Result<Windows, ReadError> {
    let ends: Vec<[Option<WindowEnd<'_>>; 2]> =
        rows.iter().map(|row| ends_of(columns, row)).collect::<Result<_, _>>()?;
    let (mut guessed, mut has_clock, mut number_unit) = (None, false, None);
    let mut timestamp_of = |end: &WindowEnd<'_>| {
        let number = match end.value {
            TimeValue::Timestamp(timestamp) => {
                has_clock = true;
                return Ok(timestamp);
            }
            TimeValue::Number(number) => number,
        };
        let stated = asked.map_or_else(|| stated_unit(columns, end.role), |unit| Ok(Some(unit)))?;
        let unit = stated.or_else(|| *guessed.get_or_insert_with(|| guessed_unit(&ends, is_physical, notes)));
        number_unit = number_unit.or(unit);
        let timestamp =
            unit.or((number == 0.0).then_some(TimeUnit::Minutes)).and_then(|unit| unit.read(number));
        timestamp.ok_or_else(|| {
            columns.cell_error(
                end.row,
                end.role,
                format!("{} is not a time of day such as 09:30", quoted(end.text)),
            )
        })
    };
    let mut timestamps = Vec::with_capacity(rows.len());
    for ([opens, closes], row) in ends.iter().zip(rows) {
        let date = columns.cell(row, ColumnRole::Date).map(|cell| {
            let day = clock::timestamp(cell).and_then(|timestamp| timestamp.day);
            day.ok_or_else(|| {
                columns.cell_error(
                    row,
                    ColumnRole::Date,
                    format!("{} is not a date such as 2026-03-02", quoted(cell)),
                )
            })
        });
        timestamps.push(WrittenWindow {
            ends: [
                opens.as_ref().map(&mut timestamp_of).transpose()?,
                closes.as_ref().map(&mut timestamp_of).transpose()?,
            ],
            date: date.transpose()?,
            may_close_after_noon: closes.as_ref().is_some_and(|end| {
                end.text.find(':') == Some(1)
                    && !end.text.starts_with('0')
                    && !end.text.contains(char::is_alphabetic)
            }),
        });
    }
    has_clock |= number_unit.is_some_and(|unit| unit != TimeUnit::Minutes);
    let has_days_apart = timestamps
        .iter()
        .filter_map(|written| written.date)
        .any(|date| Some(date) != timestamps.iter().find_map(|written| written.date));
    if !has_clock && !has_days_apart {
        // One date for the whole sheet says nothing about windows that are plain amounts.
        timestamps.iter_mut().for_each(|written| written.date = None);
    }
    has_clock |= has_days_apart;
    match number_unit {
        Some(TimeUnit::Minutes) if !has_clock && !is_physical => {
            notes.units.push("times are plain numbers".to_owned())
        }
        None | Some(TimeUnit::Clock) if has_clock => notes.units.push("windows are times of day".to_owned()),
        Some(unit) => notes.units.push(format!("windows are in {unit}")),
        None => {}
    }
    let calendar = Calendar::of(&timestamps, notes).ok_or_else(|| {
        columns.header_error(
            "some dates have the day first and some the month; write them as in 2026-03-02".to_owned(),
        )
    })?;
    let mut windows: Vec<Window> = timestamps.iter().map(|written| calendar.window(written)).collect();
    if has_clock {
        let lines = resolve_midnight(&mut windows, &timestamps, rows);
        if !lines.is_empty() {
            notes.units.push(format!("times after midnight on {} are of the next day", lines_text(&lines)));
        }
    }
    Ok(Windows { windows, has_clock, first_day: calendar.first_day.filter(|_| calendar.is_certain) })
}
