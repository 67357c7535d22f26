//! The neighbourhood of a room: the random changes that annealing tries.

use rand::RngExt;

use super::locks::Locks;
use super::room::{Room, goal_sites, random_below, random_cell};
use super::room_symmetry::RoomSymmetry;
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
    /// Turns a small rectangle at the edge of the floor into floor. One cell there would be a dead end.
    CarveRectangle,
    /// Walls up a small rectangle.
    FillRectangle,
    /// Carves a way round a small rectangle, which becomes a pillar.
    CarveLoop,
    MoveGoalNearby,
    MoveGoalAnywhere,
    /// Moves all goals by one cell, which keeps their pattern.
    ShiftGoals,
    AddGoal,
    RemoveGoal,
    StretchOrSqueeze,
    Translate,
}

/// How often each mutation is drawn, in percent.
const MUTATION_PERCENTS: [(Mutation, usize); 13] = [
    (Mutation::AddWall, 20),
    (Mutation::RemoveWall, 8),
    (Mutation::MoveWall, 15),
    (Mutation::CarveRectangle, 7),
    (Mutation::FillRectangle, 4),
    (Mutation::CarveLoop, 2),
    (Mutation::MoveGoalNearby, 14),
    (Mutation::MoveGoalAnywhere, 5),
    (Mutation::ShiftGoals, 2),
    (Mutation::AddGoal, 6),
    (Mutation::RemoveGoal, 2),
    (Mutation::StretchOrSqueeze, 13),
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
/// The chance that `StretchOrSqueeze` stretches.
const STRETCH_CHANCE: f64 = 0.6;
/// The widths and heights from which a small rectangle is drawn, and the smaller ones for a pillar.
const RECTANGLES: [(usize, usize); 8] = [(2, 1), (1, 2), (2, 2), (2, 2), (3, 1), (1, 3), (3, 2), (2, 3)];
const PILLARS: [(usize, usize); 5] = [(1, 1), (1, 1), (1, 1), (2, 1), (1, 2)];

/// What every neighbour of a room must keep to.
#[derive(Clone, Copy)]
pub struct Constraints<const N: usize> {
    pub boxes: BoxRange,
    pub symmetry: Option<RoomSymmetry>,
    /// Whether floor may end in a dead end that is not a goal. If not, such floor is walled up.
    pub allows_dead_ends: bool,
    pub locks: Locks<N>,
}

fn random_direction(rng: &mut Rng) -> Direction {
    Direction::ALL[random_below(Direction::ALL.len(), rng)]
}

/// A rectangle of one of the `sizes` that includes `cell`, as far as the grid allows.
fn random_rectangle<const N: usize>(
    grid: &Grid<N>,
    cell: Cell,
    sizes: &[(usize, usize)],
    rng: &mut Rng,
) -> Bits<N> {
    let ((width, height), (x, y)) = (sizes[random_below(sizes.len(), rng)], grid.coordinates(cell));
    let (left, top) =
        (x.saturating_sub(random_below(width, rng)), y.saturating_sub(random_below(height, rng)));
    grid.rectangle((left, top), ((left + width).min(grid.width) - 1, (top + height).min(grid.height) - 1))
}

/// Repeats the change from `before` to `after` on every image of the changed cells. `None` if it would both
/// add and remove some cell.
fn symmetric_change<const N: usize>(
    grid: &Grid<N>,
    symmetry: RoomSymmetry,
    before: Bits<N>,
    after: Bits<N>,
) -> Option<Bits<N>> {
    let (added, removed) =
        (symmetry.completed(grid, after & !before), symmetry.completed(grid, before & !after));
    (added & removed).is_empty().then(|| (before | added) & !removed)
}

impl<const N: usize> Room<N> {
    /// A random neighbour, without any floor that the change cut off. `None` if the mutations that were drawn
    /// cannot be made, change nothing, break a constraint, or leave a goal that no box can be pushed onto.
    pub fn mutated(&self, grid: &Grid<N>, constraints: &Constraints<N>, rng: &mut Rng) -> Option<Self> {
        let (mut room, Constraints { boxes, symmetry, locks, .. }) = (*self, constraints);
        loop {
            room.mutate_once(grid, constraints, rng)?;
            if rng.random_bool(LAST_MUTATION_CHANCE) {
                break;
            }
        }
        if let Some(symmetry) = *symmetry {
            room.floor = symmetric_change(grid, symmetry, self.floor, room.floor)?;
            room.goals = symmetric_change(grid, symmetry, self.goals, room.goals)?;
        }
        // A change that reaches over locked cells is still made on the others.
        room.floor = room.floor & !locks.cells | locks.floor;
        let first_goal = room.goals.cells().next().filter(|&goal| room.floor.has(goal))?;
        room.floor = grid.flood(first_goal, room.floor);
        if !constraints.allows_dead_ends {
            room.floor = grid.without_dead_ends(room.floor, room.goals | locks.cells);
        }
        // A room may have too few goals while boxes are still being added, but must not stray any further.
        let (goals, goals_before) = (room.goals.count(), self.goals.count());
        let is_valid = room != *self
            && (boxes.min.min(goals_before)..=boxes.max.max(goals_before)).contains(&goals)
            && (room.goals & !goal_sites(grid, room.floor)).is_empty()
            && locks.are_kept_by_room(room.floor, room.goals)
            && symmetry
                .is_none_or(|symmetry| room.floor == self.floor || symmetry.holds_for(grid, room.floor));
        is_valid.then_some(room)
    }

    fn mutate_once(&mut self, grid: &Grid<N>, constraints: &Constraints<N>, rng: &mut Rng) -> Option<()> {
        let (boxes, unlocked) = (constraints.boxes, !constraints.locks.cells);
        let (plain_floor, movable_goals) = (self.floor & !self.goals & unlocked, self.goals & unlocked);
        let bordering_walls = grid.around(self.floor) & !self.floor & unlocked;
        let within_two_steps = |cell| grid.around(grid.around(Bits::only(cell)).with(cell));
        match MUTATIONS[random_below(MUTATIONS.len(), rng)] {
            Mutation::AddWall => self.floor = self.floor.without(random_cell(plain_floor, rng)?),
            Mutation::RemoveWall => self.floor.insert(random_cell(bordering_walls, rng)?),
            Mutation::MoveWall => {
                let opened = random_cell(bordering_walls, rng)?;
                let closed = random_cell(plain_floor & within_two_steps(opened), rng)?;
                self.floor = self.floor.with(opened).without(closed);
            }
            Mutation::CarveRectangle => {
                self.floor =
                    self.floor | random_rectangle(grid, random_cell(bordering_walls, rng)?, &RECTANGLES, rng);
            }
            Mutation::FillRectangle => {
                let filled = random_rectangle(grid, random_cell(plain_floor, rng)?, &RECTANGLES, rng);
                self.floor = self.floor & !filled | self.goals;
            }
            Mutation::CarveLoop => {
                let pillar =
                    random_rectangle(grid, random_cell(bordering_walls | plain_floor, rng)?, &PILLARS, rng);
                let [left, _, right, _] = grid.beside(pillar);
                let [_, up, _, down] = grid.beside(left | pillar | right);
                self.floor = (self.floor | left | up | right | down) & !pillar | self.goals;
            }
            Mutation::MoveGoalNearby => {
                let from = random_cell(movable_goals, rng)?;
                let to = random_cell(plain_floor & within_two_steps(from), rng)?;
                self.goals = self.goals.without(from).with(to);
            }
            Mutation::MoveGoalAnywhere => {
                let others = self.goals.without(random_cell(movable_goals, rng)?);
                self.goals = others.with(self.random_goal_site(grid, others, rng)?);
            }
            Mutation::ShiftGoals => {
                let shifted = grid.shift(self.goals, random_direction(rng));
                self.goals = Some(shifted).filter(|shifted| shifted.count() == self.goals.count())?;
                self.floor = self.floor | shifted;
            }
            Mutation::AddGoal if self.goals.count() < boxes.max => {
                self.goals.insert(self.random_goal_site(grid, self.goals, rng)?)
            }
            Mutation::RemoveGoal if self.goals.count() > boxes.min => {
                self.goals = self.goals.without(random_cell(movable_goals, rng)?)
            }
            Mutation::AddGoal | Mutation::RemoveGoal => return None,
            Mutation::StretchOrSqueeze => self.stretch_or_squeeze(grid, rng)?,
            Mutation::Translate => self.translate(grid, random_direction(rng))?,
        }
        Some(())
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

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;
    use crate::random::seeded;

    /// Every room of a random walk from an open square with a goal near each corner.
    fn walk(grid: &Grid<1>, constraints: &Constraints<1>) -> Vec<Room<1>> {
        let (mut rng, goals) = (seeded(1, 0), [16, 18, 30, 32].into_iter().collect());
        let mut room = Room { floor: grid.rectangle((1, 1), (5, 5)), goals, max_depth: 9 };
        let steps = (0..3000).filter_map(|_| {
            room = room.mutated(grid, constraints, &mut rng)?;
            Some(room)
        });
        let rooms: Vec<Room<1>> = steps.collect();
        assert!(rooms.iter().map(Room::key).collect::<HashSet<_>>().len() > 50);
        rooms
    }

    #[test]
    fn mutations_keep_a_symmetry_and_leave_no_dead_end() {
        let (grid, boxes) = (Grid::<1>::new(7, 7), BoxRange { min: 2, max: 6 });
        // Where each symmetry sends the cell in column x and row y.
        type Image = fn(usize, usize) -> (usize, usize);
        let images: [Image; 6] = [
            |x, y| (6 - x, y),
            |x, y| (x, 6 - y),
            |x, y| (6 - x, y),
            |x, y| (6 - x, 6 - y),
            |x, y| (y, 6 - x),
            |x, y| (y, x),
        ];
        for (symmetry, image) in RoomSymmetry::ALL.into_iter().zip(images) {
            let constraints = Constraints {
                boxes,
                symmetry: Some(symmetry),
                allows_dead_ends: false,
                locks: Locks::default(),
            };
            for Room { floor, goals, .. } in walk(&grid, &constraints) {
                for cells in [floor, goals] {
                    let moved = cells.cells().map(|cell| image(cell % 7, cell / 7)).map(|(x, y)| 7 * y + x);
                    assert_eq!(moved.collect::<Bits<1>>(), cells, "{symmetry:?}");
                }
                assert!(boxes.contains(goals.count()) && (grid.dead_ends(floor) & !goals).is_empty());
            }
        }
    }

    #[test]
    fn mutations_leave_locked_cells_alone() {
        let cells = |cells: &[Cell]| cells.iter().copied().collect::<Bits<1>>();
        let locks = Locks {
            cells: cells(&[3, 16, 24]),
            floor: cells(&[16, 24]),
            goals: cells(&[16]),
            ..Locks::default()
        };
        let constraints =
            Constraints { boxes: BoxRange::exactly(4), symmetry: None, allows_dead_ends: true, locks };
        for Room { floor, goals, .. } in walk(&Grid::new(7, 7), &constraints) {
            assert!(!floor.has(3) && goals.has(16) && floor.has(24) && !goals.has(24) && goals.count() == 4);
        }
    }
}
