//! The walking intruder, exactly: its distribution is carried forward a step at a time, and the
//! share on each robot's cell is taken out.
//!
//! It needs unit edges, so an edge of cost `c` is cut into `c` by cells in between. No intruder
//! starts on those. To the walker every edge runs both ways, at the cheaper of its two costs.

use std::iter::Sum;
use std::ops::{Add, Mul};

use rustc_hash::FxHashMap;

use super::Map;
use super::route::{Leg, Route};

const MOST_CELLS: u64 = 1_000_000;
/// Cells times attack time.
const MOST_CELL_STEPS: u64 = 40_000_000;

pub struct Walkway {
    /// The map's vertices come first.
    pub neighbours: Vec<Vec<u32>>,
    /// The chance of going to each neighbour: one over the largest degree.
    pub step_chance: f64,
    pub opening: Vec<f64>,
    /// For each edge, by its lower and higher vertex, its first cell in between and its length.
    lanes: FxHashMap<(usize, usize), (usize, u64)>,
    /// The edge that each cell in between lies on.
    lane_ends: Vec<(usize, usize)>,
}

impl Walkway {
    pub fn new(map: &Map, attack_time: u64) -> Result<Self, String> {
        let mut edges: Vec<_> =
            map.arcs().map(|(from, to, cost)| (from.min(to), from.max(to), cost)).collect();
        edges.sort_unstable();
        edges.dedup_by_key(|edge| (edge.0, edge.1));
        let cells = map.size() as u64 + edges.iter().map(|edge| u64::from(edge.2) - 1).sum::<u64>();
        if cells > MOST_CELLS {
            return Err(format!(
                "cut into unit steps this map has {cells} cells, and the walker's limit is {MOST_CELLS}; use smaller costs or the stationary intruder"
            ));
        }
        let longest = MOST_CELL_STEPS / cells.max(400);
        if attack_time > longest {
            return Err(format!("against the walker, this map takes an attack time of up to {longest}"));
        }
        let mut neighbours = vec![Vec::new(); cells as usize];
        let (mut lanes, mut lane_ends) = (FxHashMap::default(), Vec::new());
        for (low, high, cost) in edges {
            let first = map.size() + lane_ends.len();
            lanes.insert((low, high), (first, cost.into()));
            lane_ends.extend((1..cost).map(|_| (low, high)));
            let mut before = low;
            for cell in (first..map.size() + lane_ends.len()).chain([high]) {
                neighbours[before].push(cell as u32);
                neighbours[cell].push(before as u32);
                before = cell;
            }
        }
        let degree = neighbours.iter().map(Vec::len).fold(1, usize::max);
        let mut opening = map.chances();
        opening.resize(neighbours.len(), 0.0);
        Ok(Self { neighbours, step_chance: 1.0 / degree as f64, opening, lanes, lane_ends })
    }

    pub fn cells(&self) -> usize {
        self.neighbours.len()
    }

    pub fn cell_of(&self, leg: Leg) -> usize {
        if leg.gone == 0 || leg.from == leg.to {
            return leg.from;
        }
        let (first, length) = self.lanes[&(leg.from.min(leg.to), leg.from.max(leg.to))];
        match (leg.gone * length / leg.length) as usize {
            0 => leg.from,
            along if leg.from < leg.to => first + along - 1,
            along => first + length as usize - 1 - along,
        }
    }

    /// Where a cell lies on the map.
    pub fn leg_of(&self, cell: usize) -> Leg {
        let Some(between) = cell.checked_sub(self.cells() - self.lane_ends.len()) else {
            return Leg { from: cell, to: cell, gone: 0, length: 1 };
        };
        let (from, to) = self.lane_ends[between];
        let (first, length) = self.lanes[&(from, to)];
        Leg { from, to, gone: (cell - first + 1) as u64, length }
    }

    /// The chance that the walker stays on a cell with so many neighbours.
    pub fn stay_chance(&self, neighbours: usize) -> f64 {
        1.0 - neighbours as f64 * self.step_chance
    }

    /// One step of the walk. It is its own reverse, so it also carries values backward in time.
    pub fn diffuse<T>(&self, before: &[T], after: &mut [T], weight: impl Fn(f64) -> T)
    where
        T: Copy + Add<Output = T> + Mul<Output = T> + Sum,
    {
        for ((after, &here), neighbours) in after.iter_mut().zip(before).zip(&self.neighbours) {
            let arriving: T = neighbours.iter().map(|&cell| before[cell as usize]).sum();
            let staying = self.stay_chance(neighbours.len());
            *after = arriving * weight(self.step_chance) + here * weight(staying);
        }
    }

    /// The walkers that are free just after `until`, and the share that was caught. `cell` tells
    /// where a robot is at a time.
    pub fn carry(&self, robots: usize, cell: impl Fn(usize, u64) -> usize, until: u64) -> (Vec<f64>, f64) {
        let (mut free, mut next) = (self.opening.clone(), self.opening.clone());
        let mut caught = 0.0;
        for time in 0..=until {
            caught += (0..robots).map(|robot| std::mem::take(&mut free[cell(robot, time)])).sum::<f64>();
            self.diffuse(&free, &mut next, |weight| weight);
            std::mem::swap(&mut free, &mut next);
        }
        (free, caught.min(1.0))
    }

    pub fn capture(&self, routes: &[Route], attack_time: u64) -> f64 {
        self.carry(routes.len(), |robot, time| self.cell_of(routes[robot].leg_at(time)), attack_time).1
    }
}
