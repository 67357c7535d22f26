//! Floor plans: `#` is wall, a space or `.` floor, `@` the start, and `1` to `9` floor with that risk.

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
    pub tiles: Vec<Tile>,
    pub vertex_tiles: Vec<usize>,
}

impl Floor {
    pub fn new(width: usize, tiles: Vec<Tile>) -> Self {
        let vertex_tiles =
            (0..tiles.len()).filter(|&index| matches!(tiles[index], Tile::Floor { .. })).collect();
        Self { width, tiles, vertex_tiles }
    }

    pub fn open(width: usize, height: usize) -> Self {
        Self::new(width, vec![Tile::Floor { risk: 1 }; width * height])
    }

    pub fn height(&self) -> usize {
        self.tiles.len() / self.width
    }

    pub fn tile(&self, (x, y): (usize, usize)) -> Tile {
        self.tiles[y * self.width + x]
    }

    pub fn vertex_at(&self, (x, y): (usize, usize)) -> Option<usize> {
        self.vertex_tiles.binary_search(&(y * self.width + x)).ok()
    }

    /// A vertex's column and row.
    pub fn tile_of(&self, vertex: usize) -> Option<(usize, usize)> {
        self.vertex_tiles.get(vertex).map(|index| (index % self.width, index / self.width))
    }
}

/// The places above, left of, right of and below one of `count`, which are laid out in rows.
pub fn grid_neighbours(index: usize, width: usize, count: usize) -> impl Iterator<Item = usize> {
    let x = index % width;
    let sides = [
        index.checked_sub(width),
        (x > 0).then(|| index - 1),
        (x + 1 < width).then_some(index + 1),
        Some(index + width).filter(|&below| below < count),
    ];
    sides.into_iter().flatten()
}
