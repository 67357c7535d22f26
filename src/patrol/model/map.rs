//! The graph that is patrolled.

use super::Floor;

pub const MAX_VERTICES: usize = 10_000;
pub const MAX_EDGES: usize = 200_000;
/// With `MAX_VERTICES`, this keeps every shortest path within 32 bits.
pub const MAX_COST: u32 = 100_000;
const FARTHEST_METRES: f64 = 1e9;
const HIGHEST_RISK: f64 = 1e12;

/// In metres. `y` points up.
pub type Point = [f64; 2];

#[derive(Clone, Debug, PartialEq)]
pub struct Vertex {
    pub at: Point,
    pub risk: f64,
    pub name: Option<String>,
}

impl Vertex {
    pub fn at(at: Point) -> Self {
        Self { at, risk: 1.0, name: None }
    }

    pub fn check(&self) -> Result<(), String> {
        if !self.at.iter().all(|metres| metres.abs() <= FARTHEST_METRES) {
            return Err(format!("a coordinate must be a number within {FARTHEST_METRES:e} m of the origin"));
        }
        if !(0.0..=HIGHEST_RISK).contains(&self.risk) {
            return Err(format!("a risk weight must be from 0 to {HIGHEST_RISK:e}"));
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: usize,
    pub cost: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Map {
    pub title: String,
    pub vertices: Vec<Vertex>,
    /// Each vertex's edges out, one for each neighbour.
    pub edges: Vec<Vec<Edge>>,
    pub start: usize,
    pub metres_per_cost: f64,
    /// The floor plan, if the map is one.
    pub floor: Option<Floor>,
    /// Points along the walls of the image that the map was made from. They are only drawn.
    pub outline: Vec<Point>,
}

pub fn check_size(vertices: usize) -> Result<(), String> {
    match vertices {
        0 => Err("the map has no vertex".to_owned()),
        1..=MAX_VERTICES => Ok(()),
        _ => Err(format!("the map has {vertices} vertices, and the limit is {MAX_VERTICES}")),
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
    pub const START_STAYS: &str = "The robots start there; move the start first.";

    pub fn without_edges(title: String, vertices: Vec<Vertex>) -> Self {
        let edges = vec![Vec::new(); vertices.len()];
        Self { title, vertices, edges, start: 0, metres_per_cost: 1.0, floor: None, outline: Vec::new() }
    }

    /// A floor plan's map, with tiles of another width than a metre.
    pub fn with_tiles_of(mut self, metres: f64) -> Self {
        self.vertices.iter_mut().for_each(|vertex| vertex.at = vertex.at.map(|tiles| tiles * metres));
        Self { metres_per_cost: metres, ..self }
    }

    pub fn size(&self) -> usize {
        self.vertices.len()
    }

    /// Adds a one-way edge. Of two alike the cheaper stays; a loop is only a wait, and is dropped.
    pub fn lead(&mut self, from: usize, to: usize, cost: u32) {
        match self.edges[from].iter_mut().find(|edge| edge.to == to) {
            Some(edge) => edge.cost = edge.cost.min(cost),
            None if from == to => {}
            None => self.edges[from].push(Edge { to, cost }),
        }
    }

    pub fn join(&mut self, a: usize, b: usize, cost: u32) {
        self.lead(a, b, cost);
        self.lead(b, a, cost);
    }

    pub fn cost(&self, from: usize, to: usize) -> Option<u32> {
        self.edges[from].iter().find(|edge| edge.to == to).map(|edge| edge.cost)
    }

    /// The time from one visit to the next: an edge's cost, or 1 for a wait.
    pub fn step_time(&self, from: usize, to: usize) -> u64 {
        self.cost(from, to).map_or(1, u64::from)
    }

    /// Every edge, as from, to and cost.
    pub fn arcs(&self) -> impl Iterator<Item = (usize, usize, u32)> {
        self.edges
            .iter()
            .enumerate()
            .flat_map(|(from, out)| out.iter().map(move |edge| (from, edge.to, edge.cost)))
    }

    /// The straight distance between two vertices.
    pub fn metres(&self, from: usize, to: usize) -> f64 {
        metres_between(self.vertices[from].at, self.vertices[to].at)
    }

    fn costs_are_lengths_in(&self, metres_per_cost: f64) -> bool {
        self.arcs().all(|(from, to, _)| {
            let metres = self.metres(from, to);
            (metres / metres_per_cost - f64::from(rounded_cost(metres, metres_per_cost))).abs() < 1e-3
        })
    }

    /// Whether the costs are the edges' lengths, and lost something in being rounded. It is told from
    /// the map itself, so that it holds for every saved plan.
    pub fn has_rounded_costs(&self) -> bool {
        let is_rounded = |(from, to, cost)| {
            let metres = self.metres(from, to);
            metres > 0.0 && cost == rounded_cost(metres, self.metres_per_cost)
        };
        self.arcs().all(is_rounded) && !self.costs_are_lengths_in(self.metres_per_cost)
    }

    /// How far a robot drives along an edge. A cost that is not the edge's rounded length is believed,
    /// since the way may wind.
    pub fn leg_metres(&self) -> impl Fn(usize, usize) -> f64 {
        let has_rounded_costs = self.has_rounded_costs();
        move |from, to| match self.cost(from, to) {
            Some(_) if has_rounded_costs => self.metres(from, to),
            cost => f64::from(cost.unwrap_or(0)) * self.metres_per_cost,
        }
    }

    /// Makes each cost its edge's length. The unit shrinks by tens until rounding matters little.
    pub fn take_costs_from_coordinates(&mut self) {
        const USUAL_EDGE_COST: f64 = 20.0;
        let mut lengths: Vec<f64> = self.arcs().map(|(from, to, _)| self.metres(from, to)).collect();
        lengths.sort_by(f64::total_cmp);
        let Some((&median, &longest)) = lengths.get(lengths.len() / 2).zip(lengths.last()) else { return };
        let mut unit = self.metres_per_cost;
        while median / unit < USUAL_EDGE_COST && unit >= 1e-5 && !self.costs_are_lengths_in(unit) {
            unit /= 10.0;
        }
        while longest / unit > MAX_COST.into() {
            unit *= 10.0;
        }
        for (from, out) in self.edges.iter_mut().enumerate() {
            for edge in out {
                edge.cost =
                    rounded_cost(metres_between(self.vertices[from].at, self.vertices[edge.to].at), unit);
            }
        }
        self.metres_per_cost = unit;
    }

    pub fn has_unit_edges(&self) -> bool {
        self.arcs().all(|(.., cost)| cost == 1)
    }

    /// The median edge cost: the time that one step takes here.
    pub fn stride(&self) -> u64 {
        let mut costs: Vec<u32> = self.arcs().map(|(.., cost)| cost).collect();
        costs.sort_unstable();
        costs.get(costs.len() / 2).map_or(1, |&cost| cost.into())
    }

    /// Each vertex's chance of being the intruder's choice.
    pub fn chances(&self) -> Vec<f64> {
        let total: f64 = self.vertices.iter().map(|vertex| vertex.risk).sum();
        self.vertices.iter().map(|vertex| vertex.risk / total).collect()
    }

    pub fn has_even_risk(&self) -> bool {
        self.vertices.iter().all(|vertex| vertex.risk == self.vertices[0].risk)
    }

    /// Each vertex's edges in, pointing back to where they come from.
    pub fn edges_in(&self) -> Vec<Vec<Edge>> {
        let mut edges = vec![Vec::new(); self.size()];
        self.arcs().for_each(|(from, to, cost)| edges[to].push(Edge { to: from, cost }));
        edges
    }

    pub fn nearest(&self, point: Point) -> usize {
        let distance = |vertex: &usize| metres_between(self.vertices[*vertex].at, point);
        (0..self.size()).min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }

    /// A vertex by its number or its name.
    pub fn find(&self, word: &str) -> Result<usize, String> {
        if let Ok(number) = word.trim().parse::<usize>() {
            return Some(number).filter(|&number| number < self.size()).ok_or_else(|| self.no_vertex(number));
        }
        if self.vertices.iter().all(|vertex| vertex.name.is_none()) {
            return Err(self.no_vertex(word));
        }
        let names = self.vertices.iter().map(|vertex| vertex.name.as_deref().unwrap_or_default());
        crate::input::look_up("vertex", word, names).map_err(String::from)
    }

    pub fn no_vertex(&self, word: impl std::fmt::Display) -> String {
        format!("there is no vertex {word}; they are numbered from 0 to {}", self.size() - 1)
    }

    /// A vertex as a person would look for it.
    pub fn label(&self, vertex: usize) -> String {
        match (&self.vertices[vertex].name, self.floor.as_ref().and_then(|floor| floor.cell_of(vertex))) {
            (Some(name), _) => format!("{vertex} ({name})"),
            (_, Some((column, row))) => format!("{vertex} (row {}, column {})", row + 1, column + 1),
            _ => vertex.to_string(),
        }
    }

    /// The graph with one vertex and its edges gone. Later vertices move up by one.
    pub fn without(&self, gone: usize) -> Result<Self, String> {
        if gone == self.start {
            return Err(Self::START_STAYS.to_owned());
        }
        let renumbered = |vertex: usize| vertex - usize::from(vertex > gone);
        let mut map = Self { start: renumbered(self.start), floor: None, ..self.clone() };
        map.vertices.remove(gone);
        map.edges.remove(gone);
        for out in &mut map.edges {
            out.retain(|edge| edge.to != gone);
            out.iter_mut().for_each(|edge| edge.to = renumbered(edge.to));
        }
        Ok(map)
    }
}
