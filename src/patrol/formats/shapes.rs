//! `line:21`, `ring:15` and `grid:5x5`.

use std::f64::consts::TAU;

use crate::patrol::Floor;
use crate::patrol::map::{self, Map, Point, Vertex};

/// `None` if `word` names no shape.
pub fn shape(word: &str) -> Option<Result<Map, String>> {
    let title = word.trim().to_lowercase();
    let (kind, size) = title.split_once(':')?;
    let count = |text: &str| {
        let count = text.parse::<usize>().map_err(|_| {
            format!("expected line:N, ring:N or grid:WxH, with up to {} vertices", map::MAX_VERTICES)
        })?;
        map::check_size(count).map(|()| count)
    };
    let grid = |width: usize, height: usize| {
        map::check_size(width * height)?;
        Floor::open(width, height).into_map(title.clone(), 0)
    };
    Some(match kind {
        "line" => count(size).and_then(|length| grid(length, 1)),
        "ring" => count(size).map(|length| ring(title.clone(), length)),
        "grid" => {
            let (width, height) = size.split_once(['x', '×']).unwrap_or((size, size));
            count(width).and_then(|width| grid(width, count(height)?))
        }
        _ => return None,
    })
}

fn ring(title: String, length: usize) -> Map {
    let mut map = Map::without_edges(title, circle(length).map(Vertex::at).collect());
    (0..length).for_each(|vertex| map.join(vertex, (vertex + 1) % length, 1));
    map
}

/// False if the vertices only stand in the circle that is used where a map gives no places.
pub fn has_coordinates(map: &Map) -> bool {
    !map.vertices.iter().map(|vertex| vertex.at).eq(circle(map.size()))
}

/// Points a metre apart, clockwise from the top.
pub fn circle(count: usize) -> impl Iterator<Item = Point> {
    let turn = TAU / count.max(2) as f64;
    let radius = 0.5 / (turn / 2.0).sin();
    (0..count).map(move |index| {
        let (x, y) = (turn * index as f64).sin_cos();
        [x, y].map(|part| (part * radius * 1e4).round() / 1e4 + 0.0)
    })
}
