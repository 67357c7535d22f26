//! The pushes that a lone box needs when the player has to walk round it.
//!
//! The usual matching bound lets the player stand anywhere. In a corridor that is untrue, and a box
//! may have to be taken to a turning place first. Counting that proves some detour in rooms that
//! are too crowded for a full survey.

use crate::sokoban::bits::Bits;
use crate::sokoban::grid::Grid;
use crate::sokoban::{Cell, Direction};

#[derive(Default)]
pub struct LoneBox {
    /// For a box on each cell and the player on each side of it, a bit for each side within reach.
    reach: Vec<[u8; 4]>,
    /// For each cell, a bit for each side that the search has had the player on.
    seen: Vec<u8>,
    queue: Vec<(Cell, u8, u16)>,
}

impl LoneBox {
    pub fn prepare<const N: usize>(&mut self, grid: &Grid<N>, floor: Bits<N>) {
        self.reach.clear();
        self.reach.resize(grid.width * grid.height, [0; 4]);
        for cell in floor.cells() {
            let sides = Direction::ALL.map(|way| grid.neighbour(cell, way).filter(|&side| floor.has(side)));
            for (index, side) in sides.iter().enumerate() {
                let Some(side) = side.filter(|_| self.reach[cell][index] == 0) else { continue };
                let region = grid.flood(side, floor.without(cell));
                let joined = (0..4).filter(|&other| sides[other].is_some_and(|other| region.has(other)));
                let bits = joined.clone().map(|other| 1 << other).sum();
                joined.for_each(|other| self.reach[cell][other] = bits);
            }
        }
    }

    /// Visits each cell from which the box can reach `goal`, with the fewest pushes from any side.
    pub fn pull_outward(&mut self, width: usize, goal: Cell, visit: &mut dyn FnMut(Cell, u16)) {
        self.seen.clear();
        self.seen.resize(self.reach.len(), 0);
        self.seen[goal] = self.reach[goal].iter().fold(0, |all, sides| all | sides);
        self.queue.clear();
        self.queue.push((goal, self.seen[goal], 0));
        visit(goal, 0);
        let mut next = 0;
        while let Some(&(cell, sides, pushes)) = self.queue.get(next) {
            next += 1;
            for way in Direction::ALL.into_iter().filter(|&way| sides >> way as u8 & 1 == 1) {
                let pulled = way.from(cell, width);
                let sides = self.reach[pulled][way as usize];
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
    use crate::sokoban::generator::model::layout::{Layout, Walls};
    use crate::sokoban::testing::brute_force_pushes;

    #[test]
    fn each_count_is_the_fewest_pushes_over_every_place_for_the_player() {
        let grid = Grid::<1>::new(6, 5);
        let mut compared = 0;
        for seed in 0..30 {
            let mut rng = seeded(seed, 0);
            let floor = grid.flood(14, grid.all.cells().filter(|_| rng.random_bool(0.7)).collect());
            let (mut lone, mut counts) = (LoneBox::default(), [None; 30]);
            lone.prepare(&grid, floor);
            lone.pull_outward(grid.width, 14, &mut |cell, pushes| counts[cell] = Some(usize::from(pushes)));
            for cell in floor.without(14).cells() {
                let from = |player| {
                    let layout = Layout {
                        floor,
                        goals: Bits::only(14),
                        boxes: Bits::only(cell),
                        player,
                        pushes: Vec::new(),
                    };
                    brute_force_pushes(&layout.board(&grid, Walls::Solid)?)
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
