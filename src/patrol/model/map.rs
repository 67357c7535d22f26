//! The graph that is patrolled: vertices with a position and a risk weight, and directed edges with a whole
//! cost. A cost is the time that a robot takes to travel the edge.

use std::fmt::Display;

use super::floor::{Floor, Tile, grid_neighbours};
use super::scenario::Scenario;
use crate::input::{InputError, ValueError, look_up};

pub const MAX_VERTICES: usize = 10_000;
pub const MAX_EDGES: usize = 200_000;
/// The highest cost of an edge. With `MAX_VERTICES`, it keeps the length of every shortest path within 32
/// bits.
pub const MAX_COST: u32 = 100_000;
/// How far from the origin a vertex may be, in metres.
const MAX_COORDINATE: f64 = 1e9;
const MAX_RISK: f64 = 1e12;

/// Why a graph is not a valid map, or does not have the vertex that was asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum MapError {
    #[error("the map has no vertex")]
    Empty,
    #[error("the map has {0} vertices, and the limit is {MAX_VERTICES}")]
    TooManyVertices(usize),
    #[error("a coordinate must be a number within {MAX_COORDINATE:e} m of the origin")]
    CoordinateOutOfRange,
    #[error("a risk weight must be from 0 to {MAX_RISK:e}")]
    RiskOutOfRange,
    #[error("there is no vertex {given}; they are numbered from 0 to {last}")]
    NoSuchVertex { given: String, last: usize },
    #[error(transparent)]
    UnknownName(#[from] ValueError),
}

/// An x and a y in metres. y points up.
pub type Point = [f64; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub position: Point,
    /// How likely an intruder is to choose this vertex, relative to the others.
    pub risk: f64,
    pub name: Option<String>,
}

impl Vertex {
    pub fn at(position: Point) -> Self {
        Self { position, risk: 1.0, name: None }
    }

    pub fn check(&self) -> Result<(), MapError> {
        if !self.position.iter().all(|metres| metres.abs() <= MAX_COORDINATE) {
            return Err(MapError::CoordinateOutOfRange);
        }
        if !(0.0..=MAX_RISK).contains(&self.risk) {
            return Err(MapError::RiskOutOfRange);
        }
        Ok(())
    }
}

/// An entry of an adjacency list. An edge that runs both ways has one in the list of each end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: usize,
    pub cost: u32,
}

/// A place to patrol, as a graph. Each edge has a cost, which is the time to travel it, and each vertex has a
/// risk weight, which says how much it attracts intruders.
#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    pub(crate) title: String,
    pub(crate) vertices: Vec<Vertex>,
    /// For each vertex, the edges that leave it. There is at most one to each neighbour.
    pub(crate) edges: Vec<Vec<Edge>>,
    pub(crate) start: usize,
    /// The distance that one unit of cost stands for.
    pub(crate) metres_per_cost: f64,
    /// The tiles, if the map was drawn as a floor plan.
    pub(crate) floor: Option<Floor>,
    /// Points along the walls of the image that the map was made from. They are used only for drawing.
    pub(crate) outline: Vec<Point>,
    /// The team and the intruder that the map's file suggests.
    pub(crate) suggested: Scenario,
    /// What [`Map::read`] noticed. The program words a reader's warnings itself, and leaves this empty.
    pub(crate) warnings: Vec<InputError>,
}

pub fn check_vertex_count(vertices: usize) -> Result<(), MapError> {
    match vertices {
        0 => Err(MapError::Empty),
        1..=MAX_VERTICES => Ok(()),
        _ => Err(MapError::TooManyVertices(vertices)),
    }
}

pub fn metres_between(a: Point, b: Point) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The whole cost that is nearest to a length.
pub fn rounded_cost(metres: f64, metres_per_cost: f64) -> u32 {
    ((metres / metres_per_cost).round() as u32).clamp(1, MAX_COST)
}

