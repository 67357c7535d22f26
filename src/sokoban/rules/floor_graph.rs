//! A board's floor as a small graph, for searches that move one box many pushes at a time or run
//! backward. Bitboards are quicker for single pushes, but not for asking which cells cut a room in two.

use super::board::{Board, Cell};
use super::moves::{Direction, Push};
use crate::random::derive_seed;

/// A floor cell's number. `WALL` stands for everything else.
pub type Spot = u16;
pub const WALL: Spot = 0;

/// Boxes are pushed towards the goals, or pulled from them towards the start.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Way {
    Forward,
    Backward,
}

pub struct Maze {
    /// By `Direction`. A wall's neighbours are walls.
    next: Vec<[Spot; 4]>,
    cells: Vec<Cell>,
    spots: Vec<Spot>,
    keys: Vec<[u64; 2]>,
    pub goals: Vec<Spot>,
}

impl Maze {
    pub fn of(board: &Board) -> Self {
        let cells: Vec<Cell> = [0]
            .into_iter()
            .chain((0..board.squares().len()).filter(|&cell| board.squares()[cell].inside))
            .collect();
        let mut spots = vec![WALL; board.squares().len()];
        cells.iter().enumerate().for_each(|(spot, &cell)| spots[cell] = spot as Spot);
        let beside =
            |&cell: &Cell| Direction::ALL.map(|direction| spots[direction.from(cell, board.width())]);
        Self {
            next: [[WALL; 4]].into_iter().chain(cells[1..].iter().map(beside)).collect(),
            keys: (0..cells.len() as u64).map(|spot| [1, 2].map(|kind| derive_seed(kind, spot))).collect(),
            goals: cells[1..]
                .iter()
                .filter(|&&cell| board.squares()[cell].goal)
                .map(|&cell| spots[cell])
                .collect(),
            cells,
            spots,
        }
    }

    /// With the wall.
    pub fn size(&self) -> usize {
        self.next.len()
    }

    pub fn floor(&self) -> impl Iterator<Item = Spot> + use<> {
        1..self.size() as Spot
    }

    pub fn spot(&self, cell: Cell) -> Spot {
        self.spots[cell]
    }

    pub fn cell(&self, spot: Spot) -> Cell {
        self.cells[usize::from(spot)]
    }

    /// The boxes inside the walls of a position of this board.
    pub fn boxes(&self, board: &Board) -> Vec<Spot> {
        self.floor().filter(|&spot| board.squares()[self.cell(spot)].has_box).collect()
    }

    #[inline(always)]
    pub fn around(&self, spot: Spot) -> [Spot; 4] {
        self.next[usize::from(spot)]
    }

    #[inline(always)]
    pub fn step(&self, spot: Spot, direction: usize) -> Spot {
        self.around(spot)[direction % 4]
    }

    /// For a box that moves one cell: where the player stands before, where the box goes, and where
    /// the player ends.
    #[inline(always)]
    pub fn shove(&self, way: Way, spot: Spot, direction: usize) -> [Spot; 3] {
        let to = self.step(spot, direction);
        match way {
            Way::Forward => [self.step(spot, direction + 2), to, spot],
            Way::Backward => [to, to, self.step(to, direction)],
        }
    }

    pub fn push(&self, from: Spot, direction: usize) -> Push {
        Push { from: self.cell(from), direction: Direction::ALL[direction % 4] }
    }

    pub fn box_key(&self, spot: Spot) -> u64 {
        self.keys[usize::from(spot)][0]
    }

    /// Stands for a position: its boxes, and the lowest spot that the player can reach.
    pub fn key(&self, boxes: &[Spot], corner: Spot) -> u64 {
        boxes.iter().fold(self.keys[usize::from(corner)][1], |key, &spot| key ^ self.box_key(spot))
    }

    /// True for walls and `boxes`.
    pub fn blocked_by(&self, boxes: &[Spot]) -> Vec<bool> {
        let mut blocked = vec![false; self.size()];
        boxes.iter().chain(&[WALL]).for_each(|&spot| blocked[usize::from(spot)] = true);
        blocked
    }

    /// For each spot, the fewest shoves that take a lone box from it to one of `targets`, were the
    /// player free to stand on any cell that is not `blocked`. `u16::MAX` where none do.
    pub fn distances(&self, way: Way, targets: impl Iterator<Item = Spot>, blocked: &[bool]) -> Vec<u16> {
        let mut distances = vec![u16::MAX; self.size()];
        let mut queue: Vec<Spot> = targets.collect();
        queue.iter().for_each(|&spot| distances[usize::from(spot)] = 0);
        let mut done = 0;
        while let Some(&spot) = queue.get(done) {
            done += 1;
            for direction in 0..4 {
                let from = self.step(spot, direction + 2);
                let is_open = |spot: &Spot| !blocked[usize::from(*spot)];
                if is_open(&from)
                    && distances[usize::from(from)] == u16::MAX
                    && self.shove(way, from, direction).iter().all(is_open)
                {
                    distances[usize::from(from)] = distances[usize::from(spot)] + 1;
                    queue.push(from);
                }
            }
        }
        distances
    }
}

/// The cells that can be walked to from one. It is cleared in constant time.
pub struct Reach {
    marks: Vec<u32>,
    stamp: u32,
    pub spots: Vec<Spot>,
}

impl Reach {
    pub fn on(maze: &Maze) -> Self {
        Self { marks: vec![0; maze.size()], stamp: 0, spots: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.spots.clear();
        self.stamp = self.stamp.wrapping_add(1);
        if self.stamp == 0 {
            self.marks.fill(0);
            self.stamp = 1;
        }
    }

    #[inline(always)]
    pub fn has(&self, spot: Spot) -> bool {
        self.marks[usize::from(spot)] == self.stamp
    }

    #[inline(always)]
    pub fn add(&mut self, spot: Spot) {
        if std::mem::replace(&mut self.marks[usize::from(spot)], self.stamp) != self.stamp {
            self.spots.push(spot);
        }
    }

    /// Adds what can be walked to from `start`.
    pub fn spread(&mut self, maze: &Maze, start: Spot, blocked: &[bool]) {
        let mut done = self.spots.len();
        self.add(start);
        while let Some(&spot) = self.spots.get(done) {
            done += 1;
            maze.around(spot)
                .into_iter()
                .filter(|&next| !blocked[usize::from(next)])
                .for_each(|next| self.add(next));
        }
    }

    /// Begins anew from `start`, and returns the lowest spot.
    pub fn flood(&mut self, maze: &Maze, start: Spot, blocked: &[bool]) -> Spot {
        self.clear();
        self.spread(maze, start, blocked);
        self.spots.iter().copied().min().unwrap_or(start)
    }
}
