//! Finds the connected areas of free space in an image, and chooses the one to patrol.

use std::collections::VecDeque;

use super::occupancy::OccupancyGrid;
use super::options::Coarsening;
use crate::patrol::formats::error::CoarseningError;
use crate::patrol::formats::loaded_map::{OmittedArea, Warning};
use crate::patrol::model::map::Point;

/// An area that runs along this share of the image's border, with no wall between, is outdoors.
const OUTDOOR_BORDER: f64 = 1.0 / 3.0;
/// Hand-drawn maps often leave the outdoors white. An outdoor area is chosen only if it is this many times as
/// large as any indoor one.
const INDOOR_PREFERENCE: usize = 4;

/// A connected component of the free pixels.
pub struct FreeArea {
    /// The pixel from which it was filled.
    pub first: usize,
    /// How many pixels it has.
    pub pixels: usize,
    /// Its bounding box: the left, top, right and bottom.
    pub bounds: [usize; 4],
    is_outdoors: bool,
}

impl FreeArea {
    /// Measures the area that holds the pixel `first`, and clears its pixels in `unvisited`.
    pub fn flood_fill(grid: &OccupancyGrid, first: usize, unvisited: &mut [bool]) -> Self {
        let (mut pixels, mut on_border, mut bounds) = (0, 0, [usize::MAX, usize::MAX, 0, 0]);
        let (width, height) = (grid.width, grid.height());
        unvisited[first] = false;
        let mut open = VecDeque::from([first]);
        while let Some(pixel) = open.pop_front() {
            let ([x, y], [left, top, right, bottom]) = (grid.column_and_row(pixel), bounds);
            bounds = [left.min(x), top.min(y), right.max(x), bottom.max(y)];
            pixels += 1;
            on_border += usize::from(x.min(y).min(width - 1 - x).min(height - 1 - y) == grid.margin);
            open.extend(grid.neighbours(pixel).filter(|&next| std::mem::take(&mut unvisited[next])));
        }
        let border = 2 * (width + height - 4 * grid.margin);
        Self { first, pixels, bounds, is_outdoors: on_border as f64 > OUTDOOR_BORDER * border as f64 }
    }
}

/// Returns the area to patrol, and the others that a user might have meant, with the likeliest of those last.
pub fn choose(
    grid: &OccupancyGrid,
    options: Coarsening,
) -> Result<(FreeArea, Vec<FreeArea>), CoarseningError> {
    let mut unvisited = grid.free.clone();
    let start = options.start.map(|point| free_pixel_near(grid, point)).transpose()?;
    let chosen = start.map(|pixel| FreeArea::flood_fill(grid, pixel, &mut unvisited));
    let mut areas: Vec<FreeArea> = Vec::new();
    for pixel in 0..unvisited.len() {
        if unvisited[pixel] {
            let area = FreeArea::flood_fill(grid, pixel, &mut unvisited);
            // A noisy image can have millions of specks, so only the first of them are kept.
            areas.extend(Some(area).filter(|area| area.pixels > 8 || areas.len() < 1000));
        }
    }
    areas.sort_by_key(|area| area.pixels * if area.is_outdoors { 1 } else { INDOOR_PREFERENCE });
    let chosen = chosen
        .or_else(|| areas.pop())
        .ok_or(CoarseningError::NoFreeSpace { clearance: options.clearance })?;
    areas.retain(|area| !area.is_outdoors || area.pixels > chosen.pixels);
    Ok((chosen, areas))
}

/// The free pixel nearest to `point` across the floor. The point itself need not be free, because a robot's
/// dock is often closer to a wall than its routes may go.
fn free_pixel_near(grid: &OccupancyGrid, point: Point) -> Result<usize, CoarseningError> {
    let mut unvisited = grid.floor.clone();
    let mut open: VecDeque<usize> =
        grid.pixel_at(point).filter(|&pixel| grid.floor[pixel]).into_iter().collect();
    while let Some(pixel) = open.pop_front() {
        if grid.free[pixel] {
            return Ok(pixel);
        }
        open.extend(grid.neighbours(pixel).filter(|&next| std::mem::take(&mut unvisited[next])));
    }
    Err(CoarseningError::StartOffFloor { start: point })
}

/// A warning about those of the unchosen areas that have at least `min_pixels`, if there are any.
pub fn left_out(grid: &OccupancyGrid, mut areas: Vec<FreeArea>, min_pixels: usize) -> Option<Warning> {
    areas.retain(|area| area.pixels >= min_pixels);
    let omitted = |area: &FreeArea| OmittedArea {
        square_metres: area.pixels as f64 * grid.resolution.powi(2),
        point: grid.point(area.first),
    };
    (!areas.is_empty()).then(|| Warning::AreasLeftOut(areas.iter().rev().map(omitted).collect()))
}
