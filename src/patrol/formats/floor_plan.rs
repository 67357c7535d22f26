//! Floor plans as text: `#` is wall, a space or `.` is floor, `@` is the start, and `1` to `9` is floor with
//! that risk weight. A plan is a file of its own, or the `floor` of a JSON map.

use super::loaded_map::{LoadedMap, Warning};
use crate::input::{InputError, Source};
use crate::patrol::model::floor::{Floor, Tile, grid_neighbours};
use crate::patrol::model::map::{MAX_VERTICES, Map};

/// The longest corridor that a map can hold, with a wall at each end.
pub const MAX_SIDE: usize = MAX_VERTICES + 2;
const MAX_TILES: usize = 4_000_000;
/// Lines after this many are not read, which bounds the memory that a huge file takes.
const MAX_LINES: usize = 20_000;

/// Why some rows are not a floor plan. Rows and columns count from 0.
#[derive(Debug, thiserror::Error)]
pub enum FloorPlanError {
    #[error("the plan is too large; a map has up to {MAX_VERTICES} vertices")]
    TooLarge,
    #[error("this is a second `@`; the robots start together")]
    SecondStart { row: usize },
    #[error(
        "{symbol:?} in column {} means nothing in a floor plan; use # for wall, . or a space for floor, @ for the start and 1 to 9 for risk",
        column + 1
    )]
    UnknownSymbol { symbol: char, row: usize, column: usize },
}

impl FloorPlanError {
    pub fn row(&self) -> Option<usize> {
        match *self {
            Self::TooLarge => None,
            Self::SecondStart { row } | Self::UnknownSymbol { row, .. } => Some(row),
        }
    }
}

/// Reads a file that is one floor plan. Blank lines and `;` comments may come before and after it.
pub fn read(source: &Source) -> Result<LoadedMap, InputError> {
    let is_blank_or_comment = |line: &&str| line.trim().is_empty() || line.starts_with(';');
    let skipped = source.text.lines().take_while(is_blank_or_comment).count();
    let mut rows: Vec<&str> = source.text.lines().skip(skipped).take(MAX_LINES).collect();
    rows.truncate(rows.len() - rows.iter().copied().rev().take_while(is_blank_or_comment).count());
    let line_of = |row: usize| skipped + row + 1;
    let (floor, start) =
        parse(&rows).map_err(|error| InputError::new(&source.name, error.row().map(line_of), error))?;
    let map =
        Map::from_floor(floor, source.stem(), start.unwrap_or(0)).map_err(|cause| source.error(cause))?;
    let blank_row = rows.iter().position(|row| row.trim().is_empty());
    Ok(LoadedMap {
        map,
        warnings: Vec::from_iter(blank_row.map(|row| Warning::BlankRow { line: line_of(row) })),
    })
}

/// Returns the floor, and the start vertex if one is marked.
pub fn parse(rows: &[&str]) -> Result<(Floor, Option<usize>), FloorPlanError> {
    let width = rows.iter().map(|row| row.chars().take(MAX_SIDE + 1).count()).max().unwrap_or(0);
    if width.max(rows.len()) > MAX_SIDE || width * rows.len() > MAX_TILES {
        return Err(FloorPlanError::TooLarge);
    }
    let mut tiles = vec![Tile::Outside; width * rows.len()];
    let mut is_margin = vec![false; tiles.len()];
    let mut start = None;
    for (row, text) in rows.iter().enumerate() {
        let inside = text.len() - text.trim_start_matches(' ').len()..text.trim_end_matches(' ').len();
        for (column, symbol) in text.chars().enumerate() {
            let index = row * width + column;
            is_margin[index] = !inside.contains(&column);
            tiles[index] = match symbol {
                '#' => Tile::Wall,
                '@' if start.replace(index).is_some() => return Err(FloorPlanError::SecondStart { row }),
                ' ' | '.' | '@' => Tile::Floor { risk: 1 },
                '1'..='9' => Tile::Floor { risk: symbol as u8 - b'0' },
                _ => return Err(FloorPlanError::UnknownSymbol { symbol, row, column }),
            };
        }
    }
    let floor = without_margins(Floor::new(width.max(1), tiles), is_margin);
    let start = start.and_then(|index| floor.vertex_tiles.binary_search(&index).ok());
    Ok((floor, start))
}

/// The spaces at either end of a row may be floor or mere indentation. A flood fill from the other floor
/// tiles keeps those that it reaches, and the rest become [`Tile::Outside`].
fn without_margins(floor: Floor, mut is_margin: Vec<bool>) -> Floor {
    let Floor { width, mut tiles, vertex_tiles } = floor;
    let mut open: Vec<usize> = vertex_tiles.into_iter().filter(|&index| !is_margin[index]).collect();
    while let Some(index) = open.pop() {
        let neighbours = grid_neighbours(index, width, tiles.len());
        open.extend(neighbours.filter(|&next| std::mem::take(&mut is_margin[next])));
    }
    tiles.iter_mut().zip(is_margin).filter(|pair| pair.1).for_each(|pair| *pair.0 = Tile::Outside);
    Floor::new(width, tiles)
}

/// The plan as text. Tiles outside it are written as wall, which gives the same graph.
pub fn to_rows(floor: &Floor) -> Vec<String> {
    let symbol = |tile: &Tile| match *tile {
        Tile::Outside | Tile::Wall => '#',
        Tile::Floor { risk: 1 } => '.',
        Tile::Floor { risk } => char::from(b'0' + risk),
    };
    floor.tiles.chunks(floor.width).map(|row| row.iter().map(symbol).collect()).collect()
}
