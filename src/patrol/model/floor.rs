//! Floor plans: `#` is wall, a space or `.` floor, `@` the start, and `1` to `9` floor with that risk.

use super::map::{self, Map, Vertex};

const LONGEST_SIDE: usize = 10_002;
const MOST_TILES: usize = 4_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tile {
    /// Not part of the plan.
    Outside,
    Wall,
    Floor {
        risk: u8,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Floor {
    pub width: usize,
    tiles: Vec<Tile>,
    /// The tile of each vertex, rising.
    places: Vec<usize>,
}

/// A fault in a plan: its row from 0, where it has one, and its cause.
pub type Fault = (Option<usize>, String);

impl Floor {
    fn new(width: usize, tiles: Vec<Tile>) -> Self {
        let places = (0..tiles.len()).filter(|&place| matches!(tiles[place], Tile::Floor { .. })).collect();
        Self { width, tiles, places }
    }

    pub fn open(width: usize, height: usize) -> Self {
        Self::new(width, vec![Tile::Floor { risk: 1 }; width * height])
    }

    /// The plan, and the vertex that is marked as the start.
    pub fn parse(rows: &[&str]) -> Result<(Self, Option<usize>), Fault> {
        let width = rows.iter().map(|row| row.chars().take(LONGEST_SIDE + 1).count()).max().unwrap_or(0);
        if width.max(rows.len()) > LONGEST_SIDE || width * rows.len() > MOST_TILES {
            return Err((
                None,
                format!("the plan is too large; a map has up to {} vertices", map::MAX_VERTICES),
            ));
        }
        let mut tiles = vec![Tile::Outside; width * rows.len()];
        let mut is_margin = vec![false; tiles.len()];
        let mut start = None;
        for (y, row) in rows.iter().enumerate() {
            let inside = row.len() - row.trim_start_matches(' ').len()..row.trim_end_matches(' ').len();
            for (x, symbol) in row.chars().enumerate() {
                let place = y * width + x;
                is_margin[place] = !inside.contains(&x);
                tiles[place] = match symbol {
                    '#' => Tile::Wall,
                    '@' if start.replace(place).is_some() => {
                        return Err((Some(y), "this is a second `@`; the robots start together".to_owned()));
                    }
                    ' ' | '.' | '@' => Tile::Floor { risk: 1 },
                    '1'..='9' => Tile::Floor { risk: symbol as u8 - b'0' },
                    _ => {
                        let cause = format!(
                            "{symbol:?} in column {} means nothing in a floor plan; use # for wall, . or a space for floor, @ for the start and 1 to 9 for risk",
                            x + 1
                        );
                        return Err((Some(y), cause));
                    }
                };
            }
        }
        let floor = Self::new(width.max(1), tiles).without_margins(is_margin);
        let start = start.and_then(|place| floor.places.binary_search(&place).ok());
        Ok((floor, start))
    }

    /// Spaces before or after a row are floor only if they lead to some other floor.
    fn without_margins(mut self, mut is_margin: Vec<bool>) -> Self {
        let mut open: Vec<usize> = self.places.iter().copied().filter(|&place| !is_margin[place]).collect();
        while let Some(place) = open.pop() {
            open.extend(self.beside(place).filter(|&next| std::mem::take(&mut is_margin[next])));
        }
        self.tiles.iter_mut().zip(is_margin).filter(|pair| pair.1).for_each(|pair| *pair.0 = Tile::Outside);
        Self::new(self.width, self.tiles)
    }

    fn beside(&self, place: usize) -> impl Iterator<Item = usize> + use<> {
        beside(place, self.width, self.tiles.len())
    }

    pub fn height(&self) -> usize {
        self.tiles.len() / self.width
    }

    pub fn tile(&self, (x, y): (usize, usize)) -> Tile {
        self.tiles[y * self.width + x]
    }

    pub fn vertex_at(&self, (x, y): (usize, usize)) -> Option<usize> {
        self.places.binary_search(&(y * self.width + x)).ok()
    }

    /// A vertex's column and row.
    pub fn cell_of(&self, vertex: usize) -> Option<(usize, usize)> {
        self.places.get(vertex).map(|place| (place % self.width, place / self.width))
    }

    pub fn painted(&self, (x, y): (usize, usize), tile: Tile) -> Self {
        let mut tiles = self.tiles.clone();
        tiles[y * self.width + x] = tile;
        Self::new(self.width, tiles)
    }

    /// What lies outside is written as wall, which gives the same graph.
    pub fn rows(&self) -> Vec<String> {
        let symbol = |tile: &Tile| match *tile {
            Tile::Outside | Tile::Wall => '#',
            Tile::Floor { risk: 1 } => '.',
            Tile::Floor { risk } => char::from(b'0' + risk),
        };
        self.tiles.chunks(self.width).map(|row| row.iter().map(symbol).collect()).collect()
    }

    /// Vertices are counted row by row. A tile is a metre wide, and the bottom left one is at 0, 0.
    pub fn into_map(self, title: String, start: usize) -> Result<Map, String> {
        map::check_size(self.places.len())?;
        let vertex = |&place: &usize| Vertex {
            risk: if let Tile::Floor { risk } = self.tiles[place] { risk.into() } else { 0.0 },
            ..Vertex::at([(place % self.width) as f64, (self.height() - 1 - place / self.width) as f64])
        };
        let mut map = Map::without_edges(title, self.places.iter().map(vertex).collect());
        for (from, &place) in self.places.iter().enumerate() {
            for to in self.beside(place).filter_map(|next| self.places.binary_search(&next).ok()) {
                map.lead(from, to, 1);
            }
        }
        Ok(Map { start, floor: Some(self), ..map })
    }
}

/// The places above, left of, right of and below one of `count`, which are laid out in rows.
pub fn beside(place: usize, width: usize, count: usize) -> impl Iterator<Item = usize> {
    let x = place % width;
    let sides = [
        place.checked_sub(width),
        (x > 0).then(|| place - 1),
        (x + 1 < width).then_some(place + 1),
        Some(place + width).filter(|&below| below < count),
    ];
    sides.into_iter().flatten()
}
