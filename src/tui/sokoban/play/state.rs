//! The state of the play screen, and how its advice is kept up to date as the position changes.

use super::hints::Hints;
use super::idea_hint::IdeaHint;
use super::move_input::MoveInput;
use super::par::ParSearch;
use super::scoreboard::ClickAreas;
use crate::sokoban::play::box_paths::BoxPaths;
use crate::sokoban::play::hint_table::Advice;
use crate::sokoban::{Game, Level};
use crate::tui::screen::Context;
use crate::tui::sokoban::open_pack::SharedPack;

/// How much of the next push the player has asked to see.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum HintDetail {
    None,
    Idea,
    Box,
    Push,
}

pub struct Play {
    pub(super) pack: SharedPack,
    pub(super) index: usize,
    pub level: Level,
    pub game: Game,
    /// The game has changed since it was last saved.
    pub(super) has_changed: bool,
    /// Games that could not be written to disk: any solved ones, and the latest position.
    pub(super) unwritten: Vec<Game>,
    /// The player's fewest pushes before this screen was opened, to recognise a new best.
    pub(super) earlier_best: Option<usize>,
    pub(super) par: ParSearch,
    pub(super) move_input: MoveInput,
    pub(super) box_paths: BoxPaths,
    pub(super) hints: Hints,
    pub(super) idea_hint: IdeaHint,
    pub(super) advice: Option<Advice>,
    pub(super) hint_detail: HintDetail,
    /// The key of the position that `hint_detail` applies to. A push to another position hides the hint.
    pub(super) hinted_position: u64,
    pub hints_used: u32,
    /// The player has asked to undo pushes until the position is no longer known to be lost.
    pub(super) is_undoing_deadlock: bool,
    /// The player has asked for the next level, which is still growing.
    pub(super) awaits_next: bool,
    pub(super) shows_dead_squares: bool,
    /// Whether to say so when the position is lost.
    pub(super) warns: bool,
    /// A message about what the last key did, if nothing else shows it.
    pub(super) notice: Option<String>,
    /// For a level that is not part of a pack: the panel's heading, and what to do once the level is solved.
    pub captions: Option<[String; 2]>,
    pub(super) click_areas: std::cell::Cell<ClickAreas>,
}

impl Play {
    /// `None` if there is no playable level at `index`.
    pub fn new(pack: SharedPack, index: usize, context: &mut Context) -> Option<Self> {
        let mut open = pack.borrow_mut();
        let level = open.level(index)?.clone();
        // Read the progress again, since another running copy of the program may have played this level.
        let progress = context.or_report(context.store.level_progress(&level.board)).unwrap_or_default();
        context.or_report(context.store.save_recent(&open.id, &open.pack, index + 1));
        let game = progress.unfinished.clone().unwrap_or_else(|| Game::new(level.board.clone()));
        let earlier_best = progress.fewest_pushes.as_ref().map(|best| best.pushes());
        (open.current, open.progress[index]) = (index, progress);
        drop(open);
        let mut play = Self {
            par: ParSearch::unasked(&level, context),
            hints: Hints::new(&level, context),
            box_paths: BoxPaths::new(&level.board),
            pack,
            index,
            level,
            game,
            has_changed: false,
            unwritten: Vec::new(),
            earlier_best,
            move_input: MoveInput::default(),
            idea_hint: IdeaHint::default(),
            advice: None,
            hint_detail: HintDetail::None,
            hinted_position: 0,
            hints_used: 0,
            is_undoing_deadlock: false,
            awaits_next: false,
            shows_dead_squares: context.settings.sokoban.play.dead_squares,
            warns: context.settings.sokoban.play.warn_when_lost,
            notice: None,
            captions: None,
            click_areas: Default::default(),
        };
        play.update_advice(context);
        Some(play)
    }

    /// Looks up the advice for the position, if any is wanted. While a deadlock is being undone, it also
    /// takes back pushes until the position is not known to be lost.
    pub(super) fn update_advice(&mut self, context: &Context) {
        loop {
            let key = self.hints.table.key(self.game.board());
            if std::mem::replace(&mut self.hinted_position, key) != key {
                self.hint_detail = HintDetail::None;
            }
            let is_wanted = !self.game.is_solved()
                && (self.hint_detail != HintDetail::None
                    || self.is_undoing_deadlock
                    || self.warns && self.game.pushes() > 0);
            self.advice = is_wanted
                .then(|| {
                    self.hints.advice_for(self.game.board(), self.hint_detail != HintDetail::None, context)
                })
                .flatten();
            let goes_on =
                self.is_undoing_deadlock && self.advice == Some(Advice::Lost) && self.game.pushes() > 0;
            if !goes_on {
                self.is_undoing_deadlock &= self.hints.is_searching();
                return self.update_idea_hint();
            }
            self.has_changed |= self.game.repeat_until_push(Game::undo);
        }
    }

    /// The nearest playable level after or before this one.
    pub(super) fn neighbour(&self, forward: bool) -> Option<usize> {
        let open = self.pack.borrow();
        let playable = |index: &usize| open.level(*index).is_some();
        if forward {
            (self.index + 1..open.progress.len()).find(playable)
        } else {
            (0..self.index).rfind(playable)
        }
    }
}
