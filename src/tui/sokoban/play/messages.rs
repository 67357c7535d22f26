//! The texts of the play screen: the message beside the board, and the list of keys.

use ratatui::text::Line;

use super::scoreboard::TEXT_WIDTH;
use super::state::{HintDetail, Play};
use crate::sokoban::play::hint_table::Advice;
use crate::sokoban::solver::Status;
use crate::tui::screen::KeyHint;
use crate::tui::sokoban::open_pack::stars;
use crate::tui::theme::Theme;
use crate::tui::widgets::paragraph;
use crate::wording;

const THINKING: (&str, &str) = ("Thinking…", "You can play on.");

impl Play {
    fn solved_message(&self, theme: &Theme) -> Vec<Line<'static>> {
        let pushes = self.game.pushes();
        let against_par = match self.level.solution.as_ref().map(|par| pushes as i64 - par.pushes() as i64) {
            Some(0) if self.level.optimal => "Par: it cannot be done in fewer pushes.".to_owned(),
            Some(0) => "Par.".to_owned(),
            Some(..0) => "You beat par!".to_owned(),
            Some(1) => "1 push over par.".to_owned(),
            Some(over) => format!("{over} pushes over par."),
            None => String::new(),
        };
        let new_best = if self.earlier_best.is_some_and(|best| pushes < best) { " A new best." } else { "" };
        let onward = self.captions.as_ref().map_or(self.onward_advice(), |captions| &captions[1]);
        let headline = Line::styled(format!("Solved! {}", stars(pushes, &self.level)), theme.accent);
        [
            vec![headline],
            paragraph(&(against_par + new_best), TEXT_WIDTH, theme.text),
            vec![Line::default()],
            paragraph(onward, TEXT_WIDTH, theme.dim),
        ]
        .concat()
    }

    /// The message for a hint, a deadlock or a selected box: a headline, which is all that a narrow window
    /// shows, and the rest.
    fn hint_message(&self) -> Option<(&'static str, String)> {
        let (headline, rest) = match self.advice {
            _ if self.move_input.is_stuck() => ("It cannot move", "Pick another box."),
            _ if self.move_input.has_selection() => {
                ("Where to?", "Click a marked square, or go there with the arrows and press Enter.")
            }
            // A lesson's text explains the mistake that has just been made.
            Some(Advice::Lost) if self.game.pushes() > 0 && self.pack.borrow().pack.is_lessons() => {
                return Some(("No way to win now", format!("Press b to go back. {}", self.level.notes)));
            }
            Some(Advice::Lost) if self.game.pushes() > 0 => {
                ("No way to win now", "Press b to go back to where there was one.")
            }
            Some(Advice::Lost) => return None,
            _ if self.is_undoing_deadlock => ("Looking back…", ""),
            Some(Advice::Push(push)) if self.hint_detail == HintDetail::Push => {
                return Some((
                    "Hint",
                    format!(
                        "Push the marked box {}.",
                        ["left", "up", "right", "down"][push.direction as usize]
                    ),
                ));
            }
            _ if self.hint_detail == HintDetail::None => return None,
            _ if self.hint_detail == HintDetail::Idea => {
                let Some((name, sentence)) = self.shown_idea().map(wording::ideas::hint) else {
                    return Some((THINKING.0, THINKING.1.to_owned()));
                };
                return Some((name, format!("{sentence} Press t again to see which box moves next.")));
            }
            Some(Advice::Push(_)) => ("Hint", "The marked box moves next. Press t again to see which way."),
            None if self.hints.is_searching() => THINKING,
            None => ("No hint", "The solver ran out of time."),
        };
        Some((headline, rest.to_owned()))
    }

    pub(super) fn message(&self, theme: &Theme) -> Vec<Line<'static>> {
        if let Some(notice) = &self.notice {
            return paragraph(notice, TEXT_WIDTH, theme.text);
        }
        if let Some(lines) = self.waiting_message(theme) {
            return lines;
        }
        if self.game.is_solved() {
            return self.solved_message(theme);
        }
        if let Some((headline, rest)) = self.hint_message() {
            return [vec![Line::styled(headline, theme.accent)], paragraph(&rest, TEXT_WIDTH, theme.text)]
                .concat();
        }
        let is_gentle = self.level.rating.is_none_or(|rating| rating.grade() == "easy");
        let advice = match self.par.status {
            Some(Status::Unsolvable) => "This level has no solution.",
            _ if self.advice == Some(Advice::Lost) => "This level has no solution.",
            Some(Status::Timeout) if self.par.awaited => "The solver ran out of time without a solution.",
            Some(_) if self.par.awaited => "A solution was found. Press s to watch it.",
            _ if self.par.is_running() && self.par.awaited => "Looking for a solution…",
            _ if self.game.board().all_goals_filled() => {
                "The boxes start on their goals. Move at least one, then put them all back."
            }
            _ if self.game.moves() == 0 && self.game.timeline().0 > 0 => "Restarted. Press u to undo that.",
            _ if self.pack.borrow().pack.is_lessons() => {
                return paragraph(&self.level.notes, TEXT_WIDTH, theme.text);
            }
            _ if is_gentle && self.captions.is_none() && self.pack.borrow().solved_and_total().0 == 0 => {
                "Push every box onto a goal. You cannot pull a box or push two at once, so plan ahead. Stuck? Press t for a hint."
            }
            _ => "",
        };
        paragraph(advice, TEXT_WIDTH, theme.dim)
    }

    pub(super) fn keys(&self) -> Vec<KeyHint> {
        let first = match self.advice {
            _ if self.game.is_solved() => KeyHint::new("Enter", "next", "Go on"),
            _ if self.move_input.has_selection() => {
                KeyHint::new("Enter", "push there", "Push the box to the cursor")
            }
            _ => KeyHint::new("←↑↓→", "move", "Move and push; so do h j k l, or click where to walk"),
        };
        let mut keys = vec![
            first,
            KeyHint::new("u", "undo", "Undo, as do z and Backspace; y redoes; the wheel does both"),
            KeyHint::new("t", "hint", "A hint: first the idea, then the box, then its push"),
            KeyHint::new("r", "restart", "Restart, which can be undone"),
            KeyHint::new("s", "solution", "Watch a solution"),
            KeyHint::BACK,
            KeyHint::new("Tab", "pick box", "Pick a box, or click it, and then where it is to go"),
            KeyHint::new("b", "rescue", "Go back to the last position that could be won"),
            KeyHint::new("d", "dead squares", "Show dead squares; w switches the warnings"),
            KeyHint::new(", .", "timeline", "One push back or on; or Home, End, or drag the timeline"),
            KeyHint::new("c m i", "copy", "Copy the level, your moves, or the level's ID"),
            KeyHint::new("e", "edit", "Edit a copy of this level"),
        ];
        keys.extend(self.captions.is_none().then_some(KeyHint::new(
            "n p",
            "levels",
            "The next or the previous level",
        )));
        keys
    }
}
