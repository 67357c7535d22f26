//! What a level should look like, and the merit that it loses for looking otherwise.
//!
//! Levels that people draw have few corners and no dead ends, keep their goals and often their boxes in a
//! pattern, and start the player in the open. They also differ from each other, so each level is given one
//! floor plan and one layout of goals to aim for. The prices are in points of merit. They were set so that
//! default packs have about the same averages as small hand-made levels, by the measures of `bench sokoban`.

use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::generator::model::room::Room;
use crate::sokoban::generator::model::room_symmetry::RoomSymmetry;
use crate::sokoban::generator::model::shape::{Outline, groups, unpartnered};
use crate::sokoban::model::style::Style;

// A wild level.

/// For each dead-end cell, which is seldom of use to a solution.
const WILD_DEAD_END_PRICE: f64 = 0.15;
/// For each cell in an open 3x3 block, where nothing constrains a box.
const WILD_OPEN_FLOOR_PRICE: f64 = 0.02;
/// For each box that starts on a goal, which makes the level look partly solved.
const WILD_BOX_ON_GOAL_PRICE: f64 = 0.5;

// The floor of any other level.

/// One alcove is not rare in levels made by hand, so the first earns back the price of its corners.
const FIRST_ALCOVE_REWARD: f64 = 0.25;
const FURTHER_ALCOVE_PRICE: f64 = 1.0;
const CORNER_PRICE: f64 = 0.12;
/// For walls that touch only at their corners, as in a room that is folded to save space.
const TOUCHING_CORNERS_REWARD: f64 = 0.3;
/// For each cell of wall within the bounding box of the floor, so that a room does not straggle.
const UNFILLED_PRICE: f64 = 0.02;
/// For a room with no pillar, where the plan is chambers or passages.
const NO_PILLAR_PRICE: f64 = 0.8;
/// For a hall with no 3x3 block of floor.
const NO_HALL_PRICE: f64 = 3.0;
/// For each pillar short of `PILLARS`, where the plan wants them.
const MISSING_PILLAR_PRICE: f64 = 2.0;
const PILLARS: usize = 2;
/// For each cell of passage short of `PASSAGE_CELLS`, where the plan wants them.
const MISSING_PASSAGE_PRICE: f64 = 0.4;
const PASSAGE_CELLS: usize = 5;

// Its goals.

/// For each group of goals beyond the first.
const GOAL_GROUP_PRICE: f64 = 1.5;
/// The same in a symmetric room, where it is less, since two groups that answer each other look well too.
const SYMMETRIC_GOAL_GROUP_PRICE: f64 = 0.3;
/// For each goal that has no partner in the pattern.
const UNPARTNERED_GOAL_PRICE: f64 = 1.5;
/// For a row of goals that is bent.
const BENT_ROW_PRICE: f64 = 1.5;
/// For goals that should stand apart but are all in one group.
const JOINED_GOALS_PRICE: f64 = 1.5;
const GOAL_AT_WALL_PRICE: f64 = 0.12;
/// For each row and column over which the goals spread.
const GOAL_SPREAD_PRICE: f64 = 0.13;

// Its start.

/// For each box on or beside a goal, where the goals are in one group. The boxes are then brought to it.
const BOX_AT_GOALS_PRICE: f64 = 0.6;
/// For boxes that form no pattern.
const SCATTERED_BOXES_PRICE: f64 = 0.45;
/// For each box that touches a wall, where it has fewer ways to go and so gives less to think about.
const BOX_AT_WALL_PRICE: f64 = 0.35;
/// For each row and column over which the boxes spread.
const BOX_SPREAD_PRICE: f64 = 0.17;
/// For boxes that lack the symmetry of their room. It is high, so that only a much better level goes without.
const ASYMMETRIC_BOXES_PRICE: f64 = 7.0;
/// For a player who can reach none of the floor. It falls to nothing as they reach all of it.
const SHUT_IN_PRICE: f64 = 1.9;

