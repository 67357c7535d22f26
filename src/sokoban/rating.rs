//! The difficulty estimate, from 0 to 100.
//!
//! `raw = 3.6·ln(nodes) + 2·√pushes + 1.6·√detour − 1.2`, where `nodes` is the positions that the
//! optimal solver expands and `detour` is the fewest pushes less the matching bound. Above 80 the
//! scale bends, so that it nears 100 and never passes it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

pub(super) const NODES_WEIGHT: f64 = 3.6;
const PUSHES_WEIGHT: f64 = 2.0;
const DETOUR_WEIGHT: f64 = 1.6;
const OFFSET: f64 = -1.2;
const BEND: f64 = 80.0;

pub(super) fn difficulty(log_nodes: f64, pushes: f64, detour: f64) -> f64 {
    let raw =
        NODES_WEIGHT * log_nodes + PUSHES_WEIGHT * pushes.sqrt() + DETOUR_WEIGHT * detour.sqrt() + OFFSET;
    let headroom = 100.0 - BEND;
    if raw <= BEND { raw.max(0.0) } else { 100.0 - headroom * ((BEND - raw) / headroom).exp() }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rating {
    /// To one decimal.
    pub difficulty: f64,
    /// Positions that the optimal solver expanded.
    pub nodes: u64,
    /// Pushes beyond the matching bound.
    pub detour: u32,
    /// False if the solver gave up. All three figures are then lower limits.
    pub complete: bool,
}

impl Rating {
    pub(super) fn new(nodes: u64, pushes: u32, matching_bound: u32, complete: bool) -> Self {
        let detour = pushes.saturating_sub(matching_bound);
        let exact = difficulty((nodes.max(1) as f64).ln(), pushes.into(), detour.into());
        Self { difficulty: (exact * 10.0).round() / 10.0, nodes, detour, complete }
    }

    pub fn grade(&self) -> &'static str {
        let below = GRADES.iter().rev().find(|(_, band)| self.difficulty >= band.low);
        below.map_or(GRADES[0].0, |(name, _)| name)
    }
}

/// A range of difficulty, both ends included.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Band {
    pub low: f64,
    pub high: f64,
}

const GRADES: [(&str, Band); 4] = [
    ("easy", Band { low: 0.0, high: 30.0 }),
    ("medium", Band { low: 30.0, high: 50.0 }),
    ("hard", Band { low: 50.0, high: 70.0 }),
    ("expert", Band { low: 70.0, high: 100.0 }),
];

impl Band {
    pub const ANY: Self = Self { low: 0.0, high: 100.0 };

    pub fn grades() -> impl Iterator<Item = Self> {
        GRADES.iter().map(|(_, band)| *band)
    }

    pub fn contains(&self, difficulty: f64) -> bool {
        (self.low..=self.high).contains(&difficulty)
    }

    /// An unfinished rating is a lower limit, so only a band with no ceiling is sure to hold it.
    pub(super) fn admits(&self, rating: &Rating) -> bool {
        self.contains(rating.difficulty) && (rating.complete || self.high >= Self::ANY.high)
    }
}

impl FromStr for Band {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let text = text.trim().to_lowercase();
        let grade = |word: &str| GRADES.iter().find(|(name, _)| *name == word.trim()).map(|(_, band)| *band);
        let number = |word: &str| word.trim().parse().ok().filter(|value| Self::ANY.contains(*value));
        let range = text.split_once('-').and_then(|(low, high)| {
            let low = grade(low).map(|band| band.low).or_else(|| number(low))?;
            let high = grade(high).map(|band| band.high).or_else(|| number(high))?;
            (low < high).then_some(Self { low, high })
        });
        range.or(grade(&text)).or((text == "any").then_some(Self::ANY)).ok_or_else(|| {
            "expected easy, medium, hard, expert, any, or a rising range within 0-100 such as 40-60"
                .to_owned()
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

crate::input::stored_as_text!(Band);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scale_starts_near_zero_rises_and_stays_below_100() {
        assert_eq!(Rating::new(1, 1, 1, true).difficulty, 0.8);
        let scale: Vec<f64> = (1..60).map(f64::from).map(|n| difficulty(n / 3.0, n * 5.0, n * 3.0)).collect();
        assert!(scale.is_sorted_by(|a, b| a < b));
        assert!((95.0..100.0).contains(&scale[58]));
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
