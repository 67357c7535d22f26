//! What the editor asks of the generator, and what it says of the result.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};

use crate::sokoban::generator::Style;
use crate::sokoban::generator::hybrid::grow::{Aim, GrowRequest, Grown};
use crate::sokoban::play::editor_board::EditorBoard;
use crate::store::Settings;
use crate::tui::input::Input;
use crate::tui::screen::Context;
use crate::tui::theme::Theme;
use crate::tui::widgets::{Field, FieldError, Form, Values, draw_lines, paragraph};

// The index of each field in `FIELDS`.
const DIFFICULTY: usize = 0;
const STYLE: usize = 1;
const BOXES: usize = 2;

/// A warehouse is built as a whole, so it cannot be grown round locked squares.
const STYLES: [&str; 4] = ["auto", "compact", "symmetric", "wild"];

const FIELDS: [Field; 3] = [
    Field {
        label: "Difficulty",
        values: Values::Examples(&["auto", "harder", "easy", "medium", "hard", "expert"]),
        help: "Auto makes a level with no locks harder, and otherwise aims at medium. Or type a range: 40-60.",
    },
    Field {
        label: "Style",
        values: Values::Words(&STYLES),
        help: "Compact wastes no floor. Symmetric mirrors or turns the room and its goals. Wild cares only for difficulty. Auto is wild to harden, and otherwise compact.",
    },
    Field {
        label: "Boxes",
        values: Values::Examples(&["auto", "1", "2", "3", "4", "5", "6", "8"]),
        help: "Auto keeps the number of goals or boxes that you have locked, if that is two or more. Or type: 3-5.",
    },
];

pub struct GrowOptions(Form);

impl GrowOptions {
    pub fn new(settings: &Settings) -> Self {
        let style = settings.sokoban.generate.style.to_string();
        let style = STYLES.into_iter().find(|name| *name == style).unwrap_or(STYLES[0]);
        Self(Form::new(&FIELDS, &[&"auto", &style, &"auto"]))
    }

    pub fn handle(&mut self, input: &Input) {
        self.0.handle(input);
    }

    /// The difficulty as it is written in its field.
    pub fn summary(&self) -> String {
        self.0.read(DIFFICULTY).unwrap_or_default()
    }

    fn aim(&self, board: &EditorBoard) -> Result<Aim, FieldError> {
        Ok(match self.summary().as_str() {
            "auto" if board.has_locks() => Aim::Any,
            "auto" | "harder" => Aim::Harder,
            _ => Aim::Within(self.0.read(DIFFICULTY)?),
        })
    }

    pub fn hardens(&self, board: &EditorBoard) -> bool {
        matches!(self.aim(board), Ok(Aim::Harder))
    }

    /// `None`, with a notice, if a field cannot be read.
    pub fn request(&mut self, board: &EditorBoard, context: &mut Context) -> Option<GrowRequest> {
        self.0.stop_typing();
        Some(GrowRequest {
            sketch: board.clone(),
            aim: context.or_report(self.aim(board))?,
            style: context.or_report(self.0.read_or_auto::<Style>(STYLE))?,
            boxes: context.or_report(self.0.read_or_auto(BOXES))?,
            seed: context.take_seed(),
            parameters: context.settings.sokoban.tuning.clone(),
        })
    }

    pub fn draw(&self, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let [fields, help] = Layout::vertical([Constraint::Length(self.0.height()), Constraint::Fill(1)])
            .spacing(1)
            .areas(area);
        self.0.draw(fields, buffer, theme);
        draw_lines(paragraph(self.0.help(), help.width, theme.dim), help, buffer);
    }
}

/// The message for a level that has just been grown.
pub fn outcome(grown: &Grown) -> String {
    match grown.aim {
        Aim::Harder => "Hardened. Press u to undo that, or m for more.".to_owned(),
        Aim::Within(band) if !grown.level.rating.is_some_and(|rating| band.contains(rating.difficulty)) => {
            format!(
                "This is not {band}, but it is the nearest that was found. A larger board may help. Press u to undo it, or m to try again."
            )
        }
        _ => "Grown. Press u to undo that, or m for another.".to_owned(),
    }
}
