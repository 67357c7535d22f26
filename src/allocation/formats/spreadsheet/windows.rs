//! The windows of a sheet's rows, as minutes after the first midnight.

use jiff::civil::Date;

use super::calendar::{Calendar, Window, Written, past_midnight};
use super::clock::{self, Stamp};
use super::columns::{Columns, quoted};
use super::headings::Meaning;
use super::interpretation::{Account, lines_text};
use super::time_unit::{self, PlainTime, TimeUnit};
use crate::allocation::model::instance::{Fault, short};
use crate::input::phrases::clock_text;
use crate::input::sheet::Row;

/// What people write for a window with no limit.
const NO_LIMIT: [&str; 9] = ["any", "anytime", "any time", "all day", "none", "n/a", "na", "null", "inf"];

pub struct Windows {
    /// One for each row.
    pub windows: Vec<Window>,
    pub has_clock: bool,
    pub first_day: Option<Date>,
}

/// One end of a window, as its cell has it.
struct End<'a> {
    row: &'a Row,
    meaning: Meaning,
    text: &'a str,
    /// A number, where it is no date or time of day.
    value: Result<Stamp, f64>,
}

fn value_of(columns: &Columns<'_>, text: &str) -> Option<Result<Stamp, f64>> {
    clock::stamp(text).map(Ok).or_else(|| columns.sheet.number(text).ok().map(Err))
}

/// The two ends in `09:00-12:00`, `9 am to 5 pm` or `[0, 120]`, or the one in `before 10:00`.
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

fn ends_of<'a>(columns: &Columns<'_>, row: &'a Row) -> Result<[Option<End<'a>>; 2], Fault> {
    let cell = |meaning| columns.cell(row, meaning).filter(|cell| !NO_LIMIT.contains(&&*cell.to_lowercase()));
    let mut texts = [Meaning::Ready, Meaning::Due].map(|meaning| cell(meaning).map(|text| (meaning, text)));
    if let Some(window) = cell(Meaning::Window) {
        let ends = split_window(columns, window).ok_or_else(|| {
            let what = if window.matches(':').count() >= 4 && window.contains([';', ',', '&', '|', '\n']) {
                "holds several windows, and Treewright plans for one a task"
            } else {
                "is not a window such as 09:00-12:00"
            };
            columns.fault(row, Meaning::Window, format!("{} {what}", quoted(window)))
        })?;
        texts = [0, 1].map(|side| texts[side].or(ends[side].map(|text| (Meaning::Window, text))));
    }
    let end = |(meaning, text): (Meaning, &'a str)| {
        let value = value_of(columns, text).ok_or_else(|| match columns.sheet.number(text) {
            Err(cause) if crate::input::sheet::decimal(text).is_some() => columns.fault(row, meaning, cause),
            _ => columns.fault(
                row,
                meaning,
                format!("{} is not a number, a time of day such as 09:30, or a date", quoted(text)),
            ),
        })?;
        Ok(End { row, meaning, text, value })
    };
    let mut ends = [texts[0].map(end).transpose()?, texts[1].map(end).transpose()?];
    if let [Some(opens @ End { meaning: Meaning::Window, .. }), Some(closes)] = &mut ends
        && let Some(minutes) = clock::opening_by_shared_half(opens.text, closes.text)
    {
        opens.value = Ok(Stamp { minutes: Some(minutes), ..Stamp::default() });
    }
    Ok(ends)
}

/// The unit that a column's heading names, or else the heading of the window's other end.
fn stated_unit(columns: &Columns<'_>, meaning: Meaning) -> Result<Option<TimeUnit>, Fault> {
    let unit_of = |meaning| columns.get(meaning).map(|column| &*column.unit).filter(|unit| !unit.is_empty());
    match unit_of(meaning) {
        Some(unit) => TimeUnit::named(unit).map(Some).ok_or_else(|| {
            columns.header_fault(format!(
                "{}: {} is not a unit of time that Treewright knows; name one with --times, such as --times minutes",
                quoted(columns.heading(meaning)),
                quoted(unit)
            ))
        }),
        None => Ok([Meaning::Ready, Meaning::Due].into_iter().find_map(|other| TimeUnit::named(unit_of(other)?))),
    }
}

