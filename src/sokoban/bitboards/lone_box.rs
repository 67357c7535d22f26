//! The pushes that a single box needs to reach a goal in an otherwise empty room, when the player has to walk
//! round the box.
//!
//! The usual matching bound assumes that the player can reach every side of a box. In a corridor that is
//! untrue, and the box may first have to go to a place where the player can get past it. These distances give
//! a tighter bound, which proves some detour in rooms that are too crowded for a complete search.

use super::bits::Bits;
use super::grid::Grid;
use crate::sokoban::rules::moves::{Cell, Direction};

#[derive(Default)]
pub struct LoneBoxDistances {
    /// For a box on each cell and the player on each side of it, a bit for each side that the player can walk
    /// to.
    reachable_sides: Vec<[u8; 4]>,
    /// For a box on each cell, a bit for each side on which the search has already had the player.
    seen: Vec<u8>,
    /// The box's cell, the sides that the player can reach, and the pushes from there to the goal.
    queue: Vec<(Cell, u8, u16)>,
}

impl LoneBoxDistances {
    /// Works out which sides of each cell are connected when a box stands on it.
    pub fn prepare<const N: usize>(&mut self, grid: &Grid<N>, floor: Bits<N>) {
        self.reachable_sides.clear();
        self.reachable_sides.resize(grid.width * grid.height, [0; 4]);
        for cell in floor.cells() {
            let sides = Direction::ALL
                .map(|direction| grid.neighbour(cell, direction).filter(|&side| floor.has(side)));
            for (index, side) in sides.iter().enumerate() {
                let Some(side) = side.filter(|_| self.reachable_sides[cell][index] == 0) else { continue };
                let region = grid.flood(side, floor.without(cell));
                let joined = (0..4).filter(|&other| sides[other].is_some_and(|other| region.has(other)));
                let bits = joined.clone().map(|other| 1 << other).sum();
                joined.for_each(|other| self.reachable_sides[cell][other] = bits);
            }
        }
    }

    /// Pulls the box away from `goal`, breadth first. It visits each cell from which the box can reach the
    /// goal, with the fewest pushes that this takes if the player starts on the best side.
    pub fn visit_pull_distances(&mut self, width: usize, goal: Cell, visit: &mut dyn FnMut(Cell, u16)) {
        self.seen.clear();
        self.seen.resize(self.reachable_sides.len(), 0);
        self.seen[goal] = self.reachable_sides[goal].iter().fold(0, |all, sides| all | sides);
        self.queue.clear();
        self.queue.push((goal, self.seen[goal], 0));
        visit(goal, 0);
        let mut next = 0;
        while let Some(&(cell, sides, pushes)) = self.queue.get(next) {
            next += 1;
            for direction in Direction::ALL.into_iter().filter(|&direction| sides >> direction as u8 & 1 == 1)
            {
                let pulled = direction.neighbour(cell, width);
                let sides = self.reachable_sides[pulled][direction as usize];
                if sides & !self.seen[pulled] != 0 {
                    if self.seen[pulled] == 0 {
                        visit(pulled, pushes + 1);
                    }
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
