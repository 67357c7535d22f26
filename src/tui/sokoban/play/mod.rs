//! Playing a level.

mod hints;
mod messages;
pub mod move_input;
mod par;
mod replay;
mod scoreboard;

use std::cell::Cell;
use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use self::hints::Hints;
use self::move_input::MoveInput;
use self::par::ParSearch;
use self::replay::Replay;
use self::scoreboard::{ClickAreas, Scoreboard};
use super::board::Mark;
use super::open_pack::{OpenPack, SharedPack};
use crate::sokoban::formats::level_id;
use crate::sokoban::play::hint_table::Advice;
use crate::sokoban::rules::moves::parse_lurd;
use crate::sokoban::solver::Status;
use crate::sokoban::{Game, Level};
use crate::store::PackId;
use crate::tui::input::Input;
use crate::tui::screen::{Context, Hint, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::unsaved::Saving;

/// Watching the solution counts as this many hints.
const SOLUTION_HINTS: u32 = 4;

/// How much of the next push the player has asked to see.
#[derive(Clone, Copy, PartialEq, Eq)]
enum HintDetail {
    None,
    Box,
    Push,
}

pub struct Play {
    pack: SharedPack,
    index: usize,
    pub level: Level,
    pub game: Game,
    unsaved: bool,
    /// The wins and the last position that the disk has refused.
    unwritten: Vec<Game>,
    /// The fewest pushes from before this visit, so that a new best can be told.
    earlier_best: Option<usize>,
    par: ParSearch,
    move_input: MoveInput,
    hints: Hints,
    advice: Option<Advice>,
    hint_detail: HintDetail,
    /// The position that the tip is for.
    hinted_position: u64,
    pub hints_used: u32,
    /// Moves are being undone until the position is not known to be lost.
    is_undoing_deadlock: bool,
    shows_dead_squares: bool,
    warns: bool,
    /// What the last key did, where nothing else shows it.
    notice: Option<String>,
    /// For a level that stands alone: the panel's heading, and what to do once it is solved.
    pub captions: Option<[String; 2]>,
    click_areas: Cell<ClickAreas>,
}

impl Play {
    /// `None` if there is no playable level at `index`.
    pub fn new(pack: SharedPack, index: usize, context: &mut Context) -> Option<Self> {
        let mut open = pack.borrow_mut();
        let level = open.level(index)?.clone();
        // Read again, since another running copy may have played it.
        let progress = context.or_report(context.store.level_progress(&level.board)).unwrap_or_default();
        context.or_report(context.store.save_recent(&open.id, &open.pack, index + 1));
        let game = progress.unfinished.clone().unwrap_or_else(|| Game::new(level.board.clone()));
        let earlier_best = progress.fewest_pushes.as_ref().map(|best| best.pushes());
        (open.current, open.progress[index]) = (index, progress);
        drop(open);
        let mut play = Self {
            par: ParSearch::unasked(&level, context),
            hints: Hints::new(&level, context),
            pack,
            index,
            level,
            game,
            unsaved: false,
            unwritten: Vec::new(),
            earlier_best,
            move_input: MoveInput::default(),
            advice: None,
            hint_detail: HintDetail::None,
            hinted_position: 0,
            hints_used: 0,
            is_undoing_deadlock: false,
            shows_dead_squares: context.settings.sokoban.play.dead_squares,
            warns: context.settings.sokoban.play.warn_when_lost,
            notice: None,
            captions: None,
            click_areas: Cell::default(),
        };
        play.update_advice(context);
        Some(play)
    }

    fn note_change(&mut self, changed: bool, context: &mut Context) {
        self.unsaved |= changed;
        // At once, since the next key may undo the win before a frame is due.
        if changed && self.game.is_solved() {
            self.save(context);
        }
    }

    /// Brings the advice up to date with the position.
    fn update_advice(&mut self, context: &Context) {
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
                return;
            }
            self.unsaved |= self.game.repeat_until_push(Game::undo);
        }
    }

    /// The nearest playable level after or before this one.
    fn neighbour(&self, forward: bool) -> Option<usize> {
        let open = self.pack.borrow();
        let playable = |index: &usize| open.level(*index).is_some();
        if forward {
            (self.index + 1..open.progress.len()).find(playable)
        } else {
            (0..self.index).rfind(playable)
        }
    }

    fn switch_to(&mut self, index: Option<usize>, context: &mut Context) -> Transition {
        self.save(context);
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
            None if self.par.outcome == Some(Status::Unsolvable) => {}
            None => self.par = ParSearch::asked(&self.level, context),
        }
        Transition::Stay
    }

    fn copy(&mut self, what: &str, text: String, context: &mut Context) {
        context.clipboard = Some(text);
        self.notice = Some(format!("Copied {what}, if this terminal lets programs do that."));
    }

    /// Moves are played from the present position, or else from the start. Anything else is taken for a level.
    fn paste(&mut self, text: &str, context: &mut Context) -> Transition {
        let Some(moves) = parse_lurd(text).ok().filter(|moves| !moves.is_empty()) else {
            return super::open_pasted(text, context);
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

    fn marks(&self) -> Vec<(crate::sokoban::rules::board::Cell, Mark)> {
        let dead = if self.shows_dead_squares { self.hints.table.dead_squares() } else { Vec::new() };
        let mut marks: Vec<_> =
            dead.into_iter().map(|cell| (cell, Mark::Dead)).chain(self.move_input.marks()).collect();
        if let Some(Advice::Push(push)) =
            self.advice.filter(|_| self.hint_detail != HintDetail::None && !self.move_input.has_selection())
        {
            marks.push((push.from, Mark::Selected));
            marks.extend((self.hint_detail == HintDetail::Push).then(|| {
                (push.direction.neighbour(push.from, self.game.board().width()), Mark::Arrow(push.direction))
            }));
        }
        marks
    }

    fn command(&mut self, input: Input, context: &mut Context) -> Transition {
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
            Input::Letter('t') if !self.game.is_solved() => {
                self.hints_used += u32::from(self.hint_detail == HintDetail::None);
                self.hint_detail =
                    if self.hint_detail == HintDetail::None { HintDetail::Box } else { HintDetail::Push };
            }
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
            Input::Letter('e') => return Transition::open(super::Editor::for_level(&self.level, context)),
            Input::Letter('s') => return self.show_solution(context),
            Input::Enter | Input::Letter(' ') if !self.game.is_solved() => {}
            Input::Enter | Input::Letter(' ') if self.neighbour(true).is_none() => return Transition::Back,
            Input::Enter | Input::Letter('n' | ' ') | Input::PageDown => {
                return self.switch_to(self.neighbour(true), context);
            }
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

    fn hints(&self) -> Vec<Hint> {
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
            || format!("Level {} of {}", self.index + 1, open.progress.len()),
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
        (self.notice, self.is_undoing_deadlock) = (None, false);
        let transition = match self.move_input.handle(
            &input,
            &mut self.game,
            &self.hints.table,
            self.click_areas.get().board,
        ) {
            Some(changed) => {
                self.note_change(changed, context);
                Transition::Stay
            }
            None => self.command(input, context),
        };
        self.update_advice(context);
        transition
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        let level = self.par.result();
        let has_news = self.hints.refresh() || level.is_some();
        if let Some(level) = level {
            level.solution.iter().for_each(|solution| self.hints.table.learn(&level.board, solution));
            self.pack.borrow_mut().pack.entries[self.index] = Ok(level.clone());
            self.level = level;
        }
        if has_news {
            self.update_advice(context);
        }
        has_news
    }

    /// The editor may have changed this level, if it is one of the player's own.
    fn reveal(&mut self, context: &mut Context) {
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

    fn save(&mut self, context: &mut Context) {
        if std::mem::take(&mut self.unsaved) {
            // The screens show the result even when the disk refuses it.
            self.pack.borrow_mut().progress[self.index].record_game(&self.game);
            self.unwritten.retain(Game::is_solved);
            self.unwritten.push(self.game.clone());
            self.save_work(Saving::Unasked, context);
        }
    }

    fn unsaved(&self) -> Option<&'static str> {
        (!self.unwritten.is_empty()).then_some("your moves")
    }

    fn save_work(&mut self, _: Saving, context: &mut Context) -> Option<String> {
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
