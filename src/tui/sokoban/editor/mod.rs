//! The level editor. After each change, the solver runs in the background and the side panel shows whether
//! the level can be solved and how hard it is. Squares can be locked, and the rest of the level grown.
//!
//! This file has the state and the keys. `painting` changes the squares, `side_panel` has the texts,
//! `grow_options` what is asked of the generator, and `autosave` the draft on disk.

mod autosave;
mod grow_options;
mod painting;
mod side_panel;

use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use self::autosave::Autosave;
use self::grow_options::GrowOptions;
use self::painting::{BRUSHES, Brush};
use super::board::{BoardView, Mark};
use super::open_pack::OpenPack;
use super::play::Play;
use crate::anytime::Budget;
use crate::input::Source;
use crate::sokoban::Level;
use crate::sokoban::formats::read::read_pack;
use crate::sokoban::generator::hybrid::grow::Grown;
use crate::sokoban::play::editor_board::{EditorBoard, Piece};
use crate::sokoban::rules::board::BoardError;
use crate::sokoban::rules::moves::Cell;
use crate::sokoban::solver::{self, Outcome};
use crate::store::SaveTarget;
use crate::tui::background_search::BackgroundSearch;
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;

const PANEL_WIDTH: u16 = 29;
/// What the solver may spend on the level after each change.
const ANALYSIS_BUDGET: Budget = Budget::Iterations(1_500_000);
const ANALYSIS_MEMORY_MB: usize = 300;

pub struct Editor {
    board: EditorBoard,
    undo_stack: Vec<EditorBoard>,
    autosave: Autosave,
    /// `d` has been pressed, and the editor is waiting for `y` to confirm.
    is_deleting: bool,
    cursor: Cell,
    /// The corner opposite the cursor, while a rectangle to lock is being chosen.
    corner: Option<Cell>,
    /// What the mouse paints, and whether a drag puts it on or takes it off.
    brush: (Brush, bool),
    /// The solver's search of the board, or why the board is not a valid level.
    analysis: Result<BackgroundSearch<Outcome>, BoardError>,
    options: GrowOptions,
    shows_options: bool,
    growing: Option<BackgroundSearch<Grown>>,
    /// A message about what the last key did.
    notice: Option<String>,
    view: std::cell::Cell<BoardView>,
}

fn analyse(board: &EditorBoard, context: &Context) -> Result<BackgroundSearch<Outcome>, BoardError> {
    let request =
        solver::Request::new(board.to_board()?.into()).budget(ANALYSIS_BUDGET).memory_mb(ANALYSIS_MEMORY_MB);
    Ok(BackgroundSearch::run(request, |_| 0.0, context))
}

impl Editor {
    fn new(autosave: Autosave, context: &Context) -> Self {
        let board = autosave.base.editor_board();
        Self {
            cursor: board.player.unwrap_or(0),
            analysis: analyse(&board, context),
            board,
            undo_stack: Vec::new(),
            autosave,
            is_deleting: false,
            corner: None,
            brush: (Brush::Piece(Piece::Wall), true),
            options: GrowOptions::new(&context.settings),
            shows_options: false,
            growing: None,
            notice: None,
            view: Default::default(),
        }
    }

    /// Opens the draft that was changed last, or a new one.
    pub fn for_latest_draft(context: &mut Context) -> Self {
        Self::new(Autosave::latest(context), context)
    }

    /// Opens a board. If an earlier run left unsaved changes to this level, it opens those.
    pub fn for_board(board: Vec<String>, title: String, target: SaveTarget, context: &mut Context) -> Self {
        let fresh = context.store.draft_of(board, title, target);
        let Some(draft) = context.or_report(context.store.earlier_draft(&fresh)).flatten() else {
            return Self::new(Autosave::new(fresh, false, context), context);
        };
        let is_saved = draft.is_saved();
        let mut editor = Self::new(Autosave::new(draft, true, context), context);
        if !is_saved {
            editor.undo_stack.push(EditorBoard::from_rows(&fresh.board));
            editor.notice = Some("This is your draft of it. Press u for the level as saved.".to_owned());
        }
        editor
    }

