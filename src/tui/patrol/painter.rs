//! The map editor of the patrol screen: a cursor and a brush that paints walls, risk or the start.

use ratatui::layout::Position;

use super::map_view::{tile_at, tile_point};
use crate::patrol::model::floor::Tile;
use crate::patrol::model::map::{Map, MapError, Point};
use crate::tui::input::Input;
use crate::tui::widgets::Canvas;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Brush {
    Wall,
    /// Floor with this risk weight. Plain floor has 1.
    Risk(u8),
    Start,
}

/// Why a stroke of the brush is refused.
#[derive(Debug, PartialEq, thiserror::Error)]
pub enum PaintError {
    #[error("The robots start there; move the start first.")]
    WallOnStart,
    #[error(transparent)]
    InvalidMap(#[from] MapError),
}

pub struct Painter {
    /// The centre of a tile, or the position of a vertex.
    pub cursor: Point,
    pub brush: Brush,
}

impl Painter {
    pub fn new(map: &Map) -> Self {
        Self { cursor: map.vertices[map.start].position, brush: Brush::Wall }
    }

    pub fn brush_name(&self) -> String {
        match self.brush {
            Brush::Wall => "wall".to_owned(),
            Brush::Risk(1) => "floor".to_owned(),
            Brush::Risk(risk) => format!("risk {risk}"),
            Brush::Start => "start".to_owned(),
        }
    }

    /// Returns the new map if the input painted something that changes it.
    pub fn handle(&mut self, input: &Input, map: &Map, canvas: &Canvas) -> Option<Result<Map, PaintError>> {
        match *input {
            Input::Left => return self.move_cursor([-1.0, 0.0], map),
            Input::Right => return self.move_cursor([1.0, 0.0], map),
            Input::Up => return self.move_cursor([0.0, 1.0], map),
            Input::Down => return self.move_cursor([0.0, -1.0], map),
            Input::Letter('w' | '#') => self.brush = Brush::Wall,
            Input::Letter('f' | '.') | Input::Erase => self.brush = Brush::Risk(1),
            Input::Letter('b' | '@') => self.brush = Brush::Start,
            Input::Letter(digit @ '1'..='9') => self.brush = Brush::Risk(digit as u8 - b'0'),
            Input::Letter(' ') => {}
            // On a graph, a drag of the wall brush would take one vertex after another.
            Input::Drag(_) if map.floor.is_none() && self.brush == Brush::Wall => return None,
            Input::Click(position) | Input::Drag(position) => self.cursor = cursor_at(position, map, canvas)?,
            _ => return None,
        }
        Some(self.paint(map)).filter(|painted| painted.as_ref() != Ok(map))
    }

    /// Moves to the next tile or vertex in `direction`. It paints nothing, so it returns `None` for `handle`
    /// to pass on.
    fn move_cursor(&mut self, direction: Point, map: &Map) -> Option<Result<Map, PaintError>> {
        let next = match &map.floor {
            Some(floor) => {
                let ahead = [0, 1].map(|axis| self.cursor[axis] + direction[axis] * map.metres_per_cost);
                tile_at(map, floor, ahead).map(|tile| tile_point(map, floor, tile))
            }
            None => {
                // A vertex straight ahead is preferred to an equally distant one off to the side.
                let costs = map.vertices.iter().filter_map(|vertex| {
                    let [x, y] = [0, 1].map(|axis| vertex.position[axis] - self.cursor[axis]);
                    let (ahead, aside) =
                        (x * direction[0] + y * direction[1], (x * direction[1] - y * direction[0]).abs());
                    (ahead > aside / 4.0).then_some((ahead + 2.0 * aside, vertex.position))
                });
                costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point)
            }
        };
        self.cursor = next.unwrap_or(self.cursor);
        None
    }

    fn paint(&self, map: &Map) -> Result<Map, PaintError> {
        let Some((floor, place)) =
            map.floor.as_ref().and_then(|floor| Some((floor, tile_at(map, floor, self.cursor)?)))
        else {
            let (vertex, mut painted) = (map.nearest_vertex(self.cursor), map.clone());
            match self.brush {
                Brush::Wall => return map.without_vertex(vertex).ok_or(PaintError::WallOnStart),
                Brush::Risk(risk) => painted.vertices[vertex].risk = risk.into(),
                Brush::Start => painted.start = vertex,
            }
            return Ok(painted);
        };
        let (painted, start) = match (self.brush, floor.tile(place)) {
            (Brush::Wall, _) => (floor.with_tile(place, Tile::Wall), floor.tile_of(map.start)),
            (Brush::Risk(risk), _) => {
                (floor.with_tile(place, Tile::Floor { risk }), floor.tile_of(map.start))
            }
            (Brush::Start, Tile::Floor { .. }) => (floor.clone(), Some(place)),
            (Brush::Start, _) => (floor.with_tile(place, Tile::Floor { risk: 1 }), Some(place)),
        };
        let start = start.and_then(|start| painted.vertex_at(start)).ok_or(PaintError::WallOnStart)?;
        Ok(map.with_floor(painted, start)?)
    }
}

/// Where the cursor goes for a click at `position`.
fn cursor_at(position: Position, map: &Map, canvas: &Canvas) -> Option<Point> {
    let point = Some(canvas.point_at(position)).filter(|_| canvas.area.contains(position))?;
    match &map.floor {
        Some(floor) => tile_at(map, floor, point).map(|tile| tile_point(map, floor, tile)),
        None => Some(map.vertices[map.nearest_vertex(point)].position),
    }
}