impl Map {
    /// The title in the map's file, or else the name of the file or the shape.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// How many vertices there are. They are numbered from 0; in a grid or a floor plan, row by row.
    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// The vertex on which all robots start.
    pub fn start(&self) -> usize {
        self.start
    }

    /// A vertex's x and y in metres, with y pointing up. `None` if there is no such vertex.
    pub fn position(&self, vertex: usize) -> Option<[f64; 2]> {
        self.vertices.get(vertex).map(|vertex| vertex.position)
    }

    /// What was doubtful in the map's file, though it could be read.
    pub fn warnings(&self) -> &[InputError] {
        &self.warnings
    }

    pub(crate) fn without_edges(title: String, vertices: Vec<Vertex>) -> Self {
        let edges = vec![Vec::new(); vertices.len()];
        Self {
            title,
            vertices,
            edges,
            start: 0,
            metres_per_cost: 1.0,
            floor: None,
            outline: Vec::new(),
            suggested: Scenario::default(),
            warnings: Vec::new(),
        }
    }

    /// The graph of a floor plan: a vertex for each floor tile, numbered row by row, and an edge of cost 1
    /// between adjacent ones. A tile is a metre wide, and the bottom left tile is at the origin.
    pub(crate) fn from_floor(floor: Floor, title: String, start: usize) -> Result<Self, MapError> {
        check_vertex_count(floor.vertex_tiles.len())?;
        let vertex = |&index: &usize| Vertex {
            risk: if let Tile::Floor { risk } = floor.tiles[index] { risk.into() } else { 0.0 },
            ..Vertex::at([(index % floor.width) as f64, (floor.height() - 1 - index / floor.width) as f64])
        };
        let mut map = Self::without_edges(title, floor.vertex_tiles.iter().map(vertex).collect());
        for (from, &index) in floor.vertex_tiles.iter().enumerate() {
            let neighbours = grid_neighbours(index, floor.width, floor.tiles.len());
            for to in neighbours.filter_map(|next| floor.vertex_tiles.binary_search(&next).ok()) {
                map.add_arc(from, to, 1);
            }
        }
        Ok(Self { start, floor: Some(floor), ..map })
    }

    /// Scales a map that `from_floor` made, so that its tiles are `metres` wide.
    pub(crate) fn with_tile_size(mut self, metres: f64) -> Self {
        self.vertices
            .iter_mut()
            .for_each(|vertex| vertex.position = vertex.position.map(|tiles| tiles * metres));
        Self { metres_per_cost: metres, ..self }
    }

    /// Adds a one-way edge. If there is one already, the cheaper stays. An edge from a vertex to itself is
    /// dropped, since a robot can always wait.
    pub(crate) fn add_arc(&mut self, from: usize, to: usize, cost: u32) {
        match self.edges[from].iter_mut().find(|edge| edge.to == to) {
            Some(edge) => edge.cost = edge.cost.min(cost),
            None if from == to => {}
            None => self.edges[from].push(Edge { to, cost }),
        }
    }

    /// Adds an edge that runs both ways.
    pub(crate) fn add_edge(&mut self, a: usize, b: usize, cost: u32) {
        self.add_arc(a, b, cost);
        self.add_arc(b, a, cost);
    }

    pub(crate) fn cost(&self, from: usize, to: usize) -> Option<u32> {
        self.edges[from].iter().find(|edge| edge.to == to).map(|edge| edge.cost)
    }

    /// The time from one visit to the next: an edge's cost, or 1 for a wait.
    pub(crate) fn step_time(&self, from: usize, to: usize) -> u64 {
        self.cost(from, to).map_or(1, u64::from)
    }

    /// Every one-way edge, as its two ends and its cost. An edge that runs both ways appears twice.
    pub(crate) fn arcs(&self) -> impl Iterator<Item = (usize, usize, u32)> {
        self.edges
            .iter()
            .enumerate()
            .flat_map(|(from, out)| out.iter().map(move |edge| (from, edge.to, edge.cost)))
    }

