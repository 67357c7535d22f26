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

use self::hints::Coach;
use self::move_input::Hand;
use self::par::ParSearch;
use self::replay::Replay;
use self::scoreboard::{Layout, Scoreboard};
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
enum Tip {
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
    hand: Hand,
    coach: Coach,
    advice: Option<Advice>,
    tip: Tip,
    /// The position that the tip is for.
    tip_key: u64,
    pub hints: u32,
    /// Moves are being undone until the position is not known to be lost.
    is_retreating: bool,
    shows_dead_squares: bool,
    warns: bool,
    /// What the last key did, where nothing else shows it.
    receipt: Option<String>,
    /// For a level that stands alone: the panel's heading, and what to do once it is solved.
    pub captions: Option<[String; 2]>,
    layout: Cell<Layout>,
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
        let mut play = Self {
            par: ParSearch::unasked(&level, context),
            coach: Coach::new(&level, context),
            pack,
            index,
            level,
            game,
            unsaved: false,
            unwritten: Vec::new(),
            earlier_best,
            hand: Hand::default(),
            advice: None,
            tip: Tip::None,
            tip_key: 0,
            hints: 0,
            is_retreating: false,
            shows_dead_squares: context.settings.sokoban.play.dead_squares,
            warns: context.settings.sokoban.play.warn_when_lost,
            receipt: None,
            captions: None,
            layout: Cell::default(),
        };
        play.consult(context);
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
    fn consult(&mut self, context: &Context) {
        loop {
            let key = self.coach.guide.key(self.game.board());
            if std::mem::replace(&mut self.tip_key, key) != key {
                self.tip = Tip::None;
            }
            let is_wanted = !self.game.is_solved()
                && (self.tip != Tip::None || self.is_retreating || self.warns && self.game.pushes() > 0);
            self.advice = is_wanted
                .then(|| self.coach.look_at(self.game.board(), self.tip != Tip::None, context))
                .flatten();
            let goes_on = self.is_retreating && self.advice == Some(Advice::Lost) && self.game.pushes() > 0;
            if !goes_on {
                self.is_retreating &= self.coach.is_thinking();
                return;
            }
            self.unsaved |= self.game.by_push(Game::undo);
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
        let own = self.pack.borrow().records[self.index].fewest_pushes.clone();
        match self.level.solution.as_ref().or(own.as_ref()) {
            Some(solution) => {
                self.hints += if self.game.is_solved() { 0 } else { SOLUTION_HINTS };
                return Transition::open(Replay::new(self.title(), self.level.clone(), solution));
            }
            None if self.par.outcome == Some(Status::Unsolvable) => {}
            None => self.par = ParSearch::asked(&self.level, context),
        }
        Transition::Stay
    }

    fn copy(&mut self, what: &str, text: String, context: &mut Context) {
        context.clipboard = Some(text);
        self.receipt = Some(format!("Copied {what}, if this terminal lets programs do that."));
    }

    /// Moves are played from the present position, or else from the start. Anything else is taken for a level.
    fn paste(&mut self, text: &str, context: &mut Context) -> Transition {
        let Some(moves) = parse_lurd(text).ok().filter(|moves| !moves.is_empty()) else {
            return super::open_pasted(text, context);
        };
        let mut from_start = self.game.clone();
        from_start.restart();
        let attempts =
            [self.game.clone(), from_start].map(|mut game| (game.follow(moves.iter().copied()), game));
        let best = attempts.into_iter().rev().max_by_key(|(played, game)| (game.is_solved(), *played));
        if let Some((played, game)) = best {
            self.receipt = Some(format!("Played {played} of the {} moves that were pasted.", moves.len()));
            self.game = if played > 0 { game } else { self.game.clone() };
            self.note_change(played > 0, context);
        }
        Transition::Stay
    }

    fn marks(&self) -> Vec<(crate::sokoban::rules::board::Cell, Mark)> {
        let dead = if self.shows_dead_squares { self.coach.guide.dead_cells() } else { Vec::new() };
        let mut marks: Vec<_> =
            dead.into_iter().map(|cell| (cell, Mark::Dead)).chain(self.hand.marks()).collect();
        if let Some(Advice::Push(push)) =
            self.advice.filter(|_| self.tip != Tip::None && !self.hand.is_holding())
        {
            marks.push((push.from, Mark::Picked));
            marks.extend((self.tip == Tip::Push).then(|| {
                (push.direction.from(push.from, self.game.board().width()), Mark::Arrow(push.direction))
            }));
        }
        marks
    }

    fn command(&mut self, input: Input, context: &mut Context) -> Transition {
        match input {
            Input::Click(position) | Input::Drag(position) => {
                let changed = self
                    .layout
                    .get()
                    .act_at(position, &self.game)
                    .is_some_and(|played| self.game.seek(played));
                self.note_change(changed, context);
            }
            Input::Paste(text) => return self.paste(&text, context),
            Input::Letter('t') if !self.game.is_solved() => {
                self.hints += u32::from(self.tip == Tip::None);
                self.tip = if self.tip == Tip::None { Tip::Box } else { Tip::Push };
            }
            Input::Letter('b') => self.is_retreating = true,
            Input::Letter('d') => self.shows_dead_squares ^= true,
            Input::Letter('w') => {
                self.warns ^= true;
                self.receipt = Some(format!("Warnings are {}.", if self.warns { "on" } else { "off" }));
            }
            Input::Letter('c') => self.copy("the level", self.level.board.rows().join("\n") + "\n", context),
            Input::Letter('m') => self.copy("your moves", self.game.lurd(), context),
            Input::Letter('i') => {
                let id = level_id::encode(&self.level.board);
                self.receipt = Some(format!("The ID, also copied: {id}"));
                context.clipboard = Some(id);
            }
            Input::Letter('e') => return Transition::open(super::Editor::of_level(&self.level, context)),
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
            || format!("Level {} of {}", self.index + 1, open.records.len()),
            |captions| captions[0].clone(),
        );
        let scoreboard = Scoreboard {
            heading,
            level: &self.level,
            game: &self.game,
            record: Some(&open.records[self.index]),
            message: self.message(theme),
            marks: self.marks(),
        };
        self.layout.set(scoreboard.draw(area, buffer, theme));
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        (self.receipt, self.is_retreating) = (None, false);
        let transition =
            match self.hand.handle(&input, &mut self.game, &self.coach.guide, self.layout.get().board) {
                Some(changed) => {
                    self.note_change(changed, context);
                    Transition::Stay
                }
                None => self.command(input, context),
            };
        self.consult(context);
        transition
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        let level = self.par.result();
        let has_news = self.coach.refresh() || level.is_some();
        if let Some(level) = level {
            level.solution.iter().for_each(|solution| self.coach.guide.learn(&level.board, solution));
            self.pack.borrow_mut().pack.entries[self.index] = Ok(level.clone());
            self.level = level;
        }
        if has_news {
            self.consult(context);
        }
        has_news
    }

    /// The editor may have changed this level, if it is one of the player's own.
    fn reveal(&mut self, context: &mut Context) {
        let is_own = self.pack.borrow().id == PackId::own() && self.unsaved().is_none();
        let Some(Ok(pack)) = is_own.then(|| context.store.open_pack(&PackId::own())) else { return };
        if pack
            .entries
            .get(self.index)
            .is_some_and(|it| it.as_ref().is_ok_and(|it| it.board != self.level.board))
        {
            self.pack.replace(OpenPack::new(PackId::own(), pack, context));
            self.switch_to(Some(self.index), context);
        }
    }

    fn save(&mut self, context: &mut Context) {
        if std::mem::take(&mut self.unsaved) {
            // The screens show the result even when the disk refuses it.
            self.pack.borrow_mut().records[self.index].absorb(&self.game);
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
            self.pack.borrow_mut().records[self.index] = context.or_report(context.store.save_game(game))?;
        }
        self.unwritten.clear();
        Some("Your moves are saved.".to_owned())
    }

    fn discard_work(&mut self, _: &mut Context) {
        self.unwritten.clear();
    }
}
