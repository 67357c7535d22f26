//! The saved state of endless play: the player's rating and the level in progress.

use serde::{Deserialize, Serialize};

use super::{Store, StoreError};
use crate::input::InputError;
use crate::sokoban::Level;
use crate::sokoban::formats::json::LevelJson;
use crate::sokoban::play::player_rating::PlayerRating;

const FILE: &str = "endless.json";

#[derive(Default)]
pub struct EndlessGame {
    pub player: PlayerRating,
    /// The level that is in progress: neither solved nor skipped.
    pub level: Option<Level>,
    /// The number of hints used on that level.
    pub hints: u32,
}

#[derive(Serialize, Deserialize)]
struct StoredEndless {
    #[serde(rename = "standing")]
    player: PlayerRating,
    level: Option<LevelJson>,
    hints: u32,
}

impl Store {
    pub fn endless(&self) -> Result<EndlessGame, InputError> {
        let Some(StoredEndless { player, level, hints }) = self.load_versioned(FILE)? else {
            return Ok(EndlessGame::default());
        };
        Ok(EndlessGame { player, level: level.and_then(LevelJson::into_level), hints })
    }

    /// Saves the game, unless another running copy of the program has saved one with more levels played.
    pub fn save_endless(&self, game: &EndlessGame) -> Result<(), StoreError> {
        let new = StoredEndless {
            player: game.player,
            level: game.level.as_ref().map(LevelJson::of),
            hints: game.hints,
        };
        self.update_versioned(FILE, |old: Option<StoredEndless>| {
            old.filter(|old| old.player.played > game.player.played).unwrap_or(new)
        })
        .map(drop)
    }
}
