//! Which of an image's connected areas of free space is patrolled.

use std::collections::VecDeque;

use super::occupancy::OccupancyGrid;
use super::options::Coarsening;
use crate::patrol::formats::error::CoarseningError;
use crate::patrol::formats::loaded_map::{OmittedArea, Warning};
use crate::patrol::model::map::Point;

/// An area that runs along this share of the image's border, with no wall between, is outdoors.
const OUTDOOR_BORDER: f64 = 1.0 / 3.0;
/// Drawn maps often leave the outdoors white, so it must be this many times larger to be chosen.
const INDOOR_PREFERENCE: usize = 4;

/// Free pixels that are joined to one another.
pub struct FreeArea {
    pub first: usize,
    pub pixels: usize,
    /// The left, top, right and bottom pixel.
    pub bounds: [usize; 4],
    is_outdoors: bool,
}

impl FreeArea {
    /// Takes the area round `first` out of `unvisited`.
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

/// The area to patrol, and the others that a user might have meant, the likeliest last.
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
            // Noise makes millions of specks.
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

/// A robot's dock is often closer to a wall than its routes may go.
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

/// A warning that names the areas of at least `min_pixels`.
pub fn left_out(grid: &OccupancyGrid, mut areas: Vec<FreeArea>, min_pixels: usize) -> Option<Warning> {
    areas.retain(|area| area.pixels >= min_pixels);
    let omitted = |area: &FreeArea| OmittedArea {
        square_metres: area.pixels as f64 * grid.resolution.powi(2),
        point: grid.point(area.first),
    };
    (!areas.is_empty()).then(|| Warning::AreasLeftOut(areas.iter().rev().map(omitted).collect()))
}
