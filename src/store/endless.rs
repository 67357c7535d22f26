//! What the Sokoban screens keep besides progress: the endless game and the study's answers.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::files::{self, IfExists};
use super::{Store, StoreError};
use crate::input::{InputError, Source, json};
use crate::sokoban::Level;
use crate::sokoban::calibration::study::Answer;
use crate::sokoban::formats::json::LevelJson;
use crate::sokoban::play::player_rating::PlayerRating;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    content: T,
}

#[derive(Default)]
pub struct EndlessGame {
    pub rating: PlayerRating,
    /// The level that is neither solved nor skipped, and the hints taken on it.
    pub level: Option<Level>,
    pub hints: u32,
}

#[derive(Serialize, Deserialize)]
struct StoredEndless {
    #[serde(rename = "standing")]
    rating: PlayerRating,
    level: Option<LevelJson>,
    hints: u32,
}

#[derive(Default, Serialize, Deserialize)]
struct StoredStudy {
    answers: Vec<Answer>,
}

impl Store {
    pub(super) fn load_versioned<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, InputError> {
        let parse = |source: &Source| {
            json::parse_versioned::<Versioned<T>>(source, VERSION).map(|stored| stored.content)
        };
        files::load(&self.progress_folder().join(name), VERSION, parse)
    }

    /// Under the lock, and from what is on disk now. A newer or damaged file is never overwritten.
    fn update_versioned<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        change: impl FnOnce(Option<T>) -> T,
    ) -> Result<T, StoreError> {
        let _lock = files::lock(&self.progress_folder())?;
        let content = change(self.load_versioned(name)?);
        self.write_versioned(name, &content).map(|()| content)
    }

    /// The caller holds the lock.
    pub(super) fn write_versioned(&self, name: &str, content: &impl Serialize) -> Result<(), StoreError> {
        let text = json::to_text(&Versioned { version: VERSION, content });
        files::write_atomically(&self.progress_folder().join(name), &text, IfExists::Replace)
    }

    pub fn endless(&self) -> Result<EndlessGame, InputError> {
        let Some(StoredEndless { rating, level, hints }) = self.load_versioned("endless.json")? else {
            return Ok(EndlessGame::default());
        };
        Ok(EndlessGame { rating, level: level.and_then(LevelJson::into_level), hints })
    }

    /// Of two running copies, the one that has played more has the rating.
    pub fn save_endless(&self, game: &EndlessGame) -> Result<(), StoreError> {
        let new = StoredEndless {
            rating: game.rating,
            level: game.level.as_ref().map(LevelJson::of),
            hints: game.hints,
        };
        self.update_versioned("endless.json", |old: Option<StoredEndless>| {
            old.filter(|old| old.rating.played > game.rating.played).unwrap_or(new)
        })
        .map(drop)
    }

    pub fn answers(&self) -> Result<Vec<Answer>, InputError> {
        Ok(self.load_versioned::<StoredStudy>("study.json")?.unwrap_or_default().answers)
    }

    /// Returns all the answers, those of other running copies too.
    pub fn add_answer(&self, answer: Answer) -> Result<Vec<Answer>, StoreError> {
        let add = |old: Option<StoredStudy>| StoredStudy {
            answers: [old.unwrap_or_default().answers, vec![answer]].concat(),
        };
        self.update_versioned("study.json", add).map(|study| study.answers)
    }
}
