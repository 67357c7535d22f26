//! The level editor's drafts, and saving a draft as a level of a pack.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::files::{self, IfExists};
use super::{ContentKind, PackId, Store, StoreError};
use crate::input::{InputError, Source, single_line, stem};
use crate::sokoban::formats::format::Format;
use crate::sokoban::formats::omissions::{Omission, left_out};
use crate::sokoban::formats::read::read_pack;
use crate::sokoban::formats::write::write_pack;
use crate::sokoban::model::pack::PackEntry;
use crate::sokoban::play::editor_board::EditorBoard;
use crate::sokoban::{Level, Pack, Solution};

const FILE: &str = "draft.json";
const MY_LEVELS: (&str, &str) = ("my-levels", "My levels");

impl PackId {
    /// The pack in the library that the editor saves to, unless it was opened on a file.
    pub fn my_levels() -> Self {
        Self::Library(MY_LEVELS.0.to_owned())
    }
}

/// The pack that the editor saves to. It displays as that pack's title or file name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum SaveTarget {
    /// The pack `PackId::my_levels`.
    #[default]
    Library,
    File {
        path: PathBuf,
        /// The index of the level that is being edited, which tells it apart from other levels with the same
        /// board. `None` for a new level.
        index: Option<usize>,
    },
}

impl fmt::Display for SaveTarget {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Library => MY_LEVELS.1.fmt(formatter),
            Self::File { path, .. } => {
                single_line(&path.file_name().unwrap_or_default().to_string_lossy()).fmt(formatter)
            }
        }
    }
}

/// What `Store::save_level` did.
pub struct SavedLevel {
    /// The level's place in its pack, counted from 1.
    pub number: usize,
    /// Whether the level still has solutions or snapshots that were made for its earlier board.
    pub keeps_old_snapshots: bool,
    /// The copy of the file as it was, if this save made one.
    pub backup: Option<PathBuf>,
}

#[derive(Debug, thiserror::Error)]
pub enum SaveLevelError {
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error("{target} cannot be rewritten in its format without losing part of it")]
    WouldLose { target: SaveTarget, omissions: Vec<Omission> },
}

/// A level in the editor, which need not be valid.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Draft {
    pub board: Vec<String>,
    /// Which squares are locked. They belong to the draft alone, and are not saved with its level.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub locks: Vec<String>,
    #[serde(default)]
    pub title: String,
    #[serde(default, rename = "bench")]
    pub target: SaveTarget,
    /// The board of the saved level that the next save replaces. The level is found by its board, so that it
    /// is still found if it has moved within the pack, and is left alone if another program has changed it.
    #[serde(default)]
    replaces: Option<Vec<String>>,
    /// The solution that the editor saved with that level. It is dropped when the board changes, unlike
    /// solutions that a person added.
    #[serde(default)]
    solution: Option<String>,
}

/// The rows without any blank margin, so that boards which differ only in the space around them compare as
/// equal.
fn trimmed(rows: &[String]) -> Vec<String> {
    let rows = EditorBoard::from_rows(rows).rows();
    let margin = rows.iter().filter_map(|row| row.find(|symbol| symbol != ' ')).min().unwrap_or(0);
    let rows: Vec<&str> = rows.iter().map(|row| row.get(margin..).unwrap_or_default()).collect();
    rows.join("\n").trim_matches('\n').lines().map(str::to_owned).collect()
}

fn rows_of(entry: &PackEntry) -> Vec<String> {
    trimmed(&entry.as_ref().map_or_else(|invalid| invalid.rows.clone(), |level| level.board.rows()))
}

impl Draft {
    /// A new draft for the same pack.
    pub fn another(&self) -> Self {
        let mut target = self.target.clone();
        if let SaveTarget::File { index, .. } = &mut target {
            *index = None;
        }
        Self { board: EditorBoard::starter_room().rows(), target, ..Self::default() }
    }

    pub fn editor_board(&self) -> EditorBoard {
        EditorBoard::from_rows(&self.board).with_lock_rows(&self.locks)
    }

    /// Whether the draft holds nothing that its pack does not.
    fn is_only_a_bookmark(&self) -> bool {
        self.is_saved() && self.locks.is_empty()
    }

