//! Finds, opens and saves Sokoban packs, whether they are in the library, in a file or in a level's ID.

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::{ContentKind, Store, StoreError};
use crate::input::{InputError, Source};
use crate::sokoban::Pack;
use crate::sokoban::formats::format::Format;
use crate::sokoban::formats::read::{PackReader, read_file, read_pack, read_pack_unchecked};
use crate::sokoban::formats::write::write_pack;
use crate::sokoban::formats::{json, level_id};

/// Where a pack comes from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PackId {
    Library(String),
    File(PathBuf),
    /// One level, by its ID.
    #[serde(rename = "code")]
    LevelId(String),
}

impl PackId {
    /// Stands for a pack that is in no file, such as pasted levels.
    pub fn unsaved() -> Self {
        Self::File(PathBuf::new())
    }

    /// The same pack under a name that can be stored, and that works from any folder. `None` for standard
    /// input, an unsaved pack, or a path that is not Unicode.
    pub fn lasting(&self) -> Option<Self> {
        match self {
            Self::Library(_) | Self::LevelId(_) => Some(self.clone()),
            Self::File(path) => fs::canonicalize(path)
                .ok()
                .filter(|path| path.is_file() && path.to_str().is_some())
                .map(Self::File),
        }
    }
}

impl fmt::Display for PackId {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Library(name) | Self::LevelId(name) => name.fmt(formatter),
            Self::File(path) => path.display().fmt(formatter),
        }
    }
}

impl Store {
    /// A file if `word` names one or is `-`, and otherwise a pack of the library or a level's ID.
    pub fn find_pack(&self, word: &Path) -> Result<PackId, StoreError> {
        let is_named = || {
            word.exists() || self.name_unless_file(ContentKind::Packs, word).is_ok_and(|name| name.is_some())
        };
        if let Some(level_id) = word.to_str().filter(|word| level_id::has_id_form(word) && !is_named()) {
            return Ok(PackId::LevelId(level_id.to_owned()));
        }
        Ok(self
            .name_unless_file(ContentKind::Packs, word)?
            .map_or_else(|| PackId::File(word.to_owned()), PackId::Library))
    }

    pub fn open_pack(&self, id: &PackId) -> Result<Pack, InputError> {
        self.open_pack_with(id, read_pack)
    }

    /// Opens a pack without checking its claims by search, for a caller that shows no ratings or that will
    /// search anyway. See `read_pack_unchecked`.
    pub fn open_pack_unchecked(&self, id: &PackId) -> Result<Pack, InputError> {
        self.open_pack_with(id, read_pack_unchecked)
    }

    fn open_pack_with(&self, id: &PackId, read: PackReader) -> Result<Pack, InputError> {
        match id {
            PackId::File(path) => read_file(path, read),
            PackId::LevelId(level_id) => read(&Source::embedded(level_id, level_id)),
            PackId::Library(name) => self.load_listed(ContentKind::Packs, name, json::VERSION, read),
        }
    }

    /// Saves a pack in the library under a new name, and returns that name.
    pub fn save_pack(&self, pack: &Pack) -> Result<String, StoreError> {
        self.save_new(ContentKind::Packs, &pack.title, &write_pack(pack, Format::Json))
    }
}
