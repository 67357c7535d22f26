//! The parts of a warehouse that annealing changes, and the random changes that it makes.

use rand::RngExt;

use super::cells::random_cell;
use super::floor_plan::FloorPlan;
use crate::random::Rng;
use crate::sokoban::generator::model::wide::WideBits;
use crate::sokoban::rules::moves::Cell;

/// The columns and rows of the blocks that are walled up or dug out in one change.
const BLOCKS: [(usize, usize); 12] =
    [(1, 1), (1, 1), (1, 1), (1, 1), (2, 1), (1, 2), (2, 1), (1, 2), (3, 1), (1, 3), (2, 2), (2, 2)];

#[derive(Clone, Copy, PartialEq)]
pub struct Draft {
    pub floor: WideBits,
    pub boxes: WideBits,
    pub player: Cell,
}

impl Draft {
    /// A draft that differs a little. `live` is where a box may stand. `None` if the change is not possible.
    pub fn changed(self, plan: &FloorPlan, live: WideBits, rng: &mut Rng) -> Option<Self> {
        let grid = &plan.grid;
        let vacant = (live & !self.boxes & !plan.goals).without(self.player);
        let changed = match rng.random_range(0..20) {
            0 => Self { player: random_cell(self.floor & !self.boxes & !plan.goals, rng)?, ..self },
            kind @ 1..8 => {
                let from = random_cell(self.boxes, rng)?;
                let others = self.boxes.without(from);
                let near = |cells| grid.around(grid.around(cells) | cells);
                let places = match kind {
                    1..4 => near(WideBits::only(from)),
                    4..6 => near(others),
                    _ => vacant,
                };
                Self { boxes: others.with(random_cell(places & vacant, rng)?), ..self }
            }
            8..12 => {
                // Swapping a wall with nearby floor moves a door or a pillar.
                let dug = random_cell(grid.around(self.floor) & !self.floor, rng)?;
                let mut near = grid.around(WideBits::only(dug));
                if rng.random_bool(0.3) {
                    near = grid.around(near);
                }
                self.with_floor(plan, self.floor.with(dug).without(random_cell(near & self.floor, rng)?))?
            }
            kind => {
                let digs = kind % 2 == 0;
                let cell =
                    random_cell(if digs { grid.around(self.floor) & !self.floor } else { self.floor }, rng)?;
                let (width, height) = BLOCKS[rng.random_range(0..BLOCKS.len())];
                let left = (cell % grid.width).saturating_sub(rng.random_range(0..width));
                let top = (cell / grid.width).saturating_sub(rng.random_range(0..height));
                let far = ((left + width).min(grid.width) - 1, (top + height).min(grid.height) - 1);
                let block = grid.rectangle((left, top), far);
                self.with_floor(plan, if digs { self.floor | block } else { self.floor & !block })?
            }
        };
        (changed != self).then_some(changed)
    }

    /// The same pieces on another floor, less its dead ends and whatever the player cannot reach.
    fn with_floor(self, plan: &FloorPlan, mut floor: WideBits) -> Option<Self> {
        floor = floor & (self.floor | !plan.goal_areas);
        loop {
            let dead_ends = plan.grid.dead_ends(floor);
            if dead_ends.is_empty() {
                break;
            }
            floor = floor & !dead_ends;
        }
        let needed = (self.boxes | self.floor & plan.goal_areas).with(self.player);
        let holds_all = |floor: &WideBits| (needed & !*floor).is_empty();
        let floor = Some(floor).filter(holds_all).map(|floor| plan.grid.flood(self.player, floor));
        Some(Self { floor: floor.filter(holds_all)?, ..self })
    }
}
