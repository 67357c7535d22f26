//! The first floor of a warehouse: a room round the goals, more rectangular rooms wall to wall with it, and
//! doors between them. The last room may hold a second goal area like the first.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::cells::{random_cell, with_surroundings};
use super::goal_pattern::GoalPattern;
use crate::random::Rng;
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::rules::moves::Direction;

/// The floor that is left between the goals and each wall of their room is drawn from these.
const MARGINS: [usize; 7] = [0, 0, 0, 1, 1, 1, 2];
const MAX_GOAL_AREAS: usize = 2;
/// The chance that the gaps in a goal pattern are walls.
const PILLAR_CHANCE: f64 = 0.5;
const ROOM_SIDES: [usize; 9] = [2, 3, 3, 3, 4, 4, 4, 5, 6];
const ROOM_AREAS: RangeInclusive<usize> = 6..=24;
const ROOM_TRIES: usize = 400;
/// The chance of a door between two rooms that are already connected some other way.
const LOOP_CHANCE: f64 = 0.5;

/// What a plan is to have.
#[derive(Clone, Copy)]
pub struct Space {
    pub grid: WideGrid,
    /// Whether rooms must reach all four sides of the grid.
    pub must_fill_grid: bool,
    /// About this many cells of floor are drawn, or as many as fit.
    pub floor: usize,
    /// The number of rooms with goals, which is 1 or 2, and the goals in each.
    pub goal_rooms: usize,
    pub goals_per_room: usize,
}

pub struct FloorPlan {
    pub grid: WideGrid,
    pub must_fill_grid: bool,
    pub floor: WideBits,
    pub goals: WideBits,
    /// The floor of each room.
    pub rooms: Vec<WideBits>,
    /// The walls between two rooms.
    pub partitions: WideBits,
    /// The smallest rectangle round the goals of each room. Its walls never change, so it stays symmetric.
    pub goal_areas: WideBits,
    /// The corners of the goal pattern.
    pub goal_corners: usize,
}

impl FloorPlan {
    /// `None` if this draw has failed.
    pub fn draw(space: &Space, rng: &mut Rng) -> Option<Self> {
        let Space { grid, must_fill_grid, .. } = *space;
        let pattern = GoalPattern::draw(space.goals_per_room, (grid.width, grid.height), rng)
            .filter(|pattern| pattern.areas * space.goal_rooms <= MAX_GOAL_AREAS)?;
        let has_pillars = rng.random_bool(PILLAR_CHANCE);
        let [floor, goals, partitions, goal_areas] = [WideBits::EMPTY; 4];
        let (rooms, goal_corners) = (Vec::new(), pattern.corners);
        let mut plan =
            Self { grid, must_fill_grid, floor, goals, rooms, partitions, goal_areas, goal_corners };
        plan.try_goal_room(&pattern, has_pillars, rng)?;
        let to_come = (space.goal_rooms - 1) * plan.floor.count();
        plan.add_rooms(space.floor.saturating_sub(to_come), false, rng);
        for _ in 1..space.goal_rooms {
            (0..ROOM_TRIES).find_map(|_| plan.try_goal_room(&pattern, has_pillars, rng))?;
        }
        plan.add_rooms(0, must_fill_grid, rng);
        if plan.rooms.len() == 1 {
            // There is no space for a second room, so annealing has to divide the whole grid.
            plan.floor = plan.floor | grid.all & !plan.goal_areas;
        }
        let is_sound = grid.flood(plan.goals.cells().next()?, plan.floor) == plan.floor
            && grid.dead_ends(plan.floor).is_empty()
            && !(must_fill_grid && grid.span_missing(plan.floor) > 0);
        is_sound.then_some(plan)
    }

    /// The rooms that have goals.
    pub fn goal_rooms(&self) -> impl Iterator<Item = WideBits> {
        self.rooms.iter().copied().filter(|&room| !(room & self.goals).is_empty())
    }

    fn try_goal_room(&mut self, pattern: &GoalPattern, has_pillars: bool, rng: &mut Rng) -> Option<()> {
        let grid = self.grid;
        let mut place = |length: usize, available: usize| {
            let before = (*MARGINS.choose(rng)?).min(available - length);
            let room = (before + length + MARGINS.choose(rng)?).min(available);
            // The goals lie at an edge more often than not, so that the other rooms can lie in a row.
            let starts = [0, available - room, rng.random_range(0..=available - room)];
            starts.choose(rng).map(|&start| (start, start + before, start + room - 1))
        };
        let (left, x, right) = place(pattern.width, grid.width)?;
        let (top, y, bottom) = place(pattern.height, grid.height)?;
        let goals: WideBits = pattern.goals.iter().map(|(dx, dy)| (y + dy) * grid.width + x + dx).collect();
        let area = grid.rectangle((x, y), (x + pattern.width - 1, y + pattern.height - 1));
        let pillars = if has_pillars { area & !goals } else { WideBits::EMPTY };
        self.try_room(grid.rectangle((left, top), (right, bottom)) & !pillars, rng)?;
        self.goals = self.goals | goals;
        self.goal_areas = self.goal_areas | area;
        Some(())
    }

    /// Adds random rooms until there are `floor` cells. With `must_extend`, it adds only rooms that come nearer
    /// to a side of the grid, until all four are reached.
    fn add_rooms(&mut self, floor: usize, must_extend: bool, rng: &mut Rng) {
        let grid = self.grid;
        let mut missing = if must_extend { grid.span_missing(self.floor) } else { 0 };
        for _ in 0..ROOM_TRIES {
            if self.floor.count() >= floor && missing == 0 {
                return;
            }
            let [(left, width), (top, height)] = [grid.width, grid.height].map(|available| {
                let length = ROOM_SIDES[rng.random_range(0..ROOM_SIDES.len())].min(available);
                (rng.random_range(0..=available - length), length)
            });
            let room = grid.rectangle((left, top), (left + width - 1, top + height - 1));
            let missing_with_room = if must_extend { grid.span_missing(self.floor | room) } else { 0 };
            if ROOM_AREAS.contains(&(width * height))
                && (!must_extend || missing_with_room < missing)
                && self.try_room(room, rng).is_some()
            {
                missing = missing_with_room;
            }
        }
    }

    /// Adds a room and its doors, if it is the first or lies one wall away from the others.
    fn try_room(&mut self, room: WideBits, rng: &mut Rng) -> Option<()> {
        let grid = &self.grid;
        if !(with_surroundings(grid, room) & (self.floor | self.goal_areas)).is_empty() {
            return None;
        }
        let mut doors = WideBits::EMPTY;
        for &other in &self.rooms {
            let between = Direction::ALL.into_iter().fold(WideBits::EMPTY, |cells, way| {
                cells | grid.shift(room, way) & grid.shift(other, way.opposite())
            });
            self.partitions = self.partitions | between;
            if let Some(door) = random_cell(between, rng)
                && (doors.is_empty() || rng.random_bool(LOOP_CHANCE))
            {
                doors.insert(door);
            }
        }
        if doors.is_empty() && !self.rooms.is_empty() {
            return None;
        }
        self.floor = self.floor | room | doors;
        self.partitions = self.partitions & !doors;
        self.rooms.push(room);
        Some(())
    }
}
