//! The folder of Sokoban progress, and the small versioned JSON files in it that hold the drafts, the endless
//! game with its played rooms, and the study's answers.

use std::path::PathBuf;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::files::{self, IfExists};
use super::{Store, StoreError};
use crate::input::{InputError, Source, json};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    content: T,
}

impl Store {
    pub(super) fn progress_folder(&self) -> PathBuf {
        self.data.join("progress").join("sokoban")
    }

    /// `None` if the file does not exist.
    pub(super) fn load_versioned<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, InputError> {
        let parse = |source: &Source| {
            json::parse_versioned::<Versioned<T>>(source, VERSION).map(|stored| stored.content)
        };
        files::load(&self.progress_folder().join(name), VERSION, parse)
    }

    /// Locks the folder, reads the file, and writes what `change` makes of it. A damaged file, or one of a
    /// newer version, is never overwritten.
    pub(super) fn update_versioned<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        change: impl FnOnce(Option<T>) -> T,
    ) -> Result<T, StoreError> {
        let _lock = files::lock(&self.progress_folder())?;
        let content = change(self.load_versioned(name)?);
        self.write_versioned(name, &content).map(|()| content)
    }

    /// Replaces the file. The caller must hold the lock on the progress folder.
    pub(super) fn write_versioned(&self, name: &str, content: &impl Serialize) -> Result<(), StoreError> {
        let text = json::to_text(&Versioned { version: VERSION, content });
        files::write_atomically(&self.progress_folder().join(name), &text, IfExists::Replace)
    }
}
