//! The levels that a method has found, and a tally of those that it had to reject. The tally decides whether
//! another pass is worth trying, and what the cause of a shortfall is.

use super::model::similarity::room_key;
use super::nearest::{Miss, Nearest};
use super::options::MAX_COUNT;
use super::request::Request;
use super::shortfall::ShortfallCause;
use crate::sokoban::difficulty::band::Band;
use crate::sokoban::model::level::Level;

/// A level that misses the band by less than this many points suggests that another try could hit it.
const NEAR_MISS: f64 = 6.0;
/// Several misses are kept, since the nearest may turn out to have the room of a level in the pack.
const KEPT_MISSES: usize = 8;

#[derive(Default)]
pub struct FoundLevels {
    /// The levels that were accepted. A large set hands each one on instead, and leaves this empty.
    pub levels: Vec<Level>,
    /// The difficulty of accepted levels as the tree search proposed them.
    pub proposed_difficulties: Vec<f64>,
    /// How many levels were rejected for repeating an accepted one.
    pub repeats: usize,
    /// How many of `levels` were taken from `uncertain`.
    pub estimated: usize,
    /// Levels that only an estimate puts in the band. No more are kept than were asked for.
    uncertain: Vec<Level>,
    /// The rejected levels that came nearest to the band, with the nearest first.
    misses: Vec<(Miss, Level)>,
    hardest_too_easy: Option<f64>,
    easiest_too_hard: Option<f64>,
}

impl FoundLevels {
    /// Returns whether the level's difficulty is known to be in the request's band, and tallies it if not.
    pub fn check_difficulty(&mut self, request: &Request, level: &Level) -> bool {
        let Some(rating) = level.rating else { return false };
        let (difficulty, band) = (rating.difficulty, request.difficulty);
        if difficulty < band.low {
            self.hardest_too_easy =
                Some(self.hardest_too_easy.map_or(difficulty, |hardest| hardest.max(difficulty)));
        } else if difficulty > band.high {
            self.easiest_too_hard =
                Some(self.easiest_too_hard.map_or(difficulty, |easiest| easiest.min(difficulty)));
        }
        if band.contains(difficulty)
            && !band.admits(&rating)
            && self.uncertain.len() < request.count.min(MAX_COUNT)
        {
            self.uncertain.push(level.clone());
        }
        let Some(miss) = Miss::of(rating, band) else { return true };
        let place = self.misses.partition_point(|(kept, _)| kept.distance() <= miss.distance());
        if place < KEPT_MISSES {
            self.misses.insert(place, (miss, level.clone()));
            self.misses.truncate(KEPT_MISSES);
        }
        false
    }

    /// The rejected level that came nearest to the band, among those whose room is neither known nor in `levels`.
    pub fn nearest(&self, request: &Request) -> Option<Nearest> {
        let known_rooms = request.known_rooms();
        let is_new = |level: &Level| {
            let key = room_key(&level.board);
            !known_rooms.is_known(&level.board) && self.levels.iter().all(|held| room_key(&held.board) != key)
        };
        let (miss, level) = self.misses.iter().find(|(_, level)| is_new(level))?;
        Some(Nearest::new(level.clone(), *miss))
    }

    /// Makes up the count with levels that the solver could not finish rating. Such a level may be harder
    /// than its estimate by any amount, so this is done only for a band that ends at 100.
    pub fn fill_with_estimated(&mut self, request: &Request) {
        let missing = request.count - self.levels.len();
        if missing == 0 || request.difficulty.has_ceiling() {
            return;
        }
        let mut rooms = request.known_rooms();
        for level in &self.levels {
            rooms.insert(&level.board);
        }
        let distinct = self.uncertain.iter().filter(|level| rooms.insert(&level.board));
        let added: Vec<Level> = distinct.take(missing).cloned().collect();
        self.estimated = added.len();
        if !added.is_empty() {
            self.levels.extend(added);
            self.levels.sort_by(Level::cmp_difficulty);
        }
    }

    /// Whether any level was in the band or near it, so that another try could well succeed.
    pub fn came_close_to(&self, Band { low, high }: Band) -> bool {
        !self.levels.is_empty()
            || self.hardest_too_easy.is_some_and(|hardest| hardest > low - NEAR_MISS)
            || self.easiest_too_hard.is_some_and(|easiest| easiest < high + NEAR_MISS)
    }

    /// The likeliest reason why `missing` more levels in the band were not found.
    pub fn shortfall_cause(&self, band: Band, missing: usize) -> ShortfallCause {
        if self.repeats >= missing.max(1) {
            ShortfallCause::Repeats
        } else if self.uncertain.len() >= missing.max(1) {
            ShortfallCause::UnfinishedRatings
        } else if let Some(reached) = self.hardest_too_easy {
            ShortfallCause::TooEasy { reached, wanted: band.low }
        } else if let Some(reached) = self.easiest_too_hard {
            ShortfallCause::TooHard { reached, wanted: band.high }
        } else {
            ShortfallCause::NoneFound
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sokoban::difficulty::rating::Rating;
    use crate::sokoban::generator::nearest::MissKind;
    use crate::sokoban::testing::board;

    /// A corridor, whose length makes its room different from the others.
    fn rated(length: usize, difficulty: f64) -> Level {
        let wall = "#".repeat(length + 5);
        let level = Level::from(board(&format!("{wall}|#@${}.#|{wall}", " ".repeat(length))));
        let rating = Rating { difficulty, at_least: difficulty, nodes: 1, detour: 0, complete: true };
        Level { rating: Some(rating), ..level }
    }

    #[test]
    fn the_nearest_level_is_the_least_far_from_the_band_with_a_room_of_its_own() {
        let mut request = Request::new().difficulty(40.0..=50.0);
        let mut found = FoundLevels::default();
        assert!(found.check_difficulty(&request, &rated(9, 45.0)) && found.nearest(&request).is_none());
        let far = (0..2 * KEPT_MISSES).map(|index| rated(10, index as f64));
        for level in far.chain([rated(11, 37.0), rated(12, 51.0), rated(13, 38.0), rated(14, 90.0)]) {
            assert!(!found.check_difficulty(&request, &level));
        }
        let nearest = |found: &FoundLevels, request: &Request| {
            found.nearest(request).map(|nearest| (nearest.level.difficulty(), nearest.miss.kind))
        };
        assert_eq!(nearest(&found, &request), Some((Some(51.0), MissKind::TooHard)));
        found.levels.push(rated(12, 45.0));
        assert_eq!(nearest(&found, &request), Some((Some(38.0), MissKind::TooEasy)));
        request.played_rooms.push(room_key(&rated(13, 0.0).board));
        assert_eq!(nearest(&found, &request), Some((Some(37.0), MissKind::TooEasy)));
    }
}
