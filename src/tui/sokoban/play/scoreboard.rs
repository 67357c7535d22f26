//! Draws a board with its counts of pushes and moves: in a side panel, or on one line when the window is
//! narrow.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Position, Rect};
use ratatui::text::{Line, Span};

use crate::sokoban::rules::moves::Cell;
use crate::sokoban::{Game, Level};
use crate::store::LevelProgress;
use crate::tui::sokoban::board::{BoardView, Mark};
use crate::tui::sokoban::open_pack::difficulty_label;
use crate::tui::theme::Theme;
use crate::tui::widgets::{draw_lines, panel, paragraph, progress_bar};

const PANEL_WIDTH: u16 = 27;
pub const TEXT_WIDTH: u16 = PANEL_WIDTH - 4;
const NARROWEST_WITH_PANEL: u16 = 60;
/// On a very wide window the panel stays near the board.
const WIDEST_MARGIN: u16 = 16;

pub struct Scoreboard<'a> {
    pub heading: String,
    pub level: &'a Level,
    pub game: &'a Game,
    pub progress: Option<&'a LevelProgress>,
    /// What to say below the counts. A narrow window has room for the first line only.
    pub message: Vec<Line<'static>>,
    pub marks: Vec<(Cell, Mark)>,
}

/// Where the things that can be clicked were drawn.
#[derive(Clone, Copy, Default)]
pub struct ClickAreas {
    pub board: BoardView,
    timeline: Rect,
}

impl ClickAreas {
    /// The number of history entries that a click on the timeline stands for. `None` if the click is
    /// elsewhere.
    pub fn history_index_at(&self, position: Position, game: &Game) -> Option<usize> {
        let (offset, last) =
            (usize::from(position.x.checked_sub(self.timeline.x)?), usize::from(TEXT_WIDTH - 1));
        self.timeline.contains(position).then(|| (offset * game.timeline().1 + last / 2) / last)
    }
}

impl Scoreboard<'_> {
    pub fn draw(self, area: Rect, buffer: &mut Buffer, theme: &Theme) -> ClickAreas {
        let board = self.game.board();
        let (columns, rows) = (board.width() as u16, board.height() as u16);
        let crowds_the_board = columns * 2 + PANEL_WIDTH > area.width && columns * 2 <= area.width;
        if area.width < NARROWEST_WITH_PANEL || crowds_the_board {
            let [picture, status] =
                Layout::vertical([Constraint::Fill(1), Constraint::Length(1)]).areas(area);
            let board = BoardView::draw(board.into(), &self.marks, picture, buffer, theme);
            draw_lines([self.status_line(status.width, theme)], status, buffer);
            return ClickAreas { board, timeline: Rect::ZERO };
        }
        let most = (
            columns * 2 * theme.largest_tile + WIDEST_MARGIN + PANEL_WIDTH,
            (rows * theme.largest_tile).max(22),
        );
        let stage = area.centered(Constraint::Max(most.0.max(80)), Constraint::Max(most.1));
        let [picture, side] =
            Layout::horizontal([Constraint::Fill(1), Constraint::Length(PANEL_WIDTH)]).areas(stage);
        let inside = panel(&self.heading, side, buffer, theme);
        let mut lines = self.counts(theme);
        let row = lines.len() as u16 - 2;
        // In a low window the message matters more than the last of the counts.
        lines.truncate(usize::from(inside.height).saturating_sub(self.message.len().min(2)));
        let timeline = Rect { y: inside.y + row, height: u16::from(lines.len() > row.into()), ..inside };
        draw_lines(lines.into_iter().chain(self.message), inside, buffer);
        ClickAreas { board: BoardView::draw(board.into(), &self.marks, picture, buffer, theme), timeline }
    }

    fn status_line(self, width: u16, theme: &Theme) -> Line<'static> {
        let par =
            self.level.solution.as_ref().map_or(String::new(), |solution| format!("/{}", solution.pushes()));
        let counts = Span::styled(
            format!("  Pushes {}{par}  Moves {}", self.game.pushes(), self.game.moves()),
            theme.text,
        );
        let headline = self
            .message
            .into_iter()
            .next()
            .filter(|line| line.style == theme.accent)
            .map(|line| line.to_string());
        let has_room = self.heading.len() + counts.width() <= width.into();
        let line = Line::from(vec![
            Span::styled(headline.or(has_room.then_some(self.heading)).unwrap_or_default(), theme.accent),
            counts,
        ]);
        if line.width() <= width.into() { line.centered() } else { line }
    }

    fn counts(&self, theme: &Theme) -> Vec<Line<'static>> {
        let (game, par) = (self.game, self.level.solution.as_ref());
        let row = |name: &str, now: usize, par: Option<usize>, best: Option<usize>| {
            let labelled_value = |count: Option<usize>| {
                format!("{:>6}", count.map_or("-".to_owned(), |count| count.to_string()))
            };
            Line::from(vec![
                Span::raw(format!("{name:<6}")),
                Span::styled(format!("{now:>5}"), theme.strong),
                Span::raw(labelled_value(par)),
                Span::styled(labelled_value(best), theme.gold),
            ])
        };
        let best_pushes = self.progress.and_then(|progress| progress.fewest_pushes.as_ref());
        let best_moves = self.progress.and_then(|progress| progress.fewest_moves.as_ref());
        let boxes = game.board().box_count();
        let placed = boxes - game.board().boxes_off_goal();
        let tally = Span::raw(format!("Goals {:>5} ", format!("{placed}/{boxes}")));
        let progress_bar = progress_bar(
            placed as f64 / boxes as f64,
            usize::from(TEXT_WIDTH).saturating_sub(tally.width()),
            theme,
        );

        let ((played, all), last) = (game.timeline(), usize::from(TEXT_WIDTH - 1));
        let before = played * last / all.max(1);

        let mut lines = paragraph(&self.level.title, TEXT_WIDTH, theme.strong);
        lines.truncate(2);
        lines.extend([
            Line::styled(difficulty_label(self.level).unwrap_or_default(), theme.dim),
            Line::default(),
            Line::styled("        now   par  best", theme.dim),
            row("Pushes", game.pushes(), par.map(|par| par.pushes()), best_pushes.map(|best| best.pushes())),
            row("Moves", game.moves(), par.map(|par| par.moves()), best_moves.map(|best| best.moves())),
            Line::from([vec![tally], progress_bar.to_vec()].concat()),
            Line::from(vec![
                Span::styled("━".repeat(before) + "●", theme.gold),
                Span::styled("─".repeat(last - before), theme.faint),
            ]),
            Line::default(),
        ]);
        lines
    }
}
