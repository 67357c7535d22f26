//! How the play screen responds to keys, draws itself and saves the game.

use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::par::ParSearch;
use super::replay::Replay;
use super::scoreboard::Scoreboard;
use super::state::{HintDetail, Play};
use crate::sokoban::Game;
use crate::sokoban::formats::level_id;
use crate::sokoban::play::hint_table::Advice;
use crate::sokoban::rules::moves::Cell;
use crate::sokoban::rules::solution::parse_lurd;
use crate::sokoban::solver::Status;
use crate::store::PackId;
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::sokoban::board::Mark;
use crate::tui::sokoban::editor::Editor;
use crate::tui::sokoban::open_pack::OpenPack;
use crate::tui::sokoban::opening::open_pasted;
use crate::tui::theme::Theme;

/// Watching the solution counts as this many hints.
const SOLUTION_HINTS: u32 = 4;

impl Play {
    fn note_change(&mut self, changed: bool, context: &mut Context) {
        self.has_changed |= changed;
        // Save a win at once, because the next key could undo it before the usual save.
        if changed && self.game.is_solved() {
            self.autosave(context);
        }
    }

    pub(super) fn switch_to(&mut self, index: Option<usize>, context: &mut Context) -> Transition {
        self.autosave(context);
        if index.is_some() && self.unsaved().is_some() {
            return Transition::Ask;
        }
        if let Some(next) = index.and_then(|index| Self::new(self.pack.clone(), index, context)) {
            *self = Self { shows_dead_squares: self.shows_dead_squares, warns: self.warns, ..next };
        }
        Transition::Stay
    }

    fn show_solution(&mut self, context: &Context) -> Transition {
        let own = self.pack.borrow().progress[self.index].fewest_pushes.clone();
        match self.level.solution.as_ref().or(own.as_ref()) {
            Some(solution) => {
                self.hints_used += if self.game.is_solved() { 0 } else { SOLUTION_HINTS };
                return Transition::open(Replay::new(self.title(), self.level.clone(), solution));
            }
            None if self.par.status == Some(Status::Unsolvable) => {}
            None => self.par = ParSearch::asked(&self.level, context),
        }
        Transition::Stay
    }

    fn copy(&mut self, what: &str, text: String, context: &mut Context) {
        context.clipboard = Some(text);
        self.notice = Some(format!("Copied {what}, if this terminal lets programs do that."));
    }

    /// Plays pasted moves, from the present position or from the start, whichever works better. Text that is
    /// not moves is opened as a level.
    fn paste(&mut self, text: &str, context: &mut Context) -> Transition {
        let Some(moves) = parse_lurd(text).ok().filter(|moves| !moves.is_empty()) else {
            return open_pasted(text, context);
        };
        let mut from_start = self.game.clone();
        from_start.restart();
        let attempts =
            [self.game.clone(), from_start].map(|mut game| (game.step_all(moves.iter().copied()), game));
        let best = attempts.into_iter().rev().max_by_key(|(played, game)| (game.is_solved(), *played));
        if let Some((played, game)) = best {
            self.notice = Some(format!("Played {played} of the {} moves that were pasted.", moves.len()));
            self.game = if played > 0 { game } else { self.game.clone() };
            self.note_change(played > 0, context);
        }
        Transition::Stay
    }

    fn marks(&self) -> Vec<(Cell, Mark)> {
        let dead = if self.shows_dead_squares { self.hints.table.dead_squares() } else { Vec::new() };
        let mut marks: Vec<_> =
            dead.into_iter().map(|cell| (cell, Mark::Dead)).chain(self.move_input.marks()).collect();
        if let Some(Advice::Push(push)) =
            self.advice.filter(|_| self.hint_detail >= HintDetail::Box && !self.move_input.has_selection())
        {
            marks.push((push.from, Mark::Selected));
            marks.extend((self.hint_detail == HintDetail::Push).then(|| {
                (push.direction.neighbour(push.from, self.game.board().width()), Mark::Arrow(push.direction))
            }));
        }
        marks
    }

