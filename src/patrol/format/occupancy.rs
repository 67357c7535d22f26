//! An image of free and blocked pixels. A pixel is named by its index, row by row from the top.

use crate::patrol::Point;

pub struct Occupancy {
    pub width: usize,
    pub free: Vec<bool>,
    pub resolution: f64,
    /// The x, y and yaw of the bottom left corner.
    pub origin: [f64; 3],
}

/// Free pixels that are joined to one another.
pub struct Area {
    pub first: usize,
    pub pixels: usize,
    /// The left, top, right and bottom pixel.
    pub bounds: [usize; 4],
}

impl Occupancy {
    pub fn height(&self) -> usize {
        self.free.len() / self.width
    }

    pub fn place(&self, pixel: usize) -> [usize; 2] {
        [pixel % self.width, pixel / self.width]
    }

    /// The pixel's centre in the map's frame.
    pub fn point(&self, pixel: usize) -> Point {
        let [column, row] = self.place(pixel);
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

    /// Blocks each pixel within `reach` of a blocked one or of the image's edge, so that the edge
    /// itself is blocked whenever `reach` is above 0.
    pub fn inflate(&mut self, reach: usize) {
        let (width, height) = (self.width, self.height());
        for (lines, length, line_step, step) in [(height, width, width, 1), (width, height, 1, width)] {
            for first in (0..lines).map(|line| line * line_step) {
                let mut run = 0;
                for index in 0..length + reach.min(length) {
                    run = if index < length && self.free[first + index * step] { run + 1 } else { 0 };
                    if let Some(behind) = index.checked_sub(reach.min(length)) {
                        self.free[first + behind * step] = run > 2 * reach;
                    }
                }
            }
        }
    }

    pub fn beside(&self, pixel: usize) -> impl Iterator<Item = usize> + use<> {
        crate::patrol::floor::beside(pixel, self.width, self.free.len())
    }

    /// Takes the area round `first` out of `unseen`.
    pub fn flood(&self, first: usize, unseen: &mut [bool]) -> Area {
        let mut area = Area { first, pixels: 0, bounds: [usize::MAX, usize::MAX, 0, 0] };
        unseen[first] = false;
        let mut open = std::collections::VecDeque::from([first]);
        while let Some(pixel) = open.pop_front() {
            let ([x, y], [left, top, right, bottom]) = (self.place(pixel), area.bounds);
            area.bounds = [left.min(x), top.min(y), right.max(x), bottom.max(y)];
            area.pixels += 1;
            open.extend(self.beside(pixel).filter(|&next| std::mem::take(&mut unseen[next])));
        }
        area
    }

    /// Whether every pixel that the line between two centres touches is free, corners included.
    pub fn sees(&self, from: usize, to: usize) -> bool {
        let ([mut x, mut y], [to_x, to_y]) = (self.place(from), self.place(to));
        let (wide, high) = (x.abs_diff(to_x), y.abs_diff(to_y));
        let toward = |from: usize, to: usize| if to > from { from + 1 } else { from - 1 };
        let is_free = |x: usize, y: usize| self.free[y * self.width + x];
        let (mut across, mut down) = (0, 0);
        while (x, y) != (to_x, to_y) {
            // Which border of the pixel the line meets first.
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
