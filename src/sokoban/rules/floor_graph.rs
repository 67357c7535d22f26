//! A board's floor as a small graph, for searches that move one box many pushes at a time or run
//! backward. Bitboards are quicker for single pushes, but not for asking which cells cut a room in two.

use super::board::Board;
use super::moves::{Cell, Direction, Push};
use crate::random::derive_seed;

/// A floor cell's number. `WALL` stands for everything else.
pub type FloorVertex = u16;
pub const WALL: FloorVertex = 0;

/// Boxes are pushed towards the goals, or pulled from them towards the start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BoxMotion {
    Push,
    Pull,
}

pub struct FloorGraph {
    /// By `Direction`. A wall's neighbours are walls.
    adjacency: Vec<[FloorVertex; 4]>,
    cells: Vec<Cell>,
    vertices: Vec<FloorVertex>,
    zobrist_keys: Vec<[u64; 2]>,
    pub goals: Vec<FloorVertex>,
}

impl FloorGraph {
    pub fn new(board: &Board) -> Self {
        let cells: Vec<Cell> = [0]
            .into_iter()
            .chain((0..board.squares().len()).filter(|&cell| board.squares()[cell].inside))
            .collect();
        let mut vertices = vec![WALL; board.squares().len()];
        cells.iter().enumerate().for_each(|(vertex, &cell)| vertices[cell] = vertex as FloorVertex);
        let beside =
            |&cell: &Cell| Direction::ALL.map(|direction| vertices[direction.neighbour(cell, board.width())]);
        Self {
            adjacency: [[WALL; 4]].into_iter().chain(cells[1..].iter().map(beside)).collect(),
            zobrist_keys: (0..cells.len() as u64)
                .map(|vertex| [1, 2].map(|kind| derive_seed(kind, vertex)))
                .collect(),
            goals: cells[1..]
                .iter()
                .filter(|&&cell| board.squares()[cell].goal)
                .map(|&cell| vertices[cell])
                .collect(),
            cells,
            vertices,
        }
    }

    /// With the wall.
    pub fn size(&self) -> usize {
        self.adjacency.len()
    }

    pub fn floor(&self) -> impl Iterator<Item = FloorVertex> + use<> {
        1..self.size() as FloorVertex
    }

    pub fn vertex(&self, cell: Cell) -> FloorVertex {
        self.vertices[cell]
    }

    pub fn cell(&self, vertex: FloorVertex) -> Cell {
        self.cells[usize::from(vertex)]
    }

    /// The boxes inside the walls of a position of this board.
    pub fn boxes(&self, board: &Board) -> Vec<FloorVertex> {
        self.floor().filter(|&vertex| board.squares()[self.cell(vertex)].has_box).collect()
    }

    #[inline(always)]
    pub fn neighbours(&self, vertex: FloorVertex) -> [FloorVertex; 4] {
        self.adjacency[usize::from(vertex)]
    }

    #[inline(always)]
    pub fn neighbour(&self, vertex: FloorVertex, direction: usize) -> FloorVertex {
        self.neighbours(vertex)[direction % 4]
    }

    /// For a box that moves one cell: where the player stands before, where the box goes, and where
    /// the player ends.
    #[inline(always)]
    pub fn box_move(&self, motion: BoxMotion, vertex: FloorVertex, direction: usize) -> [FloorVertex; 3] {
        let to = self.neighbour(vertex, direction);
        match motion {
            BoxMotion::Push => [self.neighbour(vertex, direction + 2), to, vertex],
            BoxMotion::Pull => [to, to, self.neighbour(to, direction)],
        }
    }

    pub fn push(&self, from: FloorVertex, direction: usize) -> Push {
        Push { from: self.cell(from), direction: Direction::ALL[direction % 4] }
    }

    pub fn zobrist_box_key(&self, vertex: FloorVertex) -> u64 {
        self.zobrist_keys[usize::from(vertex)][0]
    }

    /// Stands for a position: its boxes, and the lowest spot that the player can reach.
    pub fn zobrist_key(&self, boxes: &[FloorVertex], lowest_reachable: FloorVertex) -> u64 {
        boxes.iter().fold(self.zobrist_keys[usize::from(lowest_reachable)][1], |key, &vertex| {
            key ^ self.zobrist_box_key(vertex)
        })
    }

    /// True for walls and `boxes`.
    pub fn blocked_by(&self, boxes: &[FloorVertex]) -> Vec<bool> {
        let mut blocked = vec![false; self.size()];
        boxes.iter().chain(&[WALL]).for_each(|&vertex| blocked[usize::from(vertex)] = true);
        blocked
    }

    /// For each spot, the fewest shoves that take a lone box from it to one of `targets`, were the
    /// player free to stand on any cell that is not `blocked`. `u16::MAX` where none do.
    pub fn distances(
        &self,
        motion: BoxMotion,
        targets: impl Iterator<Item = FloorVertex>,
        blocked: &[bool],
    ) -> Vec<u16> {
        let mut distances = vec![u16::MAX; self.size()];
        let mut queue: Vec<FloorVertex> = targets.collect();
        queue.iter().for_each(|&vertex| distances[usize::from(vertex)] = 0);
        let mut done = 0;
        while let Some(&vertex) = queue.get(done) {
            done += 1;
            for direction in 0..4 {
                let from = self.neighbour(vertex, direction + 2);
                let is_open = |vertex: &FloorVertex| !blocked[usize::from(*vertex)];
                if is_open(&from)
                    && distances[usize::from(from)] == u16::MAX
                    && self.box_move(motion, from, direction).iter().all(is_open)
                {
                    distances[usize::from(from)] = distances[usize::from(vertex)] + 1;
                    queue.push(from);
                }
            }
        }
        distances
    }
}

/// The cells that can be walked to from one. It is cleared in constant time.
pub struct FloodFill {
    marks: Vec<u32>,
    generation: u32,
    pub vertices: Vec<FloorVertex>,
}

impl FloodFill {
    pub fn new(graph: &FloorGraph) -> Self {
        Self { marks: vec![0; graph.size()], generation: 0, vertices: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.vertices.clear();
        self.generation = self.generation.wrapping_add(1);
        if self.generation == 0 {
            self.marks.fill(0);
            self.generation = 1;
        }
    }

    #[inline(always)]
    pub fn has(&self, vertex: FloorVertex) -> bool {
        self.marks[usize::from(vertex)] == self.generation
    }

    #[inline(always)]
    pub fn add(&mut self, vertex: FloorVertex) {
        if std::mem::replace(&mut self.marks[usize::from(vertex)], self.generation) != self.generation {
            self.vertices.push(vertex);
        }
    }

    /// Adds what can be walked to from `start`.
    pub fn extend_from(&mut self, graph: &FloorGraph, start: FloorVertex, blocked: &[bool]) {
        let mut done = self.vertices.len();
        self.add(start);
        while let Some(&vertex) = self.vertices.get(done) {
            done += 1;
            graph
                .neighbours(vertex)
                .into_iter()
                .filter(|&next| !blocked[usize::from(next)])
                .for_each(|next| self.add(next));
        }
    }

    /// Begins anew from `start`, and returns the lowest spot.
    pub fn fill_from(&mut self, graph: &FloorGraph, start: FloorVertex, blocked: &[bool]) -> FloorVertex {
        self.clear();
        self.extend_from(graph, start, blocked);
        self.vertices.iter().copied().min().unwrap_or(start)
    }
}
