//! The level that came nearest to a request that fell short, and how it misses.

use std::fmt;

use serde::Serialize;

use crate::sokoban::difficulty::band::Band;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::formats::json::LevelJson;
use crate::sokoban::model::level::Level;
use crate::sokoban::model::pack::Pack;

const TITLE: &str = "Nearest miss";

/// Why a level is not in the range of difficulty that was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum MissKind {
    TooEasy,
    TooHard,
    /// Only an estimate puts the level in the range.
    UnfinishedRating,
}

/// How a level misses the range of difficulty.
#[derive(Clone, Copy, Debug)]
pub struct Miss {
    pub kind: MissKind,
    rating: Rating,
    band: Band,
}

impl Miss {
    /// `None` if the band admits the rating.
    pub fn of(rating: Rating, band: Band) -> Option<Self> {
        let kind = match rating.difficulty {
            difficulty if difficulty < band.low => MissKind::TooEasy,
            difficulty if difficulty > band.high => MissKind::TooHard,
            _ => MissKind::UnfinishedRating,
        };
        (!band.admits(&rating)).then_some(Self { kind, rating, band })
    }

    /// The points of difficulty between the level and the band.
    pub fn distance(&self) -> f64 {
        (self.band.low - self.rating.difficulty).max(self.rating.difficulty - self.band.high).max(0.0)
    }
}

impl fmt::Display for Miss {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Band { low, high }, difficulty) = (self.band, self.rating.difficulty);
        let about = if self.rating.complete { "" } else { "about " };
        let fault = match self.kind {
            MissKind::TooEasy => "too easy",
            MissKind::TooHard => "too hard",
            MissKind::UnfinishedRating => "its rating is unfinished",
        };
        write!(formatter, "{fault}: difficulty {about}{difficulty:.1}, where {low} to {high} was asked for")
    }
}

/// A level that does not meet the request. Its title and its notes say so.
#[derive(Clone, Debug)]
pub struct Nearest {
    pub level: Level,
    pub miss: Miss,
}

/// The level in the usual JSON, with the kind of miss.
#[derive(Serialize)]
pub struct NearestJson {
    miss: MissKind,
    #[serde(flatten)]
    level: LevelJson,
}

impl Nearest {
    pub fn new(level: Level, miss: Miss) -> Self {
        let notes = format!("This level misses its request ({miss}).");
        Self { level: Level { title: TITLE.to_owned(), notes, ..level }, miss }
    }

    /// A pack of this level alone, named after the pack that fell short.
    pub fn pack_beside(&self, pack: &Pack) -> Pack {
        Pack {
            title: format!("{} ({})", pack.title, TITLE.to_lowercase()),
            author: pack.author.clone(),
            notes: self.level.notes.clone(),
            seed: pack.seed,
            entries: vec![Ok(self.level.clone())],
            ..Pack::default()
        }
    }

    pub fn json(&self) -> NearestJson {
        NearestJson { miss: self.miss.kind, level: LevelJson::of(&self.level) }
    }
}
