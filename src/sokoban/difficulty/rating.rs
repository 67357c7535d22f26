//! The difficulty estimate, from 0 to 100.
//!
//! `raw = 2·ln(1 + nodes) + 10.5·√surprise − 2.8·√choices`, fitted to players by `sokoban fit`. `nodes`
//! is the positions that the optimal solver expands, and `SolutionFeatures` explains the other two. Above 80
//! the scale bends, so that it nears 100 and never passes it.

use std::fmt;
use std::str::FromStr;

use super::solution_features::SolutionFeatures;

/// Of `terms`.
pub(crate) const WEIGHTS: [f64; 3] = [2.0, 10.5, -2.8];
pub(crate) const POINTS_PER_LOG_ODDS: f64 = 24.0;
/// The size of the atlas that a rating may draw up. It is fixed, so that a rating depends on no budget.
pub(crate) const RETROGRADE_WORDS: usize = 300_000;
/// Points for each e-fold of nodes, where there is no trail.
pub(crate) const FALLBACK_NODES_WEIGHT: f64 = 3.6;
/// Among many boxes with many right moves the fit falls to nothing, but such a level still has its
/// length. So a rating is never below this part of `fallback_estimate`.
const MIN_SHARE_OF_FALLBACK: f64 = 0.4;
const COMPRESSION_START: f64 = 80.0;

pub(crate) fn terms(nodes: f64, features: &SolutionFeatures) -> [f64; 3] {
    [nodes.ln_1p(), features.surprise.sqrt(), f64::from(features.choices).sqrt()]
}

/// It rises with each of the three, so lower limits of them give a lower limit of it.
fn fallback_estimate(nodes: f64, pushes: u32, detour: u32) -> f64 {
    FALLBACK_NODES_WEIGHT * nodes.max(1.0).ln()
        + 2.0 * f64::from(pushes).sqrt()
        + 1.6 * f64::from(detour).sqrt()
}

fn compress_top(raw: f64) -> f64 {
    let headroom = 100.0 - COMPRESSION_START;
    if raw <= COMPRESSION_START {
        raw
    } else {
        100.0 - headroom * ((COMPRESSION_START - raw) / headroom).exp()
    }
}

/// Without a shortest solution there is no trail, and pushes and detour stand in for it.
pub(crate) fn difficulty(nodes: f64, pushes: u32, detour: u32, features: Option<SolutionFeatures>) -> f64 {
    let fallback = fallback_estimate(nodes, pushes, detour);
    let fitted = |features| {
        terms(nodes, &features).iter().zip(WEIGHTS).map(|(term, weight)| term * weight).sum::<f64>()
    };
    compress_top(
        features.map_or((fallback - 1.2).max(0.0), |features| {
            fitted(features).max(MIN_SHARE_OF_FALLBACK * fallback)
        }),
    )
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rating {
    /// To one decimal.
    pub difficulty: f64,
    /// Positions that the optimal solver expanded.
    pub nodes: u64,
    /// Pushes beyond the matching bound.
    pub detour: u32,
    /// False if the solver gave up. Nodes and detour are then lower limits, and the difficulty is an
    /// estimate from them, which may be too high or too low.
    pub complete: bool,
    /// No complete rating of the level is below this. It is the difficulty itself if this one is complete.
    pub at_least: f64,
}

impl Rating {
    pub(crate) fn new(
        nodes: u64,
        pushes: u32,
        matching_bound: u32,
        features: Option<SolutionFeatures>,
    ) -> Self {
        let detour = pushes.saturating_sub(matching_bound);
        let rounded = |value: f64| (value * 10.0).round() / 10.0;
        let difficulty = rounded(difficulty(nodes as f64, pushes, detour, features));
        let floor =
            rounded(compress_top(MIN_SHARE_OF_FALLBACK * fallback_estimate(nodes as f64, pushes, detour)));
        let complete = features.is_some();
        let at_least = if complete { difficulty } else { floor };
        Self { difficulty, nodes, detour, complete, at_least }
    }

    /// What goes before a difficulty or a grade that is only an estimate.
    pub fn estimate_mark(&self) -> &'static str {
        if self.complete { "" } else { "~" }
    }

    /// The detour, with `+` if that is a lower limit.
    pub fn detour_label(&self) -> String {
        format!("{}{}", self.detour, if self.complete { "" } else { "+" })
    }

    pub fn grade(&self) -> &'static str {
        let below = GRADES.iter().rev().find(|(_, band)| self.difficulty >= band.low);
        below.map_or(GRADES[0].0, |(name, _)| name)
    }
}

/// A range of difficulty, both ends included.
#[derive(Clone, Copy, Debug, PartialEq)]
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

    /// Whether the level is sure to be in the band. Of an unfinished rating only the lower limit is sure.
    pub(crate) fn admits(&self, rating: &Rating) -> bool {
        self.contains(rating.at_least) && (rating.complete || !self.has_ceiling())
    }

    pub(crate) fn has_ceiling(&self) -> bool {
        self.high < Self::ANY.high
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

crate::input::serde_as_text!(Band);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_scale_starts_near_zero_rises_and_stays_below_100() {
        assert_eq!(
            Rating::new(1, 1, 1, Some(SolutionFeatures { surprise: 0.0, choices: 1, traps: 0 })).difficulty,
            0.8
        );
        let scale: Vec<f64> =
            (1..60).map(|n| difficulty((f64::from(n) / 3.0).exp(), n * 5, n * 3, None)).collect();
        assert!(scale.is_sorted_by(|a, b| a < b));
        assert!((95.0..100.0).contains(&scale[58]));
    }

    #[test]
    fn a_band_admits_an_unfinished_rating_only_by_its_lower_limit() {
        let rating = Rating::new(100_000, 100, 40, None);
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
