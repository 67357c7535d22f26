//! Changes to a map after it has been read: painting its floor, removing a vertex, and deriving its costs
//! from its coordinates.

use super::floor::{Floor, Tile};
use super::map::{MAX_COST, Map, MapError, metres_between, rounded_cost};

impl Floor {
    /// A copy with one tile replaced. Vertices are numbered anew.
    pub fn with_tile(&self, (x, y): (usize, usize), tile: Tile) -> Self {
        let mut tiles = self.tiles.clone();
        tiles[y * self.width + x] = tile;
        Self::new(self.width, tiles)
    }
}

impl Map {
    /// A map of another floor plan, with this one's title, tile size and suggestions.
    pub(crate) fn with_floor(&self, floor: Floor, start: usize) -> Result<Self, MapError> {
        let map = Self::from_floor(floor, self.title.clone(), start)?.with_tile_size(self.metres_per_cost);
        Ok(Self { suggested: self.suggested, ..map })
    }

    /// A copy without one vertex and its edges. The numbers of later vertices fall by one. `None` for the
    /// start, which cannot be removed.
    pub(crate) fn without_vertex(&self, removed: usize) -> Option<Self> {
        if removed == self.start {
            return None;
        }
        let renumbered = |vertex: usize| vertex - usize::from(vertex > removed);
        let mut map = Self { start: renumbered(self.start), floor: None, ..self.clone() };
        map.vertices.remove(removed);
        map.edges.remove(removed);
        for out in &mut map.edges {
            out.retain(|edge| edge.to != removed);
            out.iter_mut().for_each(|edge| edge.to = renumbered(edge.to));
        }
        Some(map)
    }

    /// Makes each edge's cost its length. The unit of cost shrinks by factors of ten until rounding matters
    /// little. A suggested attack time is rescaled, so that it lasts as many seconds as before.
    pub(crate) fn take_costs_from_coordinates(&mut self) {
        const MIN_MEDIAN_COST: f64 = 20.0;
        let mut lengths: Vec<f64> = self.arcs().map(|(from, to, _)| self.metres(from, to)).collect();
        lengths.sort_by(f64::total_cmp);
        let Some((&median, &longest)) = lengths.get(lengths.len() / 2).zip(lengths.last()) else { return };
        let mut unit = self.metres_per_cost;
        while median / unit < MIN_MEDIAN_COST && unit >= 1e-5 && !self.costs_are_lengths_in(unit) {
            unit /= 10.0;
        }
        while longest / unit > MAX_COST.into() {
            unit *= 10.0;
        }
        for (from, out) in self.edges.iter_mut().enumerate() {
            for edge in out {
                edge.cost = rounded_cost(
                    metres_between(self.vertices[from].position, self.vertices[edge.to].position),
                    unit,
                );
            }
        }
        let rescaled = |time: u64| (time as f64 * self.metres_per_cost / unit).round() as u64;
        self.suggested.attack_time = self.suggested.attack_time.map(rescaled);
        self.metres_per_cost = unit;
    }
}
