//! A pack together with the player's progress in it, shared by the screens that show it.

use std::cell::RefCell;
use std::rc::Rc;

use crate::sokoban::{Board, Level, Pack};
use crate::store::{LevelProgress, PackId};
use crate::tui::screen::Context;
use crate::wording::sokoban::estimate_mark;

pub type SharedPack = Rc<RefCell<OpenPack>>;

pub struct OpenPack {
    pub id: PackId,
    pub pack: Pack,
    /// The progress for each entry of the pack.
    pub progress: Vec<LevelProgress>,
    /// The level that the player is at.
    pub current: usize,
    /// Set while the generator is still adding levels.
    pub growth: Option<Growth>,
}

/// How far the generator is with a pack that is already being played.
#[derive(Clone, Copy)]
pub struct Growth {
    /// The number of levels that were asked for.
    pub planned: usize,
    /// The share of the work that is done.
    pub spent: f64,
}

impl OpenPack {
    pub fn new(id: PackId, pack: Pack, context: &mut Context) -> Self {
        let store = context.store.clone();
        let progress = store.pack_progress(&pack, &mut |error| context.report(error));
        let recent = context
            .or_report(store.recent())
            .flatten()
            .filter(|recent| Some(&recent.pack) == id.lasting().as_ref());
        let last_played =
            recent.map(|recent| recent.level.saturating_sub(1)).filter(|&index| index < progress.len());
        let mut open = Self { id, pack, progress, current: 0, growth: None };
        let in_progress = |index: &usize| open.progress[*index].unfinished.is_some();
        let first_valid = open.pack.entries.iter().position(Result::is_ok);
        open.current = last_played
            .filter(in_progress)
            .or_else(|| open.unsolved_from(last_played.unwrap_or(0)))
            .or(first_valid)
            .unwrap_or(0);
        open
    }

    /// An unsaved pack of one level. "Continue playing" does not lead back to it.
    pub fn of_one(title: &str, level: Level, context: &mut Context) -> SharedPack {
        Self::new(
            PackId::unsaved(),
            Pack { title: title.to_owned(), entries: vec![Ok(level)], ..Pack::default() },
            context,
        )
        .shared()
    }

    pub fn shared(self) -> SharedPack {
        Rc::new(RefCell::new(self))
    }

    pub fn level(&self, index: usize) -> Option<&Level> {
        self.pack.entries.get(index)?.as_ref().ok()
    }

    pub fn index_of(&self, board: &Board) -> Option<usize> {
        (0..self.progress.len()).find(|&index| self.level(index).is_some_and(|level| level.board == *board))
    }

    /// The number of entries that the pack has, or will have once it has grown.
    pub fn planned_count(&self) -> usize {
        self.growth.map_or(0, |growth| growth.planned).max(self.progress.len())
    }

    /// Takes in a later state of a growing pack. Progress and the current level follow their boards. A level
    /// that `pack` lacks stays at the end, since it may be in play.
    pub fn grow_into(&mut self, mut pack: Pack, context: &mut Context) {
        let current = self.level(self.current).map(|level| level.board.clone());
        let is_dropped = |old: &&Level| pack.levels().all(|new| new.board != old.board);
        let dropped: Vec<Level> = self.pack.levels().filter(is_dropped).cloned().collect();
        pack.entries.extend(dropped.into_iter().map(Ok));
        let progress_of = |level: &Level| match self.index_of(&level.board) {
            Some(index) => self.progress[index].clone(),
            None => context.or_report(context.store.level_progress(&level.board)).unwrap_or_default(),
        };
        self.progress = pack.levels().map(progress_of).collect();
        self.pack = pack;
        self.current = current.and_then(|board| self.index_of(&board)).unwrap_or(0);
    }

    /// The first playable level from `start` on that is not solved, wrapping round at the end.
    pub fn unsolved_from(&self, start: usize) -> Option<usize> {
        (start..self.progress.len())
            .chain(0..start)
            .find(|&index| self.level(index).is_some() && !self.progress[index].is_solved())
    }

    /// The number of solved levels, and the number of playable ones.
    pub fn solved_and_total(&self) -> (usize, usize) {
        (self.progress.iter().filter(|progress| progress.is_solved()).count(), self.pack.levels().count())
    }
}

/// Three stars for par, two for up to a quarter more pushes (but at least two more), and one for any other
/// solution.
pub fn stars(pushes: usize, level: &Level) -> &'static str {
    match level.solution.as_ref().map(|solution| solution.pushes()) {
        Some(par) if pushes <= par => "★★★",
        Some(par) if pushes <= par + par.div_ceil(4).max(2) => "★★☆",
        _ => "★☆☆",
    }
}

/// Such as `hard 62`, or `hard ~62` where the rating is an estimate.
pub fn difficulty_label(level: &Level) -> Option<String> {
    level
        .rating
        .map(|rating| format!("{} {}{}", rating.grade(), estimate_mark(rating), rating.difficulty.floor()))
}
