//! The capture of the walking intruder, computed exactly. Its random walk is a Markov chain: the probability
//! distribution of its position is carried forward a step at a time, and whatever lies where a robot stands
//! is taken out as caught.
//!
//! The chain needs steps of equal length, so an edge of cost `c` is cut into `c` steps. A cell is a vertex or
//! one of the points between those steps. The walker starts only on vertices, and to it every edge runs both
//! ways, at the cheaper of its two costs.

use std::iter::Sum;
use std::ops::{Add, Mul};

use rustc_hash::FxHashMap;

use crate::patrol::error::Error;
use crate::patrol::model::map::Map;
use crate::patrol::model::route::{EdgePosition, Route};

const MAX_CELLS: u64 = 1_000_000;
/// The limit on cells times attack time, which is the work of evaluating one plan.
const MAX_CELL_STEPS: u64 = 40_000_000;
/// Smaller maps count as this size, since a time step also has costs that do not depend on the map.
const MIN_CELLS_CHARGED: u64 = 400;

/// The Markov chain of the walking intruder on one map.
pub struct RandomWalk {
    /// The cells next to each cell. The first cells are the map's vertices, with the same numbers.
    pub neighbours: Vec<Vec<u32>>,
    /// The probability of moving to any one neighbour: one over the largest degree.
    pub step_probability: f64,
    /// For each cell, the probability that the walker starts there.
    pub initial_distribution: Vec<f64>,
    /// For each edge, by its lower and its higher vertex: its first interior cell, and its length.
    edge_cells: FxHashMap<(usize, usize), (usize, u64)>,
    /// The edge that each interior cell lies on.
    #[cfg_attr(not(feature = "app"), expect(dead_code, reason = "only the screen asks where a cell is"))]
    cell_edges: Vec<(usize, usize)>,
}

impl RandomWalk {
    pub fn new(map: &Map, attack_time: u64) -> Result<Self, Error> {
        let mut edges: Vec<_> =
            map.arcs().map(|(from, to, cost)| (from.min(to), from.max(to), cost)).collect();
        edges.sort_unstable();
        edges.dedup_by_key(|edge| (edge.0, edge.1));
        let cells = map.vertex_count() as u64 + edges.iter().map(|edge| u64::from(edge.2) - 1).sum::<u64>();
        if cells > MAX_CELLS {
            return Err(Error::MapTooLargeForWalker { cells, limit: MAX_CELLS });
        }
        let longest = MAX_CELL_STEPS / cells.max(MIN_CELLS_CHARGED);
        if attack_time > longest {
            return Err(Error::AttackTimeTooLongForWalker { limit: longest });
        }
        let mut neighbours = vec![Vec::new(); cells as usize];
        let (mut edge_cells, mut cell_edges) = (FxHashMap::default(), Vec::new());
        for (low, high, cost) in edges {
            let first = map.vertex_count() + cell_edges.len();
            edge_cells.insert((low, high), (first, cost.into()));
            cell_edges.extend((1..cost).map(|_| (low, high)));
            let mut before = low;
            for cell in (first..map.vertex_count() + cell_edges.len()).chain([high]) {
                neighbours[before].push(cell as u32);
                neighbours[cell].push(before as u32);
                before = cell;
            }
        }
        let degree = neighbours.iter().map(Vec::len).fold(1, usize::max);
        let mut initial_distribution = map.attack_probabilities();
        initial_distribution.resize(neighbours.len(), 0.0);
        Ok(Self {
            neighbours,
            step_probability: 1.0 / degree as f64,
            initial_distribution,
            edge_cells,
            cell_edges,
        })
    }

    pub fn cells(&self) -> usize {
        self.neighbours.len()
    }

    /// The cell that a robot is on. A robot that takes an edge in its dearer direction passes the cells more
    /// slowly.
    pub fn cell_of(&self, position: EdgePosition) -> usize {
        if position.elapsed == 0 || position.from == position.to {
            return position.from;
        }
        let (first, length) =
            self.edge_cells[&(position.from.min(position.to), position.from.max(position.to))];
        match (position.elapsed * length / position.length) as usize {
            0 => position.from,
            along if position.from < position.to => first + along - 1,
            along => first + length as usize - 1 - along,
        }
    }

    /// Where a cell lies on the map.
    #[cfg(feature = "app")]
    pub fn position_of(&self, cell: usize) -> EdgePosition {
        let Some(interior) = cell.checked_sub(self.cells() - self.cell_edges.len()) else {
            return EdgePosition::on_vertex(cell);
        };
        let (from, to) = self.cell_edges[interior];
        let (first, length) = self.edge_cells[&(from, to)];
        EdgePosition { from, to, elapsed: (cell - first + 1) as u64, length }
    }

    /// The probability that the walker stays put, on a cell with this many neighbours.
    pub fn stay_probability(&self, neighbours: usize) -> f64 {
        1.0 - neighbours as f64 * self.step_probability
    }

    /// Applies one step of the walk to a value for each cell. The transition matrix is symmetric, so this
    /// also carries values backward in time. `weight` converts a probability to the type of the values.
    pub fn diffuse<T>(&self, before: &[T], after: &mut [T], weight: impl Fn(f64) -> T)
    where
        T: Copy + Add<Output = T> + Mul<Output = T> + Sum,
    {
        for ((after, &here), neighbours) in after.iter_mut().zip(before).zip(&self.neighbours) {
            let arriving: T = neighbours.iter().map(|&cell| before[cell as usize]).sum();
            let staying = self.stay_probability(neighbours.len());
            *after = arriving * weight(self.step_probability) + here * weight(staying);
        }
    }

    /// Follows the walk from time 0 to `until`, with `cell(robot, time)` telling where each robot is. Returns
    /// the distribution of the uncaught walker one step later, and the probability that it was caught.
    pub fn propagate(
        &self,
        robots: usize,
        cell: impl Fn(usize, u64) -> usize,
        until: u64,
    ) -> (Vec<f64>, f64) {
        let (mut uncaught, mut next) = (self.initial_distribution.clone(), self.initial_distribution.clone());
        let mut caught = 0.0;
        for time in 0..=until {
            caught += (0..robots).map(|robot| std::mem::take(&mut uncaught[cell(robot, time)])).sum::<f64>();
            self.diffuse(&uncaught, &mut next, |weight| weight);
            std::mem::swap(&mut uncaught, &mut next);
        }
        (uncaught, caught.min(1.0))
    }

    /// The probability that robots on these routes catch the walker.
    pub fn capture(&self, routes: &[Route], attack_time: u64) -> f64 {
        self.propagate(routes.len(), |robot, time| self.cell_of(routes[robot].position_at(time)), attack_time)
            .1
    }
}
