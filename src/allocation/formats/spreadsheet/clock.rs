//! Parses times of day and dates as spreadsheets write them.

use jiff::civil::Date;

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// A date as it reads with the day first, and with the month first. The two differ only for a date such as
/// `02/03/2026`. `None` is a reading that gives no valid date.
pub type WrittenDay = [Option<Date>; 2];

/// A date, a time of day, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Timestamp {
    pub day: Option<WrittenDay>,
    /// Minutes after midnight.
    pub minutes: Option<f64>,
    /// Minutes ahead of UTC.
    pub offset: Option<f64>,
}

/// The minutes in `9:30`, `09:30:15`, `25:10`, `9h30`, `1h 30m` or `9.30 PM`. `None` if it is none of these.
pub fn minutes(text: &str) -> Option<f64> {
    let lower = text.to_lowercase().replace("a.m.", "am").replace("p.m.", "pm");
    let half = ["am", "pm"].iter().position(|half| lower.ends_with(half));
    let digits = match half {
        Some(_) => lower[..lower.len() - 2].trim_end().replace('.', ":"),
        None => match lower.trim_end_matches("uhr").split_once('h') {
            Some((hours, rest)) => {
                format!("{}:{:0>1}", hours.trim(), rest.trim_end_matches("in").trim_end_matches('m').trim())
            }
            None => lower.trim_end_matches("uhr").trim_end().to_owned(),
        },
    };
    let (digits, fraction) = digits.split_once('.').unwrap_or((&digits, ""));
    let parts: Vec<u32> = digits.split(':').take(4).map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let (hours, minutes, seconds) = match parts[..] {
        [hours, minutes @ 0..60, seconds @ 0..60] if fraction.bytes().all(|digit| digit.is_ascii_digit()) => {
            (hours, minutes, seconds)
        }
        _ if !fraction.is_empty() => return None,
        [hours] if half.is_some() => (hours, 0, 0),
        [hours, minutes @ 0..60] => (hours, minutes, 0),
        _ => return None,
    };
    let hours =
        half.map_or(Some(hours), |half| (1..=12).contains(&hours).then(|| hours % 12 + 12 * half as u32))?;
    Some(f64::from(hours) * 60.0 + f64::from(minutes) + f64::from(seconds) / 60.0)
}

/// The opening time of a window such as `1-3 pm` or `11:00-1:00 pm`, in which only the closing time says am
/// or pm. Of the two possible openings, it is the later one that comes before the close.
pub fn opening_by_shared_half(opens: &str, closes: &str) -> Option<f64> {
    let names_half = closes.to_lowercase().trim_end_matches('.').ends_with('m') && !closes.contains('h');
    let closes = minutes(closes).filter(|_| names_half)?;
    let [morning, afternoon] = ["am", "pm"].map(|half| minutes(&format!("{opens}{half}")));
    afternoon.filter(|&opens| opens < closes).or(morning.filter(|&opens| opens < closes)).or(afternoon)
}

/// The minutes in a time of day that has no colon: 845 and 8.45 are both 08:45.
pub fn minutes_of_number(number: f64) -> Option<f64> {
    let hundredths = if number.fract() != 0.0 || number <= 24.0 { number * 100.0 } else { number };
    let whole = hundredths.round();
    let is_time = (hundredths - whole).abs() < 1e-6 && (0.0..4800.0).contains(&whole) && whole % 100.0 < 60.0;
    is_time.then(|| (whole / 100.0).floor() * 60.0 + whole % 100.0)
}

/// Parses a date such as `2026-03-02`, `2.3.2026`, `3/2/26`, `2 Mar 2026` or `Mon, March 2, 2026`. The text
/// must be in lower case.
fn day(text: &str) -> Option<WrittenDay> {
    let names =
        |names: &[&str], word: &str| names.iter().position(|name| word.len() >= 3 && name.starts_with(word));
    let words = text
        .split([' ', ',', '-', '/', '.'])
        .filter(|word| !word.is_empty() && names(&WEEKDAYS, word).is_none());
    let [first, second, third] = words.take(4).collect::<Vec<_>>()[..] else { return None };
    let date = |year: &str, month: &str, day: &str| {
        let century = match year.len() {
            2 => 2000,
            4 => 0,
            _ => return None,
        };
        let month = names(&MONTHS, month).map(|index| index as i8 + 1).or(month.parse().ok())?;
        Date::new(year.parse::<i16>().ok()? + century, month, day.parse().ok()?).ok()
    };
    let (day_first, month_first) = (date(third, second, first), date(third, first, second));
    let readings = match first.len() {
        4 if names(&MONTHS, first).is_none() => [date(first, second, third); 2],
        _ if text.contains('.')
            || text.contains(char::is_alphabetic)
                && [first, second].iter().any(|word| names(&MONTHS, word).is_some()) =>
        {
            [day_first.or(month_first); 2]
        }
        _ => [day_first, month_first],
    };
    readings.iter().any(Option::is_some).then_some(readings)
}

