//! Maps of a regular shape: lines, rings and grids. The circle also lays out maps that give no coordinates.

use std::f64::consts::TAU;

use crate::input::ValueError;
use crate::patrol::model::floor::Floor;
use crate::patrol::model::map::{MAX_VERTICES, Map, MapError, Point, Vertex, check_vertex_count};

/// Why a word that begins like a shape does not give a map.
#[cfg(feature = "app")]
#[derive(Debug, thiserror::Error)]
pub enum ShapeError {
    #[error("expected line:N, ring:N or grid:WxH, with up to {MAX_VERTICES} vertices")]
    NotANumber,
    #[error(transparent)]
    Size(#[from] MapError),
}

impl Map {
    /// A corridor of up to 10,000 vertices, a metre apart. The robots start at one end.
    pub fn line(length: usize) -> Result<Self, ValueError> {
        grid(format!("line:{length}"), length, 1).map_err(wrong_size)
    }

    /// A closed loop of up to 10,000 vertices, a metre apart.
    pub fn ring(length: usize) -> Result<Self, ValueError> {
        ring(format!("ring:{length}"), length).map_err(wrong_size)
    }

    /// An open floor of up to 10,000 vertices, a metre apart. The robots start in the top left corner.
    pub fn grid(width: usize, height: usize) -> Result<Self, ValueError> {
        grid(format!("grid:{width}x{height}"), width, height).map_err(wrong_size)
    }
}

fn wrong_size(_: MapError) -> ValueError {
    ValueError::expected(format!("a shape with from 1 to {MAX_VERTICES} vertices"))
}

/// Reads `line:21`, `ring:15` or `grid:5x5`. `None` if `word` does not begin like one of them.
#[cfg(feature = "app")]
pub fn parse(word: &str) -> Option<Result<Map, ShapeError>> {
    let title = word.trim().to_lowercase();
    let (kind, size) = title.split_once(':')?;
    let count = |text: &str| -> Result<usize, ShapeError> {
        let count = text.parse().map_err(|_| ShapeError::NotANumber)?;
        check_vertex_count(count)?;
        Ok(count)
    };
    Some(match kind {
        "line" => count(size).and_then(|length| Ok(grid(title.clone(), length, 1)?)),
        "ring" => count(size).and_then(|length| Ok(ring(title.clone(), length)?)),
        "grid" => {
            let (width, height) = size.split_once(['x', '×']).unwrap_or((size, size));
            count(width).and_then(|width| Ok(grid(title.clone(), width, count(height)?)?))
        }
        _ => return None,
    })
}

fn grid(title: String, width: usize, height: usize) -> Result<Map, MapError> {
    check_vertex_count(width.saturating_mul(height))?;
    Map::from_floor(Floor::open(width, height), title, 0)
}

fn ring(title: String, length: usize) -> Result<Map, MapError> {
    check_vertex_count(length)?;
    let mut map = Map::without_edges(title, circle(length).map(Vertex::at).collect());
    (0..length).for_each(|vertex| map.add_edge(vertex, (vertex + 1) % length, 1));
    Ok(map)
}

/// Whether the map has positions of its own, and not just those that [`circle`] gives.
pub fn has_coordinates(map: &Map) -> bool {
    !map.vertices.iter().map(|vertex| vertex.position).eq(circle(map.vertex_count()))
}

/// Points on a circle, a metre apart, clockwise from the top.
pub fn circle(count: usize) -> impl Iterator<Item = Point> {
    let turn = TAU / count.max(2) as f64;
    let radius = 0.5 / (turn / 2.0).sin();
    (0..count).map(move |index| {
        let (x, y) = (turn * index as f64).sin_cos();
        // Adding 0 turns -0 into 0, which would otherwise be printed with its sign.
        [x, y].map(|part| (part * radius * 1e4).round() / 1e4 + 0.0)
    })
}
