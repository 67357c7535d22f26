//! Points and lines of a plane, drawn in cells: lines in Braille dots, or in ASCII strokes.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::Style;

use crate::tui::theme::Theme;

type Point = [f64; 2];

const BRAILLE: u32 = 0x2800;
/// The bit of each dot of a Braille cell, by row and column.
const DOTS: [[u32; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];
/// How much more one axis may be stretched than the other, to use the room.
const MAX_STRETCH: f64 = 1.25;
const MAX_DOTS: f64 = 4000.0;

/// Where a plane lies on the screen. `y` points up.
#[derive(Clone, Copy, Default)]
pub struct Canvas {
    pub area: Rect,
    /// The point at the top left corner.
    pub corner: Point,
    /// Columns and rows for each unit.
    pub scale: [f64; 2],
    pub ascii: bool,
}

impl Canvas {
    /// Shows all of `points`, with a column to spare on each side.
    pub fn fitting(points: impl Iterator<Item = Point>, area: Rect, theme: &Theme) -> Self {
        let (low, high) = points.fold(([f64::MAX; 2], [f64::MIN; 2]), |(low, high), point| {
            ([0, 1].map(|axis| low[axis].min(point[axis])), [0, 1].map(|axis| high[axis].max(point[axis])))
        });
        let room =
            [(f64::from(area.width) - 3.0) / 2.0, f64::from(area.height) - 1.0].map(|room| room.max(0.5));
        let [across, down] = [0, 1].map(|axis| room[axis] / (high[axis] - low[axis]).max(1e-9));
        let scale = [across.min(down * MAX_STRETCH) * 2.0, down.min(across * MAX_STRETCH)];
        let corner = [
            (low[0] + high[0] - f64::from(area.width) / scale[0]) / 2.0,
            (low[1] + high[1] + f64::from(area.height) / scale[1]) / 2.0,
        ];
        Self { area, corner, scale, ascii: theme.ascii }
    }

    /// Columns and rows from the corner.
    fn offset(&self, point: Point) -> Point {
        [(point[0] - self.corner[0]) * self.scale[0], (self.corner[1] - point[1]) * self.scale[1]]
    }

    fn cell_at(&self, [x, y]: Point) -> Option<Position> {
        let is_inside =
            (0.0..self.area.width.into()).contains(&x) && (0.0..self.area.height.into()).contains(&y);
        is_inside.then(|| Position::new(self.area.x + x as u16, self.area.y + y as u16))
    }

    /// The point in the middle of a cell.
    pub fn point_at(&self, cell: Position) -> Point {
        let [x, y] = [f64::from(cell.x) - f64::from(self.area.x), f64::from(cell.y) - f64::from(self.area.y)];
        [self.corner[0] + (x + 0.5) / self.scale[0], self.corner[1] - (y + 0.5) / self.scale[1]]
    }

    /// Writes `text` centred on a point. What lies outside the area is cut.
    pub fn label(&self, point: Point, text: &str, style: Style, buffer: &mut Buffer) {
        let [x, y] = self.offset(point);
        let left = (x - text.chars().count() as f64 / 2.0 + 0.499).floor();
        for (index, letter) in text.chars().enumerate() {
            if let Some(cell) =
                self.cell_at([left + index as f64, y - 1e-6]).and_then(|cell| buffer.cell_mut(cell))
            {
                cell.set_char(letter).set_style(style);
            }
        }
    }

    pub fn dot(&self, point: Point, stroke: char, style: Style, buffer: &mut Buffer) {
        let [x, y] = self.offset(point);
        let Some(cell) = self.cell_at([x, y]).and_then(|cell| buffer.cell_mut(cell)) else { return };
        let drawn = cell.symbol().chars().next().map(u32::from).filter(|code| code >> 8 == BRAILLE >> 8);
        let dots = drawn.unwrap_or(BRAILLE) | DOTS[(y.fract() * 4.0) as usize][(x.fract() * 2.0) as usize];
        cell.set_char(char::from_u32(dots).filter(|_| !self.ascii).unwrap_or(stroke)).set_style(style);
    }

    pub fn line(&self, from: Point, to: Point, style: Style, buffer: &mut Buffer) {
        let [across, down] = [0, 1].map(|axis| self.offset(to)[axis] - self.offset(from)[axis]);
        let stroke = match down * 2.0 / across {
            slope if slope.abs() < 0.45 => '-',
            slope if slope.abs() > 2.5 || slope.is_nan() => '|',
            slope if slope > 0.0 => '\\',
            _ => '/',
        };
        let [columns, rows] = if self.ascii { [1.0, 1.0] } else { [2.0, 4.0] };
        let dots = (across.abs() * columns).max(down.abs() * rows).ceil().clamp(1.0, MAX_DOTS);
        for along in (0..=dots as u32).map(|dot| f64::from(dot) / dots) {
            self.dot([0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * along), stroke, style, buffer);
        }
    }
}

/// A robot's label on a map: `R1` to `R9`, and then the number alone, so that it stays two cells wide.
pub fn robot_name(robot: usize) -> String {
    if robot < 9 { format!("R{}", robot + 1) } else { (robot + 1).to_string() }
}
