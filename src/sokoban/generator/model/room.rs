//! A room, which is the state that annealing changes, and its neighbourhood: the random mutations.
//!
//! A room has floor and goals but no boxes. The reverse search works out where the boxes and the player
//! start.

use rand::RngExt;

use super::wide::resized;
use crate::random::Rng;
use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::generator::options::BoxRange;
use crate::sokoban::rules::moves::{Cell, Direction};

#[derive(Clone, Copy)]
enum Mutation {
    AddWall,
    /// Turns a wall beside the floor into floor.
    RemoveWall,
    /// Removes a wall and adds one nearby.
    MoveWall,
    /// Removes a wall and one behind it, which makes a recess that a box can be pulled from.
    RemoveTwoWalls,
    MoveGoalNearby,
    MoveGoalAnywhere,
    AddGoal,
    RemoveGoal,
    StretchOrSqueeze,
    Translate,
}

/// How often each mutation is drawn, in percent.
const MUTATION_PERCENTS: [(Mutation, usize); 10] = [
    (Mutation::AddWall, 22),
    (Mutation::RemoveWall, 17),
    (Mutation::MoveWall, 11),
    (Mutation::RemoveTwoWalls, 3),
    (Mutation::MoveGoalNearby, 10),
    (Mutation::MoveGoalAnywhere, 7),
    (Mutation::AddGoal, 7),
    (Mutation::RemoveGoal, 4),
    (Mutation::StretchOrSqueeze, 17),
    (Mutation::Translate, 2),
];
/// The same with one entry for each percent, so that a draw is a single look-up.
const MUTATIONS: [Mutation; 100] = {
    let mut table = [Mutation::AddWall; 100];
    let (mut row, mut filled) = (0, 0);
    while row < MUTATION_PERCENTS.len() {
        let (mutation, percent) = MUTATION_PERCENTS[row];
        let end = filled + percent;
        while filled < end {
            table[filled] = mutation;
            filled += 1;
        }
        row += 1;
    }
    assert!(filled == table.len(), "the percents must add up to 100");
    table
};
/// The chance that a mutation is the last of its step. Several at once let the annealer pass over a room
/// that it would not accept.
const LAST_MUTATION_CHANCE: f64 = 0.9;
/// The chance that a goal is put beside another. Goals that block each other make the order of the boxes
/// matter.
const ADJACENT_GOAL_CHANCE: f64 = 0.5;
/// The chance that `StretchOrSqueeze` stretches.
const STRETCH_CHANCE: f64 = 0.6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Room<const N: usize> {
    pub floor: Bits<N>,
    pub goals: Bits<N>,
    /// The start lies at most this many pulls from the solved position.
    pub max_depth: u32,
}

/// A random number below `limit`, or 0 if that is 0. It draws 32 bits, so that a seed gives the same
/// number on 32-bit and 64-bit machines.
pub fn random_below(limit: usize, rng: &mut Rng) -> usize {
    rng.random_range(0..limit.max(1) as u32) as usize
}

pub fn random_cell<const N: usize>(cells: Bits<N>, rng: &mut Rng) -> Option<Cell> {
    cells.cells().nth(random_below(cells.count(), rng))
}

fn random_direction(rng: &mut Rng) -> Direction {
    Direction::ALL[random_below(Direction::ALL.len(), rng)]
}

/// The cells that can be goals. A box can be pushed onto a cell only if two more floor cells lie in line
/// with it, one for the box and one for the player.
pub fn goal_sites<const N: usize>(grid: &Grid<N>, floor: Bits<N>) -> Bits<N> {
    let push_targets = |direction| grid.shift(floor & grid.shift(floor, direction), direction);
    floor & Direction::ALL.into_iter().fold(Bits::EMPTY, |sites, direction| sites | push_targets(direction))
}

impl<const N: usize> Room<N> {
    /// The same room on bitboards of another width.
    pub fn resized<const TO: usize>(&self) -> Room<TO> {
        Room { floor: resized(self.floor), goals: resized(self.goals), max_depth: self.max_depth }
    }

    /// A hash of the room. The goals are rotated so that they cannot cancel the floor.
    pub fn key(&self) -> u64 {
        self.floor.hash() ^ self.goals.hash().rotate_left(21) ^ u64::from(self.max_depth)
    }

    /// A random neighbour, without any floor that the change cut off. `None` if the mutations that were drawn
    /// cannot be made, change nothing, or leave a goal that no box can be pushed onto.
    pub fn mutated(&self, grid: &Grid<N>, boxes: BoxRange, rng: &mut Rng) -> Option<Self> {
        let mut room = *self;
        loop {
            room.mutate_once(grid, boxes, rng)?;
            if rng.random_bool(LAST_MUTATION_CHANCE) {
                break;
            }
        }
        room.floor = grid.flood(room.goals.cells().next()?, room.floor);
        ((room.goals & !goal_sites(grid, room.floor)).is_empty() && room != *self).then_some(room)
    }

