//! The room that annealing starts from: the drawn one, or a small one that is carved round the locked squares.
//! All of an empty board would be too open to be a puzzle, and too large to search.

use super::sketch::{Sketch, areas};
use crate::random::Rng;
use crate::sokoban::generator::model::locks::Locks;
use crate::sokoban::generator::model::room::{goal_sites, random_cell};
use crate::sokoban::generator::model::wide::{WideBits, WideGrid};
use crate::sokoban::generator::options::BoxRange;
use crate::sokoban::play::editor_board::Piece;

/// A carved room has about this many cells, and this many more for each box.
const BASE_FLOOR: usize = 9;
const FLOOR_PER_BOX: usize = 4;
/// Each attempt that found no level gives the next so many cells more.
const FLOOR_PER_ATTEMPT: usize = 4;

pub struct FirstRoom<'a> {
    sketch: &'a Sketch,
    pub locks: Locks,
    pub floor: WideBits,
    pub goals: WideBits,
}

impl<'a> FirstRoom<'a> {
    pub fn drawn(sketch: &'a Sketch, boxes: BoxRange, rng: &mut Rng) -> Option<Self> {
        let floor = sketch.drawn_floor | sketch.locks.floor;
        let goals = sketch.cells_with(Piece::Goal) & (sketch.locks.floor | goal_sites(&sketch.grid, floor));
        Self { sketch, locks: sketch.locks, floor, goals }.completed(boxes, rng)
    }

    /// `attempt` counts the earlier rooms that gave no level.
    pub fn carved(sketch: &'a Sketch, boxes: BoxRange, attempt: usize, rng: &mut Rng) -> Option<Self> {
        let Sketch { grid, locks, possible_floor, .. } = sketch;
        let mut room = Self { sketch, locks: *locks, floor: locks.floor, goals: locks.goals };
        room.touch_locked_walls(rng);
        room.add_floor(room.floor | with_ring(grid, locks.goals | locks.boxes));
        if room.floor.is_empty() {
            room.add_floor(WideBits::only(random_cell(*possible_floor, rng)?));
        }
        room.connect(rng)?;
        let wanted = BASE_FLOOR + FLOOR_PER_BOX * boxes.min + FLOOR_PER_ATTEMPT * attempt;
        while room.floor.count() < wanted && room.carve_near(room.floor, rng).is_some() {}
        room.completed(boxes, rng)
    }

    /// Locks one cell of floor beside each group of locked walls, or annealing would shrink away from them.
    fn touch_locked_walls(&mut self, rng: &mut Rng) {
        let Sketch { grid, possible_floor, .. } = self.sketch;
        let walls = self.sketch.locked_walls();
        for group in areas(grid, with_ring(grid, walls)) {
            let beside = grid.around(group & walls) & *possible_floor;
            if let Some(cell) = random_cell(beside, rng).filter(|_| (beside & self.locks.floor).is_empty()) {
                self.locks.cells.insert(cell);
                self.locks.floor.insert(cell);
                self.add_floor(WideBits::only(cell));
            }
        }
    }

    /// Joins the parts of the floor by shortest paths.
    fn connect(&mut self, rng: &mut Rng) -> Option<()> {
        let Sketch { grid, possible_floor, .. } = self.sketch;
        loop {
            let joined = areas(grid, self.floor).next()?;
            let others = self.floor & !joined;
            if others.is_empty() {
                return Some(());
            }
            let (mut layers, mut reached) = (Vec::new(), joined);
            while (reached & others).is_empty() {
                layers.push(reached);
                reached =
                    Some(reached | grid.around(reached) & *possible_floor).filter(|&next| next != reached)?;
            }
            let mut cell = random_cell(reached & others, rng)?;
            for layer in layers.into_iter().rev() {
                cell = random_cell(grid.around(WideBits::only(cell)) & layer, rng)?;
                self.add_floor(WideBits::only(cell));
            }
        }
    }

    /// Adds one of the cells beside the floor that are nearest to `cells`. `None` if the floor cannot grow.
    fn carve_near(&mut self, mut cells: WideBits, rng: &mut Rng) -> Option<()> {
        let Sketch { grid, possible_floor, .. } = self.sketch;
        let border = Some(grid.around(self.floor) & *possible_floor & !self.floor)
            .filter(|border| !border.is_empty())?;
        while (cells & border).is_empty() {
            cells = with_ring(grid, cells);
        }
        // A cell that fills a corner is better than one that starts a dead end.
        let candidates = cells & border;
        let filling =
            candidates.cells().filter(|&cell| (grid.around(WideBits::only(cell)) & self.floor).count() > 1);
        self.add_floor(WideBits::only(
            random_cell(filling.collect::<WideBits>(), rng).or_else(|| random_cell(candidates, rng))?,
        ));
        Some(())
    }

    fn add_floor(&mut self, cells: WideBits) {
        self.floor = self.floor | self.sketch.with_images(cells) & self.sketch.possible_floor;
    }

    /// Gives the room a goal for each box, and carves until every goal and every locked box can be used.
    fn completed(mut self, boxes: BoxRange, rng: &mut Rng) -> Option<Self> {
        let (sketch, grid) = (self.sketch, &self.sketch.grid);
        let (with_images, locked) =
            (|cell| sketch.with_images(WideBits::only(cell)), sketch.with_images(self.locks.cells));
        self.add_floor(self.floor);
        self.connect(rng)?;
        self.goals = sketch.with_images(self.goals & !locked | self.locks.goals) & self.floor;
        while self.goals.count() > boxes.max {
            self.goals = self.goals & !with_images(random_cell(self.goals & !locked, rng)?);
        }
        while self.goals.count() < boxes.min {
            let sites = (goal_sites(grid, self.floor) & !self.goals & !locked).cells();
            let fitting = sites.filter(|&site| (self.goals | with_images(site)).count() <= boxes.max);
            match random_cell(fitting.collect::<WideBits>(), rng) {
                Some(site) => self.goals = self.goals | with_images(site),
                None => self.carve_near(self.floor, rng)?,
            }
        }
        loop {
            let unusable = self.goals & !goal_sites(grid, self.floor)
                | self.locks.boxes & !grid.live_cells(self.floor, self.goals);
            if unusable.is_empty() || self.carve_near(unusable, rng).is_none() {
                return Some(self);
            }
        }
    }
}

/// The cells with their eight neighbours.
fn with_ring(grid: &WideGrid, cells: WideBits) -> WideBits {
    let [left, _, right, _] = grid.beside(cells);
    let [_, up, _, down] = grid.beside(cells | left | right);
    cells | left | right | up | down
}
