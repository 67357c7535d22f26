//! A pack together with the player's progress in it, shared by the screens that show it.

use std::cell::RefCell;
use std::rc::Rc;

use crate::sokoban::{Level, Pack};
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
        let mut open = Self { id, pack, progress, current: 0 };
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
