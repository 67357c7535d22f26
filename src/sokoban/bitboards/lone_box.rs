//! The pushes that a single box needs to reach a goal in an otherwise empty room, when the player has to walk
//! round the box.
//!
//! The usual matching bound assumes that the player can reach every side of a box. In a corridor that is
//! untrue, and the box may first have to go to a place where the player can get past it. These distances give
//! a tighter bound, which proves some detour in rooms that are too crowded for a complete search.

use super::bits::Bits;
use super::grid::Grid;
use crate::sokoban::rules::moves::{Cell, Direction};

/// A set of a cell's sides, with a bit for each direction.
pub type Sides = u8;
pub const ALL_SIDES: Sides = 0b1111;

/// The directions in a set of sides.
#[inline(always)]
pub fn directions(mut sides: Sides) -> impl Iterator<Item = Direction> {
    std::iter::from_fn(move || {
        let direction = *Direction::ALL.get(sides.trailing_zeros() as usize)?;
        sides &= sides - 1;
        Some(direction)
    })
}

/// What the depth-first search for cut vertices knows of a cell.
#[derive(Clone, Copy, Default)]
struct Visit {
    /// When the cell was reached, counted from 1.
    number: u32,
    /// The least number that the cell's subtree touches.
    low: u32,
    /// The sides that have floor and are not yet known to be cut off from the cell's parent.
    sides: Sides,
}

#[derive(Default)]
pub struct LoneBoxDistances {
    /// For a box on each cell and the player on each side of it, the sides that the player can walk to.
    reachable_sides: Vec<[Sides; 4]>,
    visits: Vec<Visit>,
    /// The path of the depth-first search, with the sides of each cell that it has yet to try.
    path: Vec<(Cell, Sides)>,
    /// For a box on each cell, the sides on which the search has already had the player.
    seen: Vec<Sides>,
    /// The box's cell, the sides that the player can reach, and the pushes from there to the goal.
    queue: Vec<(Cell, Sides, u16)>,
}

impl LoneBoxDistances {
    /// Works out which sides of each cell are connected when a box stands on it.
    pub fn prepare<const N: usize>(&mut self, grid: &Grid<N>, floor: Bits<N>) {
        self.reachable_sides.clear();
        self.reachable_sides.resize(grid.width * grid.height, [0; 4]);
        self.visits.clear();
        self.visits.resize(grid.width * grid.height, Visit::default());
        for (side, cells) in grid.beside(floor).into_iter().enumerate() {
            (cells & floor).cells().for_each(|cell| self.visits[cell].sides |= 1 << side);
        }
        for cell in floor.cells() {
            if self.visits[cell].number == 0 {
                self.group_sides(grid.width, cell);
            }
        }
    }

    /// Hopcroft and Tarjan's search for cut vertices. A subtree that touches nothing above its parent is cut
    /// off by a box on that parent, so the parent's sides within it form a group of their own.
    fn group_sides(&mut self, width: usize, root: Cell) {
        let Self { reachable_sides, visits, path, .. } = self;
        let mut group = |cell: Cell, sides: Sides| {
            directions(sides).for_each(|side| reachable_sides[cell][side as usize] = sides);
        };
        let mut count = 1;
        (visits[root].number, visits[root].low) = (count, count);
        path.push((root, visits[root].sides));
        while let Some((cell, untried)) = path.last_mut() {
            let cell = *cell;
            if let Some(direction) = directions(*untried).next() {
                *untried &= *untried - 1;
                let next = direction.neighbour(cell, width);
                if visits[next].number == 0 {
                    count += 1;
                    (visits[next].number, visits[next].low) = (count, count);
                    path.push((next, visits[next].sides));
                } else {
                    visits[cell].low = visits[cell].low.min(visits[next].number);
                }
                continue;
            }
            path.pop();
            let Visit { number, low, sides } = visits[cell];
            group(cell, sides);
            let Some(&(parent, _)) = path.last() else { break };
            if low >= visits[parent].number {
                let cut_off = directions(visits[parent].sides)
                    .filter(|side| visits[side.neighbour(parent, width)].number >= number)
                    .fold(0, |sides, side| sides | 1 << side as u8);
                group(parent, cut_off);
                visits[parent].sides &= !cut_off;
            } else {
                visits[parent].low = visits[parent].low.min(low);
            }
        }
    }