    /// Opens a copy of a level, to be saved in My levels.
    pub fn for_level(level: &Level, context: &mut Context) -> Self {
        Self::for_board(level.board.rows(), format!("After {}", level.title), SaveTarget::Library, context)
    }

    /// Shows another board and starts its analysis. Returns the board that was shown before.
    fn replace_board(&mut self, board: EditorBoard, context: &Context) -> EditorBoard {
        let (x, y) = (self.cursor % self.board.width, self.cursor / self.board.width);
        self.cursor = y.min(board.height() - 1) * board.width + x.min(board.width - 1);
        if (&board.squares, board.player) != (&self.board.squares, self.board.player) {
            self.analysis = analyse(&board, context);
        }
        (self.growing, self.corner) = (None, None);
        std::mem::replace(&mut self.board, board)
    }

    /// Like `replace_board`, but the change can be undone.
    fn change_to(&mut self, board: EditorBoard, context: &Context) {
        if board != self.board {
            let earlier = self.replace_board(board, context);
            self.undo_stack.push(earlier);
        }
    }

    /// The board as a level, with its solution and rating if the solver has finished. Reports an invalid
    /// board.
    fn level(&self, context: &mut Context) -> Option<Level> {
        let board = context
            .or_report(self.board.to_board().map_err(|cause| format!("This is not a level yet: {cause}.")))?;
        let found = self.analysis.as_ref().ok().and_then(|analysis| analysis.best.clone());
        Some(found.map_or_else(|| board.into(), |outcome| outcome.level))
    }

    fn grow(&mut self, context: &mut Context) {
        self.growing = self
            .options
            .request(&self.board, context)
            .map(|request| BackgroundSearch::run(request, |_| 0.0, context));
    }

    /// Handles an input while the options are open.
    fn change_options(&mut self, input: &Input, context: &mut Context) {
        match input {
            Input::Back | Input::Letter('t') => self.shows_options = false,
            Input::Enter | Input::Letter('m') => {
                self.grow(context);
                self.shows_options = self.growing.is_none();
            }
            _ => self.options.handle(input),
        }
    }
}

