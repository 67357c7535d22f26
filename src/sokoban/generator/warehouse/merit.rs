//! The score that annealing raises. Its parts come here from the cheapest to compute to the dearest: the look
//! of a draft, its lower bounds, its packing order and its solution. All prices and rewards are in points.

use super::aim::Aim;
use super::cells::{block_corners, with_surroundings};
use super::draft::Draft;
use super::floor_plan::FloorPlan;
use super::packer::Packed;
use super::packing::Packing;
use super::raggedness::Raggedness;
use crate::sokoban::generator::model::wide::WideBits;

// The look.

const CORNER_PRICE: f64 = 0.12;
const GOAL_PATTERN_CORNER_PRICE: f64 = 0.2;
const STEP_PRICE: f64 = 0.3;
const DIAGONAL_CONTACT_PRICE: f64 = 1.0;
/// For a cell of a door or passage, more if it touches no room, and more beyond the usual share of the floor.
const NARROW_PRICE: f64 = 0.05;
const LONG_PASSAGE_PRICE: f64 = 0.3;
const EXCESS_NARROW_PRICE: f64 = 0.4;
const USUAL_NARROW_SHARE: f64 = 0.25;
/// For a cell in a 3x3 block with nothing in it, and for a 4x4 block with no pillar.
const BARE_PRICE: f64 = 0.25;
const HALL_PRICE: f64 = 0.7;
/// For a cell that differs from the plan, more if it opens a partition or fills a goal room, and more once too
/// little of the planned floor is left.
const CHANGE_PRICE: f64 = 0.1;
const ROOM_CHANGE_PRICE: f64 = 0.4;
const LOST_FLOOR_PRICE: f64 = 0.6;
const KEPT_FLOOR_SHARE: f64 = 0.85;
/// For a box that starts in a goal room or beside a goal. One between the goals pays twice.
const NEAR_BOX_PRICE: f64 = 1.5;
const EMPTY_ROOM_PRICE: f64 = 1.0;
/// For a player who starts with fewer than two free cells to step to.
const SHUT_IN_PRICE: f64 = 2.5;

// The bounds. These prices are for missing by the whole of the aim's pushes.

const LENGTH_PRICE: f64 = 35.0;
const MISSING_DETOUR_PRICE: f64 = 90.0;
/// Detour beyond this multiple of the aim only sends every box round the same loop.
const MAX_DETOUR_RATIO: f64 = 1.5;
const EXCESS_DETOUR_PRICE: f64 = 30.0;

// The packing order.

const STRICTNESS_REWARD: f64 = 16.0;
const MAX_STRICTNESS: f64 = 0.6;
/// The live cells that count against a level for A* are at least this share of the plan, so that rooms remain.
const MIN_LIVE_SHARE: f64 = 0.4;

// The solution.

const PARKING_REWARD: f64 = 0.7;
const BLOCKED_DELIVERY_REWARD: f64 = 0.7;
/// For the square root of the parkings in the opening.
const OPENING_REWARD: f64 = 2.0;
const BACKWARD_PUSH_REWARD: f64 = 0.6;
/// For a cell that no box comes near, and for such a row or column at the edge of a requested size.
const UNUSED_CELL_PRICE: f64 = 0.25;
const UNUSED_EDGE_PRICE: f64 = 1.2;

/// The weights that depend on whether A* has to finish.
struct Weights {
    /// The lone-box bound that is free of charge, as shares of the aim's pushes.
    lengths: (f64, f64),
    /// For a push beyond the lone-box bound that no rewarded backward push explains.
    wasted_push_price: f64,
    /// For the share of pushes that repeat an earlier one.
    repetition_price: f64,
}

impl Weights {
    fn of(aim: &Aim) -> Self {
        if aim.is_for_astar {
            // A* proves the pushes beyond the bound too, and is quickest when the boxes share one route.
            Self { lengths: (0.88, 0.94), wasted_push_price: 0.8, repetition_price: 5.0 }
        } else {
            Self { lengths: (1.0, 1.08), wasted_push_price: 0.3, repetition_price: 25.0 }
        }
    }
}

/// Lower bounds on the pushes of a draft.
#[derive(Clone, Copy)]
pub struct Bounds {
    /// The matching bound, if the player could reach every side of a box.
    pub plain: u32,
    /// The matching bound when the player has to walk round each box.
    pub lone_box: u32,
}

fn count(cells: WideBits) -> f64 {
    cells.count() as f64
}

