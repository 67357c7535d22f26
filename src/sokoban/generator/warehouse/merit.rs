//! The score that annealing raises. It has three parts, from the cheapest to compute to the dearest: the look
//! of a draft, its lower bounds, and its solution.

use super::aim::Aim;
use super::draft::Draft;
use super::floor_plan::FloorPlan;
use super::outline::Outline;
use super::packer::Packed;
use super::packing::Packing;
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::rules::moves::Direction;

/// Lower bounds on the pushes of a draft.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// The matching bound, if the player could reach every side of a box.
    pub plain: u32,
    /// The matching bound when the player has to walk round each box.
    pub lone_box: u32,
}

/// The cells that touch any of `cells` at a side or a corner, and those cells themselves.
fn with_surroundings(grid: &WideGrid, cells: WideBits) -> WideBits {
    let [left, _, right, _] = grid.beside(cells);
    let rows = cells | left | right;
    let [_, up, _, down] = grid.beside(rows);
    rows | up | down
}

/// The top left corners of the 4x4 blocks within `cells`.
fn hall_corners(grid: &WideGrid, cells: WideBits) -> WideBits {
    let eroded = |cells, way| (0..3).fold(cells, |cells, _| cells & grid.shift(cells, way));
    eroded(eroded(cells, Direction::Left), Direction::Up)
}

/// The merit of a draft's look. `None` if it no longer fills the size that was asked for.
pub fn of_look(plan: &FloorPlan, draft: &Draft) -> Option<f64> {
    let (grid, Draft { floor, boxes, player }) = (&plan.grid, *draft);
    let outline = Outline::of(grid, floor);
    if plan.must_fill_grid && (outline.wide.is_empty() || grid.span_missing(outline.wide) > 0) {
        return None;
    }
    let count = |cells: WideBits| cells.count() as f64;
    let narrow = floor & !outline.wide;
    let goal_room = plan.rooms[0];
    let empty_rooms = plan.rooms[1..].iter().filter(|&&room| (room & boxes).is_empty()).count();
    let lost_floor = (count(plan.floor) * 0.85 - count(floor)).max(0.0);
    let price = 0.12 * outline.corners as f64
        + 0.3 * outline.steps as f64
        + 1.0 * outline.diagonal_contacts as f64
        + 0.05 * count(narrow)
        + 0.3 * count(narrow & !grid.around(outline.wide))
        + 0.25 * count(grid.in_blocks(floor & !boxes & !plan.goals))
        + 0.1 * count(floor ^ plan.floor)
        + 0.4 * count(floor & plan.partitions)
        + 0.7 * count(hall_corners(grid, floor & !plan.goals))
        + 0.4 * count(goal_room & !floor)
        + 1.0 * count(boxes & (goal_room | grid.around(plan.goals)))
        + 1.0 * empty_rooms as f64
        + 0.6 * lost_floor
        + 2.5 * f64::from(count(grid.around(WideBits::only(player)) & floor & !boxes) < 2.0);
    Some(-price)
}

pub fn of_bounds(aim: &Aim, bounds: Bounds) -> f64 {
    let length = f64::from(bounds.lone_box) / aim.pushes;
    let detour = f64::from(bounds.lone_box - bounds.plain) / aim.pushes;
    let (least, most) = if aim.is_for_astar { (0.88, 0.94) } else { (1.0, 1.08) };
    -35.0 * ((least - length).max(0.0) + (length - most).max(0.0))
        - 90.0 * (aim.detour_share - detour).max(0.0)
        - 30.0 * (detour - aim.detour_share * 1.5).max(0.0)
}

pub fn of_packing(aim: &Aim, plan: &FloorPlan, floor: WideBits, packing: &Packing) -> f64 {
    let live = if aim.is_for_astar { packing.live[0].count() as f64 } else { 0.0 };
    12.0 * packing.strictness(&plan.grid, floor).min(0.6) - 0.5 * live
}

pub fn of_solution(aim: &Aim, plan: &FloorPlan, draft: &Draft, bounds: Bounds, packed: &Packed) -> f64 {
    let grid = &plan.grid;
    let mut pushed = [WideBits::EMPTY; 4];
    packed.pushes.iter().for_each(|push| pushed[push.direction as usize].insert(push.from));
    let length = packed.pushes.len() as f64;
    let repeated = 1.0 - pushed.iter().map(WideBits::count).sum::<usize>() as f64 / length;
    let used = pushed.into_iter().fold(plan.goals, |all, cells| all | cells);
    let unused = (draft.floor & !with_surroundings(grid, used)).count() as f64;
    let slack = length - f64::from(bounds.lone_box);
    let backward =
        f64::from(if aim.is_for_astar { packed.opening_backward_pushes } else { packed.backward_pushes })
            .min(0.04 * aim.pushes + 1.5);
    let up_to = |value: u32, most: f64| f64::from(value).min(most);
    0.7 * up_to(packed.parkings, aim.parkings)
        + 0.7 * up_to(packed.blocked_deliveries, aim.parkings / 3.0)
        + 0.6 * up_to(packed.opening_parkings, aim.parkings / 3.0)
        + 0.6 * backward
        + 1.0
            * up_to(packed.nodes, if aim.is_for_astar { aim.max_nodes() / 2.0 } else { f64::INFINITY })
                .ln_1p()
        - (if aim.is_for_astar { 0.8 } else { 0.3 }) * (slack - 2.0 * backward).max(0.0)
        - (if aim.is_for_astar { 5.0 } else { 25.0 }) * repeated
        - 0.25 * unused
}
