//! Draws a map: a floor plan as tiles, and any other graph from its coordinates.
//!
//! A vertex is coloured by its relative idleness, which is 0 when it has just been visited and 1 when it is
//! overdue.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use unicode_width::UnicodeWidthStr;

use crate::patrol::model::floor::{Floor, Tile};
use crate::patrol::model::map::Point;
use crate::patrol::{Map, Route};
use crate::tui::theme::Theme;
use crate::tui::widgets::{Canvas, robot_name};

/// The marks for idleness, from just visited to overdue, for themes without colour.
pub const IDLENESS_MARKS: [&str; 5] = [" ", ".", ":", "+", "!"];

/// A map that has been fitted into an area of the screen.
pub struct MapView<'a> {
    map: &'a Map,
    theme: &'a Theme,
    pub canvas: Canvas,
}

/// The index in `IDLENESS_MARKS` for a relative idleness.
fn grade(relative_idleness: f64) -> usize {
    if relative_idleness >= 1.0 {
        IDLENESS_MARKS.len() - 1
    } else {
        (relative_idleness * (IDLENESS_MARKS.len() - 1) as f64) as usize
    }
}

/// The coordinates of a tile's centre.
pub fn tile_point(map: &Map, floor: &Floor, (x, y): (usize, usize)) -> Point {
    [x, floor.height() - 1 - y].map(|tiles| tiles as f64 * map.metres_per_cost)
}

/// The column and row of the tile that holds `point`, if it is within the plan.
pub fn tile_at(map: &Map, floor: &Floor, point: Point) -> Option<(usize, usize)> {
    let [x, up] = point.map(|metres| (metres / map.metres_per_cost + 0.5).floor());
    let is_inside = (0.0..floor.width as f64).contains(&x) && (0.0..floor.height() as f64).contains(&up);
    is_inside.then(|| (x as usize, floor.height() - 1 - up as usize))
}

impl<'a> MapView<'a> {
    /// Fits the map into `area`. A floor plan that is too large is shrunk or, if there is a `focus`, scrolled
    /// to keep that point in view.
    pub fn new(map: &'a Map, focus: Option<Point>, area: Rect, theme: &'a Theme) -> Self {
        let Some(floor) = &map.floor else {
            let points = map.vertices.iter().map(|vertex| vertex.position).chain(map.outline.iter().copied());
            return Self { map, theme, canvas: Canvas::fitting(points, area, theme) };
        };
        let (tiles, room) =
            ([floor.width as f64, floor.height() as f64], [area.width, area.height].map(f64::from));
        let scale = match (room[0] / 2.0 / tiles[0]).min(room[1] / tiles[1]).floor() {
            0.0 if focus.is_some() => [2.0, 1.0],
            0.0 => [(room[0] / tiles[0]).min(2.0), (room[1] / tiles[1]).min(1.0)]
                .map(|scale| if scale >= 1.0 { scale.floor() } else { scale.max(1e-9) }),
            rows => [2.0, 1.0].map(|cells| cells * rows.min(theme.largest_tile.into())),
        };
        let focus = focus.and_then(|point| tile_at(map, floor, point)).map_or([0, 0], <[usize; 2]>::from);
        // How many tiles lie left of and above the area; negative if the plan is centred in it. The offset is
        // a whole number of terminal cells, so that all tiles come out the same size.
        let [left, top] = [0, 1].map(|axis| {
            let spare = room[axis] - tiles[axis] * scale[axis];
            let scrolled =
                (focus[axis] as f64 * scale[axis] - room[axis] / 2.0).clamp(0.0, (-spare).max(0.0));
            (scrolled - spare.max(0.0) / 2.0).ceil() / scale[axis]
        });
        let corner = [left - 0.5, tiles[1] - 0.5 - top].map(|tiles| tiles * map.metres_per_cost);
        let scale = scale.map(|cells| cells / map.metres_per_cost);
        Self { map, theme, canvas: Canvas { area, corner, scale, ascii: theme.ascii } }
    }

    /// Draws what lies under the routes: walls, floor and edges.
    pub fn draw_terrain(&self, relative_idleness: &dyn Fn(usize) -> Option<f64>, buffer: &mut Buffer) {
        let (map, theme, canvas) = (self.map, self.theme, &self.canvas);
        match &map.floor {
            Some(floor) => self.draw_tiles(floor, relative_idleness, buffer),
            None if map.outline.is_empty() => {
                map.arcs().for_each(|(from, to, _)| {
                    canvas.line(map.vertices[from].position, map.vertices[to].position, theme.faint, buffer)
                });
            }
            None => map.outline.iter().for_each(|&point| canvas.dot(point, '#', theme.wall, buffer)),
        }
    }

