//! The steps by which a hint is given: the idea, then the box, then the push.

use super::state::{HintDetail, Play};
use crate::sokoban::ideas::{Idea, idea_ahead, main_idea};
use crate::sokoban::play::hint_table::Advice;
use crate::tui::screen::Context;

impl Play {
    /// Shows one step more: the idea, then the box, then the push.
    pub(super) fn ask_for_hint(&mut self, context: &Context) {
        match self.hint_detail {
            HintDetail::None if !self.idea_hint.is_told => self.look_for_idea(context),
            HintDetail::None | HintDetail::Idea => self.mark_box(),
            HintDetail::Box | HintDetail::Push => self.hint_detail = HintDetail::Push,
        }
    }

    fn look_for_idea(&mut self, context: &Context) {
        let (position, label) = (self.game.board().clone(), self.level.idea);
        let is_at_start = self.hints.table.key(&position) == self.hints.table.key(&self.level.board);
        self.hint_detail = HintDetail::Idea;
        self.idea_hint.idea = label.filter(|_| is_at_start);
        if self.idea_hint.idea.is_none() {
            // From the start, the level's solution narrows the search.
            let known =
                self.level.solution.clone().filter(|_| is_at_start).map(|it| (self.level.board.clone(), it));
            self.idea_hint.job = Some(context.jobs.submit(move |stop, _| match known {
                Some((board, solution)) => {
                    main_idea(&board, &solution, stop).filter(|&idea| idea != Idea::Turn)
                }
                None => idea_ahead(&position, label, stop),
            }));
        }
    }

    /// Only a hint that gives away a move is counted, and so lowers a rating.
    fn mark_box(&mut self) {
        self.hint_detail = HintDetail::Box;
        self.hints_used += u32::from(self.advice != Some(Advice::Lost));
    }

    /// The idea to show. After a push it waits for the solver, because the position may be lost.
    pub(super) fn shown_idea(&self) -> Option<Idea> {
        let may_be_won = match self.advice {
            Some(advice) => advice != Advice::Lost,
            None => self.game.pushes() == 0 || !self.hints.is_searching(),
        };
        self.idea_hint.idea.filter(|_| self.hint_detail == HintDetail::Idea && may_be_won)
    }

    /// Drops a search that is no longer wanted, and goes on to the box if there is no idea to tell.
    pub(super) fn update_idea_hint(&mut self) {
        self.idea_hint.is_told |= self.shown_idea().is_some();
        if self.hint_detail != HintDetail::Idea {
            self.idea_hint.job = None;
        } else if self.idea_hint.idea.is_none() && !self.idea_hint.is_searching() {
            self.mark_box();
        }
    }
}
