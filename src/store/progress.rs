//! The player's best solutions and unfinished games, and the level that was open last. Each level has a small
//! file that is named by a hash of its board, so renaming a pack loses nothing.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::files::{self, IfExists};
use super::{PackId, Store, StoreError};
use crate::input::{InputError, Source, json};
use crate::sokoban::{Board, Game, Pack, Solution};

const VERSION: u32 = 1;

/// What a player has done with one level.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct LevelProgress {
    pub fewest_pushes: Option<Solution>,
    pub fewest_moves: Option<Solution>,
    /// The game in progress, with its undo and redo history.
    pub unfinished: Option<Game>,
}

impl LevelProgress {
    pub fn is_solved(&self) -> bool {
        self.fewest_pushes.is_some()
    }

    /// Keeps an unsolved game to be resumed. If the game is solved, keeps its solution where that beats the
    /// best so far.
    pub fn record_game(&mut self, game: &Game) {
        self.unfinished = (!game.is_solved() && game.has_history()).then(|| game.clone());
        let Some(solution) = game.is_solved().then(|| game.solution()).flatten() else { return };
        let by_moves = |solution: &Solution| (solution.moves(), solution.pushes());
        self.fewest_pushes =
            self.fewest_pushes.take().into_iter().chain([solution.clone()]).min_by_key(Solution::cost);
        self.fewest_moves = self.fewest_moves.take().into_iter().chain([solution]).min_by_key(by_moves);
    }
}

#[derive(Serialize, Deserialize)]
struct StoredProgress {
    version: u32,
    /// Written only for a person who opens the file. It is the file's name that identifies the level.
    board: Vec<String>,
    fewest_pushes: Option<String>,
    fewest_moves: Option<String>,
    unfinished: Option<StoredGame>,
}

#[derive(Serialize, Deserialize)]
struct StoredGame {
    history: String,
    played: usize,
}

impl StoredProgress {
    fn of(board: &Board, progress: &LevelProgress) -> Self {
        Self {
            version: VERSION,
            board: board.rows(),
            fewest_pushes: progress.fewest_pushes.as_ref().map(Solution::to_string),
            fewest_moves: progress.fewest_moves.as_ref().map(Solution::to_string),
            unfinished: progress
                .unfinished
                .as_ref()
                .map(Game::history)
                .map(|(history, played)| StoredGame { history, played }),
        }
    }

    /// Reads a file of progress. Its solutions and saved moves are replayed, so that none is taken on trust.
    fn parse(source: &Source, board: &Board) -> Result<LevelProgress, InputError> {
        let stored: Self = json::parse_versioned(source, VERSION)?;
        let solution = |lurd: Option<String>| {
            let replayed = lurd.map(|lurd| Solution::from_lurd(board, &lurd)).transpose();
            replayed.map_err(|error| source.error(format!("its solution does not work: {error}")))
        };
        let resume = |game: StoredGame| {
            Game::resume(board.clone(), &game.history, game.played)
                .ok_or_else(|| source.error("its saved moves cannot be played"))
        };
        Ok(LevelProgress {
            fewest_pushes: solution(stored.fewest_pushes)?,
            fewest_moves: solution(stored.fewest_moves)?,
            unfinished: stored.unfinished.map(resume).transpose()?,
        })
    }
}

/// The level that was open last.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct RecentLevel {
    version: u32,
    pub pack: PackId,
    pub pack_title: String,
    /// The level's number, counted from 1.
    pub level: usize,
}

impl Store {
    fn progress_file(&self, board: &Board) -> PathBuf {
        self.progress_folder().join(format!("{}.json", board.fingerprint()))
    }

    fn recent_file(&self) -> PathBuf {
        self.progress_folder().join("recent.json")
    }

    pub fn level_progress(&self, board: &Board) -> Result<LevelProgress, InputError> {
        files::load(&self.progress_file(board), VERSION, |source| StoredProgress::parse(source, board))
            .map(Option::unwrap_or_default)
    }

    /// The progress for each entry of the pack. Progress that cannot be read is returned as empty, and its
    /// error goes to `report`.
    pub fn pack_progress(&self, pack: &Pack, report: &mut dyn FnMut(InputError)) -> Vec<LevelProgress> {
        let boards = pack.entries.iter().map(|entry| entry.as_ref().ok().map(|level| &level.board));
        boards
            .map(|board| {
                board
                    .and_then(|board| self.level_progress(board).map_err(&mut *report).ok())
                    .unwrap_or_default()
            })
            .collect()
    }

    /// Merges the game into the progress on disk, where another running copy of the program may have saved a
    /// better result. A damaged file is set aside, the game is saved, and the damage is returned as the
    /// error.
    pub fn save_game(&self, game: &Game) -> Result<LevelProgress, StoreError> {
        let _lock = files::lock(&self.progress_folder())?;
        let path = self.progress_file(game.start());
        let (mut progress, damage) = match self.level_progress(game.start()) {
            Ok(progress) => (progress, None),
            Err(error) if path.exists() => return Err(error.into()),
            Err(error) => (LevelProgress::default(), Some(error)),
        };
        progress.record_game(game);
        files::write_atomically(
            &path,
            &json::to_text(&StoredProgress::of(game.start(), &progress)),
            IfExists::Replace,
        )?;
        damage.map_or(Ok(progress), |error| Err(error.into()))
    }

    pub fn recent(&self) -> Result<Option<RecentLevel>, InputError> {
        files::load(&self.recent_file(), VERSION, |source| json::parse_versioned(source, VERSION))
    }

    pub fn save_recent(&self, id: &PackId, pack: &Pack, level: usize) -> Result<(), StoreError> {
        let Some(id) = id.lasting() else { return Ok(()) };
        let recent = RecentLevel { version: VERSION, pack: id, pack_title: pack.title.clone(), level };
        let _lock = files::lock(&self.progress_folder())?;
        if self.recent()?.as_ref() == Some(&recent) {
            return Ok(());
        }
        files::write_atomically(&self.recent_file(), &json::to_text(&recent), IfExists::Replace)
    }
}
