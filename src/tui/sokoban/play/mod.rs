//! Playing a level.

mod par;
mod replay;
mod scoreboard;

use std::cell::Cell;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use self::par::ParSearch;
use self::replay::Replay;
use self::scoreboard::{Scoreboard, TEXT_WIDTH};
use super::board::BoardView;
use super::open_pack::{SharedPack, stars};
use crate::sokoban::solver::Status;
use crate::sokoban::{Direction, Game, Level};
use crate::tui::input::Input;
use crate::tui::screen::{Context, Hint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::paragraph;

pub struct Play {
    pack: SharedPack,
    index: usize,
    level: Level,
    game: Game,
    unsaved: bool,
    /// The fewest pushes from before this visit, so that a new best can be told.
    earlier_best: Option<usize>,
    par: ParSearch,
    view: Cell<BoardView>,
}

impl Play {
    /// `None` if there is no playable level at `index`.
    pub fn new(pack: SharedPack, index: usize, context: &mut Context) -> Option<Self> {
        let mut open = pack.borrow_mut();
        let level = open.level(index)?.clone();
        // Read again, since another running copy may have played it.
        let record = context.or_report(context.store.record(&level.board)).unwrap_or_default();
        context.or_report(context.store.save_recent(&open.id, &open.pack, index + 1));
        let game = record.unfinished.clone().unwrap_or_else(|| Game::new(level.board.clone()));
        let earlier_best = record.fewest_pushes.as_ref().map(|best| best.pushes());
        (open.current, open.records[index]) = (index, record);
        drop(open);
        let par = ParSearch::unasked(&level, context);
        Some(Self { pack, index, level, game, unsaved: false, earlier_best, par, view: Cell::default() })
    }

    fn act(&mut self, act: impl FnOnce(&mut Game) -> bool, context: &mut Context) {
        let changed = act(&mut self.game);
        self.unsaved |= changed;
        // At once, since the next key may undo the win before a frame is due.
        if changed && self.game.is_solved() {
            self.save(context);
        }
    }

    /// The nearest playable level after or before this one.
    fn neighbour(&self, forward: bool) -> Option<usize> {
        let open = self.pack.borrow();
        let playable = |index: &usize| open.level(*index).is_some();
        if forward {
            (self.index + 1..open.records.len()).find(playable)
        } else {
            (0..self.index).rfind(playable)
        }
    }

    fn switch_to(&mut self, index: Option<usize>, context: &mut Context) {
        self.save(context);
        if let Some(next) = index.and_then(|index| Self::new(self.pack.clone(), index, context)) {
            *self = next;
        }
    }

    fn show_solution(&mut self, context: &Context) -> Transition {
        let own = self.pack.borrow().records[self.index].fewest_pushes.clone();
        match self.level.solution.as_ref().or(own.as_ref()) {
            Some(solution) => {
                return Transition::open(Replay::new(self.title(), self.level.clone(), solution));
            }
            None if self.par.outcome == Some(Status::Unsolvable) => {}
            None => self.par = ParSearch::asked(&self.level, context),
        }
        Transition::Stay
    }

    fn praise(&self, theme: &Theme) -> Vec<Line<'static>> {
        let pushes = self.game.pushes();
        let against_par = match self.level.solution.as_ref().map(|par| pushes as i64 - par.pushes() as i64) {
            Some(0) if self.level.optimal => "Par: it cannot be done in fewer pushes.".to_owned(),
            Some(0) => "Par.".to_owned(),
            Some(..0) => "You beat par!".to_owned(),
            Some(1) => "1 push over par.".to_owned(),
            Some(over) => format!("{over} pushes over par."),
            None => String::new(),
        };
        let record = if self.earlier_best.is_some_and(|best| pushes < best) { " A new best." } else { "" };
        let (solved, all) = self.pack.borrow().tally();
        let onward = match self.neighbour(true) {
            _ if solved == all && all > 1 && self.earlier_best.is_none() => {
                "That completes the pack! Generate another from the home screen."
            }
            Some(_) => "Press Enter for the next level.",
            None => "Press Enter for the list of levels.",
        };
        let headline = Line::styled(format!("Solved! {}", stars(pushes, &self.level)), theme.accent);
        [
            vec![headline],
            paragraph(&(against_par + record), TEXT_WIDTH, theme.text),
            vec![Line::default()],
            paragraph(onward, TEXT_WIDTH, theme.dim),
        ]
        .concat()
    }

    fn message(&self, theme: &Theme) -> Vec<Line<'static>> {
        if self.game.is_solved() {
            return self.praise(theme);
        }
        let is_gentle = self.level.rating.is_none_or(|rating| rating.grade() == "easy");
        let advice = match self.par.outcome {
            Some(Status::Unsolvable) => "This level has no solution.",
            Some(Status::Timeout) if self.par.awaited => "The solver ran out of time without a solution.",
            Some(_) if self.par.awaited => "A solution was found. Press s to watch it.",
            _ if self.par.is_running() && self.par.awaited => "Looking for a solution…",
            _ if self.game.board().all_goals_filled() => {
                "The boxes start on their goals. Move at least one, then put them all back."
            }
            _ if self.game.moves() == 0 && self.game.history().1 > 0 => "Restarted. Press u to undo that.",
            _ if is_gentle && self.pack.borrow().tally().0 == 0 => {
                "Push every box onto a goal. You cannot pull a box or push two at once, so plan ahead. Stuck? Press u to undo."
            }
            _ => "",
        };
        paragraph(advice, TEXT_WIDTH, theme.dim)
    }
}

