//! Converts a sheet's dates and times of day to minutes on one time line, across midnight where necessary.

use jiff::civil::Date;

use super::clock::{self, Timestamp};
use super::interpretation::Notes;
use crate::allocation::model::instance::MINUTES_PER_DAY as DAY;
use crate::input::sheet::Row;

const NOON: f64 = DAY / 2.0;
const EVENING: f64 = 18.0 * 60.0;
const MORNING: f64 = 8.0 * 60.0;
/// A window that opens later than this and closes by it is taken to close on the next day.
const SMALL_HOURS: f64 = 4.0 * 60.0;
/// The longest window that may run from an afternoon to the next morning. A longer one is more likely to
/// have its two cells swapped.
const LONGEST_NIGHT: f64 = 16.0 * 60.0;

/// When a window opens and when it closes, in minutes. `None` is no limit.
pub type Window = [Option<f64>; 2];

/// A row's window and date as they are written, before they are put on the time line.
pub struct WrittenWindow {
    pub ends: [Option<Timestamp>; 2],
    pub date: Option<clock::WrittenDay>,
    /// Whether it closes at a time such as `2:00`, which may mean the afternoon. `02:00` and `2 am` cannot.
    pub may_close_after_noon: bool,
}

impl WrittenWindow {
    fn days(&self) -> impl Iterator<Item = clock::WrittenDay> {
        self.ends.iter().flatten().filter_map(|end| end.day).chain(self.date)
    }
}

/// Turns dates into minutes.
pub struct Calendar {
    /// Which reading of each `WrittenDay` is used: 0 for the day first, and 1 for the month first.
    reading: usize,
    pub first_day: Option<Date>,
    /// False if the sheet has a single date, such as `02/03/2026`, and nothing shows which reading is
    /// meant.
    pub is_certain: bool,
    /// The sheet's first offset from UTC, in minutes. Times with another offset are converted to it.
    offset: f64,
}

impl Calendar {
    /// Where the dates can be read both ways, the reading that keeps them closer together is taken. `None`
    /// if neither reading fits all the dates.
    pub fn of(rows: &[WrittenWindow], notes: &mut Notes) -> Option<Self> {
        let span = |reading: usize| {
            let days: Vec<Date> =
                rows.iter().flat_map(WrittenWindow::days).map(|day| day[reading]).collect::<Option<_>>()?;
            let ends = days.iter().min().copied().zip(days.iter().max().copied());
            Some((ends.map(|(first, last)| last.duration_since(first)), reading, ends))
        };
        let spans = [span(0), span(1)];
        let (_, reading, ends) = spans.into_iter().flatten().min()?;
        let alternative =
            spans[1 - reading].and_then(|span| span.2).filter(|&alternative| Some(alternative) != ends);
        let is_one_day = ends.is_some_and(|(first, last)| first == last);
        if let Some(((first, last), (other_first, other_last))) =
            ends.zip(alternative).filter(|_| !is_one_day)
        {
            notes.warn(format!(
                "the dates are read as {first} to {last}; if they mean {other_first} to {other_last}, write them year first"
            ));
        }
        let offset = rows.iter().flat_map(|row| row.ends).find_map(|end| end?.offset).unwrap_or(0.0);
        Some(Self {
            reading,
            first_day: ends.map(|ends| ends.0),
            is_certain: alternative.is_none() || !is_one_day,
            offset,
        })
    }

    /// A row's window in minutes. An end with no date has the date of its row, and a date with no time
    /// stands for the whole day.
    pub fn window(&self, row: &WrittenWindow) -> Window {
        [0, 1].map(|side| {
            let end = row.ends[side].or(row.date.map(|_| Timestamp::default()))?;
            let day = end.day.or(row.days().next()).and_then(|day| day[self.reading]).zip(self.first_day);
            let midnight = day.map_or(0.0, |(day, first)| day.duration_since(first).as_mins() as f64);
            let shift = end.offset.map_or(0.0, |offset| self.offset - offset);
            Some(midnight + end.minutes.unwrap_or(DAY * side as f64) + shift)
        })
    }
}

/// Moves times of day that have no date to the next day, where the work runs past midnight. The first
/// window is the depot's. Returns the lines whose windows changed.
pub fn resolve_midnight(windows: &mut [Window], written: &[WrittenWindow], rows: &[&Row]) -> Vec<usize> {
    let before = windows.to_vec();
    for (index, (window, written)) in windows.iter_mut().zip(written).enumerate() {
        if let [Some(opens), Some(closes)] = window
            && written.ends.iter().flatten().filter(|end| end.day.is_some()).count() < 2
        {
            let [from, to] = [*opens % DAY, *closes % DAY];
            let is_night = from >= NOON && to <= NOON && to + DAY - from <= LONGEST_NIGHT
                || to <= SMALL_HOURS && from > SMALL_HOURS && !written.may_close_after_noon;
            if *closes < *opens && is_night || index == 0 && closes == opens {
                *closes += DAY;
            }
        }
    }
    // If the depot has no hours and every window lies in the night, the work is taken for a night shift.
    let is_by_night = |window: &Window| {
        window[0].is_some_and(|opens| opens >= EVENING) || window[1].is_none_or(|closes| closes <= MORNING)
    };
    let has_evening = windows.iter().any(|window| window[0].is_some_and(|opens| opens >= EVENING));
    let shift = match windows[0] {
        [None, None] if has_evening && windows.iter().all(is_by_night) => {
            [Some(EVENING), Some(DAY + MORNING)]
        }
        hours => hours,
    };
    for (window, _) in
        windows.iter_mut().zip(written).skip(1).filter(|(_, written)| written.days().next().is_none())
    {
        *window = within_shift(*window, shift);
    }
    (0..rows.len()).filter(|&index| windows[index] != before[index]).map(|index| rows[index].line).collect()
}

/// Moves a window that has no date to the day on which it overlaps most with the depot's hours.
fn within_shift(window: Window, [opens, closes]: Window) -> Window {
    let start = opens.unwrap_or(0.0);
    let midnight = (start / DAY).floor() * DAY;
    let end = closes.unwrap_or(if start - midnight >= EVENING { start + NOON } else { midnight + DAY });
    let [from, to] = [window[0].unwrap_or(0.0), window[1].unwrap_or(DAY)];
    if end > midnight + DAY && from == 0.0 && (DAY - 1.0..=DAY).contains(&to) {
        return [None; 2];
    }
    let overlap = |days: f64| (to + days).min(end) - (from + days).max(start);
    let days = [midnight + DAY, midnight - DAY]
        .into_iter()
        .fold(midnight, |best, days| if overlap(days) > overlap(best).max(0.0) { days } else { best });
    window.map(|time| time.map(|time| if days == 0.0 { time } else { (time + days).max(0.0) }))
}