    pub fn has_board(&self, rows: &[String]) -> bool {
        trimmed(&self.board) == trimmed(rows)
    }

    /// Whether the draft's board is the one that is saved in its pack.
    pub fn is_saved(&self) -> bool {
        self.replaces.as_ref().is_some_and(|rows| self.has_board(rows))
    }

    /// The index of the level that the draft replaces, or else of one that has the draft's board already.
    fn index_in(&self, pack: &Pack) -> Option<usize> {
        let hint = if let SaveTarget::File { index, .. } = self.target { index } else { None };
        self.replaces.iter().chain([&self.board]).map(|rows| trimmed(rows)).find_map(|rows| {
            let mut indices = hint.into_iter().chain(0..pack.entries.len());
            indices.find(|&level_index| {
                pack.entries.get(level_index).is_some_and(|entry| rows_of(entry) == rows)
            })
        })
    }

    /// The `stored` level with the board, solution and rating of `edited`. Also returns how many snapshots it
    /// keeps that were made for a different board. Only the editor's own solution of the old board is
    /// dropped.
    fn revised(&self, stored: &PackEntry, edited: Level) -> (Level, usize) {
        let (title, author, notes, mut snapshots, other_fields) = match stored.clone() {
            Ok(mut level) if level.board == edited.board => {
                edited.solution.into_iter().for_each(|solution| level.offer_solution(solution));
                level.optimal |= edited.optimal;
                level.rating = level.rating.or(edited.rating);
                return (level, 0);
            }
            Ok(level) => {
                let snapshots = level.snapshots_and_solution();
                (level.title, level.author, level.notes, snapshots, level.other_fields)
            }
            Err(invalid) => {
                (invalid.title, invalid.author, invalid.notes, invalid.snapshots, invalid.other_fields)
            }
        };
        snapshots
            .retain(|snapshot| Some(&snapshot.moves) != self.solution.as_ref() || !snapshot.notes.is_empty());
        let kept = snapshots.len();
        (Level { title, author, notes, snapshots, other_fields, ..edited }, kept)
    }
}

/// The file of drafts. The first draft's fields are at the top level, so that a file with a single bare draft
/// can be read too.
#[derive(Serialize, Deserialize)]
struct StoredDrafts {
    #[serde(flatten)]
    first: Draft,
    #[serde(default)]
    others: Vec<Draft>,
}

impl Store {
    /// All the stored drafts, with the one that was changed last first.
    pub fn drafts(&self) -> Result<Vec<Draft>, InputError> {
        let stored = self.load_versioned::<StoredDrafts>(FILE)?;
        Ok(stored.map(|stored| [vec![stored.first], stored.others].concat()).unwrap_or_default())
    }

    /// Removes `old` and stores `new`. Only a draft equal to `old` is removed, so if two running copies of
    /// the program change the same draft, both versions are kept.
    pub fn replace_draft(&self, old: Option<&Draft>, new: Option<&Draft>) -> Result<(), StoreError> {
        let _lock = files::lock(&self.progress_folder())?;
        // JSON cannot hold a path that is not Unicode, so such a draft is stored with My levels as its
        // target.
        let storable = |draft: &Draft| match &draft.target {
            SaveTarget::File { path, .. } if path.to_str().is_none() => {
                Draft { board: draft.board.clone(), locks: draft.locks.clone(), ..Draft::default() }
            }
            _ => draft.clone(),
        };
        let (old, new) = (old.map(storable), new.map(storable));
        let mut others = self.drafts()?;
        others.retain(|draft| Some(draft) != old.as_ref() && Some(draft) != new.as_ref());
        // A draft that is saved in its pack and has no locks only records where the editor left off, so a
        // later saved draft takes its place.
        others.retain(|draft| !(draft.is_only_a_bookmark() && new.as_ref().is_some_and(Draft::is_saved)));
        match new.or_else(|| (!others.is_empty()).then(|| others.remove(0))) {
            Some(first) => self.write_versioned(FILE, &StoredDrafts { first, others }),
            None => files::remove(&self.progress_folder().join(FILE)),
        }
    }

