//! Which of an image's connected areas of free space is patrolled.

use std::collections::VecDeque;

use super::Coarsening;
use super::occupancy::Occupancy;
use crate::patrol::Point;

/// An area that runs along this share of the image's border, with no wall between, is outdoors.
const OUTDOOR_BORDER: f64 = 1.0 / 3.0;
/// Drawn maps often leave the outdoors white, so it must be this many times larger to be chosen.
const INDOOR_PREFERENCE: usize = 4;

/// Free pixels that are joined to one another.
pub struct Area {
    pub first: usize,
    pub pixels: usize,
    /// The left, top, right and bottom pixel.
    pub bounds: [usize; 4],
    is_outdoors: bool,
}

impl Area {
    /// Takes the area round `first` out of `unseen`.
    pub fn flood(image: &Occupancy, first: usize, unseen: &mut [bool]) -> Self {
        let (mut pixels, mut on_border, mut bounds) = (0, 0, [usize::MAX, usize::MAX, 0, 0]);
        let (width, height) = (image.width, image.height());
        unseen[first] = false;
        let mut open = VecDeque::from([first]);
        while let Some(pixel) = open.pop_front() {
            let ([x, y], [left, top, right, bottom]) = (image.place(pixel), bounds);
            bounds = [left.min(x), top.min(y), right.max(x), bottom.max(y)];
            pixels += 1;
            on_border += usize::from(x.min(y).min(width - 1 - x).min(height - 1 - y) == image.margin);
            open.extend(image.beside(pixel).filter(|&next| std::mem::take(&mut unseen[next])));
        }
        let border = 2 * (width + height - 4 * image.margin);
        Self { first, pixels, bounds, is_outdoors: on_border as f64 > OUTDOOR_BORDER * border as f64 }
    }
}

/// The area to patrol, and the others that a user might have meant, the likeliest last.
pub fn choose(image: &Occupancy, how: Coarsening) -> Result<(Area, Vec<Area>), String> {
    let mut unseen = image.free.clone();
    let start = how.start.map(|point| free_pixel_near(image, point)).transpose()?;
    let chosen = start.map(|pixel| Area::flood(image, pixel, &mut unseen));
    let mut areas: Vec<Area> = Vec::new();
    for pixel in 0..unseen.len() {
        if unseen[pixel] {
            let area = Area::flood(image, pixel, &mut unseen);
            // Noise makes millions of specks.
            areas.extend(Some(area).filter(|area| area.pixels > 8 || areas.len() < 1000));
        }
    }
    areas.sort_by_key(|area| area.pixels * if area.is_outdoors { 1 } else { INDOOR_PREFERENCE });
    let chosen = chosen.or_else(|| areas.pop()).ok_or_else(|| {
        format!(
            "the image has no free space {} m clear of walls; check negate, free_thresh, --clearance and --grey-is-free",
            how.clearance
        )
    })?;
    areas.retain(|area| !area.is_outdoors || area.pixels > chosen.pixels);
    Ok((chosen, areas))
}

/// A robot's dock is often closer to a wall than its routes may go.
fn free_pixel_near(image: &Occupancy, point: Point) -> Result<usize, String> {
    let mut unseen = image.floor.clone();
    let mut open: VecDeque<usize> =
        image.pixel_at(point).filter(|&pixel| image.floor[pixel]).into_iter().collect();
    while let Some(pixel) = open.pop_front() {
        if image.free[pixel] {
            return Ok(pixel);
        }
        open.extend(image.beside(pixel).filter(|&next| std::mem::take(&mut unseen[next])));
    }
    Err(format!("the start {},{} is not on explored floor with room for a robot", point[0], point[1]))
}

/// A warning that names the areas of at least `least_pixels`.
pub fn left_out(image: &Occupancy, mut areas: Vec<Area>, least_pixels: usize) -> Option<String> {
    areas.retain(|area| area.pixels >= least_pixels);
    let describe = |area: &Area| {
        let [x, y] = image.point(area.first);
        format!("{:.1} m2 at {x:.2},{y:.2}", area.pixels as f64 * image.resolution.powi(2))
    };
    let named: Vec<String> = areas.iter().rev().take(5).map(describe).collect();
    (!areas.is_empty()).then(|| {
        format!(
            "unreachable free space is left out of the map, and so unguarded: {}{}. --start X,Y chooses another area, and a smaller --clearance passes narrower gaps",
            named.join("; "),
            if areas.len() > named.len() { "; and more" } else { "" }
        )
    })
}
