//! Where the play screen goes after a level: to the next one, which may still be growing, or to the next
//! built-in pack.

use ratatui::text::Line;

use super::scoreboard::TEXT_WIDTH;
use super::state::Play;
use crate::tui::screen::{Context, Screen, Transition};
use crate::tui::sokoban::open_pack::OpenPack;
use crate::tui::theme::Theme;
use crate::tui::widgets::{labelled_progress, paragraph};

enum Onward {
    /// The next level of this pack, which may still be growing.
    Level,
    NextPack,
    List,
}

impl Play {
    fn is_pack_solved(&self) -> bool {
        let open = self.pack.borrow();
        let (solved, all) = open.solved_and_total();
        solved == all && open.growth.is_none()
    }

    fn has_just_completed_pack(&self) -> bool {
        self.is_pack_solved() && self.earlier_best.is_none()
    }

    fn onward(&self) -> Onward {
        let (open, next) = (self.pack.borrow(), self.neighbour(true));
        let is_done = self.has_just_completed_pack() || self.is_pack_solved() && next.is_none();
        match next {
            _ if is_done && open.id.later_built_in().next().is_some() => Onward::NextPack,
            Some(_) => Onward::Level,
            None if open.growth.is_some() => Onward::Level,
            None => Onward::List,
        }
    }

    /// What Enter will do, now that the level is solved.
    pub(super) fn onward_advice(&self) -> &'static str {
        match self.onward() {
            Onward::NextPack => "That completes the pack! Press Enter for the next one.",
            _ if self.has_just_completed_pack() && self.pack.borrow().solved_and_total().1 > 1 => {
                "That completes the pack! Generate another from the home screen."
            }
            Onward::Level => "Press Enter for the next level.",
            Onward::List => "Press Enter for the list of levels.",
        }
    }

    /// Leaves a solved level.
    pub(super) fn go_on(&mut self, context: &mut Context) -> Transition {
        match self.onward() {
            Onward::Level => self.go_to_next_level(context),
            Onward::NextPack => self.go_to_next_pack(context),
            Onward::List => Transition::Back,
        }
    }

    /// Opens the next level, or begins to wait for it if it is still growing.
    pub(super) fn go_to_next_level(&mut self, context: &mut Context) -> Transition {
        let next = self.neighbour(true);
        self.awaits_next = next.is_none() && self.pack.borrow().growth.is_some();
        self.switch_to(next, context)
    }

    /// Replaces the shared pack, so that the list of levels under this screen shows the new one too.
    fn go_to_next_pack(&mut self, context: &mut Context) -> Transition {
        self.autosave(context);
        if self.unsaved().is_some() {
            return Transition::Ask;
        }
        let finished = self.pack.borrow().id.clone();
        let next = context.store.next_built_in(&finished).or(finished.later_built_in().next());
        let Some(id) = next else { return Transition::Back };
        let Some(pack) = context.or_report(context.store.open_pack(&id)) else { return Transition::Stay };
        self.pack.replace(OpenPack::new(id, pack, context));
        let first = self.pack.borrow().current;
        self.switch_to(Some(first), context)
    }

    /// Finds this level again by its board, because a finished pack may not have the order in which its levels
    /// were offered.
    pub(super) fn follow_board(&mut self) {
        let open = self.pack.borrow();
        let has_moved = open.level(self.index).is_none_or(|level| level.board != self.level.board);
        if let Some(index) = has_moved.then(|| open.index_of(&self.level.board)).flatten() {
            self.index = index;
            open.level(index).iter().for_each(|level| self.level.title.clone_from(&level.title));
        }
    }

    /// Keeps up with a pack that is growing, and opens the awaited level once it is there.
    pub(super) fn follow_growth(&mut self, context: &mut Context) {
        self.follow_board();
        if self.awaits_next {
            self.go_to_next_level(context);
        }
    }

    /// The message while the player waits for the next level.
    pub(super) fn waiting_message(&self, theme: &Theme) -> Option<Vec<Line<'static>>> {
        let growth = self.pack.borrow().growth.filter(|_| self.awaits_next)?;
        let mut lines = vec![
            Line::styled(format!("Waiting for level {}", self.index + 2), theme.accent),
            labelled_progress("Growing ", growth.spent, TEXT_WIDTH, theme),
        ];
        lines.extend(paragraph("It opens as soon as it is ready.", TEXT_WIDTH, theme.dim));
        Some(lines)
    }
}