impl Screen for Play {
    fn title(&self) -> String {
        format!("{} › {}", self.pack.borrow().pack.title, self.level.title)
    }

    fn hints(&self) -> Vec<Hint> {
        let first = if self.game.is_solved() {
            Hint::new("Enter", "next", "Go on")
        } else {
            Hint::new("←↑↓→", "move", "Move and push; so do h j k l, or click where to walk")
        };
        vec![
            first,
            Hint::new("u", "undo", "Undo a move or a restart; so do z and Backspace"),
            Hint::new("y", "redo", "Redo; the mouse wheel undoes and redoes too"),
            Hint::new("r", "restart", "Restart"),
            Hint::new("s", "solution", "Watch a solution"),
            Hint::new("Esc", "levels", "Back to the list of levels"),
            Hint::new("n", "next", "The next level"),
            Hint::new("p", "previous", "The previous level"),
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "Push every box onto a goal. A box cannot be pulled, and you push only one at a time, so a box in a corner stays there. On small tiles @@ is you, [] a box, () a goal and ** a box on a goal.",
            "Par is the fewest pushes known, with the moves of that solution.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let open = self.pack.borrow();
        let heading = format!("Level {} of {}", self.index + 1, open.records.len());
        let scoreboard = Scoreboard {
            heading,
            level: &self.level,
            game: &self.game,
            record: Some(&open.records[self.index]),
            message: self.message(theme),
        };
        self.view.set(scoreboard.draw(area, buffer, theme));
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        match input {
            Input::Left => self.act(|game| game.step(Direction::Left), context),
            Input::Up => self.act(|game| game.step(Direction::Up), context),
            Input::Right => self.act(|game| game.step(Direction::Right), context),
            Input::Down => self.act(|game| game.step(Direction::Down), context),
            Input::Click(position) => {
                let target = self.view.get().cell_at(position);
                self.act(|game| target.is_some_and(|cell| game.go_to(cell)), context);
            }
            Input::Letter('u' | 'z') | Input::Erase | Input::ScrollUp => self.act(Game::undo, context),
            Input::Letter('y') | Input::ScrollDown => self.act(Game::redo, context),
            Input::Letter('r') => self.act(Game::restart, context),
            Input::Letter('s') => return self.show_solution(context),
            Input::Enter | Input::Letter(' ') if !self.game.is_solved() => {}
            Input::Enter | Input::Letter(' ') if self.neighbour(true).is_none() => return Transition::Back,
            Input::Enter | Input::Letter('n' | ' ') | Input::PageDown => {
                self.switch_to(self.neighbour(true), context)
            }
            Input::Letter('p') | Input::PageUp => self.switch_to(self.neighbour(false), context),
            Input::Back => return Transition::Back,
            _ => {}
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, _context: &mut Context) -> bool {
        let Some(level) = self.par.result() else { return false };
        self.pack.borrow_mut().pack.entries[self.index] = Ok(level.clone());
        self.level = level;
        true
    }

    fn save(&mut self, context: &mut Context) {
        if std::mem::take(&mut self.unsaved) {
            let record = &mut self.pack.borrow_mut().records[self.index];
            // The screens show the result even when the disk refuses it.
            record.absorb(&self.game);
            if let Some(merged) = context.or_report(context.store.save_game(&self.game)) {
                *record = merged;
            }
        }
    }
}
