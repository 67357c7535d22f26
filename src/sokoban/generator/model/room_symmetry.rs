//! The symmetries that a generated room can have. Each is about the centre of the room's grid.

use crate::sokoban::bitboards::bits::Bits;
use crate::sokoban::bitboards::grid::Grid;
use crate::sokoban::generator::options::BoxRange;
use crate::sokoban::rules::moves::Cell;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RoomSymmetry {
    LeftRight,
    TopBottom,
    BothMirrors,
    HalfTurn,
    QuarterTurn,
    /// Rows and columns change places.
    Diagonal,
}

impl RoomSymmetry {
    pub const ALL: [Self; 6] = [
        Self::LeftRight,
        Self::TopBottom,
        Self::BothMirrors,
        Self::HalfTurn,
        Self::QuarterTurn,
        Self::Diagonal,
    ];

    /// Whether a grid of this size has the symmetry, and can hold this many goals symmetrically. Goals come in
    /// twos or fours, except on an axis or a centre that is a cell.
    pub fn fits(self, width: usize, height: usize, goals: usize) -> bool {
        let (has_middle_column, has_middle_row) = (width % 2 == 1, height % 2 == 1);
        let has_centre = has_middle_column && has_middle_row;
        match self {
            Self::LeftRight => has_middle_column || goals.is_multiple_of(2),
            Self::TopBottom => has_middle_row || goals.is_multiple_of(2),
            Self::HalfTurn => has_centre || goals.is_multiple_of(2),
            Self::BothMirrors => {
                has_centre || goals.is_multiple_of(if has_middle_column || has_middle_row { 2 } else { 4 })
            }
            Self::QuarterTurn => width == height && goals % 4 <= usize::from(has_centre),
            Self::Diagonal => width == height,
        }
    }

    /// Whether it fits some number of goals in the range.
    pub fn fits_some(self, width: usize, height: usize, boxes: BoxRange) -> bool {
        (boxes.min..=boxes.max).any(|goals| self.fits(width, height, goals))
    }

    /// The cell and all of its images.
    pub fn orbit<const N: usize>(self, grid: &Grid<N>, cell: Cell) -> Bits<N> {
        let (x, y) = grid.coordinates(cell);
        let (far_x, far_y) = (grid.width - 1 - x, grid.height - 1 - y);
        let at = |x: usize, y: usize| y * grid.width + x;
        let own = Bits::only(cell);
        match self {
            Self::LeftRight => own.with(at(far_x, y)),
            Self::TopBottom => own.with(at(x, far_y)),
            Self::HalfTurn => own.with(at(far_x, far_y)),
            Self::BothMirrors => own.with(at(far_x, y)).with(at(x, far_y)).with(at(far_x, far_y)),
            Self::QuarterTurn => own.with(at(far_y, x)).with(at(far_x, far_y)).with(at(y, far_x)),
            Self::Diagonal => own.with(at(y, x)),
        }
    }

    /// The smallest symmetric set that includes `cells`.
    pub fn completed<const N: usize>(self, grid: &Grid<N>, cells: Bits<N>) -> Bits<N> {
        cells.cells().fold(Bits::EMPTY, |all, cell| all | self.orbit(grid, cell))
    }

    pub fn holds_for<const N: usize>(self, grid: &Grid<N>, cells: Bits<N>) -> bool {
        cells.cells().all(|cell| (self.orbit(grid, cell) & !cells).is_empty())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_of_goals_fits_exactly_if_whole_orbits_add_up_to_it() {
        for symmetry in RoomSymmetry::ALL {
            for (width, height) in [(5, 5), (6, 6), (5, 6), (6, 5), (6, 4), (7, 5)] {
                if !symmetry.fits(width, height, 4) {
                    assert!(
                        width != height
                            && matches!(symmetry, RoomSymmetry::QuarterTurn | RoomSymmetry::Diagonal)
                    );
                    continue;
                }
                let (grid, mut sums) = (Grid::<1>::new(width, height), 1_u64);
                for cell in grid.all.cells() {
                    let orbit = symmetry.orbit(&grid, cell);
                    assert!(symmetry.holds_for(&grid, orbit));
                    if orbit.cells().next() == Some(cell) {
                        sums |= sums << orbit.count();
                    }
                }
                for goals in 1..9 {
                    assert_eq!(
                        symmetry.fits(width, height, goals),
                        sums >> goals & 1 == 1,
                        "{symmetry:?} {goals}"
                    );
                }
            }
        }
    }
}
