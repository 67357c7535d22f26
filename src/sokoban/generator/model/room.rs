//! Floor and goals, which are all that annealing changes. The start follows from them.

use rand::RngExt;

use crate::random::Rng;
use crate::sokoban::bits::Bits;
use crate::sokoban::generator::request::Boxes;
use crate::sokoban::grid::Grid;
use crate::sokoban::{Cell, Direction};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room<const N: usize> {
    pub floor: Bits<N>,
    pub goals: Bits<N>,
    /// The start lies at most this many pulls from the solved position.
    pub depth: u32,
}

/// A number below `limit`. It draws 32 bits, so that a seed repeats on any word size.
pub fn below(limit: usize, rng: &mut Rng) -> usize {
    rng.random_range(0..limit.max(1) as u32) as usize
}

pub fn any_cell<const N: usize>(cells: Bits<N>, rng: &mut Rng) -> Option<Cell> {
    cells.cells().nth(below(cells.count(), rng))
}

/// Where a goal can be reached by a push.
pub fn goal_sites<const N: usize>(grid: &Grid<N>, floor: Bits<N>) -> Bits<N> {
    let runway = |way: Direction| grid.shift(floor & grid.shift(floor, way), way);
    floor & Direction::ALL.into_iter().fold(Bits::EMPTY, |sites, way| sites | runway(way))
}

impl<const N: usize> Room<N> {
    pub fn key(&self) -> u64 {
        self.floor.hash() ^ self.goals.hash().rotate_left(21) ^ u64::from(self.depth)
    }

    /// A room one small change away. `None` if the change drawn does not give a usable one.
    pub fn mutated(&self, grid: &Grid<N>, boxes: Boxes, rng: &mut Rng) -> Option<Self> {
        let mut room = *self;
        loop {
            room.change(grid, boxes, rng)?;
            if rng.random_bool(0.9) {
                break;
            }
        }
        room.floor = grid.flood(room.goals.cells().next()?, room.floor);
        ((room.goals & !goal_sites(grid, room.floor)).is_empty() && room != *self).then_some(room)
    }

    fn change(&mut self, grid: &Grid<N>, boxes: Boxes, rng: &mut Rng) -> Option<()> {
        let plain_floor = self.floor & !self.goals;
        let rock_face = grid.around(self.floor) & !self.floor;
        let near = |cell| grid.around(grid.around(Bits::only(cell)).with(cell));
        match below(100, rng) {
            0..22 => self.floor = self.floor.without(any_cell(plain_floor, rng)?),
            22..39 => self.floor.insert(any_cell(rock_face, rng)?),
            39..50 => {
                let opened = any_cell(rock_face, rng)?;
                self.floor = self.floor.with(opened).without(any_cell(plain_floor & near(opened), rng)?);
            }
            50..53 => {
                let opened = any_cell(rock_face, rng)?;
                let beyond = grid.around(Bits::only(opened)) & !self.floor;
                self.floor = self.floor.with(opened).with(any_cell(beyond, rng)?);
            }
            53..63 => {
                let goal = any_cell(self.goals, rng)?;
                self.goals = self.goals.without(goal).with(any_cell(plain_floor & near(goal), rng)?);
            }
            63..70 => {
                let others = self.goals.without(any_cell(self.goals, rng)?);
                self.goals = others.with(self.goal_site(grid, others, rng)?);
            }
            70..77 if self.goals.count() < boxes.most => {
                self.goals.insert(self.goal_site(grid, self.goals, rng)?)
            }
            77..81 if self.goals.count() > boxes.fewest => {
                self.goals = self.goals.without(any_cell(self.goals, rng)?)
            }
            81..98 => self.reshape(grid, rng)?,
            98..100 => self.slide(grid, Direction::ALL[below(4, rng)])?,
            _ => return None,
        }
        Some(())
    }

    /// Half the time beside another goal: goals that block each other make the order matter.
    pub fn goal_site(&self, grid: &Grid<N>, others: Bits<N>, rng: &mut Rng) -> Option<Cell> {
        let sites = goal_sites(grid, self.floor) & !self.goals;
        let clustered = rng.random_bool(0.5).then(|| any_cell(sites & grid.around(others), rng));
        clustered.flatten().or_else(|| any_cell(sites, rng))
    }

    /// Moves the whole room, which frees the side that touched the grid's edge.
    fn slide(&mut self, grid: &Grid<N>, way: Direction) -> Option<()> {
        let floor = grid.shift(self.floor, way);
        (floor.count() == self.floor.count())
            .then(|| (self.floor, self.goals) = (floor, grid.shift(self.goals, way)))
    }

    /// Moves everything past a row or column one step, which stretches or squeezes the room there.
    fn reshape(&mut self, grid: &Grid<N>, rng: &mut Rng) -> Option<()> {
        let seam = any_cell(self.floor, rng)?;
        let (x, y, right, bottom) = (seam % grid.width, seam / grid.width, grid.width - 1, grid.height - 1);
        let outward = Direction::ALL[below(4, rng)];
        let part = match outward {
            Direction::Left => grid.rectangle((0, 0), (x, bottom)),
            Direction::Up => grid.rectangle((0, 0), (right, y)),
            Direction::Right => grid.rectangle((x, 0), (right, bottom)),
            Direction::Down => grid.rectangle((0, y), (right, bottom)),
        };
        let way = if rng.random_bool(0.6) { outward } else { outward.opposite() };
        let vacated_seam = if way == outward { part & !grid.shift(part, way) } else { Bits::EMPTY };
        let moved = |cells: Bits<N>| cells & !part | grid.shift(cells & part, way);
        let goals = moved(self.goals);
        (goals.count() == self.goals.count())
            .then(|| (self.floor, self.goals) = (moved(self.floor) | self.floor & vacated_seam, goals))
    }
}
