//! The library: a folder for each kind of content, and a file for each thing saved. A name is
//! unique across all kinds.

use std::fs;
use std::path::{Path, PathBuf};

use super::error::NotInLibrary;
use super::files::{self, IfExists};
use super::kind::ContentKind;
use super::{Store, StoreError};
use crate::input::{InputError, MAX_FILE_BYTES, Source, nearest};

const MAX_NAME_LENGTH: usize = 40;
/// A later release may build in something under a name that the user had already saved. The user's is then listed
/// with this ending, which `slug` never makes.
const DISPLACED: &str = "_saved";

/// One entry of the library.
#[derive(Clone)]
pub struct Listing {
    pub kind: ContentKind,
    pub name: String,
    pub built_in: bool,
}

/// A title as a name that is safe in any file system and any shell.
fn slug(title: &str) -> String {
    let lower = title.to_lowercase().replace('\'', "");
    let words: Vec<&str> =
        lower.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() {
        "untitled".to_owned()
    } else {
        words.join("-").chars().take(MAX_NAME_LENGTH).collect()
    }
}

impl Store {
    pub(super) fn library_folder(&self, kind: ContentKind) -> PathBuf {
        self.data.join("library").join(kind.name())
    }

    pub(super) fn library_file(&self, kind: ContentKind, name: &str) -> PathBuf {
        let name = name.strip_suffix(DISPLACED).filter(|stem| kind.is_built_in(stem)).unwrap_or(name);
        self.library_folder(kind).join(format!("{name}.{}", kind.extension()))
    }

    /// What is built in, then what was saved, the newest first.
    pub fn listings(&self, kind: ContentKind) -> Vec<Listing> {
        let entries = fs::read_dir(self.library_folder(kind)).into_iter().flatten().flatten();
        let mut saved: Vec<_> = entries
            .filter_map(|entry| {
                let name =
                    entry.file_name().to_str()?.strip_suffix(kind.extension())?.strip_suffix('.')?.to_owned();
                let name = if kind.is_built_in(&name) { name + DISPLACED } else { name };
                Some((std::cmp::Reverse(entry.metadata().ok()?.modified().ok()), name))
            })
            .collect();
        saved.sort();
        let built_in = kind.built_in().iter().map(|(name, _)| Listing {
            kind,
            name: (*name).to_owned(),
            built_in: true,
        });
        built_in.chain(saved.into_iter().map(|(_, name)| Listing { kind, name, built_in: false })).collect()
    }

    /// Finds `name` in any letter case. A path is only ever built from a name that was listed, so `../x` can
    /// reach nothing outside the library.
    pub fn listing(&self, kinds: &[ContentKind], name: &str) -> Result<Listing, StoreError> {
        let listings: Vec<Listing> = kinds.iter().flat_map(|&kind| self.listings(kind)).collect();
        let found = listings.iter().find(|known| known.name.to_lowercase() == name.to_lowercase());
        found.cloned().ok_or_else(|| {
            StoreError::NotInLibrary(NotInLibrary {
                name: name.to_owned(),
                kind: if let [kind] = kinds { Some(*kind) } else { None },
                is_file: Path::new(name).exists(),
                nearest: nearest(name, listings.iter().map(|listing| listing.name.as_str()))
                    .map(str::to_owned),
            })
        })
    }

    /// The library's name for `word`, or `None` if it is a file or `-`.
    pub(super) fn name_unless_file(
        &self,
        kind: ContentKind,
        word: &Path,
    ) -> Result<Option<String>, StoreError> {
        let listed = self.listing(&[kind], &word.to_string_lossy());
        let is_file = word == Path::new("-") || word.is_file() || word.exists() && listed.is_err();
        if is_file { Ok(None) } else { listed.map(|listing| Some(listing.name)) }
    }

    pub(super) fn load_listed<T>(
        &self,
        kind: ContentKind,
        name: &str,
        newest: u32,
        parse: fn(&Source) -> Result<T, InputError>,
    ) -> Result<T, InputError> {
        if let Some(source) = kind.built_in_source(name) {
            return parse(&source);
        }
        files::load(&self.library_file(kind, name), newest, parse)?
            .ok_or_else(|| InputError::new(name, None, "it is no longer in the library"))
    }

    /// Saves under a name made from the title, and returns that name. Nothing is overwritten.
    pub fn save_new(&self, kind: ContentKind, title: &str, text: &str) -> Result<String, StoreError> {
        if text.len() as u64 > MAX_FILE_BYTES {
            return Err(StoreError::TooLarge { title: title.to_owned() });
        }
        let _lock = files::lock(&self.library_folder(kind))?;
        let stem = slug(title);
        let is_free = |name: &String| {
            ContentKind::ALL
                .iter()
                .all(|&kind| !kind.is_built_in(name) && !self.library_file(kind, name).exists())
        };
        let numbered = (2..).map(|number| format!("{stem}-{number}"));
        let name = [stem.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        files::write_atomically(&self.library_file(kind, &name), text, IfExists::Fail)?;
        Ok(name)
    }

    /// Progress on a pack's levels stays, since that is kept by content.
    pub fn remove(&self, name: &str) -> Result<(), StoreError> {
        let Listing { kind, name, built_in } = self.listing(&ContentKind::ALL, name)?;
        if built_in {
            return Err(StoreError::BuiltIn { name });
        }
        files::remove(&self.library_file(kind, &name))
    }
}