/// The unit of plain numbers that no heading or option explains. Beside times of day they could be hours
/// or minutes, so there is none.
fn guessed_unit(ends: &[[Option<End<'_>>; 2]], is_physical: bool, account: &mut Account) -> Option<TimeUnit> {
    let (mut times, mut has_stamps) = (Vec::new(), false);
    for (side, end) in ends.iter().flat_map(|ends| ends.iter().enumerate()) {
        match end {
            Some(End { text, value: Err(value), .. }) => {
                times.push(PlainTime { text, value: *value, is_opening: side == 0 })
            }
            other => has_stamps |= other.is_some(),
        }
    }
    let guess = time_unit::guess(&times, is_physical);
    if has_stamps {
        return (guess.unit == TimeUnit::Clock && guess.rival.is_none()).then_some(TimeUnit::Clock);
    }
    let example = times.iter().max_by(|a, b| {
        (a.value.fract(), a.value)
            .partial_cmp(&(b.value.fract(), b.value))
            .unwrap_or(std::cmp::Ordering::Equal)
    });
    if let Some((rival, example)) = guess.rival.zip(example) {
        let reading = |unit: TimeUnit| match unit.read(example.value) {
            Some(Stamp { day, minutes: Some(minutes), .. }) if unit != TimeUnit::Minutes => {
                let day = day.and_then(|day| day[0]).map_or(String::new(), |day| format!(" on {day}"));
                format!("the time {}{day}", clock_text(minutes * 60.0))
            }
            _ => format!("{} minutes", short(example.value)),
        };
        account.warnings.push(format!(
            "a time such as {} is read as {}; if it means {}, add --times {rival}",
            quoted(example.text),
            reading(guess.unit),
            reading(rival)
        ));
    }
    Some(guess.unit)
}

/// The rows are those of the places, the depot's first. `asked` is the option `--times`.
pub fn read(
    columns: &Columns<'_>,
    rows: &[&Row],
    asked: Option<TimeUnit>,
    is_physical: bool,
    account: &mut Account,
) -> Result<Windows, Fault> {
    let ends: Vec<[Option<End<'_>>; 2]> =
        rows.iter().map(|row| ends_of(columns, row)).collect::<Result<_, _>>()?;
    let (mut guessed, mut has_clock, mut number_unit) = (None, false, None);
    let mut stamp_of = |end: &End<'_>| {
        let number = match end.value {
            Ok(stamp) => {
                has_clock = true;
                return Ok(stamp);
            }
            Err(number) => number,
        };
        let stated = asked.map_or_else(|| stated_unit(columns, end.meaning), |unit| Ok(Some(unit)))?;
        let unit =
            stated.or_else(|| *guessed.get_or_insert_with(|| guessed_unit(&ends, is_physical, account)));
        number_unit = number_unit.or(unit);
        let stamp = unit.or((number == 0.0).then_some(TimeUnit::Minutes)).and_then(|unit| unit.read(number));
        stamp.ok_or_else(|| {
            columns.fault(
                end.row,
                end.meaning,
                format!("{} is not a time of day such as 09:30", quoted(end.text)),
            )
        })
    };
    let mut stamps = Vec::with_capacity(rows.len());
    for ([opens, closes], row) in ends.iter().zip(rows) {
        let date = columns.cell(row, Meaning::Date).map(|cell| {
            let day = clock::stamp(cell).and_then(|stamp| stamp.day);
            day.ok_or_else(|| {
                columns.fault(
                    row,
                    Meaning::Date,
                    format!("{} is not a date such as 2026-03-02", quoted(cell)),
                )
            })
        });
        stamps.push(Written {
            ends: [
                opens.as_ref().map(&mut stamp_of).transpose()?,
                closes.as_ref().map(&mut stamp_of).transpose()?,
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
    let has_days_apart = stamps
        .iter()
        .filter_map(|written| written.date)
        .any(|date| Some(date) != stamps.iter().find_map(|written| written.date));
    if !has_clock && !has_days_apart {
        // One date for the whole sheet says nothing about windows that are plain amounts.
        stamps.iter_mut().for_each(|written| written.date = None);
    }
    has_clock |= has_days_apart;
    match number_unit {
        Some(TimeUnit::Minutes) if !has_clock && !is_physical => {
            account.units.push("times are plain numbers".to_owned())
        }
        None | Some(TimeUnit::Clock) if has_clock => {
            account.units.push("windows are times of day".to_owned())
        }
        Some(unit) => account.units.push(format!("windows are in {unit}")),
        None => {}
    }
    let calendar = Calendar::of(&stamps, account).ok_or_else(|| {
        columns.header_fault(
            "some dates have the day first and some the month; write them as in 2026-03-02".to_owned(),
        )
    })?;
    let mut windows: Vec<Window> = stamps.iter().map(|written| calendar.window(written)).collect();
    if has_clock {
        let lines = past_midnight(&mut windows, &stamps, rows);
        if !lines.is_empty() {
            account.units.push(format!("times after midnight on {} are of the next day", lines_text(&lines)));
        }
    }
    Ok(Windows { windows, has_clock, first_day: calendar.first_day.filter(|_| calendar.is_certain) })
}