/// `None` if the draft's rooms no longer reach all sides of a requested size.
pub fn of_look(plan: &FloorPlan, draft: &Draft) -> Option<f64> {
    let (grid, Draft { floor, boxes, player }) = (&plan.grid, *draft);
    let Raggedness { corners, steps, diagonal_contacts, wide } = Raggedness::of(grid, floor);
    if plan.must_fill_grid && (wide.is_empty() || grid.span_missing(wide) > 0) {
        return None;
    }
    let narrow = floor & !wide;
    let goal_rooms = plan.goal_rooms().fold(WideBits::EMPTY, |all, room| all | room);
    let empty_rooms = plan.rooms.iter().filter(|&&room| (room & (boxes | plan.goals)).is_empty()).count();
    let near_goals = goal_rooms | grid.around(plan.goals);
    let is_shut_in = (grid.around(WideBits::only(player)) & floor & !boxes).count() < 2;
    let price = CORNER_PRICE * corners as f64
        + GOAL_PATTERN_CORNER_PRICE * plan.goal_corners as f64
        + STEP_PRICE * steps as f64
        + DIAGONAL_CONTACT_PRICE * diagonal_contacts as f64
        + NARROW_PRICE * count(narrow)
        + LONG_PASSAGE_PRICE * count(narrow & !grid.around(wide))
        + EXCESS_NARROW_PRICE * (count(narrow) - USUAL_NARROW_SHARE * count(floor)).max(0.0)
        + BARE_PRICE * count(grid.in_blocks(floor & !boxes & !plan.goals))
        + HALL_PRICE * count(block_corners(grid, floor & !plan.goals, 4))
        + CHANGE_PRICE * count(floor ^ plan.floor)
        + ROOM_CHANGE_PRICE * count(floor & plan.partitions | goal_rooms & !floor)
        + LOST_FLOOR_PRICE * (KEPT_FLOOR_SHARE * count(plan.floor) - count(floor)).max(0.0)
        + NEAR_BOX_PRICE * (count(boxes & near_goals) + count(boxes & plan.goal_areas))
        + EMPTY_ROOM_PRICE * empty_rooms as f64
        + SHUT_IN_PRICE * f64::from(is_shut_in);
    Some(-price)
}

pub fn of_bounds(aim: &Aim, bounds: Bounds) -> f64 {
    let length = f64::from(bounds.lone_box) / aim.pushes;
    let detour = f64::from(bounds.lone_box - bounds.plain) / aim.pushes;
    let (least, most) = Weights::of(aim).lengths;
    -LENGTH_PRICE * (length - length.clamp(least, most)).abs()
        - MISSING_DETOUR_PRICE * (aim.detour_share - detour).max(0.0)
        - EXCESS_DETOUR_PRICE * (detour - MAX_DETOUR_RATIO * aim.detour_share).max(0.0)
}

pub fn of_packing(aim: &Aim, plan: &FloorPlan, floor: WideBits, packing: &Packing) -> f64 {
    let live = count(packing.live_at_start()).max(MIN_LIVE_SHARE * count(plan.floor));
    STRICTNESS_REWARD * packing.order.strictness(&plan.grid, floor).min(MAX_STRICTNESS)
        - aim.live_cell_price * live
}

pub fn of_solution(aim: &Aim, plan: &FloorPlan, draft: &Draft, bounds: Bounds, packed: &Packed) -> f64 {
    let (grid, weights) = (&plan.grid, Weights::of(aim));
    let mut pushed = [WideBits::EMPTY; 4];
    packed.pushes.iter().for_each(|push| pushed[push.direction as usize].insert(push.from));
    let length = packed.pushes.len() as f64;
    let repeated = 1.0 - pushed.into_iter().map(count).sum::<f64>() / length;
    let used = with_surroundings(grid, pushed.into_iter().fold(plan.goals, |all, cells| all | cells));
    let unused_edges = if plan.must_fill_grid { grid.span_missing(used) } else { 0 };

    let up_to = |value: u32, most: f64| f64::from(value).min(most);
    let (backward, nodes) = if aim.is_for_astar {
        (packed.opening_backward_pushes, up_to(packed.nodes, aim.max_nodes() / 2.0))
    } else {
        (packed.backward_pushes, f64::from(packed.nodes))
    };
    let backward = up_to(backward, aim.backward_pushes);
    let wasted = (length - f64::from(bounds.lone_box) - 2.0 * backward).max(0.0);
    PARKING_REWARD * up_to(packed.parkings, aim.parkings)
        + BLOCKED_DELIVERY_REWARD * up_to(packed.blocked_deliveries, aim.parkings / 3.0)
        + OPENING_REWARD * up_to(packed.opening_parkings, aim.parkings / 2.0).sqrt()
        + BACKWARD_PUSH_REWARD * backward
        + nodes.ln_1p()
        - weights.wasted_push_price * wasted
        - weights.repetition_price * repeated
        - UNUSED_CELL_PRICE * count(draft.floor & !used)
        - UNUSED_EDGE_PRICE * unused_edges as f64
}
