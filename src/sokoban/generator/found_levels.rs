//! The levels that a method has found, and a tally of those that it had to reject. The tally decides whether
//! another pass is worth trying, and what the cause of a shortfall is.

use super::options::MAX_COUNT;
use super::request::Request;
use super::shortfall::ShortfallCause;
use crate::sokoban::difficulty::band::Band;
use crate::sokoban::model::level::Level;

/// A level that misses the band by less than this many points suggests that another try could hit it.
const NEAR_MISS: f64 = 6.0;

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
        band.admits(&rating)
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
