//! What the Sokoban screens keep besides progress: the endless game, the study's answers, and the
//! editor's draft and levels.

use std::fmt;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::files::{self, IfExists};
use super::{Shelf, Store, StoreError};
use crate::input::{InputError, Source, json};
use crate::sokoban::format::json::LevelRecord;
use crate::sokoban::format::{self, Format};
use crate::sokoban::study::Answer;
use crate::sokoban::{Entry, Level, Pack, Sketch, Standing, symmetry};

const VERSION: u32 = 1;
const OWN_PACK: (&str, &str) = ("my-levels", "My levels");

#[derive(Serialize, Deserialize)]
struct Versioned<T> {
    version: u32,
    #[serde(flatten)]
    content: T,
}

#[derive(Default)]
pub struct EndlessGame {
    pub standing: Standing,
    /// The level that is neither solved nor skipped, and the hints taken on it.
    pub level: Option<Level>,
    pub hints: u32,
}

#[derive(Serialize, Deserialize)]
struct StoredEndless {
    standing: Standing,
    level: Option<LevelRecord>,
    hints: u32,
}

#[derive(Default, Serialize, Deserialize)]
struct StoredStudy {
    answers: Vec<Answer>,
}

#[derive(Serialize, Deserialize)]
struct StoredDraft {
    board: Vec<String>,
}

/// Where the editor saves.
pub enum Workbench {
    Library,
    File {
        path: PathBuf,
        /// The level that is being edited. `None` adds one.
        index: Option<usize>,
        is_backed_up: bool,
    },
}

impl Workbench {
    pub fn begin_another(&mut self) {
        if let Self::File { index, .. } = self {
            *index = None;
        }
    }
}

impl fmt::Display for Workbench {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Library => OWN_PACK.1.fmt(formatter),
            Self::File { path, .. } => crate::input::single_line(&path.display().to_string()).fmt(formatter),
        }
    }
}

/// Replaces the level at `index`, or adds one unless the pack has it. Returns its place.
fn put(pack: &mut Pack, index: Option<usize>, level: Level) -> usize {
    let key = symmetry::puzzle_key(&level.board);
    let is_same = |entry: &Entry| entry.as_ref().is_ok_and(|held| symmetry::puzzle_key(&held.board) == key);
    let index = index
        .filter(|&index| index < pack.entries.len())
        .or_else(|| pack.entries.iter().position(is_same))
        .unwrap_or(pack.entries.len());
    let held = pack.entries.get(index).and_then(|entry| entry.as_ref().ok());
    let title = held
        .map(|held| held.title.clone())
        .or(Some(level.title.clone()).filter(|title| !title.is_empty()))
        .unwrap_or_else(|| format!("Level {}", index + 1));
    let (author, notes) =
        held.map_or_else(Default::default, |held| (held.author.clone(), held.notes.clone()));
    pack.entries
        .splice(index..pack.entries.len().min(index + 1), [Ok(Level { title, author, notes, ..level })]);
    index
}

impl Store {
    fn load_own<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, InputError> {
        let parse = |source: &Source| {
            json::parse_versioned::<Versioned<T>>(source, VERSION).map(|stored| stored.content)
        };
        files::load(&self.progress_folder().join(name), VERSION, parse)
    }

    /// Under the lock, and from what is on disk now. A newer or damaged file is never overwritten.
    fn update_own<T: Serialize + DeserializeOwned>(
        &self,
        name: &str,
        change: impl FnOnce(Option<T>) -> T,
    ) -> Result<T, StoreError> {
        let _lock = files::lock(&self.progress_folder())?;
        let stored = Versioned { version: VERSION, content: change(self.load_own(name)?) };
        files::write_atomically(
            &self.progress_folder().join(name),
            &json::to_text(&stored),
            IfExists::Replace,
        )
        .map(|()| stored.content)
    }

    pub fn endless(&self) -> Result<EndlessGame, InputError> {
        let Some(StoredEndless { standing, level, hints }) = self.load_own("endless.json")? else {
            return Ok(EndlessGame::default());
        };
        Ok(EndlessGame { standing, level: level.and_then(LevelRecord::into_level), hints })
    }

    /// Of two running copies, the one that has played more has the rating.
    pub fn save_endless(&self, game: &EndlessGame) -> Result<(), StoreError> {
        let new = StoredEndless {
            standing: game.standing,
            level: game.level.as_ref().map(LevelRecord::of),
            hints: game.hints,
        };
        self.update_own("endless.json", |old: Option<StoredEndless>| {
            old.filter(|old| old.standing.played > game.standing.played).unwrap_or(new)
        })
        .map(drop)
    }

    pub fn answers(&self) -> Result<Vec<Answer>, InputError> {
        Ok(self.load_own::<StoredStudy>("study.json")?.unwrap_or_default().answers)
    }

    /// Returns all the answers, those of other running copies too.
    pub fn add_answer(&self, answer: Answer) -> Result<Vec<Answer>, StoreError> {
        let add = |old: Option<StoredStudy>| StoredStudy {
            answers: [old.unwrap_or_default().answers, vec![answer]].concat(),
        };
        self.update_own("study.json", add).map(|study| study.answers)
    }

    pub fn draft(&self) -> Result<Option<Sketch>, InputError> {
        Ok(self.load_own("draft.json")?.map(|StoredDraft { board }| Sketch::of_rows(&board)))
    }

    pub fn save_draft(&self, sketch: &Sketch) -> Result<(), StoreError> {
        self.update_own("draft.json", |_| StoredDraft { board: sketch.rows() }).map(drop)
    }

    /// Returns a sentence that says where it went.
    pub fn keep_level(&self, bench: &mut Workbench, level: Level) -> Result<String, StoreError> {
        let own = self.library_file(Shelf::Packs, OWN_PACK.0);
        let (path, index, _lock) = match bench {
            Workbench::Library => (&own, None, Some(files::lock(files::folder_of(&own))?)),
            Workbench::File { path, index, .. } => (&*path, *index, None),
        };
        let title = if *path == own {
            OWN_PACK.1.into()
        } else {
            path.file_stem().unwrap_or_default().to_string_lossy()
        };
        let mut pack = if path.exists() {
            format::read(&Source::read(path)?)?
        } else {
            Pack { title: title.into_owned(), ..Pack::default() }
        };
        let place = put(&mut pack, index, level);
        if let Some(fault) = pack.errors().next() {
            return Err(StoreError::Name(format!("{fault}; saving would lose that level, so mend it first")));
        }
        let (path, mut note) = (path.clone(), String::new());
        if let Workbench::File { index, is_backed_up, .. } = bench {
            if !*is_backed_up && path.exists() {
                note = format!(" The file as it was is in {}.", back_up(&path)?.display());
            }
            (*index, *is_backed_up) = (Some(place), true);
        }
        files::write_atomically(
            &path,
            &format::write(&pack, Format::of_path(&path).unwrap_or(Format::Sok)),
            IfExists::Replace,
        )?;
        Ok(format!("Saved as level {} of {bench}.{note}", place + 1))
    }
}

/// Writing a file anew keeps its levels, but not every note of another program's.
fn back_up(path: &Path) -> Result<PathBuf, StoreError> {
    let copy = files::first_unused(|number| format!("{}.{number}.bak", path.display()).into());
    std::fs::copy(path, &copy).map_err(files::write_error(&copy)).map(|_| copy)
}