    /// Draws what must stay readable over the routes: a graph's vertices and their names, and raised risks.
    pub fn draw_labels(&self, relative_idleness: &dyn Fn(usize) -> Option<f64>, buffer: &mut Buffer) {
        let (map, theme, canvas) = (self.map, self.theme, &self.canvas);
        if map.floor.is_some() {
            let risky = map.vertices.iter().filter(|vertex| vertex.risk > 1.0);
            return risky.for_each(|vertex| {
                canvas.label(vertex.position, &vertex.risk.to_string(), theme.strong, buffer)
            });
        }
        for vertex in map.vertices.iter().filter(|_| map.vertex_count() * 120 < canvas.area.area() as usize) {
            let name = vertex.name.as_deref().filter(|name| name.width() == name.chars().count());
            canvas.label(
                [vertex.position[0], vertex.position[1] - 1.0 / canvas.scale[1]],
                name.unwrap_or_default(),
                theme.dim,
                buffer,
            );
        }
        let is_roomy = map.vertex_count() * 12 < canvas.area.area() as usize;
        let lowest_risk = map.vertices.iter().map(|vertex| vertex.risk).fold(f64::MAX, f64::min);
        for (index, vertex) in map.vertices.iter().enumerate() {
            let style = relative_idleness(index).map_or(theme.dim, |share| theme.heat_mark(share));
            let mark = match relative_idleness(index).map(grade) {
                Some(grade) if theme.pixel_palette().is_none() || grade == IDLENESS_MARKS.len() - 1 => {
                    IDLENESS_MARKS[grade.max(1)]
                }
                _ if is_roomy => "●",
                _ => "•",
            };
            let text = match () {
                () if !is_roomy => mark.to_owned(),
                () if vertex.risk > lowest_risk => format!("({:.0})", vertex.risk),
                () => format!("({mark})"),
            };
            canvas.label(vertex.position, &text, style, buffer);
        }
    }

    fn draw_tiles(
        &self,
        floor: &Floor,
        relative_idleness: &dyn Fn(usize) -> Option<f64>,
        buffer: &mut Buffer,
    ) {
        let (map, theme, canvas) = (self.map, self.theme, &self.canvas);
        for position in canvas.area.intersection(buffer.area).positions() {
            let Some(place) = tile_at(map, floor, canvas.point_at(position)) else { continue };
            let share = floor.vertex_at(place).and_then(relative_idleness);
            let (symbol, style) = match (floor.tile(place), theme.pixel_palette()) {
                (Tile::Outside, _) => continue,
                (Tile::Wall, Some(palette)) => (" ", Style::new().bg(palette.stone[1])),
                (Tile::Wall, None) => ("█", theme.wall),
                (_, Some(palette)) => {
                    let plain = palette.floor[(place.0 + place.1) % 2];
                    (" ", Style::new().bg(share.map_or(plain, |share| palette.heat_of(share))))
                }
                (_, None) => (
                    share.map_or(" ", |share| IDLENESS_MARKS[grade(share)]),
                    share.map_or(theme.dim, |share| theme.heat_mark(share)),
                ),
            };
            buffer[position].set_symbol(symbol).set_style(style);
        }
        for (index, vertex) in map.vertices.iter().enumerate() {
            match relative_idleness(index) {
                Some(1.0..) => canvas.label(vertex.position, "!", theme.heat_mark(1.0), buffer),
                share if theme.pixel_palette().is_none() && share.is_none_or(|share| grade(share) == 0) => {
                    canvas.label(vertex.position, "·", theme.dim, buffer)
                }
                _ => {}
            }
        }
    }

    /// Draws the map with each robot's cycle in its colour, and the robot where its cycle begins.
    pub fn draw_cycles(&self, routes: &[Route], buffer: &mut Buffer) {
        self.draw_terrain(&|_| None, buffer);
        let at = |vertex: usize| self.map.vertices[vertex].position;
        for (robot, route) in routes.iter().enumerate().rev() {
            for pair in route.cycle().windows(2) {
                self.canvas.line(at(pair[0].1), at(pair[1].1), self.theme.robot(robot), buffer);
            }
        }
        self.draw_labels(&|_| None, buffer);
        routes
            .iter()
            .enumerate()
            .for_each(|(robot, route)| self.robot(robot, at(route.cycle()[0].1), buffer));
    }

    pub fn robot(&self, robot: usize, point: Point, buffer: &mut Buffer) {
        self.marker(point, &robot_name(robot), self.theme.robot(robot).reversed().bold(), buffer);
    }

    /// Draws a short label, padded into a block if the tiles are large.
    pub fn marker(&self, point: Point, text: &str, style: Style, buffer: &mut Buffer) {
        let is_large = self.map.floor.is_some() && self.canvas.scale[1] * self.map.metres_per_cost >= 2.0;
        self.canvas.label(
            point,
            &if is_large { format!(" {text} ") } else { text.to_owned() },
            style,
            buffer,
        );
    }
}
