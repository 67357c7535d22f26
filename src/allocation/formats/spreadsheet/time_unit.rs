//! Reads and guesses what the plain numbers in time windows mean: minutes, hours, seconds, days, or times
//! of day such as `0845` and `9.30`.

use jiff::SignedDuration;
use jiff::civil::{Date, date};

use super::clock::{self, Timestamp};
use super::units::{Dimension, Unit, normalised};
use crate::allocation::formats::options::TimeUnit;
use crate::allocation::model::instance::MINUTES_PER_DAY as DAY;

/// Seconds in this range are Unix times, counted from 1970.
const UNIX_SECONDS: std::ops::Range<f64> = 1e9..4e9;
/// Days in this range are a spreadsheet's serial dates, from the year 2000 to 2099.
const SERIAL_DAYS: std::ops::Range<f64> = 36_526.0..73_051.0;

/// One end of a window, written as a number.
pub struct PlainTime<'a> {
    pub text: &'a str,
    pub value: f64,
    pub is_opening: bool,
}

/// The unit that plain numbers are taken to be in, and another plausible one that the user should be warned
/// of.
pub struct Guess {
    pub unit: TimeUnit,
    pub alternative: Option<TimeUnit>,
}

impl TimeUnit {
    /// The unit of time that a heading's unit stands for.
    pub fn named(text: &str) -> Option<Self> {
        match &*normalised(text) {
            "hhmm" | "hmm" | "hhmmss" | "24h" | "24hr" | "time" | "local" | "localtime" | "utc" => {
                Some(Self::Clock)
            }
            "d" | "day" | "days" => Some(Self::Days),
            _ => Unit::named(text, &[Dimension::Time])?.symbol.parse().ok(),
        }
    }

    /// The time that `number` means in this unit, if it is a valid one.
    pub fn read(self, number: f64) -> Option<Timestamp> {
        let since = |epoch: Date, minutes: f64| {
            let day = epoch.checked_add(SignedDuration::from_hours((minutes / DAY) as i64 * 24)).ok()?;
            Some(Timestamp { day: Some([Some(day); 2]), minutes: Some(minutes % DAY), offset: None })
        };
        let to_the_second = |days: f64| (days * DAY * 60.0).round() / 60.0;
        let minutes = match self {
            Self::Seconds if UNIX_SECONDS.contains(&number) => return since(date(1970, 1, 1), number / 60.0),
            Self::Days if SERIAL_DAYS.contains(&number) => {
                return since(date(1899, 12, 30), to_the_second(number));
            }
            Self::Clock => clock::minutes_of_number(number)?,
            Self::Minutes => number,
            Self::Hours => number * 60.0,
            Self::Seconds => number / 60.0,
            Self::Days => to_the_second(number),
        };
        Some(Timestamp { minutes: Some(minutes), ..Timestamp::default() })
    }
}

impl PlainTime<'_> {
    /// Whether it has a leading zero as `0845` does. People write times of day so, but not amounts.
    pub fn is_padded_clock(&self) -> bool {
        self.text.len() == 4
            && self.text.starts_with('0')
            && self.text.bytes().all(|digit| digit.is_ascii_digit())
            && self.value > 0.0
    }

    fn has_two_decimals(&self) -> bool {
        self.text.split_once(['.', ',']).is_some_and(|(_, decimals)| decimals.len() == 2)
    }
}

/// Guesses the unit of plain numbers. They are minutes unless they look like something else. `is_physical`
/// says that the sheet is in real units. In an abstract one, such as a benchmark, any numbers are plausible
/// as they are, so the guess is more cautious.
pub fn guess(times: &[PlainTime<'_>], is_physical: bool) -> Guess {
    let stated: Vec<f64> = times.iter().map(|time| time.value).filter(|&value| value != 0.0).collect();
    let all = |holds: &dyn Fn(f64) -> bool| stated.iter().all(|&value| holds(value));
    let [least, most] = [f64::min, f64::max].map(|pick| stated.iter().copied().reduce(pick).unwrap_or(0.0));
    let is_whole = all(&|value| value.fract() == 0.0);
    let is_clock = all(&|value| value <= 2400.0 && clock::minutes_of_number(value).is_some());
    let is_round_clock =
        is_clock && all(&|value| clock::minutes_of_number(value).is_some_and(|minutes| minutes % 5.0 == 0.0));
    let is_dotted = times.iter().all(|time| time.has_two_decimals() || time.value == 0.0);
    // If times are counted from the start of the work, some window opens at 0. With times of day, few do.
    let mut openings = times.iter().filter(|time| time.is_opening).peekable();
    let starts_late = openings.peek().is_some() && openings.all(|time| time.value > 0.0);

    // Each arm gives a unit that the numbers look like, and whether it is more likely than minutes.
    let (unit, is_likelier) = match () {
        () if stated.is_empty() => return Guess { unit: TimeUnit::Minutes, alternative: None },
        () if is_clock && is_whole && times.iter().any(PlainTime::is_padded_clock) => {
            return Guess { unit: TimeUnit::Clock, alternative: None };
        }
        () if all(&|value| SERIAL_DAYS.contains(&value)) && most - least < 31.0 && !is_whole => {
            (TimeUnit::Days, true)
        }
        () if is_physical && all(&|value| UNIX_SECONDS.contains(&value)) => (TimeUnit::Seconds, true),
        () if is_physical && most <= 1.0 && !is_whole => (TimeUnit::Days, true),
        () if most <= 24.0 && (is_physical || is_dotted && starts_late) => {
            let is_quarters = all(&|value| (value * 4.0).fract() == 0.0);
            let unit = if is_clock && !is_quarters { TimeUnit::Clock } else { TimeUnit::Hours };
            (unit, is_physical && (starts_late || is_dotted || most == 24.0))
        }
        () if is_round_clock
            && is_whole
            && least >= 400.0
            && (is_physical || starts_late && stated.len() > 1) =>
        {
            let suits_minutes = most <= DAY && all(&|value| value % 15.0 == 0.0);
            (TimeUnit::Clock, is_physical && starts_late && !suits_minutes)
        }
        () if is_physical && most > 2.0 * DAY && most <= 120.0 * DAY => {
            (TimeUnit::Seconds, starts_late && least >= 4.0 * 3600.0 && all(&|value| value % 60.0 == 0.0))
        }
        () => return Guess { unit: TimeUnit::Minutes, alternative: None },
    };
    if is_likelier {
        Guess { unit, alternative: Some(TimeUnit::Minutes) }
    } else {
        Guess { unit: TimeUnit::Minutes, alternative: Some(unit) }
    }
}