    /// Pulls the box away from `goal`, breadth first. It visits each cell from which the box can reach the
    /// goal, with the fewest pushes that this takes if the player starts on the best side.
    pub fn visit_pull_distances(&mut self, width: usize, goal: Cell, visit: &mut dyn FnMut(Cell, u16)) {
        self.pull(width, goal, ALL_SIDES, |cell, _, is_first, pushes| {
            if is_first {
                visit(cell, pushes);
            }
        });
    }

    /// Like `visit_pull_distances`, but the player must end on one of `last_sides` of the goal, and a cell is
    /// visited for each group of sides on which the player can start.
    pub fn visit_pull_distances_by_side(
        &mut self,
        width: usize,
        goal: Cell,
        last_sides: Sides,
        mut visit: impl FnMut(Cell, Sides, u16),
    ) {
        self.pull(width, goal, last_sides, |cell, sides, _, pushes| visit(cell, sides, pushes));
    }

    fn pull(
        &mut self,
        width: usize,
        goal: Cell,
        last_sides: Sides,
        mut visit: impl FnMut(Cell, Sides, bool, u16),
    ) {
        self.seen.clear();
        self.seen.resize(self.reachable_sides.len(), 0);
        self.seen[goal] =
            directions(last_sides).fold(0, |all, side| all | self.reachable_sides[goal][side as usize]);
        self.queue.clear();
        self.queue.push((goal, self.seen[goal], 0));
        visit(goal, self.seen[goal], true, 0);
        let mut next = 0;
        while let Some(&(cell, sides, pushes)) = self.queue.get(next) {
            next += 1;
            for direction in directions(sides) {
                let pulled = direction.neighbour(cell, width);
                let sides = self.reachable_sides[pulled][direction as usize];
                if sides & !self.seen[pulled] != 0 {
                    visit(pulled, sides, self.seen[pulled] == 0, pushes + 1);
                    self.seen[pulled] |= sides;
                    self.queue.push((pulled, sides, pushes + 1));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::seeded;
    use crate::sokoban::rules::board::{Board, Square, rows_of};
    use crate::sokoban::testing::brute_force_pushes;

    #[test]
    fn each_count_is_the_fewest_pushes_over_every_place_for_the_player() {
        let grid = Grid::<1>::new(6, 5);
        let mut compared = 0;
        for seed in 0..30 {
            let mut rng = seeded(seed, 0);
            let floor = grid.flood(14, grid.all.cells().filter(|_| rng.random_bool(0.7)).collect());
            let (mut distances, mut counts) = (LoneBoxDistances::default(), [None; 30]);
            distances.prepare(&grid, floor);
            distances.visit_pull_distances(grid.width, 14, &mut |cell, pushes| {
                counts[cell] = Some(usize::from(pushes))
            });
            for cell in floor.without(14).cells() {
                let from = |player| {
                    let walled = |cell: Cell| (cell / 6 + 1) * 8 + cell % 6 + 1;
                    let mut squares = [Square { wall: true, ..Square::default() }; 8 * 7];
                    floor.cells().for_each(|cell| squares[walled(cell)].wall = false);
                    (squares[walled(14)].goal, squares[walled(cell)].has_box) = (true, true);
                    brute_force_pushes(&Board::from_rows(&rows_of(&squares, 8, Some(walled(player)))).ok()?)
                };
                assert_eq!(
                    counts[cell],
                    (grid.around(Bits::only(cell)) & floor).cells().filter_map(from).min()
                );
                compared += usize::from(counts[cell].is_some());
            }
        }
        assert!(compared > 100);
    }
}
