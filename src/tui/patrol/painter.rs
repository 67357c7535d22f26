//! Painting walls, risk and the start on a map.

use ratatui::layout::Position;

use super::chart::{tile_at, tile_point};
use crate::patrol::{Map, Point, Tile};
use crate::tui::input::Input;
use crate::tui::widgets::Plot;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Brush {
    Wall,
    Risk(u8),
    Start,
}

pub struct Painter {
    /// The middle of a tile, or a vertex.
    pub cursor: Point,
    pub brush: Brush,
}

impl Painter {
    pub fn new(map: &Map) -> Self {
        Self { cursor: map.vertices[map.start].at, brush: Brush::Wall }
    }

    pub fn brush_name(&self) -> String {
        match self.brush {
            Brush::Wall => "wall".to_owned(),
            Brush::Risk(1) => "floor".to_owned(),
            Brush::Risk(risk) => format!("risk {risk}"),
            Brush::Start => "start".to_owned(),
        }
    }

    /// The map as it is after the input, if that painted anything.
    pub fn handle(&mut self, input: &Input, map: &Map, plot: &Plot) -> Option<Result<Map, String>> {
        match *input {
            Input::Left => return self.step([-1.0, 0.0], map),
            Input::Right => return self.step([1.0, 0.0], map),
            Input::Up => return self.step([0.0, 1.0], map),
            Input::Down => return self.step([0.0, -1.0], map),
            Input::Letter('w' | '#') => self.brush = Brush::Wall,
            Input::Letter('f' | '.') | Input::Erase => self.brush = Brush::Risk(1),
            Input::Letter('b' | '@') => self.brush = Brush::Start,
            Input::Letter(digit @ '1'..='9') => self.brush = Brush::Risk(digit as u8 - b'0'),
            Input::Letter(' ') => {}
            // On a graph, a drag of the wall brush would take one vertex after another.
            Input::Drag(_) if map.floor.is_none() && self.brush == Brush::Wall => return None,
            Input::Click(position) | Input::Drag(position) => self.cursor = under(position, map, plot)?,
            _ => return None,
        }
        Some(self.paint(map)).filter(|painted| painted.as_ref() != Ok(map))
    }

    fn step(&mut self, way: Point, map: &Map) -> Option<Result<Map, String>> {
        let next = match &map.floor {
            Some(floor) => {
                let ahead = [0, 1].map(|axis| self.cursor[axis] + way[axis] * map.metres_per_cost);
                tile_at(map, floor, ahead).map(|tile| tile_point(map, floor, tile))
            }
            None => {
                // Straight ahead counts as nearer than off to the side.
                let costs = map.vertices.iter().filter_map(|vertex| {
                    let [x, y] = [0, 1].map(|axis| vertex.at[axis] - self.cursor[axis]);
                    let (ahead, aside) = (x * way[0] + y * way[1], (x * way[1] - y * way[0]).abs());
                    (ahead > aside / 4.0).then_some((ahead + 2.0 * aside, vertex.at))
                });
                costs.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, point)| point)
            }
        };
        self.cursor = next.unwrap_or(self.cursor);
        None
    }

    fn paint(&self, map: &Map) -> Result<Map, String> {
        let Some((floor, place)) =
            map.floor.as_ref().and_then(|floor| Some((floor, tile_at(map, floor, self.cursor)?)))
        else {
            let (vertex, mut painted) = (map.nearest(self.cursor), map.clone());
            match self.brush {
                Brush::Wall => return map.without(vertex),
                Brush::Risk(risk) => painted.vertices[vertex].risk = risk.into(),
                Brush::Start => painted.start = vertex,
            }
            return Ok(painted);
        };
        let (painted, start) = match (self.brush, floor.tile(place)) {
            (Brush::Wall, _) => (floor.painted(place, Tile::Wall), floor.cell_of(map.start)),
            (Brush::Risk(risk), _) => (floor.painted(place, Tile::Floor { risk }), floor.cell_of(map.start)),
            (Brush::Start, Tile::Floor { .. }) => (floor.clone(), Some(place)),
            (Brush::Start, _) => (floor.painted(place, Tile::Floor { risk: 1 }), Some(place)),
        };
        let start = start.and_then(|start| painted.vertex_at(start)).ok_or(Map::START_STAYS)?;
        Ok(painted.into_map(map.title.clone(), start)?.with_tiles_of(map.metres_per_cost))
    }
}

fn under(position: Position, map: &Map, plot: &Plot) -> Option<Point> {
    let point = Some(plot.point_at(position)).filter(|_| plot.area.contains(position))?;
    match &map.floor {
        Some(floor) => tile_at(map, floor, point).map(|tile| tile_point(map, floor, tile)),
        None => Some(map.vertices[map.nearest(point)].at),
    }
}
