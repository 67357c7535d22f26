//! The level editor. After each change, the solver runs in the background and the side panel shows whether
//! the level can be solved and how hard it is.

mod autosave;

use std::time::Instant;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use self::autosave::Autosave;
use super::board::{BoardSquares, BoardView, Mark};
use super::open_pack::{OpenPack, difficulty_label};
use super::play::Play;
use crate::anytime::Budget;
use crate::input::Source;
use crate::sokoban::Level;
use crate::sokoban::formats::read::read_pack;
use crate::sokoban::generator::hybrid::harden::HardenRequest;
use crate::sokoban::play::editor_board::{EditorBoard, Piece};
use crate::sokoban::rules::board::BoardError;
use crate::sokoban::rules::moves::Cell;
use crate::sokoban::solver::{self, Outcome, Status};
use crate::store::SaveTarget;
use crate::tui::background_search::BackgroundSearch;
use crate::tui::input::Input;
use crate::tui::screen::{Context, KeyHint, SaveReason, Screen, Transition};
use crate::tui::theme::Theme;
use crate::tui::widgets::{draw_lines, labelled_value, panel, paragraph};
use crate::wording::sokoban::detour_label;

const PANEL_WIDTH: u16 = 29;
/// What the solver may spend on the level after each change.
const ANALYSIS_BUDGET: Budget = Budget::Iterations(1_500_000);
const ANALYSIS_MEMORY_MB: usize = 300;
const BRUSHES: [(&str, Piece); 5] = [
    ("w#", Piece::Wall),
    ("f -", Piece::Floor),
    ("b$", Piece::Box),
    ("g.", Piece::Goal),
    ("p@", Piece::Player),
];

pub struct Editor {
    board: EditorBoard,
    undo_stack: Vec<EditorBoard>,
    autosave: Autosave,
    /// `d` has been pressed, and the editor is waiting for `y` to confirm.
    is_deleting: bool,
    cursor: Cell,
    /// The piece that the mouse paints, and whether a drag puts it on or takes it off.
    brush: (Piece, bool),
    /// The solver's search of the board, or why the board is not a valid level.
    analysis: Result<BackgroundSearch<Outcome>, BoardError>,
    hardening: Option<BackgroundSearch<Level>>,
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
        let board = EditorBoard::from_rows(&autosave.base.board);
        Self {
            cursor: board.player.unwrap_or(0),
            analysis: analyse(&board, context),
            board,
            undo_stack: Vec::new(),
            autosave,
            is_deleting: false,
            brush: (Piece::Wall, true),
            hardening: None,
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
        self.cursor = self.cursor.min(board.squares.len() - 1);
        (self.analysis, self.hardening) = (analyse(&board, context), None);
        std::mem::replace(&mut self.board, board)
    }

    /// Like `replace_board`, but the change can be undone.
    fn change_to(&mut self, board: EditorBoard, context: &Context) {
        if board != self.board {
            let earlier = self.replace_board(board, context);
            self.undo_stack.push(earlier);
        }
    }

    /// Paints the cell under the cursor. A key or a click (`is_new`) toggles the piece, and a drag goes on
    /// doing what its click did.
    fn paint(&mut self, piece: Piece, is_new: bool, context: &Context) {
        self.brush = (piece, if is_new { !self.board.has(self.cursor, piece) } else { self.brush.1 });
        let mut board = self.board.clone();
        board.set(self.cursor, piece, self.brush.1);
        self.change_to(board, context);
    }

    /// The board as a level, with its solution and rating if the solver has finished. Reports an invalid
    /// board.
    fn level(&self, context: &mut Context) -> Option<Level> {
        let board = context
            .or_report(self.board.to_board().map_err(|cause| format!("This is not a level yet: {cause}.")))?;
        let found = self.analysis.as_ref().ok().and_then(|analysis| analysis.best.clone());
        Some(found.map_or_else(|| board.into(), |outcome| outcome.level))
    }

    fn harden(&mut self, context: &mut Context) {
        let (seed, parameters) = (context.take_seed(), context.settings.sokoban.tuning.clone());
        let request = self.level(context).map(|level| HardenRequest::new(level.board, seed, parameters));
        self.hardening = request.map(|request| BackgroundSearch::run(request, |_| 0.0, context));
    }