    fn mutate_once(&mut self, grid: &Grid<N>, boxes: BoxRange, rng: &mut Rng) -> Option<()> {
        let plain_floor = self.floor & !self.goals;
        let bordering_walls = grid.around(self.floor) & !self.floor;
        let within_two_steps = |cell| grid.around(grid.around(Bits::only(cell)).with(cell));
        match MUTATIONS[random_below(MUTATIONS.len(), rng)] {
            Mutation::AddWall => self.floor = self.floor.without(random_cell(plain_floor, rng)?),
            Mutation::RemoveWall => self.floor.insert(random_cell(bordering_walls, rng)?),
            Mutation::MoveWall => {
                let opened = random_cell(bordering_walls, rng)?;
                let closed = random_cell(plain_floor & within_two_steps(opened), rng)?;
                self.floor = self.floor.with(opened).without(closed);
            }
            Mutation::RemoveTwoWalls => {
                let opened = random_cell(bordering_walls, rng)?;
                let beyond = grid.around(Bits::only(opened)) & !self.floor;
                self.floor = self.floor.with(opened).with(random_cell(beyond, rng)?);
            }
            Mutation::MoveGoalNearby => {
                let from = random_cell(self.goals, rng)?;
                let to = random_cell(plain_floor & within_two_steps(from), rng)?;
                self.goals = self.goals.without(from).with(to);
            }
            Mutation::MoveGoalAnywhere => {
                let others = self.goals.without(random_cell(self.goals, rng)?);
                self.goals = others.with(self.random_goal_site(grid, others, rng)?);
            }
            Mutation::AddGoal if self.goals.count() < boxes.max => {
                self.goals.insert(self.random_goal_site(grid, self.goals, rng)?)
            }
            Mutation::RemoveGoal if self.goals.count() > boxes.min => {
                self.goals = self.goals.without(random_cell(self.goals, rng)?)
            }
            Mutation::AddGoal | Mutation::RemoveGoal => return None,
            Mutation::StretchOrSqueeze => self.stretch_or_squeeze(grid, rng)?,
            Mutation::Translate => self.translate(grid, random_direction(rng))?,
        }
        Some(())
    }

    /// A cell for a new goal, which is often beside one of `other_goals`.
    pub fn random_goal_site(&self, grid: &Grid<N>, other_goals: Bits<N>, rng: &mut Rng) -> Option<Cell> {
        let sites = goal_sites(grid, self.floor) & !self.goals;
        let adjacent =
            rng.random_bool(ADJACENT_GOAL_CHANCE).then(|| random_cell(sites & grid.around(other_goals), rng));
        adjacent.flatten().or_else(|| random_cell(sites, rng))
    }

    /// Moves the whole room by one cell, so that it can later grow on a side that touched the grid's edge.
    /// `None` if part of it would leave the grid.
    fn translate(&mut self, grid: &Grid<N>, direction: Direction) -> Option<()> {
        let floor = grid.shift(self.floor, direction);
        (floor.count() == self.floor.count())
            .then(|| (self.floor, self.goals) = (floor, grid.shift(self.goals, direction)))
    }

    /// Picks a row or a column, the seam, and moves it and everything on one side of it by one cell. Moving
    /// outward duplicates the seam's floor, and moving inward merges it with the next row or column.
    /// `None` if a goal would be lost.
    fn stretch_or_squeeze(&mut self, grid: &Grid<N>, rng: &mut Rng) -> Option<()> {
        let seam = random_cell(self.floor, rng)?;
        let (x, y, right, bottom) = (seam % grid.width, seam / grid.width, grid.width - 1, grid.height - 1);
        let outward = random_direction(rng);
        let part = match outward {
            Direction::Left => grid.rectangle((0, 0), (x, bottom)),
            Direction::Up => grid.rectangle((0, 0), (right, y)),
            Direction::Right => grid.rectangle((x, 0), (right, bottom)),
            Direction::Down => grid.rectangle((0, y), (right, bottom)),
        };
        let direction = if rng.random_bool(STRETCH_CHANCE) { outward } else { outward.opposite() };
        let vacated_seam =
            if direction == outward { part & !grid.shift(part, direction) } else { Bits::EMPTY };
        let moved = |cells: Bits<N>| cells & !part | grid.shift(cells & part, direction);
        let goals = moved(self.goals);
        (goals.count() == self.goals.count())
            .then(|| (self.floor, self.goals) = (moved(self.floor) | self.floor & vacated_seam, goals))
    }
}