impl Screen for Editor {
    fn title(&self) -> String {
        format!("Level editor › {}", self.autosave.base.target)
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        self.keys()
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "The arrows move the cursor, and past an edge they make more room. The mouse repeats the last piece or lock. Locked squares are blue or marked !, and keep what they hold when the rest is grown.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [picture, side] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(PANEL_WIDTH)]).areas(area);
        self.draw_side_panel(side, buffer, theme);
        let stretched = self.corner.iter().flat_map(|&corner| self.board.rectangle(corner, self.cursor));
        let marks: Vec<_> =
            stretched.map(|cell| (cell, Mark::Selected)).chain([(self.cursor, Mark::Cursor)]).collect();
        self.view.set(BoardView::draw((&self.board).into(), &marks, picture, buffer, theme));
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        self.notice = None;
        if std::mem::take(&mut self.is_deleting) {
            if input == Input::Letter('y') && self.autosave.delete(context).is_some() {
                *self = Self::for_latest_draft(context);
            }
            return Transition::Stay;
        }
        if let Some(corner) = self.corner {
            self.stretch_rectangle(corner, &input, context);
            return Transition::Stay;
        }
        if self.shows_options {
            self.change_options(&input, context);
            return Transition::Stay;
        }
        match (&input, input.direction()) {
            (Input::Next, _) if self.autosave.others == 0 => {}
            (Input::Letter('n') | Input::Next | Input::Paste(_), _) if self.unsaved().is_some() => {
                return Transition::Ask;
            }
            (_, Some(direction)) => self.cursor = self.board.neighbour_or_grow(self.cursor, direction),
            (Input::Click(position) | Input::Drag(position), _) => {
                let is_on_board = self.point_at(*position);
                if is_on_board {
                    self.paint(self.brush.0, matches!(input, Input::Click(_)), context);
                }
            }
            (Input::Erase, _) => self.paint(Brush::Piece(Piece::Floor), true, context),
            (Input::Letter('r'), _) => self.corner = Some(self.cursor),
            (Input::Letter('a'), _) => self.toggle_all_locks(context),
            (Input::Letter('e'), _) => self.erase_unlocked(context),
            (Input::Letter('t'), _) => self.shows_options = true,
            (Input::Letter('u' | 'z'), _) => {
                drop(self.undo_stack.pop().map(|board| self.replace_board(board, context)))
            }
            (Input::Letter('m'), _) => self.grow(context),
            (Input::Letter('n'), _) => {
                self.autosave(context);
                *self = Self::new(self.autosave.another(context), context);
            }
            (Input::Next, _) => {
                self.autosave(context);
                if let Some(next) = self.autosave.next(context) {
                    *self = Self::new(next, context);
                }
            }
            (Input::Letter('d'), _) => {
                self.is_deleting = true;
                self.notice = Some(
                    "Press y to delete this draft, or any other key to keep it. A saved level stays."
                        .to_owned(),
                );
            }
            (Input::Letter('c'), _) => {
                (context.clipboard, self.notice) =
                    (Some(self.board.rows().join("\n") + "\n"), Some("Copied.".to_owned()))
            }
            (Input::Letter('s'), _) => self.notice = self.save_work(SaveReason::UserAsked, context),
            (Input::Letter(letter), _) => BRUSHES
                .iter()
                .filter(|brush| brush.0.contains(*letter))
                .for_each(|brush| self.paint(brush.1, true, context)),
            (Input::Paste(text), _) => {
                if let Some(entry) = context
                    .or_report(read_pack(&Source::pasted(text)))
                    .and_then(|pack| pack.entries.into_iter().next())
                {
                    self.autosave(context);
                    self.autosave.fork();
                    self.change_to(
                        EditorBoard::from_rows(
                            &entry.map_or_else(|invalid| invalid.rows, |level| level.board.rows()),
                        ),
                        context,
                    );
                }
            }
            (Input::Enter, _) => {
                let play = self.level(context).and_then(|level| {
                    Play::new(
                        OpenPack::of_one("Trial", Level { title: "Trial".to_owned(), ..level }, context),
                        0,
                        context,
                    )
                });
                return play.map_or(Transition::Stay, |mut play| {
                    play.captions =
                        Some(["Trial".to_owned(), "Press Enter to go back to the editor.".to_owned()]);
                    Transition::open(play)
                });
            }
            (Input::Back, _) if self.growing.take().is_none() => return Transition::Back,
            _ => {}
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        let has_reported = self.analysis.as_mut().is_ok_and(|analysis| analysis.refresh(context))
            | self.growing.as_mut().is_some_and(|growing| growing.refresh(context));
        if let Some(grown) =
            self.growing.take_if(|growing| !growing.is_running()).and_then(|growing| growing.best)
        {
            self.notice = Some(grow_options::outcome(&grown));
            self.change_to(grown.board, context);
        }
        has_reported
    }

    fn autosave(&mut self, context: &mut Context) {
        self.autosave.update(&self.board, context);
    }

    fn unsaved(&self) -> Option<&'static str> {
        self.autosave.is_changed(&self.board).then_some("this level")
    }

    fn save_work(&mut self, saving: SaveReason, context: &mut Context) -> Option<String> {
        if saving == SaveReason::UserAsked && self.board.to_board().is_ok() {
            self.autosave.save_in_pack(&self.board, self.level(context)?, context)
        } else {
            self.autosave.save_as_draft(&self.board, context)
        }
    }

    fn discard_work(&mut self, context: &mut Context) {
        self.change_to(self.autosave.base.editor_board(), context);
        self.autosave(context);
    }
}
