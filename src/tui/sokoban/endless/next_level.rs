//! The search for one level of endless play, or for the daily level.

use crate::anytime::{Observer, Progress, Run, Stop};
use crate::random::derive_seed;
use crate::sokoban::Level;
use crate::sokoban::generator::Style;
use crate::sokoban::generator::error::Error;
use crate::sokoban::generator::model::similarity::DistinctRooms;
use crate::sokoban::generator::request::Request;
use crate::wording::Worded;

/// A generated level may be this many points of difficulty from its target.
const TARGET_TOLERANCE: f64 = 10.0;
/// So many searches may be spent on finding a level that is unlike the one before it.
const TRIES_FOR_VARIETY: u64 = 3;
/// So many may be spent on finding any level at all.
const MAX_TRIES: u64 = 8;
/// After a search that found nothing the target rises by this much, because the easiest rooms are few and may
/// all have been played.
const TARGET_RISE: f64 = 4.0;

#[derive(Clone)]
pub struct NextLevelRequest {
    /// The difficulty to aim for.
    pub target: f64,
    pub seed: u64,
    pub style: Style,
    /// The `room_key` of each room that must not come again.
    pub played_rooms: Vec<u64>,
    /// The level that the new one should be unlike.
    pub previous: Option<Level>,
}

#[derive(Debug, thiserror::Error)]
pub enum NextLevelError {
    #[error(transparent)]
    Refused(#[from] Error),
    #[error("no new level was found")]
    NotFound,
}

impl Worded for NextLevelError {
    fn worded(&self) -> String {
        match self {
            Self::Refused(error) => error.worded(),
            Self::NotFound => {
                "No new level was found. Press n to try again, or choose another style in the settings."
                    .to_owned()
            }
        }
    }
}

impl NextLevelRequest {
    fn request(&self, attempt: u64, target: f64) -> Request {
        let seed = if attempt == 0 { self.seed } else { derive_seed(self.seed, attempt) };
        let band = (target - TARGET_TOLERANCE).max(0.0)..=(target + TARGET_TOLERANCE).min(100.0);
        let request = Request::new().seed(seed).count(1).style(self.style).difficulty(band);
        Request { played_rooms: self.played_rooms.clone(), ..request }
    }
}

/// Whether two levels have nearly the same room, or the same idea in the same style.
fn are_alike(first: &Level, second: &Level) -> bool {
    let mut rooms = DistinctRooms::default();
    let is_same_kind = first.idea.is_some() && (first.idea, first.style) == (second.idea, second.style);
    is_same_kind || rooms.insert(&first.board) && !rooms.insert(&second.board)
}

impl Run for NextLevelRequest {
    type Output = Level;
    /// No level is reported before the last, because the screen starts to play the first that it gets.
    type Best = Level;
    type Error = NextLevelError;

    fn run_with(&self, stop: &Stop, observe: &mut Observer<'_, Level>) -> Result<Level, NextLevelError> {
        let (mut target, mut alike) = (self.target, None);
        for attempt in 0..MAX_TRIES {
            if stop.is_due() || alike.is_some() && attempt >= TRIES_FOR_VARIETY {
                break;
            }
            let request = self.request(attempt, target);
            let generated =
                request.run_with(stop, &mut |progress| observe(Progress::at(progress.spent())))?;
            // A style may have no level as easy or as hard as the target. Its nearest is then a fair level,
            // because the rating is moved by a level's own difficulty.
            let nearest = generated.nearest().map(|nearest| Level {
                title: generated.pack.title.clone(),
                notes: String::new(),
                ..nearest.clone()
            });
            match generated.pack.levels().next().cloned().or(nearest) {
                Some(level) if self.previous.as_ref().is_some_and(|previous| are_alike(previous, &level)) => {
                    alike = alike.or(Some(level));
                }
                Some(level) => return Ok(level),
                None => target = (target + TARGET_RISE).min(100.0),
            }
        }
        alike.ok_or(NextLevelError::NotFound)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::generator::model::similarity::room_key;

    #[test]
    fn one_seed_gives_another_room_each_time_that_its_level_has_been_played() {
        let mut request = NextLevelRequest {
            target: 6.0,
            seed: 1,
            style: Style::Compact,
            played_rooms: Vec::new(),
            previous: None,
        };
        for _ in 0..5 {
            let level = request.run().unwrap();
            assert!(!request.played_rooms.contains(&room_key(&level.board)), "{}", level.board);
            assert_eq!(level.style, Some(Style::Compact));
            request.played_rooms.push(room_key(&level.board));
        }
    }

    #[test]
    fn a_level_like_the_previous_one_is_passed_over() {
        let request = NextLevelRequest {
            target: 18.0,
            seed: 2,
            style: Style::Mixed,
            played_rooms: Vec::new(),
            previous: None,
        };
        let first = request.run().unwrap();
        let second = NextLevelRequest { previous: Some(first.clone()), ..request }.run().unwrap();
        assert!(
            are_alike(&first, &first) && !are_alike(&first, &second),
            "{}\n{}",
            first.board,
            second.board
        );
    }
}
