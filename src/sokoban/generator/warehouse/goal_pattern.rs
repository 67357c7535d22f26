//! Draws the shape of a goal area: a block, a symmetric figure, or two like figures side by side.

use rand::RngExt;

use super::cells::random_cell;
use super::raggedness::Raggedness;
use crate::random::Rng;
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};

/// A deeper block than this can seldom be packed.
const MAX_DEPTH: usize = 5;
const MAX_LENGTH: usize = 9;
/// A figure with more corners than this no longer reads as one shape.
const MAX_CORNERS: usize = 12;
const TRIES: usize = 40;

/// Goals within a rectangle. Each is given as a column and a row.
pub struct GoalPattern {
    pub width: usize,
    pub height: usize,
    pub goals: Vec<(usize, usize)>,
    pub corners: usize,
    /// The connected areas that the goals form.
    pub areas: usize,
}

impl GoalPattern {
    /// A pattern of `count` goals that fits a grid of this size. `None` if none was found.
    pub fn draw(count: usize, fits: (usize, usize), rng: &mut Rng) -> Option<Self> {
        (0..TRIES).find_map(|_| {
            let (length, depth) = (rng.random_range(1..=MAX_LENGTH), rng.random_range(1..=MAX_DEPTH));
            let (width, height) = if rng.random() { (length, depth) } else { (depth, length) };
            let has_space = (count..=count * 3 / 2 + 1).contains(&(width * height));
            (has_space && width <= fits.0 && height <= fits.1)
                .then(|| Self::carve(count, width, height, rng))?
        })
    }

    /// Takes cells out of a full rectangle, each together with its images under one symmetry.
    fn carve(count: usize, width: usize, height: usize, rng: &mut Rng) -> Option<Self> {
        let grid = WideGrid::new(width, height);
        let symmetry = rng.random_range(0..if width == height { 5 } else { 3 });
        let mut goals = grid.all;
        while goals.count() > count {
            let cell = random_cell(goals, rng)?;
            let (x, y) = (cell % width, cell / width);
            let (far_x, far_y) = (width - 1 - x, height - 1 - y);
            let images: &[(usize, usize)] = match symmetry {
                0 => &[(far_x, y)],
                1 => &[(x, far_y)],
                2 => &[(far_x, y), (x, far_y), (far_x, far_y)],
                3 => &[(y, x)],
                _ => &[(far_y, far_x)],
            };
            goals = images.iter().fold(goals.without(cell), |goals, (x, y)| goals.without(y * width + x));
        }
        let first: WideBits = grid.flood(goals.cells().next()?, goals);
        let rest = goals & !first;
        let is_one_or_twins = rest
            .cells()
            .next()
            .is_none_or(|cell| grid.flood(cell, rest) == rest && rest.count() == first.count());
        let Raggedness { corners, diagonal_contacts, .. } = Raggedness::of(&grid, goals);
        let is_tidy = goals.count() == count
            && grid.span_missing(goals) == 0
            && is_one_or_twins
            && corners <= MAX_CORNERS
            && diagonal_contacts == 0;
        let goals = goals.cells().map(|cell| (cell % width, cell / width)).collect();
        is_tidy.then_some(Self { width, height, goals, corners, areas: 1 + usize::from(!rest.is_empty()) })
    }
}
