//! Measures of what a set of cells looks like, from which the generator prices a level's looks.

use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::generator::options::MAX_BOXES;
use crate::sokoban::rules::moves::Direction;

/// The outline of a connected floor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Outline {
    /// The corners in which solid wall encloses a floor cell. A rectangle has four, and a ragged room many.
    pub corners: usize,
    /// Whether two walls touch only at their corners, with floor on the other diagonal.
    pub has_touching_corners: bool,
    /// The groups of wall that stand free in the floor.
    pub pillars: usize,
    /// The cells that have floor on two opposite sides and wall on the other two.
    pub passage_cells: usize,
}

impl Outline {
    pub fn of<const N: usize>(grid: &Grid<N>, floor: Bits<N>) -> Self {
        let [left, up, right, down] = grid.beside(floor);
        let [_, up_left, _, down_left] = grid.beside(left);
        let [_, up_right, _, down_right] = grid.beside(right);
        let corners =
            [left | up | up_left, up | right | up_right, right | down | down_right, down | left | down_left];
        let (across, upright) = (floor & right, floor & down);
        let squares = across & grid.shift(across, Direction::Up);
        Self {
            corners: corners.into_iter().map(|open| (floor & !open).count()).sum(),
            has_touching_corners: !(floor & !up & (up_left & !left | up_right & !right)).is_empty(),
            // Euler's formula for a plane graph, whose faces are the 2x2 squares of floor and the pillars.
            pillars: (1 + across.count() + upright.count()).saturating_sub(floor.count() + squares.count()),
            passage_cells: (across & left & !up & !down | upright & up & !left & !right).count(),
        }
    }
}

/// The cells of `floor` that lie in a corner.
pub fn in_corners<const N: usize>(grid: &Grid<N>, floor: Bits<N>) -> Bits<N> {
    let [left, up, right, down] = grid.beside(floor);
    floor & !(left & right | up & down)
}

/// The number of groups into which the cells fall, when cells that share a side are in one group.
pub fn groups<const N: usize>(grid: &Grid<N>, mut cells: Bits<N>) -> usize {
    let mut groups = 0;
    while let Some(cell) = cells.cells().next() {
        cells = cells & !grid.flood(cell, cells);
        groups += 1;
    }
    groups
}

/// How far goals or boxes are from forming a pattern: the fewest of them that have no partner under a mirroring
/// or a half turn about their own centre. A mirror on a diagonal counts only if `diagonals` is set.
pub fn unpartnered<const N: usize>(grid: &Grid<N>, cells: Bits<N>, diagonals: bool) -> usize {
    let (mut points, mut count) = ([(0_u8, 0_u8); MAX_BOXES], 0);
    let (mut left, mut top, mut right, mut bottom) = (usize::MAX, usize::MAX, 0, 0);
    for (point, cell) in points.iter_mut().zip(cells.cells()) {
        let (x, y) = grid.coordinates(cell);
        (left, top, right, bottom) = (left.min(x), top.min(y), right.max(x), bottom.max(y));
        (*point, count) = ((x as u8, y as u8), count + 1);
    }
    let has_diagonals = diagonals && count > 0 && right - left == bottom - top;
    let mut missing = [0; 5];
    for (x, y) in points[..count].iter().map(|&(x, y)| (usize::from(x), usize::from(y))) {
        let lacks = |x: usize, y: usize| usize::from(!cells.has(y * grid.width + x));
        let (far_x, far_y) = (left + right - x, top + bottom - y);
        missing[0] += lacks(far_x, y);
        missing[1] += lacks(x, far_y);
        missing[2] += lacks(far_x, far_y);
        if has_diagonals {
            missing[3] += lacks(left + y - top, top + x - left);
            missing[4] += lacks(left + bottom - y, top + right - x);
        }
    }
    missing[..if has_diagonals { 5 } else { 3 }].iter().copied().min().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(rows: &str) -> (Grid<1>, Bits<1>) {
        let rows: Vec<&str> = rows.split('|').collect();
        let cells =
            rows.concat().char_indices().filter(|&(_, symbol)| symbol == 'o').map(|(cell, _)| cell).collect();
        (Grid::new(rows[0].len(), rows.len()), cells)
    }

    #[test]
    fn outlines_count_what_the_eye_does() {
        for (rows, corners, pillars, passage_cells) in [
            ("ooo|ooo", 4, 0, 0),
            ("ooo|o#o|ooo", 4, 1, 4),
            ("oo#oo|ooooo", 6, 0, 1),
            ("#oo|o#o|ooo", 5, 0, 2),
            ("ooooo|o#o#o|ooooo|oo###", 5, 2, 6),
        ] {
            let (grid, floor) = drawn(rows);
            assert_eq!(
                Outline::of(&grid, floor),
                Outline { corners, has_touching_corners: rows.starts_with('#'), pillars, passage_cells },
                "{rows}"
            );
        }
    }

    #[test]
    fn patterns_have_no_unpartnered_cells() {
        for (rows, straight, with_diagonals, group_count) in [
            ("#ooo#|#####", 0, 0, 1),
            ("oo###|#oo##", 0, 0, 1),
            ("o###o|##o##", 0, 0, 3),
            ("#oo##|#o###", 1, 0, 1),
            ("oo#o#|#####", 0, 0, 2),
            ("oo#o#|o####", 2, 2, 2),
        ] {
            let (grid, cells) = drawn(rows);
            let found =
                (unpartnered(&grid, cells, false), unpartnered(&grid, cells, true), groups(&grid, cells));
            assert_eq!(found, (straight, with_diagonals, group_count), "{rows}");
        }
    }
}