    fn report_lines(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let verdict = |words: &str, style| paragraph(words, width, style);
        let mut lines = match self.analysis.as_ref().map(|analysis| &analysis.best) {
            Err(cause) => {
                [verdict("Not a level yet:", theme.gold), verdict(&format!("{cause}."), theme.text)].concat()
            }
            Ok(None) => verdict("Solving…", theme.dim),
            Ok(Some(Outcome { status: Status::Unsolvable, .. })) => {
                verdict("It has no solution.", theme.gold)
            }
            Ok(Some(Outcome { level: Level { solution: None, .. }, .. })) => {
                verdict("The solver gave up. It may be very hard, or have no solution.", theme.gold)
            }
            Ok(Some(Outcome { level: level @ Level { solution: Some(solution), .. }, .. })) => vec![
                Line::styled("Solvable", theme.accent),
                labelled_value("Difficulty", difficulty_label(level).unwrap_or_default(), width, theme),
                labelled_value(
                    if level.optimal { "Fewest pushes" } else { "Pushes found" },
                    solution.pushes().to_string(),
                    width,
                    theme,
                ),
                labelled_value("Detour", level.rating.map_or("0".to_owned(), detour_label), width, theme),
            ],
        };
        lines.resize(lines.len().max(4) + 1, Line::default());
        let brush = ["wall", "floor", "box", "goal", "player"][self.brush.0 as usize];
        lines.push(labelled_value("The mouse paints", brush.to_owned(), width, theme));
        let others = Some(self.autosave.others).filter(|&count| count > 0);
        lines.extend(
            others.map(|count| labelled_value("Other drafts (Tab)", count.to_string(), width, theme)),
        );
        lines.push(Line::default());
        lines.extend(self.hardening.iter().map(|hardening| hardening.progress("Hardening ", width, theme)));
        lines.extend(self.notice.iter().flat_map(|notice| verdict(notice, theme.accent)));
        lines
    }
}

impl Screen for Editor {
    fn title(&self) -> String {
        format!("Level editor › {}", self.autosave.base.target)
    }

    fn key_hints(&self) -> Vec<KeyHint> {
        vec![
            KeyHint::new("w", "wall", "Put a wall here, or take it away; so does #. Space clears"),
            KeyHint::new("b", "box", "The same for a box; so does $"),
            KeyHint::new("g", "goal", "The same for a goal; so does ."),
            KeyHint::new("p", "player", "Put the player there; so does @"),
            KeyHint::new("m", "make harder", "Change the walls and goals until it takes more thought"),
            KeyHint::new("s", "save", "Save it in the pack, or as a draft if it is no level yet"),
            KeyHint::new("Enter", "play", "Try it"),
            KeyHint::new("u", "undo", "Undo"),
            KeyHint::new("n", "new", "Begin another level"),
            KeyHint::new("Tab", "draft", "Open your next draft; d deletes this one"),
            KeyHint::new("c", "copy", "Copy it; pasting a level replaces it"),
            KeyHint::BACK,
        ]
    }

    fn about(&self) -> &'static [&'static str] {
        &[
            "The arrows move the cursor, and past an edge they make more room. The mouse paints the piece that you put last. Saving again updates the level that you saved.",
        ]
    }

    fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [picture, side] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(PANEL_WIDTH)]).areas(area);
        let inside = panel("This level", side, buffer, theme);
        draw_lines(self.report_lines(inside.width, theme), inside, buffer);
        let EditorBoard { width, squares, player } = &self.board;
        self.view.set(BoardView::draw(
            BoardSquares { width: *width, squares, player: *player },
            &[(self.cursor, Mark::Cursor)],
            picture,
            buffer,
            theme,
        ));
    }

    fn handle(&mut self, input: Input, context: &mut Context) -> Transition {
        self.notice = None;
        if std::mem::take(&mut self.is_deleting) {
            if input == Input::Letter('y') && self.autosave.delete(context).is_some() {
                *self = Self::for_latest_draft(context);
            }
            return Transition::Stay;
        }
        match (&input, input.direction()) {
            (Input::Next, _) if self.autosave.others == 0 => {}
            (Input::Letter('n') | Input::Next | Input::Paste(_), _) if self.unsaved().is_some() => {
                return Transition::Ask;
            }
            (_, Some(direction)) => self.cursor = self.board.neighbour_or_grow(self.cursor, direction),
            (Input::Click(position) | Input::Drag(position), _) => {
                if let Some(cell) =
                    self.view.get().cell_at(*position).filter(|&cell| cell < self.board.squares.len())
                {
                    self.cursor = cell;
                    self.paint(self.brush.0, matches!(input, Input::Click(_)), context);
                }
            }
            (Input::Erase, _) => self.paint(Piece::Floor, true, context),
            (Input::Letter('u' | 'z'), _) => {
                drop(self.undo_stack.pop().map(|board| self.replace_board(board, context)))
            }
            (Input::Letter('m'), _) => self.harden(context),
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
            (Input::Back, _) if self.hardening.take().is_none() => return Transition::Back,
            _ => {}
        }
        Transition::Stay
    }

    fn refresh(&mut self, _now: Instant, context: &mut Context) -> bool {
        let has_reported = self.analysis.as_mut().is_ok_and(|analysis| analysis.refresh(context))
            | self.hardening.as_mut().is_some_and(|hardening| hardening.refresh(context));
        if let Some(level) =
            self.hardening.take_if(|hardening| !hardening.is_running()).and_then(|hardening| hardening.best)
        {
            self.change_to(EditorBoard::from_rows(&level.board.rows()), context);
            self.notice = Some("Hardened. Press u to undo that, or m for more.".to_owned());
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
        self.change_to(EditorBoard::from_rows(&self.autosave.base.board), context);
        self.autosave(context);
    }
}
