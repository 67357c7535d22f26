//! A player's rating for endless play, on the same scale as the difficulty of levels.
//!
//! As in the Elo system, it moves in proportion to how far a result is from the expected one. A result runs
//! from 0 for a skip to 1 for a solve without hints, and 0.75 is expected on a level at the player's own
//! rating.

use serde::{Deserialize, Serialize};

const INITIAL_RATING: f64 = 18.0;
/// The lowest and highest rating. A harder level could not be generated in the time that it takes to play
/// one.
const RANGE: (f64, f64) = (6.0, 80.0);
/// The difference in points that changes the odds of success by a factor of e.
const SPREAD: f64 = 8.0;
/// Elo's K, which is the most that one level can move the rating: for a new player, and after many levels.
const K_FACTOR: (f64, f64) = (32.0, 10.0);
/// What each hint takes off the result. A solve is always worth at least this much.
const HINT_COST: f64 = 0.25;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlayerRating {
    pub rating: f64,
    pub played: u32,
    pub solved: u32,
}

impl Default for PlayerRating {
    fn default() -> Self {
        Self { rating: INITIAL_RATING, played: 0, solved: 0 }
    }
}

impl PlayerRating {
    /// The difficulty of the level to play next.
    pub fn target(self) -> f64 {
        self.rating.clamp(RANGE.0, RANGE.1)
    }

    /// The rating after a level of this difficulty. `hints` is the number used to solve it, or `None` if it
    /// was skipped.
    pub fn after(self, difficulty: f64, hints: Option<u32>) -> Self {
        let expected = 1.0 / (1.0 + ((difficulty - self.target()) / SPREAD).exp() / 3.0);
        let result = hints.map_or(0.0, |hints| (1.0 - HINT_COST * f64::from(hints)).max(HINT_COST));
        let k_factor = K_FACTOR.1 + (K_FACTOR.0 - K_FACTOR.1) * 0.9_f64.powf(self.played.into());
        // A fall is limited to a third of K, so that one skip does not undo many solves.
        let change = (k_factor * (result - expected)).max(-k_factor / 3.0);
        let rating = Self { rating: self.target() + change, ..self }.target();
        Self {
            rating,
            played: self.played.saturating_add(1),
            solved: self.solved.saturating_add(hints.is_some().into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rating_settles_near_what_a_player_can_solve_and_hints_slow_it() {
        for ability in [12.0, 40.0, 65.0] {
            let play = |player: PlayerRating, _| {
                player.after(player.target(), (player.target() <= ability).then_some(0))
            };
            assert!(((0..40).fold(PlayerRating::default(), play).rating - ability).abs() < 5.0);
        }
        let ratings = [Some(0), Some(1), Some(2), None]
            .map(|hints| PlayerRating::default().after(INITIAL_RATING, hints).rating);
        assert!(ratings.is_sorted_by(|a, b| a > b) && ratings[0] > INITIAL_RATING);
    }
}
