//! Ranges of difficulty, and the four named grades.

use std::fmt;
use std::str::FromStr;

use super::rating::Rating;
use crate::input::ValueError;

/// A range of difficulty within 0 to 100, both ends included.
///
/// It can be parsed from a grade such as `hard`, from `any`, or from a range such as `40-60` or `easy-hard`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Band {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

const GRADES: [(&str, Band); 4] =
    [("easy", Band::EASY), ("medium", Band::MEDIUM), ("hard", Band::HARD), ("expert", Band::EXPERT)];

impl Rating {
    /// The name of the grade that the difficulty falls in. A boundary belongs to the harder grade.
    pub fn grade(&self) -> &'static str {
        let below = GRADES.iter().rev().find(|(_, band)| self.difficulty >= band.low);
        below.map_or(GRADES[0].0, |(name, _)| name)
    }
}

impl Band {
    /// Every difficulty, from 0 to 100.
    pub const ANY: Self = Self { low: 0.0, high: 100.0 };
    /// From 0 to 30.
    pub const EASY: Self = Self { low: 0.0, high: 30.0 };
    /// From 30 to 50.
    pub const MEDIUM: Self = Self { low: 30.0, high: 50.0 };
    /// From 50 to 70.
    pub const HARD: Self = Self { low: 50.0, high: 70.0 };
    /// From 70 to 100.
    pub const EXPERT: Self = Self { low: 70.0, high: 100.0 };

    /// The band from `low` to `high`, which must be a rising range within 0 to 100.
    pub fn new(low: f64, high: f64) -> Result<Self, ValueError> {
        let is_valid = low < high && Self::ANY.contains(low) && Self::ANY.contains(high);
        is_valid
            .then_some(Self { low, high })
            .ok_or_else(|| ValueError::expected("a rising range within 0-100"))
    }

    /// Whether a difficulty is in the band.
    pub fn contains(&self, difficulty: f64) -> bool {
        (self.low..=self.high).contains(&difficulty)
    }

    /// Whether a level with this rating is certainly in the band. An incomplete rating proves only a lower
    /// limit, so it can be admitted only to a band with no ceiling.
    pub(crate) fn admits(&self, rating: &Rating) -> bool {
        self.contains(rating.at_least) && (rating.complete || !self.has_ceiling())
    }

    /// Whether a level can be too hard for the band.
    pub(crate) fn has_ceiling(&self) -> bool {
        self.high < Self::ANY.high
    }
}

impl FromStr for Band {
    type Err = ValueError;

    fn from_str(text: &str) -> Result<Self, ValueError> {
        let text = text.trim().to_lowercase();
        let grade = |word: &str| GRADES.iter().find(|(name, _)| *name == word.trim()).map(|(_, band)| *band);
        let number = |word: &str| word.trim().parse().ok().filter(|value| Self::ANY.contains(*value));
        let range = text.split_once('-').and_then(|(low, high)| {
            let low = grade(low).map(|band| band.low).or_else(|| number(low))?;
            let high = grade(high).map(|band| band.high).or_else(|| number(high))?;
            Self::new(low, high).ok()
        });
        range.or(grade(&text)).or((text == "any").then_some(Self::ANY)).ok_or_else(|| {
            ValueError::expected(
                "easy, medium, hard, expert, any, or a rising range within 0-100 such as 40-60",
            )
        })
    }
}

impl fmt::Display for Band {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match GRADES.iter().find(|(_, band)| band == self) {
            Some((name, _)) => formatter.write_str(name),
            None if *self == Self::ANY => formatter.write_str("any"),
            None => write!(formatter, "{}-{}", self.low, self.high),
        }
    }
}

crate::input::serde_as_text!(Band);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_band_admits_an_unfinished_rating_only_by_its_lower_limit() {
        let rating = Rating::new(100_000, 100, 40, 2, None);
        assert_eq!((rating.difficulty, rating.at_least), (72.6, 29.5));
        let admits = |band: &str| band.parse::<Band>().unwrap().admits(&rating);
        assert_eq!(["expert", "20-90", "20-100", "any"].map(admits), [false, false, true, true]);
    }

    #[test]
    fn bands_read_as_names_or_ranges() {
        assert_eq!("Hard".parse(), Ok(Band { low: 50.0, high: 70.0 }));
        assert_eq!("easy-hard".parse(), Ok(Band { low: 0.0, high: 70.0 }));
        assert_eq!("12.5-40".parse::<Band>().unwrap().to_string(), "12.5-40");
        for wrong in ["60-40", "0-101", "nan-3", "tough", ""] {
            assert!(wrong.parse::<Band>().is_err(), "{wrong}");
        }
    }
}
