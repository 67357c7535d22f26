//! The cost of a level as a lesson. The best lesson is small, short and tidy, and shows nothing else that is
//! new.

use super::course::Lesson;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::generator::model::room::Room;
use crate::sokoban::generator::model::shape;
use crate::sokoban::ideas::{Idea, Ideas};
use crate::sokoban::rules::moves::Direction;

pub const PUSH: f64 = 1.0;
pub const MOVE: f64 = 0.15;
const FLOOR_SQUARE: f64 = 0.6;
/// A screen is wider than it is high.
const ROW: f64 = 0.3;
/// A corner of wall that juts into the room. A rectangle has none, an L has one and a pillar has four.
const JUTTING_CORNER: f64 = 1.2;
/// Two squares of floor that touch only at a corner.
const DIAGONAL_GAP: f64 = 6.0;
const DEAD_END: f64 = 7.0;
const GOAL_GROUP: f64 = 5.0;
/// An idea that has not been taught yet, and one that has but may distract.
const NEW_IDEA: f64 = 8.0;
const OLD_IDEA: f64 = 1.0;

pub fn of_room(lesson: Lesson, grid: &Grid<1>, room: &Room<1>) -> f64 {
    let (floor, open) = (room.floor, grid.beside(room.floor));
    let (mut jutting, mut gaps) = (0, 0);
    for side in 0..Direction::ALL.len() {
        let next = (side + 1) % Direction::ALL.len();
        let diagonal = grid.beside(open[side])[next];
        jutting += (floor & open[side] & open[next] & !diagonal).count();
        gaps += (floor & !open[side] & !open[next] & diagonal).count();
    }
    let ((_, top), (_, bottom)) = grid.bounds(floor);
    let dead_ends = if lesson.allows_dead_ends() { 0 } else { grid.dead_ends(floor).count() };
    FLOOR_SQUARE * floor.count() as f64
        + ROW * (bottom - top) as f64
        + JUTTING_CORNER * jutting as f64
        + DIAGONAL_GAP * (gaps / 2) as f64
        + DEAD_END * dead_ends as f64
        + GOAL_GROUP * shape::groups(grid, room.goals) as f64
}

/// The cost of the other ideas that a solution shows.
pub fn of_ideas(lesson: Lesson, shown: Ideas) -> f64 {
    let others = shown.except(lesson.idea().into_iter().collect());
    let new = others.except(lesson.taught_before());
    NEW_IDEA * new.count() as f64 + OLD_IDEA * others.except(new).without(Idea::Turn).count() as f64
}
