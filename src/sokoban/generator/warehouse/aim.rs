//! Turns a target difficulty into the numbers that annealing can aim for: boxes, floor, pushes and parkings.

use std::ops::Range;

use rand::RngExt;

use super::spec::{DETOUR_SHARE, PUSHES_PER_BOX, RATING_NODES, WarehouseSpec, box_range, most_pushes};
use crate::random::Rng;
use crate::sokoban::difficulty::rating::least_difficulty;
use crate::sokoban::generator::model::wide::WideGrid;
use crate::sokoban::generator::options::{BoxRange, MAX_SIDE};

/// The pushes for each box, where the number of boxes is free to suit them.
const USUAL_ROUTES: Range<f64> = 9.0..13.0;
/// The nodes that A* is expected to take in a level that it finishes, for each point of the target.
const NODES_PER_POINT: f64 = 600.0;
/// With up to this many boxes, A* finishes even a level with a long detour.
const FEW_BOXES: usize = 5;
/// The parkings that are rewarded, for each point of the target.
const PARKINGS_PER_POINT: f64 = 0.18;
/// The nodes that the packer may expand, for each parking.
const NODES_PER_PARKING: f64 = 30.0;

/// The floor grows with the boxes and with the pushes.
const BASE_FLOOR: f64 = 6.0;
const FLOOR_PER_BOX: f64 = 3.0;
const FLOOR_PER_PUSH: f64 = 0.24;
/// The floor covers at least this share of a requested size.
const MIN_FLOOR_SHARE: f64 = 0.45;
/// A grid of free size has this many cells for each cell of floor, and this ratio of width to height.
const CELLS_PER_FLOOR: Range<f64> = 1.5..1.9;
const ASPECT_RATIOS: Range<f64> = 1.0..2.1;
const MIN_GRID_SIDE: usize = 5;

#[derive(Clone, Copy, Debug)]
pub struct Aim {
    pub boxes: usize,
    /// The lone-box bound.
    pub pushes: f64,
    /// The share of that bound that is detour.
    pub detour_share: f64,
    pub parkings: f64,
    /// Whether A* has to finish. It can only if nearly all the detour is made in the opening.
    pub is_for_astar: bool,
}

impl Aim {
    pub fn draw(spec: &WarehouseSpec, rng: &mut Rng) -> Self {
        let BoxRange { min, max } = box_range(spec.boxes, spec.size);
        // Each further box makes A* much less likely to finish.
        let route = if spec.needs_complete_rating() { f64::INFINITY } else { rng.random_range(USUAL_ROUTES) };
        let mut aims = (min..max).map(|boxes| Self::with_boxes(spec, boxes));
        aims.find(|aim| aim.pushes <= route * aim.boxes as f64).unwrap_or_else(|| Self::with_boxes(spec, max))
    }

    /// The fewest pushes with which this many boxes reach the target.
    fn with_boxes(spec: &WarehouseSpec, boxes: usize) -> Self {
        let is_for_astar = spec.needs_complete_rating() && boxes > FEW_BOXES;
        let (nodes, detour_share) = if is_for_astar {
            (NODES_PER_POINT * spec.target, 0.0)
        } else {
            (RATING_NODES as f64, DETOUR_SHARE)
        };
        let longest = most_pushes(boxes, spec.size) as u32;
        let reaches = |&pushes: &u32| {
            let detour = (f64::from(pushes) * detour_share) as u32;
            least_difficulty(nodes, pushes, detour, boxes as u32) >= spec.target
        };
        let pushes =
            ((PUSHES_PER_BOX.start() * boxes as f64) as u32..longest).find(reaches).unwrap_or(longest);
        let parkings = if is_for_astar { PARKINGS_PER_POINT } else { 0.25 } * spec.target;
        Self { boxes, pushes: f64::from(pushes), detour_share, parkings, is_for_astar }
    }

    /// The aim after a level has been rated at `ratio` times its target.
    pub fn corrected(self, ratio: f64) -> Self {
        let factor = ratio.clamp(0.7, 1.4).powf(-0.8);
        Self { pushes: self.pushes * factor, parkings: self.parkings * factor, ..self }
    }

    /// The aim after A* has failed to finish a level.
    pub fn simplified(self) -> Self {
        Self {
            pushes: self.pushes * 0.95,
            parkings: self.parkings * 0.7,
            detour_share: self.detour_share / 2.0,
            ..self
        }
    }

    pub fn max_nodes(&self) -> f64 {
        NODES_PER_PARKING * self.parkings.max(1.0)
    }

    /// A grid, and the cells of floor to plan in it.
    pub fn draw_space(&self, spec: &WarehouseSpec, rng: &mut Rng) -> (WideGrid, usize) {
        let floor = (BASE_FLOOR + FLOOR_PER_BOX * self.boxes as f64 + FLOOR_PER_PUSH * self.pushes);
        if let Some(size) = spec.size {
            let (width, height) = size.interior();
            return (WideGrid::new(width, height), floor.max(MIN_FLOOR_SHARE * size.area() as f64) as usize);
        }
        let area = floor * rng.random_range(CELLS_PER_FLOOR);
        let height = (area / rng.random_range(ASPECT_RATIOS)).sqrt().round();
        let [width, height] =
            [area / height, height].map(|side| (side as usize).clamp(MIN_GRID_SIDE, MAX_SIDE - 2));
        (WideGrid::new(width, height), floor as usize)
    }
}