    /// The straight distance between two vertices.
    pub(crate) fn metres(&self, from: usize, to: usize) -> f64 {
        metres_between(self.vertices[from].position, self.vertices[to].position)
    }

    /// Whether every edge's length is a whole number of this unit, so that rounding loses nothing.
    pub(crate) fn costs_are_lengths_in(&self, metres_per_cost: f64) -> bool {
        self.arcs().all(|(from, to, _)| {
            let metres = self.metres(from, to);
            (metres / metres_per_cost - f64::from(rounded_cost(metres, metres_per_cost))).abs() < 1e-3
        })
    }

    /// Whether the costs are the edges' lengths and lost something in being rounded, as on a ROS map. This is
    /// worked out from the graph and not stored, so that it is also known for a saved plan.
    pub(crate) fn has_rounded_costs(&self) -> bool {
        let is_rounded = |(from, to, cost)| {
            let metres = self.metres(from, to);
            metres > 0.0 && cost == rounded_cost(metres, self.metres_per_cost)
        };
        self.arcs().all(is_rounded) && !self.costs_are_lengths_in(self.metres_per_cost)
    }

    /// A function that says how far a robot drives along an edge. Where the costs are rounded lengths, that
    /// is the exact length. Otherwise the cost is believed, since the real way may not be straight.
    pub(crate) fn leg_metres(&self) -> impl Fn(usize, usize) -> f64 {
        let has_rounded_costs = self.has_rounded_costs();
        move |from, to| match self.cost(from, to) {
            Some(_) if has_rounded_costs => self.metres(from, to),
            cost => f64::from(cost.unwrap_or(0)) * self.metres_per_cost,
        }
    }

    pub(crate) fn has_unit_edges(&self) -> bool {
        self.arcs().all(|(.., cost)| cost == 1)
    }

    /// The time that a typical move takes on this map.
    pub(crate) fn median_edge_cost(&self) -> u64 {
        let mut costs: Vec<u32> = self.arcs().map(|(.., cost)| cost).collect();
        costs.sort_unstable();
        costs.get(costs.len() / 2).map_or(1, |&cost| cost.into())
    }

    /// For each vertex, the probability that an intruder chooses it.
    pub(crate) fn attack_probabilities(&self) -> Vec<f64> {
        let total: f64 = self.vertices.iter().map(|vertex| vertex.risk).sum();
        self.vertices.iter().map(|vertex| vertex.risk / total).collect()
    }

    pub(crate) fn has_uniform_risk(&self) -> bool {
        self.vertices.iter().all(|vertex| vertex.risk == self.vertices[0].risk)
    }

    /// The adjacency lists with every edge reversed, for finding shortest paths to a vertex.
    pub(crate) fn reversed_edges(&self) -> Vec<Vec<Edge>> {
        let mut edges = vec![Vec::new(); self.vertex_count()];
        self.arcs().for_each(|(from, to, cost)| edges[to].push(Edge { to: from, cost }));
        edges
    }

    pub(crate) fn nearest_vertex(&self, point: Point) -> usize {
        let distance = |vertex: &usize| metres_between(self.vertices[*vertex].position, point);
        (0..self.vertex_count()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }

    /// Finds a vertex by its number or its name.
    pub(crate) fn find_vertex(&self, word: &str) -> Result<usize, MapError> {
        if let Ok(number) = word.trim().parse::<usize>() {
            return Some(number)
                .filter(|&number| number < self.vertex_count())
                .ok_or_else(|| self.no_such_vertex(&number));
        }
        if self.vertices.iter().all(|vertex| vertex.name.is_none()) {
            return Err(self.no_such_vertex(&word));
        }
        let names = self.vertices.iter().map(|vertex| vertex.name.as_deref().unwrap_or_default());
        Ok(look_up("vertex", word, names)?)
    }

    pub(crate) fn no_such_vertex(&self, given: &dyn Display) -> MapError {
        MapError::NoSuchVertex { given: given.to_string(), last: self.vertex_count() - 1 }
    }
}
