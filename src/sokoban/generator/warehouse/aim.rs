//! Turns a target difficulty into the numbers that annealing can aim for: boxes, floor, pushes and parkings.

use std::ops::Range;

use rand::RngExt;

use super::floor_plan::Space;
use super::spec::{
    DETOUR_SHARE, FEW_BOXES, RATING_NODES, WarehouseSpec, box_range, expected_difficulty, most_nodes,
    push_range,
};
use crate::random::Rng;
use crate::sokoban::generator::model::wide::WideGrid;
use crate::sokoban::generator::options::{BoxRange, MAX_SIDE, Size};

/// The pushes for each box, where the number of boxes is free to suit them.
const USUAL_ROUTES: Range<f64> = 9.0..13.0;
/// A requested size then has at least one box for this many cells.
const MAX_CELLS_PER_BOX: usize = 26;
/// The chance of two goal rooms, if there are enough boxes for two alike and enough space.
const TWO_ROOMS_CHANCE: f64 = 0.35;
/// Two goal rooms shorten the routes, so they suit only a level with at most this many pushes for each box.
const LONGEST_ROUTE_FOR_TWO_ROOMS: f64 = 13.0;
const FEWEST_BOXES_FOR_TWO_ROOMS: usize = 10;
const CELLS_PER_BOX_FOR_TWO_ROOMS: usize = 12;
/// The nodes that A* is expected to take in a level that it finishes, for each point of the target.
const NODES_PER_POINT: f64 = 300.0;
/// Such a level has a lone-box detour only above this target, and this share more for each point.
const LOWEST_TARGET_WITH_DETOUR: f64 = 45.0;
const DETOUR_SHARE_PER_POINT: f64 = 0.004;
/// A* often fails with more boxes or cells than this, so such a level is made tighter and plainer.
const MOST_BOXES_FOR_ASTAR: usize = 8;
const MOST_CELLS_FOR_ASTAR: usize = 100;
/// With more boxes the aim is no higher than this target, or than this margin above the start of the band.
const CROWDED_TARGET: f64 = 57.0;
const CROWDED_MARGIN: f64 = 4.0;
const LIVE_CELL_PRICE: f64 = 0.5;
/// The share of the pushes that is rewarded for leading away from the goal. No bound proves these.
const BACKWARD_SHARE: f64 = 0.04;
/// The parkings that are rewarded, for each point of the target.
const PARKINGS_PER_POINT: f64 = 0.25;
const PARKINGS_PER_POINT_FOR_ASTAR: f64 = 0.18;
/// The nodes that the packer may expand, for each parking.
const NODES_PER_PARKING: f64 = 22.0;

/// The floor grows with the boxes and with the pushes.
const BASE_FLOOR: f64 = 6.0;
const FLOOR_PER_BOX: f64 = 3.0;
const FLOOR_PER_PUSH: f64 = 0.24;
/// The floor covers at least this share of a requested size.
const MIN_FLOOR_SHARE: f64 = 0.4;
/// A grid of free size has this many cells for each cell of floor, and this ratio of width to height.
const CELLS_PER_FLOOR: Range<f64> = 1.5..1.9;
const ASPECT_RATIOS: Range<f64> = 1.0..2.1;
const MIN_GRID_SIDE: usize = 5;

#[derive(Clone, Copy, Debug)]
pub struct Aim {
    pub boxes: usize,
    /// The rooms that the goals are divided between, which are 1 or 2.
    pub goal_rooms: usize,
    /// The lone-box bound.
    pub pushes: f64,
    /// The share of that bound that is detour.
    pub detour_share: f64,
    pub parkings: f64,
    /// Whether A* has to finish. It can only if nearly all the detour is made in the opening.
    pub is_for_astar: bool,
    /// The price of each cell that a box can stand on. The fewer there are, the sooner A* finishes.
    pub live_cell_price: f64,
    /// The pushes away from the goal that are rewarded when they clear a way for another box.
    pub backward_pushes: f64,
}

impl Aim {
    pub fn draw(spec: &WarehouseSpec, rng: &mut Rng) -> Self {
        let BoxRange { min, max } = box_range(spec.boxes, spec.size);
        // Each further box makes A* much less likely to finish.
        let route = if spec.needs_complete_rating() { f64::INFINITY } else { rng.random_range(USUAL_ROUTES) };
        let by_size =
            spec.size.filter(|_| route.is_finite()).map_or(0, |size| size.area() / MAX_CELLS_PER_BOX);
        let mut aims = (min.max(by_size)..max).map(|boxes| Self::with_boxes(spec, boxes));
        let aim = aims
            .find(|aim| aim.pushes <= route * aim.boxes as f64)
            .unwrap_or_else(|| Self::with_boxes(spec, max));
        let can_divide = !aim.is_for_astar
            && aim.pushes <= LONGEST_ROUTE_FOR_TWO_ROOMS * aim.boxes as f64
            && aim.boxes >= FEWEST_BOXES_FOR_TWO_ROOMS
            && aim.boxes.is_multiple_of(2)
            && spec.size.is_none_or(|size| size.area() >= CELLS_PER_BOX_FOR_TWO_ROOMS * aim.boxes);
        Self { goal_rooms: 1 + usize::from(can_divide && rng.random_bool(TWO_ROOMS_CHANCE)), ..aim }
    }