/// Parses a time that follows a date: its minutes, and its offset from UTC if it states one.
fn zoned(text: &str, is_iso: bool) -> Option<(f64, Option<f64>)> {
    if let Some(time) = text.strip_suffix('z').or(text.strip_suffix("utc")) {
        return Some((minutes(time.trim_end())?, Some(0.0)));
    }
    let Some(sign) = text.find(['+', '-']) else { return Some((minutes(text)?, None)) };
    let (time, offset) = (text[..sign].trim_end(), &text[sign + 1..]);
    // Without this test, the window `08:00-12:00` would be taken for a time and an offset.
    let is_offset = is_iso || time.matches(':').count() == 2 || text.contains('+');
    let size = minutes(offset).or_else(|| minutes_of_number(offset.parse().ok()?)).filter(|_| is_offset)?;
    Some((minutes(time)?, Some(if text.contains('-') { -size } else { size })))
}

/// Parses a time of day, a date, or a date followed by a time.
pub fn timestamp(text: &str) -> Option<Timestamp> {
    const LONGEST: usize = 60;
    let text = Some(text).filter(|text| text.len() <= LONGEST)?.to_lowercase();
    let both = |(at, mark): (usize, &str)| {
        let (minutes, offset) = zoned(text[at + 1..].trim_start(), mark == "t")?;
        Some(Timestamp { day: Some(day(&text[..at])?), minutes: Some(minutes), offset })
    };
    let time = minutes(&text).map(|minutes| Timestamp { minutes: Some(minutes), ..Timestamp::default() });
    time.or_else(|| Some(Timestamp { day: Some(day(&text)?), ..Timestamp::default() }))
        .or_else(|| text.match_indices([' ', 't']).find_map(both))
}

#[cfg(test)]
mod tests {
    use jiff::civil::date;

    use super::*;

    #[test]
    fn clock_times_are_read_and_near_misses_refused() {
        let read =
            ["9:30", "00:01:30", "25:00", "12:05 AM", "1:00 p.m.", "12pm", "9h30", "9.30pm"].map(minutes);
        assert_eq!(read, [570.0, 1.5, 1500.0, 5.0, 780.0, 720.0, 570.0, 1290.0].map(Some));
        assert_eq!(["9", "9:60", "13:00 pm", "9.30", "1:2:3:4", ":", "1:30.5"].map(minutes), [None; 7]);
        assert_eq!(
            [845.0, 8.45, 9.3, 17.0, 30.0].map(minutes_of_number),
            [525.0, 525.0, 570.0, 1020.0, 30.0].map(Some)
        );
        assert_eq!([875.0, 8.75, 8.125, -1.0].map(minutes_of_number), [None; 4]);
    }

    #[test]
    fn a_date_has_two_readings_only_where_day_and_month_could_change_places() {
        let [march, february] = [date(2026, 3, 2), date(2026, 2, 3)].map(Some);
        for text in [
            "2026-03-02T13:30",
            "2026/3/2 1:30 PM",
            "02.03.2026 13:30:00",
            "Mon, March 2, 2026 13:30",
            "2-Mar-26 13:30",
        ] {
            assert_eq!(
                timestamp(text),
                Some(Timestamp { day: Some([march; 2]), minutes: Some(810.0), offset: None }),
                "{text}"
            );
        }
        assert_eq!(timestamp("2/3/2026").unwrap().day, Some([march, february]));
        assert_eq!(timestamp("13/3/2026").unwrap().day, Some([Some(date(2026, 3, 13)), None]));
        assert_eq!(timestamp("2026-03-02T13:30:00.000-05:00").unwrap().offset, Some(-300.0));
        assert_eq!(["2026-02-30", "2026-03-02 08:00-12:00", "12", "1.5"].map(timestamp), [None; 4]);
    }
}
