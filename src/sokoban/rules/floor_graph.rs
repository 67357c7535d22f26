//! A board's floor as a graph, with flood fill, lone-box distances and Zobrist hashing of positions.
//!
//! FESS, hints and macro moves work on this graph. Bitboards are quicker for single pushes, but a graph is
//! better for asking which cells cut a room in two.

use super::board::Board;
use super::moves::{Cell, Direction, Push};
use crate::random::derive_seed;

/// A vertex of the graph: the number of a floor cell, counted from 1.
pub type FloorVertex = u16;
/// The sentinel vertex that stands for every cell that is not floor.
pub const WALL: FloorVertex = 0;

/// How a search moves boxes. A forward search pushes them towards the goals, and a backward search pulls them
/// from the goals towards their starting cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BoxMotion {
    Push,
    Pull,
}

/// The walls and goals of a level. It holds no boxes and no player, so one graph serves every position.
pub struct FloorGraph {
    /// Each vertex's neighbours, indexed by `Direction`. The neighbours of `WALL` are `WALL`.
    adjacency: Vec<[FloorVertex; 4]>,
    /// The board's cell for each vertex.
    cells: Vec<Cell>,
    /// The vertex for each of the board's cells.
    vertices: Vec<FloorVertex>,
    /// Two random numbers for each vertex: one for a box on it, and one for the player.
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

    /// The number of floor cells, plus one for the `WALL` sentinel.
    pub fn size(&self) -> usize {
        self.adjacency.len()
    }

    /// Every vertex but `WALL`.
    pub fn floor(&self) -> impl Iterator<Item = FloorVertex> + use<> {
        1..self.size() as FloorVertex
    }

    pub fn vertex(&self, cell: Cell) -> FloorVertex {
        self.vertices[cell]
    }

    pub fn cell(&self, vertex: FloorVertex) -> Cell {
        self.cells[usize::from(vertex)]
    }

    /// The vertices that hold a box in `board`, which is a position of this graph's level.
    pub fn boxes(&self, board: &Board) -> Vec<FloorVertex> {
        self.floor().filter(|&vertex| board.squares()[self.cell(vertex)].has_box).collect()
    }

    #[inline(always)]
    pub fn neighbours(&self, vertex: FloorVertex) -> [FloorVertex; 4] {
        self.adjacency[usize::from(vertex)]
    }

    /// `direction` indexes `Direction::ALL` modulo 4, so that adding 2 reverses it.
    #[inline(always)]
    pub fn neighbour(&self, vertex: FloorVertex, direction: usize) -> FloorVertex {
        self.neighbours(vertex)[direction % 4]
    }

    /// The three vertices that matter when the box on `vertex` moves one cell: where the player stands
    /// before, where the box goes, and where the player stands after.
    #[inline(always)]
    pub fn box_move(&self, motion: BoxMotion, vertex: FloorVertex, direction: usize) -> [FloorVertex; 3] {
        let to = self.neighbour(vertex, direction);
        match motion {
            BoxMotion::Push => [self.neighbour(vertex, direction + 2), to, vertex],
            BoxMotion::Pull => [to, to, self.neighbour(to, direction)],
        }
    }

    /// The push of the box on `from`, in the board's cells.
    pub fn push(&self, from: FloorVertex, direction: usize) -> Push {
        Push { from: self.cell(from), direction: Direction::ALL[direction % 4] }
    }

    /// What a box on `vertex` contributes to a Zobrist key. XOR adds or removes it.
    pub fn zobrist_box_key(&self, vertex: FloorVertex) -> u64 {
        self.zobrist_keys[usize::from(vertex)][0]
    }

    /// The Zobrist hash of a position. The player is represented by the lowest vertex that they can walk to,
    /// so positions that differ only by walking have the same key.
    pub fn zobrist_key(&self, boxes: &[FloorVertex], lowest_reachable: FloorVertex) -> u64 {
        boxes.iter().fold(self.zobrist_keys[usize::from(lowest_reachable)][1], |key, &vertex| {
            key ^ self.zobrist_box_key(vertex)
        })
    }

    /// For each vertex, whether it is `WALL` or holds one of `boxes`.
    pub fn blocked_by(&self, boxes: &[FloorVertex]) -> Vec<bool> {
        let mut blocked = vec![false; self.size()];
        boxes.iter().chain(&[WALL]).for_each(|&vertex| blocked[usize::from(vertex)] = true);
        blocked
    }

    /// For each vertex, the fewest pushes or pulls that take a lone box from it to one of `targets`, or
    /// `u16::MAX` if none do. The player is assumed to be able to reach any vertex that is not `blocked`, so
    /// these are lower bounds.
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

/// A set of vertices that is filled by flooding. It can be cleared in constant time, because a vertex is a
/// member only if its mark equals the current generation.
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

    /// Adds every vertex that can be walked to from `start`.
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

    /// Clears the set and floods it from `start`. Returns its lowest vertex, which identifies the area.
    pub fn fill_from(&mut self, graph: &FloorGraph, start: FloorVertex, blocked: &[bool]) -> FloorVertex {
        self.clear();
        self.extend_from(graph, start, blocked);
        self.vertices.iter().copied().min().unwrap_or(start)
    }
}
