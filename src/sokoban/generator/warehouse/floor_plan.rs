//! The first floor of a warehouse: a room round the goals, more rectangular rooms wall to wall with it, and
//! doors between them.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::goal_pattern::GoalPattern;
use crate::random::Rng;
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::rules::moves::Direction;

/// The floor that is left between the goals and each wall of their room.
const MARGINS: [usize; 7] = [0, 0, 0, 1, 1, 1, 2];
/// The chance that the gaps in a goal pattern are walls.
const PILLAR_CHANCE: f64 = 0.5;
const ROOM_SIDES: [usize; 9] = [2, 3, 3, 3, 4, 4, 4, 5, 6];
const ROOM_AREAS: std::ops::RangeInclusive<usize> = 6..=24;
const ROOM_TRIES: usize = 400;
/// The chance of a door between two rooms that are already connected some other way.
const LOOP_CHANCE: f64 = 0.5;

pub struct FloorPlan {
    pub grid: WideGrid,
    pub floor: WideBits,
    pub goals: WideBits,
    /// The floor of each room. The goals are in the first.
    pub rooms: Vec<WideBits>,
    /// The walls between two rooms.
    pub partitions: WideBits,
    /// The rectangle round the goals. Its walls never change, so that it stays symmetric.
    pub goal_area: WideBits,
    /// Whether rooms must reach all four sides of the grid.
    pub must_fill_grid: bool,
}

impl FloorPlan {
    /// A plan with about `floor` cells, or as many as fit. `None` if this draw has failed.
    pub fn draw(
        grid: WideGrid,
        goals: usize,
        floor: usize,
        must_fill_grid: bool,
        rng: &mut Rng,
    ) -> Option<Self> {
        let pattern = GoalPattern::draw(goals, (grid.width, grid.height), rng)?;
        let mut place = |length: usize, available: usize| {
            let before = (*MARGINS.choose(rng)?).min(available - length);
            let room = (before + length + MARGINS.choose(rng)?).min(available);
            // The goals lie at an edge more often than not, so that the other rooms can lie in a row.
            let start = [0, available - room, rng.random_range(0..=available - room)];
            start.choose(rng).map(|&start| (start, start + before, start + room - 1))
        };
        let (left, goals_left, right) = place(pattern.width, grid.width)?;
        let (top, goals_top, bottom) = place(pattern.height, grid.height)?;
        let goals: WideBits =
            pattern.goals.iter().map(|(x, y)| (goals_top + y) * grid.width + goals_left + x).collect();
        let (near, far) = grid.bounds(goals);
        let goal_area = grid.rectangle(near, far);
        let pillars = if rng.random_bool(PILLAR_CHANCE) { goal_area & !goals } else { WideBits::EMPTY };
        let room = grid.rectangle((left, top), (right, bottom)) & !pillars;
        let partitions = WideBits::EMPTY;
        let mut plan =
            Self { grid, floor: room, goals, rooms: vec![room], partitions, goal_area, must_fill_grid };
        for _ in 0..ROOM_TRIES {
            let has_enough = plan.floor.count() >= floor;
            if has_enough && plan.fills_grid() {
                break;
            }
            plan.try_room(has_enough, rng);
        }
        if plan.rooms.len() == 1 {
            // There is no space for a second room, so annealing has to divide the whole grid.
            plan.floor = grid.all & !pillars;
        }
        let is_connected = grid.flood(goals.cells().next()?, plan.floor) == plan.floor;
        (plan.fills_grid() && is_connected && grid.dead_ends(plan.floor).is_empty()).then_some(plan)
    }

    fn fills_grid(&self) -> bool {
        !self.must_fill_grid || self.grid.span_missing(self.floor) == 0
    }

    /// Adds a random room if it lies one wall away from the others. With `must_extend`, it must also bring the
    /// floor nearer to a side of the grid.
    fn try_room(&mut self, must_extend: bool, rng: &mut Rng) -> Option<()> {
        let grid = self.grid;
        let mut span = |available: usize| {
            let length = (*ROOM_SIDES.choose(rng)?).min(available);
            let start = rng.random_range(0..=available - length);
            Some((start, start + length - 1))
        };
        let ((left, right), (top, bottom)) = (span(grid.width)?, span(grid.height)?);
        if !ROOM_AREAS.contains(&((right + 1 - left) * (bottom + 1 - top))) {
            return None;
        }
        let with_walls = grid.rectangle(
            (left.saturating_sub(1), top.saturating_sub(1)),
            ((right + 1).min(grid.width - 1), (bottom + 1).min(grid.height - 1)),
        );
        if !(with_walls & (self.floor | self.goal_area)).is_empty() {
            return None;
        }
        let room = grid.rectangle((left, top), (right, bottom));
        if must_extend && grid.span_missing(self.floor | room) == grid.span_missing(self.floor) {
            return None;
        }
        let mut doors = WideBits::EMPTY;
        for &other in &self.rooms {
            let between = Direction::ALL.into_iter().fold(WideBits::EMPTY, |cells, way| {
                cells | grid.shift(room, way) & grid.shift(other, way.opposite())
            });
            self.partitions = self.partitions | between;
            if let Some(&door) = between.cells().collect::<Vec<_>>().choose(rng)
                && (doors.is_empty() || rng.random_bool(LOOP_CHANCE))
            {
                doors.insert(door);
            }
        }
        (!doors.is_empty()).then(|| {
            self.floor = self.floor | room | doors;
            self.partitions = self.partitions & !doors;
            self.rooms.push(room);
        })
    }
}