    /// The aim with the fewest pushes that let this many boxes reach the target.
    fn with_boxes(spec: &WarehouseSpec, boxes: usize) -> Self {
        let WarehouseSpec { mut target, size, band, .. } = *spec;
        let is_for_astar = spec.needs_complete_rating() && boxes > FEW_BOXES;
        let is_crowded = is_for_astar && boxes > MOST_BOXES_FOR_ASTAR;
        let is_large =
            is_crowded || is_for_astar && size.is_some_and(|size| size.area() > MOST_CELLS_FOR_ASTAR);
        if is_crowded {
            // A* finishes only the shortest of these, so a level low in the band is better than none.
            target = target.min(CROWDED_TARGET.max(band.low + CROWDED_MARGIN));
        }
        let (nodes, parkings, detour_share, live_cell_price) = if !is_for_astar {
            (RATING_NODES as f64, PARKINGS_PER_POINT, DETOUR_SHARE, 0.0)
        } else if is_large {
            (NODES_PER_POINT * target, PARKINGS_PER_POINT_FOR_ASTAR, 0.0, 2.0 * LIVE_CELL_PRICE)
        } else {
            let detour_share = (target - LOWEST_TARGET_WITH_DETOUR).max(0.0) * DETOUR_SHARE_PER_POINT;
            (NODES_PER_POINT * target, PARKINGS_PER_POINT_FOR_ASTAR, detour_share, LIVE_CELL_PRICE)
        };
        let (nodes, parkings, lengths) =
            (nodes.min(most_nodes(boxes)), parkings * target, push_range(boxes, size));
        let reaches = |&pushes: &u32| expected_difficulty(boxes, pushes, detour_share, nodes) >= target;
        let pushes = f64::from(lengths.clone().find(reaches).unwrap_or(*lengths.end()));
        let backward_pushes = 1.0 + if is_large { 0.0 } else { BACKWARD_SHARE * pushes };
        Self {
            boxes,
            goal_rooms: 1,
            pushes,
            detour_share,
            parkings,
            is_for_astar,
            live_cell_price,
            backward_pushes,
        }
    }

    /// The aim after a level has been rated at `ratio` times its target.
    pub fn corrected(self, ratio: f64) -> Self {
        let factor = ratio.clamp(0.7, 1.4).powf(-0.8);
        let detour_share = (self.detour_share + (factor - 1.0) / 3.0).clamp(0.0, DETOUR_SHARE);
        Self { pushes: self.pushes * factor, parkings: self.parkings * factor, detour_share, ..self }
    }

    /// The aim after A* has failed to finish a level.
    pub fn simplified(self) -> Self {
        Self {
            pushes: self.pushes * 0.95,
            parkings: self.parkings * 0.7,
            detour_share: 0.0,
            live_cell_price: self.live_cell_price * 1.5,
            backward_pushes: (self.backward_pushes / 2.0).floor(),
            ..self
        }
    }

    pub fn max_nodes(&self) -> f64 {
        NODES_PER_PARKING * self.parkings.max(1.0)
    }

    /// The space for a floor plan.
    pub fn draw_space(&self, spec: &WarehouseSpec, rng: &mut Rng) -> Space {
        let floor = BASE_FLOOR + FLOOR_PER_BOX * self.boxes as f64 + FLOOR_PER_PUSH * self.pushes;
        let floor = floor.max(MIN_FLOOR_SHARE * spec.size.map_or(0, Size::area) as f64);
        let area = floor * rng.random_range(CELLS_PER_FLOOR);
        let rows = (area / rng.random_range(ASPECT_RATIOS)).sqrt().round();
        let free_size = [area / rows, rows].map(|side| (side as usize).clamp(MIN_GRID_SIDE, MAX_SIDE - 2));
        let (width, height) = spec.size.map_or(free_size.into(), Size::interior);
        Space {
            grid: WideGrid::new(width, height),
            must_fill_grid: spec.size.is_some(),
            floor: floor as usize,
            goal_rooms: self.goal_rooms,
            goals_per_room: self.boxes / self.goal_rooms,
        }
    }
}
