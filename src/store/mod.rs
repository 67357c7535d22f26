//! Everything kept on disk: settings, the library of saved content, and progress.

mod allocations;
mod drafts;
mod endless;
mod error;
pub mod files;
mod games;
mod kind;
mod library;
mod pack_order;
mod packs;
mod patrols;
mod played_rooms;
mod progress;
mod progress_files;
mod settings;
mod stories;
mod study_answers;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};

pub use drafts::{Draft, SaveLevelError, SaveTarget, SavedLevel};
pub use endless::EndlessGame;
pub use error::{OpenError, StoreError};
pub use games::{GameOrDomain, GameSlot, GameSummary, StoredGame};
pub use kind::ContentKind;
pub use library::Listing;
pub use packs::PackId;
pub use progress::{LevelProgress, RecentLevel};
pub use settings::{DEFAULT_SETTINGS, DisplaySettings, Settings, ThemeName};

/// The folders of one user. Each file of this module adds the methods for one kind of stored thing.
#[derive(Clone, Debug)]
pub struct Store {
    data: PathBuf,
    settings_file: PathBuf,
}

const SETTINGS_FILE: &str = "config.toml";

impl Store {
    /// The platform's folders, or `TREEWRIGHT_HOME`. Nothing is created until something is saved.
    pub fn locate() -> Result<Self, StoreError> {
        if let Some(home) = std::env::var_os("TREEWRIGHT_HOME").filter(|home| !home.is_empty()) {
            return Ok(Self::at(Path::new(&home)));
        }
        let folders = directories::ProjectDirs::from("", "", "treewright").ok_or(StoreError::NoHome)?;
        Ok(Self {
            data: folders.data_dir().to_owned(),
            settings_file: folders.config_dir().join(SETTINGS_FILE),
        })
    }

    pub fn at(home: &Path) -> Self {
        Self { data: home.to_owned(), settings_file: home.join(SETTINGS_FILE) }
    }

    pub fn data_folder(&self) -> &Path {
        &self.data
    }

    pub fn settings_file(&self) -> &Path {
        &self.settings_file
    }
}
