//! Draws a board with the largest square tiles that fit, and scrolls one that is still too large.

mod squares;
mod tiles;

use std::collections::HashMap;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};

pub use self::squares::{BoardSquares, Mark};
use self::tiles::Tile;
use crate::sokoban::Board;
use crate::sokoban::rules::moves::Cell;
use crate::tui::theme::Theme;
use crate::tui::widgets::{centred, draw_pixels};

const LARGEST_TEXT_TILE: u16 = 2;

/// Where a board was drawn, which is needed to turn a mouse position into a cell.
#[derive(Clone, Copy, Default)]
pub struct BoardView {
    area: Rect,
    /// The height of a square in terminal rows. Its width is twice as many columns.
    scale: u16,
    /// The board's column and row at the top left.
    first: (usize, usize),
    board_width: usize,
}

impl BoardView {
    fn fit(board: BoardSquares<'_>, focus: Cell, area: Rect, theme: &Theme) -> Self {
        let (columns, rows) = (board.width as u16, board.height() as u16);
        let largest = if theme.pixel_palette().is_some() {
            theme.largest_tile
        } else {
            theme.largest_tile.min(LARGEST_TEXT_TILE)
        };
        let scale = (area.width / (2 * columns)).min(area.height / rows).clamp(1, largest);
        let shown = (columns.min(area.width / 2), rows.min(area.height));
        let follow = |player: usize, shown: u16, all: u16| {
            player.saturating_sub(usize::from(shown / 2)).min(usize::from(all - shown))
        };
        Self {
            area: centred(area, shown.0 * scale * 2, shown.1 * scale),
            scale,
            first: (
                follow(focus % board.width, shown.0, columns),
                follow(focus / board.width, shown.1, rows),
            ),
            board_width: board.width,
        }
    }

    pub fn cell_at(&self, position: Position) -> Option<Cell> {
        self.area.contains(position).then(|| {
            self.cell_at_offset(usize::from(position.x - self.area.x), usize::from(position.y - self.area.y))
        })
    }

    fn cell_at_offset(&self, x: usize, y: usize) -> Cell {
        let scale = usize::from(self.scale);
        (self.first.1 + y / scale) * self.board_width + self.first.0 + x / (2 * scale)
    }

    /// Draws the board. If it does not fit, it scrolls to the cursor, or to the player if there is no cursor.
    pub fn draw(
        board: BoardSquares<'_>,
        marks: &[(Cell, Mark)],
        area: Rect,
        buffer: &mut Buffer,
        theme: &Theme,
    ) -> Self {
        let cursor = marks.iter().find(|(_, mark)| *mark == Mark::Cursor).map(|(cell, _)| *cell);
        let view = Self::fit(board, cursor.or(board.player).unwrap_or(0), area, theme);
        let (side, marks): (usize, HashMap<Cell, Mark>) =
            (usize::from(view.scale) * 2, marks.iter().copied().collect());
        let tile = |x: usize, y: usize| {
            let cell = view.cell_at_offset(x, y);
            Tile::at(board, cell, marks.get(&cell).copied())
        };
        if let Some(palette) = theme.pixel_palette().filter(|_| view.scale > 1) {
            draw_pixels(view.area, buffer, |x, y| tile(x, y / 2).pixel(side, x % side, y % side, palette));
        } else {
            for (x, y) in
                (0..view.area.height).flat_map(|y| (0..view.area.width).step_by(side).map(move |x| (x, y)))
            {
                let (text, style) = tile(x.into(), y.into()).text(view.scale, y % view.scale, theme);
                buffer.set_string(view.area.x + x, view.area.y + y, text, style);
            }
        }
        view.mark_hidden_sides(board, buffer, theme);
        view
    }

    /// Draws an arrow on each side where part of the board is out of view.
    fn mark_hidden_sides(&self, board: BoardSquares<'_>, buffer: &mut Buffer, theme: &Theme) {
        let Self { area, first, scale, .. } = *self;
        if area.is_empty() {
            return;
        }
        let middle = Position::new(area.x + area.width / 2, area.y + area.height / 2);
        let sides = [
            (first.0 > 0, (area.x, middle.y), "←"),
            (first.1 > 0, (middle.x, area.y), "↑"),
            (first.0 + usize::from(area.width / scale / 2) < board.width, (area.right() - 1, middle.y), "→"),
            (first.1 + usize::from(area.height / scale) < board.height(), (middle.x, area.bottom() - 1), "↓"),
        ];
        for (_, position, arrow) in sides.into_iter().filter(|side| side.0) {
            buffer[position].set_symbol(arrow).set_style(theme.selected);
        }
    }

    /// Like `draw`, but shrinks a large board to a map, since a preview cannot be scrolled.
    pub fn preview(board: &Board, area: Rect, buffer: &mut Buffer, theme: &Theme) {
        let (columns, rows) = (board.width(), board.height());
        let fits = columns * 2 <= usize::from(area.width) && rows <= usize::from(area.height);
        let Some(palette) = theme.pixel_palette().filter(|_| !fits && !area.is_empty()) else {
            Self::draw(board.into(), &[], area, buffer, theme);
            return;
        };
        let step = columns.div_ceil(area.width.into()).max(rows.div_ceil(usize::from(area.height) * 2));
        let map = centred(area, columns.div_ceil(step) as u16, rows.div_ceil(step * 2) as u16);
        draw_pixels(map, buffer, |x, y| {
            if y * step < rows {
                Tile::at(board.into(), (y * columns + x) * step, None).colour(palette)
            } else {
                palette.background
            }
        });
    }
}
