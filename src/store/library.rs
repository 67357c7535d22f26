//! The library: the built-in packs, and a JSON file for each pack that was saved.

use std::fmt;
use std::fs;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::files::{self, IfExists};
use super::{Store, StoreError};
use crate::input::{InputError, MAX_FILE_BYTES, Source, nearest};
use crate::sokoban::Pack;
use crate::sokoban::format::{self, Format, json};

const BUILT_IN: [(&str, &str); 3] = [
    ("seedlings", include_str!("../../levels/seedlings.json")),
    ("thicket", include_str!("../../levels/thicket.json")),
    ("old-growth", include_str!("../../levels/old-growth.json")),
];
const LONGEST_NAME: usize = 40;

/// Where a pack comes from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum PackId {
    Library(String),
    File(PathBuf),
}

impl PackId {
    /// The pack that a first launch opens.
    pub fn gentlest() -> Self {
        Self::Library(BUILT_IN[0].0.to_owned())
    }

    /// The same pack, named so that it can be stored and found from any folder. Standard input
    /// and a path that is not Unicode have no such name.
    pub fn lasting(&self) -> Option<Self> {
        match self {
            Self::Library(_) => Some(self.clone()),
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
            Self::Library(name) => name.fmt(formatter),
            Self::File(path) => path.display().fmt(formatter),
        }
    }
}

pub struct Listing {
    pub name: String,
    pub built_in: bool,
}

fn built_in(name: &str) -> Option<&'static str> {
    BUILT_IN.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}

/// A title as a name that is safe in any file system and any shell.
fn slug(title: &str) -> String {
    let lower = title.to_lowercase();
    let words: Vec<&str> =
        lower.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "pack".to_owned() } else { words.join("-").chars().take(LONGEST_NAME).collect() }
}

impl Store {
    fn library_folder(&self) -> PathBuf {
        self.data.join("library").join("sokoban")
    }

    fn library_file(&self, name: &str) -> PathBuf {
        self.library_folder().join(format!("{name}.json"))
    }

    /// The built-in packs from gentle to expert, then the saved ones, the newest first.
    pub fn listings(&self) -> Vec<Listing> {
        let entries = fs::read_dir(self.library_folder()).into_iter().flatten().flatten();
        let mut saved: Vec<_> = entries
            .filter_map(|entry| {
                let name = entry.file_name().to_str()?.strip_suffix(".json")?.to_owned();
                Some((std::cmp::Reverse(entry.metadata().ok()?.modified().ok()), name))
            })
            .collect();
        saved.sort();
        let built_in = BUILT_IN.iter().map(|(name, _)| Listing { name: (*name).to_owned(), built_in: true });
        built_in.chain(saved.into_iter().map(|(_, name)| Listing { name, built_in: false })).collect()
    }

    /// The library's own spelling of `name`. Only a listed name ever becomes a path.
    pub fn library_name(&self, name: &str) -> Result<String, StoreError> {
        let names: Vec<String> = self.listings().into_iter().map(|listing| listing.name).collect();
        names.iter().find(|known| known.to_lowercase() == name.to_lowercase()).cloned().ok_or_else(|| {
            let hint = nearest(name, names.iter().map(String::as_str)).map_or_else(
                || "`treewright library` lists the names".to_owned(),
                |near| format!("did you mean {near}?"),
            );
            StoreError::Name(format!(
                "{name}: there is no such file, and no such pack in the library; {hint}"
            ))
        })
    }

    /// A file if `word` names one or is `-`, and otherwise a pack of the library.
    pub fn find_pack(&self, word: &Path) -> Result<PackId, StoreError> {
        let in_library = self.library_name(&word.to_string_lossy());
        if word == Path::new("-") || word.is_file() || word.exists() && in_library.is_err() {
            return Ok(PackId::File(word.to_owned()));
        }
        in_library.map(PackId::Library)
    }

    pub fn open_pack(&self, id: &PackId) -> Result<Pack, InputError> {
        let name = match id {
            PackId::File(path) => return format::read(&Source::read(path)?),
            PackId::Library(name) => name,
        };
        if let Some(text) = built_in(name) {
            return format::read(&Source::embedded(name, text));
        }
        files::load(&self.library_file(name), json::VERSION, format::read)?
            .ok_or_else(|| InputError::new(name, None, "it is no longer in the library"))
    }

    /// Saves under a name made from the title, and returns that name. Nothing is overwritten.
    pub fn save_pack(&self, pack: &Pack) -> Result<String, StoreError> {
        let text = format::write(pack, Format::Json);
        if text.len() as u64 > MAX_FILE_BYTES {
            return Err(StoreError::Name(format!(
                "{}: it is too large for the library; split it",
                pack.title
            )));
        }
        let _lock = files::lock(&self.library_folder())?;
        let stem = slug(&pack.title);
        let is_free = |name: &String| built_in(name).is_none() && !self.library_file(name).exists();
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        let name = [stem.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        files::write_atomically(&self.library_file(&name), &text, IfExists::Fail)?;
        Ok(name)
    }

    /// Progress on its levels stays, since that is kept by content.
    pub fn remove_pack(&self, name: &str) -> Result<(), StoreError> {
        let name = self.library_name(name)?;
        if built_in(&name).is_some() {
            return Err(StoreError::Name(format!("{name} is built in, and cannot be removed")));
        }
        let path = self.library_file(&name);
        fs::remove_file(&path).map_err(files::write_error(&path))
    }
}