/// A hard level gains more from each flaw, so prices rise by their own amount over this many points of target.
const POINTS_TO_DOUBLE_PRICES: f64 = 70.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloorPlan {
    /// Small rooms of any shape.
    Chambers,
    /// One open space, with whatever adjoins it.
    Hall,
    Pillars,
    /// Rooms joined by passages one cell wide.
    Passages,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GoalLayout {
    /// Side by side in a straight line.
    Row,
    /// One symmetric group of any shape.
    Block,
    /// A symmetric pattern of several groups.
    Apart,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    /// Looks hardly count.
    Wild,
    Compact(FloorPlan, GoalLayout),
    Symmetric(FloorPlan, RoomSymmetry),
}

impl Look {
    pub fn style(self) -> Style {
        match self {
            Self::Wild => Style::Wild,
            Self::Compact(..) => Style::Compact,
            Self::Symmetric(..) => Style::Symmetric,
        }
    }

    pub fn symmetry(self) -> Option<RoomSymmetry> {
        match self {
            Self::Symmetric(_, symmetry) => Some(symmetry),
            _ => None,
        }
    }

    /// Whether the floor may have a dead end that is not a goal. About one level in twelve that people draw has
    /// one, and so does one compact look in twelve.
    pub fn allows_dead_ends(self) -> bool {
        matches!(self, Self::Wild | Self::Compact(FloorPlan::Passages, GoalLayout::Apart))
    }

    pub fn room_penalty<const N: usize>(self, grid: &Grid<N>, room: &Room<N>, target: f64) -> f64 {
        let Room { floor, goals, .. } = *room;
        let dead_ends = grid.dead_ends(floor).count() as f64;
        let (plan, for_goals) = match self {
            Self::Wild => {
                return WILD_DEAD_END_PRICE * dead_ends
                    + WILD_OPEN_FLOOR_PRICE * grid.in_blocks(floor).count() as f64;
            }
            Self::Compact(plan, layout) => (plan, goals_penalty(grid, goals, Some(layout))),
            Self::Symmetric(plan, _) => (plan, goals_penalty(grid, goals, None)),
        };
        let outline = Outline::of(grid, floor);
        let for_no_pillar = NO_PILLAR_PRICE * f64::from(outline.pillars == 0);
        let for_plan = match plan {
            FloorPlan::Chambers => for_no_pillar,
            FloorPlan::Hall => NO_HALL_PRICE * f64::from(grid.in_blocks(floor).is_empty()),
            FloorPlan::Pillars => MISSING_PILLAR_PRICE * PILLARS.saturating_sub(outline.pillars) as f64,
            FloorPlan::Passages => {
                for_no_pillar
                    + MISSING_PASSAGE_PRICE * PASSAGE_CELLS.saturating_sub(outline.passage_cells) as f64
            }
        };
        let for_alcoves =
            FURTHER_ALCOVE_PRICE * (dead_ends - 1.0).max(0.0) - FIRST_ALCOVE_REWARD * dead_ends.min(1.0);
        let for_corners = CORNER_PRICE * outline.corners as f64
            - TOUCHING_CORNERS_REWARD * f64::from(outline.has_touching_corners);
        let ((left, top), (right, bottom)) = grid.bounds(floor);
        let unfilled = (right - left + 1) * (bottom - top + 1) - floor.count();
        (GOAL_AT_WALL_PRICE * at_walls(grid, floor, goals)
            + for_alcoves
            + UNFILLED_PRICE * unfilled as f64
            + for_corners
            + for_plan
            + for_goals)
            * price_scale(target)
    }

    /// The penalty for a start with these boxes and the player in `region`. Once it is known to be above `limit`,
    /// the rest of it may be left out.
    #[inline]
    pub fn start_penalty<const N: usize>(
        self,
        grid: &Grid<N>,
        room: &Room<N>,
        (boxes, region): (Bits<N>, Bits<N>),
        target: f64,
        limit: f64,
    ) -> f64 {
        let scale = price_scale(target);
        let for_symmetry = match self {
            Self::Wild => return WILD_BOX_ON_GOAL_PRICE * (boxes & room.goals).count() as f64,
            Self::Symmetric(_, symmetry) if !symmetry.holds_for(grid, boxes) => {
                ASYMMETRIC_BOXES_PRICE * scale
            }
            _ => 0.0,
        };
        if for_symmetry > limit {
            return for_symmetry;
        }
        let out_of_reach = 1.0 - region.count() as f64 / (room.floor & !boxes).count() as f64;
        let at_goals = match self {
            Self::Compact(_, GoalLayout::Row | GoalLayout::Block) => {
                boxes & (room.goals | grid.around(room.goals))
            }
            _ => Bits::EMPTY,
        };
        let penalty = for_symmetry
            + (SHUT_IN_PRICE * out_of_reach + BOX_AT_GOALS_PRICE * at_goals.count() as f64) * scale;
        if penalty > limit {
            return penalty;
        }
        let for_walls = BOX_AT_WALL_PRICE * at_walls(grid, room.floor, boxes);
        let for_pattern = SCATTERED_BOXES_PRICE * f64::from(unpartnered(grid, boxes, true) > 0);
        penalty + (for_walls + for_pattern + BOX_SPREAD_PRICE * spread(grid, boxes)) * scale
    }
}

/// How many of `cells` touch a wall.
fn at_walls<const N: usize>(grid: &Grid<N>, floor: Bits<N>, cells: Bits<N>) -> f64 {
    let [left, up, right, down] = grid.beside(floor);
    (cells & !(left & up & right & down)).count() as f64
}

/// The rows and columns over which cells spread, beyond the first of each.
fn spread<const N: usize>(grid: &Grid<N>, cells: Bits<N>) -> f64 {
    let ((left, top), (right, bottom)) = grid.bounds(cells);
    (right - left + bottom - top) as f64
}

fn price_scale(target: f64) -> f64 {
    1.0 + target / POINTS_TO_DOUBLE_PRICES
}

/// `layout` is `None` for a symmetric room, whose goals always form a pattern.
fn goals_penalty<const N: usize>(grid: &Grid<N>, goals: Bits<N>, layout: Option<GoalLayout>) -> f64 {
    let ((left, top), (right, bottom)) = grid.bounds(goals);
    let for_groups = || GOAL_GROUP_PRICE * (groups(grid, goals) - 1) as f64;
    let for_pattern = || UNPARTNERED_GOAL_PRICE * unpartnered(grid, goals, true) as f64;
    let for_layout = match layout {
        None => SYMMETRIC_GOAL_GROUP_PRICE * (groups(grid, goals) - 1) as f64,
        Some(GoalLayout::Row) => {
            for_groups() + for_pattern() + BENT_ROW_PRICE * f64::from(left < right && top < bottom)
        }
        Some(GoalLayout::Block) => for_groups() + for_pattern(),
        Some(GoalLayout::Apart) => for_pattern() + JOINED_GOALS_PRICE * f64::from(groups(grid, goals) == 1),
    };
    for_layout + GOAL_SPREAD_PRICE * (right - left + bottom - top) as f64
}
