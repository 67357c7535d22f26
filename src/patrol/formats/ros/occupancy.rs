//! An occupancy grid: which pixels of an image a robot can stand on, and which straight lines it can drive. A
//! pixel is named by its index, row by row from the top.

use crate::patrol::model::floor::grid_neighbours;
use crate::patrol::model::map::Point;

pub struct OccupancyGrid {
    pub width: usize,
    /// The pixels that are not wall or unexplored.
    pub floor: Vec<bool>,
    /// The floor pixels whose centre keeps the clearance from every blocked pixel and from the image's edge.
    pub free: Vec<bool>,
    /// The robot's radius, in pixels.
    clearance: f64,
    /// How many pixels along the image's edge are too close to it to be free.
    pub margin: usize,
    /// The metres in a pixel.
    pub resolution: f64,
    /// The x, y and yaw of the bottom left corner.
    pub origin: [f64; 3],
}

/// Morphological erosion of the floor: the pixels whose centre is at least `clearance` pixels from the square
/// of every blocked pixel.
fn eroded(floor: &[bool], width: usize, clearance: f64) -> Vec<bool> {
    // `reach[r]` is how many columns a blocked pixel rules out to one side, counting its own, in a row `r`
    // away.
    let reach: Vec<usize> = (0..=floor.len() / width)
        .map(|rows| clearance.powi(2) - (rows as f64 - 0.5).max(0.0).powi(2))
        .take_while(|&rest| rest > 1e-9)
        .map(|rest| (rest.sqrt() + 0.5 - 1e-9).ceil() as usize)
        .collect();
    let mut free = floor.to_vec();
    let height = floor.len() / width;
    // The nearest blocked pixel may lie in any of four quadrants, so the image is swept once from each
    // corner. Everything outside the image counts as blocked.
    for downward in [true, false] {
        let mut rows_away = vec![0; width];
        for y in (0..height).map(|y| if downward { y } else { height - 1 - y }) {
            for (away, &is_floor) in rows_away.iter_mut().zip(&floor[y * width..]) {
                *away = if is_floor { *away + 1 } else { 0 };
            }
            for rightward in [true, false] {
                let mut blocked_ahead = reach.first().copied().unwrap_or(0);
                for x in (0..width).map(|x| if rightward { x } else { width - 1 - x }) {
                    blocked_ahead =
                        blocked_ahead.saturating_sub(1).max(reach.get(rows_away[x]).copied().unwrap_or(0));
                    free[y * width + x] &= blocked_ahead == 0;
                }
            }
        }
    }
    free
}

impl OccupancyGrid {
    pub fn new(width: usize, floor: Vec<bool>, resolution: f64, origin: [f64; 3], clearance: f64) -> Self {
        let clearance = clearance / resolution;
        let margin = (clearance - 0.5 - 1e-9).ceil() as usize;
        Self { width, free: eroded(&floor, width, clearance), floor, clearance, margin, resolution, origin }
    }

    pub fn height(&self) -> usize {
        self.free.len() / self.width
    }

    pub fn column_and_row(&self, pixel: usize) -> [usize; 2] {
        [pixel % self.width, pixel / self.width]
    }

    /// The pixel's centre, in the map's coordinates.
    pub fn point(&self, pixel: usize) -> Point {
        let [column, row] = self.column_and_row(pixel);
        let [x, y] = [column, self.height() - 1 - row].map(|pixels| (pixels as f64 + 0.5) * self.resolution);
        let (sin, cos) = self.origin[2].sin_cos();
        [self.origin[0] + x * cos - y * sin, self.origin[1] + x * sin + y * cos]
            .map(|metres| (metres * 1e6).round() / 1e6)
    }

    pub fn pixel_at(&self, point: Point) -> Option<usize> {
        let (sin, cos) = self.origin[2].sin_cos();
        let [x, y] = [point[0] - self.origin[0], point[1] - self.origin[1]];
        let [column, up] =
            [x * cos + y * sin, y * cos - x * sin].map(|metres| (metres / self.resolution).floor());
        let is_inside =
            (0.0..self.width as f64).contains(&column) && (0.0..self.height() as f64).contains(&up);
        is_inside.then(|| (self.height() - 1 - up as usize) * self.width + column as usize)
    }

    pub fn neighbours(&self, pixel: usize) -> impl Iterator<Item = usize> + use<> {
        grid_neighbours(pixel, self.width, self.free.len())
    }

    /// Whether the line between the centres of two free pixels keeps the clearance all the way.
    pub fn has_line_of_sight(&self, from: usize, to: usize) -> bool {
        self.crosses_free_pixels(from, to) && self.misses_corners(from, to)
    }

    /// Whether the line keeps the clearance from the corners of all blocked pixels. A slanting line can pass
    /// closer to a corner than the centre of any pixel that it crosses does.
    fn misses_corners(&self, from: usize, to: usize) -> bool {
        let (from, to) = (self.column_and_row(from), self.column_and_row(to));
        let direction = [0, 1].map(|axis| to[axis] as f64 - from[axis] as f64);
        let is_clear = |corner: [f64; 2]| {
            let [x, y] = [0, 1].map(|axis| corner[axis] - 0.5 - from[axis] as f64);
            let along = ((x * direction[0] + y * direction[1])
                / (direction[0].powi(2) + direction[1].powi(2)))
            .clamp(0.0, 1.0);
            (x - along * direction[0]).powi(2) + (y - along * direction[1]).powi(2)
                >= self.clearance.powi(2) - 1e-9
        };
        // Free pixels are at least `margin` from the image's edge, so these ranges stay inside it.
        let near =
            |axis: usize| from[axis].min(to[axis]) - self.margin..=from[axis].max(to[axis]) + self.margin;
        let is_row_clear = |y: usize| {
            let mut blocked = near(0).filter(|x| !self.floor[y * self.width + x]);
            blocked.all(|x| {
                [[x, y], [x + 1, y], [x, y + 1], [x + 1, y + 1]]
                    .iter()
                    .all(|corner| is_clear(corner.map(|part| part as f64)))
            })
        };
        direction.contains(&0.0) || near(1).all(is_row_clear)
    }

    /// Whether every pixel that the line between two centres touches is free, corners included.
    fn crosses_free_pixels(&self, from: usize, to: usize) -> bool {
        let ([mut x, mut y], [to_x, to_y]) = (self.column_and_row(from), self.column_and_row(to));
        let (wide, high) = (x.abs_diff(to_x), y.abs_diff(to_y));
        let toward = |from: usize, to: usize| if to > from { from + 1 } else { from - 1 };
        let is_free = |x: usize, y: usize| self.free[y * self.width + x];
        let (mut across, mut down) = (0, 0);
        while (x, y) != (to_x, to_y) {
            // Less means that the line leaves this pixel sideways, greater through its top or bottom, and
            // equal through a corner.
            let order = ((2 * across + 1) * high).cmp(&((2 * down + 1) * wide));
            if order.is_eq() && !(is_free(toward(x, to_x), y) && is_free(x, toward(y, to_y))) {
                return false;
            }
            if order.is_le() {
                (x, across) = (toward(x, to_x), across + 1);
            }
            if order.is_ge() {
                (y, down) = (toward(y, to_y), down + 1);
            }
            if !is_free(x, y) {
                return false;
            }
        }
        true
    }
}
