//! The tiles of a floor plan. Each floor tile is a vertex of the map; the walls are kept for drawing and
//! painting.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tile {
    /// Blank space round the plan.
    Outside,
    Wall,
    Floor {
        risk: u8,
    },
}

/// A rectangle of tiles. A tile is named by its column and row from the top left, or by its index row by row.
#[derive(Clone, Debug, PartialEq)]
pub struct Floor {
    pub width: usize,
    pub tiles: Vec<Tile>,
    /// The index of each vertex's tile, in increasing order.
    pub vertex_tiles: Vec<usize>,
}

impl Floor {
    pub fn new(width: usize, tiles: Vec<Tile>) -> Self {
        let vertex_tiles =
            (0..tiles.len()).filter(|&index| matches!(tiles[index], Tile::Floor { .. })).collect();
        Self { width, tiles, vertex_tiles }
    }

    /// A rectangle of plain floor with no walls.
    pub fn open(width: usize, height: usize) -> Self {
        Self::new(width, vec![Tile::Floor { risk: 1 }; width * height])
    }

    pub fn height(&self) -> usize {
        self.tiles.len() / self.width
    }

    #[cfg(feature = "app")]
    pub fn tile(&self, (x, y): (usize, usize)) -> Tile {
        self.tiles[y * self.width + x]
    }

    #[cfg(feature = "app")]
    pub fn vertex_at(&self, (x, y): (usize, usize)) -> Option<usize> {
        self.vertex_tiles.binary_search(&(y * self.width + x)).ok()
    }

    /// The column and row of a vertex.
    #[cfg(feature = "app")]
    pub fn tile_of(&self, vertex: usize) -> Option<(usize, usize)> {
        self.vertex_tiles.get(vertex).map(|index| (index % self.width, index / self.width))
    }
}

/// The indices above, left of, right of and below `index`, in a grid of `count` cells that is stored row by
/// row.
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