    /// Makes a draft of a board. If the board is a level of the target pack, saving the draft will replace
    /// that level.
    pub fn draft_of(&self, board: Vec<String>, title: String, mut target: SaveTarget) -> Draft {
        let is_in_pack = match &mut target {
            SaveTarget::File { path, index } => {
                *path = std::path::absolute(&path).unwrap_or_else(|_| path.clone());
                index.is_some()
            }
            SaveTarget::Library => self
                .read_target(&SaveTarget::Library)
                .is_ok_and(|(_, pack)| pack.entries.iter().any(|entry| rows_of(entry) == trimmed(&board))),
        };
        Draft { replaces: is_in_pack.then(|| board.clone()), board, title, target, ..Draft::default() }
    }

    /// The target's file and its pack, which is empty if the file does not exist yet.
    fn read_target(&self, target: &SaveTarget) -> Result<(PathBuf, Pack), InputError> {
        let (path, title) = match target {
            SaveTarget::Library => {
                (self.library_file(ContentKind::Packs, MY_LEVELS.0), MY_LEVELS.1.to_owned())
            }
            SaveTarget::File { path, .. } => {
                (path.clone(), path.file_stem().unwrap_or_default().to_string_lossy().into_owned())
            }
        };
        let pack =
            if path.exists() { read_pack(&Source::read(&path)?)? } else { Pack { title, ..Pack::default() } };
        Ok((path, pack))
    }

    /// Saves `level`, which has the draft's board, in the draft's target pack. A file outside the library is
    /// copied before it is first overwritten, and `is_backed_up` records that this is done.
    pub fn save_level(
        &self,
        draft: &mut Draft,
        level: Level,
        is_backed_up: &mut bool,
    ) -> Result<SavedLevel, SaveLevelError> {
        let is_file = draft.target != SaveTarget::Library;
        let _lock = (!is_file).then(|| files::lock(&self.library_folder(ContentKind::Packs))).transpose()?;
        let (path, mut pack) = self.read_target(&draft.target).map_err(StoreError::from)?;
        let format = Format::of_path(&path).unwrap_or(Format::Sok);
        let omissions = left_out(&pack, format, &stem(&path.to_string_lossy()));
        if !omissions.is_empty() {
            return Err(SaveLevelError::WouldLose { target: draft.target.clone(), omissions });
        }
        let level_index = draft.index_in(&pack).unwrap_or(pack.entries.len());
        let solution = level.solution.as_ref().map(Solution::to_string);
        let (level, kept) = match pack.entries.get(level_index) {
            Some(stored) => draft.revised(stored, level),
            None if draft.title.is_empty() => {
                (Level { title: format!("Level {}", level_index + 1), ..level }, 0)
            }
            None => (Level { title: draft.title.clone(), ..level }, 0),
        };
        pack.entries.splice(level_index..pack.entries.len().min(level_index + 1), [Ok(level)]);
        let backup = (is_file && !*is_backed_up && path.exists()).then(|| back_up(&path)).transpose()?;
        let text = write_pack(&pack, format);
        files::write_atomically(&path, &text, IfExists::Replace)?;
        (*is_backed_up, draft.replaces) = (true, Some(draft.board.clone()));
        draft.solution = solution.or(draft.solution.take());
        if let SaveTarget::File { index, .. } = &mut draft.target {
            *index = Some(level_index);
        }
        Ok(SavedLevel { number: level_index + 1, keeps_old_snapshots: kept > 0, backup })
    }

    /// An unsaved draft of the same level of the same pack, from an earlier run.
    pub fn earlier_draft(&self, draft: &Draft) -> Result<Option<Draft>, InputError> {
        let original = |draft: &Draft| draft.replaces.as_deref().map(trimmed);
        let is_of_a_level = draft.replaces.is_some() || draft.target != SaveTarget::Library;
        let is_same = |other: &Draft| other.target == draft.target && original(other) == original(draft);
        let same: Vec<Draft> = self.drafts()?.into_iter().filter(|it| is_of_a_level && is_same(it)).collect();
        Ok(same.into_iter().min_by_key(Draft::is_saved))
    }
}

/// Copies a file to the first unused name of the form `levels.sok.1.bak`.
fn back_up(path: &Path) -> Result<PathBuf, StoreError> {
    let copy = files::first_unused(|number| format!("{}.{number}.bak", path.display()).into());
    std::fs::copy(path, &copy).map_err(files::write_error(&copy)).map(|_| copy)
}