    /// Handles input that is not a move.
    fn handle_command(&mut self, input: Input, context: &mut Context) -> Transition {
        match input {
            Input::Click(position) | Input::Drag(position) => {
                let changed = self
                    .click_areas
                    .get()
                    .history_index_at(position, &self.game)
                    .is_some_and(|played| self.game.seek(played));
                self.note_change(changed, context);
            }
            Input::Paste(text) => return self.paste(&text, context),
            Input::Letter('t') if !self.game.is_solved() => self.ask_for_hint(context),
            Input::Letter('b') => self.is_undoing_deadlock = true,
            Input::Letter('d') => self.shows_dead_squares ^= true,
            Input::Letter('w') => {
                self.warns ^= true;
                self.notice = Some(format!("Warnings are {}.", if self.warns { "on" } else { "off" }));
            }
            Input::Letter('c') => self.copy("the level", self.level.board.rows().join("\n") + "\n", context),
            Input::Letter('m') => self.copy("your moves", self.game.lurd(), context),
            Input::Letter('i') => {
                let id = level_id::encode(&self.level.board);
                self.notice = Some(format!("The ID, also copied: {id}"));
                context.clipboard = Some(id);
            }
            Input::Letter('e') => return Transition::open(Editor::for_level(&self.level, context)),
            Input::Letter('s') => return self.show_solution(context),
            Input::Enter | Input::Letter(' ') if !self.game.is_solved() => {}
            Input::Enter | Input::Letter(' ') => return self.go_on(context),
            Input::Letter('n') | Input::PageDown => return self.go_to_next_level(context),
            Input::Letter('p') | Input::PageUp => return self.switch_to(self.neighbour(false), context),
            Input::Back => return Transition::Back,
            _ => {}
        }
        Transition::Stay
    }
}

impl Screen for Play {
    fn title(&self) -> String {
        let pack = &self.pack.borrow().pack.title;
        if *pack == self.level.title { pack.clone() } else { format!("{pack} › {}", self.level.title) }
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        self.keys()
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "Push every box onto a goal. You cannot pull, or push two at once. On small tiles @@ is you, [] a box, () a goal and ** both. Par is the fewest pushes known. Paste a level, an ID or moves to play them.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let open = self.pack.borrow();
        let heading = self.captions.as_ref().map_or_else(
            || format!("Level {} of {}", self.index + 1, open.planned_count()),
            |captions| captions[0].clone(),
        );
        let scoreboard = Scoreboard {
            heading,
            level: &self.level,
            game: &self.game,
            progress: Some(&open.progress[self.index]),
            message: self.message(theme),
            marks: self.marks(),
        };
        self.click_areas.set(scoreboard.draw(area, buffer, theme));
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        (self.notice, self.is_undoing_deadlock, self.awaits_next) = (None, false, false);
        let transition = match self.move_input.handle(
            &input,
            &mut self.game,
            &self.box_paths,
            self.click_areas.get().board,
        ) {
            Some(changed) => {
                self.note_change(changed, context);
                Transition::Stay
            }
            None => self.handle_command(input, context),
        };
        self.update_advice(context);
        transition
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        self.follow_growth(context);
        let level = self.par.result();
        let has_reported = self.hints.refresh() | self.idea_hint.refresh() || level.is_some();
        if let Some(level) = level {
            level.solution.iter().for_each(|solution| self.hints.table.learn(&level.board, solution));
            self.pack.borrow_mut().pack.entries[self.index] = Ok(level.clone());
            self.level = level;
        }
        if has_reported {
            self.update_advice(context);
        }
        has_reported
    }

    fn refresh_covered(&mut self, _: &mut Context) -> bool {
        self.follow_board();
        false
    }

    /// Reloads the level if it is in My levels, where the editor may have changed it.
    fn on_show(&mut self, context: &mut Context) {
        let is_in_my_levels = self.pack.borrow().id == PackId::my_levels() && self.unsaved().is_none();
        let Some(Ok(pack)) = is_in_my_levels.then(|| context.store.open_pack(&PackId::my_levels())) else {
            return;
        };
        if pack
            .entries
            .get(self.index)
            .is_some_and(|it| it.as_ref().is_ok_and(|it| it.board != self.level.board))
        {
            self.pack.replace(OpenPack::new(PackId::my_levels(), pack, context));
            self.switch_to(Some(self.index), context);
        }
    }

    fn autosave(&mut self, context: &mut Context) {
        if std::mem::take(&mut self.has_changed) {
            // Update the progress in memory first, so that the screens show the result even if it cannot be
            // written.
            self.pack.borrow_mut().progress[self.index].record_game(&self.game);
            self.unwritten.retain(Game::is_solved);
            self.unwritten.push(self.game.clone());
            self.save_work(SaveReason::Automatic, context);
        }
    }

    fn unsaved(&self) -> Option<&'static str> {
        (!self.unwritten.is_empty()).then_some("your moves")
    }

    fn save_work(&mut self, _: SaveReason, context: &mut Context) -> Option<String> {
        for game in &self.unwritten {
            self.pack.borrow_mut().progress[self.index] = context.or_report(context.store.save_game(game))?;
        }
        self.unwritten.clear();
        Some("Your moves are saved.".to_owned())
    }

    fn discard_work(&mut self, _: &mut Context) {
        self.unwritten.clear();
    }
}
