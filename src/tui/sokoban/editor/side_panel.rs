//! The texts of the editor: the panel beside the board, and the list of keys.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::Editor;
use super::painting::Brush;
use crate::sokoban::Level;
use crate::sokoban::solver::{Outcome, Status};
use crate::tui::screen::KeyHint;
use crate::tui::sokoban::open_pack::difficulty_label;
use crate::tui::theme::Theme;
use crate::tui::widgets::{draw_lines, labelled_value, panel, paragraph};
use crate::wording::sokoban::detour_label;

/// The verdict always takes this many lines, so that what is below it stays in place.
const VERDICT_HEIGHT: usize = 4;

impl Editor {
    pub(super) fn draw_side_panel(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        if self.shows_options {
            return self.options.draw(panel("What to grow", area, buffer, theme), buffer, theme);
        }
        let inside = panel("This level", area, buffer, theme);
        let mut lines = self.verdict(inside.width, theme);
        lines.resize(lines.len().max(VERDICT_HEIGHT) + 1, Line::default());
        lines.extend(self.tools(inside.width, theme));
        lines.push(Line::default());
        lines.extend(self.message(inside.width, theme));
        draw_lines(lines, inside, buffer);
    }

    fn verdict(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let words = |words: &str, style| paragraph(words, width, style);
        match self.analysis.as_ref().map(|analysis| &analysis.best) {
            Err(cause) => {
                [words("Not a level yet:", theme.gold), words(&format!("{cause}."), theme.text)].concat()
            }
            Ok(None) => words("Solving…", theme.dim),
            Ok(Some(Outcome { status: Status::Unsolvable, .. })) => words("It has no solution.", theme.gold),
            Ok(Some(Outcome { level: Level { solution: None, .. }, .. })) => {
                words("The solver gave up. It may be very hard, or have no solution.", theme.gold)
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
        }
    }

    fn tools(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let brush = match self.brush.0 {
            Brush::Piece(piece) => ["wall", "floor", "box", "goal", "player"][piece as usize],
            Brush::Lock => "locks",
        };
        let locks = self.board.locked.iter().filter(|&&is_locked| is_locked).count();
        let others = Some(self.autosave.others).filter(|&count| count > 0);
        let rows = [
            Some(("The mouse paints", brush.to_owned())),
            Some(("Locked (o, r, a)", locks.to_string())),
            Some(("To grow (t)", self.options.summary())),
            others.map(|count| ("Other drafts (Tab)", count.to_string())),
        ];
        rows.into_iter().flatten().map(|(label, value)| labelled_value(label, value, width, theme)).collect()
    }

    fn message(&self, width: u16, theme: &Theme) -> Vec<Line<'static>> {
        let mut lines =
            Vec::from_iter(self.growing.iter().map(|growing| growing.progress("Growing ", width, theme)));
        let (text, style) = match &self.notice {
            _ if self.corner.is_some() => {
                ("Move to the opposite corner and press Enter, or click it.", theme.accent)
            }
            Some(notice) => (notice.as_str(), theme.accent),
            None if self.board.has_locks() || self.growing.is_some() => ("", theme.dim),
            None => ("Lock the squares that you like, and m grows the rest around them.", theme.dim),
        };
        lines.extend(paragraph(text, width, style));
        lines
    }

    pub(super) fn keys(&self) -> Vec<KeyHint> {
        if self.corner.is_some() {
            return vec![
                KeyHint::new("←↑↓→", "stretch", "Move the corner; or click where it is to be"),
                KeyHint::new(
                    "Enter",
                    "lock or unlock",
                    "Lock the rectangle, or unlock it if all of it is locked",
                ),
                KeyHint::new("Esc", "cancel", "Leave the locks as they are"),
            ];
        }
        if self.shows_options {
            return vec![
                KeyHint::new("Enter", "grow", "Grow the level"),
                KeyHint::new("↑↓", "setting", "Choose a setting"),
                KeyHint::new("←→", "change", "Change it; or type a value, starting with a digit"),
                KeyHint::BACK,
            ];
        }
        let hardens = self.analysis.is_ok() && self.options.hardens(&self.board);
        vec![
            KeyHint::new("w", "wall", "A wall, or none; so does #. Space clears, e all unlocked"),
            KeyHint::new("b", "box", "The same for a box; so does $"),
            KeyHint::new("g", "goal", "The same for a goal; so does ."),
            KeyHint::new("p", "player", "Put the player there; so does @"),
            KeyHint::new("o", "lock", "Lock or unlock this square; r a rectangle; a all that is drawn"),
            KeyHint::new(
                "m",
                if hardens { "harden" } else { "grow" },
                "Grow what is not locked; t sets difficulty, style and boxes",
            ),
            KeyHint::new("s", "save", "Save it in the pack, or as a draft if it is no level yet"),
            KeyHint::new("Enter", "play", "Try it"),
            KeyHint::new("u", "undo", "Undo"),
            KeyHint::new("n", "new", "Begin another level"),
            KeyHint::new("Tab", "draft", "Open your next draft; d deletes this one"),
            KeyHint::new("c", "copy", "Copy it; pasting a level replaces it"),
            KeyHint::BACK,
        ]
    }
}
